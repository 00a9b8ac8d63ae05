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

#define BV_PHASE_SCALE 2
/* A large complex has several phases that stand out. Its events are alike, and average well, only
 * if all are timed by the same one: the loudest at BV_PHASE_SCALE, which `scale` must be. Returns
 * that sample; or −1 if nothing near the usable `sample` towers over the background. */
int bv_main_phase(const BvBlock *block, const BvScale *scale, int sample);
