#include "anatomy/mni.h"

#include "anatomy/affine.h"

/* The regression of Colin27's 19 electrodes of the 10-20 system on the sphere's. */
static const BvAffine to_mni = {
    {{0.980, 0.001, 0.002, 0.6}, {0.007, 1.097, 0.053, -14.7}, {-0.003, -0.101, 1.138, -4.3}}};

/* A real skull and scalp are thicker at the sides and the top than the sphere's, so there a source
 * lies further in than that map says. The shares are about two thirds of what patches of cortex in
 * fsaverage's three-layer head show, as other heads will differ. */
#define SIDEWAYS 0.9
#define UPWARDS 0.85
#define UPWARDS_FROM_MM 20.0

BvVec3 bv_mni_of_scalp(BvVec3 point)
{
    return bv_affine_apply(&to_mni, point);
}

BvVec3 bv_mni_of_place(BvVec3 place)
{
    BvVec3 mni = bv_affine_apply(&to_mni, place);
    double height = mni.z - UPWARDS_FROM_MM;
    return (BvVec3){SIDEWAYS * mni.x, mni.y, UPWARDS_FROM_MM + (height > 0 ? UPWARDS : 1) * height};
}

BvVec3 bv_place_of_mni(BvVec3 mni)
{
    BvAffine to_sphere;
    bv_affine_invert(&to_mni, &to_sphere);
    double height = mni.z - UPWARDS_FROM_MM;
    return bv_affine_apply(
        &to_sphere,
        (BvVec3){mni.x / SIDEWAYS, mni.y, UPWARDS_FROM_MM + height / (height > 0 ? UPWARDS : 1)});
}
