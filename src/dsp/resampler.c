#include "dsp/resampler.h"

#include <math.h>

#define PHASES 64

static double kernel_at(double time_s, double cutoff_hz, double reach_s)
{
    double x = 2 * G_PI * cutoff_hz * time_s;
    if (fabs(time_s) >= reach_s)
        return 0;
    return (x == 0 ? 1 : sin(x) / x) * (1 + cos(G_PI * time_s / reach_s));
}

BvResampler *bv_resampler_new(double from_hz, double to_hz, double cutoff_hz, double reach_s)
{
    BvResampler *resampler = g_new(BvResampler, 1);
    int reach = (int)ceil(reach_s * from_hz) + 1, taps = 2 * reach + 1;
    *resampler = (BvResampler){from_hz / to_hz, reach, bv_matrix_new(PHASES + 1, taps)};
    for (int phase = 0; phase <= PHASES; phase++) {
        double *kernel = BV_ROW(resampler->kernels, phase);
        for (int i = 0; i < taps; i++)
            kernel[i] =
                kernel_at((i - reach - (double)phase / PHASES) / from_hz, cutoff_hz, reach_s);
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
