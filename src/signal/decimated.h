/* A wiring's leads at a lower rate, for analyses that need no more than the filters leave. */
#pragma once

#include "signal/traces.h"

/* How many samples can become one, so that what `filters` pass is kept. */
int bv_decimation_stride(double rate_hz, BvFilterSettings filters);

typedef struct {
    double start_s;    /* of the first sample */
    BvMatrix *samples; /* leads × samples, filtered */
    BvMatrix *flat; /* leads × blocks: 1 where the lead is constant as recorded, or beside missing
                       samples */
} BvDecimated;

/* Every `stride`th sample of a segment, counted from its start, that lies in `interval`. A block is
 * `block_length` of those, and the last may be shorter. */
gboolean bv_decimated_read(BvDecimated *out, const BvWiring *wiring, BvFilterSettings filters,
                           int segment, BvInterval interval, int stride, int block_length,
                           GCancellable *cancellable, GError **error);
void bv_decimated_clear(BvDecimated *decimated);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BvDecimated, bv_decimated_clear)
