/* One topographic map, with its title and scale. */
#pragma once

#include "inverse/field.h"
#include "render/map-style.h"

#define BV_MOST_MAPS 4

/* It borrows all that it points to. */
typedef struct {
    BvFieldRequest request;
    const BvField *field; /* NULL if there is none; then `message` says why */
    const char *message;
    BvMapStyle style;
    BvInterpolation interpolation;
    double limit; /* the scale runs from −limit for a voltage, and from 0 otherwise */
    gboolean is_pinned;
    gboolean shares_key;          /* with other maps, so that it draws none of its own */
    const BvBeam *beam;           /* its place is marked; may be NULL */
    GDateTime *clock;             /* as in clock.h */
    const char *title, *subtitle; /* NULL for those that follow from the request */
} BvMap;

static inline gboolean bv_map_is_signed(const BvMap *map)
{
    return map->request.quantity == BV_QUANTITY_VOLTAGE;
}

/* Sets each limit that is 0 from the electrodes' values. If `shared`, maps of one quantity get one
 * limit. */
void bv_maps_fit_limits(BvMap *maps, int count, gboolean shared);

/* The square that the disc takes in a map's rectangle. */
BvRect bv_map_disc_rect(BvRect rect);
void bv_map_draw(cairo_t *cr, const BvMap *map, BvDisc *disc, BvRect rect,
                 const BvPalette *palette);
/* The rectangle of one of `count` maps that share `area`. */
BvRect bv_maps_cell(BvRect area, int count, int index);

/* "Measured voltage", and "00:23.415". */
char *bv_map_title(const BvMap *map);
char *bv_map_subtitle(const BvMap *map);
