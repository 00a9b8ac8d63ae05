/* The unbounded conductor around intracranial contacts. Places are mm, in the contacts' axes. */
#pragma once

#include "base/matrix.h"
#include "signal/wiring.h"

#define BV_MEDIUM_REACH_MM 40.0
/* Nearer than this, a contact is no point and a source no dipole. */
#define BV_MEDIUM_NEAREST_MM 4.0
#define BV_CONTACT_RADIUS_MM 1.0 /* within it the field stops growing */

/* Contacts × 3: the µV for 1 nA·m along x, y and z. Not re-referenced. */
BvMatrix *bv_medium_lead_field(const BvVec3 *contacts, int count, BvVec3 place);
/* Such as "12 mm from LA4", by the nearest contact; in a standard space, with the atlas's region.
 */
char *bv_medium_describe(const BvWiring *wiring, BvVec3 place);

/* Where a source may lie: within reach of a contact, and on the brain's side of the nearest. */
typedef struct BvMedium BvMedium;
/* Takes the sides from the wiring's whole implant, so that leaving contacts out changes none. */
BvMedium *bv_medium_around(const BvWiring *wiring);
void bv_medium_free(BvMedium *medium);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvMedium, bv_medium_free)
gboolean bv_medium_holds(const BvMedium *medium, BvVec3 place);
/* A place near it that is held; the same place if it is. Needs a contact. */
BvVec3 bv_medium_limit(const BvMedium *medium, BvVec3 place);
