/* Sorts findings into groups by field and shape: as they come, and again once all are known. */
#pragma once

#include "detect/finding.h"

#define BV_MOST_CLUSTERS 128

/* Starts as zeros. */
typedef struct {
    int count;
    BvProfile sums[BV_MOST_CLUSTERS];
    int sizes[BV_MOST_CLUSTERS]; /* 0 once it is merged or given up */
    int numbers[BV_MOST_CLUSTERS];
    int last_number;
} BvClusters;

/* Sets the finding's provisional group. */
void bv_clusters_add(BvClusters *clusters, BvFinding *finding);
/* Sets the final groups of all findings, each of which was added. */
void bv_clusters_settle(BvClusters *clusters, GArray *findings);
