/* The samples that one block's filters learn from and work on, screened for faults. */
#pragma once

#include "signal/mranc/references.h"

#define BV_MRANC_RATE_HZ 200 /* the paper's, at which taps and lessons are a sample apart */

typedef struct {
    BvMatrix *samples; /* a row for each of the montage's, less its median; 0 if it takes no part */
    double rate_hz;
    int spacing;          /* samples to a lesson, and between taps */
    int window;           /* samples that are judged together */
    BvMatrix *is_dead;    /* rows × windows: 1 where a row is flat or railed */
    double *sizes;        /* each row's robust RMS while it is live; 0 if it never is */
    gboolean *is_usable;  /* as a reference */
    BvMatrix *covariance; /* of the rows, over the quiet moments */
} BvPassage;

/* Takes `samples`. */
BvPassage *bv_passage_new(BvMatrix *samples, double rate_hz);
void bv_passage_free(BvPassage *passage);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvPassage, bv_passage_free)

static inline gboolean bv_passage_is_dead(const BvPassage *passage, int row, int sample)
{
    return BV_AT(passage->is_dead, row, MIN(sample / passage->window, passage->is_dead->cols - 1)) >
           0;
}

/* Writes `count` cancelled samples of a row from `first`. The filter first learns from the samples
 * before them; or, if there are none, from the whole passage. */
void bv_passage_cancel(const BvPassage *passage, BvMrancSettings settings, int row,
                       const GArray *ranked, int first, int count, float *cancelled);
