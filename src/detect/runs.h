/* The stretches in which events come at nearly regular intervals. */
#pragma once

#include "base/interval.h"
#include "base/text.h"

#define BV_SHORTEST_RUN 6 /* events */

typedef struct {
    BvInterval span; /* from its first peak to its last */
    int count;
    double rate_hz; /* by the median interval, which a missed event does not change */
} BvRun;

/* Of BvRun in time order, from peaks (double) in time order. */
GArray *bv_runs_find(const GArray *peaks_s);
/* The run from whose first peak to whose last this time lies, or NULL. */
const BvRun *bv_runs_at(const GArray *runs, double time_s);
/* A sentence, such as "2 periodic runs at 0.9–1.1 Hz hold 41 events."; NULL if there are none. */
char *bv_runs_describe(const GArray *runs);
/* Such as "0.9–1.1 Hz"; "" if there are none. */
BvShortText bv_runs_rates(const GArray *runs);
