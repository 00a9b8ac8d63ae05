/* With Φ the bumps, Pₖ = Cₖ⁻¹, and Rₖ = ∫ hₖ ΦᴴΦ df, the whitened energy of fields A with weights c
 * is Re Σₖ cᵀ (AᵀPₖA ⊗ Rₖ) c. Stacking the Pₖ and the Rₖ as rows makes each such sum one product.
 */
#include "inverse/factors.h"

#include "dsp/fft.h"

#include <string.h>

#define ROUNDS 8
#define STEP_HZ 0.5
#define HIGHEST_HZ 100.0
#define BUMP_REACH 4 /* standard deviations */
#define PEAK_REACH_S 0.03
#define BEFORE_S 0.3 /* the wave's time, within which every bump lies */
#define AFTER_S 0.6
#define LEAST_NOISE 0.7 /* of the background's; a quiet second promises no more */

/* Bumps of one width, `step_s` apart, whose sizes follow a Gaussian about `middle_s`. */
typedef struct {
    double width_s, step_s, middle_s, spread_s;
    int each_side;
    double size;
} Series;

/* Tuned on spikes planted in twelve healthy adults. */
static const Series spike_series[] = {
    {0.008, 0.006, 0, 0.008, 1, 1},       {0.012, 0.007, 0, 0.009, 1, 1},
    {0.018, 0.009, 0.002, 0.011, 1, 0.8}, {0.028, 0.012, 0.004, 0.014, 1, 0.5},
    {0.042, 0.016, 0.006, 0.02, 1, 0.3},  {0.025, 0.035, 0.09, 0.06, 2, 0.25},
    {0.06, 0.08, 0.17, 0.12, 2, 0.2}};
/* Tuned on the averaged discharges of nine patients, transplanted into those adults. */
static const Series free_series[] = {{0.007, 0.011, 0, 0.035, 6, 1},
                                     {0.018, 0.027, 0.01, 0.07, 5, 0.7},
                                     {0.035, 0.052, 0.12, 0.12, 5, 0.55}};

typedef struct {
    double time_s, width_s, size;
} Bump;

struct BvFactorModel {
    const BvEpoch *epoch;
    GArray *bumps;
    BvMatrix *precisions; /* 2·bands × rank²: Re Pₖ and Im Pₖ, in turn */
    BvMatrix *products;   /* 2·bands × bumps²: Re Rₖ and −Im Rₖ, in turn */
};

static void add_series(GArray *bumps, const Series *all, gsize count)
{
    for (const Series *series = all; series < all + count; series++) {
        for (int i = -series->each_side; i <= series->each_side; i++) {
            double away = i * series->step_s / series->spread_s;
            Bump bump = {series->middle_s + i * series->step_s, series->width_s,
                         series->size * exp(-away * away / 2)};
            g_array_append_val(bumps, bump);
        }
    }
}

static double bump_at(const Bump *bump, double time_s)
{
    double away = (time_s - bump->time_s) / bump->width_s;
    return bump->size * exp(-away * away / 2);
}

/* 2·bumps × frequencies: real parts above imaginary ones. */
static BvMatrix *bump_spectra(const GArray *bumps, double rate_hz)
{
    int count = (int)bumps->len;
    BvMatrix *spectra = bv_matrix_new(2 * count, (int)(MIN(HIGHEST_HZ, rate_hz / 2) / STEP_HZ));
    for (int m = 0; m < count; m++) {
        const Bump *bump = &g_array_index(bumps, Bump, m);
        BvComplex step = cexp(-2 * G_PI * I * STEP_HZ * bump->time_s),
                  turn = cexp(-G_PI * I * STEP_HZ * bump->time_s);
        for (int i = 0; i < spectra->cols; i++, turn *= step) {
            double size = bump->size * bump->width_s * sqrt(2 * G_PI) * rate_hz *
                          bv_peak_spectrum(bump->width_s, (i + 0.5) * STEP_HZ);
            BV_AT(spectra, m, i) = size * creal(turn);
            BV_AT(spectra, count + m, i) = size * cimag(turn);
        }
    }
    return spectra;
}

