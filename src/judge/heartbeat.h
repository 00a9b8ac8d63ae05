/* Whether a wave is the heart's. */
#pragma once

#include "judge/features.h"

struct BvBeats {
    GArray *samples; /* int: the R waves in the block */
    double size_uv;  /* of the median one */
};

/* From an ECG at the detector's rate; NULL if it shows no heartbeats. */
BvBeats *bv_beats_find(const double *ecg, int count);
void bv_beats_free(BvBeats *beats);

/* Whether the EEG has that wave at the same moment of the ECG's other beats. */
gboolean bv_follows_beats(const BvAnalysis *analysis, BvCandidate candidate);
/* Without an ECG: whether it is brief, and comes as steadily as a pulse. */
gboolean bv_seems_a_pulse(const BvAnalysis *analysis, BvCandidate candidate);
