/* An export: maps, or a page with its maps, and a caption that says how they were made. */
#pragma once

#include "inverse/beamformer/chance.h"
#include "render/head-views.h"
#include "render/map.h"
#include "render/page.h"
#include "render/picture.h"

/* It borrows all that it points to. Figures are always drawn on white. */
typedef struct {
    BvWiring *wiring;
    BvFilterSettings filters;
    const BvPage *page; /* NULL for maps alone */
    const BvMap *maps;
    int n_maps;
    const BvBeam *beam;     /* may be NULL */
    const BvChance *chance; /* may be NULL */
    gboolean names_patient; /* and the file, whose name often does */
} BvFigure;

/* Valid while the figure is. */
BvPicture bv_figure_picture(const BvFigure *figure);
/* Lines of plain text. */
char *bv_figure_caption(const BvFigure *figure);
