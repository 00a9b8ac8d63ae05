/* Matched filters for a peak of several widths, whitened so that background gives a noise of equal
 * size in every direction. How well a dipole explains a moment is then a plain projection. */
#pragma once

#include "base/vec3.h"
#include "inverse/beamformer/bands.h"

#define BV_N_WIDTHS 3
/* The standard deviations of the Gaussian peaks, from spike to sharp wave. */
extern const double bv_widths_s[BV_N_WIDTHS];
/* The spectrum of such a peak, which is 1 at 0 Hz. */
double bv_peak_spectrum(double width_s, double hz);

typedef struct {
    BvMatrix *fields;     /* rank × electrodes: from scalp potentials to the whitened space */
    BvStretch event;      /* the filter's output around the event */
    BvStretch background; /* and over the background; it may share the event's data */
} BvMatchedFilter;

typedef struct {
    BvMatchedFilter filters[BV_N_WIDTHS];
} BvMatch;

/* `mixing` is rank × electrodes. The two splits may be the same. */
BvMatch *bv_match_new(const BvBandModel *model, const BvMatrix *mixing, const BvBandSplit *event,
                      const BvBandSplit *background);
void bv_match_free(BvMatch *match);

/* A filter's output at one moment, as a row. */
typedef struct {
    BvMatrix *vector; /* 1 × rank, in units of the background in the seconds around it */
    int sample;
    double noise; /* the variance that it was scaled by */
} BvEvidence;

/* At the strongest sample within `reach_s` of `time_s`. Free its vector. */
BvEvidence bv_evidence_at(const BvStretch *output, double time_s, double reach_s);
/* The squared size of `fit`, the part of the evidence that a dipole explains, over the variance of
 * that same field in the seconds around it. A field that is always there scores low. */
double bv_evidence_contrast(const BvStretch *output, const BvEvidence *evidence,
                            const BvMatrix *fit);
