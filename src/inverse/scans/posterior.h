/* How probable each place is, given the events' field.
 *
 * The field is a dipole's, plus background, plus what the head model gets wrong. The moment is
 * integrated out under a normal prior of the field's own size, and so is the skull's conductivity.
 */
#pragma once

#include "inverse/scans/criterion.h"
#include "inverse/scans/pattern.h"

#define BV_CONFIDENCE 0.95

typedef struct {
    BvCriterion *criterion;
    const GArray *places; /* borrowed */
    double grid_mm;
    BvMatrix *shares; /* 1 × places: the probability of each one's cell */
    BvVec3 mean;
    double misfit;      /* the best dipole's χ², for each degree of freedom */
    double unexplained; /* that χ², as a share of the field's whitened power */
} BvPosterior;

BvPosterior *bv_posterior_new(const BvHead *head, const GArray *places, double grid_mm,
                              const BvMatrix *mixing, const BvPattern *pattern,
                              const BvProgress *progress, GError **error);
void bv_posterior_free(BvPosterior *posterior);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvPosterior, bv_posterior_free)

/* For each place: whether it is among the fewest that hold BV_CONFIDENCE together. Free it. */
guint8 *bv_posterior_region(const BvPosterior *posterior);
/* Of the ball about `middle` that holds BV_CONFIDENCE. */
double bv_posterior_radius(const BvPosterior *posterior, BvVec3 middle);
