#include "inverse/field.h"
#include "inverse/scene.h"
#include "support/support.h"

static BvField *read_field(BvWiring *wiring, const BvBeam *beam, BvFieldRequest request)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(BvFieldReader) reader = bv_field_reader_new(wiring, &error);
    BvField *field =
        bv_field_read(reader, beam ? BV_USUAL_FILTERS : BV_NO_FILTERS, beam, request, &error);
    g_assert_no_error(error);
    return field;
}

static double value_at(BvWiring *wiring, const char *name, BvQuantity quantity, BvBand band)
{
    g_autofree BvField *field = read_field(
        wiring, NULL, (BvFieldRequest){BV_ORIGIN_MEASURED, quantity, 2.026, {2, 8}, band});
    return field->values[bv_wiring_find(wiring, name)];
}

static void sines_have_their_voltage_energy_and_power(void)
{
    /* 40 µV at 10 Hz and 20 µV at 5 Hz, opposite on O1 and Fp1, over a hum that all share. */
    g_autoptr(Scene) scene = scene_new("O1 Fp1 C3 C4", 200, 10, 0);
    for (int i = 0; i < 2000; i++) {
        double turn = 2 * G_PI * i / 200, wave = 40 * sin(10 * turn) + 20 * sin(5 * turn);
        for (int row = 0; row < 4; row++)
            BV_AT(scene->samples, row, i) = 70 * sin(11 * turn) + (row == 0   ? wave
                                                                   : row == 1 ? -wave
                                                                              : 0);
    }
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    BvBand alpha = bv_named_bands[BV_ALPHA], theta = bv_named_bands[BV_THETA];
    g_assert_cmpfloat_with_epsilon(value_at(wiring, "Fp1", BV_QUANTITY_VOLTAGE, alpha),
                                   -40 - 20 * sqrt(0.5), 1e-6);
    g_assert_cmpfloat_with_epsilon(value_at(wiring, "O1", BV_QUANTITY_ENERGY, alpha), 1000, 1e-6);
    g_assert_cmpfloat_with_epsilon(value_at(wiring, "O1", BV_QUANTITY_POWER, alpha), 800, 0.01);
    g_assert_cmpfloat_with_epsilon(value_at(wiring, "O1", BV_QUANTITY_POWER, theta), 200, 0.01);
    g_assert_cmpfloat_with_epsilon(value_at(wiring, "O1", BV_QUANTITY_RELATIVE, alpha), 80, 0.01);
    g_assert_cmpfloat_with_epsilon(value_at(wiring, "C3", BV_QUANTITY_POWER, alpha), 0, 1e-9);
}

static void shared_spectra_change_no_field(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 200, 40, 1);
    scene_plant(scene, temporal_dipole, 20);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvBeam) beam = search(wiring, click_at(20), NULL);
    g_autoptr(BvFieldReader) reader = bv_field_reader_new(wiring, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_auto(BvKeptSpectra) kept = {0};
    for (int i = 0; i < 60; i++) {
        BvFieldRequest request = {
            g_rand_boolean(random) ? BV_ORIGIN_MEASURED : BV_ORIGIN_RESIDUAL,
            g_rand_int_range(random, BV_QUANTITY_ENERGY, BV_QUANTITY_RELATIVE + 1),
            0,
            {g_rand_int_range(random, 17, 19), g_rand_int_range(random, 21, 23)},
            bv_named_bands[g_rand_int_range(random, 0, 4)]};
        g_autofree BvField *alone = read_field(wiring, beam, request),
                           *shared = bv_field_read_sharing(reader, BV_USUAL_FILTERS, beam, request,
                                                           &kept, NULL);
        g_assert_cmpmem(shared->values, sizeof(double) * shared->count, alone->values,
                        sizeof(double) * alone->count);
    }
}

static void a_long_interval_in_blocks_equals_one_block(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_64, 1000, 50, 0); /* over three million samples */
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < scene->samples->rows * scene->samples->cols; i++)
        scene->samples->data[i] = g_rand_double_range(random, -1, 1) * (i % scene->samples->cols);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    bv_matrix_centre_columns(scene->samples);
    g_autoptr(BvMatrix) whole = bv_matrix_slice(scene->samples, 0, 1, 1300, 47400);
    g_autoptr(BvWelch) welch = bv_welch_new(1, 1000);
    bv_welch_add(welch, whole);
    BvFieldRequest request = {
        .quantity = BV_QUANTITY_ENERGY, .interval = {1.3, 48.7}, .band = {8, 13}};
    g_autofree BvField *energy = read_field(wiring, NULL, request);
    request.quantity = BV_QUANTITY_POWER;
    g_autofree BvField *power = read_field(wiring, NULL, request);
    g_assert_cmpfloat_with_epsilon(
        energy->values[0] * whole->cols / bv_dot(whole->cols, whole->data, whole->data), 1, 1e-9);
    g_assert_cmpfloat_with_epsilon(power->values[0] / bv_welch_power(welch, 0, request.band), 1,
                                   1e-9);
}

