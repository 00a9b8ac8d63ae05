/* The electrodes that the detector listens to, and what all of a recording's blocks share. */
#pragma once

#include "detect/resampler.h"
#include "signal/wiring.h"

#define BV_FEWEST_SENSORS 8
#define BV_MOST_SENSORS 32

typedef struct {
    BvWiring *wiring; /* of at most BV_MOST_SENSORS electrodes, spread over the head */
    BvResampler *resampler;
    GArray *places;        /* BvVec3: where dipoles are tried */
    BvMatrix *lead_fields; /* 3 rows for each place × electrodes */
} BvSensors;

BvSensors *bv_sensors_new(BvWiring *wiring);
void bv_sensors_free(BvSensors *sensors);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvSensors, bv_sensors_free)
