/* A beamformer's result in plain words. None of them is a diagnosis. */
#pragma once

#include "inverse/beamformer/beam.h"
#include "inverse/beamformer/chance.h"

/* "left temporal"; as bv_estimate_name_place, if it shows the estimate. */
char *bv_verdict_place(const BvBeam *beam);
/* "Explains 91% of the measured field" */
char *bv_verdict_explained(const BvBeam *beam);
/* "26 repeats in 40 s, regular at 0.8 Hz" */
char *bv_verdict_repeats(const BvEpoch *epoch);
/* Sentences, of which there may be none. Unref the list. */
GPtrArray *bv_verdict_warnings(const BvBeam *beam);
/* "2.6× clearer than the best electrode" */
char *bv_verdict_gain(const BvBeam *beam);
/* "Unusual for this recording", and the count behind that. */
const char *bv_verdict_chance(BvChance chance);
char *bv_verdict_count(BvChance chance);
