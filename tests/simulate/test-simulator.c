#include "dsp/welch.h"
#include "signal/standard-montages.h"
#include "signal/traces.h"
#include "simulate/planting.h"
#include "support/support.h"

static BvMatrix *potentials_of(BvRecording *recording)
{
    g_autoptr(BvWiring) wiring = bv_wiring_new(recording, NULL);
    g_autoptr(BvMontage) montage = bv_montage_of_potentials(wiring);
    return bv_traces_read_matrix(montage, BV_NO_FILTERS, 0, (BvInterval){0, recording->duration_s},
                                 NULL, NULL);
}

static BvMatrix *simulated(guint32 seed)
{
    g_autoptr(BvRecording) recording = bv_recording_simulate(5, 128, seed);
    return potentials_of(recording);
}

static void each_shape_peaks_at_one_and_dies_away(void)
{
    for (int shape = 0; bv_shape_choices[shape].id; shape++) {
        g_assert_cmpfloat_with_epsilon(bv_shape_value(shape, 0), 1, 1e-3);
        for (int ms = -700; ms <= 700; ms++)
            g_assert_cmpfloat(fabs(bv_shape_value(shape, ms / 1e3)),
                              <, ABS(ms)> 600 ? 1e-3 : 1.001);
    }
}

static void the_seed_decides_the_background(void)
{
    g_autoptr(BvMatrix) first = simulated(1), again = simulated(1), other = simulated(2);
    g_assert_cmpfloat(test_distance(first, again), ==, 0);
    g_assert_cmpfloat(test_distance(first, other), >, 20);
}

static void the_demo_has_posterior_alpha_of_a_waking_size(void)
{
    g_autoptr(BvRecording) demo = bv_recording_demo();
    g_assert_true(demo->is_synthetic);
    g_autoptr(BvWiring) wiring = bv_wiring_new(demo, NULL);
    g_autoptr(BvMatrix) potentials = potentials_of(demo);
    g_autoptr(BvWelch) welch = bv_welch_new(potentials->rows, BV_DEMO_RATE_HZ);
    bv_welch_add(welch, potentials);
    double back = bv_welch_power(welch, bv_wiring_find(wiring, "O2"), bv_named_bands[BV_ALPHA]);
    double front = bv_welch_power(welch, bv_wiring_find(wiring, "F4"), bv_named_bands[BV_ALPHA]);
    g_assert_cmpfloat_with_epsilon(2 * sqrt(2 * back), 40, 10); /* peak to peak, as a sine */
    g_assert_cmpfloat(back, >, 4 * front);
}

static void planting_adds_the_dipole_and_notes_the_truth(void)
{
    g_autoptr(BvRecording) quiet = bv_recording_simulate(5, 128, 1);
    g_autoptr(BvWiring) wiring = bv_wiring_new(quiet, NULL);
    BvSphere sphere = bv_sphere_new(BV_DEFAULT_SKULL_RATIO);
    BvPlantedSource source = {"Test",         {10, -20, 40},          {0, 2, 0}, 300,
                              BV_SHAPE_SPIKE, (const double[]){2, 9}, 2};
    g_autoptr(BvRecording) planted =
        bv_recording_plant(wiring, 5, BV_DEFAULT_SKULL_RATIO, &source, 1, NULL);
    g_autoptr(BvMatrix) before = potentials_of(quiet), added = potentials_of(planted);
    bv_matrix_add(added, -1, before);
    g_autoptr(BvMatrix) lead_field =
        bv_sphere_lead_field(&sphere, wiring->directions, wiring->n_electrodes, source.place);
    g_autoptr(BvMatrix) field = bv_lead_field_along(lead_field, (BvVec3){0, 300, 0}),
                        at_peak = bv_matrix_slice(added, 0, added->rows, 256, 1);
    bv_matrix_centre_columns(field);
    g_assert_cmpfloat(test_distance(at_peak, field), <, 1e-9);
    g_autoptr(GArray) truth = bv_recording_read_annotations(planted, NULL, NULL);
    g_assert_cmpuint(truth->len, ==, 1);
    g_assert_cmpstr(g_array_index(truth, BvAnnotation, 0).text, ==, "Test at 10,-20,40 mm");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/simulator/shapes", each_shape_peaks_at_one_and_dies_away);
    g_test_add_func("/simulator/seed", the_seed_decides_the_background);
    g_test_add_func("/simulator/alpha", the_demo_has_posterior_alpha_of_a_waking_size);
    g_test_add_func("/simulator/planting", planting_adds_the_dipole_and_notes_the_truth);
    return g_test_run();
}
