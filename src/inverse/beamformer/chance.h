/* How often the recording's own background scores as high as the event. */
#pragma once

#include "inverse/beamformer/search.h"

/* With fewer event-free moments than this, no answer could reach BV_UNUSUAL with any margin. */
#define BV_FEWEST_MOMENTS 30
#define BV_UNUSUAL 0.05
#define BV_BORDERLINE 0.15

/* The contrast that the scan's search reaches at each event-free moment, as one row. */
BvMatrix *bv_chance_contrasts(const BvBeamformer *beamformer, const BvScan *scan);

typedef struct {
    int n_moments;
    int n_as_high;
    double chance; /* (n_as_high + 1) / (n_moments + 1); NaN if there are too few moments */
} BvChance;

BvChance bv_chance_of(const BvMatrix *contrasts, double contrast);
