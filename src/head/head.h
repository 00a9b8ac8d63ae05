/* The conductor around a wiring's electrodes: a sphere under the scalp, or an unbounded medium
 * around intracranial contacts. Any thread may use it. */
#pragma once

#include "head/sphere.h"
#include "signal/wiring.h"

typedef struct BvHead BvHead;

/* `skull_ratio` is the brain's conductivity over the skull's; it plays no part among contacts. */
BvHead *bv_head_new(BvWiring *wiring, double skull_ratio);
BvHead *bv_head_ref(BvHead *head);
void bv_head_unref(BvHead *head);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvHead, bv_head_unref)

/* Its electrodes are the wiring's, in that order. */
BvWiring *bv_head_wiring(const BvHead *head);
gboolean bv_head_is_scalp(const BvHead *head);
double bv_head_skull_ratio(const BvHead *head);
/* In mm. */
BvVec3 bv_head_electrode(const BvHead *head, int electrode);

typedef struct {
    BvVec3 low, high;
} BvBox;

/* Around the electrodes and every place that it holds. */
BvBox bv_head_box(const BvHead *head);
/* Whether a source may lie there. */
gboolean bv_head_holds(const BvHead *head, BvVec3 place);
/* From 0 to 1: how likely a place that it holds is to be cortex. */
double bv_head_prior(const BvHead *head, BvVec3 place);
/* Appends `middle`, and those of its 26 neighbours `step_mm` away that the head holds. */
void bv_head_add_cube(const BvHead *head, BvVec3 middle, double step_mm, GArray *places);
/* A rough name, such as "left temporal" or "12 mm from C4". */
char *bv_head_describe(const BvHead *head, BvVec3 place);

/* Electrodes × 3: the µV for 1 nA·m along x, y and z. Not re-referenced. */
BvMatrix *bv_head_lead_field(const BvHead *head, BvVec3 place);

/* No skull's conductivity is known, so a scalp comes in variants that span the plausible ones. */
#define BV_HEAD_AS_SET (-1)
int bv_head_count_variants(const BvHead *head);
/* (3 · places) × electrodes: the lead fields' transposes, for many places at once. `variant` may be
 * BV_HEAD_AS_SET. */
BvMatrix *bv_head_gain(const BvHead *head, int variant, const BvVec3 *places, int count);

/* See forward.h. It is computed at the first call for a spacing, and the head keeps it. A spacing
 * of 0 is the default. */
typedef struct BvForward BvForward;
const BvForward *bv_head_forward(BvHead *head, double spacing_mm, GError **error);
