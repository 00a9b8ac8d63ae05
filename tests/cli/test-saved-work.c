/* The commands that change the reader's work, and those that obey it. */
#include "cli/cli.h"
#include "notebook/work.h"

static void marks_are_added_exported_removed_and_imported(void)
{
    const char *path = cli_recording(), *events = test_path("events.tsv"),
               *svg = test_path("a.svg");
    JSON_OF("page", path, "--maps", "0", "-o", svg);
    gsize unmarked = strlen(made_contents(svg));
    JsonObject *result = JSON_OF("marks", path, "--add", "=Spike", "--time", "3.25", "--duration",
                                 "0.5", "-o", events);
    g_assert_cmpstr(made_contents(events), ==, "onset\tduration\ttrial_type\n3.25\t0.5\t'=Spike\n");
    g_assert_cmpuint(cli_count(JSON_OF("marks", path, "--all"), "marks"), ==, 2);
    JSON_OF("page", path, "--maps", "0", "-o", svg);
    g_assert_cmpuint(strlen(made_contents(svg)), >, unmarked);

    g_autofree char *id =
        g_strdup_printf("%" G_GINT64_FORMAT, json_object_get_int_member(result, "added"));
    g_assert_cmpuint(cli_count(JSON_OF("marks", path, "--remove", id), "marks"), ==, 0);
    cli_assert_fails(test_cli("marks", path, "--remove", id, NULL), 1, "No mark");
    result = JSON_OF("marks", path, "--import", events);
    g_assert_cmpstr(json_object_get_string_member(cli_entry(result, "marks", 0), "text"), ==,
                    "=Spike");
    cli_assert_fails(test_cli("marks", path, "--add", "x", NULL), 2, "--time");
    cli_assert_fails(test_cli("marks", path, "--add", "x", "--time", "99", NULL), 1, "outside");
    cli_assert_fails(test_cli("marks", path, "--import", test_path("none.tsv"), NULL), 1,
                     "none.tsv");
}

static void saved_work_is_obeyed_unless_ignored(void)
{
    const char *path = cli_recording(), *out = test_path("b.edf");
    g_autoptr(BvWork) work = bv_work_new(path);
    bv_work_set_bad(work, (const char *[]){"T3", NULL}, TRUE);
    bv_work_cut(work, (BvInterval){2, 5});
    bv_work_add_mark(work, &(BvMark){0, 6, 0, "Spike"});
    g_assert_true(bv_work_sync(work, NULL));
    TestRun run = test_cli("map", path, "--time", "1", "--json", NULL);
    assert_holds(run.err, "bad channels T3");
    g_assert_false(
        json_object_has_member(json_object_get_object_member(test_json(run), "values"), "T3"));
    JsonObject *map = JSON_OF("map", path, "--time", "1", "--ignore-saved");
    g_assert_true(json_object_has_member(json_object_get_object_member(map, "values"), "T3"));

    assert_holds(test_cli("export", path, "-o", out, NULL).err, "leave out 3 s");
    JsonObject *info = JSON_OF("info", out);
    g_assert_cmpfloat(json_object_get_double_member(info, "duration_s"), ==, 9);
    g_assert_cmpfloat(json_object_get_double_member(cli_entry(info, "annotations", 2), "onset_s"),
                      ==, 3);
    g_assert_cmpint(
        json_object_get_int_member(JSON_OF("export", path, "-o", test_path("b.csv")), "rows"), ==,
        1800);
    g_assert_cmpfloat(json_object_get_double_member(
                          JSON_OF("export", path, "--ignore-saved", "-o", out), "duration_s"),
                      ==, 12);
}

static void places_are_kept_and_a_newer_notebook_is_not_touched(void)
{
    const char *path = cli_recording(), *notebook = test_path("a.edf.beamview.json");
    JSON_OF("places", path, "--add", "Focus", "--xyz=-55,10,0");
    assert_holds(test_cli("places", path, NULL).out, "Focus: -55.0, 10.0, 0.0 mm");
    cli_assert_fails(test_cli("places", path, "--add", "Far", "--xyz=200,0,0", NULL), 1, "brain");
    cli_assert_fails(test_cli("places", path, "--add", "Nowhere", NULL), 2, "--xyz");
    g_assert_cmpuint(cli_count(JSON_OF("places", path, "--remove", "Focus"), "places"), ==, 0);
    cli_assert_fails(test_cli("places", path, "--remove", "Focus", NULL), 1, "No place");

    g_file_set_contents(notebook, "{\"version\":2}", -1, NULL);
    cli_assert_fails(test_cli("places", path, "--add", "A", "--xyz=0,0,9", NULL), 1, "newer");
    cli_assert_fails(test_cli("marks", path, "--add", "A", "--time", "1", NULL), 1, "newer");
    g_assert_cmpuint(cli_count(JSON_OF("info", path), "warnings"), ==, 1);
    g_assert_cmpstr(made_contents(notebook), ==, "{\"version\":2}");
}

static double other_sines(int channel, double time_s)
{
    return made_sines(channel + 1, time_s);
}

