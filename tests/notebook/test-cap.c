/* Saved places stay under the electrodes that they were found under. */
#include "recording/caps.h"

#include "notebook/corrections.h"

typedef struct {
    double degrees; /* from the saved place, and the kept result, to the electrode E10 */
    BvVec3 place;
    const char *axes, *warnings;
} Reading;

static Reading read_work(BvWork *work, const char *path, const BvTurn *const *turn)
{
    g_autoptr(BvElectrodes) electrodes = NULL;
    g_autoptr(BvRecording) recording = bv_work_open_recording(work, path, NULL, &electrodes, NULL);
    g_autoptr(GArray) places = bv_work_places(work);
    g_autoptr(GPtrArray) marks = bv_work_marks(work);
    Reading reading = {.axes = g_intern_string(bv_turn_code(recording->cap_axes.used).text)};
    if (places->len > 0) {
        reading.place = g_array_index(places, BvNamedPlace, 0).place;
        reading.degrees = bv_vec3_angle(
            reading.place,
            *bv_electrodes_direction(electrodes ? electrodes : recording->electrodes, "E10"));
    }
    for (guint i = 0; i < marks->len; i++) {
        const BvKeptResult *result = &((const BvMark *)marks->pdata[i])->result;
        g_assert_cmpfloat(bv_vec3_distance(result->place, reading.place), <, 1e-6);
        g_assert_cmpfloat(bv_vec3_angle(result->orientation, reading.place), <, 0.01);
    }
    g_autoptr(GString) all = g_string_new(NULL);
    for (guint i = 0; i < recording->warnings->len; i++)
        g_string_append(all, recording->warnings->pdata[i]);
    reading.warnings = g_intern_string(all->str);
    if (turn)
        bv_work_turn_cap(work, recording, *turn);
    return reading;
}

/* As it was written when a .ced was read with y at the nose. */
static BvWork *older_work(const Cap *cap, const char *path, gboolean has_places)
{
    g_autofree char *uri = g_filename_to_uri(cap_put_file(cap, "cap.ced"), NULL, NULL);
    BvVec3 p = cap->points[9];
    g_autofree char *where =
        g_strdup_printf("\"position_mm\": [%f, %f, %f], \"orientation\": [%f, %f, %f]", 60 * p.x,
                        60 * p.y, 60 * p.z, p.x, p.y, p.z);
    GString *text = g_string_new("{\"version\": 1, ");
    if (has_places)
        g_string_append_printf(
            text,
            "\"places\": [{\"name\": \"Focus\", %s}], \"marks\": [{\"id\": 7, \"onset_s\": 0.05, "
            "\"duration_s\": 0, \"text\": \"Spike\", \"result\": {\"method\": \"auto\", %s, "
            "\"er\": 2, \"explained\": 0.9, \"chance\": null}}], ",
            where, where);
    g_string_append_printf(
        text, "\"corrections\": [{\"of\": \"electrode_file\", \"value\": \"%s\"}]}", uri);
    cap_put("cap.vhdr.beamview.json", text);
    BvWork *work = bv_work_new(path);
    g_assert_true(bv_work_sync(work, NULL));
    return work;
}

static void older_places_keep_their_frame_until_it_is_reset(void)
{
    Cap cap = cap_in_axes(cap_numbered(32, FALSE), cap_axes("ALS"));
    const char *path = cap_put_brainvision(&cap, FALSE, "");
    g_autoptr(BvWork) work = older_work(&cap, path, TRUE);
    Reading before = read_work(work, path, NULL);
    g_assert_false(bv_work_is_unsaved(work));
    g_assert_cmpstr(before.axes, ==, "RAS");
    g_assert_cmpfloat(before.degrees, <, 0.01);
    g_assert_nonnull(strstr(before.warnings, "sides of maps and sources may be wrong"));

    bv_work_set_electrode_file(work, test_path("cap.ced"));
    g_assert_cmpstr(read_work(work, path, (const BvTurn *[]){NULL}).axes, ==, "RAS");
    g_assert_true(bv_work_sync(work, NULL));
    g_autoptr(BvWork) again = bv_work_new(path);
    g_assert_true(bv_work_sync(again, NULL));
    Reading after = read_work(again, path, NULL);
    g_assert_cmpstr(after.axes, ==, "ALS");
    g_assert_cmpstr(after.warnings, ==, "");
    g_assert_cmpfloat(after.degrees, <, 0.01);
    g_assert_cmpfloat(bv_vec3_angle(after.place, cap.truth[9]), <, 0.01);

    g_assert_cmpstr(bv_work_undo(work), ==, "Turn cap");
    g_assert_cmpfloat(bv_vec3_distance(read_work(work, path, NULL).place, before.place), ==, 0);
}

