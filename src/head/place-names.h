/* What a place in the sphere is called: by the atlas, or without it by its direction alone. */
#pragma once

#include "anatomy/regions.h"

/* The one that holds it, or else the nearest of the cortex; BV_NO_REGION without the atlas. */
int bv_place_region(BvVec3 place);
/* That of the nearest cortex. */
BvLobe bv_place_lobe(BvVec3 place);
BvSide bv_place_side(BvVec3 place);
/* "left temporal" */
char *bv_place_describe(BvVec3 place);
