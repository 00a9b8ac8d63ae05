#include "signal/made.h"
#include "signal/suspects.h"
#include "simulate/simulator.h"

#define RATE_HZ 200
enum { F7 = 2, F3, T3 = 7, C4 = 10, P3 = 13, O1 = 17 };

static BvMatrix *clean_eeg(guint32 seed)
{
    BvVec3 sites[BV_N_TEN_TWENTY];
    for (int i = 0; i < BV_N_TEN_TWENTY; i++)
        sites[i] = bv_site_find(bv_ten_twenty[i])->direction;
    return bv_simulate_background(sites, BV_N_TEN_TWENTY, RATE_HZ, 40 * RATE_HZ, seed);
}

static void assert_suspects(BvWiring *wiring, const char *expected)
{
    g_autoptr(GArray) suspects = bv_suspects_find(wiring, NULL, NULL);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < suspects->len; i++) {
        const BvSuspect *suspect = &g_array_index(suspects, BvSuspect, i);
        g_string_append_printf(text, "%s %s;", wiring->recording->channels[suspect->channel].label,
                               bv_suspicion_ids[suspect->suspicion]);
    }
    g_assert_cmpstr(text->str, ==, expected);
}

static void assert_suspects_in(BvMatrix *samples, const char *expected)
{
    g_autoptr(BvRecording) recording =
        bv_recording_new_synthetic("made", bv_ten_twenty, RATE_HZ, samples, NULL);
    g_autoptr(BvWiring) wiring = bv_wiring_new(recording, NULL);
    assert_suspects(wiring, expected);
}

static void planted_faults_are_named(void)
{
    assert_suspects_in(clean_eeg(1), "");
    BvMatrix *samples = clean_eeg(1);
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (int i = 0; i < samples->cols; i++) {
        BV_AT(samples, F3, i) = BV_AT(samples, F7, i) + 0.1 * bv_random_normal(random);
        BV_AT(samples, T3, i) += 80 * bv_random_normal(random);
        BV_AT(samples, C4, i) += 60 * sin(2 * G_PI * 60 * i / RATE_HZ);
        BV_AT(samples, P3, i) = 15 * bv_random_normal(random);
        BV_AT(samples, O1, i) = MIN(BV_AT(samples, O1, i), 0);
    }
    assert_suspects_in(samples,
                       "F7 bridged;F3 bridged;T3 noisy;C4 mains;P3 uncorrelated;O1 railed;");
}

static void clean_and_epileptic_recordings_raise_no_suspicion(void)
{
    const char *const names[] = {
        "background/eegmat/Subject00_1.edf", "background/eegmmidb/S001R01.edf",
        "epilepsy/siena/PN00-1_seizure.edf", "epilepsy/sparcnet/LPD_sample1.edf"};
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        const char *path = test_data(names[i]);
        if (!path)
            return;
        assert_suspects(made_wiring(path), "");
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/suspects/planted", planted_faults_are_named);
    g_test_add_func("/suspects/real", clean_and_epileptic_recordings_raise_no_suspicion);
    return g_test_run();
}
