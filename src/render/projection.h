/* How a head is laid on a picture. A "place" is in the conductor's frame, and a "point" is what is
 * drawn: mm in the backdrop's image, or the place itself where outlines must do. */
#pragma once

#include "head/backdrop.h"
#include "head/head.h"
#include "render/palette.h"

/* Whether this thread is running a main loop, and so must not keep the reader waiting. */
gboolean bv_draws_for_window(void);

/* It waits for the template, except in a window. `wiring` may be NULL. */
BvBackdrop bv_drawn_backdrop(const BvWiring *wiring);
BvVec3 bv_drawn_point(const BvBackdrop *backdrop, BvVec3 place);
BvVec3 bv_drawn_place(const BvBackdrop *backdrop, BvVec3 point);
BvVec3 bv_drawn_electrode(const BvBackdrop *backdrop, int electrode);
/* A source's orientation, of the same length. */
BvVec3 bv_drawn_direction(const BvBackdrop *backdrop, BvVec3 place, BvVec3 orientation);
/* The points around all of an image. */
BvBox bv_drawn_box(const BvVolume *image);
/* Whose image it is, in as many words as fit `width` at a font's `size`. */
const char *bv_drawn_owner(const BvBackdrop *backdrop, double size, double width);

typedef struct {
    BvVec3 right, up, towards_viewer;
} BvViewAxes;

#define BV_N_STANDARD_AXES 3
/* From above, from behind and from the left, so that the patient's left is never on the right. */
extern const BvViewAxes bv_standard_axes[BV_N_STANDARD_AXES];

typedef struct {
    BvBackdrop backdrop;
    BvViewAxes axes;
    BvRect box;
    BvVec3 centre; /* the point in the box's middle */
    double px_per_mm;
} BvProjection;

double bv_projection_x(const BvProjection *view, BvVec3 point);
double bv_projection_y(const BvProjection *view, BvVec3 point);
/* The point at a pixel that is as far from the viewer as `through`. */
BvVec3 bv_projection_point(const BvProjection *view, double x, double y, BvVec3 through);
/* By how many mm `point` is nearer to the viewer than `other`. */
double bv_projection_nearness(const BvProjection *view, BvVec3 point, BvVec3 other);
