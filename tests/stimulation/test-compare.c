#include "base/json.h"
#include "cli/cli.h"
#include "simulate/planting.h"
#include "stimulation/cloud.h"
#include "stimulation/compare.h"
#include "stimulation/short-session.h"

static void asci_counts_classes(void)
{
    const double x[] = {2, 2, 2, 0, 0, -2}, y[] = {2, 0, -2, 0, -2, -2};
    const double lower[] = {-1, -1, -1, -1, -1, -1}, upper[] = {1, 1, 1, 1, 1, 1};
    /* 1 + 0 − 1 + 1 + 0 + 1 */
    g_assert_cmpfloat_with_epsilon(bv_asci(6, x, y, lower, upper), 2.0 / 6, 1e-12);
    g_assert_cmpfloat(bv_asci(6, x, x, lower, upper), ==, 1);
    g_assert_cmpfloat(bv_asci(2, x, (double[]){-2, -3}, lower, upper), ==, -1);
}

static BvLikeness liken(BvShape first, BvShape second, double gain)
{
    double x[129], y[129];
    for (int i = 0; i < 129; i++) {
        x[i] = bv_shape_value(first, (i - 64) / 256.0);
        y[i] = 7 + gain * bv_shape_value(second, (i - 64) / 256.0);
    }
    return bv_likeness(&(BvWaveform){256, 129, x}, &(BvWaveform){256, 129, y});
}

static void likeness_is_of_shape_alone(void)
{
    BvLikeness same = liken(BV_SHAPE_SPIKE_WAVE, BV_SHAPE_SPIKE_WAVE, -30),
               other = liken(BV_SHAPE_SPIKE_WAVE, BV_SHAPE_SHARP_WAVE, 1);
    g_assert_cmpfloat(same.asci, ==, 1);
    g_assert_cmpfloat_with_epsilon(same.correlation, 1, 1e-9);
    g_assert_cmpfloat(other.asci, <, 0);
    g_assert_cmpfloat(other.asci, ==, liken(BV_SHAPE_SHARP_WAVE, BV_SHAPE_SPIKE_WAVE, 1).asci);
    g_assert_true(isnan(liken(BV_SHAPE_SPIKE, BV_SHAPE_SPIKE, 0).asci));
}

static void a_stray_place_moves_no_centre(void)
{
    const BvVec3 places[] = {{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 0}, {0, 0, 90}};
    BvVec3 centre = bv_cloud_centre(places, 6);
    g_assert_cmpfloat(bv_vec3_length(centre), <, 0.1);
    g_assert_cmpfloat_with_epsilon(bv_cloud_spread(places, 6, centre), 1, 0.01);
}

static void one_cloud_is_seldom_called_two(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    int n_rare[2] = {0};
    for (int k = 0; k < 40; k++) {
        BvVec3 places[12];
        for (int i = 0; i < 12; i++)
            places[i] = bv_vec3_add((BvVec3){k % 2 && i < 6 ? 20 : 0}, 5 * bv_random_normal(random),
                                    bv_random_direction(random));
        n_rare[k % 2] += bv_clouds_chance(places, 12, 6) < 0.05;
    }
    g_assert_cmpint(n_rare[0], <=, 3);
    g_assert_cmpint(n_rare[1], >=, 17);
}

static BvComparison *compare(BvWiring *wiring, BvCompareRequest request, const BvProgress *progress,
                             GError **error)
{
    g_autoptr(GArray) truth = bv_recording_read_annotations(wiring->recording, NULL, NULL);
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    if (!request.stimuli.annotations)
        request.stimuli.annotations = truth;
    request.filters = BV_USUAL_FILTERS;
    return bv_compare(head, &request, progress, error);
}

static void responses_meet_discharges_or_not(gconstpointer is_elsewhere)
{
    BvSessionPlan plan;
    g_autoptr(BvSession) session =
        session_new((SessionChoice){2, 40, 300, is_elsewhere != NULL}, &plan);
    g_autoptr(BvComparison) found =
        compare(session->wiring,
                (BvCompareRequest){{NULL, "discharge"}, .method = BV_LOCALIZER_ABMC, .grid_mm = 6},
                NULL, NULL);
    g_assert_cmpuint(found->groups[0].events->len, ==, session->responses->len);
    g_assert_cmpuint(found->groups[1].events->len, ==, session->discharges->len);
    g_assert_cmpuint(g_array_index(found->groups[0].events, BvPlacedEvent, 0).left_out->len, ==, 2);
    g_assert_cmpuint(g_array_index(found->groups[1].events, BvPlacedEvent, 0).left_out->len, ==, 0);
    g_assert_cmpfloat(bv_vec3_distance(found->groups[0].centre, plan.response.place), <, 8);
    g_assert_cmpfloat(bv_vec3_distance(found->groups[1].centre, plan.discharge.place), <, 8);
    g_assert_cmpfloat_with_epsilon(found->distance_mm,
                                   bv_vec3_distance(plan.response.place, plan.discharge.place), 8);
    g_assert_cmpint(found->chance < 0.05, ==, is_elsewhere != NULL);
    g_assert_cmpint(found->likeness.asci < 0.6, ==, is_elsewhere != NULL);
}

