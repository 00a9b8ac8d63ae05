/* A beamformer's result in plain words. None of them is a diagnosis. */
#pragma once

#include "inverse/beamformer/beam.h"
#include "inverse/beamformer/chance.h"

typedef struct {
    const char *lone_electrode; /* the one electrode that the wave sits on, or NULL */
    gboolean is_eye_like;
} BvDoubts;

/* From the measured field alone, whatever the aim. */
BvDoubts bv_doubts_about(const BvEpoch *epoch);

/* "2.6× clearer than the best electrode" */
char *bv_verdict_gain(const BvBeam *beam);
/* "Explains 91% of the measured field" */
char *bv_verdict_explained(const BvBeam *beam);
/* "Unusual for this recording", and the count behind that. */
const char *bv_verdict_chance(BvChance chance);
char *bv_verdict_count(BvChance chance);
/* Sentences; there may be none. */
GPtrArray *bv_verdict_warnings(const BvEpoch *epoch);
