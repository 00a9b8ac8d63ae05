/* Everything about one wave that does not depend on the aim: prepared once, aimed often.
 * It never changes once made, and any thread may read it. */
#pragma once

#include "inverse/estimate.h"

#define BV_BEAMFORMER_ELECTRODES 5 /* at the least */

typedef struct {
    BvEpoch *epoch;
    BvComponents *components;
    BvEstimate *estimate;                  /* as bv_localize gives for the same request */
    BvEvidence evidence[BV_N_PEAK_WIDTHS]; /* at the wave */
} BvBeamformer;

/* The request has one time. `progress` may be NULL. */
BvBeamformer *bv_beamformer_new(BvHead *head, const BvEpochRequest *request,
                                const BvProgress *progress, GError **error);
BvBeamformer *bv_beamformer_ref(BvBeamformer *beamformer);
void bv_beamformer_unref(BvBeamformer *beamformer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvBeamformer, bv_beamformer_unref)

/* The most probable place within a scope. */
BvVec3 bv_beamformer_search(const BvBeamformer *beamformer, BvScope scope);

/* What the matched filters show of the wave in one field. */
typedef struct {
    double contrast; /* as bv_evidence_contrast, in the filter that does best */
    double width_s;  /* the peak's own, between those of the filters */
} BvPeakMatch;

/* `lead_field` is rank × axes. */
BvPeakMatch bv_beamformer_match(const BvBeamformer *beamformer, const BvMatrix *lead_field);
