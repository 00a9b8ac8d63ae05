/* The IFCN's six criteria for an epileptiform discharge (Kural et al., Neurology 2020;94:e2139),
 * measured at the electrode where the wave is largest. The IFCN gives words for the eye, and the
 * thresholds are ours. They explain a wave; the verdict is not counted from them. */
#pragma once

#include "inverse/beamformer/beamformer.h"

typedef enum {
    BV_CRITERION_POINTED,
    BV_CRITERION_DURATION,
    BV_CRITERION_ASYMMETRY,
    BV_CRITERION_SLOW_WAVE,
    BV_CRITERION_DISRUPTION,
    BV_CRITERION_FIELD,
    BV_N_CRITERIA,
} BvCriterion;
extern const BvChoice bv_criterion_choices[];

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
    BvInterval aftermath;     /* where the background is looked at */
    double aftermath_ratio;   /* its fast activity over the usual; NaN if that is not known */
    const BvWiring *wiring;   /* the epoch's */
    BvMatrix *field;          /* its electrodes × 1, at the peak */
    double explained;
    BvOutcome outcomes[BV_N_CRITERIA];
} BvCriteria;

/* It borrows from the beamformer. */
BvCriteria *bv_criteria_measure(const BvBeamformer *beamformer);
void bv_criteria_free(BvCriteria *criteria);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvCriteria, bv_criteria_free)

gboolean bv_wave_is_pointed(BvWaveShape shape);
int bv_criteria_count_met(const BvCriteria *criteria);
/* What was measured: "Rises in 30 ms, falls in 55 ms" */
char *bv_criterion_say(const BvCriteria *criteria, BvCriterion which);
/* "4 of the IFCN's 6 criteria are met at T3" */
char *bv_criteria_say_count(const BvCriteria *criteria);
