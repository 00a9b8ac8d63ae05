#include "signal/mranc-scene.h"
#include "signal/mranc/references.h"

#define SPIKE_UV 100

/* The background falls, and a spike falls less. Bipolar neighbours hold much of the spike. */
static void expect_enhanced(BvMatrix *quiet_samples, BvMatrix *spiked_samples, double rate_hz,
                            BvStandardMontage which, BvMrancSettings settings)
{
    BvMontage *quiet = scene_montage(quiet_samples, rate_hz, which);
    BvMontage *spiked = scene_montage(spiked_samples, rate_hz, which);
    int row = find_row(quiet, "T3");
    BvTrace in[] = {measured(quiet, row), measured(spiked, row)};
    BvTrace out[] = {cancelled(quiet, settings, row, 0, MADE_ALL),
                     cancelled(spiked, settings, row, 0, MADE_ALL)};
    double kept = 0, left = rms_of(out[0], 0, 24) / rms_of(in[0], 0, 24);
    for (int k = 0; k < N_SPIKES; k++) {
        long t = lround(spike_s(k) * rate_hz);
        kept += (out[1].samples[t] - out[0].samples[t]) / (in[1].samples[t] - in[0].samples[t]) /
                N_SPIKES;
    }
    g_test_message("%s at %g Hz: kept %.2f, left %.2f", quiet->title, rate_hz, kept, left);
    g_assert_cmpfloat(kept, >, which == BV_MONTAGE_LONGITUDINAL ? 0.25 : 0.5);
    g_assert_cmpfloat(kept, >, 1.3 * left);
}

/* In the average and bipolar montages, the other rows add up to the primary exactly. */
static void test_montages(gconstpointer method)
{
    static const BvStandardMontage montages[] = {BV_MONTAGE_RECORDED, BV_MONTAGE_AVERAGE,
                                                 BV_MONTAGE_LONGITUDINAL, BV_MONTAGE_CZ};
    for (gsize i = 0; i < G_N_ELEMENTS(montages); i++)
        expect_enhanced(scene_samples(24, RATE_HZ, 0), scene_samples(24, RATE_HZ, SPIKE_UV),
                        RATE_HZ, montages[i], settings_for(method));
}

static void test_rates(gconstpointer method)
{
    for (int rate_hz = 128; rate_hz <= 1024; rate_hz *= 8)
        expect_enhanced(scene_samples(24, rate_hz, 0), scene_samples(24, rate_hz, SPIKE_UV),
                        rate_hz, BV_MONTAGE_RECORDED, settings_for(method));
}

static void test_file_with_average_reference(gconstpointer method)
{
    BvMatrix *quiet = scene_samples(24, RATE_HZ, 0), *spiked = scene_samples(24, RATE_HZ, SPIKE_UV);
    bv_matrix_centre_columns(quiet);
    bv_matrix_centre_columns(spiked);
    expect_enhanced(quiet, spiked, RATE_HZ, BV_MONTAGE_RECORDED, settings_for(method));
}

/* T3 is white noise from T5, 4 samples late: only a filter that long can predict it. */
static void test_filter_length(gconstpointer method)
{
    BvMatrix *samples = scene_samples(20, RATE_HZ, 0);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int t = 0; t < samples->cols; t++) {
        BV_AT(samples, row_of("T5"), t) = 20 * bv_random_normal(random);
        BV_AT(samples, row_of("T3"), t) = BV_AT(samples, row_of("T5"), MAX(t - 4, 0));
    }
    BvMontage *montage = scene_montage(samples, RATE_HZ, BV_MONTAGE_RECORDED);
    BvMrancSettings settings = settings_for(method);
    settings.references = BV_MRANC_NEAREST;
    double before = rms_of(measured(montage, row_of("T3")), 10, 19);
    settings.taps = 1;
    g_assert_cmpfloat(rms_of(cancelled(montage, settings, row_of("T3"), 0, MADE_ALL), 10, 19), >,
                      0.9 * before);
    settings.taps = 5;
    g_assert_cmpfloat(rms_of(cancelled(montage, settings, row_of("T3"), 0, MADE_ALL), 10, 19), <,
                      0.3 * before);
}

