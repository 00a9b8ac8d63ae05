/* Whether a wave is the heart's. */
#pragma once

#include "judge/features.h"

/* Whether the EEG has that wave at the same moment of the ECG's other beats. */
gboolean bv_follows_beats(const BvAnalysis *analysis, BvCandidate candidate);
/* Without an ECG: whether it is brief, and comes as steadily as a pulse. */
gboolean bv_seems_a_pulse(const BvAnalysis *analysis, BvCandidate candidate);
