#include "judge/heartbeat.h"

#include "dsp/moving.h"

#define RATE BV_DETECTOR_RATE_HZ
#define BEFORE_R (RATE / 10)
#define LEAST_LOCKED 0.25 /* of the wave's whitened energy */

#define PULSE_REACH (10 * RATE)
#define QRS_REACH (RATE / 16)

/* The mean column `lag` after every beat but one. */
static void average_at(const BvMatrix *signals, const GArray *beats, int but, int lag, double *mean)
{
    int count = 0;
    for (int i = 0; i < (int)beats->len; i++) {
        int k = g_array_index(beats, int, i) + lag;
        if (i == but || k < 0 || k >= signals->cols)
            continue;
        count++;
        for (int row = 0; row < signals->rows; row++)
            mean[row] += (BV_AT(signals, row, k) - mean[row]) / count;
    }
}

gboolean bv_follows_beats(const BvAnalysis *analysis, BvCandidate candidate)
{
    const BvBeats *beats = analysis->block->beats;
    const BvMatrix *white = analysis->scales[candidate.scale]->white;
    int last = (int)beats->samples->len - 1, n = white->rows;
    while (last >= 0 && g_array_index(beats->samples, int, last) > candidate.sample + BEFORE_R)
        last--;
    if (last < 0)
        return FALSE;
    int lag = candidate.sample - g_array_index(beats->samples, int, last);
    double own[BV_MOST_SENSORS], mean[BV_MOST_SENSORS] = {0}, measured[BV_MOST_SENSORS] = {0};
    bv_column(white, candidate.sample, own);
    average_at(white, beats->samples, last, lag, mean);
    average_at(analysis->block->samples, beats->samples, last, lag, measured);
    /* A few beats can meet periodic discharges by chance, so their average must match better. */
    double least = LEAST_LOCKED + 1 / sqrt(beats->samples->len);
    return lag < RATE / 2 &&
           bv_dot(n, mean, own) >=
               least * bv_dot(n, own, own) / (1 + 2.0 * n / bv_dot(n, own, own)) &&
           bv_cosine(n, mean, own) > 0.5 && bv_dot(n, mean, mean) > 4.0 * n / beats->samples->len &&
           beats->size_uv > BV_ECG_OVER_EEG * bv_largest_size(n, measured);
}

/* Most intervals are alike, and those fill most of the time. */
static gboolean is_steady(const GArray *peaks, int count)
{
    int n = (int)peaks->len - 1, n_alike = 0;
    if (n < BV_FEWEST_BEATS)
        return FALSE;
    g_autofree double *intervals = g_new(double, n);
    for (int i = 0; i < n; i++)
        intervals[i] = g_array_index(peaks, int, i + 1) - g_array_index(peaks, int, i);
    double usual = bv_quantile(n, intervals, 0.5);
    for (int i = 0; i < n; i++)
        n_alike += fabs(intervals[i] - usual) < 0.15 * usual;
    return usual >= floor(BV_FASTEST_PULSE_S * RATE) && usual <= BV_SLOWEST_PULSE_S * RATE &&
           n_alike * usual > 0.6 * count;
}

/* Whether the average wave has no slow wave to speak of. */
static gboolean is_brief(const double *trace, int count, const GArray *peaks)
{
    double mean[6 * QRS_REACH] = {0};
    int length = G_N_ELEMENTS(mean);
    for (guint i = 0; i < peaks->len; i++) {
        int first = g_array_index(peaks, int, i) - 2 * QRS_REACH;
        if (first >= 0 && first + length <= count)
            bv_axpy(length, 1, trace + first, mean);
    }
    return bv_dot(2 * QRS_REACH, mean + QRS_REACH, mean + QRS_REACH) >
           0.7 * bv_dot(length, mean, mean);
}

gboolean bv_seems_a_pulse(const BvAnalysis *analysis, BvCandidate candidate)
{
    const BvScale *scale = analysis->scales[1]; /* a QRS complex's width */
    int first = MAX(candidate.sample - PULSE_REACH, 0),
        count = MIN(candidate.sample + PULSE_REACH, scale->white->cols) - first;
    double white[BV_MOST_SENSORS], field[BV_MOST_SENSORS];
    bv_column(scale->white, candidate.sample, white);
    bv_column(scale->samples, candidate.sample, field);
    g_autoptr(BvMatrix) traces = bv_matrix_new(2, count);
    bv_project(scale->white, white, first, count, BV_ROW(traces, 0));
    bv_project(analysis->block->samples, field, first, count, BV_ROW(traces, 1));
    g_autoptr(GArray) peaks = bv_find_peaks(traces->data, count, (int)(BV_REFRACTORY_S * RATE),
                                            bv_typical_beat(traces->data, count, RATE) / 2);
    gboolean is_among = FALSE;
    for (guint i = 0; i < peaks->len; i++)
        is_among |= abs(first + g_array_index(peaks, int, i) - candidate.sample) <= QRS_REACH;
    return is_among && is_steady(peaks, count) && is_brief(BV_ROW(traces, 1), count, peaks);
}
