/* A minimum-variance filter for one field, solved in each band.
 *
 * In band k the weights Cₖ⁻¹g / gᵀCₖ⁻¹g pass the field g unchanged. A band is then turned down as
 * far as background drowns a spike there, unless the wave itself stands out in it. So a faint spike
 * is cleaned in time as well as space, and a clear one keeps its slow wave. */
#pragma once

#include "inverse/beamformer/beamformer.h"

typedef enum { BV_WAVE_IS_SIGNAL, BV_WAVE_IS_INTERFERENCE } BvWaveRole;

/* 1 × the epoch's columns. `field` is g: rank × 1. The peak of a wave of `width_s` keeps its size.
 * As interference, the wave's components join Cₖ, and so are cancelled. */
BvMatrix *bv_band_filter_run(const BvBeamformer *beamformer, const BvMatrix *field, double width_s,
                             BvWaveRole role);
