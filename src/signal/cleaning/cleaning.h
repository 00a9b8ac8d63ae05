/* Artefact reduction: what the eyes, the heart and the muscles add to a wiring's leads.
 *
 * A segment is cut into fixed blocks, which fade into one another, and each block learns from the
 * time around it. So a sample's value does not depend on what was read earlier, nor on the interval
 * asked for. Each kind is learnt from the EEG as it was recorded. Any thread may call these. */
#pragma once

#include "base/interval.h"
#include "signal/wiring.h"

/* Those of `wanted` that the wiring allows. Adds sentences to `notices` on what is left as it was
 * recorded, and why. */
BvReduction bv_cleaning_possible(const BvWiring *wiring, BvReduction wanted, GPtrArray *notices);

/* As bv_recording_read, less the artefacts. It learns the blocks that it lacks, and the wiring
 * keeps those that were used last. Channels that are no leads are read as they are. */
gboolean bv_cleaning_read(const BvWiring *wiring, BvReduction kinds, int segment,
                          const BvSampleRequest *requests, int n_requests, GError **error);

/* Only learns what a read with these filters needs, across gaps: for a worker, ahead of drawing. */
gboolean bv_cleaning_prepare(const BvWiring *wiring, BvFilterSettings filters, BvInterval interval,
                             GCancellable *cancellable, GError **error);
/* Whether such a read has nothing to learn. */
gboolean bv_cleaning_is_ready(const BvWiring *wiring, BvFilterSettings filters,
                              BvInterval interval);

/* Leads × at most `most`: the fields, largest first, along which a spatial filter takes at least
 * `least_uv` RMS off some lead, over an array of BvInterval. A brain's field is changed along those
 * alone. The heart's average is the same whatever the brain does, and so has none. */
BvMatrix *bv_cleaning_fields(const BvWiring *wiring, BvReduction kinds, const GArray *intervals,
                             double least_uv, int most, GError **error);
