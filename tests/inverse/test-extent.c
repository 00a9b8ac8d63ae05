/* One place, two, or none that can be named; and the clicked row between two. */
#include "cli/cli.h"
#include "inverse/discharges.h"
#include "inverse/wording.h"

#define WAVE_S 12.0

static const Dipole left = {{-60, 12, 4}, {820, -160, -50}, BV_SHAPE_SPIKE_WAVE};
static const Dipole others[] = {{{60, 12, 4}, {-700, -140, -50}, BV_SHAPE_SPIKE_WAVE},
                                {{36, -44, 34}, {-380, 460, -360}, BV_SHAPE_SPIKE_WAVE},
                                {{30, 50, 30}, {-320, -520, -320}, BV_SHAPE_SPIKE}};

static Scene *two_sources(Dipole other, double lag_s, guint32 seed)
{
    Scene *scene = scene_new(SCENE_TEN_TWENTY, DISCHARGE_HZ, 24, seed);
    scene_plant(scene, left, WAVE_S);
    scene_plant(scene, other, WAVE_S + lag_s);
    return scene;
}

static BvBeam *click_row(const Scene *scene, double time_s, const char *electrode)
{
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    BvEpochRequest request = click_at(time_s);
    request.snaps = TRUE;
    request.row[0] = electrode;
    return search(wiring, request, NULL);
}

static double projected_at(const BvBeam *beam, const char *electrode)
{
    g_autoptr(BvMatrix) fields = bv_matrix_copy(beam->fields),
                        at_peak = bv_columns_around(beam->courses.data, beam->peak, 0, 0);
    bv_matrix_centre_columns(fields);
    int row = bv_wiring_find(bv_head_wiring(bv_beam_epoch(beam)->head), electrode);
    return bv_dot(fields->cols, BV_ROW(fields, row), at_peak->data);
}

static void two_sources_at_once_are_both_placed(void)
{
    for (guint i = 0; i < 2 * G_N_ELEMENTS(others); i++) {
        g_autoptr(Scene) scene = two_sources(others[i / 2], 0, i + 1);
        g_autoptr(BvBeam) beam = click_row(scene, WAVE_S, "T3");
        const BvEstimate *found = beam->beamformer->estimate;
        g_test_message("case %u", i);
        g_assert_cmpint(found->extent, ==, BV_EXTENT_TWO);
        for (int k = 0; k < 2; k++)
            g_assert_cmpfloat(
                bv_vec3_distance(found->sources[k].position, k ? others[i / 2].place : left.place),
                <, MIN(found->sources[k].confidence_mm, 35));
        g_assert_cmpfloat(beam->explained, >, 0.9);
    }
}

static void aimed_at_one_of_two_it_gives_that_one(void)
{
    g_autoptr(Scene) scene = two_sources(others[0], 0, 1);
    g_autoptr(BvBeam) both = click_row(scene, WAVE_S, NULL),
                      one = bv_beam_new(both->beamformer, (BvAim){left.place});
    g_assert_cmpfloat(projected_at(both, "T4"), <, -30);
    g_assert_cmpfloat(projected_at(one, "T3"), <, projected_at(both, "T3"));
    g_assert_cmpfloat(projected_at(one, "T4"), >, 0);
}

static void the_clicked_row_decides_between_two_waves(void)
{
    for (int lag_ms = 0; lag_ms <= 60; lag_ms += 60) {
        double lag_s = lag_ms / 1e3;
        g_autoptr(Scene) scene = two_sources(others[0], lag_s, 2);
        g_autoptr(BvBeam) on_left = click_row(scene, WAVE_S + lag_s / 2, "T3"),
                          on_right = click_row(scene, WAVE_S + lag_s / 2, "T4");
        g_assert_cmpfloat(on_left->aim.place.x, <, -30);
        g_assert_cmpfloat(on_right->aim.place.x, >, 30);
        g_assert_cmpfloat_with_epsilon(bv_beam_epoch(on_left)->time_s, WAVE_S, 0.011);
        g_assert_cmpfloat_with_epsilon(bv_beam_epoch(on_right)->time_s, WAVE_S + lag_s, 0.011);
    }
}

