/* Colours, and the rectangles that drawings are given. Lengths are logical pixels. */
#pragma once

#include "recording/electrodes/sites.h"

#include <cairo.h>

typedef guint32 BvColour; /* 0xRRGGBB */

typedef struct {
    BvColour paper, ink, dim_ink, grid, shade;
    BvColour sides[4]; /* by BvSide */
    BvColour polygraphy;
    BvColour beam;  /* estimates, processed traces and suggestions, and nothing else */
    BvColour ghost; /* measured traces behind a projection */
    BvColour cursor, mark, warning, used;
} BvPalette;

extern const BvPalette bv_light_palette, bv_dark_palette;

typedef struct {
    double x, y, width, height;
} BvRect;

void bv_set_colour(cairo_t *cr, BvColour colour, double alpha);
void bv_fill_rect(cairo_t *cr, BvRect rect, BvColour colour, double alpha);
void bv_clip_rect(cairo_t *cr, BvRect rect);
void bv_circle(cairo_t *cr, double x, double y, double radius);
/* Whether `cr` draws pixels, rather than SVG or PDF. */
gboolean bv_is_raster(cairo_t *cr);
/* Whether it does, and the rectangle starts on a whole one. */
gboolean bv_is_on_pixels(cairo_t *cr, BvRect rect);
/* Device pixels to a logical one. */
double bv_pixel_scale(cairo_t *cr);
/* A coarse ARGB32 image with its corner at (x, y), blended between its pixels. */
void bv_paint_smoothly(cairo_t *cr, cairo_surface_t *image, double x, double y);

/* `amount` of `over`, from 0 to 256, on `under`. The result is opaque ARGB. */
static inline guint32 bv_blend(guint32 under, BvColour over, guint32 amount)
{
    guint32 red_blue = (over & 0xFF00FF) * amount + (under & 0xFF00FF) * (256 - amount);
    guint32 green = (over & 0xFF00) * amount + (under & 0xFF00) * (256 - amount);
    return 0xFF000000 | (((red_blue & 0xFF00FF00) | (green & 0xFF0000)) >> 8);
}

/* A premultiplied pixel with all four channels times `amount` / 255. */
static inline guint32 bv_fade(guint32 pixel, guint32 amount)
{
    guint32 even = (pixel & 0xFF00FF) * amount + 0x800080,
            odd = (pixel >> 8 & 0xFF00FF) * amount + 0x800080;
    return ((even + (even >> 8 & 0xFF00FF)) >> 8 & 0xFF00FF) |
           ((odd + (odd >> 8 & 0xFF00FF)) & 0xFF00FF00);
}

/* One premultiplied pixel on another. */
static inline guint32 bv_over(guint32 under, guint32 over)
{
    return over + bv_fade(under, 255 - (over >> 24));
}

/* The colour `position` (0 to 1) of the way along evenly spaced stops. */
BvColour bv_ramp(const BvColour *stops, int n_stops, double position);
