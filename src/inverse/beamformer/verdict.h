/* A beamformer's result in plain words. None of them is a diagnosis. */
#pragma once

#include "inverse/beamformer/beam.h"
#include "inverse/beamformer/chance.h"

/* Whether the aim is a chosen place, from which the wave does not come. */
gboolean bv_beam_misses_wave(const BvBeam *beam);
/* The wave's own; but background, if it is no artefact and the beam misses it. */
BvVerdict bv_verdict_at_aim(const BvBeam *beam);
/* "Discharge-like", "5.0 Hz rhythm" or "Not from this place" */
char *bv_verdict_headline(const BvBeam *beam);
/* Sentences on what the verdict rests on. */
char *bv_verdict_reasons(const BvBeam *beam);

/* "left temporal"; as bv_estimate_name_place, if it shows the estimate. */
char *bv_verdict_place(const BvBeam *beam);
/* A chosen place, by its region where it has one: "left hippocampus". */
char *bv_verdict_aim(const BvWiring *wiring, BvAim aim);
/* "Explains 91% of the measured field" */
char *bv_verdict_explained(const BvBeam *beam);
/* "26 repeats in 40 s, regular at 0.8 Hz"; or how far a rhythm stands out. */
char *bv_verdict_repeats(const BvEpoch *epoch);
/* Sentences, of which there may be none. Unref the list. */
GPtrArray *bv_verdict_warnings(const BvBeam *beam);
/* "2.6× clearer than the best electrode"; or a rhythm's size. */
char *bv_verdict_gain(const BvBeam *beam);
/* "Unusual for this recording", and the count behind that. */
const char *bv_verdict_chance(BvChance chance);
char *bv_verdict_count(BvChance chance);
