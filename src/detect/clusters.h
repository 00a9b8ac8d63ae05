/* Sorts findings into groups by field and shape, and moves each to its group's phase: as they come,
 * and again once all are known. */
#pragma once

#include "detect/finding.h"

#define BV_MOST_CLUSTERS 48

typedef struct {
    BvTemplate template;
    int size; /* 0 once it is merged or given up */
    int number;
} BvCluster;

/* Starts as zeros, but for the sensors. */
typedef struct {
    const BvSensors *sensors;
    int count, last_number;
    BvCluster of[BV_MOST_CLUSTERS];
} BvClusters;

/* Gives the finding's event in its provisional group. */
BvEvent bv_clusters_add(BvClusters *clusters, const BvFinding *finding);
/* Sets an event for each of the findings, all of which were added, in its final group. */
void bv_clusters_settle(BvClusters *clusters, const GArray *findings, BvEvent *events);
