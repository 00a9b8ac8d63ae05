/* A long stretch of the recording in one strip: its trends, gaps, cuts, marks and suggestions. The
 * screen and the export are drawn from this one description. */
#pragma once

#include "render/page.h"
#include "render/picture.h"
#include "review/seizure-review.h"
#include "signal/overview.h"

/* From the top. A strip that is not tall has the spectrogram, and the first two if it has their
 * suggestions. */
typedef enum {
    BV_LANE_SEIZURES,
    BV_LANE_RATE,
    BV_LANE_SPECTROGRAM,
    BV_LANE_RHYTHMICITY,
    BV_LANE_ASYMMETRY,
    BV_LANE_AMPLITUDE,
    BV_N_LANES
} BvLane;

/* It borrows all that it points to. */
typedef struct {
    /* For its recording, colours, clock, marks, cuts and review; and for the place of its rows,
     * which a strip that is not tall lines up with. */
    const BvPage *page;
    BvRect rect;
    BvInterval span;
    gboolean is_tall;
    const BvTrends *trends; /* may be NULL */
    const GArray *seizures; /* BvReviewedSeizure; may be NULL */
    const char *rate_hint;  /* stands in a tall strip's lane while there is no review */
} BvStrip;

typedef struct {
    BvRect lanes[BV_N_LANES]; /* of height 0 if it is not shown */
    BvRect plot;              /* the lanes from the spectrogram down */
} BvStripLayout;

BvStripLayout bv_strip_layout(const BvStrip *strip);
/* The least height of a strip that is not tall. */
int bv_strip_low_height(const BvStrip *strip);
/* An interval's share of a lane, at least a pixel wide; of width 0 if it is out of view. */
BvRect bv_strip_rect(const BvStrip *strip, BvRect lane, BvInterval interval);
void bv_strip_draw(cairo_t *cr, const BvStrip *strip);
/* How to read a lane, in a sentence or two. */
const char *bv_lane_explain(BvLane lane);
/* A tall strip with those sentences under it. It sets the strip's `rect`, and borrows the strip. */
BvPicture bv_strip_picture(BvStrip *strip);

/* Between the parts of the strip. */
void bv_strip_draw_trends(cairo_t *cr, const BvStrip *strip, const BvStripLayout *layout);
/* A title with a small line under it, which may be NULL, in the margin beside a lane. */
void bv_strip_draw_title(cairo_t *cr, const BvStrip *strip, BvRect lane, const char *title,
                         const char *scale, BvColour colour);
/* Words in place of a lane's data. */
void bv_strip_draw_hint(cairo_t *cr, const BvStrip *strip, BvRect lane, const char *hint);
