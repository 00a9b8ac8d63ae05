#include "cli/cli.h"
#include "detect/ictal.h"
#include "review/seizure-review.h"

static double searched_s;

static GArray *search(const char *path)
{
    g_autoptr(BvSeconds) seconds = bv_seconds_new();
    g_autoptr(BvSeizureFinder) finder = bv_seizure_finder_new(BV_DEFAULT_RISE);
    g_assert_true(
        bv_seconds_sweep(seconds, made_wiring(path), bv_seizure_finder_take, finder, NULL, NULL));
    GArray *seizures = bv_seizure_finder_read(finder, &searched_s);
    g_test_queue_destroy((GDestroyNotify)g_array_unref, seizures);
    return seizures;
}

static void a_planted_seizure_is_found_and_described(void)
{
    GArray *seizures = search(ictal_file("a.edf", ictal_twice, 240));
    g_assert_cmpuint(seizures->len, ==, 2);
    for (int i = 0; i < 2; i++) {
        const BvSeizure *seizure = &g_array_index(seizures, BvSeizure, i);
        g_assert_cmpfloat_with_epsilon(seizure->span.from_s, ICTAL_FROM_S + 120 * i, 1.5);
        g_assert_cmpfloat_with_epsilon(seizure->span.to_s, ICTAL_TO_S + 120 * i, 1.5);
        g_assert_cmpfloat_with_epsilon(seizure->first_hz, 6.7, 0.5);
        g_assert_cmpfloat_with_epsilon(seizure->last_hz, 3.3, 0.5);
        g_assert_cmpstr(seizure->row, ==, "T3-T5");
    }
}

static double background(int channel, double time_s)
{
    return 10 * ictal_noise(channel, time_s);
}

static double unchanging(int channel, double time_s)
{
    return background(channel, time_s) + (channel == T3 ? 60 * ictal_chirp(time_s, 5, 5) : 0);
}

static double growing(int channel, double time_s)
{
    return background(channel, time_s) +
           (channel == T3 ? 2 * (time_s - 50) * ictal_chirp(time_s, 5, 5) : 0);
}

static double brief(int channel, double time_s)
{
    return background(channel, time_s) +
           (channel == T3 && time_s < ICTAL_FROM_S + 6 ? 60 * ictal_chirp(time_s, 9, 0) : 0);
}

/* These four glide as a seizure does, so that only their own rule can keep them out. */
static double alpha(int channel, double time_s)
{
    double gain = channel >= O1 ? 60 : channel >= T5 ? 25 : 0;
    return background(channel, time_s) + gain * ictal_chirp(time_s, 11, 8.5);
}

static double blinking(int channel, double time_s)
{
    double gain = channel <= FP2 ? 200 : channel <= F8 ? 50 : 0;
    return background(channel, time_s) + gain * ictal_chirp(time_s, 4, 2);
}

static double chewing(int channel, double time_s)
{
    double jaw = ictal_chirp(time_s, 3.5, 2),
           muscle = ictal_noise(channel + N_SITES, time_s) -
                    ictal_noise(channel + N_SITES, time_s + 1.0 / ICTAL_RATE_HZ);
    return background(channel, time_s) +
           (channel == T3 || channel == T4 ? 30 * jaw + 300 * MAX(jaw, 0) * muscle : 0);
}

static double rocking(int channel, double time_s)
{
    return background(channel, time_s) +
           (channel == T3 ? 300 * ictal_chirp(time_s, 0.7, 0.7) + 40 * ictal_chirp(time_s, 6, 4)
                          : 0);
}

static double louder(int channel, double time_s)
{
    return (time_s < ICTAL_FROM_S ? 1 : 8) *
           (background(channel, time_s) +
            (channel == T3 ? 20 * sin(2 * G_PI * 5 * time_s + 8 * sin(time_s / 4)) : 0));
}

static double flat_at_first(int channel, double time_s)
{
    return time_s < ICTAL_FROM_S ? 100 : louder(channel, time_s);
}

static void only_a_new_lasting_and_evolving_rhythm_counts(void)
{
    g_assert_cmpuint(search(ictal_file("a.edf", growing, 100))->len, ==, 1);
    const MadeValue others[] = {unchanging, brief,   alpha,  blinking,
                                chewing,    rocking, louder, flat_at_first};
    for (gsize i = 0; i < G_N_ELEMENTS(others); i++) {
        g_test_message("Case %zu", i);
        g_assert_cmpuint(search(ictal_file("a.edf", others[i], 100))->len, ==, 0);
    }
    g_assert_cmpfloat(searched_s, <, 25);
}

static void no_run_spans_a_gap(void)
{
    Made made = {MADE_TEN_TWENTY, ictal_left_temporal, 90,
                 {ICTAL_RATE_HZ}, .gap_after = 68,     .gap_s = 14};
    g_assert_cmpuint(search(made_edf("a.edf", made))->len, ==, 0);
    made.gap_after = 40;
    g_assert_cmpuint(search(made_edf("b.edf", made))->len, ==, 1);
}

static void a_growing_file_gives_what_the_whole_does(void)
{
    g_autoptr(BvSeconds) seconds = bv_seconds_new();
    g_autoptr(BvSeizureFinder) finder = bv_seizure_finder_new(BV_DEFAULT_RISE);
    const char *path = NULL;
    for (int duration_s = 50; duration_s <= 110; duration_s += 30) {
        path = ictal_file("a.edf", ictal_left_temporal, duration_s);
        g_assert_true(bv_seconds_sweep(seconds, made_wiring(path), bv_seizure_finder_take, finder,
                                       NULL, NULL));
        g_autoptr(GArray) so_far = bv_seizure_finder_read(finder, &searched_s);
        g_assert_cmpuint(so_far->len, ==, duration_s > ICTAL_FROM_S);
    }
    g_autoptr(GArray) grown = bv_seizure_finder_read(finder, &searched_s);
    g_assert_cmpmem(grown->data, sizeof(BvInterval), search(path)->data, sizeof(BvInterval));
}

