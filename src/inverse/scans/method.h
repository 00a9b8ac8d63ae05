/* What a localisation method is given, and what it answers. Each has a file of its own. */
#pragma once

#include "inverse/scans/posterior.h"

typedef struct {
    const BvLocalizeRequest *request;
    const BvExtract *extract;
    const BvHead *head;
    const BvFields *fields;
    const GArray *places;
    const BvPosterior *posterior;
    const BvProgress *progress;
    GPtrArray *warnings;
} BvScanInput;

typedef struct {
    BvCriterion *criterion; /* to be swept; NULL if the posterior is the answer */
    /* The time course is w = R⁻¹(g + Pc) / gᵀR⁻¹(g + Pc) on the data. */
    BvMatrix *precision; /* R⁻¹; NULL for the background's */
    BvMatrix *pull;      /* c; may be NULL */
    BvSpread spread;
    double lag_s;
} BvScanPlan;

typedef gboolean BvScanMethod(const BvScanInput *input, BvScanPlan *plan, GError **error);
BvScanMethod bv_scan_auto, bv_scan_lcmv, bv_scan_ai_lcmv, bv_scan_abmc, bv_scan_spread;

/* Of the spans' stacked samples, drawn towards `noise` as far as they are few. */
BvMatrix *bv_scan_data_covariance(const BvScanInput *input, const BvExtract *extract,
                                  const BvMatrix *noise);
/* The noise-normalised LCMV scan of stacked samples; `model` takes potentials to such a stack. */
BvCriterion *bv_scan_lcmv_criterion(const BvScanInput *input, const BvMatrix *model);

/* Rank × 1, with unit gain for `field`. `pull` may be NULL. */
BvMatrix *bv_scan_weights(const BvMatrix *precision, const BvMatrix *field, const BvMatrix *pull,
                          double ratio);
