/* How a map's values become colours or dots. Values are given as positions on the scale, 0 to 1. */
#pragma once

#include "render/disc.h"
#include "render/palette.h"

typedef enum { BV_STYLE_RED_GREEN, BV_STYLE_DOTS, BV_STYLE_SMOOTH } BvMapStyle;
extern const BvChoice bv_map_style_choices[];

#define BV_RED_GREEN_LEVELS 12

/* `is_signed` asks for a scale that diverges from its middle. */
void bv_map_style_paint(cairo_t *cr, BvMapStyle style, gboolean is_signed, BvDiscPixels pixels,
                        BvRect rect, const BvPalette *palette);
/* For the two styles in colour. */
void bv_map_style_paint_key(cairo_t *cr, BvMapStyle style, gboolean is_signed, BvRect rect);