static void a_seizure_is_never_taken_for_a_discharge(void)
{
    g_autoptr(BvWork) work = bv_work_new(NULL);
    BvInterval first = {10, 30}, second = {50, 70}, span = {12, 35};
    bv_work_add_mark(work, &(BvMark){0, 5, 100, "Asleep"});
    g_assert_true(bv_work_decide_seizure(work, first, BV_ACCEPTED));
    g_assert_false(bv_work_decide_seizure(work, first, BV_ACCEPTED));
    g_assert_true(bv_work_decide_seizure(work, second, BV_REJECTED));
    g_autoptr(BvDecisions) decisions = bv_work_decisions(work);
    g_assert_cmpint(bv_decisions_at(decisions, bv_moment_at(10), NULL), ==, BV_UNDECIDED);
    g_assert_cmpint(bv_decisions_at(decisions, bv_moment_at(50), NULL), ==, BV_UNDECIDED);
    g_assert_cmpint(bv_work_seizure_decision(work, &span), ==, BV_ACCEPTED);
    g_assert_cmpfloat(span.to_s, ==, 30);

    bv_work_decide_seizure(work, first, BV_REJECTED);
    g_autoptr(GPtrArray) marks = bv_work_marks(work);
    g_assert_cmpuint(marks->len, ==, 1);
    bv_work_undo(work);
    g_assert_cmpint(bv_work_seizure_decision(work, &first), ==, BV_ACCEPTED);
    g_assert_cmpint(bv_work_seizure_decision(work, &second), ==, BV_REJECTED);
}

static void the_command_lists_and_decides(void)
{
    const char *path = ictal_file("a.edf", ictal_twice, 240), *table = test_path("a.tsv");
    JSON_OF("seizures", path, "--time", "70", "--accept", "--onset", "55.5", "--end", "95");
    JSON_OF("seizures", path, "--time", "190", "--reject");
    JsonObject *result = JSON_OF("seizures", path, "-o", table);
    g_assert_cmpstr(json_object_get_string_member(cli_entry(result, "seizures", 1), "decision"), ==,
                    "rejected");
    assert_holds(made_contents(table), "\n55.500\t39.500\tsuggested_seizure\tT3-T5\t");
    assert_holds(test_cli("marks", path, NULL).out, "Seizure");
    cli_assert_fails(test_cli("seizures", path, "--time", "30", "--accept", NULL), 1,
                     "No seizure is suggested at");
    cli_assert_fails(test_cli("seizures", path, "--time", "70", "--accept", "--end", "50", NULL), 1,
                     "after its onset");
    cli_assert_fails(test_cli("seizures", path, "--accept", NULL), 2, "--time");

    TestRun run = test_cli("seizures", ictal_file("b.edf", background, 10), "-o", table, NULL);
    assert_holds(run.err, "Only 0 of 10 s could be searched");
    assert_holds(run.out, "not a seizure alarm");
    g_assert_cmpstr(made_contents(table), ==,
                    "onset\tduration\ttrial_type\tchannel\tfirst_hz\tlast_hz\trise\tdecision\n");
}

static void the_trends_command_writes_a_table_and_a_picture(void)
{
    const char *path = ictal_file("a.edf", ictal_left_temporal, 100), *table = test_path("a.csv");
    JSON_OF("trends", path, "-o", table, "--picture", test_path("a.svg"), "--from", "70", "--to",
            "80", "--columns", "2");
    assert_holds(made_contents(test_path("a.svg")), "<svg");
    g_auto(GStrv) lines = g_strsplit(made_contents(table), "\n", -1);
    g_assert_cmpuint(g_strv_length(lines), ==, 4);
    g_auto(GStrv) names = g_strsplit(lines[0], ",", -1), cells = g_strsplit(lines[2], ",", -1);
    g_assert_cmpuint(g_strv_length(names), ==, g_strv_length(cells));
    g_assert_cmpstr(cells[0], ==, "75");
    g_assert_cmpstr(names[7], ==, "left_rhythm_hz");
    g_assert_cmpfloat_with_epsilon(g_ascii_strtod(cells[7], NULL), 4.7, 0.5);
    cli_assert_fails(test_cli("trends", path, "-o", test_path("a.txt"), NULL), 2, "must end in");
}

static void real_seizures_are_found_and_healthy_children_left_alone(void)
{
    const char *seizure = test_data("patients/seizures/PN12-1.edf");
    if (!seizure)
        return;
    g_assert_cmpstr(g_array_index(search(seizure), BvSeizure, 0).row, ==, "F7-T3");
    g_assert_cmpuint(search(test_data("patients/children/v299.edf"))->len, ==, 0);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/seizures/planted", a_planted_seizure_is_found_and_described);
    g_test_add_func("/seizures/rules", only_a_new_lasting_and_evolving_rhythm_counts);
    g_test_add_func("/seizures/gap", no_run_spans_a_gap);
    g_test_add_func("/seizures/growth", a_growing_file_gives_what_the_whole_does);
    g_test_add_func("/seizures/decisions", a_seizure_is_never_taken_for_a_discharge);
    g_test_add_func("/seizures/command", the_command_lists_and_decides);
    g_test_add_func("/seizures/trends", the_trends_command_writes_a_table_and_a_picture);
    g_test_add_func("/seizures/real", real_seizures_are_found_and_healthy_children_left_alone);
    return g_test_run();
}
