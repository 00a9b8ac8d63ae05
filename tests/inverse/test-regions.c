/* Choosing and naming places by the atlas. */
#include "anatomy/atlas.h"
#include "anatomy/mni.h"
#include "base/json.h"
#include "scene.h"
#include "support/support.h"

static const BvVec3 middle_temporal = {-58, -30, -8};

static Scene *scene_with(BvVec3 mni, double size_nam, int count)
{
    Scene *scene = scene_new(SCENE_TEN_TWENTY, 200, 40, 1);
    BvVec3 place = bv_place_of_mni(mni);
    for (int k = 0; k < count; k++)
        scene_plant(scene, (Dipole){place, bv_vec3_scale(bv_vec3_unit(place), -size_nam)},
                    5 + 1.7 * k);
    return scene;
}

static const char *put(BvVec3 mni, double size_nam)
{
    g_autoptr(Scene) scene = scene_with(mni, size_nam, 1);
    scene_write_edf(scene, test_path("a.edf"), 40, (BvInterval){0});
    return test_path("a.edf");
}

static JsonObject *run(const char *command, const char *path, const char *option)
{
    return test_json(test_cli(command, path, "--time=5", "--json", option, NULL));
}

static BvVec3 mni_of(JsonObject *result)
{
    BvVec3 mni;
    g_assert_true(bv_json_get_vec3(result, "mni_mm", &mni));
    return mni;
}

static void a_source_is_named_by_side_and_lobe(void)
{
    const struct {
        BvVec3 mni;
        const char *side, *lobe;
    } cases[] = {{middle_temporal, "left", "temporal"},
                 {{36, 35, 30}, "right", "frontal"},
                 {{-38, -55, 48}, "left", "parietal"},
                 {{22, -88, 12}, "right", "occipital"},
                 {{0, 25, 48}, "midline", "frontal"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        JsonObject *found = run("localize", put(cases[i].mni, 1000), NULL);
        g_assert_cmpstr(bv_json_get_string(found, "side"), ==, cases[i].side);
        g_assert_cmpstr(bv_json_get_string(found, "lobe"), ==, cases[i].lobe);
        g_assert_cmpfloat(bv_vec3_distance(mni_of(found), cases[i].mni), <, 15);
        g_assert_cmpuint(json_array_get_length(json_object_get_array_member(found, "regions")), >,
                         0);
    }
    JsonObject *nothing = run("localize", put(middle_temporal, 0), NULL);
    g_assert_true(json_object_get_null_member(nothing, "side"));
    g_assert_true(json_object_get_null_member(nothing, "probability") ||
                  json_object_get_double_member(nothing, "probability") < 0.6);
}

static void a_region_is_searched_within_itself(void)
{
    const char *path = put(middle_temporal, 1000);
    for (int region = 1; region <= BV_N_REGIONS; region += 7) {
        g_autofree char *id = bv_region_id(region), *option = g_strconcat("--region=", id, NULL),
                        *name = bv_region_name(region);
        JsonObject *found = run("beamform", path, option);
        g_assert_cmpstr(bv_json_get_string(found, "aim"), ==, name);
        g_assert_true(bv_atlas_region_at(bv_atlas(), mni_of(found)) == region ||
                      bv_vec3_distance(mni_of(found), bv_atlas_centre(bv_atlas(), region)) < 5);
    }
    JsonObject *own = run("beamform", path, "--region=left middle temporal gyrus"),
               *other = run("beamform", path, "--region=right hippocampus"),
               *typed = run("beamform", path, "--mni=-58,-30,-8");
    g_assert_cmpfloat(bv_vec3_distance(mni_of(own), middle_temporal), <, 10);
    g_assert_cmpstr(bv_json_get_string(own, "verdict"), ==, "discharge-like");
    g_assert_nonnull(strstr(test_cli("beamform", path, "--time=5", "--mni=-32,-28,-8", NULL).err,
                            "outside its likely region"));
    g_assert_true(json_object_get_boolean_member(other, "from_elsewhere"));
    g_assert_cmpfloat(bv_vec3_distance(mni_of(typed), middle_temporal), <, 1e-6);
    g_assert_nonnull(strstr(test_cli("beamform", path, "--time=5", "--mni=0,0,120", NULL).err,
                            "outside the brain"));
}

static void no_number_of_events_shrinks_the_region_to_nothing(void)
{
    g_autoptr(Scene) scene = scene_with(middle_temporal, 5000, 20);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    BvEpochRequest request = click_at(5);
    request.averages = TRUE;
    g_autoptr(BvBeamformer) beamformer = prepare(wiring, request);
    g_assert_cmpint(beamformer->estimate->n_events, ==, 20);
    /* 95% of a normal error of 6 mm along each axis lies within 16.8 mm. */
    g_assert_cmpfloat(beamformer->estimate->sources[0].confidence_mm, >, 16.8);
    g_assert_cmpfloat(beamformer->estimate->sources[0].confidence_mm, <, 25);
}

static void without_the_template_all_else_works(void)
{
    const char *path = put(middle_temporal, 1000);
    g_setenv("BEAMVIEW_TEMPLATES", test_path("none"), TRUE);
    JsonObject *found = run("localize", path, NULL);
    TestRun by_name = test_cli("beamform", path, "--time=5", "--region=left amygdala", NULL);
    g_unsetenv("BEAMVIEW_TEMPLATES");
    g_assert_cmpstr(bv_json_get_string(found, "region"), ==, "left temporal");
    g_assert_cmpuint(json_array_get_length(json_object_get_array_member(found, "regions")), ==, 0);
    g_assert_nonnull(strstr(by_name.err, "mricron-data"));
}

static void a_saved_place_keeps_to_its_frame(void)
{
    const char *path = put(middle_temporal, 1000), *notebook = test_path("a.edf.beamview.json");
    g_assert_true(g_file_set_contents(
        notebook,
        "{\"version\": 1, \"places\": ["
        "{\"name\": \"Old\", \"position_mm\": [-55, 10, 0], \"orientation\": [0, 0, 0]},"
        "{\"name\": \"Grid\", \"position_mm\": [9, 9, 9], \"orientation\": [0, 0, 0], "
        "\"frame\": \"contacts\"}]}",
        -1, NULL));
    BvVec3 place;
    g_assert_true(bv_json_get_vec3(run("beamform", path, "--place=Old"), "position_mm", &place));
    g_assert_cmpfloat(bv_vec3_distance(place, (BvVec3){-55, 10, 0}), ==, 0);
    g_assert_cmpint(test_cli("beamform", path, "--time=5", "--place=Grid", NULL).status, ==, 1);
    TestRun added = test_cli("places", path, "--add=New", "--mni=-58,-30,-8", "--json", NULL);
    g_assert_nonnull(strstr(added.out, "\"frame\" : \"sphere\""));
    g_assert_nonnull(strstr(added.out, "\"frame\" : \"contacts\""));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/regions/names", a_source_is_named_by_side_and_lobe);
    g_test_add_func("/regions/search", a_region_is_searched_within_itself);
    g_test_add_func("/regions/floor", no_number_of_events_shrinks_the_region_to_nothing);
    g_test_add_func("/regions/no-template", without_the_template_all_else_works);
    g_test_add_func("/regions/frames", a_saved_place_keeps_to_its_frame);
    return g_test_run();
}
