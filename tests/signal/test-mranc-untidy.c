/* Faults in a recording neither spread to other rows nor throw the filter. */
#include "signal/mranc-scene.h"

#define DURATION_S 30
#define FROM_S 12
#define TO_S 15

static BvMontage *with_fault(const char *electrode, double (*value)(double time_s))
{
    BvMatrix *samples = scene_samples(DURATION_S, RATE_HZ, 0);
    for (int row = 0; row < samples->rows; row++)
        for (int t = FROM_S * RATE_HZ; t < TO_S * RATE_HZ; t++)
            if (!electrode || row == row_of(electrode))
                BV_AT(samples, row, t) = value((double)t / RATE_HZ);
    return scene_montage(samples, RATE_HZ, BV_MONTAGE_RECORDED);
}

static double flat(double time_s)
{
    return 0;
}

static double railed(double time_s)
{
    return 3200;
}

static double wild(double time_s)
{
    return 5000 * sin(2 * G_PI * 7 * time_s);
}

static double (*const faults[])(double) = {flat, railed, wild};

static void test_faulty_reference(gconstpointer method)
{
    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++) {
        BvMontage *montage = with_fault("T5", faults[i]);
        BvTrace in = measured(montage, row_of("T3"));
        BvTrace out = cancelled(montage, settings_for(method), row_of("T3"), 0, MADE_ALL);
        g_assert_cmpfloat(rms_of(out, FROM_S - 1, TO_S + 1), <, rms_of(in, FROM_S - 1, TO_S + 1));
    }
}

static void test_recovery(gconstpointer method)
{
    int row = row_of("T3");
    BvMontage *tidy =
        scene_montage(scene_samples(DURATION_S, RATE_HZ, 0), RATE_HZ, BV_MONTAGE_RECORDED);
    double usual = rms_of(cancelled(tidy, settings_for(method), row, 0, MADE_ALL), TO_S + 3, 29);
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(faults); i++) {
        BvMontage *montage = with_fault(i % 2 ? "T3" : NULL, faults[i / 2]);
        BvTrace out = cancelled(montage, settings_for(method), row, 0, MADE_ALL);
        g_assert_cmpfloat(rms_of(out, 0, DURATION_S), <,
                          1.5 * rms_of(measured(montage, row), 0, DURATION_S));
        g_assert_cmpfloat(rms_of(out, TO_S + 3, 29), <, 1.5 * usual);
    }
}

static void test_flat_primary_stays_flat(gconstpointer method)
{
    BvTrace out =
        cancelled(with_fault("T3", flat), settings_for(method), row_of("T3"), 0, MADE_ALL);
    for (int t = (FROM_S + 1) * RATE_HZ; t < (TO_S - 1) * RATE_HZ; t++)
        g_assert_cmpfloat_with_epsilon(out.samples[t], out.samples[t - 1], 0.05);
}

static void test_short_files(gconstpointer method)
{
    static const int lengths[] = {2, 5, 63, 256, 700, 10 * RATE_HZ + 1};
    g_autoptr(BvMatrix) all = scene_samples(11, RATE_HZ, 0);
    for (gsize i = 0; i < G_N_ELEMENTS(lengths); i++) {
        BvMontage *montage = scene_montage(bv_matrix_slice(all, 0, all->rows, 0, lengths[i]),
                                           RATE_HZ, BV_MONTAGE_RECORDED);
        BvTrace out = cancelled(montage, settings_for(method), 5, 0, MADE_ALL);
        g_assert_cmpint(out.count, ==, lengths[i]);
        for (int t = 0; t < out.count; t++)
            g_assert_cmpfloat(fabs(out.samples[t]), <, 200);
    }
}

static double tones(int channel, double time_s)
{
    return made_sines(channel, time_s) + 40 * sin(2 * G_PI * 19 * time_s);
}

static double tones_after_noise(int channel, double time_s)
{
    return time_s < 10 ? 900 * sin(time_s * time_s * (channel + 9)) : tones(channel, time_s);
}

static void test_gap(gconstpointer method)
{
    Made made = {"F3,C3,P3,O1,ECG", tones, 20, {200, 200, 200, 200, 100}, .gap_after = 7, 100};
    BvMontage *plain = made_montage(made_edf("a.edf", made), BV_MONTAGE_RECORDED);
    made.value = tones_after_noise;
    BvMontage *noisy = made_montage(made_edf("b.edf", made), BV_MONTAGE_RECORDED);
    BvTrace a = cancelled(plain, settings_for(method), 1, 1, MADE_ALL);
    BvTrace b = cancelled(noisy, settings_for(method), 1, 1, MADE_ALL);
    g_assert_cmpfloat(a.start_s, ==, 107);
    g_assert_cmpint(a.count, ==, 2600);
    g_assert_cmpmem(a.samples, sizeof(double) * a.count, b.samples, sizeof(double) * b.count);
}

static void test_refusals(void)
{
    g_autoptr(GError) error = NULL;
    BvMontage *lone =
        made_montage(made_edf("a.edf", (Made){"C3,ECG", tones, 3, {200}}), BV_MONTAGE_RECORDED);
    g_assert_null(bv_mranc_new(lone, BV_NO_FILTERS, BV_MRANC_DEFAULTS, BV_MRANC_EVERY_ROW, &error));
    test_assert_refused(&error, "two good EEG channels");
    g_assert_null(bv_mranc_new(lone, BV_NO_FILTERS, BV_MRANC_DEFAULTS, 1, &error));
    test_assert_refused(&error, "“ECG” is not");
    g_assert_null(bv_mranc_new(lone, BV_NO_FILTERS, (BvMrancSettings){.taps = 17}, 0, &error));
    test_assert_refused(&error, "length");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    add_for_both_methods("/mranc/faulty-reference", test_faulty_reference);
    add_for_both_methods("/mranc/recovery", test_recovery);
    add_for_both_methods("/mranc/flat-primary-stays-flat", test_flat_primary_stays_flat);
    add_for_both_methods("/mranc/short-files", test_short_files);
    add_for_both_methods("/mranc/gap", test_gap);
    g_test_add_func("/mranc/refusals", test_refusals);
    return g_test_run();
}
