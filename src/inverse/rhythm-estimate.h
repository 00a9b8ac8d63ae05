/* What an epoch's rhythm changes in an estimate. */
#pragma once

#include "inverse/estimate.h"

/* For bv_estimate_new, once the places are found. The traces decide the side: a place is kept only
 * if it lies there, and none is kept without a rhythm. `precision` is that of the pattern's error.
 */
void bv_estimate_heed_rhythm(BvEstimate *estimate, const BvEpoch *epoch, const BvPattern *pattern,
                             const BvMatrix *precision);
