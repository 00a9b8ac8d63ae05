/* Places that the reader types, drags or has saved, for either head. These need no conductivities,
 * so they take a wiring in place of a BvHead. A NULL wiring stands for the scalp. */
#pragma once

#include "signal/wiring.h"

/* Fails with the cause if no source can lie there. */
gboolean bv_reach_check(const BvWiring *wiring, BvVec3 place, GError **error);
/* The same for a point in MNI space, which gives `place`. */
gboolean bv_reach_of_mni(const BvWiring *wiring, BvVec3 mni, BvVec3 *place, GError **error);
/* A place near it where one can. */
BvVec3 bv_reach_limit(const BvWiring *wiring, BvVec3 place);
/* A rough name, such as "left temporal" or "12 mm from C4". */
char *bv_reach_describe(const BvWiring *wiring, BvVec3 place);
/* From a place towards the nearest contact, or straight out of a scalp. A unit vector. */
BvVec3 bv_reach_outward(const BvWiring *wiring, BvVec3 place);