static void one_source_is_not_split(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (guint32 seed = 1; seed <= 12; seed++) {
        g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, DISCHARGE_HZ, 24, seed);
        BvVec3 way = bv_random_direction(random);
        way.z = fabs(way.z);
        scene_plant(scene,
                    (Dipole){bv_vec3_scale(way, g_rand_double_range(random, 40, 72)),
                             bv_vec3_scale(bv_random_direction(random), 100.0 * seed + 200),
                             seed % 4},
                    WAVE_S);
        g_autoptr(BvBeam) beam = click_row(scene, WAVE_S, NULL);
        g_assert_cmpint(beam->beamformer->estimate->extent, ==, BV_EXTENT_ONE);
    }
}

static void assert_named(const Scene *scene, const char *name)
{
    const char *path = test_path("wide.edf");
    scene_write_edf(scene, path, 24, (BvInterval){0});
    static const char *const commands[] = {"beamform", "localize"};
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        JsonObject *result = JSON_OF(commands[i], path, "--time", "12");
        g_assert_cmpstr(json_object_get_string_member(result, "extent"), ==, name);
        g_assert_cmpstr(json_object_get_string_member(result, "region"), ==, name);
        g_assert_cmpuint(json_array_get_length(json_object_get_array_member(result, "sources")), ==,
                         0);
    }
}

static void wide_fields_get_no_lobe(void)
{
    g_autoptr(Scene) both = scene_new(SCENE_TEN_TWENTY, DISCHARGE_HZ, 24, 1),
                     one_side = scene_new(SCENE_32, DISCHARGE_HZ, 24, 2);
    plant_generalised(both, WAVE_S, 1);
    assert_named(both, "generalised");
    /* Four patches of one hemisphere, too far apart to pass for fewer. */
    static const double angles[][2] = {{80, 115}, {35, 180}, {88, 180}, {80, 245}};
    for (int i = 0; i < 4; i++) {
        BvVec3 place = bv_place_from_angles(angles[i][0], angles[i][1], 0.8);
        scene_plant(one_side,
                    (Dipole){place, bv_vec3_scale(bv_vec3_unit(place), i == 1 ? 900 : -900),
                             BV_SHAPE_SPIKE},
                    WAVE_S);
    }
    assert_named(one_side, "widespread");
}

static void the_commands_give_both_sources_and_take_a_row(void)
{
    g_autoptr(Scene) scene = two_sources(others[0], 0, 1);
    const char *path = test_path("two.edf");
    scene_write_edf(scene, path, 24, (BvInterval){0});
    for (int i = 0; i < 4; i++) {
        JsonObject *result = JSON_OF(i & 1 ? "localize" : "beamform", path, "--time", "12",
                                     "--montage", "average", "--row", i & 2 ? "T4-Avg" : "T3-Avg");
        g_assert_cmpstr(json_object_get_string_member(result, "region"), ==,
                        i & 2 ? "right temporal and left temporal"
                              : "left temporal and right temporal");
        g_assert_cmpuint(json_array_get_length(json_object_get_array_member(result, "sources")), ==,
                         2);
    }
    cli_assert_fails(test_cli("beamform", path, "--time", "12", "--row", "X9", NULL), 1, "X9");
    cli_assert_fails(test_cli("localize", path, "--time", "12,15", "--average", NULL), 2,
                     "a single wave");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/extent/two", two_sources_at_once_are_both_placed);
    g_test_add_func("/extent/one-of-two", aimed_at_one_of_two_it_gives_that_one);
    g_test_add_func("/extent/row", the_clicked_row_decides_between_two_waves);
    g_test_add_func("/extent/one", one_source_is_not_split);
    g_test_add_func("/extent/wide", wide_fields_get_no_lobe);
    g_test_add_func("/extent/commands", the_commands_give_both_sources_and_take_a_row);
    return g_test_run();
}
