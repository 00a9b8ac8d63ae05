/* What one of the papers' scans is given, and what it answers. Each has a file of its own. */
#pragma once

#include "inverse/criterion.h"
#include "inverse/estimate.h"
#include "inverse/scans/signals.h"

typedef struct {
    const BvLocalizeRequest *request;
    BvSignals signals;
    const GArray *places;
    const BvProgress *progress;
    GPtrArray *warnings;
} BvScanInput;

typedef struct {
    BvCriterion *criterion; /* to be swept */
    /* The time course is w = R⁻¹(g + Pc) / gᵀR⁻¹(g + Pc) on the data. */
    BvMatrix *precision; /* R⁻¹; NULL for the background's */
    BvMatrix *pull;      /* c; may be NULL */
    BvSpread spread;
    double lag_s;
} BvScanPlan;

typedef gboolean BvScanMethod(const BvScanInput *input, BvScanPlan *plan, GError **error);
BvScanMethod bv_scan_lcmv, bv_scan_ai_lcmv, bv_scan_abmc, bv_scan_spread;

/* Of the subjects' stacked samples, drawn towards `noise` as far as they are few. */
BvMatrix *bv_scan_data_covariance(const BvScanInput *input, const BvSignals *signals,
                                  const BvMatrix *noise);
/* The noise-normalised LCMV scan of stacked samples; `model` takes potentials to such a stack. */
BvCriterion *bv_scan_lcmv_criterion(const BvScanInput *input, const BvMatrix *model);

/* Rank × 1, with unit gain for `field`. `pull` may be NULL. */
BvMatrix *bv_scan_weights(const BvMatrix *precision, const BvMatrix *field, const BvMatrix *pull,
                          double ratio);
/* 1 × samples: the subjects' average through a plan's weights for `field`. */
BvMatrix *bv_scan_course(const BvSignals *signals, const BvScanPlan *plan, const BvMatrix *field);
