#include "signal/standard-montages.h"
#include "signal/traces.h"
#include "study/ward-background.h"
#include "support/support.h"

#include <string.h>

#define PAPER "Fp1 Fp2 F7 F8 F3 F4 T3 T4 C3 C4 T5 T6 P3 P4 O1 O2"
#define RATE_HZ 500.0

/* Each site has a sine of its own, and one at 180 Hz that must not fold down. */
static double potential(const char *name, double time_s, gboolean is_fast)
{
    if (g_str_equal(name, "linked"))
        return (potential("A1", time_s, is_fast) + potential("A2", time_s, is_fast)) / 2;
    BvVec3 at = bv_site_find(name)->direction;
    return 20 * sin(2 * G_PI * (12 + 5 * at.x + 3 * at.y) * time_s + at.z) +
           is_fast * 10 * at.x * sin(2 * G_PI * 180 * time_s);
}

/* A label without a dash is recorded against `reference`. */
static BvWiring *record(const char *text, const char *reference, double duration_s)
{
    g_auto(GStrv) labels = g_strsplit(text, " ", -1);
    BvMatrix *samples = bv_matrix_new((int)g_strv_length(labels), (int)(duration_s * RATE_HZ));
    for (int row = 0; row < samples->rows; row++) {
        g_auto(GStrv) ends = g_strsplit(labels[row], "-", 2);
        for (int i = 0; i < samples->cols; i++)
            BV_AT(samples, row, i) = potential(ends[0], i / RATE_HZ, TRUE) -
                                     potential(ends[1] ? ends[1] : reference, i / RATE_HZ, TRUE);
    }
    g_autoptr(BvRecording) recording =
        bv_recording_new_synthetic("test", (const char *const *)labels, RATE_HZ, samples, NULL);
    return bv_wiring_new(recording, NULL);
}

static BvMatrix *read_leads(BvWiring *wiring, BvInterval interval)
{
    g_autoptr(BvMontage) leads = bv_montage_of_leads(wiring);
    return bv_traces_read_matrix(leads, BV_NO_FILTERS, 0, interval, NULL, NULL);
}

static void assert_ipsilateral(const char *labels, const char *reference, const char *left,
                               const char *right)
{
    g_autoptr(BvWiring) wiring = record(labels, reference, 8);
    g_autoptr(BvWardBackground) background = bv_ward_background_cut(wiring, 0, BV_NO_FILTERS, NULL);
    g_assert_nonnull(strstr(background->reference, right));
    g_assert_cmpfloat(background->wiring->rate_hz, ==, 200);
    g_autoptr(BvMatrix) leads = read_leads(background->wiring, (BvInterval){3, 5});
    g_auto(GStrv) sites = g_strsplit(PAPER, " ", -1);
    g_assert_cmpint(leads->rows, ==, 16);
    for (int row = 0; row < leads->rows; row++) {
        const char *ear = bv_site_find(sites[row])->side == BV_SIDE_LEFT ? left : right;
        for (int i = 0; i < leads->cols; i++) {
            double time_s = 3 + i / 200.0;
            g_assert_cmpfloat_with_epsilon(
                BV_AT(leads, row, i),
                potential(sites[row], time_s, FALSE) - potential(ear, time_s, FALSE), 0.05);
        }
    }
}

static void each_channel_is_against_the_ear_on_its_side(void)
{
    assert_ipsilateral(PAPER " A1 A2 T9 T10", "Cz", "A1", "A2");
    assert_ipsilateral(PAPER " T9 T10", "Cz", "T9", "T10");
    assert_ipsilateral(PAPER " A2-A1", "linked", "A1", "A2");
    assert_ipsilateral(PAPER " A1-A2", "linked", "A1", "A2");
}

static void without_ears_the_reference_is_the_average(void)
{
    g_autoptr(BvWiring) wiring = record(PAPER " Fz", "Cz", 8);
    g_autoptr(BvWardBackground) background = bv_ward_background_cut(wiring, 0, BV_NO_FILTERS, NULL);
    g_assert_nonnull(strstr(background->reference, "average"));
    g_autoptr(BvMatrix) leads = read_leads(background->wiring, (BvInterval){0, 8});
    g_autoptr(BvMatrix) centred = bv_matrix_copy(leads);
    bv_matrix_centre_columns(centred);
    g_assert_cmpfloat(test_distance(leads, centred), <, 1e-9);
}

static void assert_refused(const char *labels, double duration_s, const char *words)
{
    g_autoptr(BvWiring) wiring = record(labels, "Cz", duration_s);
    GError *error = NULL;
    g_assert_null(bv_ward_background_cut(wiring, 0, BV_NO_FILTERS, &error));
    test_assert_refused(&error, words);
}

static void unusable_recordings_are_refused(void)
{
    assert_refused("Fp1 Fp2 F7 F8 F3", 8, "F4 is missing");
    assert_refused(PAPER, 3, "without a gap");
    assert_refused("Fp1-F7 F7-T3 T3-T5 T5-O1 Fp1-F3 F3-C3 C3-P3 Fp2-F8 F8-T4 T4-T6 T6-O2 Fp2-F4 "
                   "F4-C4 C4-P4",
                   8, "referential");
}

static void the_peak_has_the_strength_that_was_asked_for(void)
{
    g_autoptr(BvWardBackground) background = bv_ward_background_simulate(3, BV_NO_FILTERS, NULL);
    BvWardCase doubled = bv_ward_case(BV_WARD_MAGNITUDE, 1, 2);
    g_autoptr(BvWiring) planted = bv_ward_plant(background, BV_DEFAULT_SKULL_RATIO, &doubled.scene,
                                                BV_SHAPE_SPIKE, 2.5, NULL);
    BvInterval second = bv_interval_around(background->event_s, 0.5);
    g_autoptr(BvMatrix) before = read_leads(background->wiring, second),
                        after = read_leads(planted, second);
    double most = 0;
    for (int row = 0, n = before->cols; row < before->rows; row++)
        most = fmax(most, fabs(BV_AT(after, row, n / 2) - BV_AT(before, row, n / 2)) /
                              sqrt(bv_dot(n, BV_ROW(before, row), BV_ROW(before, row)) / n));
    g_assert_cmpfloat_with_epsilon(most, 5, 1e-9);
}

static void every_set_of_electrodes_has_its_size_and_holds_f4(void)
{
    g_autoptr(BvWardBackground) background = bv_ward_background_simulate(3, BV_NO_FILTERS, NULL);
    for (int variant = 0; variant < 2; variant++) {
        for (int count = 4; count <= 16; count += 4) {
            BvWardCase plan = bv_ward_case(BV_WARD_ELECTRODES, variant, count);
            g_autoptr(BvWiring) planted = bv_ward_plant(background, BV_DEFAULT_SKULL_RATIO,
                                                        &plan.scene, BV_SHAPE_SPIKE, 3, NULL);
            g_assert_cmpint(planted->n_leads, ==, count);
            g_assert_cmpint(bv_wiring_find(planted, "F4"), >=, 0);
        }
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/ward-background/ears", each_channel_is_against_the_ear_on_its_side);
    g_test_add_func("/ward-background/average", without_ears_the_reference_is_the_average);
    g_test_add_func("/ward-background/refused", unusable_recordings_are_refused);
    g_test_add_func("/ward-background/strength", the_peak_has_the_strength_that_was_asked_for);
    g_test_add_func("/ward-background/sets", every_set_of_electrodes_has_its_size_and_holds_f4);
    return g_test_run();
}
