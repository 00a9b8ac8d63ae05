/* What lies in one plane: that which faces the viewer and holds the point `through`. */
#pragma once

#include "inverse/estimate.h"
#include "render/projection.h"

/* The backdrop must have an image. A whole head stands on the paper; the part that is shown around
 * contacts fills its box. */
void bv_cut_draw_image(cairo_t *cr, const BvProjection *view, BvVec3 through);
/* The colours that can be read at the edges of the box. */
const BvPalette *bv_cut_palette(const BvProjection *view, const BvPalette *palette);
/* A purple wash over the brain, or over the box if the backdrop has no brain. */
void bv_cut_draw_wash(cairo_t *cr, const BvProjection *view, BvVec3 through,
                      const BvPalette *palette);
/* The heat, and a focal estimate's 95% region. */
void bv_cut_draw_scan(cairo_t *cr, const BvProjection *view, BvVec3 through,
                      const BvEstimate *found, const BvPalette *palette);
/* The heat from none to the most, as it looks on that view. */
void bv_cut_draw_heat_ramp(cairo_t *cr, const BvProjection *view, BvRect rect,
                           const BvPalette *palette);
/* The heat at its hottest along each line of sight, in place of one plane's. */
void bv_cut_draw_hottest(cairo_t *cr, const BvProjection *view, const BvEstimate *found);
