/* The generalised sidelobe canceller of Ward et al. (1999): y = W₀v − W·Bv. */
#pragma once

#include "epochs/epoch.h"

typedef enum {
    BV_METHOD_AUTO, /* not a canceller's rule: see robust.h */
    BV_METHOD_FIXED,
    BV_METHOD_LMS,
    BV_METHOD_NLMS,
    BV_METHOD_RLS,
    BV_METHOD_BLOCK,
    BV_N_METHODS,
} BvMethod;
extern const BvChoice bv_method_choices[];

typedef struct {
    BvMatrix *quiescent; /* W₀, axes × rank: W₀·G = I */
    BvMatrix *blocking;  /* B, orthonormal rows: B·G = 0 */
} BvCanceller;

/* `field` is G: rank × axes. */
BvCanceller *bv_canceller_new(const BvMatrix *field);
void bv_canceller_free(BvCanceller *canceller);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvCanceller, bv_canceller_free)

/* Axes × rank: the closed form, W₀ − W·B, for a background covariance. */
BvMatrix *bv_canceller_solve(const BvCanceller *canceller, const BvMatrix *covariance);
/* Axes × the epoch's columns. The adaptive rules run over the wave's own piece. */
BvMatrix *bv_canceller_run(const BvCanceller *canceller, const BvEpoch *epoch, BvMethod rule);
