/* What a map shows besides its values: the head or the arrays, the electrodes and their names. */
#pragma once

#include "render/disc.h"
#include "render/palette.h"

/* Of the radius. */
#define BV_MAP_NOSE 0.09
#define BV_MAP_EAR 0.07

/* `rect` is the disc's square. Without a field the outline is faint, and bare. */
void bv_map_frame_draw(cairo_t *cr, BvDisc *disc, BvRect rect, gboolean has_field,
                       const BvPalette *palette);

typedef enum { BV_BADGE_MINUS, BV_BADGE_PLUS, BV_BADGE_PEAK } BvBadge;

/* A sign in place of an electrode's dot. */
void bv_map_frame_badge(cairo_t *cr, const BvDisc *disc, BvRect rect, int electrode, BvBadge badge);
/* A ring over the beamformer's place. */
void bv_map_frame_mark(cairo_t *cr, const BvDisc *disc, BvRect rect, BvVec3 place);
