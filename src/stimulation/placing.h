/* Scans events one at a time. */
#pragma once

#include "stimulation/compare.h"

typedef struct {
    BvWiring *wiring;
    double skull_ratio;
    const GArray *stimuli;
    const GArray *other_times_s; /* of events to keep out of the background */
    BvLocalizeRequest scan;      /* without its times */
} BvPlacing;

/* Of BvPlacedEvent. An event that cannot be scanned is left out, and `warnings` gets the cause; it
 * fails if that leaves none. */
GArray *bv_events_place(const BvPlacing *placing, const GArray *times_s, GPtrArray *warnings,
                        const BvProgress *progress, GError **error);