static void stack_band(BvFactorModel *model, const BvMatrix *spectra, int k)
{
    const BvBandModel *bands = model->epoch->model;
    int rank = model->epoch->data->rows, count = (int)model->bumps->len;
    for (int i = 0; i < 2 * rank; i++)
        bv_axpy(rank, 1, BV_ROW(bands->bands[k].precision, i),
                BV_ROW(model->precisions, 2 * k) + (gsize)i * rank);
    int first = k == 0 ? 0 : MIN((int)(bands->bands[k - 1].centre_hz / STEP_HZ), spectra->cols),
        end = k == bands->count - 1
                  ? spectra->cols
                  : MIN((int)(bands->bands[k + 1].centre_hz / STEP_HZ) + 1, spectra->cols);
    g_autoptr(BvMatrix) part = bv_matrix_slice(spectra, 0, spectra->rows, first, end - first);
    for (int i = 0; i < part->cols; i++) {
        double root = sqrt(bv_band_share(bands, k, (first + i + 0.5) * STEP_HZ));
        for (int row = 0; row < part->rows; row++)
            BV_AT(part, row, i) *= root;
    }
    g_autoptr(BvMatrix) sums = bv_matrix_aat(part, 2 * STEP_HZ / model->epoch->timebase->rate_hz);
    for (int m = 0; m < count; m++) {
        for (int n = 0; n < count; n++) {
            BV_AT(model->products, 2 * k, m * count + n) =
                BV_AT(sums, m, n) + BV_AT(sums, count + m, count + n);
            BV_AT(model->products, 2 * k + 1, m * count + n) =
                BV_AT(sums, count + m, n) - BV_AT(sums, m, count + n);
        }
    }
}

BvFactorModel *bv_factor_model_new(const BvEpoch *epoch, BvWaveformPrior prior)
{
    BvFactorModel *model = g_new(BvFactorModel, 1);
    *model = (BvFactorModel){epoch, g_array_new(FALSE, FALSE, sizeof(Bump))};
    if (prior == BV_WAVEFORM_SPIKE)
        add_series(model->bumps, spike_series, G_N_ELEMENTS(spike_series));
    else
        add_series(model->bumps, free_series, G_N_ELEMENTS(free_series));
    int rank = epoch->data->rows, count = (int)model->bumps->len;
    model->precisions = bv_matrix_new(2 * epoch->model->count, rank * rank);
    model->products = bv_matrix_new(2 * epoch->model->count, count * count);
    g_autoptr(BvMatrix) spectra = bump_spectra(model->bumps, epoch->timebase->rate_hz);
    for (int k = 0; k < epoch->model->count; k++)
        stack_band(model, spectra, k);
    return model;
}

void bv_factor_model_free(BvFactorModel *model)
{
    g_array_unref(model->bumps);
    bv_matrix_free(model->precisions);
    bv_matrix_free(model->products);
    g_free(model);
}

/* Bumps × samples, from `before` samples ahead of the wave's time to `after` past it. */
static BvMatrix *sample_bumps(const BvFactorModel *model, int before, int after)
{
    BvMatrix *samples = bv_matrix_new((int)model->bumps->len, before + 1 + after);
    for (int m = 0; m < samples->rows; m++) {
        const Bump *bump = &g_array_index(model->bumps, Bump, m);
        for (int i = 0; i < samples->cols; i++) {
            double time_s = (i - before) / model->epoch->timebase->rate_hz;
            if (fabs(time_s - bump->time_s) < BUMP_REACH * bump->width_s)
                BV_AT(samples, m, i) = bump_at(bump, time_s);
        }
    }
    return samples;
}

BvObservation bv_observe(const BvFactorModel *model, const BvMatrix *weighed, int n_waves,
                         double weight)
{
    const BvEpoch *epoch = model->epoch;
    int before = bv_timebase_count(epoch->timebase, BEFORE_S),
        after = bv_timebase_count(epoch->timebase, AFTER_S);
    g_autoptr(BvMatrix) sum = bv_matrix_new(weighed->rows, before + 1 + after),
                        bumps = sample_bumps(model, before, after);
    double count = 0;
    for (int i = 0; i < n_waves; i++) {
        g_autoptr(BvMatrix) wave = bv_columns_around(weighed, BV_WAVE(epoch, i), before, after);
        double noise =
            MAX(bv_matched_filter_noise(&epoch->filters[1], BV_WAVE(epoch, i)), LEAST_NOISE);
        bv_matrix_add(sum, 1 / noise, wave);
        count += 1 / noise;
    }
    return (BvObservation){bv_matrix_abt(sum, bumps), count, weight};
}

