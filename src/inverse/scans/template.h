/* The data and the template of the two template methods, after one whitening filter in time. */
#pragma once

#include "inverse/scans/method.h"

typedef struct {
    BvSignals signals; /* of `whitened` */
    BvMatrix *whitened;
    BvMatrix *wave; /* u: samples × 1 */
    int most_lag;   /* in samples, to either side */
} BvTemplate;

BvTemplate *bv_template_new(const BvScanInput *input, GError **error);
void bv_template_free(BvTemplate *template);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvTemplate, bv_template_free)

/* Rank × (2 · most_lag + 1): c = X uᵀ for one subject, at each lag from the earliest. */
BvMatrix *bv_template_overlaps(const BvTemplate *template, int subject, int most_lag);
/* Ranks places by the evidence for `pull`: the match cᵀR⁻¹G (GᵀR⁻¹G)⁻¹ GᵀR⁻¹c, with the moment
 * integrated out. Takes `precision` and `pull`. */
void bv_template_plan(const BvTemplate *template, BvMatrix *precision, BvMatrix *pull,
                      BvScanPlan *plan);
