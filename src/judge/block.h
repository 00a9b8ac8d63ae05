/* A stretch of a recording as the detector sees it: at its rate, 1–42 Hz, against the average
 * reference, and without the channels and the moments that are faulty there. */
#pragma once

#include "judge/sensors.h"
#include "signal/cleaning/beats.h"

#define BV_BLOCK_SAMPLES (50 * BV_DETECTOR_RATE_HZ)
/* Blocks lie on a fixed grid. Each answers for this many samples; the rest overlap its neighbours.
 */
#define BV_BLOCK_STRIDE (44 * BV_DETECTOR_RATE_HZ)
#define BV_BLOCK_EDGE 32 /* samples at each end that are never usable */

typedef struct {
    const BvSensors *sensors;
    BvWiring *wiring;               /* of the leads that work here */
    int sensor_of[BV_MOST_SENSORS]; /* each electrode's index in the sensors' wiring */
    gint64 first;                   /* of the samples, from the start of the segment */
    double start_s;
    BvMatrix *samples;     /* electrodes × samples, in µV */
    BvMatrix *lead_fields; /* the sensors', as these electrodes would record them */
    gboolean *usable;      /* for each sample */
    BvBeats *beats;        /* NULL without an ECG channel that shows them */
    BvMatrix *eog;         /* channels × samples; NULL without any */
} BvBlock;

/* A segment's length at the detector's rate. */
gint64 bv_block_segment_length(const BvSegment *segment);

/* The block around the sample `middle` of a segment. NULL without an error if too little of it is
 * usable. */
BvBlock *bv_block_read(const BvSensors *sensors, int segment, gint64 middle, GError **error);
/* The block of the grid that answers for a time; NULL without an error in a gap too. */
BvBlock *bv_block_read_at(const BvSensors *sensors, double time_s, GError **error);
void bv_block_free(BvBlock *block);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvBlock, bv_block_free)

/* Of values at usable samples, from a few hundred of them. */
double bv_block_median(const BvBlock *block, const double *values);
