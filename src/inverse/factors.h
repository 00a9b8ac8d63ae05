/* A wave as a few fields, each with its own waveform: x(t) = Σ aⱼ sⱼ(t) + background.
 *
 * A waveform is a sum of Gaussian bumps with normal weights, which says when and how quickly a
 * discharge may change. The weights are integrated out, and the fields are found by expectation
 * maximisation against the background's covariance in each band. */
#pragma once

#include "epochs/epoch.h"

typedef enum {
    BV_WAVEFORM_SPIKE, /* one peak at the wave's time, and a little of a slow wave */
    BV_WAVEFORM_FREE,  /* anything from 100 ms before that time to 400 ms after */
} BvWaveformPrior;

/* The bumps of one prior, and all that follows from them and an epoch's background. */
typedef struct BvFactorModel BvFactorModel;

BvFactorModel *bv_factor_model_new(const BvEpoch *epoch, BvWaveformPrior prior);
void bv_factor_model_free(BvFactorModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvFactorModel, bv_factor_model_free)

/* Some waves that are taken to be the same. */
typedef struct {
    BvMatrix *overlaps; /* rank × bumps, summed over the waves */
    double count;       /* each wave counts as one over the noise around it */
    double weight;      /* of this observation in fitting the fields */
} BvObservation;

/* Of the epoch's first `n_waves`. `weighed` is the data from bv_bands_weigh. Free its overlaps. */
BvObservation bv_observe(const BvFactorModel *model, const BvMatrix *weighed, int n_waves,
                         double weight);

#define BV_MOST_OBSERVATIONS 2

typedef struct {
    BvMatrix *fields;                        /* rank × factors */
    BvMatrix *weights[BV_MOST_OBSERVATIONS]; /* factors × bumps: the posterior mean for each */
    double evidence; /* twice the log likelihood of the first observation, over that of no wave */
} BvFactors;

BvFactors *bv_factors_fit(const BvFactorModel *model, const BvObservation *observations,
                          int n_observations, int n_factors);
void bv_factors_free(BvFactors *factors);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvFactors, bv_factors_free)

/* Of a fit with one factor to one observation: the field at the waveform's peak, rank × 1. Sets the
 * `covariance` of its error. */
BvMatrix *bv_factor_at_peak(const BvFactorModel *model, const BvFactors *factors,
                            const BvObservation *observation, BvMatrix **covariance);
/* 2·factors square, in the complex form of bands.h: the waveforms' mean cross-spectrum in a band.
 */
BvMatrix *bv_factors_spectrum(const BvFactorModel *model, const BvMatrix *weights, int band);
