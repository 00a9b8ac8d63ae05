/* What a scan makes largest. Each is a function of a few products of a place's lead field G, so
 * all of them share one sweep over the places. */
#pragma once

#include "base/progress.h"
#include "head/forward.h"

typedef enum {
    BV_CRITERION_RATIO,    /* the most, over orientations q, of qᵀGᵀAGq / qᵀGᵀBGq */
    BV_CRITERION_MATCH,    /* pᵀG (GᵀAG)⁻¹ Gᵀp */
    BV_CRITERION_EVIDENCE, /* the log likelihood with the moment integrated out; see posterior.h */
} BvCriterionKind;

typedef struct {
    BvCriterionKind kind;
    BvMatrix *a, *b;    /* square; `b` may be NULL */
    BvMatrix *p;        /* a column; may be NULL */
    BvMatrix *mixing;   /* takes a lead field to their space; NULL if that is the electrodes' */
    BvVec3 orientation; /* zero if it is free */
} BvCriterion;

/* From matrices in the data's space; `mixing` takes a model's potentials there. */
BvCriterion *bv_criterion_new(BvCriterionKind kind, const BvMatrix *mixing, const BvMatrix *a,
                              const BvMatrix *b, const BvMatrix *p);
/* The evidence for a measured field, whose error has that precision. The moment's prior is of the
 * field's own size: without it, noise is fitted by huge moments that the electrodes hardly see. */
BvCriterion *bv_criterion_of_field(const BvMatrix *mixing, const BvMatrix *field,
                                   const BvMatrix *precision);
void bv_criterion_free(BvCriterion *criterion);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvCriterion, bv_criterion_free)

/* One score for each of `places` (BvVec3), on all cores. NULL if it is cancelled. */
BvMatrix *bv_criterion_sweep(const BvCriterion *criterion, const BvHead *head, int variant,
                             const GArray *places, const BvProgress *progress, GError **error);
/* The same for a forward model's coarse places. */
BvMatrix *bv_criterion_sweep_coarse(const BvCriterion *criterion, const BvForward *forward);
/* The best place within about `step_mm` of `start`, to a sixteenth of that. */
BvVec3 bv_criterion_refine(const BvCriterion *criterion, const BvHead *head, int variant,
                           BvVec3 start, double step_mm);
/* A unit vector, of either sign. */
BvVec3 bv_criterion_orientation(const BvCriterion *criterion, const BvHead *head, BvVec3 place);

/* Projects each place's three rows of a gain onto one orientation, unless that is zero. */
void bv_gain_hold_orientation(BvMatrix *gain, BvVec3 orientation);
