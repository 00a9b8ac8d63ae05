#include "anatomy/affine.h"

#include <nifti2_io.h>
#include <string.h>

gboolean bv_affine_invert(const BvAffine *map, BvAffine *inverse)
{
    nifti_dmat44 whole = {.m[3][3] = 1};
    memcpy(whole.m, map->m, sizeof map->m);
    whole = nifti_dmat44_inverse(whole); /* all zeros if it is singular */
    memcpy(inverse->m, whole.m, sizeof inverse->m);
    BvVec3 probe = bv_affine_apply(inverse, bv_affine_apply(map, (BvVec3){1, 2, 3}));
    return bv_vec3_distance(probe, (BvVec3){1, 2, 3}) < 1e-6;
}
