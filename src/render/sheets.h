/* An interval on paper, at the page's true mm/s and µV/mm. */
#pragma once

#include "inverse/beamformer/chance.h"
#include "render/page.h"

typedef struct {
    const BvPage *page;
    BvInterval interval;
    double width_mm, height_mm; /* that can be printed on */
    const BvChance *chance;     /* of the page's beam; may be NULL */
} BvSheets;

/* Rows that do not fit on one sheet go on to the next. */
int bv_sheets_count(const BvSheets *sheets);
/* `cr` is in mm. */
gboolean bv_sheets_draw(cairo_t *cr, const BvSheets *sheets, int index, GError **error);
