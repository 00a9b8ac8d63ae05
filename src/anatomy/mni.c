#include "anatomy/mni.h"

#include "anatomy/affine.h"

/* The regression of Colin27's 19 electrodes of the 10-20 system on the sphere's. */
static const BvAffine to_mni = {
    {{0.980, 0.001, 0.002, 0.6}, {0.007, 1.097, 0.053, -14.7}, {-0.003, -0.101, 1.138, -4.3}}};

/* A sphere has skull and scalp where a head has its base, and so places low sources too high. Under
 * this height in MNI space, they are lowered by this share of their depth. */
#define BIASED_UNDER_MM 20.0
#define BIAS_SHARE 0.0

BvVec3 bv_mni_of_scalp(BvVec3 point)
{
    return bv_affine_apply(&to_mni, point);
}

BvVec3 bv_mni_of_place(BvVec3 place)
{
    BvVec3 mni = bv_affine_apply(&to_mni, place);
    mni.z -= BIAS_SHARE * MAX(BIASED_UNDER_MM - mni.z, 0);
    return mni;
}

BvVec3 bv_place_of_mni(BvVec3 mni)
{
    BvAffine to_sphere;
    bv_affine_invert(&to_mni, &to_sphere);
    mni.z += BIAS_SHARE / (1 + BIAS_SHARE) * MAX(BIASED_UNDER_MM - mni.z, 0);
    return bv_affine_apply(&to_sphere, mni);
}
