/* The first stage: moments at which waves of some width stand out from the background. */
#pragma once

#include "judge/scale.h"

typedef struct {
    int sample; /* in the block */
    int scale;
    double strength; /* roughly in standard deviations */
} BvCandidate;

/* Of BvCandidate in time order, among the samples from `first` up to `end`. */
GArray *bv_candidates_find(const BvBlock *block, BvScale *const *scales, int first, int end);
