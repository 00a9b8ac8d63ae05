/* Where a search may end. */
#pragma once

#include "head/head.h"

typedef enum {
    BV_SCOPE_HEAD,
    BV_SCOPE_AROUND, /* 60° × 60° × 0.4 in θ, φ and eccentricity, as in Ward et al.; among contacts,
                        20 mm */
    BV_SCOPE_PLACE,  /* no search */
    BV_SCOPE_REGION, /* of the atlas */
} BvScopeKind;

typedef struct {
    BvScopeKind kind;
    BvVec3 place;       /* unused for the whole head */
    BvVec3 orientation; /* zero if free */
    int region;
} BvScope;

/* Its place is the region's centre. Fails without the atlas, and among contacts. */
gboolean bv_scope_of_region(BvScope *scope, const BvWiring *wiring, int region, GError **error);
gboolean bv_scope_holds(const BvScope *scope, const BvHead *head, BvVec3 place);
