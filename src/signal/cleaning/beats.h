/* When the heart beats. */
#pragma once

#include "base/matrix.h"

#define BV_FEWEST_BEATS 5
#define BV_REFRACTORY_S 0.25
#define BV_FASTEST_PULSE_S 0.4 /* from beat to beat */
#define BV_SLOWEST_PULSE_S 1.5
/* An ECG lead that is loose shows the reference, and so the discharges, but no larger than this. */
#define BV_ECG_OVER_EEG 2.5

typedef struct {
    GArray *samples; /* int: the R waves */
    double size_uv;  /* of the median one */
} BvBeats;

/* From an ECG, in any rhythm; NULL if it shows no heartbeats. */
BvBeats *bv_beats_find(const double *ecg, int count, double rate_hz);
void bv_beats_free(BvBeats *beats);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvBeats, bv_beats_free)

/* The median, over stretches that each hold a beat, of the largest value. */
double bv_typical_beat(const double *values, int count, double rate_hz);
/* Of int: the steadiest run of high peaks at the pace of a pulse, in a signal whose noise has a
 * spread of 1. There is always one, so the caller must judge it. */
GArray *bv_beats_track(const double *values, int count, double rate_hz);
