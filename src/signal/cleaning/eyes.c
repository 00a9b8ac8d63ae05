/* Blinks, and then glances to the side. The sure ones give this person's field. A minimum-variance
 * filter, learnt between them, passes that field and shuts out the brain's. Its output is taken off
 * only during the waves that have that field.
 *
 * Frontal delta and generalised discharges also peak at Fp1 and Fp2, but fade more slowly towards
 * the back, swing both ways, and change their field as they go. In doubt, a wave stays. Tuned on
 * intensive care recordings of those, and on the blinks of children and healthy adults. */
#include "signal/cleaning/context.h"

#include "dsp/moving.h"
#include "signal/cleaning/eye-field.h"

#include <string.h>

#define EYE_BAND ((BvFilterSettings){0, 15})
#define BASELINE_REACH_S 1.5
#define SMOOTHING_REACH_S 0.05
#define NOISY_ELECTRODE 2.0 /* times the median one's spread; a noisier one counts for less */
#define PEAK_REACH_S 0.25
#define WAVE_REACH_S 0.2
#define LOBE_REACH_S 0.4
#define MOST_LOBE_BEFORE 0.35
#define MOST_LOBE_AFTER 0.55 /* an amplifier's high-pass filter leaves one */
#define STANDS_OUT 2.5

#define ENOUGH_SURE 3
#define LEAST_SURE_SHARE 0.2 /* of the power of all frontal waves */
#define LEAST_SURE_SHARE_OF_FEW 0.7

#define BEHIND_THE_EARS (-0.25) /* of the head's radius */
#define MOST_BEHIND 0.45

#define LOADING 0.01
#define FIELD_WAVERING 0.05 /* of a wave's height, from one wave to the next */
#define SHORTEST_CALM_S 4.0
#define CALM_REACH_S 0.3
#define LEAST_LIKENESS 0.85
#define LEAST_OUTPUT 3.5 /* spreads of the calm output */
#define SMALLER_THAN_SURE 0.6
#define SURE_LIKENESS 0.93
#define LEAST_OUTPUT_SHARE 0.7 /* of what the field alone would give */
#define GATE_LEVEL 1.5         /* spreads of the calm output */
#define GATE_REACH_S 0.05

typedef struct {
    BvEyeSite left, right;
    double right_sign;
    double least_uv;
    double least_purity;
    gboolean (*fits)(const double *shares, double slack);
} Movement;

/* Columns are the context's. */
typedef struct {
    const BvContext *context;
    const Movement *movement;
    BvMatrix *swings;     /* the leads and then the EOG channels, against their baselines */
    BvMatrix *smooth;     /* the same, smoothed */
    BvMatrix *potentials; /* of `swings`, with the noisy electrodes turned down */
    BvMatrix *to_potentials;
    double *trace; /* what the movement shows at its two sites */
    double usual_uv;
} Search;

/* `slack` is 1 for a wave whose shape speaks for the eyes, and less where only its field does. */
static gboolean fits_blink(const double *at, double slack)
{
    return MIN(at[BV_AT_FP1], at[BV_AT_FP2]) > 0.6 &&
           MAX(MAX(at[BV_AT_F3], at[BV_AT_F4]), at[BV_AT_FZ]) < 0.55 * slack &&
           MAX(at[BV_AT_F7], at[BV_AT_F8]) < 0.75 && at[BV_AT_OZ] > -0.4 * slack &&
           MAX(fabs(at[BV_AT_T3]), fabs(at[BV_AT_T4])) < 0.4 * slack;
}

static gboolean fits_glance(const double *at, double slack)
{
    double apart = fabs(at[BV_AT_F7] - at[BV_AT_F8]);
    return bv_eye_sites_pull_apart(at) &&
           fabs(at[BV_AT_T3] - at[BV_AT_T4]) < 0.65 * slack * apart &&
           fabs(at[BV_AT_OZ]) < 0.45 * slack;
}

static const Movement blink = {BV_AT_FP1, BV_AT_FP2, 1, 40, 0.7, fits_blink},
                      glance = {BV_AT_F7, BV_AT_F8, -1, 20, 0.5, fits_glance};
#define STRICT_SLACK 0.65
#define STRICT_PURITY 0.9
#define STRICT_OVER_LEAST 2.5

static BvMatrix *column_of(const BvMatrix *rows, int column)
{
    return bv_matrix_slice(rows, 0, rows->rows, column, 1);
}

/* Whether the wave swings one way only. */
static gboolean is_monophasic(const Search *search, const double *trace, int peak)
{
    int reach = bv_context_samples(search->context, LOBE_REACH_S);
    for (int k = MAX(peak - reach, 0); k < MIN(peak + reach, search->swings->cols); k++)
        if (trace[k] / trace[peak] < -(k < peak ? MOST_LOBE_BEFORE : MOST_LOBE_AFTER))
            return FALSE;
    return TRUE;
}

