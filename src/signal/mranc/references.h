/* Which rows of a montage may serve as a row's references, and in what order. */
#pragma once

#include "signal/mranc/mranc.h"

#define BV_MRANC_MOST_REFERENCES 32

typedef struct {
    int row;
    /* The share of the primary row that it holds through the primary's own channel, as every row of
     * an average montage does. That is taken out, or the filter would cancel the discharge too. */
    double leak;
} BvReference;

/* The rate of the rows that take part: the good EEG rows. 0 if there are none. */
double bv_references_rate(const BvMontage *montage);
gboolean bv_references_row_takes_part(const BvMontageRow *row, double rate_hz);

/* For each row, an array of BvReference from the nearest outwards; empty if the row takes no part
 * or is not `primary`. Rows whose places are unknown go by their order in the montage. */
GPtrArray *bv_references_rank(const BvMontage *montage, int primary);
/* Fills `chosen` from the ranked rows that are usable, and returns how many there are. */
int bv_references_choose(const GArray *ranked, BvMrancReferences group, const gboolean *is_usable,
                         BvReference chosen[BV_MRANC_MOST_REFERENCES]);
