/* Brings any rate to the detector's own, and removes the mains and all above it. */
#pragma once

#include "base/matrix.h"

#define BV_DETECTOR_RATE_HZ 128

typedef struct {
    double step;       /* input samples for one of output */
    int reach;         /* input samples needed on each side */
    BvMatrix *kernels; /* a row for each fraction of an input sample */
} BvResampler;

BvResampler *bv_resampler_new(double rate_hz);
void bv_resampler_free(BvResampler *resampler);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvResampler, bv_resampler_free)

/* output[k] is the signal at input[offset + k·step]. */
void bv_resample(const BvResampler *resampler, const double *input, double offset, double *output,
                 int count);
