/* The brain's surface, lit from the viewer's side, by casting a ray for each pixel. */
#pragma once

#include "render/projection.h"

/* Does on this thread what the first drawing would have to. `brain` is kept for good. */
void bv_relief_prepare(const BvVolume *brain);
/* The backdrop must have a brain. */
void bv_relief_draw(cairo_t *cr, const BvProjection *view, const BvPalette *palette);
