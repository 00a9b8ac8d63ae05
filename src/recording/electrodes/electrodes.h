/* Electrode positions, from a file of their own or from a recording. */
#pragma once

#include "base/text.h"
#include "recording/electrodes/axes.h"
#include "recording/electrodes/implant.h"

typedef enum { BV_HEAD_SCALP, BV_HEAD_INTRACRANIAL } BvHeadKind;
extern const BvChoice bv_head_choices[];

typedef struct {
    int count;
    GStrv names;
    BvVec3 *directions;   /* from the centre of the sphere that fits them best; NULL for contacts */
    char *notice;         /* what was assumed, or NULL */
    BvImplant *implant;   /* of intracranial contacts, in the order of `names`; NULL on the scalp */
    BvStatedSpace stated; /* of those */
    char *path;           /* NULL for those inside a recording */

    /* The rest is for the scalp alone. */
    gboolean has_sites_too; /* the built-in sites stand in for the names that it lacks */
    BvCapAxes axes;
    char *axes_notice;           /* private: the part of `notice` about the axes that were found */
    gboolean seems_intracranial; /* private */
} BvElectrodes;

/* A BIDS electrodes.tsv, a table of θ and φ, or a .ced, .elc, .sfp or .locs file; in any unit. */
BvElectrodes *bv_electrodes_read(const char *path, GError **error);
/* Fits a scalp to them, and finds which way it faces. */
BvElectrodes *bv_electrodes_fit(const BvPositions *positions, GError **error);
/* Takes the file's axes to be as the code says; or as they were found, for NULL or BV_AXES_AUTO.
 * Renews the directions and the notice. */
gboolean bv_electrodes_set_axes(BvElectrodes *electrodes, const char *code, GError **error);
/* The same kinds of file, for either head. Contacts keep their axes, and are brought to mm. */
BvElectrodes *bv_electrodes_read_for(const char *path, BvHeadKind head, GError **error);
/* Intracranial contacts, for simulations. Their arrays are found from names and places. */
BvElectrodes *bv_electrodes_new_contacts(const char *const *names, const BvVec3 *places_mm,
                                         int count);
void bv_electrodes_free(BvElectrodes *electrodes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvElectrodes, bv_electrodes_free)

/* Whether two names mean one electrode: T3 is T7 on the scalp alone. */
gboolean bv_electrode_same(BvHeadKind head, const char *a, const char *b);
/* On the scalp: from the file, or from the built-in sites if `electrodes` is NULL. NULL if it has
 * no such name.
 */
const BvVec3 *bv_electrodes_direction(const BvElectrodes *electrodes, const char *name);
