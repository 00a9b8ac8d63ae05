/* Why a wave is or is not like a discharge: a panel for each of the six criteria. */
#pragma once

#include "inverse/criteria.h"
#include "render/palette.h"

#define BV_CRITERION_WIDTH 240
#define BV_CRITERION_HEIGHT 168

typedef struct {
    int columns;
    gboolean is_positive_up;
    const BvPalette *palette;
} BvCriteriaLook;

void bv_criteria_draw(cairo_t *cr, const BvCriteria *criteria, BvRect area, BvCriteriaLook look);
