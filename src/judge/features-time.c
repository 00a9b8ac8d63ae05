/* Features of a candidate's course in time. */
#include "judge/features.h"

/* Samples. A trace is held with the candidate at its middle. */
#define REACH (3 * BV_DETECTOR_RATE_HZ / 2)
#define LENGTH (2 * REACH + 1)
#define NEAR_REACH (BV_DETECTOR_RATE_HZ / 2)
#define REPEAT_REACH 1920 /* 15 s */
#define REPEAT_GAP 20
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
    double size = fabs(bins[bv_largest(N_BINS, bins)]) + 1e-9;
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

/* Alpha and muscle go on around their sharpest wave; a discharge interrupts its background. */
static float *describe_context(const BvCandidateWave *wave, float *out)
{
    static const int rings[] = {8, 20, 56, REACH};
    double trace[LENGTH];
    const double *own = trace_of(wave, wave->scale, wave->field, REACH, trace);
    for (int r = 0; r < 3; r++) {
        *out++ = bv_log_ratio(rms(own, -rings[r + 1], -rings[r]), own[0]);
        *out++ = bv_log_ratio(rms(own, rings[r], rings[r + 1]), own[0]);
    }
    int from = MAX(wave->candidate.sample - NEAR_REACH, 0),
        to = MIN(wave->candidate.sample + NEAR_REACH, wave->scale->energy->cols);
    for (int s = 0; s < BV_N_SCALES; s++) {
        const BvScale *scale = wave->analysis->scales[s];
        const double *near = trace_of(wave, scale, wave->field, NEAR_REACH, trace);
        *out++ = bv_log_ratio(bv_mean(to - from, scale->energy->data + from), 1);
        *out++ = bv_log_ratio(rms(near, -NEAR_REACH, -12) + rms(near, 12, NEAR_REACH), 2);
    }
    return out;
}

const BvFeatureFamily bv_context_features = {"context", 6 + 2 * BV_N_SCALES, describe_context};

typedef struct {
    int count;
    double lags[MOST_REPEATS], likenesses[MOST_REPEATS];
} Repeats;

/* The peaks of `sign`·trace that have half the candidate's size, and much the same field. */
static Repeats find_repeats(const BvCandidateWave *wave, const double *trace, const double *white,
                            int sign)
{
    Repeats repeats = {0};
    for (int k = REPEAT_GAP - REPEAT_REACH; k <= REPEAT_REACH - REPEAT_GAP; k++) {
        if (sign * trace[k] < trace[0] / 2 || abs(k) < REPEAT_GAP ||
            bv_largest(2 * REPEAT_GAP + 1, trace + k - REPEAT_GAP) != REPEAT_GAP)
            continue;
        double other[BV_MOST_SENSORS];
        bv_column(wave->scale->white, wave->candidate.sample + k, other);
        repeats.likenesses[repeats.count] = sign * bv_cosine(wave->n, other, white);
        repeats.lags[repeats.count] = k;
        repeats.count += repeats.likenesses[repeats.count] > 0.6;
    }
    return repeats;
}

/* Discharges come again with the same sign, rhythms with both signs, and the heart like a clock. */
static float *describe_repeats(const BvCandidateWave *wave, float *out)
{
    double white[BV_MOST_SENSORS], intervals[MOST_REPEATS];
    g_autofree double *trace = g_new(double, 2 * REPEAT_REACH + 1);
    int sample = wave->candidate.sample;
    bv_column(wave->scale->white, sample, white);
    bv_project(wave->scale->white, white, sample - REPEAT_REACH, 2 * REPEAT_REACH + 1, trace);
    Repeats same = find_repeats(wave, trace + REPEAT_REACH, white, 1),
            opposite = find_repeats(wave, trace + REPEAT_REACH, white, -1);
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
    return out;
}

const BvFeatureFamily bv_repeat_features = {"repeats", 8, describe_repeats};
