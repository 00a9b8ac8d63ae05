/* The posterior dominant rhythm, from each electrode's spectrum. */
#pragma once

#include "dsp/welch.h"
#include "signal/wiring.h"

#define BV_RHYTHM_BAND ((BvBand){4, 13})

typedef enum {
    BV_RHYTHM_FOUND, /* on one side at least */
    BV_RHYTHM_NO_PEAK,
    BV_RHYTHM_NOT_POSTERIOR,
    BV_RHYTHM_NO_ELECTRODES,
} BvRhythmOutcome;

typedef struct {
    int electrode; /* −1 with BV_RHYTHM_NO_ELECTRODES */
    double hz;     /* NaN if this side has no rhythm */
    double uv;     /* peak to peak, of a sine with the rhythm's mean power; NaN likewise */
} BvRhythmSide;

typedef struct {
    BvRhythmOutcome outcome;
    BvRhythmSide sides[2]; /* left, right */
} BvPosteriorRhythm;

/* `spectra` has a row for each of the wiring's electrodes. */
BvPosteriorRhythm bv_posterior_rhythm_find(const BvWiring *wiring, const BvWelch *spectra);
