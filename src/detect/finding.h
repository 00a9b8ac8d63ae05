/* An event, with what is needed to compare it with others and to move it into step with them. */
#pragma once

#include "detect/detect.h"
#include "detect/signature.h"
#include "judge/scale.h"

#define BV_MOST_PHASES 5

/* Another peak of the wave, as measured, since the samples are gone when the event moves there. */
typedef struct {
    float amplitude_uv;
    gint8 lag;
    guint8 sensor;
} BvPhase;

typedef struct {
    BvEvent event;
    gint8 field[BV_MOST_SENSORS], weights[BV_MOST_SENSORS]; /* of its view */
    /* These are set by bv_finding_sign. */
    double middle_s; /* of the signature */
    BvSignature signature;
    guint8 n_phases;
    BvPhase phases[BV_MOST_PHASES];
} BvFinding;

/* A wave's field, and the weights of the electrodes that bring out its waveform. */
typedef struct {
    double field[BV_MOST_SENSORS], weights[BV_MOST_SENSORS];
} BvView;

/* The wave at a usable sample of a scale, with neither score nor group. If `view` is NULL, the
 * measured field serves for both. */
BvFinding bv_finding_at(const BvBlock *block, const BvScale *scale, int sample, const BvView *view);
/* `weights` are the block's bv_wave_weights. */
void bv_finding_sign(BvFinding *finding, const BvBlock *block, const BvMatrix *weights);
/* The event with its peak `lag` samples from the signature's middle. */
BvEvent bv_finding_moved(const BvFinding *finding, const BvSensors *sensors, double lag);
