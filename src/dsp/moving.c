#include "dsp/moving.h"

#include "base/matrix.h"

#include <math.h>

#define MEDIAN_SAMPLES 64
#define MEDIANS_IN_A_REACH 4
#define SPREAD_SAMPLES 1024
#define SPREAD_OVER_MEDIAN 1.4826 /* of a normal distribution */

void bv_moving_mean(double *values, int count, int reach)
{
    g_autofree double *sums = g_new0(double, count + 1);
    for (int k = 0; k < count; k++)
        sums[k + 1] = sums[k] + values[k];
    for (int k = 0; k < count; k++) {
        int from = MAX(k - reach, 0), to = MIN(k + reach + 1, count);
        values[k] = (sums[to] - sums[from]) / (to - from);
    }
}

/* Each pass may double the reach. */
void bv_moving_max(double *values, int count, int reach)
{
    for (int reached = 0; reached < reach;) {
        int step = MIN(reached + 1, reach - reached);
        g_autofree double *last = g_memdup2(values, sizeof(double) * count);
        for (int k = 0; k < count; k++)
            values[k] = MAX(last[k], MAX(last[MAX(k - step, 0)], last[MIN(k + step, count - 1)]));
        reached += step;
    }
}

static double median_around(const double *values, int count, int middle, int reach)
{
    double taken[MEDIAN_SAMPLES];
    int n = 0, stride = 2 * reach / MEDIAN_SAMPLES + 1;
    for (int k = MAX(middle - reach, 0); k < MIN(middle + reach + 1, count); k += stride)
        taken[n++] = values[k];
    return bv_quantile(n, taken, 0.5);
}

void bv_moving_median(double *values, int count, int reach)
{
    int step = MAX(reach / MEDIANS_IN_A_REACH, 1), n_knots = count / step + 2;
    g_autofree double *knots = g_new0(double, n_knots);
    for (int i = 0; i < n_knots; i++)
        knots[i] = median_around(values, count, MIN(i * step, count - 1), reach);
    for (int k = 0; k < count; k++) {
        const double *knot = knots + k / step;
        values[k] = knot[0] + (knot[1] - knot[0]) * (k % step) / step;
    }
}

double bv_spread_about_zero(const double *values, int count)
{
    double sizes[SPREAD_SAMPLES];
    int n = 0;
    for (int k = 0; k < count; k += count / SPREAD_SAMPLES + 1)
        sizes[n++] = fabs(values[k]);
    return SPREAD_OVER_MEDIAN * bv_quantile(n, sizes, 0.5);
}

GArray *bv_find_peaks(const double *values, int count, int reach, double least)
{
    GArray *peaks = g_array_new(FALSE, FALSE, sizeof(int));
    for (int k = 0; k < count; k++) {
        int from = MAX(k - reach, 0), to = MIN(k + reach + 1, count);
        if (values[k] >= least && values[k] >= values[MAX(k - 1, 0)] &&
            values[k] >= values[MIN(k + 1, count - 1)] &&
            from + bv_index_of_largest(to - from, values + from) == k)
            g_array_append_val(peaks, k);
    }
    return peaks;
}

/* The flanks are means over some width, so that a rhythm's trough is not taken for the baseline. */
double bv_wave_height(const double *samples, int count, int peak, double flank)
{
    int nearest = (int)lround(0.8 * flank), furthest = (int)lround(1.2 * flank);
    double sum = 0;
    for (int lag = nearest; lag <= furthest; lag++)
        sum += samples[MAX(peak - lag, 0)] + samples[MIN(peak + lag, count - 1)];
    return samples[peak] - sum / (2 * (furthest + 1 - nearest));
}
