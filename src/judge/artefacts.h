/* What a wave is, if it does not come from the brain. */
#pragma once

#include "base/text.h"
#include "dsp/moving.h"
#include "signal/wiring.h"

typedef enum {
    BV_ARTEFACT_NONE,
    BV_ARTEFACT_BLINK,
    BV_ARTEFACT_EYE_MOVEMENT,
    BV_ARTEFACT_HEARTBEAT,
    BV_ARTEFACT_POP,
    BV_ARTEFACT_MUSCLE,
    BV_ARTEFACT_MOVEMENT,
} BvArtefactKind;
extern const BvChoice bv_artefact_choices[];

typedef struct {
    BvArtefactKind kind;
    const char *electrode; /* interned: where the wave is largest; NULL without a kind */
    gboolean is_confirmed; /* by an ECG or EOG channel */
    gboolean is_telling;   /* a real discharge seldom has such signs */
} BvArtefact;

/* A moment of the scalp's or the contacts' potentials. */
typedef struct {
    const BvWiring *wiring;
    const BvMatrix *potentials; /* a row for each electrode */
    double rate_hz;
    int peak;
    double usual; /* the background's RMS at the median electrode */
} BvFieldMoment;

#define BV_SHARP_FLANK_S 0.05
#define BV_SLOW_FLANK_S 0.25

/* Electrodes × 1: the waves' heights, each group against its median electrode. */
BvMatrix *bv_wave_heights(const BvFieldMoment *moment, double flank_s);
/* From the field alone: the eyes, a lone electrode or a movement. */
BvArtefact bv_artefact_of_field(const BvFieldMoment *moment);