static void test_reference_groups(void)
{
    BvMontage *montage = scene_montage(scene_samples(2, RATE_HZ, 0), RATE_HZ, BV_MONTAGE_RECORDED);
    g_autoptr(GPtrArray) all = bv_references_rank(montage, BV_MRANC_EVERY_ROW);
    const GArray *ranked = all->pdata[row_of("T3")];
    gboolean is_usable[BV_N_TEN_TWENTY];
    for (int i = 0; i < BV_N_TEN_TWENTY; i++)
        is_usable[i] = TRUE;
    BvReference chosen[BV_MRANC_MOST_REFERENCES];
    g_assert_cmpint(bv_references_choose(ranked, BV_MRANC_ALL, is_usable, chosen), ==, 18);
    g_assert_cmpint(bv_references_choose(ranked, BV_MRANC_NEAREST, is_usable, chosen), ==, 3);
    for (int i = 0; i < 3; i++)
        assert_holds("F7 T5 C3", bv_ten_twenty[chosen[i].row]);
    g_assert_cmpint(bv_references_choose(ranked, BV_MRANC_FARTHEST, is_usable, chosen), ==, 4);
    for (int i = 0; i < 4; i++)
        assert_holds("T4 F8 T6 C4", bv_ten_twenty[chosen[i].row]);
    is_usable[row_of("T4")] = FALSE;
    g_assert_cmpint(bv_references_choose(ranked, BV_MRANC_FARTHEST, is_usable, chosen), ==, 4);
    g_assert_cmpint(chosen->row, !=, row_of("T4"));
}

/* Whatever was read before, and whether one row is cancelled or all. */
static void test_same_moment(gconstpointer method)
{
    BvMontage *montage =
        scene_montage(scene_samples(43, RATE_HZ, SPIKE_UV), RATE_HZ, BV_MONTAGE_LONGITUDINAL);
    BvTrace whole = cancelled(montage, settings_for(method), 2, 0, MADE_ALL);
    g_autoptr(BvMranc) mranc =
        bv_mranc_new(montage, BV_USUAL_FILTERS, settings_for(method), BV_MRANC_EVERY_ROW, NULL);
    static const BvInterval pages[] = {{40.1, 50}, {20.1, 20.2}, {9.3, 19.3}, {0, 0.01}, {29, 41}};
    for (gsize i = 0; i < G_N_ELEMENTS(pages); i++) {
        g_autoptr(GArray) traces = bv_mranc_read(mranc, 1, 3, 0, pages[i], NULL, NULL);
        BvTrace part = g_array_index(traces, BvTrace, 1);
        g_assert_cmpint(part.count, >, 0);
        g_assert_cmpmem(part.samples, sizeof(double) * part.count,
                        whole.samples + lround(part.start_s * RATE_HZ),
                        sizeof(double) * part.count);
    }
}

static void test_preparing(void)
{
    BvMontage *montage = scene_montage(scene_samples(43, RATE_HZ, 0), RATE_HZ, BV_MONTAGE_RECORDED);
    g_autoptr(BvMranc) mranc = bv_mranc_new(montage, BV_USUAL_FILTERS, BV_MRANC_DEFAULTS, 3, NULL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    BvInterval page = {15, 25};
    g_cancellable_cancel(cancellable);
    g_assert_false(bv_mranc_prepare(mranc, page, cancellable, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_assert_false(bv_mranc_is_ready(mranc, page));
    g_assert_true(bv_mranc_prepare(mranc, page, NULL, NULL));
    g_assert_true(bv_mranc_is_ready(mranc, page));
    g_assert_false(bv_mranc_is_ready(mranc, (BvInterval){25, 35}));

    g_assert_false(bv_mranc_cancels(mranc, 4));
    g_autoptr(GArray) traces = bv_mranc_read(mranc, 4, 1, 0, page, NULL, NULL);
    BvTrace other = made_trace(montage, 4, BV_USUAL_FILTERS, 0, page);
    g_assert_cmpmem(g_array_index(traces, BvTrace, 0).samples, sizeof(double) * other.count,
                    other.samples, sizeof(double) * other.count);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    add_for_both_methods("/mranc/montages", test_montages);
    add_for_both_methods("/mranc/rates", test_rates);
    add_for_both_methods("/mranc/file-with-average-reference", test_file_with_average_reference);
    add_for_both_methods("/mranc/filter-length", test_filter_length);
    add_for_both_methods("/mranc/same-moment", test_same_moment);
    g_test_add_func("/mranc/reference-groups", test_reference_groups);
    g_test_add_func("/mranc/preparing", test_preparing);
    return g_test_run();
}
