/* The head or the contacts from the top, the back and the left, with the beamformer's place.
 * They are slices through that place if the wiring has a backdrop, and otherwise outlines. */
#pragma once

#include "inverse/beamformer/beam.h"
#include "render/projection.h"

#define BV_N_HEAD_VIEWS 3

/* It borrows all that it points to. */
typedef struct {
    const BvWiring *wiring;
    const BvEstimate *estimate; /* its probabilities are shown as heat; may be NULL */
    gboolean has_place;
    BvVec3 place;               /* an image is cut there even if the place is not marked */
    BvVec3 orientation;         /* zero if there is none yet */
    const BvSource *second;     /* may be NULL */
    gboolean is_widespread;     /* the place is only a wide field's centre, and is drawn hollow */
    gboolean takes_projections; /* the caller draws places that do not lie in the slices */
} BvHeadScene;

BvHeadScene bv_head_scene_of(const BvEstimate *estimate);
BvHeadScene bv_head_scene_of_beam(const BvBeam *beam);

void bv_head_views_draw(cairo_t *cr, const BvHeadScene *scene, BvRect rect,
                        const BvPalette *palette);

BvProjection bv_head_views_frame(const BvHeadScene *scene, BvRect rect, int view);
/* The pixel of a place in one view. */
void bv_head_views_locate(const BvHeadScene *scene, BvRect rect, int view, BvVec3 place, double *x,
                          double *y);
/* The view that holds `x`. */
int bv_head_views_pick(BvRect rect, double x);
/* The scene's place, moved in one view's plane to a pixel, and kept inside the brain. */
BvVec3 bv_head_views_move(const BvHeadScene *scene, BvRect rect, int view, double x, double y);
/* Whether a pixel is on the handle at the tip of the orientation. */
gboolean bv_head_views_hit_handle(const BvHeadScene *scene, BvRect rect, int view, double x,
                                  double y);
/* The orientation whose handle lies at a pixel. */
BvVec3 bv_head_views_turn(const BvHeadScene *scene, BvRect rect, int view, double x, double y);
