/* The electrodes that the detector listens to, and what all of a recording's blocks share. */
#pragma once

#include "dsp/resampler.h"
#include "signal/wiring.h"

#define BV_DETECTOR_RATE_HZ 128

#define BV_FEWEST_SENSORS 8
#define BV_MOST_SENSORS 32

/* An ECG or EOG channel. */
typedef struct {
    int channel;
    gboolean is_ecg;
    BvResampler *resampler;
} BvWitness;

typedef struct {
    BvWiring *wiring; /* of at most BV_MOST_SENSORS electrodes, spread over the head */
    BvResampler *resampler;
    GArray *witnesses;     /* BvWitness */
    GArray *places;        /* BvVec3: where dipoles are tried */
    BvMatrix *lead_fields; /* 3 rows for each place × electrodes */
} BvSensors;

BvSensors *bv_sensors_new(BvWiring *wiring);
void bv_sensors_free(BvSensors *sensors);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvSensors, bv_sensors_free)

/* To the detector's rate, without the mains: flat to 36 Hz, and 40 dB down from 48 Hz. */
static inline BvResampler *bv_detector_resampler(double rate_hz)
{
    return bv_resampler_new(rate_hz, BV_DETECTOR_RATE_HZ, 42, 0.14);
}