static void marks_of_another_recording_wait_to_be_adopted(void)
{
    const char *path = cli_recording();
    JSON_OF("marks", path, "--add", "Seizure", "--time", "3");
    cli_assert_fails(test_cli("info", path, "--adopt-saved", NULL), 1, "No work on another");
    made_edf("a.edf", (Made){MADE_TEN_TWENTY ",ECG", other_sines, 12, {200}});
    TestRun run = test_cli("marks", path, "--json", NULL);
    assert_holds(run.err, "--adopt-saved");
    g_assert_cmpuint(cli_count(test_json(run), "marks"), ==, 0);
    JsonObject *result = JSON_OF("marks", path, "--ignore-saved", "--add", "Own", "--time", "1");
    g_assert_cmpuint(cli_count(result, "marks"), ==, 1);
    cli_assert_fails(test_cli("info", path, "--adopt-saved", "--ignore-saved", NULL), 2, "cannot");
    JSON_OF("info", path, "--adopt-saved");
    run = test_cli("marks", path, "--json", NULL);
    g_assert_cmpuint(cli_count(test_json(run), "marks"), ==, 2);
    g_assert_cmpstr(run.err, ==, "");
    g_assert_cmpuint(cli_count(JSON_OF("marks", cli_recording()), "marks"), ==, 1);
}

static void onsets_outside_the_recording_are_warned_of(void)
{
    const char *path = made_edf("a.edf", (Made){"Cz", made_sines, 10, {2000}});
    const char *events = test_path("list.tsv");
    static const char *const cases[][2] = {{"2.5\n9000.5", "in milliseconds"},
                                           {"500\n19000", "in samples, not"},
                                           {"500\n9000", "samples or milliseconds"},
                                           {"9000000", "microseconds"},
                                           {"1\n2\n11", "1 of 3. They may be of another"},
                                           {"-4", "another start"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *table = g_strconcat("onset\n", cases[i][0], "\n", NULL);
        g_file_set_contents(events, table, -1, NULL);
        assert_holds(test_cli("marks", path, "--import", events, NULL).err, cases[i][1]);
    }
    g_file_set_contents(events, "onset\n0\n10\n", -1, NULL);
    g_assert_cmpuint(cli_count(JSON_OF("marks", path, "--import", events), "warnings"), ==, 0);
}

static char *text_of_page(const char *path, const char *option)
{
    const char *pdf = test_path("page.pdf");
    char *text = NULL;
    g_assert_cmpint(test_cli("page", path, "--maps", "0", "-o", pdf, option, NULL).status, ==, 0);
    g_assert_true(g_spawn_sync(NULL, (char **)(const char *[]){"pdftotext", pdf, "-", NULL}, NULL,
                               G_SPAWN_SEARCH_PATH, NULL, NULL, &text, NULL, NULL, NULL));
    return text;
}

static void unnamed_copies_and_pictures_name_no_file(void)
{
    const char *path =
        made_edf("Smith.edf", (Made){"Cz", made_sines, 6, {100}, .note = "Video D:\\Jones\\1.avi"});
    const char *copy = test_path("copy.edf");
    JSON_OF("marks", path, "--add", "From Smith.edf", "--time", "5");
    JSON_OF("export", path, "--anonymous", "-o", copy);
    g_autofree char *unnamed = text_of_page(path, NULL), *named = text_of_page(path, "--patient");
    const char *listed = test_cli("marks", copy, "--all", NULL).out;
    assert_holds(listed, "Video (file)");
    assert_holds(listed, "From (file)");
    assert_holds(unnamed, "Video …");
    g_assert_true(!strstr(unnamed, "Smith") && !strstr(unnamed, "Jones"));
    assert_holds(named, "Jones");
}

static void own_montages_serve_other_commands(void)
{
    g_setenv("XDG_CONFIG_HOME", g_get_user_config_dir(), TRUE);
    const char *path = cli_recording(), *out = test_path("a.csv");
    guint built_in = cli_count(JSON_OF("montages"), "montages");
    JsonObject *result = JSON_OF("montages", "--add", "Mine", "--rows", "F7-T3, |, T3-Avg, ECG");
    g_assert_cmpuint(cli_count(cli_entry(result, "montages", built_in), "rows"), ==, 4);
    JSON_OF("export", path, "--montage", "Mine", "--to", "1", "-o", out);
    g_assert_true(g_str_has_prefix(made_contents(out), "time_s,F7-T3,T3-Avg,ECG\n"));
    cli_assert_fails(test_cli("montages", "--add", "B", "--rows", "F7-", NULL), 2, "Row 1");
    JSON_OF("montages", "--remove", "Mine");
    cli_assert_fails(test_cli("export", path, "--montage", "Mine", "-o", out, NULL), 2,
                     "no montage");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/cli/marks", marks_are_added_exported_removed_and_imported);
    g_test_add_func("/cli/obeyed", saved_work_is_obeyed_unless_ignored);
    g_test_add_func("/cli/places", places_are_kept_and_a_newer_notebook_is_not_touched);
    g_test_add_func("/cli/montages", own_montages_serve_other_commands);
    g_test_add_func("/cli/foreign", marks_of_another_recording_wait_to_be_adopted);
    g_test_add_func("/cli/onsets", onsets_outside_the_recording_are_warned_of);
    g_test_add_func("/cli/file-names", unnamed_copies_and_pictures_name_no_file);
    return g_test_run();
}
