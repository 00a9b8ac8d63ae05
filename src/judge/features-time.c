/* Features of a candidate's course in time. */
#include "judge/features.h"

/* Samples. A trace is held with the candidate at its middle. */
#define NEAR_REACH (BV_DETECTOR_RATE_HZ / 2)
#define LENGTH (2 * NEAR_REACH + 1)
#define REPEAT_REACH 1920 /* 15 s */
#define REPEAT_GAP 20
#define LEAST_LIKENESS 0.6
#define LEAST_AVERAGED_LIKENESS 0.35
#define MOST_AVERAGED 6
#define MOST_REPEATS (2 * REPEAT_REACH / REPEAT_GAP + 2)

/* The waveform is averaged between these lags: finely at the peak, coarsely over the slow wave. */
static const int lags[] = {-36, -26, -18, -12, -8, -5, -3, -2, -1, 0,  1, 2,
                           3,   4,   6,   8,   11, 15, 20, 26, 33, 42, 54};
#define N_BINS ((int)G_N_ELEMENTS(lags) - 1)

/* Returns the middle of `trace`, which is in standard deviations of the background. */
static const double *trace_of(const BvCandidateWave *wave, const BvScale *scale,
                              const double *weights, int reach, double *trace)
{
    double spread[BV_MOST_SENSORS], scaled[BV_MOST_SENSORS] = {0};
    bv_apply(scale->covariance, weights, spread);
    bv_axpy(wave->n, 1 / sqrt(bv_dot(wave->n, weights, spread) + 1e-60), weights, scaled);
    bv_project(scale->samples, scaled, wave->candidate.sample - reach, 2 * reach + 1, trace);
    return trace + reach;
}

static double rms(const double *values, int from, int to)
{
    return sqrt(bv_dot(to - from, values + from, values + from) / (to - from));
}

static float *put_waveform(const double *trace, float *out)
{
    double bins[N_BINS], level = bv_mean(lags[N_BINS] - lags[0], trace + lags[0]);
    for (int b = 0; b < N_BINS; b++)
        bins[b] = bv_mean(lags[b + 1] - lags[b], trace + lags[b]) - level;
    double size = bv_largest_size(N_BINS, bins) + 1e-9;
    for (int b = 0; b < N_BINS; b++)
        *out++ = (float)(bins[b] / size);
    *out++ = bv_squash(size);
    return out;
}

static float *describe_shape(const BvCandidateWave *wave, float *out)
{
    double trace[LENGTH], sign = copysign(1, wave->field[wave->top]);
    for (int s = 0; s < BV_N_WIDTHS; s++)
        *out++ = (float)(s == wave->candidate.scale);
    *out++ = bv_squash(wave->candidate.strength);
    for (int s = 0; s < BV_N_SCALES; s++) {
        const BvScale *scale = wave->analysis->scales[s];
        *out++ = bv_squash(sign * BV_AT(scale->samples, wave->top, wave->candidate.sample) /
                           sqrt(BV_AT(scale->covariance, wave->top, wave->top)));
        *out++ = bv_squash(*trace_of(wave, scale, wave->field, 0, trace));
    }
    const BvScale *broadband = wave->analysis->scales[BV_BROADBAND];
    return put_waveform(trace_of(wave, broadband, wave->field, NEAR_REACH, trace), out);
}

const BvFeatureFamily bv_shape_features = {"shape", BV_N_WIDTHS + 2 * BV_N_SCALES + N_BINS + 2,
                                           describe_shape};

/* At each width, the minimum-variance beamformer for the fitted dipole's field. */
static float *describe_beam(const BvCandidateWave *wave, float *out)
{
    for (int s = 0; s < BV_N_SCALES; s++) {
        const BvScale *scale = wave->analysis->scales[s];
        double weights[BV_MOST_SENSORS], trace[LENGTH];
        bv_apply(scale->precision, wave->dipole.field, weights);
        const double *beam = trace_of(wave, scale, weights, NEAR_REACH, trace);
        int own = s == BV_BROADBAND ? 12 : (int)(3 * scale->width) + 4;
        *out++ = bv_squash(beam[0]);
        *out++ = bv_squash(beam[0] / (rms(beam, -NEAR_REACH, -own) + 1e-9));
        *out++ = bv_squash(beam[0] / (rms(beam, own, NEAR_REACH) + 1e-9));
        if (s == BV_BROADBAND)
            out = put_waveform(beam, out);
    }
    return out;
}

const BvFeatureFamily bv_beam_features = {"beamformer", 3 * BV_N_SCALES + N_BINS + 1,
                                          describe_beam};

typedef struct {
    int count;
    double lags[MOST_REPEATS], likenesses[MOST_REPEATS];
} Repeats;

/* The peaks of `sign`·trace that have half the candidate's size, and much the same field. */
static Repeats find_repeats(const BvCandidateWave *wave, const double *trace, const double *white,
                            int sign, double least)
{
    Repeats repeats = {0};
    for (int k = REPEAT_GAP - REPEAT_REACH; k <= REPEAT_REACH - REPEAT_GAP; k++) {
        if (sign * trace[k] < trace[0] / 2 || abs(k) < REPEAT_GAP ||
            bv_index_of_largest_size(2 * REPEAT_GAP + 1, trace + k - REPEAT_GAP) != REPEAT_GAP)
            continue;
        double other[BV_MOST_SENSORS];
        bv_column(wave->scale->white, wave->candidate.sample + k, other);
        repeats.likenesses[repeats.count] = sign * bv_cosine(wave->n, other, white);
        repeats.lags[repeats.count] = k;
        repeats.count += repeats.likenesses[repeats.count] > least;
    }
    return repeats;
}

