/* A seizure from onset to spread: its rhythm over time, and the estimate for each of a few stages.
 * It never changes once made, and any thread may read it. */
#pragma once

#include "inverse/estimate.h"

#define BV_MOST_STAGES 6
#define BV_SHORTEST_EVOLUTION_S 4.0

typedef struct {
    BvHead *head;
    BvFilterSettings filters;
    BvRhythm *rhythm; /* of the whole interval */
    int n_stages;     /* from the first rhythm to the last; none if no rhythm stands out */
    BvEstimate *stages[BV_MOST_STAGES]; /* each with its own interval and rhythm */
    GPtrArray *warnings;                /* sentences */
} BvEvolution;

/* The interval should start at the seizure's onset, since the time before it is the background.
 * `progress` may be NULL. */
BvEvolution *bv_evolution_new(BvHead *head, BvFilterSettings filters, BvInterval interval,
                              const BvProgress *progress, GError **error);
BvEvolution *bv_evolution_ref(BvEvolution *evolution);
void bv_evolution_unref(BvEvolution *evolution);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvEvolution, bv_evolution_unref)
