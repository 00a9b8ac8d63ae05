/* Everything about one event that does not depend on the place: prepared once, aimed often.
 * It never changes once made, and any thread may read it. */
#pragma once

#include "epochs/epoch.h"
#include "head/head.h"
#include "inverse/beamformer/wave-fit.h"

typedef struct {
    BvHead *head; /* of the epoch's wiring */
    BvEpoch *epoch;
    BvBandSplit *split;
    BvBandModel *model;
    BvMatch *match;
    BvEvidence evidence[BV_N_WIDTHS]; /* at the event */
    BvWave *wave;
} BvBeamformer;

/* If the request snaps, its time moves to the peak within BV_SNAP_S that stands out most from the
 * background, which need not show on the scalp. The epoch's request holds the time that was used.
 */
BvBeamformer *bv_beamformer_new(BvWiring *wiring, const BvSphere *sphere,
                                const BvEpochRequest *request, GError **error);
BvBeamformer *bv_beamformer_ref(BvBeamformer *beamformer);
void bv_beamformer_unref(BvBeamformer *beamformer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvBeamformer, bv_beamformer_unref)

/* Electrodes × 3, in its head, for any wiring of the same recording. */
BvMatrix *bv_beamformer_lead_field(const BvBeamformer *beamformer, const BvWiring *wiring,
                                   BvVec3 place);

/* The dipole at one place that best explains the event. */
typedef struct {
    BvVec3 orientation;
    int width;       /* of the matched filter that does best */
    double score;    /* the whitened power that it explains */
    double contrast; /* as bv_evidence_contrast */
    double width_s;  /* the peak's own, between those of the filters */
} BvDipoleFit;

/* An `orientation` of zero is fitted. */
BvDipoleFit bv_beamformer_fit(const BvBeamformer *beamformer, BvVec3 place, BvVec3 orientation);
/* The part of that which a search needs. */
BvWaveFit bv_beamformer_fit_wave(const BvBeamformer *beamformer, BvVec3 place, BvVec3 orientation);