/* The likest repeats, averaged, show a faint wave's shape; and they agree with it beyond its peak
 * only if it is no accident of the background. */
static float *put_average(const BvCandidateWave *wave, Repeats repeats, float *out)
{
    const BvMatrix *samples = wave->analysis->block->samples;
    int n = wave->n, count = MIN(repeats.count, MOST_AVERAGED), sample = wave->candidate.sample;
    g_autoptr(BvMatrix) own = bv_matrix_new(n, LENGTH), others = bv_matrix_new(n, LENGTH);
    for (int k = 0; k <= count; k++) {
        int likest = k ? bv_index_of_largest(repeats.count, repeats.likenesses) : -1,
            first = sample + (k ? (int)repeats.lags[likest] : 0) - NEAR_REACH, from = MAX(first, 0),
            to = MIN(first + LENGTH, samples->cols);
        for (int i = 0; i < n; i++)
            bv_axpy(to - from, k ? 1.0 / count : 1, &BV_AT(samples, i, from),
                    &BV_AT(k ? others : own, i, from - first));
        if (k)
            repeats.likenesses[likest] = -1;
    }
    static const int parts[] = {-40, -8, 8, 24, 56};
    for (gsize p = 0; p + 1 < G_N_ELEMENTS(parts); p++) {
        g_autoptr(BvMatrix) a = bv_matrix_slice(own, 0, n, NEAR_REACH + parts[p],
                                                parts[p + 1] - parts[p]),
                            b = bv_matrix_slice(others, 0, n, NEAR_REACH + parts[p], a->cols);
        *out++ = (float)bv_cosine(n * a->cols, a->data, b->data);
    }
    bv_matrix_add(own, count, others);
    g_autoptr(BvMatrix) powers = bv_matrix_column_powers(own);
    const double *power = powers->data + NEAR_REACH;
    for (gsize p = 0; p + 1 < G_N_ELEMENTS(parts); p++)
        *out++ = bv_log_ratio(bv_mean(parts[p + 1] - parts[p], power + parts[p]),
                              bv_mean(LENGTH, powers->data));
    double trace[LENGTH], weights[BV_MOST_SENSORS] = {0};
    bv_axpy(
        n,
        1 / ((count + 1) * sqrt(bv_dot(n, wave->field, wave->field) *
                                bv_matrix_trace(wave->analysis->scales[BV_BROADBAND]->covariance)) +
             1e-30),
        wave->field, weights);
    bv_project(own, weights, 0, LENGTH, trace);
    *out++ = (float)count / MOST_AVERAGED;
    return put_waveform(trace + NEAR_REACH, out);
}

/* Discharges come again with the same sign, rhythms with both signs, and the heart like a clock. */
static float *describe_repeats(const BvCandidateWave *wave, float *out)
{
    double white[BV_MOST_SENSORS], intervals[MOST_REPEATS];
    g_autofree double *trace = g_new(double, 2 * REPEAT_REACH + 1);
    int sample = wave->candidate.sample;
    bv_column(wave->scale->white, sample, white);
    bv_project(wave->scale->white, white, sample - REPEAT_REACH, 2 * REPEAT_REACH + 1, trace);
    Repeats same = find_repeats(wave, trace + REPEAT_REACH, white, 1, LEAST_LIKENESS),
            opposite = find_repeats(wave, trace + REPEAT_REACH, white, -1, LEAST_LIKENESS);
    int seen = MIN(sample, REPEAT_REACH) + MIN(wave->scale->white->cols - sample, REPEAT_REACH),
        n_intervals = MAX(same.count - 1, 0);
    double whole = 2.0 * REPEAT_REACH / seen, nearest = REPEAT_REACH;
    for (int i = 0; i < same.count; i++)
        nearest = MIN(nearest, fabs(same.lags[i]));
    for (int i = 0; i < n_intervals; i++)
        intervals[i] = same.lags[i + 1] - same.lags[i];
    double usual = bv_quantile(n_intervals, intervals, 0.5), regular = 0;
    for (int i = 0; i < n_intervals; i++)
        regular += fabs(intervals[i] - usual) < 0.08 * usual;
    *out++ = bv_squash(whole * same.count);
    *out++ = bv_squash(whole * opposite.count);
    *out++ = (float)bv_quantile(same.count, same.likenesses, 1);
    *out++ = (float)bv_quantile(same.count, same.likenesses, 0.5);
    *out++ = (float)bv_quantile(opposite.count, opposite.likenesses, 1);
    *out++ = bv_log_ratio(nearest, BV_DETECTOR_RATE_HZ);
    *out++ = (float)(regular / (n_intervals + 4));
    *out++ = bv_log_ratio(rms(trace, 0, 2 * REPEAT_REACH) * sqrt(whole), trace[REPEAT_REACH]);
    return put_average(
        wave, find_repeats(wave, trace + REPEAT_REACH, white, 1, LEAST_AVERAGED_LIKENESS), out);
}

const BvFeatureFamily bv_repeat_features = {"repeats", 18 + N_BINS, describe_repeats};
