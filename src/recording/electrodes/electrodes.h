/* Electrode positions from a file. */
#pragma once

#include "base/text.h"
#include "recording/electrodes/implant.h"

typedef enum { BV_HEAD_SCALP, BV_HEAD_INTRACRANIAL } BvHeadKind;
extern const BvChoice bv_head_choices[];

typedef struct {
    int count;
    GStrv names;
    BvVec3 *directions; /* from the centre of the sphere that fits them best; NULL for contacts */
    char *notice;       /* what was assumed, or NULL */
    BvImplant *implant; /* of intracranial contacts, in the order of `names`; NULL on the scalp */
} BvElectrodes;

/* A BIDS electrodes.tsv, a table of θ and φ, or an .elc, .sfp or .locs file; in any unit. */
BvElectrodes *bv_electrodes_read(const char *path, GError **error);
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
