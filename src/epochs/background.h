/* Which parts of a stretch of EEG show the background that a beamformer should cancel. */
#pragma once

#include "base/interval.h"
#include "base/matrix.h"
#include "base/text.h"

#define BV_BLOCK_S 0.125
/* The second in which SNR is measured stays out, so that the gain is not a fit to that second. */
#define BV_EVENT_REACH_S 0.5

typedef enum { BV_USE_BACKGROUND, BV_USE_LOUD, BV_USE_ALIKE, BV_USE_FLAT, BV_USE_EVENT } BvUse;
extern const BvChoice bv_use_choices[];

typedef struct {
    double start_s, rate_hz;
    BvMatrix *data; /* components × samples */
} BvStretch;

/* The nearest sample's index, which may lie outside the stretch. */
int bv_stretch_index(const BvStretch *stretch, double time_s);
BvInterval bv_stretch_interval(const BvStretch *stretch);

typedef struct {
    BvStretch stretch;
    int block_length; /* in samples */
    int n_blocks;
    BvUse *uses; /* by block */
    double used_s;
    int n_alike;
} BvBackground;

int bv_block_length(double rate_hz);

/* Takes the stretch's data. `flat` has a flag for each whole block. `event` holds `event_s`. */
BvBackground *bv_background_select(BvStretch stretch, const gboolean *flat, const BvStretch *event,
                                   double event_s);
void bv_background_free(BvBackground *background);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvBackground, bv_background_free)

/* Outside the stretch there is no signal, so that counts as flat. */
BvUse bv_background_use_at(const BvBackground *background, double time_s);
/* The run of blocks of one use that starts at `*block`, which is moved past it. */
BvInterval bv_background_next_run(const BvBackground *background, int *block, BvUse *use);
/* Of signals that run beside the stretch, over the blocks that are background. */
BvMatrix *bv_background_covariance(const BvBackground *background, const BvMatrix *signals);
