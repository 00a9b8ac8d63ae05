/* Filters, the traces that they make, and what is measured on those. */
#include "dsp/welch.h"
#include "signal/made.h"
#include "signal/measurement.h"
#include "writers/csv-export.h"

#include <complex.h>

/* From the response to an impulse in the middle, so that a real gain means zero phase. */
static double gain_at(BvFilterSettings settings, double rate_hz, double hz)
{
    BvFilter filter = bv_filter_design(settings, rate_hz);
    int middle = 2 * filter.settling + 1;
    g_autoptr(BvMatrix) response = bv_matrix_new(1, 2 * middle + 1);
    response->data[middle] = 1;
    bv_filter_apply(&filter, response->data, response->cols);
    double complex gain = 0;
    for (int i = 0; i < response->cols; i++)
        gain += response->data[i] * cexp(-2 * G_PI * I * hz * (i - middle) / rate_hz);
    g_assert_cmpfloat(fabs(cimag(gain)), <, 1e-7);
    return creal(gain);
}

static void each_filter_meets_its_specification(void)
{
    const double rates[] = {200, 256, 2048};
    for (const double *rate = rates; rate < rates + G_N_ELEMENTS(rates); rate++) {
        BvFilterSettings high = {0.5}, low = {0, 35}, notch = {0, 0, 50};
        g_assert_cmpfloat_with_epsilon(gain_at(high, *rate, 0.5), sqrt(0.5), 1e-5);
        g_assert_cmpfloat_with_epsilon(gain_at(low, *rate, 35), sqrt(0.5), 1e-5);
        g_assert_cmpfloat_with_epsilon(gain_at(high, *rate, 0.05) / gain_at(high, *rate, 0.025), 16,
                                       0.1);
        g_assert_cmpfloat(gain_at(low, *rate, 70), <, 0.14);
        g_assert_cmpfloat_with_epsilon(gain_at((BvFilterSettings){1, 70, 50}, *rate, 10), 1, 0.002);
        g_assert_cmpfloat(fabs(gain_at(notch, *rate, 50)), <, 1e-6);
        g_assert_cmpfloat(gain_at(notch, *rate, 50.1), <, 0.02);
        g_assert_cmpfloat_with_epsilon(gain_at(notch, *rate, 48.5), sqrt(0.5), 0.01);
        g_assert_cmpfloat_with_epsilon(gain_at(notch, *rate, 51.5), sqrt(0.5), 0.01);
    }
    g_assert_cmpint(bv_filter_design((BvFilterSettings){0, 70, 60}, 100).n_sections, ==, 0);
    g_autoptr(GError) error = NULL;
    g_assert_false(bv_filter_settings_check((BvFilterSettings){40, 30}, &error));
    test_assert_refused(&error, "must lie below");
}

/* Against the analogue circuit: x/√(1 + x²) at x times the cut-off, and e^(−t/τ) after a step. */
static void the_clinical_filter_is_first_order_and_causal(void)
{
    enum { RATE = 256, LENGTH = 40 * RATE, STEP = LENGTH / 2 };
    BvFilter filter = bv_filter_design((BvFilterSettings){1, .style = BV_FILTER_CLINICAL}, RATE);
    g_autofree double *x = g_new(double, LENGTH);
    for (int octave = -2; octave <= 2; octave++) {
        double hz = ldexp(1, octave);
        for (int i = 0; i < LENGTH; i++)
            x[i] = sin(2 * G_PI * hz * i / RATE);
        bv_filter_apply(&filter, x, LENGTH);
        g_assert_cmpfloat_with_epsilon(sqrt(2 * bv_dot(STEP, x + STEP, x + STEP) / STEP),
                                       hz / hypot(1, hz), 1e-3);
    }
    for (int i = 0; i < LENGTH; i++)
        x[i] = i >= STEP;
    bv_filter_apply(&filter, x, LENGTH);
    for (int i = 0; i < LENGTH; i++)
        g_assert_cmpfloat_with_epsilon(
            x[i], i < STEP ? 0 : exp(-2 * G_PI * (i + 0.5 - STEP) / RATE), 1e-3);
}

static void a_caption_names_the_style(void)
{
    g_autofree char *clinical = bv_filter_settings_describe(BV_CLINICAL_FILTERS, 256),
                    *steep = bv_filter_settings_describe((BvFilterSettings){0.5, 0, 50}, 256),
                    *low = bv_filter_settings_describe((BvFilterSettings){0, 30}, 256);
    g_assert_cmpstr(clinical, ==, "1–70 Hz (clinical, TC 0.16 s)");
    g_assert_cmpstr(steep, ==, "above 0.5 Hz (zero phase), notch 50 Hz");
    g_assert_cmpstr(low, ==, "below 30 Hz");
}

static double drifting(int channel, double time_s)
{
    return made_sines(channel, time_s) + 300 * sin(0.4 * time_s) + 100;
}

