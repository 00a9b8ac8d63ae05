/* Where the regions lie in the template. Points are mm in MNI space. It never changes once made,
 * and any thread may read it. */
#pragma once

#include "anatomy/regions.h"

typedef struct BvAtlas BvAtlas;

/* Made at the first call, which takes about 30 ms. NULL if the template is not installed. */
const BvAtlas *bv_atlas(void);

/* The region that holds the point; BV_NO_REGION in white matter, the cerebellum and outside. */
int bv_atlas_region_at(const BvAtlas *atlas, BvVec3 mni);
/* The nearest region of the cortex, however far that is. */
int bv_atlas_nearest_cortex(const BvAtlas *atlas, BvVec3 mni);
/* From 0 to 1: the share of cortex within a few mm. */
double bv_atlas_grey_matter(const BvAtlas *atlas, BvVec3 mni);
/* The point of a region that is nearest to its centre of mass. */
BvVec3 bv_atlas_centre(const BvAtlas *atlas, int region);
