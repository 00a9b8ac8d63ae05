/* Synthetic EEG: a background made by dipoles in the spherical head, and planted discharges. */
#pragma once

#include "base/text.h"
#include "head/sphere.h"

typedef enum {
    BV_SHAPE_SPIKE,
    BV_SHAPE_BIPHASIC,
    BV_SHAPE_SPIKE_WAVE,
    BV_SHAPE_SHARP_WAVE
} BvShape;
extern const BvChoice bv_shape_choices[];

/* A Gaussian of height 1, with its own width on each side of its peak. */
double bv_bump(double since_s, double rise_s, double fall_s);
/* The waveform `since_s` after its peak, where it is 1. */
double bv_shape_value(BvShape shape, double since_s);

/* Adds `field` (one value for each row) times the shape, with its peak `peak_s` into `signals`. */
void bv_simulate_discharge(BvMatrix *signals, double rate_hz, const double *field, BvShape shape,
                           double peak_s);

/* Sites × samples in µV, not re-referenced: a waking adult with alpha, a little muscle, and blinks.
 */
BvMatrix *bv_simulate_background(const BvVec3 *sites, int n_sites, double rate_hz, int n_samples,
                                 guint32 seed);

/* Adds an ECG in µV. */
void bv_simulate_heart(double *samples, int count, double rate_hz, guint32 seed);

/* A standard normal deviate. */
double bv_random_normal(GRand *random);
BvVec3 bv_random_direction(GRand *random);
/* `count` samples of noise with unit variance; 0 leaves an end of the band open. Free it. */
double *bv_random_band(GRand *random, int count, double rate_hz, double low_hz, double high_hz);
