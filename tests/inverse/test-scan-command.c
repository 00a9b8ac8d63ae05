/* beamview-cli localize */
#include "inverse/implanted.h"
#include "inverse/scanning.h"
#include "simulate/planting.h"

static BvVec3 position_in(JsonObject *result)
{
    JsonArray *position = json_object_get_array_member(result, "position_mm");
    return (BvVec3){json_array_get_double_element(position, 0),
                    json_array_get_double_element(position, 1),
                    json_array_get_double_element(position, 2)};
}

static const char *spiking_file(void)
{
    g_autoptr(Scene) scene = spiking_scene(temporal_dipole, 1);
    const char *path = test_path("spikes.edf");
    scene_write_edf(scene, path, 20, (BvInterval){0});
    return path;
}

static void all_methods_stand_side_by_side(void)
{
    const char *path = spiking_file(), *picture = test_path("source.svg");
    JsonObject *result = test_json(test_cli("localize", path, "--time=3,6.1,9.3,12", "--grid=8",
                                            "--method=all", "--json", "-o", picture, NULL));
    JsonArray *methods = json_object_get_array_member(result, "methods");
    g_assert_cmpuint(json_array_get_length(methods), ==, BV_N_LOCALIZERS);
    for (guint i = 0; i < BV_N_LOCALIZERS; i++) {
        JsonObject *one = json_array_get_object_element(methods, i);
        g_assert_cmpstr(json_object_get_string_member(one, "method"), ==,
                        bv_localizer_choices[i].id);
        g_assert_cmpfloat(bv_vec3_distance(position_in(one), temporal_dipole.place), <, 15);
    }
    g_assert_true(g_file_test(picture, G_FILE_TEST_EXISTS));
    TestRun text = test_cli("localize", path, "--time=3", "--method=auto,spread", "--grid=8", NULL);
    g_assert_nonnull(strstr(text.out, "An estimate"));
    g_assert_nonnull(strstr(text.out, "Left temporal"));
}

static void marks_are_events(void)
{
    const char *path = test_path("demo.edf");
    test_json(test_cli("simulate", "--duration=40", "--json", "-o", path, NULL));
    JsonObject *result =
        test_json(test_cli("localize", path, "--marks=Plain spike", "--json", NULL));
    g_assert_cmpint(json_object_get_int_member(result, "events"), ==, 3);
    g_assert_cmpfloat(bv_vec3_distance(position_in(result), bv_demo_sources[0].place), <, 10);
    TestRun empty = test_cli("localize", path, "--marks=Nothing", NULL);
    g_assert_cmpint(empty.status, !=, 0);
    g_assert_nonnull(strstr(empty.err, "Nothing"));
}

static void positions_may_be_in_any_unit(void)
{
    const char *path = implanted_file("implant");
    Layout layout = mixed_layout();
    static const double units_mm[] = {1, 10, 1000};
    for (gsize i = 0; i < G_N_ELEMENTS(units_mm); i++) {
        const char *table = write_layout(&layout, test_path("contacts.tsv"), units_mm[i]);
        JsonObject *result =
            test_json(test_cli("localize", path, "--head=intracranial", "--electrodes", table,
                               "--time=4.5", "--grid=6", "--json", NULL));
        g_assert_cmpfloat(bv_vec3_distance(position_in(result), IMPLANTED_PLACE), <, 5);
    }
}

static void real_seizures_lie_on_their_side(void)
{
    static const char *const names[] = {"epilepsy/siena/PN12-1_seizure.edf",
                                        "epilepsy/siena/PN00-1_seizure.edf"};
    for (int is_right = 0; is_right < 2; is_right++) {
        const char *path = test_data(names[is_right]);
        if (!path)
            return;
        JsonObject *result = test_json(test_cli("localize", path, "--from=16", "--to=26",
                                                "--method=auto,lcmv,spread", "--json", NULL));
        JsonArray *methods = json_object_get_array_member(result, "methods");
        for (guint i = 0; i < 3; i++)
            g_assert_cmpint(position_in(json_array_get_object_element(methods, i)).x > 0, ==,
                            is_right);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/command/methods", all_methods_stand_side_by_side);
    g_test_add_func("/command/marks", marks_are_events);
    g_test_add_func("/command/units", positions_may_be_in_any_unit);
    g_test_add_func("/command/seizures", real_seizures_lie_on_their_side);
    return g_test_run();
}
