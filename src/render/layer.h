/* Values on a lattice that covers a rectangle, to be painted or outlined. */
#pragma once

#include "base/matrix.h"
#include "render/palette.h"

typedef struct {
    BvMatrix *values;
    double x, y; /* the middle of the first cell */
    double cell; /* its side */
} BvLayer;

/* Zeros, with a cell to spare on every side. */
BvLayer bv_layer_new(BvRect rect, double cell);
void bv_layer_clear(BvLayer *layer);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BvLayer, bv_layer_clear)

/* Raises the cells within `radius` of a pixel to at least `value`. */
void bv_layer_raise(BvLayer *layer, double x, double y, double radius, double value);
/* Each pass adds half a cell squared to the blur's variance. */
void bv_layer_blur(BvLayer *layer, int passes);

/* A colour as a premultiplied pixel; `alpha` is from 0 to 1. */
static inline guint32 bv_translucent(BvColour colour, double alpha)
{
    return bv_fade(0xFF000000 | colour, (guint32)(255 * CLAMP(alpha, 0, 1)));
}

/* `pixel_of` gives a premultiplied pixel for a cell's index among the values. */
void bv_layer_paint(cairo_t *cr, const BvLayer *layer,
                    guint32 (*pixel_of)(const BvLayer *layer, int cell, gconstpointer data),
                    gconstpointer data);
/* In one colour, which has the opacity `alpha` where the value is 1. */
void bv_layer_tint(cairo_t *cr, const BvLayer *layer, BvColour colour, double alpha);
/* Adds to the path the contour at `level`, in pieces that round caps join. It ends at NaN. */
void bv_layer_trace(cairo_t *cr, const BvLayer *layer, double level);
