/* Takes a signal to another rate, through a sinc under a Hann window. */
#pragma once

#include "base/matrix.h"

typedef struct {
    double step;       /* input samples for one of output */
    int reach;         /* input samples needed on each side */
    BvMatrix *kernels; /* a row for each fraction of an input sample */
} BvResampler;

/* The kernel reaches `reach_s` to each side, so the cut-off is about 1.6 / `reach_s` Hz wide. */
BvResampler *bv_resampler_new(double from_hz, double to_hz, double cutoff_hz, double reach_s);
void bv_resampler_free(BvResampler *resampler);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvResampler, bv_resampler_free)

/* output[k] is the signal at input[offset + k·step]. */
void bv_resample(const BvResampler *resampler, const double *input, double offset, double *output,
                 int count);