/* Takes the wiring. */
static void assert_parts_add_up(BvWiring *wiring)
{
    g_autoptr(BvBeam) beam = search(wiring, click_at(15), NULL);
    g_autofree BvField *measured =
        read_field(wiring, beam, (BvFieldRequest){BV_ORIGIN_MEASURED, .time_s = 15});
    g_autofree BvField *beamformed =
        read_field(wiring, beam, (BvFieldRequest){BV_ORIGIN_BEAMFORMED, .time_s = 15});
    g_autofree BvField *residual =
        read_field(wiring, beam, (BvFieldRequest){BV_ORIGIN_RESIDUAL, .time_s = 15});
    int n = measured->count;
    /* Between the chains of a bipolar file nothing was measured, so each may keep an offset. */
    double offsets[3] = {NAN, NAN, NAN};
    for (int i = 0; i < n; i++) {
        double miss = beamformed->values[i] + residual->values[i] - measured->values[i];
        if (isnan(offsets[wiring->groups[i]]))
            offsets[wiring->groups[i]] = wiring->n_groups > 1 ? miss : 0;
        g_assert_cmpfloat_with_epsilon(miss, offsets[wiring->groups[i]], 1e-6);
    }
    g_assert_cmpfloat(bv_dot(n, residual->values, residual->values), <,
                      0.3 * bv_dot(n, measured->values, measured->values));
    bv_wiring_unref(wiring);
}

static void beamformed_and_residual_add_up_to_measured(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 30, 1);
    scene_plant(scene, temporal_dipole, 15);
    assert_parts_add_up(scene_wiring(scene));
    assert_parts_add_up(scene_bipolar_wiring(scene));
}

static void a_bipolar_file_gives_a_close_estimate(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 1, 0);
    scene_plant(scene, deep_dipole, 0.5);
    g_autoptr(BvWiring) referential = scene_wiring(scene), bipolar = scene_bipolar_wiring(scene);
    g_autofree BvField *truth = read_field(referential, NULL, (BvFieldRequest){.time_s = 0.5});
    g_autofree BvField *estimate = read_field(bipolar, NULL, (BvFieldRequest){.time_s = 0.5});
    g_assert_false(truth->is_estimate);
    g_assert_true(estimate->is_estimate);
    g_assert_cmpfloat(truth->values[bv_wiring_find(referential, "F4")], <, -20);
    for (int i = 0; i < truth->count; i++)
        g_assert_cmpfloat_with_epsilon(
            estimate->values[bv_wiring_find(bipolar, referential->names[i])], truth->values[i], 2);
}

static void assert_refused(const BvFieldReader *reader, const BvBeam *beam, BvFieldRequest request,
                           const char *words)
{
    GError *error = NULL;
    g_assert_null(bv_field_read(reader, BV_NO_FILTERS, beam, request, &error));
    test_assert_refused(&error, words);
}

static void gaps_are_skipped_or_refused(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 128, 20, 1);
    scene_write_edf(scene, test_path("whole.edf"), 20, (BvInterval){0});
    scene_write_edf(scene, test_path("gap.edf"), 20, (BvInterval){10, 15});
    g_autoptr(BvWiring) whole = wiring_open(test_path("whole.edf")),
                        broken = wiring_open(test_path("gap.edf"));
    BvFieldRequest all = {.quantity = BV_QUANTITY_ENERGY, .interval = {-5, 99}};
    g_autofree BvField *one = read_field(whole, NULL, all), *other = read_field(broken, NULL, all);
    g_assert_cmpfloat_with_epsilon(one->values[3], other->values[3], 1e-9);

    g_autoptr(BvFieldReader) reader = bv_field_reader_new(broken, NULL);
    g_autoptr(BvBeam) beam = search(broken, click_at(5), NULL);
    assert_refused(reader, NULL, (BvFieldRequest){.time_s = 12}, "gap");
    assert_refused(reader, NULL,
                   (BvFieldRequest){.quantity = BV_QUANTITY_ENERGY, .interval = {11, 14}},
                   "Too little");
    assert_refused(
        reader, NULL,
        (BvFieldRequest){.quantity = BV_QUANTITY_POWER, .interval = {0, 9}, .band = {64, 70}},
        "holds nothing");
    assert_refused(reader, beam, (BvFieldRequest){BV_ORIGIN_RESIDUAL, .time_s = 20},
                   "does not reach");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/field/sines", sines_have_their_voltage_energy_and_power);
    g_test_add_func("/field/shared", shared_spectra_change_no_field);
    g_test_add_func("/field/blocks", a_long_interval_in_blocks_equals_one_block);
    g_test_add_func("/field/residual", beamformed_and_residual_add_up_to_measured);
    g_test_add_func("/field/bipolar", a_bipolar_file_gives_a_close_estimate);
    g_test_add_func("/field/gaps", gaps_are_skipped_or_refused);
    return g_test_run();
}
