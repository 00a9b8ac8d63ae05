/* How probable each place is, given a field.
 *
 * The field is a dipole's, plus an error of known covariance. The moment is integrated out under a
 * normal prior of the field's own size, and so is the skull's conductivity. */
#pragma once

#include "epochs/epoch.h"
#include "inverse/criterion.h"
#include "inverse/scope.h"

#define BV_CONFIDENCE 0.95

typedef struct {
    const BvGrid *grid; /* borrowed */
    BvMatrix *shares;   /* 1 × places: the probability of each one's cell */
    BvVec3 mean;        /* or the most probable place, if no source can lie at the mean */
} BvPosterior;

/* `precision` is that of the field's error. */
BvPosterior *bv_posterior_new(const BvEpoch *epoch, const BvForward *forward, const BvScope *scope,
                              const BvMatrix *field, const BvMatrix *precision);
/* The same with what no amount of EEG removes: a scalp's source is a patch, in a head that is no
 * sphere. The mean stays. */
BvPosterior *bv_posterior_widen(const BvPosterior *posterior, const BvHead *head);
void bv_posterior_free(BvPosterior *posterior);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvPosterior, bv_posterior_free)

/* Sets the flags of the fewest places that hold BV_CONFIDENCE together. */
void bv_posterior_flag_region(const BvPosterior *posterior, guint8 *region);
/* Of the ball about `middle` that holds BV_CONFIDENCE. */
double bv_posterior_radius(const BvPosterior *posterior, BvVec3 middle);