/* The share of the power around a peak that the peak's own field explains. */
static double purity_at(const Search *search, int peak)
{
    int reach = bv_context_samples(search->context, WAVE_REACH_S), from = MAX(peak - reach, 0);
    const BvMatrix *all = search->potentials;
    g_autoptr(BvMatrix) wave =
        bv_matrix_slice(all, 0, all->rows, from, MIN(peak + reach, all->cols) - from);
    g_autoptr(BvMatrix) field = column_of(all, peak), along = bv_matrix_atb(field, wave);
    return bv_dot(along->cols, along->data, along->data) /
           (bv_dot(field->rows, field->data, field->data) *
            bv_dot(wave->rows * wave->cols, wave->data, wave->data));
}

/* An electrode beside the eye sees the eye as large as the forehead does, and the brain smaller. */
static gboolean is_witnessed(const Search *search, int peak)
{
    for (int row = search->context->wiring->n_leads; row < search->smooth->rows; row++)
        if (fabs(BV_AT(search->smooth, row, peak)) > 1.5 * fabs(search->trace[peak]))
            return TRUE;
    return FALSE;
}

static gboolean is_sure(const Search *search, int peak)
{
    const BvWiring *wiring = search->context->wiring;
    const Movement *movement = search->movement;
    g_autoptr(BvMatrix) leads = column_of(search->smooth, peak),
                        heights = bv_matrix_ab(search->to_potentials, leads);
    bv_heights_centre(wiring, heights->data);
    double shares[BV_N_EYE_SITES],
        purity = purity_at(search, peak),
        top = heights->data[bv_index_of_largest_size(heights->rows, heights->data)];
    bv_eye_site_shares(wiring, heights->data, top, shares);
    if (!movement->fits(shares, 1) || !(purity > movement->least_purity))
        return FALSE;
    return is_monophasic(search, search->trace, peak) || is_witnessed(search, peak) ||
           (movement->fits(shares, STRICT_SLACK) && purity > STRICT_PURITY &&
            fabs(top) > STRICT_OVER_LEAST * movement->least_uv);
}

static GArray *find_waves(const Search *search, const double *trace, double least)
{
    int count = search->swings->cols;
    g_autofree double *sizes = g_new(double, count);
    for (int k = 0; k < count; k++)
        sizes[k] = fabs(trace[k]);
    return bv_find_peaks(sizes, count, bv_context_samples(search->context, PEAK_REACH_S), least);
}

static double least_wave_uv(const Search *search)
{
    return MAX(search->movement->least_uv, STANDS_OUT * search->usual_uv);
}

/* Sets `marks` to 1 at the peaks of the sure waves. FALSE if too few are sure. */
static gboolean mark_sure_waves(const Search *search, double *marks)
{
    g_autoptr(GArray) peaks = find_waves(search, search->trace, least_wave_uv(search));
    double all_power = 0, sure_power = 0, n_sure = 0;
    for (guint i = 0; i < peaks->len; i++) {
        int peak = g_array_index(peaks, int, i);
        double power = search->trace[peak] * search->trace[peak];
        marks[peak] = is_sure(search, peak);
        all_power += power;
        sure_power += marks[peak] * power;
        n_sure += marks[peak];
    }
    return sure_power >
           all_power * (n_sure >= ENOUGH_SURE ? LEAST_SURE_SHARE : LEAST_SURE_SHARE_OF_FEW);
}

/* The field of the marked waves, as a column, for 1 µV of the trace. Sets their RMS height. */
static BvMatrix *mean_field(const Search *search, const double *marks, double *height_uv)
{
    int count = search->smooth->cols;
    g_autoptr(BvMatrix) heights = bv_matrix_new(1, count);
    for (int k = 0; k < count; k++)
        heights->data[k] = marks[k] * search->trace[k];
    double power = bv_dot(count, heights->data, heights->data);
    *height_uv = sqrt(power / bv_dot(count, marks, marks));
    bv_matrix_scale_row(heights, 0, 1 / power);
    return bv_matrix_abt(search->smooth, heights);
}

/* By every electrode in full: one that seemed noisy may be showing discharges. */
static gboolean fades_behind_the_ears(const BvWiring *wiring, const BvMatrix *field)
{
    g_autoptr(BvMatrix) leads = bv_matrix_slice(field, 0, wiring->n_leads, 0, 1),
                        heights = bv_matrix_ab(wiring->potentials, leads);
    bv_heights_centre(wiring, heights->data);
    double most = MOST_BEHIND * bv_largest_size(heights->rows, heights->data);
    for (int i = 0; i < heights->rows; i++)
        if (wiring->directions[i].y < BEHIND_THE_EARS && fabs(heights->data[i]) > most)
            return FALSE;
    return TRUE;
}

