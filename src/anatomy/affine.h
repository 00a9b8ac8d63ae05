/* A linear map and a shift. */
#pragma once

#include "base/vec3.h"

#include <glib.h>

typedef struct {
    double m[3][4]; /* the last column is the shift */
} BvAffine;

static inline BvVec3 bv_affine_apply(const BvAffine *map, BvVec3 point)
{
    return (BvVec3){bv_vec3_dot(bv_vec3_from_array(map->m[0]), point) + map->m[0][3],
                    bv_vec3_dot(bv_vec3_from_array(map->m[1]), point) + map->m[1][3],
                    bv_vec3_dot(bv_vec3_from_array(map->m[2]), point) + map->m[2][3]};
}

/* FALSE if it has no inverse. */
gboolean bv_affine_invert(const BvAffine *map, BvAffine *inverse);
