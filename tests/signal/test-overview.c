#include "detect/ictal.h"
#include "signal/overview.h"

static BvTrends *spectrogram_of(const char *path, int columns)
{
    g_autoptr(BvOverview) overview = bv_overview_new(columns);
    g_assert_true(bv_overview_fill(overview, made_wiring(path), NULL, NULL));
    return bv_overview_read(overview, BV_ALL_TIME, G_MAXINT);
}

/* Within 1 Hz of `hz`. */
static double power_near(const BvTrends *spectrogram, int side, int column, double hz)
{
    double sum = 0;
    for (int k = 0; k < BV_SPECTRUM_BINS; k++)
        if (fabs(bv_spectrum_hz(k) - hz) <= 1)
            sum += spectrogram->columns[column].power[side].at[k] * BV_SPECTRUM_STEP_HZ;
    return sum;
}

static double by_side(int channel, double time_s)
{
    return 500 +
           (channel == 0 ? 40 * sin(2 * G_PI * 3 * time_s) : 20 * sin(2 * G_PI * 10 * time_s));
}

static void sides_keep_their_rhythms_and_gaps_stay_empty(void)
{
    g_autofree BvTrends *both = spectrogram_of(
        made_edf("a.edf", (Made){"O1,O2", by_side, 80, {128}, .gap_after = 30, .gap_s = 20}), 10);
    g_assert_true(both->n_sides == 2 && both->n_columns == 10 && both->column_s == 10);
    for (int i = 0; i < 10; i++) {
        if (i == 3 || i == 4) {
            g_assert_true(isnan(power_near(both, 0, i, 3)));
            continue;
        }
        g_assert_cmpfloat_with_epsilon(power_near(both, 0, i, 3), 800, 1);
        g_assert_cmpfloat_with_epsilon(power_near(both, 1, i, 10), 200, 1);
        g_assert_cmpfloat(power_near(both, 1, i, 1) + power_near(both, 0, i, 10), <, 0.01);
    }
    g_autofree BvTrends *one =
        spectrogram_of(made_edf("b.edf", (Made){"G1,G2", by_side, 5, {40}}), 100);
    g_assert_true(one->n_sides == 1 && one->n_columns == 5);
    g_assert_cmpfloat_with_epsilon(power_near(one, 0, 2, 3), 400, 1);
    g_assert_true(isnan(power_near(one, 0, 2, 25)));
}

static int burst_second;

static double burst(int channel, double time_s)
{
    return sin(2 * G_PI * 2 * time_s) +
           (floor(time_s) == burst_second ? 100 * sin(2 * G_PI * 12 * time_s) : 0);
}

static void every_second_counts(void)
{
    for (burst_second = 0; burst_second < 40; burst_second++) {
        g_autofree BvTrends *all =
            spectrogram_of(made_edf("a.edf", (Made){"Cz", burst, 40, {64}}), 1);
        /* A second of 5,000 µV² in forty; the two at each end share windows that were moved in. */
        double share = power_near(all, 0, 0, 12) / 125;
        g_assert_cmpfloat_with_epsilon(share, 1, burst_second < 2 || burst_second > 37 ? 0.6 : 0.1);
    }
}

/* C3-P3 has 3 times the amplitude of C4-P4, so 9 times the power, and F7 is far louder than all. */
static double lopsided(int channel, double time_s)
{
    double gain = channel == 2 ? 500 : channel == 8 ? 45 : channel == 10 ? 15 : 0;
    return gain * sin(2 * G_PI * 6 * time_s) + 2 * ictal_noise(channel, time_s);
}

