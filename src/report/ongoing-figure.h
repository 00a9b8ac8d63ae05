/* The background in pictures: the posterior spectra, a band's power, and left against right. */
#pragma once

#include "render/map.h"
#include "render/picture.h"
#include "report/ongoing.h"

/* It borrows all that it points to. */
typedef struct {
    const BvOngoing *ongoing;
    BvBand band;
    BvMapStyle style;
    BvInterpolation interpolation;
    GDateTime *clock; /* as in render/clock.h */
    gboolean names_patient;
} BvOngoingFigure;

/* Draws nothing without posterior electrodes. */
void bv_ongoing_draw_spectra(cairo_t *cr, const BvOngoing *ongoing, BvRect rect,
                             const BvPalette *palette);
void bv_ongoing_draw_power(cairo_t *cr, const BvOngoingFigure *figure, BvDisc *disc, BvRect rect,
                           const BvPalette *palette);
/* The larger electrode of each pair shows by how much the other is smaller. */
void bv_ongoing_draw_sides(cairo_t *cr, const BvOngoingFigure *figure, BvDisc *disc, BvRect rect,
                           const BvPalette *palette);
/* The three side by side. */
void bv_ongoing_draw(cairo_t *cr, const BvOngoingFigure *figure, BvDisc *disc, BvRect rect,
                     const BvPalette *palette);

/* How to read the map of the sides. */
const char *bv_ongoing_explain_sides(void);
/* With a headline and a caption, on white. Valid while the figure is. */
BvPicture bv_ongoing_picture(const BvOngoingFigure *figure);