static void careless_marks_are_aligned(void)
{
    BvSessionPlan plan;
    g_autoptr(BvSession) session = session_new((SessionChoice){3, 30, 300}, &plan);
    g_autoptr(GArray) marks = bv_annotations_new();
    const double *truth_s = (const double *)session->discharges->data;
    guint count = session->discharges->len;
    bv_annotations_add(marks, 0.1, 0, "Spike");
    for (guint i = 0; i < count; i++)
        bv_annotations_add(marks, truth_s[i] + (i % 3 - 1.0) * 0.025, 0, i ? "Spike" : "One");
    g_autoptr(BvComparison) found =
        compare(session->wiring,
                (BvCompareRequest){{"spike", "One"}, {BV_STIMULI_ARTEFACTS, marks}, .grid_mm = 8},
                NULL, NULL);
    g_assert_cmpuint(found->groups[0].n_found, ==, count);
    g_assert_cmpuint(found->groups[0].events->len, ==, count - 1);
    g_assert_nonnull(strstr(found->warnings->pdata[0], "too near"));
    for (guint i = 1; i < count; i++)
        g_assert_cmpfloat_with_epsilon(
            g_array_index(found->groups[0].events, BvPlacedEvent, i - 1).time_s, truth_s[i], 0.006);
    g_assert_true(isnan(found->groups[1].spread_mm) && isnan(found->chance));
}

static void cancel_halfway(double share, gpointer cancellable)
{
    if (share > 0.5)
        g_cancellable_cancel(cancellable);
}

static void it_refuses_with_the_cause_and_can_be_cancelled(void)
{
    BvSessionPlan plan;
    g_autoptr(BvSession) session = session_new((SessionChoice){1, 20, 0}, &plan);
    g_autoptr(GError) error = NULL;
    g_assert_null(compare(session->wiring, (BvCompareRequest){{NULL, "discharge"}}, NULL, &error));
    test_assert_refused(&error, "No delayed response");
    g_assert_null(
        compare(session->wiring, (BvCompareRequest){{"discharge", "Blink"}}, NULL, &error));
    test_assert_refused(&error, "Planted discharge");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_assert_null(compare(session->wiring,
                          (BvCompareRequest){{"discharge", "discharge"}, .grid_mm = 8},
                          &(BvProgress){cancellable, cancel_halfway, cancellable}, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static double miss(JsonObject *result, guint group, BvVec3 truth)
{
    BvVec3 centre;
    g_assert_true(bv_json_get_vec3(cli_entry(result, "groups", group), "position_mm", &centre));
    return bv_vec3_distance(centre, truth);
}

static void the_command_compares_on_the_scalp(void)
{
    const char *path = test_path("demo.edf"), *picture = test_path("c.svg");
    JSON_OF("simulate", "--duration=45", "-o", path);
    JsonObject *result =
        JSON_OF("compare", path, "--marks=Plain", "--with=Faint", "--grid=8", "-o", picture);
    g_assert_cmpfloat(miss(result, 0, bv_demo_sources[0].place), <, 12);
    g_assert_cmpfloat(miss(result, 1, bv_demo_sources[1].place), <, 20);
    g_assert_cmpfloat(json_object_get_double_member(result, "chance"), <, 0.05);
    g_assert_true(g_file_test(picture, G_FILE_TEST_EXISTS));
    cli_assert_fails(test_cli("compare", path, "--responses", "--with=Faint", NULL), 1, "stimulus");
    cli_assert_fails(test_cli("compare", path, "--marks=Plain", NULL), 2, "--with");
    cli_assert_fails(
        test_cli("compare", path, "--marks=Plain", "--with=Faint", "--template-at=3", NULL), 2,
        "abmc");
}

static void the_command_takes_templates_and_unplaced_contacts(void)
{
    const char *path = test_path("s.edf"), *contacts = test_path("s_electrodes.tsv"),
               *template = test_path("t.csv");
    JsonObject *truth = JSON_OF("simulate", "--stimulation", "--duration=15", "-o", path);
    BvVec3 place;
    g_assert_true(bv_json_get_vec3(cli_entry(truth, "sources", 0), "position_mm", &place));
    g_autofree char *table = NULL;
    g_assert_true(g_file_get_contents(contacts, &table, NULL, NULL));
    g_assert_true(g_file_set_contents(contacts, table, strstr(table, "G31") - table, NULL));
    /* Shorter than a segment, and at another rate. */
    g_autoptr(GString) csv = g_string_new("time_s,template\n");
    for (int i = 0; i < 60; i++)
        g_string_append_printf(csv, "%g,%g\n", i / 200.0,
                               bv_shape_value(BV_SHAPE_SPIKE_WAVE, i / 200.0 - 0.1));
    g_assert_true(g_file_set_contents(template, csv->str, -1, NULL));
#define COMPARE "compare", path, "--responses", "--with=discharge", "--head=intracranial"
    TestRun run = test_cli(COMPARE, "--electrodes", contacts, "--method=abmc", "--template",
                           template, "--json", NULL);
    g_assert_cmpfloat(miss(test_json(run), 0, place), <, 8);
    g_assert_nonnull(strstr(run.err, "G31, G32"));
    cli_assert_fails(test_cli(COMPARE, NULL), 1, "positions");
    cli_assert_fails(
        test_cli(COMPARE, "--electrodes", contacts, "--method=abmc", "--template-at=99", NULL), 1,
        "template");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/compare/asci", asci_counts_classes);
    g_test_add_func("/compare/likeness", likeness_is_of_shape_alone);
    g_test_add_func("/compare/centre", a_stray_place_moves_no_centre);
    g_test_add_func("/compare/chance", one_cloud_is_seldom_called_two);
    g_test_add_data_func("/compare/same-place", NULL, responses_meet_discharges_or_not);
    g_test_add_data_func("/compare/other-place", "", responses_meet_discharges_or_not);
    g_test_add_func("/compare/aligned", careless_marks_are_aligned);
    g_test_add_func("/compare/refusals", it_refuses_with_the_cause_and_can_be_cancelled);
    g_test_add_func("/compare/scalp", the_command_compares_on_the_scalp);
    g_test_add_func("/compare/templates", the_command_takes_templates_and_unplaced_contacts);
    return g_test_run();
}
