/* The criteria, on waves whose measures are known, over a steady 10 Hz rhythm. */
#include "inverse/ifcn.h"
#include "scene.h"
#include "support/support.h"

#define RATE_HZ 250
#define PEAK_S 15.0

typedef struct {
    double rise_s, fall_s; /* of a triangle of 200 µV; or 0, for one cycle of a 5 Hz cosine */
    double slow_uv;
    gboolean flattens;
    double drift_uv;      /* a slow rise under the 0.3 s before the peak */
    const Dipole *dipole; /* or NULL, for the temporal one */
} Wave;

static double value_of(Wave wave, double t)
{
    double sharp = wave.rise_s == 0 ? (fabs(t) < 0.1) * (1 + cos(10 * G_PI * t)) / 2
                                    : MAX(1 - (t < 0 ? -t / wave.rise_s : t / wave.fall_s), 0);
    gboolean is_hushed = t > -0.3 && t < (wave.flattens ? 0.8 : 0.15);
    return 200 * sharp + wave.drift_uv * MAX(1 - fabs(t) / 0.3, 0) +
           wave.slow_uv * bv_bump(t - 0.3, 0.07, 0.07) +
           (is_hushed ? 0 : (15 + 3 * sin(t)) * sin(20 * G_PI * t));
}

/* Both live as long as the test. */
static const BvIfcn *measure(Wave wave)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, RATE_HZ, 30, 1);
    g_autoptr(BvMatrix) field = scene_field(scene, wave.dipole ? *wave.dipole : temporal_dipole);
    bv_matrix_centre_columns(field);
    double top = -bv_quantile(field->rows, field->data, 0);
    for (int row = 0; row < field->rows; row++)
        for (int i = 0; i < scene->samples->cols; i++)
            BV_AT(scene->samples, row, i) =
                0.03 * BV_AT(scene->samples, row, i) +
                field->data[row] / top * value_of(wave, (double)i / RATE_HZ - PEAK_S);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    BvBeamformer *beamformer =
        bv_beamformer_new(head, &(BvEpochRequest){BV_NO_FILTERS, &(double){PEAK_S}, 1}, NULL, NULL);
    g_test_queue_destroy((GDestroyNotify)bv_beamformer_unref, beamformer);
    BvIfcn *criteria = bv_ifcn_measure(beamformer);
    g_test_queue_destroy((GDestroyNotify)bv_ifcn_free, criteria);
    return criteria;
}

/* A flank is measured down to a tenth of its height. */
static void a_textbook_discharge_meets_all(void)
{
    const BvIfcn *criteria = measure((Wave){0.04, 0.1, 90, TRUE});
    g_assert_cmpstr(criteria->electrode, ==, "T3");
    g_assert_cmpfloat_with_epsilon(criteria->time_s, PEAK_S, 0.005);
    g_assert_cmpfloat_with_epsilon(criteria->wave.onset_s, -0.9 * 0.04, 0.006);
    g_assert_cmpfloat_with_epsilon(criteria->wave.end_s, 0.9 * 0.1, 0.006);
    g_assert_cmpfloat_with_epsilon(criteria->wave.height_uv, 200, 20);
    g_assert_cmpfloat_with_epsilon(criteria->usual_duration_s, 0.1 * acos(-0.8) / G_PI, 0.005);
    g_assert_cmpfloat_with_epsilon(criteria->slow_wave_s, 0.3, 0.01);
    g_assert_cmpfloat_with_epsilon(criteria->slow_wave_uv, -90, 10);
    g_assert_cmpfloat(criteria->aftermath_ratio, <, 0.5);
    g_assert_cmpint(bv_ifcn_count_met(criteria), ==, BV_N_CRITERIA);
}

static void each_criterion_can_fail(void)
{
    const BvIfcn *plain = measure((Wave){0.045, 0.045}), *round = measure((Wave){.flattens = TRUE});
    g_assert_cmpint(plain->outcomes[BV_IFCN_POINTED], ==, BV_MET);
    g_assert_cmpint(plain->outcomes[BV_IFCN_DURATION], ==, BV_NOT_MET);
    g_assert_cmpint(plain->outcomes[BV_IFCN_ASYMMETRY], ==, BV_NOT_MET);
    g_assert_cmpint(plain->outcomes[BV_IFCN_SLOW_WAVE], ==, BV_NOT_MET);
    g_assert_cmpint(plain->outcomes[BV_IFCN_DISRUPTION], ==, BV_NOT_MET);
    g_assert_cmpint(round->outcomes[BV_IFCN_POINTED], ==, BV_NOT_MET);
}

static void a_pop_near_the_end_has_no_field_and_no_aftermath(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, RATE_HZ, 20, 1);
    scene_pop(scene, "C4", 19.6, 300);
    scene_write_edf(scene, test_path("a.edf"), 20, (BvInterval){0});
    JsonObject *criteria = json_object_get_object_member(
        test_json(test_cli("beamform", test_path("a.edf"), "--time=19.61", "--json", NULL)),
        "criteria");
    g_assert_cmpstr(json_object_get_string_member(criteria, "field"), ==, "not-met");
    g_assert_cmpstr(json_object_get_string_member(criteria, "disruption"), ==, "unknown");
    g_assert_cmpstr(json_object_get_string_member(criteria, "slow_wave"), ==, "unknown");
}

static void the_negative_pole_is_measured_unless_it_is_small(void)
{
    Dipole tilted = {{0, 0, 55}, {1000, 0, 200}},
           positive = {temporal_dipole.place, bv_vec3_scale(temporal_dipole.moment, -1)};
    g_assert_cmpstr(measure((Wave){0.04, 0.1, .dipole = &tilted})->electrode, ==, "C3");
    g_assert_cmpstr(measure((Wave){0.04, 0.1, .dipole = &positive})->electrode, ==, "T3");
}

static void a_drifting_baseline_is_no_part_of_a_flank(void)
{
    const BvIfcn *criteria = measure((Wave){0.03, 0.05, .drift_uv = 40});
    g_assert_cmpfloat_with_epsilon(criteria->wave.onset_s, -0.03, 0.008);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/ifcn/drift", a_drifting_baseline_is_no_part_of_a_flank);
    g_test_add_func("/ifcn/pole", the_negative_pole_is_measured_unless_it_is_small);
    g_test_add_func("/ifcn/all", a_textbook_discharge_meets_all);
    g_test_add_func("/ifcn/not-met", each_criterion_can_fail);
    g_test_add_func("/ifcn/unknown", a_pop_near_the_end_has_no_field_and_no_aftermath);
    return g_test_run();
}
