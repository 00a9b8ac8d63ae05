/* Evenly spaced samples as a line. Its cost follows the columns, not the samples, and no spike is
 * ever lost. For SVG and PDF it is a stroke. */
#pragma once

#include "render/palette.h"

/* Sample i is at (x + i·step, y + gain·samples[i]). */
typedef struct {
    const double *samples;
    int count;
    double x, step, y, gain;
    double thickness;
    BvColour colour;
} BvPolyline;

/* On an image, `clip` takes the place of cairo's own, and what is under the line must be opaque. */
void bv_polyline_draw(cairo_t *cr, const BvPolyline *line, BvRect clip);
