/* The filtered samples around the last instant that was read. The filters take seconds to settle,
 * so one instant costs nearly as much as a second does, and the next instant is usually close by.
 */
#pragma once

#include "signal/traces.h"

#define BV_LONGEST_KEPT_S 1.5

/* It serves one montage, and one thread at a time. */
typedef struct BvKeptSamples BvKeptSamples;

BvKeptSamples *bv_kept_samples_new(void);
void bv_kept_samples_free(BvKeptSamples *kept);

/* In both of these, `kept` may be NULL. */
gboolean bv_kept_samples_hold(const BvKeptSamples *kept, BvFilterSettings filters,
                              BvInterval interval);
/* As bv_traces_read_matrix, for a montage at its wiring's rate. */
BvMatrix *bv_kept_samples_read(BvKeptSamples *kept, const BvMontage *montage,
                               BvFilterSettings filters, int segment, BvInterval interval,
                               GError **error);
