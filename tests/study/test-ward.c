#include "simulate/planting.h"
#include "study/ward-findings.h"
#include "study/ward-report.h"
#include "support/support.h"

#include <string.h>

static BvWardStudy *run_on(BvWardBackground *background, const char *experiments, double strength)
{
    g_autoptr(GPtrArray) backgrounds =
        g_ptr_array_new_with_free_func((GDestroyNotify)bv_ward_background_free);
    g_assert_nonnull(background);
    g_ptr_array_add(backgrounds, background);
    BvWardRequest request = {backgrounds, BV_DEFAULT_SKULL_RATIO, 0, strength};
    g_assert_true(bv_ward_parse_experiments(experiments, &request.experiments, NULL));
    g_autoptr(GError) error = NULL;
    BvWardStudy *study = bv_ward_run(&request, &error);
    g_assert_no_error(error);
    return study;
}

static BvWardStudy *run(const char *experiments, double strength)
{
    return run_on(bv_ward_background_simulate(7, BV_USUAL_FILTERS, NULL), experiments, strength);
}

static void every_finding_lies_on_its_sweep_and_every_dipole_in_the_brain(void)
{
    guint covered = 0;
    for (const BvWardFinding *finding = bv_ward_findings; finding->title; finding++) {
        const BvWardExperiment *sweep = &bv_ward_experiments[finding->experiment];
        double at = (finding->x - sweep->first) / sweep->step;
        g_assert_cmpfloat_with_epsilon(at, CLAMP(round(at), 0, sweep->n_steps - 1), 1e-9);
        g_assert_nonnull(sweep->variants[finding->variant].id);
        if (finding->statistic == BV_WARD_LEAST_AT)
            g_assert_cmpint(finding[1].statistic, ==, BV_WARD_MOST_AT);
        covered |= 1U << finding->experiment;
        for (int i = 0; i < sweep->n_steps; i++) {
            BvWardCase plan =
                bv_ward_case(finding->experiment, finding->variant, sweep->first + i * sweep->step);
            BvVec3 place = bv_ward_place(plan.scene.source);
            g_assert_true(bv_place_check(place, NULL));
            g_assert_true(bv_place_check(bv_ward_place(plan.aim), NULL));
            g_assert_cmpfloat_with_epsilon(
                bv_vec3_dot(place, bv_ward_orientation(plan.scene.source)),
                plan.scene.source.is_tangential ? 0 : bv_vec3_length(place), 1e-9);
        }
    }
    g_assert_cmpuint(covered, ==, BV_WARD_ALL_EXPERIMENTS);
}

static void a_result_is_the_beamformers_own_whatever_else_runs(void)
{
    g_autoptr(BvWardStudy) study = run("example, montage,shape", BV_WARD_STRENGTH);
    const BvWardPoint *example = bv_ward_curve(study, BV_WARD_EXAMPLE, 0);
    const BvWardPoint *montage = bv_ward_curve(study, BV_WARD_MONTAGE, 0);
    g_assert_false(example->outcomes[BV_SHAPE_SPIKE].was_run);
    g_assert_null(bv_ward_curve(study, BV_WARD_POLAR, 0));
    for (int input = 0; input < 2; input++) {
        g_autoptr(BvBeamformer) beamformer = bv_ward_prepare(
            &study->request, 0, &montage[input].plan.scene, BV_SHAPE_BIPHASIC, NULL);
        g_assert_cmpint(beamformer->epoch->subspace->mixing->rows, ==,
                        input == BV_INPUT_BIPOLAR ? 14 : 16);
        for (int method = 0; method < BV_N_METHODS; method++) {
            BvVec3 place = bv_place_from_angles(45, 45, 0.5);
            g_autoptr(BvBeam) beam = bv_beam_new(beamformer, (BvAim){place, place, method});
            g_assert_cmpfloat_with_epsilon(montage[input].outcomes[BV_SHAPE_BIPHASIC].er[method],
                                           beam->er, 1e-6);
        }
    }
    g_assert_cmpfloat(example->outcomes[BV_SHAPE_BIPHASIC].er[BV_METHOD_LMS], ==,
                      montage->outcomes[BV_SHAPE_BIPHASIC].er[BV_METHOD_LMS]);
}

