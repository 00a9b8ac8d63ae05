/* A scan as heat on three slices that cross at one place: from above, behind and the left. */
#pragma once

#include "inverse/estimate.h"
#include "render/palette.h"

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
/* `crossing`, moved within one slice to a pixel, and kept inside the head's box. */
BvVec3 bv_slices_move(const BvHead *head, BvVec3 crossing, BvSliceGrid grid, int slice, double x,
                      double y);
BvVec3 bv_slices_limit(const BvHead *head, BvVec3 crossing);

/* What the colours and the outline mean. */
const char *bv_slices_legend(void);
