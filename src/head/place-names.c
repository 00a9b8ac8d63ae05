#include "head/place-names.h"

#include "anatomy/atlas.h"
#include "anatomy/mni.h"

#define MIDLINE_MM 5.0

int bv_place_region(BvVec3 place)
{
    const BvAtlas *atlas = bv_atlas();
    if (!atlas)
        return BV_NO_REGION;
    int region = bv_atlas_region_at(atlas, bv_mni_of_place(place));
    return region ? region : bv_atlas_nearest_cortex(atlas, bv_mni_of_place(place));
}

static BvLobe lobe_by_direction(BvVec3 place)
{
    static const struct {
        double theta, phi; /* on the right */
        BvLobe lobe;
    } lobes[] = {{62, 62, BV_LOBE_FRONTAL},   {28, 10, BV_LOBE_FRONTAL},
                 {45, -45, BV_LOBE_PARIETAL}, {95, -76, BV_LOBE_OCCIPITAL},
                 {98, 12, BV_LOBE_TEMPORAL},  {92, -20, BV_LOBE_TEMPORAL}};
    BvVec3 on_right = {fabs(place.x), place.y, place.z};
    BvLobe best = BV_LOBE_NONE;
    double most = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(lobes); i++) {
        double along = bv_vec3_dot(on_right, bv_vec3_from_angles(lobes[i].theta, lobes[i].phi));
        best = along > most ? lobes[i].lobe : best;
        most = MAX(most, along);
    }
    return best;
}

BvLobe bv_place_lobe(BvVec3 place)
{
    const BvAtlas *atlas = bv_atlas();
    return atlas ? bv_region_lobe(bv_atlas_nearest_cortex(atlas, bv_mni_of_place(place)))
                 : lobe_by_direction(place);
}

BvSide bv_place_side(BvVec3 place)
{
    return fabs(place.x) < MIDLINE_MM ? BV_SIDE_MIDLINE
           : place.x < 0              ? BV_SIDE_LEFT
                                      : BV_SIDE_RIGHT;
}

char *bv_place_describe(BvVec3 place)
{
    return bv_lobe_name(bv_place_side(place), bv_place_lobe(place));
}
