#include "judge/heartbeat.h"

#include "judge/artefacts.h"

#define RATE BV_DETECTOR_RATE_HZ
#define REFRACTORY (RATE / 4)
#define QRS_FLANK 5.0 /* samples */
#define FEWEST_BEATS 5
#define QRS_OVER_USUAL 6

/* An ECG lead that is loose shows the reference, and so the discharges, but no larger than this. */
#define ECG_OVER_EEG 2.5
#define BEFORE_R (RATE / 10)
#define LEAST_LOCKED 0.25 /* of the wave's whitened energy */

#define PULSE_REACH (10 * RATE)
enum { SLOWEST_PULSE = 3 * RATE / 2, FASTEST_PULSE = 2 * RATE / 5 }; /* samples a beat */
#define QRS_REACH (RATE / 16)

/* Of int: the samples that reach `least`, and top all within the heart's refractory time. */
static GArray *find_peaks(const double *values, int count, double least)
{
    GArray *peaks = g_array_new(FALSE, FALSE, sizeof(int));
    for (int k = 0; k < count; k++) {
        int from = MAX(k - REFRACTORY, 0), to = MIN(k + REFRACTORY + 1, count);
        if (values[k] >= least && from + bv_index_of_largest(to - from, values + from) == k)
            g_array_append_val(peaks, k);
    }
    return peaks;
}

/* The median, over stretches that each hold a beat, of the largest value. */
static double typical_peak(const double *values, int count)
{
    double peaks[BV_BLOCK_SAMPLES / SLOWEST_PULSE + 1];
    int n = 0;
    for (int k = 0; k + SLOWEST_PULSE <= count; k += SLOWEST_PULSE)
        peaks[n++] = values[k + bv_index_of_largest(SLOWEST_PULSE, values + k)];
    return bv_quantile(n, peaks, 0.5);
}

BvBeats *bv_beats_find(const double *ecg, int count)
{
    g_autoptr(BvMatrix) heights = bv_matrix_new(3, count); /* upwards, downwards, and either */
    for (int k = 0; k < count; k++) {
        BV_AT(heights, 0, k) = bv_wave_height(ecg, count, k, QRS_FLANK);
        BV_AT(heights, 1, k) = -BV_AT(heights, 0, k);
        BV_AT(heights, 2, k) = fabs(BV_AT(heights, 0, k));
    }
    double sizes[] = {typical_peak(BV_ROW(heights, 0), count),
                      typical_peak(BV_ROW(heights, 1), count)};
    int way = sizes[1] > sizes[0];
    if (!(sizes[way] > QRS_OVER_USUAL * bv_quantile(count, BV_ROW(heights, 2), 0.5)))
        return NULL;
    g_autoptr(GArray) samples = find_peaks(BV_ROW(heights, way), count, sizes[way] / 2);
    if (samples->len < FEWEST_BEATS)
        return NULL;
    BvBeats *beats = g_new(BvBeats, 1);
    *beats = (BvBeats){g_steal_pointer(&samples), sizes[way]};
    return beats;
}

void bv_beats_free(BvBeats *beats)
{
    g_array_unref(beats->samples);
    g_free(beats);
}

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
           beats->size_uv > ECG_OVER_EEG * fabs(measured[bv_largest(n, measured)]);
}

/* Most intervals are alike, and those fill most of the time. */
static gboolean is_steady(const GArray *peaks, int count)
{
    int n = (int)peaks->len - 1, n_alike = 0;
    if (n < FEWEST_BEATS)
        return FALSE;
    g_autofree double *intervals = g_new(double, n);
    for (int i = 0; i < n; i++)
        intervals[i] = g_array_index(peaks, int, i + 1) - g_array_index(peaks, int, i);
    double usual = bv_quantile(n, intervals, 0.5);
    for (int i = 0; i < n; i++)
        n_alike += fabs(intervals[i] - usual) < 0.15 * usual;
    return usual >= FASTEST_PULSE && usual <= SLOWEST_PULSE && n_alike * usual > 0.6 * count;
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
    g_autoptr(GArray) peaks =
        find_peaks(traces->data, count, typical_peak(traces->data, count) / 2);
    gboolean is_among = FALSE;
    for (guint i = 0; i < peaks->len; i++)
        is_among |= abs(first + g_array_index(peaks, int, i) - candidate.sample) <= QRS_REACH;
    return is_among && is_steady(peaks, count) && is_brief(BV_ROW(traces, 1), count, peaks);
}
