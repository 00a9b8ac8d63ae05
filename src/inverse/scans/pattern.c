/* An event is a field y times a waveform s, in background whose precision between samples τ apart
 * is Q(τ). With z = Q ∗ x, the best y for a given s solves A y = Σ s(t) z(t), where
 * A = Σ Q(τ) Σ s(t) s(t + τ) is also its precision. A waveform that is assumed wrongly bends the
 * field, so the two are fitted in turn, with a prior on s from a family of discharges. */
#include "inverse/scans/pattern.h"

#include "inverse/scans/whitening.h"

#define ROUNDS 2
#define MOST_SHIFT_S 0.04
#define SHIFT_COST 0.006 /* the standard deviation of a mark's time, in s */
#define NEARBY_S 0.6
#define OWN_S 0.15
#define FREE_SHAPE 0.001 /* the variance of what lies outside the family */
#define OVERLAP 0.25
#define SCALE_ERROR 0.02 /* a component has no scale to get wrong; this keeps an inverse */
#define FAINT_POWER 2.5  /* of the whitened field, for each signal; background gives about 1 */
#define STEADY_S 0.1     /* background is alike for about so long */

typedef struct {
    double rate_hz;
    int rank, length;    /* of a span */
    GPtrArray *lags;     /* Q(0), Q(1) + Q(−1), … */
    GPtrArray *weighted; /* z for each event, with `most_shift` samples more at each end */
    double *weights;     /* for each event: one over the power of the background near it */
    double total_weight;
    int *shifts, most_shift;
} Fit;

static BvMatrix *block_of(const BvMatrix *whitening, int step)
{
    return bv_matrix_slice(whitening, 0, whitening->rows, step * whitening->rows, whitening->rows);
}

static GPtrArray *lag_precisions(const BvMatrix *whitening)
{
    int rank = whitening->rows, steps = whitening->cols / rank;
    g_autoptr(BvMatrix) products = bv_matrix_atb(whitening, whitening);
    GPtrArray *lags = g_ptr_array_new_with_free_func(g_free);
    for (int lag = 0; lag < steps; lag++)
        g_ptr_array_add(lags, bv_matrix_new(rank, rank));
    for (int i = 0; i < products->rows; i++)
        for (int step = 0; step < steps; step++)
            bv_axpy(rank, 1, BV_ROW(products, i) + (gsize)step * rank,
                    BV_ROW((BvMatrix *)lags->pdata[ABS(i / rank - step)], i % rank));
    return lags;
}

/* The whitening filter, or its transpose backwards in time; the output is `steps` − 1 shorter. */
static BvMatrix *run_filter(const BvMatrix *whitening, const BvMatrix *signals, gboolean backwards)
{
    int steps = whitening->cols / whitening->rows;
    BvMatrix *out = bv_matrix_new(signals->rows, signals->cols - steps + 1);
    for (int step = 0; step < steps; step++) {
        g_autoptr(BvMatrix) block = block_of(whitening, backwards ? steps - 1 - step : step);
        g_autoptr(BvMatrix) part = bv_matrix_slice(signals, 0, out->rows, step, out->cols);
        g_autoptr(BvMatrix) product =
            backwards ? bv_matrix_atb(block, part) : bv_matrix_ab(block, part);
        bv_matrix_add(out, 1, product);
    }
    return out;
}

/* The whitened power on both sides of an event. Held values past an end count for nothing, so it
 * is never taken as much under the model's own. */
static double nearby_power(const BvMatrix *white, double rate_hz)
{
    g_autoptr(BvMatrix) powers = bv_matrix_column_powers(white);
    int side = MAX(powers->cols / 2 - (int)(OWN_S * rate_hz), 1);
    double before = bv_quantile(side, powers->data, 0.6),
           after = bv_quantile(side, powers->data + powers->cols - side, 0.6);
    return MAX((before + after) / (2 * white->rows), 0.5);
}

