#include "inverse/scene.h"
#include "support/support.h"

static BvVec3 vector_in(JsonObject *object, const char *name)
{
    JsonArray *xyz = json_object_get_array_member(object, name);
    return (BvVec3){json_array_get_double_element(xyz, 0), json_array_get_double_element(xyz, 1),
                    json_array_get_double_element(xyz, 2)};
}

static void assert_fails(TestRun run, const char *words)
{
    g_assert_cmpint(run.status, !=, 0);
    if (!strstr(run.err, words))
        g_error("“%s” does not say “%s”", run.err, words);
}

static const char *simulate(void)
{
    const char *path = test_path("planted.edf");
    JsonObject *truth =
        test_json(test_cli("simulate", "--xyz=-40,-20,30", "--orientation=0,3,4", "--moment=1000",
                           "--times=10", "--duration=20", "--json", "-o", path, NULL));
    g_assert_cmpuint(json_array_get_length(json_object_get_array_member(truth, "sources")), ==, 1);
    return path;
}

static void beamform_finds_what_simulate_planted(void)
{
    JsonObject *found =
        test_json(test_cli("beamform", simulate(), "--time=10.03", "--snap", "--json", NULL));
    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(found, "time_s"), 10, 0.005);
    g_assert_cmpfloat(bv_vec3_distance(vector_in(found, "position_mm"), (BvVec3){-40, -20, 30}), <,
                      6);
    g_assert_cmpfloat(bv_vec3_angle(vector_in(found, "orientation"), (BvVec3){0, 3, 4}), <, 8);
    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(found, "peak_nam"), 1000, 200);
    g_assert_cmpfloat(json_object_get_double_member(found, "chance"), <=, BV_UNUSUAL);
    g_assert_cmpuint(json_object_get_size(json_object_get_object_member(found, "residual_uv")), ==,
                     19);
}

static void a_map_is_of_the_peak_that_was_snapped_to(void)
{
    JsonObject *map = test_json(
        test_cli("map", simulate(), "--time=10.03", "--snap", "--of=beamformed", "--json", NULL));
    g_assert_cmpfloat_with_epsilon(json_object_get_double_member(map, "time_s"), 10, 0.005);
}

static void beamform_writes_four_seconds_of_source_and_projection(void)
{
    const char *csv = test_path("source.csv");
    TestRun run = test_cli("beamform", simulate(), "--time=10", "--xyz=-40,-20,30",
                           "--method=block", "--montage=longitudinal", "-o", csv, NULL);
    g_assert_cmpint(run.status, ==, 0);
    g_assert_nonnull(strstr(run.out, "Unusual for this recording"));
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(csv, &text, NULL, NULL));
    g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", -1);
    g_assert_cmpuint(g_strv_length(lines), ==, 1 + 4 * 256 + 1);
    g_assert_true(g_str_has_prefix(lines[0], "time_s,source,x,y,z,Fp1-F7,"));
    g_auto(GStrv) cells = g_strsplit(lines[1 + 2 * 256], ",", -1);
    static const double expected[] = {10, 1000, 0, 600, 800};
    for (int i = 0; i < 5; i++)
        g_assert_cmpfloat_with_epsilon(g_ascii_strtod(cells[i], NULL), expected[i], i ? 200 : 1e-9);
}

static void beamform_names_what_is_wrong(void)
{
    const char *path = simulate(), *csv = test_path("none.csv");
    assert_fails(test_cli("beamform", path, NULL), "--time");
    assert_fails(test_cli("beamform", path, "--time=10", "--xyz=0,0,90", "-o", csv, NULL),
                 "outside the brain");
    assert_fails(test_cli("beamform", path, "--time=10", "--method=best", NULL), "--method");
    assert_fails(test_cli("beamform", path, "--time=10", "--background=9,2", NULL), "--background");
    assert_fails(test_cli("beamform", path, "--time=10", "--place=nowhere", NULL), "nowhere");
    assert_fails(test_cli("beamform", path, "--time=10", "-o", test_path("no/such.csv"), NULL),
                 "such.csv");
    g_assert_false(g_file_test(csv, G_FILE_TEST_EXISTS));
}

static void leadfield_prints_the_head_model(void)
{
    /* At the centre of a uniform sphere, V = 3 q·r̂ / 4πσR². */
    JsonObject *result =
        test_json(test_cli("leadfield", "--xyz=0,0,0", "--skull-ratio=1", "--json", NULL));
    JsonObject *gains = json_object_get_object_member(result, "uv_per_nam");
    double expected = 3e3 / (4 * G_PI * 0.33 * 92 * 92);
    g_assert_cmpfloat(bv_vec3_distance(vector_in(gains, "Cz"), (BvVec3){0, 0, expected}), <, 1e-6);
    g_assert_cmpfloat(bv_vec3_distance(vector_in(gains, "T3"), (BvVec3){-expected, 0, 0}), <, 1e-6);
    assert_fails(test_cli("leadfield", NULL), "--xyz");
    assert_fails(test_cli("leadfield", "--at=0,0,0.9", NULL), "outside the brain");
}

static void simulate_labels_its_file_and_spares_its_background(void)
{
    const char *path = simulate();
    g_autoptr(BvWiring) wiring = wiring_open(path);
    g_assert_true(wiring->recording->is_synthetic);
    g_assert_cmpfloat(wiring->recording->duration_s, ==, 20);
    assert_fails(test_cli("simulate", "--background", path, "-o", path, NULL), "planted.edf");
    assert_fails(test_cli("simulate", "--moment=5", "-o", test_path("x.edf"), NULL), "--xyz");
    assert_fails(test_cli("simulate", "-o", test_path("x.txt"), NULL), ".edf");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/commands/round-trip", beamform_finds_what_simulate_planted);
    g_test_add_func("/commands/snapped-map", a_map_is_of_the_peak_that_was_snapped_to);
    g_test_add_func("/commands/csv", beamform_writes_four_seconds_of_source_and_projection);
    g_test_add_func("/commands/beamform-refusals", beamform_names_what_is_wrong);
    g_test_add_func("/commands/leadfield", leadfield_prints_the_head_model);
    g_test_add_func("/commands/simulate", simulate_labels_its_file_and_spares_its_background);
    return g_test_run();
}
