/* Between the spherical head and MNI space, both in mm. */
#pragma once

#include "base/vec3.h"

/* For a source. */
BvVec3 bv_mni_of_place(BvVec3 place);
BvVec3 bv_place_of_mni(BvVec3 mni);
/* For a point on the sphere's scalp, such as an electrode. */
BvVec3 bv_mni_of_scalp(BvVec3 point);
