#include "detect/resampler.h"

#include <math.h>

/* A sinc under a Hann window: flat to 36 Hz, and 40 dB down from 48 Hz. */
#define CUTOFF_HZ 42.0
#define REACH_S 0.14
#define PHASES 64

static double kernel_at(double time_s)
{
    double x = 2 * G_PI * CUTOFF_HZ * time_s;
    if (fabs(time_s) >= REACH_S)
        return 0;
    return (x == 0 ? 1 : sin(x) / x) * (1 + cos(G_PI * time_s / REACH_S));
}

BvResampler *bv_resampler_new(double rate_hz)
{
    BvResampler *resampler = g_new(BvResampler, 1);
    int reach = (int)ceil(REACH_S * rate_hz) + 1, taps = 2 * reach + 1;
    *resampler =
        (BvResampler){rate_hz / BV_DETECTOR_RATE_HZ, reach, bv_matrix_new(PHASES + 1, taps)};
    for (int phase = 0; phase <= PHASES; phase++) {
        double *kernel = BV_ROW(resampler->kernels, phase);
        for (int i = 0; i < taps; i++)
            kernel[i] = kernel_at((i - reach - (double)phase / PHASES) / rate_hz);
        bv_matrix_scale_row(resampler->kernels, phase, 1 / (taps * bv_mean(taps, kernel)));
    }
    return resampler;
}

void bv_resampler_free(BvResampler *resampler)
{
    bv_matrix_free(resampler->kernels);
    g_free(resampler);
}

void bv_resample(const BvResampler *resampler, const double *input, double offset, double *output,
                 int count)
{
    for (int k = 0; k < count; k++) {
        double place = offset + k * resampler->step;
        int whole = (int)place, phase = (int)(((place - whole) * 2 * PHASES + 1) / 2);
        output[k] = bv_dot(resampler->kernels->cols, BV_ROW(resampler->kernels, phase),
                           input + whole - resampler->reach);
    }
}
