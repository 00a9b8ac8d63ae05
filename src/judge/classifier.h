/* The third stage: small perceptrons, each trained without some of the people, vote. */
#pragma once

#include "judge/features.h"

#define BV_N_NETWORKS 4
#define BV_FIRST_UNITS 40
#define BV_SECOND_UNITS 16

/* Two layers of rectifiers. Weights are inputs × units. */
typedef struct {
    float first[BV_N_FEATURES * BV_FIRST_UNITS], first_bias[BV_FIRST_UNITS];
    float second[BV_FIRST_UNITS * BV_SECOND_UNITS], second_bias[BV_SECOND_UNITS];
    float last[BV_SECOND_UNITS], last_bias;
} BvNetwork;

#define BV_N_WEIGHTS ((int)(sizeof(BvNetwork) / sizeof(float)))

/* The logarithm of the odds for a discharge. */
float bv_network_run(const BvNetwork *network, const float *features);
/* From 0 to 1, by the networks that Beamview comes with. */
double bv_classify(const float *features);
