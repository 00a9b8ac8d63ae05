/* The source montage: a continuous beamformed trace for each named place. */
#pragma once

#include "head/head.h"
#include "notebook/places.h"
#include "signal/traces.h"

#define BV_SOURCE_MONTAGE_ID "sources"

/* The reader's `own` places (BvNamedPlace; may be NULL) come first, then the scalp's regions.
 * The weights are learnt once, from quiet stretches all over the recording. */
BvMontage *bv_source_montage_new(const BvHead *head, BvFilterSettings filters, const GArray *own,
                                 GError **error);
