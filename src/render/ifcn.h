/* Why a wave is or is not like a discharge: a panel for each of the six criteria. */
#pragma once

#include "inverse/ifcn.h"
#include "render/palette.h"

#define BV_IFCN_PANEL_WIDTH 240
#define BV_IFCN_PANEL_HEIGHT 168

typedef struct {
    int columns;
    gboolean is_positive_up;
    const BvPalette *palette;
} BvIfcnLook;

void bv_ifcn_draw(cairo_t *cr, const BvIfcn *criteria, BvRect area, BvIfcnLook look);
