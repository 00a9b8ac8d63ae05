/* Events at one threshold, gathered by their group. */
#pragma once

#include "base/text.h"
#include "detect/detect.h"

typedef struct {
    int id;                /* BvEvent.group */
    GArray *members;       /* int: indices of events, in time order */
    int best;              /* the index of the event with the highest score */
    const char *electrode; /* interned: the commonest among the members */
    double score;          /* its members' mean, counted down if they are few */
} BvEventGroup;

typedef enum { BV_ORDER_TIME, BV_ORDER_BEST } BvOrder;
extern const BvChoice bv_order_choices[];

/* Of BvEventGroup, best first and BV_UNGROUPED last, from the events that score `threshold` or
 * more. It is quick enough to follow a slider. */
GArray *bv_event_groups(const GArray *events, double threshold);
/* A copy of its members. */
GArray *bv_event_group_in_order(const BvEventGroup *group, const GArray *events, BvOrder order);
/* Puts indices (int) of events, which are in time order, into another. */
void bv_events_order(const GArray *events, GArray *indices, BvOrder order);
/* Interned; of one or more indices of events. */
const char *bv_events_commonest_electrode(const GArray *events, const int *indices, guint count);
