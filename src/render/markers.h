/* What is marked on slices and on the shaded brain alike. */
#pragma once

#include "inverse/estimate.h"
#include "render/layer.h"
#include "render/projection.h"

#define BV_NAMED_SIZE 220 /* pixels; smaller views leave electrodes unnamed */

/* Whether its places are drawn at all. */
gboolean bv_marks_place(const BvEstimate *found);
/* In their stead: "Artefact" or "No focus", in the view's middle. */
void bv_mark_no_place(cairo_t *cr, const BvProjection *view, const BvEstimate *found,
                      const BvPalette *palette);
/* The outline of a layer that is 1 in the region and 0 outside it, and has been blurred. */
void bv_mark_region(cairo_t *cr, const BvProjection *view, const BvLayer *region,
                    const BvPalette *palette);
/* Hollow unless it `is_here`. */
void bv_mark_dipole(cairo_t *cr, const BvProjection *view, const BvSource *source, gboolean is_here,
                    const BvPalette *palette);

typedef struct {
    BvVec3 through;
    double behind_mm, before_mm; /* those that lie this near to its plane are solid */
    gboolean shows_others;       /* faintly */
    gboolean has_names, has_plates;
} BvElectrodeLook;

/* Solid ones are named where there is room. `found` may be NULL; its dipoles are left uncovered. */
void bv_mark_electrodes(cairo_t *cr, const BvProjection *view, const BvEstimate *found,
                        BvElectrodeLook look, const BvPalette *palette);
/* "L", "R", "A", "P", "S" or "I", for the axis that is nearest to a direction. */
const char *bv_side_letter(BvVec3 direction);
/* Those of the view's left and right, in its upper corners. */
void bv_mark_sides(cairo_t *cr, const BvProjection *view, double size, const BvPalette *palette);
