/* The forward model: a grid of the places that a head holds, and the gain of a coarser part of it.
 * A search sweeps the coarse places, and works out the gain of the others only where it matters.
 * It never changes once made. */
#pragma once

#include "head/head.h"

/* The places that a head holds among the multiples of a spacing. */
typedef struct {
    double spacing_mm;
    GArray *places; /* BvVec3; x runs fastest */
    int first[3], size[3];
    int *cells; /* for each point of the box: its index among the places, or −1 */
} BvGrid;

#define BV_GRID_PLACE(grid, i) g_array_index((grid)->places, BvVec3, i)

BvGrid *bv_grid_new(const BvHead *head, double spacing_mm);
void bv_grid_free(BvGrid *grid);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvGrid, bv_grid_free)
/* The index of the place whose cell holds `place`; −1 if there is none. */
int bv_grid_find(const BvGrid *grid, BvVec3 place);
/* From a value for each place. Past the grid's rim it takes the neighbours that there are, and is
 * NaN if there is none. */
double bv_grid_interpolate(const BvGrid *grid, const double *values, BvVec3 place);

struct BvForward {
    BvGrid *grid, *coarse;
    BvMatrix *gain; /* (3 · coarse places) × electrodes, in the head's middle variant */
};

/* For bv_head_forward, which shares the result. */
BvForward *bv_forward_new(const BvHead *head, double spacing_mm, GError **error);
void bv_forward_free(BvForward *forward);
