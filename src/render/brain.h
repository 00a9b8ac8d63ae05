/* The shaded brain from any side, with an estimate seen through it, and the electrodes. */
#pragma once

#include "inverse/estimate.h"
#include "render/palette.h"

/* Where the viewer is, in degrees: around from behind towards the right, and up from level. */
typedef struct {
    double around, up;
} BvViewpoint;

/* Whether its backdrop has a brain. If not, nothing is drawn. */
gboolean bv_brain_is_shown(const BvEstimate *found);
/* From the side that shows the main source best. */
BvViewpoint bv_brain_facing(const BvEstimate *found);
/* The brain's near side follows a hand that moves right and down by these degrees. */
BvViewpoint bv_brain_turned(BvViewpoint turn, double right, double down);
/* "From the left" */
const char *bv_brain_say_turn(BvViewpoint turn);

/* It fills a cell as a slice does, with a caption. */
void bv_brain_draw(cairo_t *cr, const BvEstimate *found, BvViewpoint turn, BvRect cell,
                   const BvPalette *palette);