static void an_older_notebook_without_places_takes_the_true_axes(void)
{
    Cap cap = cap_in_axes(cap_numbered(32, FALSE), cap_axes("ALS"));
    const char *path = cap_put_brainvision(&cap, FALSE, "");
    g_autoptr(BvWork) work = older_work(&cap, path, FALSE);
    g_assert_cmpstr(read_work(work, path, NULL).axes, ==, "ALS");
    bv_work_set_place(work, &(BvNamedPlace){(char *)"New", bv_vec3_scale(cap.truth[9], 60)});
    Reading reading = read_work(work, path, NULL);
    g_assert_cmpstr(reading.axes, ==, "ALS");
    g_assert_cmpfloat(reading.degrees, <, 0.01);
}

static void places_turn_with_a_recordings_own_cap(void)
{
    Cap cap = cap_numbered(32, FALSE);
    const char *path = cap_put_brainvision(&cap, TRUE, "");
    g_autoptr(BvWork) work = bv_work_new(path);
    bv_work_set_place(work, &(BvNamedPlace){(char *)"Focus", bv_vec3_scale(cap.truth[9], 60)});
    BvTurn quarter = cap_axes("ALS"), mirror = cap_axes("LAS");
    read_work(work, path, (const BvTurn *[]){&quarter});
    read_work(work, path, (const BvTurn *[]){&mirror});
    Reading reading = read_work(work, path, NULL);
    g_assert_cmpstr(reading.axes, ==, "ARS");
    g_assert_cmpfloat(reading.degrees, <, 0.01);
    g_assert_true(bv_work_sync(work, NULL));

    JsonObject *axes =
        json_object_get_object_member(test_json(test_cli("info", path, "--json", NULL)), "axes");
    g_assert_cmpstr(json_object_get_string_member(axes, "code"), ==, "ARS");
    g_assert_cmpstr(json_object_get_string_member(axes, "from"), ==, "choice");
    TestRun run = test_cli("info", path, "--axes", "auto", NULL);
    g_assert_nonnull(strstr(run.out, "(RAS), as their format says"));
    g_assert_nonnull(strstr(run.err, "does not move the saved places"));

    /* The turn was of those positions alone. */
    const char *file = cap_put_file(&cap, "cap.tsv");
    g_assert_nonnull(strstr(test_cli("info", path, "--electrodes", file, NULL).out, "(RAS)"));
    bv_work_set_electrode_file(work, file);
    g_assert_cmpstr(read_work(work, path, NULL).axes, ==, "RAS");
}

static void only_older_places_are_doubted_for_one_run(void)
{
    Cap cap = cap_in_axes(cap_numbered(32, FALSE), cap_axes("ALS"));
    const char *path = cap_put_brainvision(&cap, FALSE, ""), *file = cap_put_file(&cap, "cap.ced");
    g_assert_cmpint(
        test_cli("places", path, "--electrodes", file, "--add", "A", "--xyz=9,9,9", NULL).status,
        ==, 0);
    g_assert_cmpstr(test_cli("places", path, "--electrodes", file, NULL).err, ==, "");
    cap_put("cap.vhdr.beamview.json",
            g_string_new("{\"version\": 1, \"places\": [{\"name\": \"A\", "
                         "\"position_mm\": [9, 9, 9], \"orientation\": [0, 0, 0]}]}"));
    g_assert_nonnull(
        strstr(test_cli("places", path, "--electrodes", file, NULL).err, "--axes RAS"));
}

static void the_option_needs_positions_and_a_code(void)
{
    Cap cap = cap_numbered(32, FALSE);
    const char *path = cap_put_brainvision(&cap, FALSE, ""), *file = cap_put_file(&cap, "cap.tsv");
    TestRun run = test_cli("info", path, "--axes", "ALS", NULL);
    g_assert_true(run.status == 2 && strstr(run.err, "there are none"));
    run = test_cli("info", path, "--electrodes", file, "--axes", "up", NULL);
    g_assert_true(run.status == 2 && strstr(run.err, "“up”"));
    run =
        test_cli("leadfield", "--xyz=0,0,0", "--electrodes", file, "--axes", "RAI", "--json", NULL);
    g_assert_cmpstr(run.err, ==, "");
    BvVec3 gains;
    g_assert_true(bv_json_get_vec3(json_object_get_object_member(test_json(run), "uv_per_nam"),
                                   "E1", &gains));
    g_assert_cmpfloat(gains.z, <, 0);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/cap/older-places", older_places_keep_their_frame_until_it_is_reset);
    g_test_add_func("/cap/older-without-places",
                    an_older_notebook_without_places_takes_the_true_axes);
    g_test_add_func("/cap/turned", places_turn_with_a_recordings_own_cap);
    g_test_add_func("/cap/one-run", only_older_places_are_doubted_for_one_run);
    g_test_add_func("/cap/option", the_option_needs_positions_and_a_code);
    return g_test_run();
}
