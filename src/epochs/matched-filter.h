/* Matched filters for a peak of several widths, whitened so that background gives a noise of equal
 * size in every direction. How well a dipole explains a moment is then a plain projection. */
#pragma once

#include "epochs/bands.h"

#define BV_N_PEAK_WIDTHS 3
/* The standard deviations of the Gaussian peaks, from spike to sharp wave. */
extern const double bv_peak_widths_s[BV_N_PEAK_WIDTHS];
/* The spectrum of such a peak, which is 1 at 0 Hz. */
double bv_peak_spectrum(double width_s, double hz);

typedef struct {
    double rate_hz;
    BvMatrix *root;   /* rank × rank: from a field in the data to the whitened space */
    BvMatrix *output; /* rank × columns */
} BvMatchedFilter;

/* One for each width, from bv_bands_weigh. */
void bv_matched_filters_run(BvMatchedFilter *filters, const BvBandModel *model,
                            const BvMatrix *weighed, const BvTimebase *timebase);
void bv_matched_filters_clear(BvMatchedFilter *filters);

/* The variance of the output on both sides of a column; about 1 where the background is usual. */
double bv_matched_filter_noise(const BvMatchedFilter *filter, int column);

/* A filter's output at one moment, as a row. */
typedef struct {
    BvMatrix *vector; /* 1 × rank, in units of the noise around it */
    int column;
    double noise; /* the variance that it was scaled by */
} BvEvidence;

/* At the strongest column within `reach_s`. Free its vector. */
BvEvidence bv_evidence_at(const BvMatchedFilter *filter, int column, double reach_s);
/* The squared size of `fit`, the part of the evidence that a dipole explains, over the variance of
 * that same field in the seconds around it. A field that is always there scores low. */
double bv_evidence_contrast(const BvMatchedFilter *filter, const BvEvidence *evidence,
                            const BvMatrix *fit);
