/* A field as it was measured, how uncertain it is, and how dipoles fit it. */
#pragma once

#include "epochs/epoch.h"

typedef struct {
    BvMatrix *field;      /* rank × 1 */
    BvMatrix *covariance; /* of the error that the background leaves in it */
    BvMatrix *course;     /* rank × samples: the whole wave, if its field changes; or NULL */
    gboolean is_clear;    /* so far above the background that its shape can be judged */
    gboolean is_faint;    /* hardly more than background would give */
    gboolean is_rhythm;   /* `course` is then the rhythm alone, over its interval */
} BvPattern;

void bv_pattern_clear(BvPattern *pattern);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BvPattern, bv_pattern_clear)

/* How far a real head's field usually is from the model's, as a share of its RMS. */
#define BV_MODEL_ERROR 0.08
/* The covariance of its difference from a dipole's field: the background's error, and `model_error`
 * of its own RMS at each electrode, since no head is the model's and no source a point. */
BvMatrix *bv_pattern_error(const BvPattern *pattern, const BvEpoch *epoch, double model_error);

/* Axes × rank: the weighted least squares that take a field to the moments of `lead_field`. It is
 * damped, so that an axis which the electrodes hardly see gets no huge moment. */
BvMatrix *bv_moment_weights(const BvMatrix *lead_field, const BvMatrix *precision);
/* The χ² that those moments leave. */
double bv_misfit(const BvMatrix *field, const BvMatrix *lead_field, const BvMatrix *precision);

/* The share of some potentials that dipoles at these places account for, by least squares.
 * `measured` has a row for each of the subspace's electrodes. */
double bv_share_fitted(const BvEpoch *epoch, const BvMatrix *measured, const BvVec3 *places,
                       int count);
/* "Explained": that share of the measured EEG in the 25 ms at the subject's peak, or over the
 * interval; or of the rhythm, if the pattern is one's. */
double bv_explained(const BvEpoch *epoch, const BvPattern *pattern, const BvVec3 *places,
                    int count);
/* Half of those 25 ms, in samples. */
int bv_peak_reach(double rate_hz);