/* From [(i, j), (k, l)] to [(i, k), (j, l)], where i and j count to `a` and `b`, and k and l to `c`
 * and `d`: between a list of blocks and the block matrix. */
static BvMatrix *regroup(const BvMatrix *in, int a, int b, int c, int d)
{
    BvMatrix *out = bv_matrix_new(a * c, b * d);
    for (int i = 0; i < a; i++)
        for (int j = 0; j < b; j++)
            for (int k = 0; k < c; k++)
                for (int l = 0; l < d; l++)
                    BV_AT(out, i * c + k, j * d + l) = BV_AT(in, i * b + j, k * d + l);
    return out;
}

/* (factors · bumps) square: the precision that one wave gives the weights. */
static BvMatrix *weights_precision(const BvFactorModel *model, const BvMatrix *fields)
{
    int rank = fields->rows, n = fields->cols, count = (int)model->bumps->len;
    g_autoptr(BvMatrix) grams = bv_matrix_new(model->precisions->rows, n * n),
                        precision = bv_matrix_new(rank, rank);
    for (int row = 0; row < grams->rows; row++) {
        memcpy(precision->data, BV_ROW(model->precisions, row), sizeof(double) * rank * rank);
        g_autoptr(BvMatrix) gram = bv_matrix_atba(fields, precision);
        bv_axpy(n * n, 1, gram->data, BV_ROW(grams, row));
    }
    g_autoptr(BvMatrix) blocks = bv_matrix_atb(grams, model->products);
    return regroup(blocks, n, n, count, count);
}

/* (factors · rank) square: the precision that weights with these second moments give the fields. */
static BvMatrix *fields_precision(const BvFactorModel *model, const BvMatrix *moments, int n)
{
    int rank = model->epoch->data->rows, count = (int)model->bumps->len;
    g_autoptr(BvMatrix) pairs = regroup(moments, n, count, n, count),
                        energies = bv_matrix_abt(pairs, model->products);
    g_autoptr(BvMatrix) blocks = bv_matrix_ab(energies, model->precisions);
    return regroup(blocks, n, n, rank, rank);
}

/* The matrix's numbers as one column. */
static BvMatrix *as_column(BvMatrix *matrix)
{
    matrix->rows *= matrix->cols;
    matrix->cols = 1;
    return matrix;
}

/* The weights' posterior for one observation. Adds its second moments to `moments`. */
static BvMatrix *expect(const BvMatrix *fields, const BvMatrix *precision,
                        const BvObservation *observation, BvMatrix *moments, double *evidence)
{
    g_autoptr(BvMatrix) posterior = bv_matrix_identity(precision->rows);
    bv_matrix_add(posterior, observation->count, precision);
    g_autoptr(BvMatrix) covariance = bv_matrix_inverse(posterior),
                        pull = as_column(bv_matrix_atb(fields, observation->overlaps));
    BvMatrix *weights = bv_matrix_ab(covariance, pull);
    if (evidence)
        *evidence =
            bv_dot(pull->rows, pull->data, weights->data) - bv_matrix_log_determinant(posterior);
    bv_matrix_add_aat(covariance, weights);
    bv_matrix_add(moments, observation->weight * observation->count, covariance);
    weights->rows = fields->cols;
    weights->cols = observation->overlaps->cols;
    return weights;
}

static BvMatrix *maximise(const BvFactorModel *model, const BvFactors *factors,
                          const BvObservation *observations, int n_observations,
                          const BvMatrix *moments)
{
    int rank = factors->fields->rows, n = factors->fields->cols;
    g_autoptr(BvMatrix) pull = bv_matrix_new(n, rank),
                        precision = fields_precision(model, moments, n);
    for (int i = 0; i < n_observations; i++) {
        g_autoptr(BvMatrix) own = bv_matrix_abt(factors->weights[i], observations[i].overlaps);
        bv_matrix_add(pull, observations[i].weight, own);
    }
    g_autoptr(BvMatrix) solved = bv_matrix_solve(precision, as_column(pull));
    solved->rows = n;
    solved->cols = rank;
    return bv_matrix_transpose(solved);
}