static void pages_have_no_seam_at_any_rate(void)
{
    BvMontage *montage = made_montage(made_edf("a.edf", (Made){"Cz,ECG", drifting, 40, {256, 75}}),
                                      BV_MONTAGE_RECORDED);
    for (int turn = 0; turn < 4; turn++) {
        BvFilterSettings filters = {0.5, 30, 50,
                                    turn / 2 ? BV_FILTER_CLINICAL : BV_FILTER_ZERO_PHASE};
        int row = turn % 2;
        BvTrace whole = made_trace(montage, row, filters, 0, MADE_ALL);
        g_assert_cmpint(whole.count, ==, 40 * (gint64)(row ? 75 : 256));
        int at = 0;
        for (int k = 0; k < 11; k++) {
            BvTrace page =
                made_trace(montage, row, filters, 0, (BvInterval){3.7 * k, 3.7 * (k + 1)});
            g_assert_cmpfloat_with_epsilon(page.start_s, at / whole.rate_hz, 1e-9);
            for (int i = 0; i < page.count; i++)
                g_assert_cmpfloat_with_epsilon(page.samples[i], whole.samples[at++], 1e-3);
        }
        g_assert_cmpint(at, ==, whole.count);
    }
}

static double stepping(int channel, double time_s)
{
    return time_s < 5 ? -500 : 500;
}

static void no_filter_crosses_a_gap(void)
{
    BvMontage *montage = made_montage(
        made_edf("a.edf", (Made){"Cz", stepping, 10, {100}, .gap_after = 5, .gap_s = 0.5}),
        BV_MONTAGE_RECORDED);
    for (int segment = 0; segment < 2; segment++) {
        BvTrace trace = made_trace(montage, 0, BV_USUAL_FILTERS, segment, MADE_ALL);
        g_assert_true(trace.count == 500 && trace.start_s == 5.5 * segment);
        for (int i = 0; i < trace.count; i++)
            g_assert_cmpfloat(fabs(trace.samples[i]), <, 1e-6);
    }
}

static void a_sine_has_half_its_squared_size_in_its_band(void)
{
    g_autoptr(BvMatrix) sine = bv_matrix_new(1, 2000);
    for (int i = 0; i < sine->cols; i++)
        sine->data[i] = 70 + 40 * sin(2 * G_PI * 10.3 * i / 200);
    g_autoptr(BvWelch) welch = bv_welch_new(1, 200);
    bv_welch_add(welch, sine);
    g_assert_cmpfloat_with_epsilon(bv_welch_power(welch, 0, bv_named_bands[BV_ALPHA]), 800, 0.5);
    g_assert_cmpfloat(bv_welch_power(welch, 0, bv_named_bands[BV_DELTA]), <, 0.5);
}

static double off_bin(int channel, double time_s)
{
    return 50 * sin(2 * G_PI * 9.2 * time_s);
}

static void a_selection_is_measured(void)
{
    BvMontage *montage = made_montage(
        made_edf("a.edf", (Made){"Cz", off_bin, 300, {200}, .gap_after = 250, .gap_s = 7}),
        BV_MONTAGE_RECORDED);
    const BvInterval selections[] = {{1.1, 1.9}, {0, 400}};
    for (int i = 0; i < 2; i++) {
        g_autofree BvMeasurement *result =
            bv_measure(montage, 0, BV_NO_FILTERS, selections[i], NULL, NULL);
        g_assert_cmpfloat_with_epsilon(result->recorded_s, i ? 300 : 0.8, 1e-9);
        g_assert_cmpfloat_with_epsilon(result->peak_to_peak, 100, 0.2);
        g_assert_cmpfloat_with_epsilon(result->peak_hz, 9.2, 0.02);
        g_assert_cmpfloat_with_epsilon(
            bv_mean(result->n_bins, result->power) * result->n_bins * result->step_hz, 1250, 10);
    }
    g_autoptr(GError) error = NULL;
    g_assert_null(bv_measure(montage, 0, BV_NO_FILTERS, (BvInterval){251, 255}, NULL, &error));
    test_assert_refused(&error, "Too little");
}

static double ramp(int channel, double time_s)
{
    return 100 * channel + 4 * time_s;
}

static void csv_keeps_rates_gaps_cuts_and_plain_text(void)
{
    BvMontage *montage = made_montage(
        made_edf("a.edf", (Made){"Cz,=A1", ramp, 2, {4, 2}, .gap_after = 1, .gap_s = 2}),
        BV_MONTAGE_RECORDED);
    g_autoptr(GArray) cuts = g_array_new(FALSE, FALSE, sizeof(BvInterval));
    g_array_append_vals(cuts, &(BvInterval){0.75, 3.25}, 1);
    FILE *stream = fopen(test_path("a.csv"), "w");
    gint64 n_lines;
    g_assert_true(bv_csv_export(stream, NULL, montage, BV_NO_FILTERS, (BvInterval){0.25, 3.6}, cuts,
                                &n_lines, NULL));
    fclose(stream);
    g_assert_cmpint(n_lines, ==, 4);
    g_assert_cmpstr(made_contents(test_path("a.csv")), ==,
                    "time_s,Cz,'=A1\n0.25,1,\n0.5,2,102\n3.25,13,\n3.5,14,114\n");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/filter/specification", each_filter_meets_its_specification);
    g_test_add_func("/filter/clinical", the_clinical_filter_is_first_order_and_causal);
    g_test_add_func("/filter/caption", a_caption_names_the_style);
    g_test_add_func("/traces/seam", pages_have_no_seam_at_any_rate);
    g_test_add_func("/traces/gap", no_filter_crosses_a_gap);
    g_test_add_func("/traces/csv", csv_keeps_rates_gaps_cuts_and_plain_text);
    g_test_add_func("/welch/sine", a_sine_has_half_its_squared_size_in_its_band);
    g_test_add_func("/measurement/sine", a_selection_is_measured);
    return g_test_run();
}
