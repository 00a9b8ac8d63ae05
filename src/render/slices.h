/* A scan as heat on three slices that cross at one place: from above, behind and the left. They
 * are cut along the axes of the backdrop's image, if there is one. */
#pragma once

#include "inverse/estimate.h"
#include "render/projection.h"

#define BV_N_SLICES 3

/* Three cells in a row; or two by two, where the fourth is left free. */
typedef struct {
    BvRect rect;
    gboolean is_square;
} BvSliceGrid;

void bv_slices_draw(cairo_t *cr, const BvEstimate *found, BvVec3 crossing, BvSliceGrid grid,
                    const BvPalette *palette);
/* The height at which a row of slices fills a width. */
double bv_slices_height(double width);

BvRect bv_slices_cell(BvSliceGrid grid, int index);
/* The cell that holds a pixel; BV_N_SLICES for the free one. */
int bv_slices_pick(BvSliceGrid grid, double x, double y);
/* `crossing`, moved within one slice to a pixel, and kept inside what the slices show. */
BvVec3 bv_slices_move(const BvHead *head, BvVec3 crossing, BvSliceGrid grid, int slice, double x,
                      double y);
/* The same, moved along the slices' own axes. */
BvVec3 bv_slices_shift(const BvHead *head, BvVec3 crossing, BvVec3 offset_mm);
BvProjection bv_slices_view(const BvHead *head, BvSliceGrid grid, int slice);
/* "Crossing: left hippocampus, at MNI −28, −20, −14" */
char *bv_slices_say_crossing(const BvHead *head, BvVec3 crossing);

/* For a picture that stands in their row: the square that it fills, and the words at its foot. */
BvRect bv_slices_box(BvRect cell);
void bv_slices_draw_caption(cairo_t *cr, BvRect box, const char *text, const BvPalette *palette);
void bv_slices_draw_owner(cairo_t *cr, const BvProjection *view, const BvPalette *palette);

/* What the colours and the outline mean. */
const char *bv_slices_legend(void);
/* A sentence on whose anatomy they show; "" for outlines. */
const char *bv_slices_credit(const BvHead *head);