static void weigh_events(Fit *fit, const BvExtract *extract, const BvMatrix *whitening)
{
    int order = whitening->cols / whitening->rows - 1;
    int more = (int)((NEARBY_S - BV_SEGMENT_S / 2) * fit->rate_hz);
    for (guint e = 0; e < extract->spans->len; e++) {
        g_autoptr(BvMatrix) cut = bv_extract_cut(extract, (int)e, 0, more + order);
        g_autoptr(BvMatrix) white = run_filter(whitening, cut, FALSE),
                            z = run_filter(whitening, white, TRUE);
        fit->length = z->cols - 2 * more;
        fit->weights[e] = 1 / nearby_power(white, fit->rate_hz);
        fit->total_weight += fit->weights[e];
        g_ptr_array_add(fit->weighted, bv_matrix_slice(z, 0, z->rows, more - fit->most_shift,
                                                       fit->length + 2 * fit->most_shift));
    }
}

static BvMatrix *sum_events(const Fit *fit)
{
    BvMatrix *sum = bv_matrix_new(fit->rank, fit->length);
    for (guint e = 0; e < fit->weighted->len; e++) {
        g_autoptr(BvMatrix) z = bv_matrix_slice(fit->weighted->pdata[e], 0, fit->rank,
                                                fit->most_shift + fit->shifts[e], fit->length);
        bv_matrix_add(sum, fit->weights[e], z);
    }
    return sum;
}

typedef struct {
    double rise_s, fall_s, wave, delay_s;
} Shape;

static void draw_shape(const Fit *fit, Shape shape, double *samples)
{
    int middle = fit->length / 2;
    for (int i = 0; i < fit->length; i++) {
        double t = (i - middle) / fit->rate_hz - shape.delay_s;
        double peak = t / (t < 0 ? shape.rise_s : shape.fall_s),
               wave = (t / shape.fall_s - 4.5) / 2;
        samples[i] = (fabs(peak) < 6 ? exp(-peak * peak / 2) : 0) -
                     (fabs(wave) < 6 && shape.wave > 0 ? shape.wave * exp(-wave * wave / 2) : 0);
    }
}

/* Shapes × samples: spikes to sharp waves, even and skewed, with a slow wave and without. */
static BvMatrix *shape_family(const Fit *fit)
{
    static const double rises_s[] = {0.006, 0.009, 0.013, 0.019, 0.028, 0.04},
                        falls[] = {1, 1.5, 2}, waves[] = {0, 0.45}, delays_s[] = {-0.005, 0, 0.005};
    BvMatrix *family = bv_matrix_new(6 * 3 * 2 * 3, fit->length);
    for (int i = 0; i < family->rows; i++)
        draw_shape(fit,
                   (Shape){rises_s[i % 6], rises_s[i % 6] * falls[i / 6 % 3], waves[i / 18 % 2],
                           delays_s[i / 36]},
                   BV_ROW(family, i));
    return family;
}

/* The family's covariance, and a little of any smooth wave near the peak. */
static BvMatrix *shape_covariance(const Fit *fit, const BvMatrix *deviations)
{
    BvMatrix *covariance = bv_matrix_aat(deviations, 1.0 / deviations->cols);
    g_autofree double *near = g_new(double, fit->length), *alike = g_new(double, fit->length);
    int middle = fit->length / 2;
    for (int i = 0; i < fit->length; i++) {
        near[i] = exp(-pow(((i - middle) / fit->rate_hz - 0.04) / 0.1, 2) / 2);
        alike[i] = exp(-MIN(pow(i / fit->rate_hz / 0.01, 2) / 2, 50));
    }
    for (int i = 0; i < fit->length; i++)
        for (int j = 0; j < fit->length; j++)
            BV_AT(covariance, i, j) += FREE_SHAPE * near[i] * near[j] * alike[ABS(i - j)];
    return covariance;
}

/* Replaces the pattern's field and covariance; returns the whitened power explained. */
static double fit_field(const Fit *fit, const BvMatrix *z, const BvMatrix *shape,
                        BvPattern *pattern)
{
    g_autoptr(BvMatrix) precision = bv_matrix_new(fit->rank, fit->rank),
                        overlap = bv_matrix_ab(z, shape);
    for (int lag = 0; lag < (int)fit->lags->len; lag++)
        bv_matrix_add(precision,
                      fit->total_weight * bv_dot(fit->length - lag, shape->data, shape->data + lag),
                      fit->lags->pdata[lag]);
    bv_matrix_free(pattern->covariance);
    bv_matrix_free(pattern->field);
    pattern->covariance = bv_matrix_inverse(precision);
    pattern->field = bv_matrix_ab(pattern->covariance, overlap);
    return bv_dot(fit->rank, pattern->field->data, overlap->data);
}