static void a_wrong_aim_loses_gain_and_its_range_is_interpolated(void)
{
    g_autoptr(BvWardStudy) study = run("misaim-polar", 10);
    const BvWardPoint *curve = bv_ward_curve(study, BV_WARD_MISAIM_POLAR, 0);
    double off_target = 0;
    for (int i = 0; i < 11; i++) {
        const BvWardCase *plan = &curve[i].plan;
        g_assert_cmpfloat_with_epsilon(
            bv_vec3_angle(bv_ward_place(plan->aim), bv_ward_place(plan->scene.source)),
            fabs(curve[i].x), 1e-4);
        if (fabs(curve[i].x) >= 50)
            off_target += bv_ward_spread(study, &curve[i], BV_METHOD_BLOCK, FALSE).mean / 4;
    }
    g_assert_cmpfloat(bv_ward_spread(study, &curve[5], BV_METHOD_BLOCK, FALSE).mean, >, off_target);

    /* A tent that crosses 1 at −20° and 40°, a level over 1 and a level under it. */
    for (int i = 0; i < 11; i++) {
        for (int set = 0; set < study->n_sets; set++) {
            double *er = curve[i].outcomes[set].er;
            er[BV_METHOD_LMS] = 2 - fabs(curve[i].x - 10) / 30 + (set ? 0.1 : -0.1);
            er[BV_METHOD_AUTO] = 3;
            er[BV_METHOD_FIXED] = 0.9;
        }
    }
    BvWardFinding finding = {BV_WARD_MISAIM_POLAR, 0, "", BV_WARD_GAIN_WITHIN, 0};
    BvWardFigure tent = bv_ward_reproduce(study, &finding, BV_METHOD_LMS);
    g_assert_cmpfloat_with_epsilon(tent.value, 30, 1e-9);
    g_assert_false(tent.is_cut_off);
    g_assert_true(bv_ward_reproduce(study, &finding, BV_METHOD_AUTO).is_cut_off);
    g_assert_true(isnan(bv_ward_reproduce(study, &finding, BV_METHOD_FIXED).value));
    finding = (BvWardFinding){BV_WARD_MISAIM_POLAR, 0, "", BV_WARD_MOST_AT, 25};
    g_assert_cmpfloat_with_epsilon(bv_ward_reproduce(study, &finding, BV_METHOD_LMS).value, 1.6,
                                   1e-9);
}

/* Against their average, four electrodes are three independent channels. */
static void cases_that_cannot_run_are_named_and_left_out(void)
{
    g_autoptr(BvRecording) recording = bv_recording_simulate(12, 128, 2);
    g_autoptr(BvWiring) wiring = bv_wiring_new(recording, NULL);
    g_autoptr(BvWardStudy) study =
        run_on(bv_ward_background_cut(wiring, 0, BV_USUAL_FILTERS, NULL), "electrodes", 3);
    const BvWardPoint *curve = bv_ward_curve(study, BV_WARD_ELECTRODES, 0);
    g_assert_cmpint(bv_ward_spread(study, &curve[0], BV_METHOD_LMS, FALSE).count, ==, 0);
    g_assert_cmpint(bv_ward_spread(study, &curve[1], BV_METHOD_LMS, FALSE).count, ==, 2);
    g_assert_cmpuint(study->refusals->len, ==, 1);
    g_assert_nonnull(strstr(study->refusals->pdata[0], "4 electrodes"));
    g_autofree char *summary = bv_ward_summarise(study);
    g_assert_null(strstr(summary, "nan"));
    g_assert_true(bv_ward_write(study, test_path("."), NULL, NULL));
}

static void the_files_and_the_json_hold_the_figures(void)
{
    g_autoptr(BvWardStudy) study = run("example,search", BV_WARD_STRENGTH);
    double er = bv_ward_curve(study, BV_WARD_EXAMPLE, 0)->outcomes[1].er[BV_METHOD_LMS];
    g_assert_true(bv_ward_write(study, test_path("."), NULL, NULL));
    g_autofree char *summary = NULL, *png = NULL, *svg = NULL;
    g_assert_true(g_file_get_contents(test_path("summary.csv"), &summary, NULL, NULL));
    g_assert_true(g_file_get_contents(test_path("example.png"), &png, NULL, NULL));
    g_assert_true(g_file_get_contents(test_path("search.svg"), &svg, NULL, NULL));
    const char *start = "\nexample,ER,1.73,", *row = strstr(summary, start);
    g_assert_nonnull(row);
    g_assert_cmpfloat_with_epsilon(g_ascii_strtod(row + strlen(start), NULL), er, 1e-8);
    g_assert_true(g_str_has_prefix(png + 1, "PNG"));
    g_assert_nonnull(strstr(svg, "</svg>"));
    g_assert_false(g_file_test(test_path("polar.png"), G_FILE_TEST_EXISTS));

    g_autoptr(JsonObject) result = json_object_new();
    bv_ward_to_json(study, result);
    JsonArray *figures = json_object_get_array_member(result, "summary");
    g_assert_cmpuint(json_array_get_length(figures), ==, 4);
    g_assert_cmpfloat(
        json_object_get_double_member(json_array_get_object_element(figures, 0), "lms"), ==, er);

    GError *error = NULL;
    const char *protected_paths[] = {test_path("search.svg"), test_path("summary.csv"), NULL};
    g_assert_false(bv_ward_write(study, test_path("."), protected_paths, &error));
    test_assert_refused(&error, "summary.csv");
}

static void an_unknown_experiment_is_refused_with_the_known_ones(void)
{
    const char *const texts[] = {"montage,depth", "", "montage,"};
    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        GError *error = NULL;
        guint chosen;
        g_assert_false(bv_ward_parse_experiments(texts[i], &chosen, &error));
        test_assert_refused(&error, "misaim-polar");
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/ward/tables", every_finding_lies_on_its_sweep_and_every_dipole_in_the_brain);
    g_test_add_func("/ward/own-path", a_result_is_the_beamformers_own_whatever_else_runs);
    g_test_add_func("/ward/misaim", a_wrong_aim_loses_gain_and_its_range_is_interpolated);
    g_test_add_func("/ward/left-out", cases_that_cannot_run_are_named_and_left_out);
    g_test_add_func("/ward/files", the_files_and_the_json_hold_the_figures);
    g_test_add_func("/ward/unknown", an_unknown_experiment_is_refused_with_the_known_ones);
    return g_test_run();
}
