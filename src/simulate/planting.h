/* Whole synthetic recordings, with the truth as their annotations. */
#pragma once

#include "head/head.h"
#include "simulate/simulator.h"

/* One source, and the times at which it discharges. */
typedef struct {
    const char *name; /* starts its annotations; awaits gettext */
    BvVec3 place;
    BvVec3 orientation;
    double moment_nam; /* at the peak */
    BvShape shape;
    const double *times_s;
    int n_times;
} BvPlantedSource;

/* The annotation that gives the truth. It is data, and so in English. */
char *bv_planted_text(const char *name, BvVec3 at);

/* Simulated background alone: the 19 electrodes of the 10-20 system, and an ECG. */
BvRecording *bv_recording_simulate(double duration_s, double rate_hz, guint32 seed);

/* The first `duration_s` of a background's EEG, up to any gap, with the sources added. Times
 * past its end are left out. */
BvRecording *bv_recording_plant(BvWiring *background, double duration_s, double skull_ratio,
                                const BvPlantedSource *sources, int n_sources, GError **error);

#define BV_DEMO_DURATION_S 90
#define BV_DEMO_RATE_HZ 256
#define BV_DEMO_SEED 1

/* Plain left temporal spikes, and faint, deep right frontal ones. */
#define BV_N_DEMO_SOURCES 2
extern const BvPlantedSource bv_demo_sources[BV_N_DEMO_SOURCES];

/* For the window: its annotations are translated. */
BvRecording *bv_recording_demo(void);
