/* How alike two waveforms are. */
#pragma once

#include "inverse/estimate.h"

/* The adaptive signed correlation index of Lian et al. (2010), from −1 to 1. Each sample is classed
 * as above `upper`, under `lower`, or between them. A pair in one class counts 1, a pair in
 * opposite classes −1, any other 0; the index is their mean. */
double bv_asci(int count, const double *x, const double *y, const double *lower,
               const double *upper);

/* What is compared, from the peak: the spike and the start of its slow wave. */
#define BV_LIKENESS_SPAN ((BvInterval){-0.08, 0.25})

typedef struct {
    double asci, correlation;
} BvLikeness;

/* Of two waveforms of one rate and length, with their peaks at count / 2. Each is scaled to a peak
 * of +1 first, since size and sign depend on the channel. NaN if either has no peak. */
BvLikeness bv_likeness(const BvWaveform *a, const BvWaveform *b);
/* From the level before the span to the peak. Sets `level`. */
double bv_waveform_peak(const BvWaveform *waveform, double *level);
