/* Sparse Bayesian learning of a covariance R = G α Gᵀ + Λ, as in Shirani et al. (2024). It has no
 * terms between sources, so correlated ones do not cancel in a beamformer that uses it. */
#pragma once

#include "head/head.h"

typedef struct BvSbl BvSbl;

/* `mixing` takes potentials to the space of the sample `covariance`. */
BvSbl *bv_sbl_new(const BvHead *head, const GArray *places, const BvMatrix *mixing,
                  const BvMatrix *covariance);
void bv_sbl_free(BvSbl *sbl);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvSbl, bv_sbl_free)

/* One round of the paper's equations 9 to 13, with the inverses that it omits. */
void bv_sbl_step(BvSbl *sbl);
const BvMatrix *bv_sbl_covariance(const BvSbl *sbl);
/* tr(C R⁻¹) + log |R|, which no step raises. */
double bv_sbl_cost(const BvSbl *sbl);
