/* The `auto` method: a beamformer whose constraint may leave the aim's lead field as far as a patch
 * of cortex and a real head can.
 *
 * If the wave's field lies within that tolerance, the filter passes the wave's own components. If
 * not, it passes the aim's dipole, and cancels the wave with the rest of the interference. */
#pragma once

#include "inverse/beamformer/beamformer.h"

/* A filter's output, as fields times courses. */
typedef struct {
    BvMatrix *fields;  /* rank × components */
    BvMatrix *moments; /* (3 · places) × components: the dipoles that fit those fields */
    BvMatrix *courses; /* components × the epoch's columns */
    BvVec3 orientation;
    double share; /* of the wave that the aim lets through, from 0 to 1 */
} BvFiltered;

void bv_filtered_clear(BvFiltered *filtered);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BvFiltered, bv_filtered_clear)

/* Several `places` are the estimate's own. An `orientation` of zero is fitted. */
BvFiltered bv_robust_filter(const BvBeamformer *beamformer, const BvVec3 *places, int n_places,
                            BvVec3 orientation);
