/* The IFCN's six criteria for an epileptiform discharge (Kural et al., Neurology 2020;94:e2139),
 * measured at the electrode where the wave is largest. The IFCN gives words for the eye, and the
 * thresholds are ours. They explain a wave; the verdict is not counted from them. */
#pragma once

#include "inverse/beamformer/beamformer.h"

typedef enum {
    BV_IFCN_POINTED,
    BV_IFCN_DURATION,
    BV_IFCN_ASYMMETRY,
    BV_IFCN_SLOW_WAVE,
    BV_IFCN_DISRUPTION,
    BV_IFCN_FIELD,
    BV_N_CRITERIA,
} BvIfcnCriterion;
extern const BvChoice bv_ifcn_choices[];

typedef enum { BV_UNKNOWN, BV_MET, BV_NOT_MET } BvOutcome;
extern const BvChoice bv_outcome_choices[];

/* One wave of a trace. Times are seconds from the clicked wave's peak. */
typedef struct {
    double onset_s, peak_s, end_s;
    double height_uv; /* over the mean of its feet; 0 if it is no wave */
    double tip_share; /* of its duration, that it spends in the top quarter of its height */
} BvWaveShape;

typedef struct {
    const char *electrode; /* interned */
    double time_s;         /* of the peak there */
    BvStretch trace;       /* one row in µV, against the average reference; 0 s is the peak */
    BvWaveShape wave;
    BvWaveShape nearest_usual; /* a background wave in the trace; of height 0 if there is none */
    double usual_duration_s;   /* the median over the background; NaN if it has too few waves */
    double slow_wave_s, slow_wave_uv;
    BvInterval aftermath;   /* where the background is looked at */
    double aftermath_ratio; /* its fast activity over the usual; NaN if that is not known */
    const BvWiring *wiring; /* the epoch's */
    BvMatrix *field;        /* its electrodes × 1, at the peak */
    double explained;
    BvArtefactKind artefact; /* that the field is taken for */
    BvOutcome outcomes[BV_N_CRITERIA];
} BvIfcn;

/* It borrows from the beamformer. */
BvIfcn *bv_ifcn_measure(const BvBeamformer *beamformer);
void bv_ifcn_free(BvIfcn *criteria);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvIfcn, bv_ifcn_free)

gboolean bv_wave_is_pointed(BvWaveShape shape);
int bv_ifcn_count_met(const BvIfcn *criteria);
/* What was measured: "Rises in 30 ms, falls in 55 ms" */
char *bv_ifcn_say(const BvIfcn *criteria, BvIfcnCriterion which);
/* "4 of the IFCN's 6 criteria are met at T3" */
char *bv_ifcn_say_count(const BvIfcn *criteria);
