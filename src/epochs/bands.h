/* The background's covariance, band by band.
 *
 * Overlapping bands hₖ(f) sum to one at every frequency, so a filter with unit gain in each band
 * has unit gain overall. A complex vector is held as its real parts above its imaginary parts, and
 * a complex matrix as [[Re, −Im], [Im, Re]], so that real algebra serves. */
#pragma once

#include "epochs/background.h"

/* With less, a model learns from all there is, and trusts that little. */
#define BV_LEAST_BACKGROUND_S 2.0

#define BV_MOST_BANDS 24

/* An epoch's signals in the frequency domain: 2·signals × bins. */
BvMatrix *bv_spectrum_of(const BvMatrix *signals);
/* The way back, to `count` columns, with a gain for each bin unless `gains` is NULL. */
BvMatrix *bv_spectrum_synthesise(const BvMatrix *spectrum, const double *gains, int count);

/* [[Re, −Im], [Im, Re]]; `imaginary` may be NULL. */
BvMatrix *bv_complex_form(const BvMatrix *real, const BvMatrix *imaginary);

typedef struct {
    double centre_hz;
    int first_bin, n_bins;
    double *roots;       /* √hₖ at each of those bins */
    double width;        /* Σ hₖ */
    BvMatrix *density;   /* Cₖ; white noise of variance 1 has the identity */
    BvMatrix *precision; /* Cₖ⁻¹ */
} BvCovarianceBand;

typedef struct {
    int count;
    BvCovarianceBand bands[BV_MOST_BANDS];
    int length;    /* of the transform */
    double bin_hz; /* from one bin to the next */
} BvBandModel;

/* It has as many bands as the background can train. The seconds nearest to `column` count most,
 * unless that is −1. */
BvBandModel *bv_band_model_new(const BvMatrix *spectrum, const BvBackground *background,
                               int column);
/* A wave that is far above the background differs from any few fields by more than the background
 * does, and a fit would chase those small differences. So this adds a share of its excess power as
 * white noise. `wave` is rank × samples, tapered, and its energy is spread over `length` of them.
 */
void bv_band_model_widen(BvBandModel *model, const BvMatrix *wave, double length);
void bv_band_model_free(BvBandModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvBandModel, bv_band_model_free)

/* hₖ(f) */
double bv_band_share(const BvBandModel *model, int k, double hz);
/* Band k of `weights` times the spectrum, times √hₖ. `weights` may be NULL, for the identity. */
BvMatrix *bv_band_take(const BvBandModel *model, int k, const BvMatrix *weights,
                       const BvMatrix *spectrum);
/* The complex envelope of such a band, sampled evenly over the transform's length. */
BvMatrix *bv_band_envelope(const BvMatrix *bins);
/* Adds `gain` times such a band, times √hₖ again, to a spectrum. */
void bv_band_put(const BvBandModel *model, int k, const BvMatrix *bins, double gain,
                 BvMatrix *spectrum);
/* Σ hₖ Wₖ X, for weights in each band. */
BvMatrix *bv_bands_filter(const BvBandModel *model, BvMatrix *const *weights,
                          const BvMatrix *spectrum);
/* Σ hₖ Cₖ⁻¹ X: the spectrum whitened twice, whose products with a waveform are its evidence. */
BvMatrix *bv_bands_weigh(const BvBandModel *model, const BvMatrix *spectrum);
