#include "cli/cli.h"
#include "signal/standard-montages.h"
#include "simulate/grid-simulator.h"
#include "simulate/other-head.h"
#include "study/contest.h"

static double likeness(BvMatrix *a, BvMatrix *b)
{
    bv_matrix_centre_columns(a);
    bv_matrix_centre_columns(b);
    return bv_dot(a->rows, a->data, b->data) /
           sqrt(bv_dot(a->rows, a->data, a->data) * bv_dot(a->rows, b->data, b->data));
}

static void the_other_head_is_near_but_not_the_same(gconstpointer data)
{
    const BvContestRules *rules = data;
    BvTrialBackground *background =
        bv_contest_simulate_background(rules, 1, BV_USUAL_FILTERS, NULL);
    g_autoptr(BvHead) head = bv_head_new(background->wiring, BV_DEFAULT_SKULL_RATIO);
    BvVec3 place = {-62, 3, 2}, along = {0.6, 0.8, 0};
    g_autoptr(BvMatrix) lead_field = bv_head_lead_field(head, place),
                        ours = bv_lead_field_along(lead_field, along);
    for (guint32 seed = 1; seed <= 5; seed++) {
        g_autoptr(BvMatrix) other = bv_other_head_field(head, seed, place, along);
        g_assert_cmpfloat(likeness(ours, other), >, 0.95);
        g_assert_cmpfloat(likeness(ours, other), <, 0.9995);
    }
    bv_trial_background_free(background);
}

static void strength_is_the_peak_over_the_rms(void)
{
    BvTrialBackground *background =
        bv_contest_simulate_background(&bv_shirani_rules, 1, BV_USUAL_FILTERS, NULL);
    g_autoptr(BvMatrix) field = bv_matrix_new(background->wiring->n_electrodes, 1);
    field->data[3] = -7;
    g_autoptr(BvWiring) planted =
        bv_trial_plant(background, field, 5 * bv_trial_unit_gain(background, field), 256);
    double values[2];
    for (int i = 0; i < 2; i++) {
        g_autoptr(BvMontage) potentials =
            bv_montage_of_potentials(i ? planted : background->wiring);
        g_autoptr(BvMatrix) samples =
            bv_traces_read_matrix(potentials, BV_NO_FILTERS, 0, (BvInterval){1, 2}, NULL, NULL);
        values[i] = BV_AT(samples, 3, 0);
    }
    g_assert_cmpfloat_with_epsilon(values[0] - values[1], 5 * background->rms_uv[3], 1e-6);
    bv_trial_background_free(background);
}

static double figure(JsonObject *result, guint point, const char *kind, const char *method)
{
    return json_object_get_double_member(
        json_object_get_object_member(cli_entry(result, "summary", point), kind), method);
}

static void shirani_stands_beside_the_paper(void)
{
    const char *folder = test_path("out");
    JsonObject *result =
        JSON_OF("study", "shirani", "--cases=3", "--experiments=visibility", "-o", folder);
    g_assert_cmpuint(cli_count(result, "summary"), ==, 2);
    g_assert_cmpfloat(figure(result, 0, "median_mm", "abmc"), <, 10);
    g_assert_cmpfloat(figure(result, 0, "median_mm", "abmc"), >, 0.1);
    /* The paper's text gives ABMC's lead as 0.82 cm, from the same table. */
    g_assert_cmpfloat_with_epsilon(figure(result, 0, "published_mean_mm", "ai-lcmv") -
                                       figure(result, 0, "published_mean_mm", "abmc"),
                                   8.2, 0.5);
    static const char *const names[] = {"summary.csv", "cases.csv", "visibility.png",
                                        "visibility.svg"};
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = g_build_filename(folder, names[i], NULL);
        g_assert_true(g_file_test(path, G_FILE_TEST_EXISTS));
    }
}

static void spreading_is_placed_and_one_step_is_lcmv(void)
{
    JsonObject *result = JSON_OF("study", "poster", "--cases=3", "--experiments=steps");
    g_assert_cmpfloat_with_epsilon(figure(result, 0, "mean_mm", "given"),
                                   figure(result, 0, "mean_mm", "lcmv"), 0.01);
    g_assert_cmpfloat(figure(result, 2, "mean_mm", "given"), !=,
                      figure(result, 2, "mean_mm", "lcmv"));
    g_assert_cmpfloat(figure(result, 2, "median_mm", "given"), <, 15);
}

static void a_study_names_what_it_needs(void)
{
    cli_assert_fails(test_cli("study", "shirani", "--json", "--background", cli_recording(), NULL),
                     1, "intracranial");
    cli_assert_fails(test_cli("study", "poster", "--json", "--experiments=lag", NULL), 2,
                     "strength");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_data_func("/contest/other-medium", &bv_shirani_rules,
                         the_other_head_is_near_but_not_the_same);
    g_test_add_data_func("/contest/other-sphere", &bv_poster_rules,
                         the_other_head_is_near_but_not_the_same);
    g_test_add_func("/contest/strength", strength_is_the_peak_over_the_rms);
    g_test_add_func("/contest/shirani", shirani_stands_beside_the_paper);
    g_test_add_func("/contest/poster", spreading_is_placed_and_one_step_is_lcmv);
    g_test_add_func("/contest/refusals", a_study_names_what_it_needs);
    return g_test_run();
}
