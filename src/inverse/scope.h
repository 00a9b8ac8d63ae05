/* Where a search may end. */
#pragma once

#include "head/head.h"

typedef enum {
    BV_SCOPE_HEAD,
    BV_SCOPE_AROUND, /* 60° × 60° × 0.4 in θ, φ and eccentricity, as in Ward et al.; among contacts,
                        20 mm */
    BV_SCOPE_PLACE, /* no search */
} BvScopeKind;

typedef struct {
    BvScopeKind kind;
    BvVec3 place;       /* unused for the whole head */
    BvVec3 orientation; /* zero if free */
} BvScope;

gboolean bv_scope_holds(const BvScope *scope, const BvHead *head, BvVec3 place);
