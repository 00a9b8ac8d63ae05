/* A seizure from onset to spread: charts of its rhythm, then a map and a place for each stage. */
#pragma once

#include "inverse/evolution.h"
#include "render/map-style.h"
#include "render/picture.h"

/* It borrows all that it points to. */
typedef struct {
    const BvPalette *palette;
    BvMapStyle style;
    BvInterpolation interpolation;
    GDateTime *clock; /* as in clock.h */
} BvEvolutionLook;

#define BV_USUAL_EVOLUTION_LOOK ((BvEvolutionLook){&bv_light_palette, BV_STYLE_SMOOTH})

/* Draws it with its top left corner at the origin, and returns its height. With a NULL `cr` it only
 * measures. It is laid out for widths from 500 pixels, and its height is 0 without a rhythm. */
double bv_evolution_draw(cairo_t *cr, const BvEvolution *evolution, double width,
                         BvEvolutionLook look);
/* The same for one part, so that a page can break between them. Part 0 is the charts, and the rest
 * are rows of stages. The height is 0 after the last, and that of `place` is not used. */
double bv_evolution_draw_part(cairo_t *cr, const BvEvolution *evolution, int part, BvRect place,
                              BvEvolutionLook look);

/* One sentence: when the rhythm is there, its frequency, its first place and its next side. */
char *bv_evolution_say(const BvEvolution *evolution, GDateTime *clock);
/* Sentences on how to read the drawing, and how it was made. */
char *bv_evolution_caption(const BvEvolution *evolution);

/* An export, with the sentence, the warnings and the caption. It borrows all that it points to. */
typedef struct {
    const BvEvolution *evolution;
    BvEvolutionLook look;
    gboolean names_patient;
} BvEvolutionFigure;

/* Valid while the figure is. */
BvPicture bv_evolution_picture(const BvEvolutionFigure *figure);
