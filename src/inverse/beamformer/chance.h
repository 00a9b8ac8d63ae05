/* How often the recording's own background scores as high as the wave. */
#pragma once

#include "inverse/beamformer/beamformer.h"

/* With fewer event-free moments than this, no answer could reach BV_UNUSUAL with any margin. */
#define BV_FEWEST_MOMENTS 30
#define BV_UNUSUAL 0.05
#define BV_BORDERLINE 0.15

/* The contrasts that a search reaches. */
typedef struct {
    double of_wave;
    BvMatrix *of_moments; /* one row, for the event-free moments */
} BvContrasts;

BvContrasts *bv_contrasts_new(const BvBeamformer *beamformer, BvScope scope);
void bv_contrasts_free(BvContrasts *contrasts);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvContrasts, bv_contrasts_free)

typedef struct {
    int n_moments;
    int n_as_high;
    double chance; /* (n_as_high + 1) / (n_moments + 1); NaN if there are too few moments */
} BvChance;

/* `contrast` is the search's own for the wave, or a beam's at a place that the reader chose. */
BvChance bv_chance_of(const BvContrasts *contrasts, double contrast);
