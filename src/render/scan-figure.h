/* Localisations as an export: a row for each method, and a caption. */
#pragma once

#include "render/brain.h"
#include "render/picture.h"
#include "render/slices.h"

/* It borrows all that it points to. */
typedef struct {
    const GPtrArray *results; /* BvEstimate, of one subject; at least one */
    const BvVec3 *crossing;   /* NULL to slice each through its own place */
    const BvRecording *recording;
    BvFilterSettings filters;
    gboolean names_patient;
    const BvViewpoint *turn; /* of the shaded brain; NULL to face each one's source */
} BvScanFigure;

/* Valid while the figure is. */
BvPicture bv_scan_figure_picture(const BvScanFigure *figure);
/* The source's time course, with its axes. */
void bv_course_draw(cairo_t *cr, const BvEstimate *found, BvRect rect, const BvPalette *palette);
