/* The JSON of a rhythm, which `localize`, `beamform` and `evolution` share. */
#pragma once

#include "base/json.h"
#include "inverse/estimate.h"

/* The member `rhythm`; null for NULL. */
void bv_rhythm_add_json(JsonObject *object, const BvRhythm *rhythm);
/* After bv_wave_add_estimate: `rhythm`, and the side of a rhythm that has no one place. */
void bv_rhythm_add_to_estimate(JsonObject *object, const BvEstimate *estimate);