/* The principal components of the whitened overlaps, as fields. */
static BvMatrix *first_fields(const BvFactorModel *model, const BvObservation *observation, int n)
{
    g_autoptr(BvMatrix) prior = bv_matrix_identity((int)model->bumps->len),
                        precision = fields_precision(model, prior, 1);
    g_autoptr(BvMatrix) whitener = bv_matrix_whitener(precision),
                        white = bv_matrix_ab(whitener, observation->overlaps);
    g_autofree double *values = g_new0(double, white->rows);
    g_autoptr(BvMatrix) products = bv_matrix_aat(white, 1),
                        vectors = bv_matrix_eigen(products, values);
    g_autoptr(BvMatrix) first = bv_matrix_slice(vectors, 0, n, 0, vectors->cols);
    for (int k = 0; k < n; k++)
        bv_matrix_scale_row(first, k, sqrt(MAX(values[k], 0)) / observation->count);
    g_autoptr(BvMatrix) fields = bv_matrix_ab(first, whitener);
    return bv_matrix_transpose(fields);
}

BvFactors *bv_factors_fit(const BvFactorModel *model, const BvObservation *observations,
                          int n_observations, int n_factors)
{
    BvFactors *factors = g_new0(BvFactors, 1);
    factors->fields = first_fields(model, observations, n_factors);
    for (int round = 0;; round++) {
        gboolean is_last = round == ROUNDS;
        g_autoptr(BvMatrix) precision = weights_precision(model, factors->fields),
                            moments = bv_matrix_new(precision->rows, precision->rows);
        for (int i = 0; i < n_observations; i++) {
            bv_matrix_free(factors->weights[i]);
            factors->weights[i] = expect(factors->fields, precision, &observations[i], moments,
                                         is_last && i == 0 ? &factors->evidence : NULL);
        }
        if (is_last)
            return factors;
        BvMatrix *fields = maximise(model, factors, observations, n_observations, moments);
        bv_matrix_free(factors->fields);
        factors->fields = fields;
    }
}

void bv_factors_free(BvFactors *factors)
{
    bv_matrix_free(factors->fields);
    for (int i = 0; i < BV_MOST_OBSERVATIONS; i++)
        bv_matrix_free(factors->weights[i]);
    g_free(factors);
}

BvMatrix *bv_factor_at_peak(const BvFactorModel *model, const BvFactors *factors,
                            const BvObservation *observation, BvMatrix **covariance)
{
    int reach = bv_timebase_count(model->epoch->timebase, PEAK_REACH_S);
    g_autoptr(BvMatrix) bumps = sample_bumps(model, reach, reach),
                        waveform = bv_matrix_ab(factors->weights[0], bumps);
    g_autoptr(BvMatrix) powers = bv_matrix_column_powers(waveform);
    double peak = waveform->data[bv_index_of_largest(powers->cols, powers->data)];
    g_autoptr(BvMatrix) shape = bv_matrix_copy(factors->weights[0]);
    if (peak != 0)
        bv_matrix_scale_row(shape, 0, 1 / peak);
    else
        shape->data[1] = 1; /* the data are zero, so any shape will do */
    /* Least squares for a waveform of that shape, whose peak is 1. */
    g_autoptr(BvMatrix) moments = bv_matrix_atb(shape, shape),
                        precision = fields_precision(model, moments, 1);
    g_autoptr(BvMatrix) inverse = bv_matrix_inverse(precision),
                        pull = bv_matrix_abt(observation->overlaps, shape);
    *covariance = bv_matrix_new(inverse->rows, inverse->cols);
    bv_matrix_add(*covariance, 1 / observation->count, inverse);
    return bv_matrix_ab(*covariance, pull);
}

BvMatrix *bv_factors_spectrum(const BvFactorModel *model, const BvMatrix *weights, int band)
{
    const BvBandModel *bands = model->epoch->model;
    double share = 2 * bands->bands[band].width / bands->length; /* of all frequencies */
    g_autoptr(BvMatrix) across = bv_matrix_transpose(weights),
                        products = bv_matrix_new(weights->cols, weights->cols);
    g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func(g_free);
    for (int part = 0; part < 2; part++) {
        for (int i = 0; i < model->products->cols; i++)
            products->data[i] = BV_AT(model->products, 2 * band + part, i) / share;
        g_ptr_array_add(parts, bv_matrix_atba(across, products));
    }
    return bv_complex_form(parts->pdata[0], parts->pdata[1]);
}
