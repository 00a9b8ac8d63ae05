#include "found.h"

#include "judge/sensors.h"

static void assert_finds_train(BvWiring *wiring)
{
    g_autoptr(GArray) events = detect(wiring);
    g_assert_cmpint(count_found(events, 7, 0), ==, 7);
    g_assert_cmpint(count_suggested(events), <=, 8);
}

static void test_resampler(void)
{
    const double rates_hz[] = {128, 200, 999.412};
    for (gsize r = 0; r < G_N_ELEMENTS(rates_hz); r++) {
        g_autoptr(BvResampler) resampler = bv_detector_resampler(rates_hz[r]);
        double input[2000], output[64];
        for (gsize i = 0; i < G_N_ELEMENTS(input); i++)
            input[i] = 1000 + sin(2 * G_PI * 20 * (double)i / rates_hz[r]) +
                       sin(2 * G_PI * 50 * (double)i / rates_hz[r]);
        bv_resample(resampler, input, 200.3, output, G_N_ELEMENTS(output));
        for (gsize k = 0; k < G_N_ELEMENTS(output); k++) {
            double time_s = 200.3 / rates_hz[r] + (double)k / BV_DETECTOR_RATE_HZ;
            g_assert_cmpfloat_with_epsilon(output[k], 1000 + sin(2 * G_PI * 20 * time_s), 0.02);
        }
    }
}

static void test_rates_and_electrodes(void)
{
    static const struct {
        const char *names;
        double rate_hz;
    } cases[] = {{SCENE_TEN_TWENTY, 128},
                 {SCENE_TEN_TWENTY, 1000},
                 {"Fp1 Fp2 T3 C3 C4 T4 O1 O2", 250},
                 {SCENE_64, 200}};
    for (gsize c = 0; c < G_N_ELEMENTS(cases); c++) {
        g_autoptr(Scene) scene = scene_new(cases[c].names, cases[c].rate_hz, 52, 3 + c);
        plant_train(scene, temporal_dipole, 7, 0);
        g_autoptr(BvWiring) wiring = scene_wiring(scene);
        assert_finds_train(wiring);
    }
}

static void test_shapes_and_bipolar(void)
{
    for (BvShape shape = 0; bv_shape_choices[shape].id; shape++) {
        g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 200, 52, 10 + shape);
        plant_train(scene, (Dipole){temporal_dipole.place, temporal_dipole.moment, shape}, 7, 0);
        g_autoptr(BvWiring) referential = scene_wiring(scene),
                            bipolar = scene_bipolar_wiring(scene);
        assert_finds_train(referential);
        assert_finds_train(bipolar);
    }
}

static void test_gain_and_reference(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 200, 30, 2);
    plant_train(scene, temporal_dipole, 4, 0);
    g_autoptr(GArray) before = detect_in(scene);
    for (int row = 0; row < scene->samples->rows; row++)
        for (int i = 0; i < scene->samples->cols; i++)
            BV_AT(scene->samples, row, i) = 50 * BV_AT(scene->samples, row, i) + 300 * sin(i);
    g_autoptr(GArray) after = detect_in(scene);
    g_assert_cmpuint(after->len, ==, before->len);
    for (guint i = 0; i < before->len; i++) {
        g_assert_cmpfloat_with_epsilon(EVENT(after, i)->score, EVENT(before, i)->score, 1e-4);
        g_assert_cmpfloat_with_epsilon(EVENT(after, i)->amplitude_uv,
                                       50 * EVENT(before, i)->amplitude_uv, 1e-3);
    }
    g_assert_cmpstr(suggested_at(before, spike_time(0))->electrode, ==, "T3");
}

/* The sign is evidence, and no gate. */
static void test_inverted_file(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 200, 56, 2);
    plant_train(scene, temporal_dipole, 7, 0);
    for (int row = 0; row < scene->samples->rows; row++)
        bv_matrix_scale_row(scene->samples, row, -1);
    g_autoptr(GArray) events = detect_in(scene);
    g_assert_cmpint(count_found(events, 7, 0), >=, 6);
    g_assert_cmpint(count_suggested(events), <=, 8);
}

