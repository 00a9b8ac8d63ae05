/* The idealised 10-20, 10-10 and 10-5 electrode sites. */
#pragma once

#include "base/vec3.h"

typedef enum { BV_SIDE_NONE, BV_SIDE_LEFT, BV_SIDE_MIDLINE, BV_SIDE_RIGHT } BvSide;

typedef struct {
    const char *name; /* interned, in the usual letter case; T3 stays T3 */
    BvVec3 direction;
    BvSide side;
    gboolean is_interpolated; /* between the tabulated 10-10 sites */
} BvSite;

/* In any letter case; NULL if the name is no site. */
const BvSite *bv_site_find(const char *name);
/* Ignores letter case, and knows that T3 is T7. */
gboolean bv_site_same(const char *a, const char *b);
/* Whether it is the name of an ear lobe or a mastoid. */
gboolean bv_site_is_ear(const char *name);

#define BV_N_TEN_TWENTY 19
/* The names of the 10-20 system, then NULL. */
extern const char *const bv_ten_twenty[BV_N_TEN_TWENTY + 1];
