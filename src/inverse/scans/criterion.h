/* What a scan makes largest. Each is a function of a few products of a place's lead field G, so
 * all of them share one sweep over the places. */
#pragma once

#include "base/progress.h"
#include "inverse/scans/fields.h"

typedef enum {
    BV_CRITERION_RATIO,    /* the most, over orientations q, of qᵀGᵀAGq / qᵀGᵀBGq */
    BV_CRITERION_MATCH,    /* pᵀG (GᵀAG)⁻¹ Gᵀp */
    BV_CRITERION_EVIDENCE, /* the log likelihood with the moment integrated out; see posterior.h */
} BvCriterionKind;

typedef struct {
    BvCriterionKind kind;
    BvMatrix *a, *b; /* electrodes × electrodes; `b` may be NULL */
    BvMatrix *p;     /* electrodes × 1; may be NULL */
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
BvMatrix *bv_criterion_sweep(const BvCriterion *criterion, const BvFields *fields,
                             const GArray *places, const BvProgress *progress, GError **error);
/* The best place within about `step_mm` of `start`, to a sixteenth of that. */
BvVec3 bv_criterion_refine(const BvCriterion *criterion, const BvFields *fields, const BvHead *head,
                           BvVec3 start, double step_mm);
/* A unit vector, of either sign. */
BvVec3 bv_criterion_orientation(const BvCriterion *criterion, const BvFields *fields, BvVec3 place);
