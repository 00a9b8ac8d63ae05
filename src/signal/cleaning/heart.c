/* The average of the EEG at the heartbeats is taken off at each. Only the part of that average
 * which stands clear of its own noise is used, so an EEG that shows no heartbeat stays as it is.
 *
 * Periodic discharges can be as steady as a pulse. Without an ECG, a wave that is larger, wider or
 * longer than a QRS complex on the scalp therefore stays. Tuned on intensive care recordings. */
#include "signal/cleaning/context.h"

#include "dsp/moving.h"
#include "signal/cleaning/beats.h"
#include "signal/cleaning/pulse.h"
#include "signal/cleaning/qrs-filter.h"

#define BEAT_BAND ((BvFilterSettings){1})
#define BEFORE_S 0.12
#define AFTER_S 0.45 /* the T wave's end */
#define QRS_REACH_S 0.06
#define FADE_S 0.04
#define LOADING 0.01
#define MOST_SOURCES 3   /* the heart is one dipole, which turns */
#define CLEAR_OF_NOISE 6 /* times the average's own noise power */
#define CLEAR_IN_QRS 2.5
#define CLEAR_FIELD 4.0 /* the same for a further field */
#define POWER_REACH_S 0.01

#define LARGEST_UV 50
#define WIDEST_S 0.0375 /* at half its height */
#define LEAST_QRS_SHARE 0.6
#define SLOW_WAVE_END_S 0.2

typedef struct {
    const BvContext *context;
    const GArray *beats;
    int before, after, qrs_reach; /* samples */
} Beats;

/* The mean of the columns from `before` each beat to `after` it. `noise` may be NULL, and gets the
 * variance of the first row's mean. */
static BvMatrix *average(const Beats *beats, const BvMatrix *rows, int before, int after,
                         double *noise)
{
    BvMatrix *mean = bv_matrix_new(rows->rows, before + after + 1);
    g_autofree double *squares = g_new0(double, mean->cols);
    int count = 0;
    for (guint i = 0; i < beats->beats->len; i++) {
        int first = g_array_index(beats->beats, int, i) - before;
        if (first < 0 || first + mean->cols > rows->cols)
            continue;
        count++;
        for (int row = 0; row < rows->rows; row++) {
            const double *beat = &BV_AT(rows, row, first);
            /* The level on both sides of the QRS complex, where the window has room for that. */
            int flank = before - beats->qrs_reach, end = before + beats->qrs_reach;
            double level = flank > 0 ? (bv_mean(flank, beat) + bv_mean(flank, beat + end)) / 2 : 0;
            for (int k = 0; k < mean->cols; k++) {
                BV_AT(mean, row, k) += beat[k] - level;
                squares[k] += row == 0 ? (beat[k] - level) * (beat[k] - level) : 0;
            }
        }
    }
    for (int row = 0; row < rows->rows; row++)
        bv_matrix_scale_row(mean, row, 1.0 / MAX(count, 1));
    for (int k = 0; noise && k < mean->cols; k++)
        noise[k] =
            (squares[k] - count * mean->data[k] * mean->data[k]) / MAX(count * (count - 1), 1);
    return mean;
}

static gboolean is_like_qrs(const Beats *beats, const double *wave, double size_uv)
{
    int reach = beats->qrs_reach, width = 0;
    const double *qrs = wave + beats->before - reach;
    double peak = wave[beats->before];
    for (int k = 0; k <= 2 * reach; k++)
        width += qrs[k] / peak > 0.5;
    int end = beats->before + bv_context_samples(beats->context, SLOW_WAVE_END_S);
    return fabs(peak) * size_uv < LARGEST_UV && width < WIDEST_S * beats->context->rate_hz &&
           bv_dot(2 * reach + 1, qrs, qrs) > LEAST_QRS_SHARE * bv_dot(end, wave, wave);
}

/* The clear part of `wave`, at every beat. */
static double *repeat_clear_part(const Beats *beats, const BvMatrix *wave, const double *noise)
{
    const BvContext *context = beats->context;
    int count = context->read.samples->cols, fade = bv_context_samples(context, FADE_S);
    g_autoptr(BvMatrix) power = bv_matrix_column_powers(wave);
    bv_moving_mean(power->data, power->cols, bv_context_samples(context, POWER_REACH_S));
    double *waveform = g_new0(double, count);
    for (int k = 0; k < wave->cols; k++) {
        double clear = ABS(k - beats->before) < beats->qrs_reach ? CLEAR_IN_QRS : CLEAR_OF_NOISE;
        double gain = MAX(1 - clear * noise[k] / (power->data[k] + G_MINFLOAT), 0) *
                      MIN((double)MIN(k, wave->cols - 1 - k) / fade, 1);
        for (guint i = 0; i < beats->beats->len; i++) {
            int column = g_array_index(beats->beats, int, i) - beats->before + k;
            if (column >= 0 && column < count)
                waveform[column] += gain * wave->data[k];
        }
    }
    return waveform;
}

