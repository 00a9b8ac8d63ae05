/* A scalp's source, named no finer than the data allow. */
#pragma once

#include "anatomy/regions.h"
#include "inverse/posterior.h"

#define BV_MOST_NAMED_REGIONS 3

typedef struct {
    BvSide side;        /* none if the data do not say */
    BvLobe lobe;        /* likewise */
    double probability; /* of as much as is named; 0 if that is not known */
    int n_regions;      /* the likeliest first; none without the atlas */
    struct {
        int region;
        double probability;
    } regions[BV_MOST_NAMED_REGIONS];
} BvSourceName;

BvSourceName bv_source_name_of(const BvPosterior *posterior);
/* The side and lobe of a place that was found in another way. `posterior` may be NULL. */
BvSourceName bv_source_name_at(BvVec3 place, const BvPosterior *posterior);
