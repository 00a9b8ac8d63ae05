/* Intracranial contacts, sorted into the grids, strips and depth electrodes that carry them.
 * Places are mm, in the contacts' own axes. It never changes once made, and any thread may read it.
 */
#pragma once

#include "base/text.h"
#include "base/vec3.h"

/* What the contacts' coordinates are measured in. */
typedef enum {
    BV_SPACE_UNKNOWN,
    BV_SPACE_MNI,
    BV_SPACE_TALAIRACH,
    BV_SPACE_PATIENT,
} BvSpace;
extern const BvChoice bv_space_choices[];

typedef enum {
    BV_ARRAY_UNKNOWN, /* contacts that form neither a sheet nor a line */
    BV_ARRAY_GRID,
    BV_ARRAY_STRIP,
    BV_ARRAY_DEPTH,
} BvArrayKind;

typedef struct {
    const char *name;
    BvVec3 place;
    const char *group;  /* the array that a file names; may be NULL */
    BvArrayKind stated; /* what a file calls it; a surface contact counts as a strip's */
    int array;
    BvVec3 inward; /* a unit vector towards the brain; zero if there is brain all around */
} BvContact;

typedef struct {
    const char *name; /* interned */
    BvArrayKind kind;
    int count;
    int *members; /* among the contacts, in the order of their names */
    double spacing_mm;
    BvVec3 centre;
    /* Along the line or a grid's rows; across them; and the direction that is left, which leads
     * away from the brain if the array has a side. */
    BvVec3 axes[3];
} BvContactArray;

typedef struct {
    int n_contacts;
    BvContact *contacts; /* their texts are interned */
    int n_arrays;
    BvContactArray *arrays;
    BvSpace space; /* unknown too if the contacts cannot lie in the one that is stated */
    gpointer mri;  /* the patient's BvVolume, in the contacts' coordinates; or NULL */
    GDestroyNotify free_mri;
} BvImplant;

/* Finds each contact's `array` and `inward`. */
BvImplant *bv_implant_new(const BvContact *contacts, int count);
BvImplant *bv_implant_ref(BvImplant *implant);
void bv_implant_unref(BvImplant *implant);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvImplant, bv_implant_unref)

/* NULL if it has none of that name, or if `implant` is NULL. */
const BvContact *bv_implant_find(const BvImplant *implant, const char *name);
/* "grid", "strip", "depth" or "unknown". */
const char *bv_array_kind_id(BvArrayKind kind);
/* Such as "Grid C" or "Depth electrode LA". */
char *bv_array_title(const BvContactArray *array);
/* Such as "64 contacts, 9 mm apart; the brain is towards 0.8, 0.1, −0.6". */
char *bv_array_describe(const BvImplant *implant, const BvContactArray *array);
