#include "anatomy/atlas.h"
#include "anatomy/mni.h"
#include "support/support.h"

static void names_find_their_regions(void)
{
    g_assert_cmpint(bv_region_find("left hippocampus", NULL), ==, 37);
    g_assert_cmpint(bv_region_find("Temporal_Mid_R", NULL), ==, 86);
    g_assert_cmpint(bv_region_find("amyg right", NULL), ==, 42);
    g_assert_cmpint(bv_region_find("Left cuneus", NULL), ==, 45);
    g_autoptr(GError) error = NULL;
    g_assert_cmpint(bv_region_find("left mesial temporal", &error), ==, BV_NO_REGION);
    test_assert_refused(&error, "left hippocampus, left parahippocampal gyrus, left amygdala");
    g_assert_cmpint(bv_region_find("spleen", &error), ==, BV_NO_REGION);
    test_assert_refused(&error, "No region");
}

/* Textbook coordinates. */
static void landmarks_lie_in_their_regions(void)
{
    static const struct {
        BvVec3 mni;
        const char *name;
    } landmarks[] = {{{-28, -20, -15}, "left hippocampus"},
                     {{44, 8, 0}, "right insula"},
                     {{-10, -18, 8}, "left thalamus"},
                     {{58, -35, -3}, "right middle temporal gyrus"}};
    const BvAtlas *atlas = bv_atlas();
    g_assert_nonnull(atlas);
    for (gsize i = 0; i < G_N_ELEMENTS(landmarks); i++)
        g_assert_cmpint(bv_atlas_region_at(atlas, landmarks[i].mni), ==,
                        bv_region_find(landmarks[i].name, NULL));
    for (int region = 1; region <= BV_N_REGIONS; region++) {
        BvVec3 centre = bv_atlas_centre(atlas, region);
        g_assert_cmpint(bv_atlas_region_at(atlas, centre), ==, region);
        g_assert_cmpint(centre.x <= 0, ==, bv_region_side(region) == BV_SIDE_LEFT);
        g_assert_cmpfloat(bv_vec3_distance(bv_mni_of_place(bv_place_of_mni(centre)), centre), <,
                          1e-9);
    }
    g_assert_cmpfloat(bv_atlas_grey_matter(atlas, landmarks[3].mni), >, 0.9);
    g_assert_cmpfloat(bv_atlas_grey_matter(atlas, (BvVec3){0, -60, -40}), ==, 0); /* cerebellum */
    g_assert_cmpint(bv_region_lobe(bv_atlas_nearest_cortex(atlas, (BvVec3){-200, -20, -10})), ==,
                    BV_LOBE_TEMPORAL);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/atlas/names", names_find_their_regions);
    g_test_add_func("/atlas/landmarks", landmarks_lie_in_their_regions);
    return g_test_run();
}
