/* The background's covariance, band by band.
 *
 * Overlapping bands hₖ(f) sum to one at every frequency, so a filter with unit gain in each band
 * has unit gain overall. A complex vector is held as its real parts above its imaginary parts, and
 * a complex matrix as [[Re, −Im], [Im, Re]], so that real algebra serves. */
#pragma once

#include "epochs/background.h"

#define BV_MOST_BANDS 24

typedef struct {
    int count;
    double centres_hz[BV_MOST_BANDS];
} BvBandPlan;

/* As many bands as `background_s` can train with `rank` components. */
BvBandPlan bv_band_plan(double rate_hz, int rank, double background_s);

typedef struct {
    int first_bin;
    double *roots;  /* √hₖ at each bin */
    double width;   /* Σ hₖ */
    BvMatrix *bins; /* 2·rank × bins, times the roots */
} BvBandBins;

/* A stretch in the frequency domain. */
typedef struct {
    BvBandPlan plan;
    double start_s; /* of the padded stretch */
    double rate_hz;
    int length, padding; /* in samples */
    BvBandBins bands[BV_MOST_BANDS];
} BvBandSplit;

BvBandSplit *bv_band_split_new(const BvStretch *stretch, const BvBandPlan *plan);
void bv_band_split_free(BvBandSplit *split);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvBandSplit, bv_band_split_free)

double bv_band_split_hz(const BvBandSplit *split, int bin);
/* The complex envelope of a band's `bins`, sampled evenly over the padded stretch. */
BvMatrix *bv_band_envelope(const BvMatrix *bins);
/* 2·rank × 1: one band's bins times `gains` (NULL for ones), summed as they stand at `time_s`. */
BvMatrix *bv_band_value_at(const BvBandSplit *split, int k, const double *gains, double time_s);
/* Adds `gain` times the √hₖ-weighted `bins` of one band into `spectrum`, as far as that reaches. */
void bv_band_accumulate(const BvBandBins *band, const BvMatrix *bins, double gain,
                        BvMatrix *spectrum);
/* From 2·rows × bins to rows × `length` samples that span the padded stretch. */
BvMatrix *bv_band_synthesise(const BvBandSplit *split, const BvMatrix *spectrum,
                             const double *gains, int length);

/* The inverse of the background's spectral density in each band: 2·rank square. */
typedef struct {
    int count;
    BvMatrix *precisions[BV_MOST_BANDS];
    double levels[BV_MOST_BANDS]; /* the background's density in the mean component */
} BvBandModel;

/* `split` is of the background's stretch. The seconds nearest to `event_s` count most. */
BvBandModel *bv_band_model_new(const BvBandSplit *split, const BvBackground *background,
                               double event_s);
/* No head is the model's sphere. Where the event is far above the background, the part of its field
 * that no dipole fits is the larger error, and would be taken for signal or cancel the wave. This
 * adds a share of the event's excess power to the noise; `split` is of the event's stretch. */
void bv_band_model_widen(BvBandModel *model, const BvBandSplit *split, double event_s);
void bv_band_model_free(BvBandModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvBandModel, bv_band_model_free)
