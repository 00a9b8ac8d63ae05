/* A click is drawn to the peak that the reader meant. */
#pragma once

#include "epochs/bands.h"

/* The column within BV_SNAP_S. `spectrum` is that of `data`. `row` is what the clicked row shows of
 * the data, 1 × rank, and decides between rival peaks; it may be NULL. */
int bv_snap(const BvTimebase *timebase, const BvMatrix *data, const BvMatrix *spectrum,
            const BvBandModel *model, const BvMatrix *row, int column);