static void gather(const BvEvent *events, int count, double reached_s, gpointer data)
{
    for (int i = 0; i < count; i++)
        g_assert_cmpfloat(events[i].peak_s, <, reached_s);
    g_array_append_vals(data, events, count);
}

/* Provisional events may still move a little, as their group's mean grows. */
static void assert_same(const GArray *a, const GArray *b, gboolean is_final)
{
    g_assert_cmpuint(a->len, ==, b->len);
    for (guint i = 0; i < a->len; i++) {
        g_assert_cmpfloat(fabs(EVENT(a, i)->peak_s - EVENT(b, i)->peak_s), <=, is_final ? 0 : 0.01);
        g_assert_cmpfloat(EVENT(a, i)->score, ==, EVENT(b, i)->score);
        g_assert_true(!is_final || EVENT(a, i)->group == EVENT(b, i)->group);
        g_assert_true(i == 0 || EVENT(a, i)->peak_s > EVENT(a, i - 1)->peak_s);
    }
}

static void test_batches_and_threads(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 128, 200, 4);
    plant_train(scene, temporal_dipole, 26, 2.5);
    const double borders_s[] = {44, 87.996, 132.004};
    for (gsize i = 0; i < G_N_ELEMENTS(borders_s); i++)
        scene_plant(scene, temporal_dipole, borders_s[i]);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_setenv("BEAMVIEW_THREADS", "1", TRUE);
    g_autoptr(GArray) alone = detect(wiring);
    for (gsize i = 0; i < G_N_ELEMENTS(borders_s); i++)
        g_assert_nonnull(suggested_at(alone, borders_s[i]));
    g_setenv("BEAMVIEW_THREADS", "3", TRUE);
    for (int at_once = 1; at_once <= 5; at_once += 2) {
        g_autoptr(GArray) told = g_array_new(FALSE, FALSE, sizeof(BvEvent));
        BvWatch watch = {.found = gather, .data = told, .blocks_at_once = at_once};
        g_autoptr(GArray) events = bv_detect(wiring, &watch, NULL);
        assert_same(events, alone, TRUE);
        assert_same(told, alone, FALSE);
    }
    g_unsetenv("BEAMVIEW_THREADS");
}

static void cancel_halfway(double share, gpointer cancellable)
{
    g_assert_false(g_cancellable_is_cancelled(cancellable));
    if (share >= 0.5)
        g_cancellable_cancel(cancellable);
}

static void test_cancel(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 128, 170, 4);
    plant_train(scene, temporal_dipole, 22, 0);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GArray) told = g_array_new(FALSE, FALSE, sizeof(BvEvent));
    BvWatch watch = {{cancellable, cancel_halfway, cancellable}, gather, told, 1};
    g_autoptr(GError) error = NULL;
    g_assert_null(bv_detect(wiring, &watch, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_assert_cmpint(count_found(told, 22, 0), ==, 12);
}

static void test_refusals(void)
{
    GError *error = NULL;
    g_autoptr(Scene) few = scene_new("Fp1 Fp2 T3 C3 C4 T4 O1", 200, 5, 1),
                     slow = scene_new(SCENE_TEN_TWENTY, 100, 5, 1);
    g_autoptr(BvWiring) few_wiring = scene_wiring(few), slow_wiring = scene_wiring(slow);
    g_assert_null(bv_detect(few_wiring, NULL, &error));
    test_assert_refused(&error, "at least 8");
    g_assert_null(bv_detect_like(slow_wiring, 2, NULL, &error));
    test_assert_refused(&error, "at least 128");
    g_assert_false(bv_judge_check(&(BvWiring){.head = BV_HEAD_INTRACRANIAL}, &error));
    test_assert_refused(&error, "intracranial");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/detect/resampler", test_resampler);
    g_test_add_func("/detect/rates-and-electrodes", test_rates_and_electrodes);
    g_test_add_func("/detect/shapes-and-bipolar", test_shapes_and_bipolar);
    g_test_add_func("/detect/gain-and-reference", test_gain_and_reference);
    g_test_add_func("/detect/inverted", test_inverted_file);
    g_test_add_func("/detect/batches-and-threads", test_batches_and_threads);
    g_test_add_func("/detect/cancel", test_cancel);
    g_test_add_func("/detect/refusals", test_refusals);
    return g_test_run();
}
