/* Events as small traces side by side, all in the same rows and at the same scale. */
#pragma once

#include "notebook/decisions.h"
#include "render/chains.h"

#define BV_MOST_TILE_COLUMNS 10
#define BV_MOST_TILE_ROWS 6
#define BV_MOST_TILES (BV_MOST_TILE_COLUMNS * BV_MOST_TILE_ROWS)
#define BV_TILE_ROOM 11 /* for bv_chains_choose: two chains of the double banana */

typedef struct {
    int columns, rows;
    double tile_width, tile_height;
} BvGalleryLayout;

BvGalleryLayout bv_gallery_layout(double width, double height);
BvRect bv_gallery_tile(const BvGalleryLayout *layout, int index);

typedef struct {
    const BvMatrix *waves; /* the chains' rows × samples; NULL if there are none yet */
    const char *problem;   /* why there will be none, or NULL */
    BvShortText time;
    const char *electrode;
    BvDecision decision;
    gboolean is_selected, is_chosen;
} BvGalleryTile;

/* It borrows all that it points to. */
typedef struct {
    const BvChains *chains; /* NULL until they are chosen */
    const BvPalette *palette;
    gboolean is_positive_up;
    const char *footnote;
    int count;
    BvGalleryTile tiles[BV_MOST_TILES];
} BvGalleryPage;

void bv_gallery_draw(cairo_t *cr, const BvGalleryPage *page, double width, double height);
