/* The other times at which a wave occurs. */
#pragma once

#include "epochs/bands.h"

/* An average that is shown reaches so far around its peak. */
#define BV_AVERAGE_BEFORE_S 0.4
#define BV_AVERAGE_AFTER_S 0.6

/* `waves` (int) holds the columns of one wave, or of several of one source, which are then moved
 * into step. Appends the columns of their repeats, in the order of time. */
void bv_repeats_find(const BvBandModel *model, const BvMatrix *spectrum,
                     const BvBackground *background, GArray *waves);

/* The signals less the waves' average, scaled to each wave from the `first` on. */
BvMatrix *bv_repeats_subtract(const BvTimebase *timebase, const BvMatrix *signals,
                              const GArray *waves, guint first);

#define BV_FEWEST_REGULAR 4 /* intervals; fewer say nothing of a rhythm */

typedef struct {
    double interval_s; /* the median from one wave to the next; NaN for one wave */
    double variation;  /* the median difference of an interval from that, as a share of it */
    gboolean is_regular;
} BvRegularity;

BvRegularity bv_regularity_of(const BvTimebase *timebase, const GArray *waves);
