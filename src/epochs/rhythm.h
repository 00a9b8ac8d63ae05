/* The rhythm of an interval, such as a seizure's: a spectral peak that stands above both the
 * frequencies beside it and the time before, followed from one moment to the next. Blinks, muscle
 * and loose electrodes raise broad bands, and so make no such peak. */
#pragma once

#include "epochs/request.h"
#include "epochs/rhythm-rows.h"

#define BV_RHYTHM_STEP_S 0.5
#define BV_SLOWEST_RHYTHM_HZ 2.5
/* The sides' powers must differ by this share of their sum for one to be named. */
#define BV_LEAST_ASYMMETRY 0.25

typedef struct {
    double time_s, hz;
    double size_uv;      /* from peak to trough, in the row where it is largest */
    double score;        /* log(1 + its power over the background's), in the two clearest rows */
    double peakedness;   /* the same over the frequencies beside it alone */
    gboolean is_present; /* otherwise the rest describes noise */
    /* By BvSide, in µV² over the background: at the peak, and from 4 to 9 Hz too. */
    double at_peak[BV_SIDE_RIGHT + 1], with_theta[BV_SIDE_RIGHT + 1];
} BvRhythmFrame;

/* Free it with g_free. */
struct BvRhythm {
    BvInterval interval;
    BvInterval before; /* that it was compared with; of length 0 if there is too little */
    double fastest_hz; /* that was sought */
    gboolean has_sides;
    gboolean stands_out;
    gboolean was_there_before; /* it stands above the frequencies beside it alone */
    double prominence;         /* its power over the background's, in its clearest 10 s */

    /* Medians over the frames in which it is present; over all if it does not stand out. */
    double hz, size_uv;
    double asymmetry; /* (right − left) / (right + left); NaN without sides */
    BvSide side;      /* none if it lies over both sides */

    int count;
    BvRhythmFrame frames[];
};
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvRhythm, g_free)

typedef struct {
    BvFilterSettings filters;
    BvInterval interval;  /* without a gap, and longer than a frame */
    BvInterval before;    /* without a gap; of length 0 for the two minutes before the interval */
    gboolean must_be_new; /* a rhythm that cannot be told from the time before does not count */
} BvRhythmRequest;

BvRhythm *bv_rhythm_find(BvWiring *wiring, BvRhythmRequest request, GCancellable *cancellable,
                         GError **error);
/* NULL for NULL. */
BvRhythm *bv_rhythm_copy(const BvRhythm *rhythm);
/* Its frames within an interval, summed up anew. */
BvRhythm *bv_rhythm_part(const BvRhythm *whole, BvInterval interval);

/* The nearest. */
const BvRhythmFrame *bv_rhythm_frame_at(const BvRhythm *rhythm, double time_s);
/* Over the 2 s around a frame; NaN without sides, and where it is not present. */
double bv_rhythm_asymmetry_at(const BvRhythm *rhythm, int frame);
/* From the first frame in which it is present to the last; of length 0 if it does not stand out. */
BvInterval bv_rhythm_span(const BvRhythm *rhythm);