/* The columns of the swings that are far from every mark; all of them if those are too few. */
static BvMatrix *calm_swings(const Search *search, const double *marks)
{
    const BvMatrix *swings = search->swings;
    g_autofree double *near = g_memdup2(marks, sizeof(double) * swings->cols);
    bv_moving_max(near, swings->cols, bv_context_samples(search->context, CALM_REACH_S));
    int count = 0;
    for (int k = 0; k < swings->cols; k++)
        count += near[k] == 0;
    if (count < bv_context_samples(search->context, SHORTEST_CALM_S))
        return bv_matrix_copy(swings);
    BvMatrix *calm = bv_matrix_new(swings->rows, count);
    double *next = calm->data;
    for (int row = 0; row < swings->rows; row++)
        for (int k = 0; k < swings->cols; k++)
            if (near[k] == 0)
                *next++ = BV_AT(swings, row, k);
    return calm;
}

/* Marks the further waves of `output` that have the learnt field. */
static void mark_like_waves(const Search *search, const BvMatrix *field, const double *output,
                            double least, double *marks)
{
    g_autoptr(BvMatrix) known = bv_matrix_ab(search->to_potentials, field);
    g_autoptr(GArray) peaks = find_waves(search, output, least);
    int n = known->rows;
    for (guint i = 0; i < peaks->len; i++) {
        int peak = g_array_index(peaks, int, i);
        g_autoptr(BvMatrix) leads = column_of(search->smooth, peak),
                            seen = bv_matrix_ab(search->to_potentials, leads);
        double size = bv_dot(n, known->data, seen->data) / bv_dot(n, known->data, known->data),
               likeness = fabs(size) * sqrt(bv_dot(n, known->data, known->data) /
                                            bv_dot(n, seen->data, seen->data));
        if (output[peak] / size > LEAST_OUTPUT_SHARE &&
            likeness > (is_monophasic(search, output, peak) ? LEAST_LIKENESS : SURE_LIKENESS))
            marks[peak] = 1;
    }
}

/* Widens each mark to the whole of its wave, with soft edges. */
static void open_gate(const Search *search, const double *output, double level, double *marks)
{
    int count = search->swings->cols, reach = bv_context_samples(search->context, GATE_REACH_S);
    g_autofree double *is_up = g_new(double, count);
    for (int k = 0; k < count; k++)
        is_up[k] = fabs(output[k]) > level;
    bv_moving_max(is_up, count, reach);
    for (int k = 1; k < count; k++)
        marks[k] = MAX(marks[k], marks[k - 1] * is_up[k]);
    for (int k = count - 1; k-- > 0;)
        marks[k] = MAX(marks[k], marks[k + 1] * is_up[k]);
    bv_moving_max(marks, count, 3 * reach / 2);
    bv_moving_mean(marks, count, reach);
}

/* The filter's output during the movements, as a row. Adds their peaks to `marks`. */
static BvMatrix *extract(const Search *search, const BvMatrix *field, double height_uv,
                         double *marks)
{
    int count = search->swings->cols;
    g_autoptr(BvMatrix) calm = calm_swings(search, marks),
                        covariance = bv_context_covariance(search->context, calm, LOADING);
    for (int i = 0; i < covariance->rows; i++)
        BV_AT(covariance, i, i) += pow(FIELD_WAVERING * height_uv, 2);
    g_autoptr(BvMatrix) weights = bv_minimum_variance_weights(covariance, field),
                        smooth = bv_matrix_atb(weights, search->smooth),
                        rest = bv_matrix_atb(weights, calm);
    double spread = bv_spread_about_zero(rest->data, rest->cols),
           least = MAX(SMALLER_THAN_SURE * search->movement->least_uv, LEAST_OUTPUT * spread);
    mark_like_waves(search, field, smooth->data, least, marks);
    g_autofree double *gate = g_new0(double, count);
    for (int k = 0; k < count; k++)
        gate[k] = marks[k] * (fabs(smooth->data[k]) > least);
    open_gate(search, smooth->data, GATE_LEVEL * spread, gate);
    BvMatrix *output = bv_matrix_atb(weights, search->swings);
    for (int k = 0; k < count; k++) /* near the calm level, the output is mostly brain */
        output->data[k] *= gate[k] / (1 + pow(spread / (fabs(smooth->data[k]) + 1e-9), 4));
    return output;
}

