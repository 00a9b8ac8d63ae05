/* What `beamform` and `localize` share: the options that say which wave is meant, and the fields
 * that give its estimate. */
#pragma once

#include "cli/call.h"
#include "inverse/estimate.h"

extern const GOptionEntry bv_wave_options[];

gboolean bv_wave_options_read(BvCall *call, BvEpochRequest *request, GError **error);
void bv_wave_add_estimate(JsonObject *object, const BvEstimate *estimate);
/* `mni_mm`, `side`, `lobe`, `probability` and `regions`. */
void bv_wave_add_anatomy(JsonObject *object, const BvHead *head, BvVec3 place,
                         const BvSourceName *name);
