/* Muscle has as much power above 30 Hz as below 16 Hz, where the brain has far more. The fields
 * that differ most in that ratio are found, and lose their fast part while it lasts. A discharge
 * is safe twice over: its slow part lowers its field's ratio, and it is too brief to move a median.
 *
 * Tuned on planted muscle in healthy adults, and by eye on intensive care recordings. */
#include "signal/cleaning/context.h"

#include "dsp/moving.h"

#define BRAIN_BAND ((BvFilterSettings){4, 16})
#define TAKEN_BAND ((BvFilterSettings){17})
/* Two passes, each with a notch, so that neither 50 nor 60 Hz mains passes for muscle. */
#define MUSCLE_BAND ((BvFilterSettings){30, 0, 50})
#define MUSCLE_BAND_AGAIN ((BvFilterSettings){25, 0, 60})

#define LOADING 0.03
#define LEAST_RATIO 0.5 /* of a source's power in the two bands, while it is active */
#define BRIEFEST_S 1.0  /* for which it must be so */
#define OVER_STEADY 1.7 /* times the steady power, which itself wavers */
#define PIECE_S 0.5
#define QUIET_SHARE 0.3
#define HEAVY_UV 15.0        /* steady muscle above this is always reduced */
#define LEAST_UV 6.0         /* RMS at its largest lead; less is left alone */
#define FULL_OVER_LEAST 1.25 /* from there it is taken whole */
#define LASTING_REACH_S 0.125
#define ONSET_REACH_S 0.075
#define FADE_REACH_S 0.05
#define SPREAD_OVER_MEDIAN 1.4826
#define MOST_SOURCES 32

/* Turns the source's activity in the muscle band into the share that is taken off. FALSE if that is
 * none throughout. */
static gboolean find_gains(const BvContext *context, double *values, double least,
                           double steady_power)
{
    int count = context->read.samples->cols;
    for (int k = 0; k < count; k++)
        values[k] = SPREAD_OVER_MEDIAN * fabs(values[k]);
    bv_moving_median(values, count, bv_context_samples(context, LASTING_REACH_S));
    bv_moving_max(values, count, bv_context_samples(context, ONSET_REACH_S));
    bv_moving_mean(values, count, bv_context_samples(context, FADE_REACH_S));
    for (int k = 0; k < count; k++)
        values[k] = CLAMP((values[k] / least - 1) / (FULL_OVER_LEAST - 1), 0, 1) *
                    (1 - steady_power / MAX(values[k] * values[k], 1)); /* Wiener's gain */
    return bv_mean(count, values) > 0;
}

/* The covariance of the quietest pieces, less its directions that are heavy even then. */
static BvMatrix *steady_covariance(const BvContext *context, const BvMatrix *muscle)
{
    int length = bv_context_samples(context, PIECE_S), n = muscle->cols / length;
    g_autoptr(BvMatrix) powers = bv_matrix_column_powers(muscle), pieces = bv_matrix_new(1, n),
                        steady = bv_matrix_new(muscle->rows, muscle->rows);
    for (int i = 0; i < n; i++)
        pieces->data[i] = bv_mean(length, powers->data + (gsize)i * length);
    double quiet = bv_quantile(n, pieces->data, QUIET_SHARE), count = 0;
    for (int i = 0; i < n; i++) {
        if (pieces->data[i] > quiet)
            continue;
        g_autoptr(BvMatrix) piece = bv_matrix_slice(muscle, 0, muscle->rows, i * length, length);
        bv_matrix_add_aat(steady, piece);
        count += length;
    }
    g_autofree double *values = g_new0(double, muscle->rows);
    g_autoptr(BvMatrix) axes = bv_matrix_eigen(steady, values);
    for (int i = 0; i < axes->rows; i++) {
        double rms = sqrt(MAX(values[i], 0) / MAX(count, 1));
        gboolean is_heavy = rms * bv_largest_size(axes->cols, BV_ROW(axes, i)) > HEAVY_UV;
        bv_matrix_scale_row(axes, i, is_heavy ? 0 : rms);
    }
    return bv_matrix_atb(axes, axes);
}

/* A source is active where its power in the muscle band is above 1. */
static void add_sources(const BvContext *context, const BvMatrix *muscle, const BvMatrix *allowed,
                        const BvMatrix *steady, GArray *sources)
{
    /* fast·v = ratio·allowed·v */
    g_autoptr(BvMatrix) fast = bv_matrix_aat(muscle, 1.0 / muscle->cols),
                        whitener = bv_matrix_whitener(allowed), half = bv_matrix_ab(whitener, fast),
                        white = bv_matrix_abt(half, whitener);
    g_autofree double *ratios = g_new0(double, muscle->rows + 1);
    g_autoptr(BvMatrix) axes = bv_matrix_eigen(white, ratios);
    int n = 0;
    while (n < MIN(axes->rows, MOST_SOURCES) &&
           ratios[n] > BRIEFEST_S * context->rate_hz / muscle->cols)
        n++;
    if (n == 0)
        return;
    g_autoptr(BvMatrix) chosen = bv_matrix_slice(axes, 0, n, 0, axes->cols),
                        weights = bv_matrix_ab(chosen, whitener),
                        fields = bv_matrix_ab(weights, allowed),
                        kept = bv_matrix_ab(weights, steady);
    g_autoptr(BvMatrix) gains = bv_matrix_ab(weights, muscle),
                        whole = bv_matrix_ab(weights, context->read.samples),
                        waveforms = bv_context_filter(context, whole, TAKEN_BAND);
    for (int i = 0; i < n; i++) {
        double size_uv = bv_largest_size(fields->cols, BV_ROW(fields, i));
        if (!find_gains(context, BV_ROW(gains, i), MAX(LEAST_UV / size_uv, 1),
                        bv_dot(kept->cols, BV_ROW(kept, i), BV_ROW(weights, i))))
            continue;
        for (int k = 0; k < muscle->cols; k++)
            BV_AT(waveforms, i, k) *= BV_AT(gains, i, k);
        bv_context_add_source(context, sources, BV_ROW(fields, i), BV_ROW(waveforms, i));
    }
}

static void learn(const BvContext *context, gboolean leaves_steady, GArray *sources)
{
    g_autoptr(BvMatrix) band = bv_context_filter(context, context->read.samples, BRAIN_BAND),
                        slow = bv_context_covariance(context, band, LOADING),
                        allowed = bv_matrix_new(slow->rows, slow->rows);
    bv_matrix_add(allowed, LEAST_RATIO, slow);
    bv_matrix_free(band);
    band = bv_context_filter(context, context->read.samples, MUSCLE_BAND);
    BvFilter again = bv_filter_design(MUSCLE_BAND_AGAIN, context->rate_hz);
    bv_filter_apply_matrix(&again, band, again.settling);
    g_autoptr(BvMatrix) steady =
        leaves_steady ? steady_covariance(context, band) : bv_matrix_new(slow->rows, slow->rows);
    bv_matrix_add(allowed, OVER_STEADY, steady);
    add_sources(context, band, allowed, steady, sources);
}

gboolean bv_learn_muscle(const BvContext *context, GArray *sources, GError **error)
{
    learn(context, TRUE, sources);
    return TRUE;
}

gboolean bv_learn_all_muscle(const BvContext *context, GArray *sources, GError **error)
{
    learn(context, FALSE, sources);
    return TRUE;
}
