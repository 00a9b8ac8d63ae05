/* The background as JSON, for `background` and `report`. */
#pragma once

#include "base/json.h"
#include "report/ongoing.h"

/* Sets the interval, the seconds that were used, and the posterior rhythm. */
void bv_ongoing_to_json(const BvOngoing *ongoing, JsonObject *object);
