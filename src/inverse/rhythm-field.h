/* An epoch's rhythm, apart from the rest of its EEG: its signal, its field, and a filter for it. */
#pragma once

#include "inverse/components.h"

/* Rank × columns: the data within 1 Hz of the rhythm, wherever its frequency goes. Within its
 * interval, loud moments are turned down, and those without the rhythm are silent. */
BvMatrix *bv_rhythm_isolate(const BvEpoch *epoch);
/* The field, at the wave's peak, of what goes with the rhythm in the rows of its side. */
BvPattern bv_rhythm_pattern(const BvEpoch *epoch, const BvMatrix *isolated);
/* For a scan: turns down what does not go with that rhythm within its interval, such as a second
 * rhythm on the other side. */
void bv_rhythm_single_out(const BvEpoch *epoch, BvMatrix *isolated);
/* For a click. The filter passes a wide band, so that the waves keep their shape. */
BvComponents *bv_rhythm_components(const BvEpoch *epoch);
