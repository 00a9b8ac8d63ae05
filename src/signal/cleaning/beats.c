#include "signal/cleaning/beats.h"

#include "dsp/moving.h"

#include <math.h>

#define QRS_FLANK_S (5.0 / 128)
#define QRS_OVER_USUAL 6

#define PACE_RESOLUTION_S 0.02
#define PACE_JITTER_S 0.03
#define PREFERENCE_FOR_FAST 0.15 /* a pulse also repeats at twice its period */
#define PEAK_REACH_S 0.035
#define LEAST_PEAK 0.5
#define HIGHEST_PEAK 5.0 /* a higher one counts no more, so that a spike cannot steer the run */
#define UNSTEADINESS_COST 40
#define MOST_COST 4.0 /* of an extra or a missed beat */

double bv_typical_beat(const double *values, int count, double rate_hz)
{
    int length = (int)(BV_SLOWEST_PULSE_S * rate_hz), n = 0;
    g_autofree double *peaks = g_new0(double, count / length + 1);
    for (int k = 0; k + length <= count; k += length)
        peaks[n++] = values[k + bv_index_of_largest(length, values + k)];
    return bv_quantile(n, peaks, 0.5);
}

BvBeats *bv_beats_find(const double *ecg, int count, double rate_hz)
{
    g_autoptr(BvMatrix) heights = bv_matrix_new(3, count); /* upwards, downwards, and either */
    for (int k = 0; k < count; k++) {
        BV_AT(heights, 0, k) = bv_wave_height(ecg, count, k, QRS_FLANK_S * rate_hz);
        BV_AT(heights, 1, k) = -BV_AT(heights, 0, k);
        BV_AT(heights, 2, k) = fabs(BV_AT(heights, 0, k));
    }
    double sizes[] = {bv_typical_beat(BV_ROW(heights, 0), count, rate_hz),
                      bv_typical_beat(BV_ROW(heights, 1), count, rate_hz)};
    int way = sizes[1] > sizes[0];
    if (!(sizes[way] > QRS_OVER_USUAL * bv_quantile(count, BV_ROW(heights, 2), 0.5)))
        return NULL;
    g_autoptr(GArray) samples = bv_find_peaks(BV_ROW(heights, way), count,
                                              (int)(BV_REFRACTORY_S * rate_hz), sizes[way] / 2);
    if (samples->len < BV_FEWEST_BEATS)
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

/* In samples: the lag at which the peaks' power is most like itself. */
static double find_period(const double *values, int count, double rate_hz)
{
    int stride = (int)ceil(PACE_RESOLUTION_S * rate_hz), n = count / stride;
    g_autoptr(BvMatrix) power = bv_matrix_new(1, n);
    for (int k = 0; k < n * stride; k++) {
        double height = CLAMP(values[k], 0, HIGHEST_PEAK);
        power->data[k / stride] += height * height;
    }
    bv_matrix_centre_rows(power);
    bv_moving_mean(power->data, n, (int)(PACE_JITTER_S / PACE_RESOLUTION_S));
    int shortest = (int)(BV_FASTEST_PULSE_S * rate_hz / stride), period = shortest,
        longest = (int)(BV_SLOWEST_PULSE_S * rate_hz / stride);
    double best = -INFINITY;
    for (int lag = shortest; lag <= MIN(longest, n - 1); lag++) {
        double likeness = bv_dot(n - lag, power->data, power->data + lag) *
                          (1 - PREFERENCE_FOR_FAST * lag / longest);
        period = likeness > best ? lag : period;
        best = MAX(best, likeness);
    }
    return (double)period * stride;
}

/* Dynamic programming, as in Ellis's beat tracker (2007, doi:10.1080/09298210701653344). */
GArray *bv_beats_track(const double *values, int count, double rate_hz)
{
    double period = find_period(values, count, rate_hz);
    g_autoptr(GArray) found =
        bv_find_peaks(values, count, (int)(PEAK_REACH_S * rate_hz), LEAST_PEAK);
    const int *peaks = (const int *)found->data;
    int n = (int)found->len;
    g_autofree double *scores = g_new0(double, n + 1);
    g_autofree int *previous = g_new0(int, n + 1);
    for (int i = 0; i < n; i++) {
        previous[i] = -1;
        for (int j = i - 1; j >= 0 && peaks[i] - peaks[j] <= 2 * period; j--) {
            if (peaks[i] - peaks[j] < period / 2)
                continue;
            double lateness = log((peaks[i] - peaks[j]) / period),
                   score = scores[j] - MIN(UNSTEADINESS_COST * lateness * lateness, MOST_COST);
            if (previous[i] < 0 || score > scores[i]) {
                previous[i] = j;
                scores[i] = score;
            }
        }
        scores[i] += MIN(values[peaks[i]], HIGHEST_PEAK);
    }
    GArray *beats = g_array_new(FALSE, FALSE, sizeof(int));
    for (int i = n > 0 ? bv_index_of_largest(n, scores) : -1; i >= 0; i = previous[i])
        g_array_prepend_val(beats, peaks[i]);
    return beats;
}
