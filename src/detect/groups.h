/* Events at one threshold, gathered by their group. */
#pragma once

#include "detect/detect.h"

typedef struct {
    int id;                /* BvEvent.group */
    GArray *members;       /* int: indices of events, in time order */
    int best;              /* the index of the event with the highest score */
    const char *electrode; /* interned: the commonest among the members */
} BvEventGroup;

/* Of BvEventGroup, largest first and BV_UNGROUPED last, from the events that score `threshold` or
 * more. It is quick enough to follow a slider. */
GArray *bv_event_groups(const GArray *events, double threshold);