/* The posterior mean m + K (K + P⁻¹)⁻¹ (P⁻¹zᵀy − m), with P the precision that the field gives. */
static BvMatrix *fit_shape(const Fit *fit, const BvMatrix *z, const BvMatrix *field,
                           const BvMatrix *mean, const BvMatrix *prior)
{
    g_autoptr(BvMatrix) precision = bv_matrix_new(fit->length, fit->length);
    for (int lag = 0; lag < (int)fit->lags->len; lag++) {
        g_autoptr(BvMatrix) value = bv_matrix_atba(field, fit->lags->pdata[lag]);
        for (int i = 0; i + lag < fit->length; i++)
            BV_AT(precision, i, i + lag) = BV_AT(precision, i + lag, i) =
                fit->total_weight * value->data[0] / (lag ? 2 : 1);
    }
    g_autoptr(BvMatrix) pull = bv_matrix_atb(z, field), expected = bv_matrix_ab(precision, mean);
    bv_matrix_add(pull, -1, expected);
    /* As (I + PK)⁻¹, since K has no inverse. */
    g_autoptr(BvMatrix) system = bv_matrix_ab(precision, prior),
                        one = bv_matrix_identity(fit->length);
    bv_matrix_add(system, 1, one);
    g_autoptr(BvMatrix) solved = bv_matrix_solve(system, pull);
    BvMatrix *shape = bv_matrix_ab(prior, solved);
    bv_matrix_add(shape, 1, mean);
    return shape;
}

/* Each event moves to where it is most like the fitted one, if that is worth the move. */
static void align(Fit *fit, const BvMatrix *shape, BvPattern *pattern)
{
    double most = -INFINITY;
    for (guint e = 0; e < fit->weighted->len; e++) {
        g_autoptr(BvMatrix) output = bv_matrix_atb(pattern->field, fit->weighted->pdata[e]);
        double best = -INFINITY;
        for (int shift = -fit->most_shift; shift <= fit->most_shift; shift++) {
            double deviations = fabs(shift / fit->rate_hz) / SHIFT_COST;
            double score = fit->weights[e] * bv_dot(fit->length, shape->data,
                                                    output->data + fit->most_shift + shift) -
                           2 * deviations;
            fit->shifts[e] = score > best ? shift : fit->shifts[e];
            best = MAX(best, score);
        }
        pattern->shifts_s[e] = fit->shifts[e] / fit->rate_hz;
        pattern->clearest = best > most ? (int)e : pattern->clearest;
        most = MAX(most, best);
    }
}

/* The plain peak that does best. A time that is a little off moves all the events alike. */
static BvMatrix *first_shape(const Fit *fit, const BvMatrix *z, BvPattern *pattern)
{
    static const double widths_s[] = {0.008, 0.014, 0.025},
                        delays_s[] = {0, -0.012, 0.012, -0.025, 0.025};
    BvMatrix *shape = bv_matrix_new(fit->length, 1);
    Shape best = {widths_s[0], widths_s[0]};
    double most = -INFINITY;
    for (gsize i = 0; i < G_N_ELEMENTS(widths_s) * G_N_ELEMENTS(delays_s); i++) {
        Shape tried = {widths_s[i % 3], widths_s[i % 3], 0, delays_s[i / 3]};
        draw_shape(fit, tried, shape->data);
        double score = fit_field(fit, z, shape, pattern) - 4 * fabs(tried.delay_s) / SHIFT_COST;
        best = score > most ? tried : best;
        most = MAX(most, score);
    }
    draw_shape(fit, best, shape->data);
    fit_field(fit, z, shape, pattern);
    best.delay_s = 0;
    draw_shape(fit, best, shape->data);
    return shape;
}

