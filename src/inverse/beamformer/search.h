/* The search for the place whose dipole best explains the event, against its background. */
#pragma once

#include "inverse/beamformer/beamformer.h"

#define BV_GRID_MM 8.0 /* on the scalp; among contacts the grid is finer */

typedef enum {
    BV_SCOPE_HEAD,
    BV_SCOPE_AROUND, /* 60° × 60° × 0.4 in θ, φ and eccentricity, as in Ward et al.; among contacts,
                        20 mm */
    BV_SCOPE_PLACE, /* no search */
} BvScopeKind;

typedef struct {
    BvScopeKind kind;
    BvVec3 place;       /* unused for the whole head */
    BvVec3 orientation; /* zero if free */
} BvScope;

/* It never changes once made, and any thread may read it. */
typedef struct {
    BvScope scope;
    double grid_mm;
    int n_places;
    BvVec3 *places; /* multiples of grid_mm, unless the scope is one place */
    double *scores; /* as BvDipoleFit's */
    BvVec3 best;    /* refined between the grid's places */
    /* (3 · places) × rank: orthonormal rows that span each place's whitened fields. */
    BvMatrix *bases[BV_N_WIDTHS];
} BvScan;

BvScan *bv_scan_new(const BvBeamformer *beamformer, BvScope scope);
BvScan *bv_scan_ref(BvScan *scan);
void bv_scan_unref(BvScan *scan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvScan, bv_scan_unref)
