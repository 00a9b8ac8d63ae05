/* Which blocks of an epoch show the background: what a filter should cancel, and what a wave is
 * judged against. */
#pragma once

#include "base/text.h"
#include "epochs/timebase.h"

/* A later use overrides an earlier one. */
typedef enum {
    BV_USE_BACKGROUND,
    BV_USE_RESIDUAL, /* a repeat's, but used once the repeats' average is subtracted */
    BV_USE_LOUD,
    BV_USE_ALIKE,
    BV_USE_FLAT,
    BV_USE_EVENT,
    BV_USE_OUTSIDE, /* a margin, or not in the interval that was chosen */
} BvUse;
extern const BvChoice bv_use_choices[];

typedef struct {
    const BvTimebase *timebase; /* borrowed */
    BvUse uses[];               /* by block */
} BvBackground;

/* All recorded blocks are background. Free it with g_free. */
BvBackground *bv_background_new(const BvTimebase *timebase);
BvBackground *bv_background_copy(const BvBackground *background);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvBackground, g_free)

/* The blocks that hold these columns, both ends included. */
void bv_background_mark(BvBackground *background, int first, int last, BvUse use);
/* The blocks that overlap an interval by more than a sample. */
void bv_background_mark_interval(BvBackground *background, BvInterval interval, BvUse use);
/* Blinks, pops and other discharges. */
void bv_background_mark_loud(BvBackground *background, const BvMatrix *signals);

static inline gboolean bv_background_holds(const BvBackground *background, int column)
{
    int block = column / background->timebase->block_length;
    return block < background->timebase->n_blocks && background->uses[block] <= BV_USE_RESIDUAL;
}

double bv_background_seconds(const BvBackground *background);
/* The next run of blocks of one use from `*block`, which is moved past it. It skips what is
 * outside, and is FALSE at the end. */
gboolean bv_background_next_run(const BvBackground *background, int *block, BvInterval *run,
                                BvUse *use);
/* Of signals that run beside the epoch's, over the blocks that are used. */
BvMatrix *bv_background_covariance(const BvBackground *background, const BvMatrix *signals);