static void fit_events(const BvExtract *extract, BvPattern *pattern)
{
    g_autoptr(BvExtract) thinned = bv_extract_thin(extract);
    g_autoptr(BvMatrix) whitening = bv_whitening_new(thinned);
    g_autoptr(GPtrArray) lags = lag_precisions(whitening),
                         weighted = g_ptr_array_new_with_free_func(g_free);
    g_autofree double *weights = g_new0(double, extract->spans->len);
    g_autofree int *shifts = g_new0(int, extract->spans->len);
    Fit fit = {thinned->rate_hz,
               whitening->rows,
               0,
               lags,
               weighted,
               weights,
               0,
               shifts,
               (int)(MOST_SHIFT_S * thinned->rate_hz)};
    weigh_events(&fit, thinned, whitening);

    g_autoptr(BvMatrix) family = shape_family(&fit), deviations = bv_matrix_transpose(family),
                        mean = bv_matrix_new(fit.length, 1);
    for (int i = 0; i < fit.length; i++)
        mean->data[i] = bv_mean(deviations->cols, BV_ROW(deviations, i));
    bv_matrix_centre_rows(deviations);
    g_autoptr(BvMatrix) prior = shape_covariance(&fit, deviations), unaligned = sum_events(&fit);
    g_autoptr(BvMatrix) shape = first_shape(&fit, unaligned, pattern);
    for (int round = 0; round < ROUNDS; round++) {
        align(&fit, shape, pattern);
        g_autoptr(BvMatrix) z = sum_events(&fit);
        fit_field(&fit, z, shape, pattern);
        bv_matrix_free(shape);
        shape = fit_shape(&fit, z, pattern->field, mean, prior);
        pattern->is_faint = fit_field(&fit, z, shape, pattern) < FAINT_POWER * fit.rank;
    }
}

/* The first principal component after whitening. Its error falls as its excess power rises. */
static void fit_interval(const BvExtract *extract, BvPattern *pattern)
{
    int count, rank = extract->mixing->rows;
    g_autoptr(BvMatrix) noise = bv_extract_noise(extract, 1), whitener = bv_matrix_whitener(noise),
                        across = bv_matrix_transpose(whitener);
    g_autoptr(BvMatrix) covariance = bv_extract_covariance(extract, BV_OF_SPANS, 1, &count),
                        white = bv_matrix_atba(across, covariance);
    g_autofree double *values = g_new0(double, rank);
    g_autoptr(BvMatrix) vectors = bv_matrix_eigen(white, values),
                        colouring = bv_matrix_ab(noise, across);
    g_autoptr(BvMatrix) components = bv_matrix_abt(colouring, vectors);
    double n_independent = MAX(count / extract->rate_hz / STEADY_S, 1);
    pattern->field = bv_matrix_slice(components, 0, rank, 0, 1);
    /* A sample eigenvector leans towards component k with a variance λ₁λₖ / n(λ₁ − λₖ)². However
     * long the interval, another source whose field overlaps tilts it too, by a share of λₖ / λ₁.
     */
    for (int k = 0; k < rank; k++) {
        double own = MAX(values[k], 1e-9 * values[0]);
        double sampling =
            values[0] * own / MAX(n_independent * pow(values[0] - own, 2), G_MINDOUBLE);
        double lean = k ? sqrt(MIN(sampling + pow(OVERLAP * own / values[0], 2), 1)) : SCALE_ERROR;
        for (int i = 0; i < rank; i++)
            BV_AT(components, i, k) *= lean;
    }
    pattern->covariance = bv_matrix_aat(components, 1);
    /* Background alone reaches the edge of the Marchenko–Pastur law. */
    pattern->is_faint = !extract->is_lasting && values[0] < pow(1 + sqrt(rank / n_independent), 2);
}

BvPattern *bv_pattern_new(const BvExtract *extract)
{
    BvPattern *pattern = g_new0(BvPattern, 1);
    pattern->shifts_s = g_new0(double, extract->spans->len);
    if (extract->is_interval)
        fit_interval(extract, pattern);
    else
        fit_events(extract, pattern);
    return pattern;
}

void bv_pattern_free(BvPattern *pattern)
{
    bv_matrix_free(pattern->field);
    bv_matrix_free(pattern->covariance);
    g_free(pattern->shifts_s);
    g_free(pattern);
}
