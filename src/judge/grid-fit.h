/* Fits one dipole to a moment of a scale, by least squares on the whitened samples. */
#pragma once

#include "judge/scale.h"

typedef struct {
    BvVec3 place;
    double explained;              /* the share of the whitened energy */
    double field[BV_MOST_SENSORS]; /* in µV */
} BvGridFit;

/* For each place, three orthonormal rows that span its whitened lead field. */
BvMatrix *bv_grid_fit_prepare(const BvBlock *block, const BvScale *scale);
BvGridFit bv_grid_fit_at(const BvBlock *block, const BvScale *scale, const BvMatrix *prepared,
                         int sample);
