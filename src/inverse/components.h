/* A wave's own fields and time courses, learnt from it and its repeats before any place is sought.
 *
 * A planted spike is one still field. A patient's discharge moves, and its slow wave has another
 * field, so it takes several. */
#pragma once

#include "inverse/pattern.h"

typedef struct {
    BvPattern pattern; /* the subject's field at its peak */
    gboolean is_spike; /* one field with a spike's waveform accounts for the wave */
    BvPattern spike;   /* that field, from the repeats too */
    BvMatrix *fields;  /* rank × components */
    /* For each band, in the complex form of bands.h: the Wiener filter from data to components. */
    BvMatrix *weights[BV_MOST_BANDS];
    BvMatrix *courses; /* components × columns: its output */
} BvComponents;

BvComponents *bv_components_new(const BvEpoch *epoch);
void bv_components_free(BvComponents *components);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvComponents, bv_components_free)
