/* The `auto` method: a minimum-variance filter for one dipole, solved in each band.
 *
 * In band k the weights Cₖ⁻¹g / gᵀCₖ⁻¹g pass the dipole's field g unchanged. A band is then turned
 * down as far as background drowns a spike there, unless the event itself stands out in it. So a
 * faint spike is cleaned in time as well as space, and a clear one keeps its slow wave. */
#pragma once

#include "inverse/beamformer/beamformer.h"

/* 1 × samples, over the whole epoch. `field` is g: rank × 1. The peak of a wave of `width_s` keeps
 * its size. */
BvMatrix *bv_band_filter_run(const BvBeamformer *beamformer, const BvMatrix *field, double width_s);