static void each_trend_has_its_known_value(void)
{
    /* There is no F8, so the rows of F7 have no mirror. */
    const char *labels = "Fp1,Fp2,F7,F3,Fz,F4,X1,T3,C3,Cz,C4,T4,T5,P3,Pz,P4,T6,O1,O2";
    g_autofree BvTrends *trends =
        spectrogram_of(made_edf("a.edf", (Made){labels, lopsided, 60, {ICTAL_RATE_HZ}}), 3);
    const BvTrendColumn *column = &trends->columns[1];
    int bin = 11;
    g_assert_cmpfloat(bv_spectrum_hz(bin), ==, 6);
    g_assert_cmpfloat_with_epsilon(column->asymmetry[bin], (1.0 - 9) / (1 + 9), 0.01);
    g_assert_cmpfloat_with_epsilon(column->asymmetry[bin + 20], 0, 0.2);
    for (int side = 0; side < 2; side++) {
        double peak_to_peak = side ? 30 : 90;
        g_assert_cmpfloat_with_epsilon(column->lower_uv[side] / peak_to_peak, 1, 0.15);
        g_assert_cmpfloat_with_epsilon(column->upper_uv[side] / peak_to_peak, 1, 0.2);
        g_assert_cmpfloat(column->rhythmicity[side][bin - BV_FIRST_RHYTHM_BIN], >, 6);
        g_assert_cmpfloat(column->rhythmicity[side][bin + 20 - BV_FIRST_RHYTHM_BIN], <, 1);
    }
}

static void a_span_is_merged_from_its_own_columns(void)
{
    burst_second = 25;
    g_autoptr(BvOverview) overview = bv_overview_new(100);
    BvWiring *wiring = made_wiring(made_edf("a.edf", (Made){"Cz", burst, 40, {64}}));
    g_assert_true(bv_overview_fill(overview, wiring, NULL, NULL));
    g_autofree BvTrends *part = bv_overview_read(overview, (BvInterval){10, 30}, 2);
    g_assert_true(part->n_columns == 2 && part->from_s == 10 && part->column_s == 10);
    g_assert_cmpfloat(power_near(part, 0, 0, 12), <, 0.01);
    g_assert_cmpfloat_with_epsilon(power_near(part, 0, 1, 12), 500, 50);
    g_assert_true(isnan(part->columns[0].asymmetry[0]));
}

typedef struct {
    BvOverview *overview;
    BvWiring *wiring;
} Job;

static gpointer fill(gpointer data)
{
    const Job *job = data;
    g_assert_true(bv_overview_fill(job->overview, job->wiring, NULL, NULL));
    return NULL;
}

static void it_is_cancelled_read_while_filling_and_goes_on_after_growth(void)
{
    g_autoptr(BvOverview) overview = bv_overview_new(16);
    g_autoptr(GCancellable) cancelled = g_cancellable_new();
    BvWiring *young = made_wiring(made_edf("a.edf", (Made){"O1,O2", by_side, 32, {128}}));
    g_cancellable_cancel(cancelled);
    g_assert_false(bv_overview_fill(overview, young, &(BvProgress){cancelled}, NULL));
    g_autofree BvTrends *empty = bv_overview_read(overview, BV_ALL_TIME, G_MAXINT);
    g_assert_true(bv_overview_reached_s(overview) == 0 && isnan(empty->columns[0].power[0].at[0]));
    g_assert_true(bv_overview_fill(overview, young, NULL, NULL));

    Job job = {overview, made_wiring(made_edf("b.edf", (Made){"O1,O2", by_side, 1500, {128}}))};
    GThread *thread = g_thread_new("overview", fill, &job);
    for (gboolean is_done = FALSE; !is_done; g_thread_yield()) {
        double reached_s = bv_overview_reached_s(overview);
        g_autofree BvTrends *now = bv_overview_read(overview, BV_ALL_TIME, G_MAXINT);
        for (int i = 0; (i + 1) * now->column_s <= reached_s; i++)
            g_assert_cmpfloat_with_epsilon(power_near(now, 0, i, 3), 800, 1);
        is_done = now->column_s == 128 && reached_s == 1500;
    }
    g_thread_join(thread);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/overview/sides", sides_keep_their_rhythms_and_gaps_stay_empty);
    g_test_add_func("/overview/every-second", every_second_counts);
    g_test_add_func("/overview/trends", each_trend_has_its_known_value);
    g_test_add_func("/overview/span", a_span_is_merged_from_its_own_columns);
    g_test_add_func("/overview/growth",
                    it_is_cancelled_read_while_filling_and_goes_on_after_growth);
    return g_test_run();
}
