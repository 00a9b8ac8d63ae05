/* The patterns of a dot-density map. Its scale has ten steps, of which the two nearest to zero are
 * one blank level, so that there are nine levels and every line lies at a round value. */
#pragma once

#include "render/disc.h"
#include "render/palette.h"

#define BV_DOT_STEPS 10
/* In steps a pixel. A field as flat as this varies only by rounding, and gets no lines. */
#define BV_FLAT_SLOPE 1e-4F

/* The width in logical pixels of the line under a step, in a map `width` wide; 0 for none. */
double bv_dots_line_width(gboolean is_signed, int step, double width);

/* One square of each step's pattern, as opaque pixels that repeat seamlessly. */
typedef struct {
    int side;
    BvColour ink, paper;
    guint32 pixels[]; /* steps × side × side */
} BvDotTiles;

/* For a map `width` wide, at `scale` pixels to a logical one. Valid until this thread asks
 * for others. */
const BvDotTiles *bv_dot_tiles(gboolean is_signed, double width, double scale,
                               const BvPalette *palette);

/* For SVG and PDF: a whole map as strokes. */
void bv_dots_stroke(cairo_t *cr, gboolean is_signed, BvDiscPixels pixels, BvRect rect,
                    const BvPalette *palette);
/* A swatch for each step, as they are in a map `width` wide. */
void bv_dots_paint_key(cairo_t *cr, gboolean is_signed, double width, BvRect rect,
                       const BvPalette *palette);
