/* Takes a search through a whole recording, several blocks at a time. The blocks lie on a fixed
 * grid and are searched apart, so neither the batches nor the threads can change the result. */
#pragma once

#include "detect/finding.h"

#define BV_EVENT_GAP_S 0.22

/* Appends a finding. Of two within BV_EVENT_GAP_S, only the one with the higher score stays. */
void bv_findings_add(GArray *findings, const BvFinding *next);

typedef struct {
    /* Appends the BvFinding from sample `first` up to `end`, in time order. On any thread. */
    void (*search)(const BvBlock *block, int first, int end, GArray *findings, gconstpointer data);
    gconstpointer data;
    gboolean wants_groups; /* otherwise the findings keep those that the search gave them */
} BvBlockSearch;

/* Of BvEvent. `watch` may be NULL. */
GArray *bv_sweep(const BvSensors *sensors, BvBlockSearch search, const BvWatch *watch,
                 GError **error);