/* Leads × sources: the fields at the clearest moments of the average QRS complex. Each further one
 * is what the earlier ones leave. */
static BvMatrix *find_fields(const Beats *beats, const BvMatrix *qrs, const BvMatrix *whitener)
{
    g_autoptr(BvMatrix) rest = average(beats, qrs, beats->qrs_reach, beats->qrs_reach, NULL),
                        fields = bv_matrix_new(qrs->rows, MOST_SOURCES);
    int n = 0;
    for (; n < MOST_SOURCES; n++) {
        g_autoptr(BvMatrix) white = bv_matrix_ab(whitener, rest),
                            powers = bv_matrix_column_powers(white);
        int clearest = bv_index_of_largest(powers->cols, powers->data);
        if (powers->data[clearest] <= (n == 0 ? 0 : CLEAR_FIELD * white->rows / beats->beats->len))
            break;
        g_autoptr(BvMatrix) likeness = bv_matrix_atb(white, white);
        for (int row = 0; row < rest->rows; row++) {
            BV_AT(fields, row, n) = BV_AT(rest, row, clearest);
            bv_axpy(rest->cols, -BV_AT(fields, row, n) / powers->data[clearest],
                    BV_ROW(likeness, clearest), BV_ROW(rest, row));
        }
    }
    return bv_matrix_slice(fields, 0, fields->rows, 0, n);
}

/* `ecg_uv` is 0 for beats that were found in the EEG. */
static void add_sources(const Beats *beats, const BvMatrix *fields, double ecg_uv, GArray *sources)
{
    const BvContext *context = beats->context;
    g_autoptr(BvMatrix) rest = bv_context_filter(context, context->read.samples, BEAT_BAND),
                        covariance = bv_context_covariance(context, rest, LOADING);
    g_autofree double *noise = g_new0(double, beats->before + beats->after + 1);
    for (int i = 0; i < fields->cols; i++) {
        g_autoptr(BvMatrix) field = bv_matrix_slice(fields, 0, fields->rows, i, 1),
                            weights = bv_minimum_variance_weights(covariance, field),
                            potentials = bv_matrix_ab(context->wiring->potentials, field);
        g_autoptr(BvMatrix) trace = bv_matrix_atb(weights, rest),
                            wave = average(beats, trace, beats->before, beats->after, noise);
        double size_uv = bv_largest_size(potentials->rows, potentials->data);
        if (ecg_uv > 0
                ? ecg_uv < BV_ECG_OVER_EEG * size_uv * bv_largest_size(wave->cols, wave->data)
                : i == 0 && !is_like_qrs(beats, wave->data, size_uv))
            return;
        g_autofree double *waveform = repeat_clear_part(beats, wave, noise);
        bv_context_add_source(context, sources, field->data, waveform);
        for (int row = 0; row < rest->rows; row++)
            bv_axpy(rest->cols, -field->data[row], waveform, BV_ROW(rest, row));
    }
}

gboolean bv_learn_heart(const BvContext *context, GArray *sources, GError **error)
{
    g_autoptr(BvMatrix) ecg = bv_context_witnesses(context, BV_POLYGRAPHY_ECG, error);
    if (!ecg)
        return FALSE;
    g_autoptr(BvBeats) seen = NULL;
    for (int row = 0; row < ecg->rows && !seen; row++)
        seen = bv_beats_find(BV_ROW(ecg, row), ecg->cols, context->rate_hz);
    g_autoptr(BvMatrix) qrs = bv_qrs_filter(context), whitener = bv_qrs_whitener(context, qrs);
    g_autoptr(GArray) samples = seen ? g_array_ref(seen->samples)
                                : context->wiring->n_electrodes >= BV_FEWEST_FOR_A_PULSE
                                    ? bv_pulse_find(context, qrs, whitener)
                                    : NULL;
    if (!samples)
        return TRUE;
    Beats beats = {context, samples, bv_context_samples(context, BEFORE_S),
                   bv_context_samples(context, AFTER_S), bv_context_samples(context, QRS_REACH_S)};
    g_autoptr(BvMatrix) fields = find_fields(&beats, qrs, whitener);
    add_sources(&beats, fields, seen ? seen->size_uv : 0, sources);
    return TRUE;
}
