#include "inverse/discharges.h"

static BvEpoch *epoch_of(const Scene *scene, BvEpochRequest request)
{
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    BvEpoch *epoch = bv_epoch_new(head, &request, 4, "A test", NULL, NULL);
    g_assert_nonnull(epoch);
    return epoch;
}

static void assert_said(const BvEpoch *epoch, const char *words)
{
    g_autofree char *said = bv_verdict_repeats(epoch);
    g_assert_cmpstr(said, ==, words);
}

static void repeats_are_found_to_the_sample_and_other_foci_are_not(void)
{
    static const double times_s[] = {20, 2.2, 3.1, 9.7, 13.05, 26.4, 27.1, 37.5};
    for (guint32 seed = 1; seed <= 4; seed++) {
        g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, DISCHARGE_HZ, 40, seed);
        for (int k = 0; k < 8; k++) {
            plant_moving(scene, times_s[k], 0.7 + 0.1 * k);
            scene_plant(scene, (Dipole){{58, 14, 4}, {-780, -210, 255}, BV_SHAPE_SPIKE_WAVE},
                        5 * k + 1.2);
        }
        g_autoptr(BvEpoch) epoch = epoch_of(scene, click_at(20));
        assert_said(epoch, "7 repeats in 40 s, irregular");
        for (int k = 1; k < 8; k++)
            g_assert_cmpfloat_with_epsilon(bv_timebase_time(epoch->timebase, BV_WAVE(epoch, k)),
                                           times_s[k], 0.0051);
    }
}

static void few_repeats_get_no_rhythm_and_no_average_of_nothing(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, DISCHARGE_HZ, 30, 1);
    plant_moving(scene, 15, 1);
    BvEpochRequest request = click_at(15);
    request.averages = TRUE;
    g_autoptr(BvEpoch) alone = epoch_of(scene, request);
    assert_said(alone, "No repeats found in 30 s");
    g_assert_cmpint(alone->n_subjects, ==, 1);
    plant_moving(scene, 16, 1);
    g_autoptr(BvEpoch) twice = epoch_of(scene, request);
    assert_said(twice, "1 repeat in 30 s");
    g_assert_cmpint(twice->n_subjects, ==, 2);
}

static void an_alpha_rhythm_is_no_run_of_repeats(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, DISCHARGE_HZ, 30, 1);
    g_autoptr(BvMatrix) field = scene_field(scene, (Dipole){{5, -55, 20}, {0, -400, 150}});
    for (int row = 0; row < field->rows; row++)
        for (int i = 0; i < scene->samples->cols; i++)
            BV_AT(scene->samples, row, i) +=
                field->data[row] * cos(2 * G_PI * 10 * i / DISCHARGE_HZ);
    g_autoptr(BvEpoch) epoch = epoch_of(scene, click_at(15));
    g_assert_cmpint(bv_epoch_count_repeats(epoch), ==, 0);
}

/* The covariance is then that of the same background without the discharges. */
static void a_run_with_no_quiet_time_is_not_learnt(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, DISCHARGE_HZ, 10, 1);
    g_autoptr(BvEpoch) quiet = epoch_of(scene, click_at(5));
    for (int k = 1; k < 25; k++)
        plant_moving(scene, 0.2 + 0.4 * k, 2);
    g_autoptr(BvEpoch) epoch = epoch_of(scene, click_at(5));
    assert_said(epoch, "23 repeats in 10 s, regular at 2.5 Hz");
    g_autoptr(BvMatrix) all = bv_background_covariance(epoch->background, epoch->data);
    g_assert_cmpfloat(bv_background_seconds(epoch->background), >, 5);
    g_assert_cmpfloat(bv_matrix_trace(all), >, 2.5 * bv_matrix_trace(quiet->covariance));
    g_assert_cmpfloat_with_epsilon(
        bv_matrix_trace(epoch->covariance) / bv_matrix_trace(quiet->covariance), 1, 0.25);
}

static void marks_that_are_a_little_off_are_brought_into_step(void)
{
    static const double off_ms[] = {0, 20, -25, 0, 30, 5, -10, 0};
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, DISCHARGE_HZ, 120, 1);
    double marks_s[8];
    for (int k = 0; k < 8; k++) {
        plant_moving(scene, 5 + 15 * k, 1);
        marks_s[k] = 5 + 15 * k + off_ms[k] / 1e3;
    }
    g_autoptr(BvEpoch) epoch = epoch_of(scene, (BvEpochRequest){BV_USUAL_FILTERS, marks_s, 8});
    g_assert_cmpuint(epoch->timebase->pieces->len, ==, 8);
    for (int k = 0; k < 8; k++)
        g_assert_cmpfloat_with_epsilon(bv_timebase_time(epoch->timebase, BV_WAVE(epoch, k)),
                                       5 + 15 * k, 0.0051);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/repeats/found", repeats_are_found_to_the_sample_and_other_foci_are_not);
    g_test_add_func("/repeats/few", few_repeats_get_no_rhythm_and_no_average_of_nothing);
    g_test_add_func("/repeats/alpha", an_alpha_rhythm_is_no_run_of_repeats);
    g_test_add_func("/repeats/crowded", a_run_with_no_quiet_time_is_not_learnt);
    g_test_add_func("/repeats/aligned", marks_that_are_a_little_off_are_brought_into_step);
    return g_test_run();
}