/* Takes what it finds off the swings too. */
static void learn_movement(const Search *search, GArray *sources)
{
    int count = search->swings->cols;
    g_autofree double *marks = g_new0(double, count);
    if (!mark_sure_waves(search, marks))
        return;
    double height_uv = 0;
    g_autoptr(BvMatrix) sure_field = mean_field(search, marks, &height_uv);
    /* Any that stayed among the calm would teach the filter to shut the eyes out. */
    mark_like_waves(search, sure_field, search->trace, least_wave_uv(search), marks);
    g_autoptr(BvMatrix) field = mean_field(search, marks, &height_uv);
    if (!fades_behind_the_ears(search->context->wiring, field))
        return;
    g_autoptr(BvMatrix) output = extract(search, field, height_uv, marks);
    bv_context_add_source(search->context, sources, field->data, output->data);
    for (int row = 0; row < field->rows; row++)
        bv_axpy(count, -field->data[row], output->data, BV_ROW(search->swings, row));
}

/* Electrodes × rows of the swings. Sets the spread of the median electrode. */
static BvMatrix *weigh_electrodes(const BvWiring *wiring, const BvMatrix *smooth, double *usual_uv)
{
    BvMatrix *weights = bv_matrix_new(wiring->n_electrodes, smooth->rows);
    for (int i = 0; i < weights->rows; i++)
        bv_axpy(wiring->n_leads, 1, BV_ROW(wiring->potentials, i), BV_ROW(weights, i));
    g_autoptr(BvMatrix) potentials = bv_matrix_ab(weights, smooth);
    g_autofree double *spreads = g_new0(double, weights->rows);
    for (int i = 0; i < weights->rows; i++)
        spreads[i] = bv_spread_about_zero(BV_ROW(potentials, i), potentials->cols);
    *usual_uv = bv_quantile(weights->rows, spreads, 0.5);
    for (int i = 0; i < weights->rows; i++) {
        gboolean is_by_the_eyes = wiring->directions[i].y > 0.5;
        if (!is_by_the_eyes && spreads[i] > NOISY_ELECTRODE * *usual_uv)
            bv_matrix_scale_row(weights, i, NOISY_ELECTRODE * *usual_uv / spreads[i]);
    }
    return weights;
}

static void search_for(const BvContext *context, const Movement *movement, BvMatrix *swings,
                       GArray *sources)
{
    int left = bv_eye_site_electrode(context->wiring, movement->left),
        right = bv_eye_site_electrode(context->wiring, movement->right), count = swings->cols;
    if (left < 0 || right < 0)
        return;
    g_autoptr(BvMatrix) smooth = bv_matrix_copy(swings);
    for (int row = 0; row < smooth->rows; row++)
        bv_moving_mean(BV_ROW(smooth, row), count, bv_context_samples(context, SMOOTHING_REACH_S));
    double usual_uv = 0;
    g_autoptr(BvMatrix) weights = weigh_electrodes(context->wiring, smooth, &usual_uv),
                        potentials = bv_matrix_ab(weights, swings),
                        pair = bv_matrix_new(1, smooth->rows);
    bv_axpy(pair->cols, 0.5, BV_ROW(weights, left), pair->data);
    bv_axpy(pair->cols, 0.5 * movement->right_sign, BV_ROW(weights, right), pair->data);
    g_autoptr(BvMatrix) trace = bv_matrix_ab(pair, smooth);
    learn_movement(
        &(Search){context, movement, swings, smooth, potentials, weights, trace->data, usual_uv},
        sources);
}

gboolean bv_learn_eyes(const BvContext *context, GArray *sources, GError **error)
{
    const BvMatrix *leads = context->read.samples;
    g_autoptr(BvMatrix) eog = bv_context_witnesses(context, BV_POLYGRAPHY_EOG, error);
    if (!eog)
        return FALSE;
    g_autoptr(BvMatrix) both = bv_matrix_new(leads->rows + eog->rows, leads->cols);
    memcpy(both->data, leads->data, sizeof(double) * leads->rows * leads->cols);
    memcpy(BV_ROW(both, leads->rows), eog->data, sizeof(double) * eog->rows * eog->cols);
    g_autoptr(BvMatrix) swings = bv_context_filter(context, both, EYE_BAND),
                        baselines = bv_matrix_copy(swings);
    for (int row = 0; row < baselines->rows; row++)
        bv_moving_median(BV_ROW(baselines, row), baselines->cols,
                         bv_context_samples(context, BASELINE_REACH_S));
    bv_matrix_add(swings, -1, baselines);
    search_for(context, &blink, swings, sources);
    if (sources->len > 0) /* the lid and the eyeball have different fields */
        search_for(context, &blink, swings, sources);
    search_for(context, &glance, swings, sources);
    return TRUE;
}
