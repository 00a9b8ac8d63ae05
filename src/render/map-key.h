/* A map's scale as a bar with numbers. */
#pragma once

#include "render/map.h"

#define BV_MAP_KEY_HEIGHT 24

/* In the middle of `room`, for a map whose disc is `disc_width` across. */
void bv_map_key_draw(cairo_t *cr, const BvMap *map, BvRect room, double disc_width,
                     const BvPalette *palette);
