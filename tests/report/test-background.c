#include "cli/cli.h"
#include "report/ongoing-wording.h"

enum { FP1 = 0, FP2 = 1, FZ = 4, F4 = 5, T3 = 7, T4 = 11, O1 = 17, O2 = 18 };

#define RATE 200
/* What the average reference leaves of a wave at one of 19 electrodes. */
#define LEFT_BY_AVERAGE (18 / 19.0)

static double sine(double hz, double time_s)
{
    return sin(2 * G_PI * hz * time_s);
}

/* Red noise of about 4 µV; made_edf asks for each channel's samples in order. */
static double noise(int channel, double time_s)
{
    static double last[32];
    if (channel == 0 && time_s == 0)
        g_random_set_seed(1);
    last[channel] = 0.9 * (time_s > 0) * last[channel] + g_random_double_range(-3, 3);
    return last[channel];
}

static double unequal_alpha(int channel, double time_s)
{
    return noise(channel, time_s) + (channel == O1) * 20 * sine(8.3, time_s) +
           (channel == O2) * 40 * sine(10.15, time_s);
}

static double left_alpha(int channel, double time_s)
{
    return noise(channel, time_s) + (channel == O1) * 15 * sine(9, time_s);
}

static double frontal_rhythm(int channel, double time_s)
{
    return noise(channel, time_s) + (channel <= F4) * 40 * sine(11, time_s);
}

/* A blink every 8 s, muscle at T3 from 20 to 24 s, and a flat stretch from 50 s. */
static double spoilt_alpha(int channel, double time_s)
{
    double blink = 200 * exp(-pow((fmod(time_s, 8) - 4.5) / 0.1, 2));
    double muscle = time_s >= 20 && time_s < 24 ? g_random_double_range(-150, 150) : 0;
    return time_s >= 50 ? 0
                        : unequal_alpha(channel, time_s) + (channel <= FP2) * blink +
                              (channel == T3) * muscle;
}

static double waxing_alpha(int channel, double time_s)
{
    return noise(channel, time_s) +
           (channel >= O1) * 80 * pow(sine(1 / 20.0, time_s), 8) * sine(9, time_s);
}

static double left_slowing(int channel, double time_s)
{
    return 10 * sine(20, time_s) + (channel == T3) * 60 * sine(2, time_s) +
           (channel == T4) * 15 * sine(3.5, time_s);
}

static BvOngoing *measure(Made made, BvInterval interval, GError **error)
{
    static int n_files;
    g_autofree char *name = g_strdup_printf("%d.edf", n_files++);
    BvOngoing *ongoing = bv_ongoing_measure(made_wiring(made_edf(name, made)), BV_NO_FILTERS,
                                            interval, NULL, NULL, error);
    if (ongoing)
        g_test_queue_destroy((GDestroyNotify)bv_ongoing_unref, ongoing);
    return ongoing;
}

static BvOngoing *measure_minute(MadeValue value)
{
    return measure((Made){MADE_TEN_TWENTY, value, 60, {RATE}}, MADE_ALL, NULL);
}

static void assert_unequal_alpha(const BvOngoing *ongoing)
{
    g_assert(ongoing);
    const BvRhythmSide *sides = ongoing->rhythm.sides;
    g_assert_cmpfloat_with_epsilon(sides[0].hz, 8.3, 0.05);
    g_assert_cmpfloat_with_epsilon(sides[1].hz, 10.15, 0.05);
    g_assert_cmpfloat_with_epsilon(sides[0].uv, 40 * LEFT_BY_AVERAGE, 1.5);
    g_assert_cmpfloat_with_epsilon(sides[1].uv, 80 * LEFT_BY_AVERAGE, 1.5);
}

static void each_side_has_its_frequency_and_size(void)
{
    assert_unequal_alpha(measure_minute(unequal_alpha));
    g_autofree char *words = bv_ongoing_say_rhythm(measure_minute(left_alpha));
    assert_holds(words, "µV on the left (O1). None stands out on the right (O2).");
}

static void noise_and_frontal_rhythms_are_no_posterior_rhythm(void)
{
    BvWiring *wiring = measure_minute(noise)->wiring;
    for (int from_s = 0; from_s < 60; from_s += 5) {
        g_autoptr(BvOngoing) part = bv_ongoing_measure(
            wiring, BV_USUAL_FILTERS, (BvInterval){from_s, from_s + 10}, NULL, NULL, NULL);
        g_assert_cmpint(part->rhythm.outcome, !=, BV_RHYTHM_FOUND);
    }
    g_assert_cmpint(measure_minute(frontal_rhythm)->rhythm.outcome, ==, BV_RHYTHM_NOT_POSTERIOR);
}

static void artefacts_are_left_out_and_alpha_is_not(void)
{
    const BvOngoing *ongoing = measure_minute(spoilt_alpha);
    assert_unequal_alpha(ongoing);
    g_assert_cmpfloat(ongoing->used_s, >=, 35);
    g_assert_cmpfloat(ongoing->used_s, <=, 41);
    g_autofree BvField *delta = bv_ongoing_power(ongoing, bv_named_bands[BV_DELTA], NULL),
                       *beta = bv_ongoing_power(ongoing, bv_named_bands[BV_BETA], NULL);
    g_assert_cmpfloat(delta->values[FP1], <, 2 * delta->values[FZ]);
    g_assert_cmpfloat(beta->values[T3], <, 2 * beta->values[T4]);
    g_assert_cmpfloat(measure_minute(waxing_alpha)->used_s, ==, 60);
}

static void mirrored_electrodes_are_compared(void)
{
    const char *path = made_edf("a.edf", (Made){MADE_TEN_TWENTY, left_slowing, 20, {RATE}});
    JsonObject *band = json_object_get_object_member(
        JSON_OF("background", path, "--band=1-5", "--highpass=off", "-o", test_path("b.svg")),
        "band");
    g_assert_true(g_file_test(test_path("b.svg"), G_FILE_TEST_EXISTS));
    g_assert_cmpuint(cli_count(band, "pairs"), ==, 8);
    double left = hypot(60 * LEFT_BY_AVERAGE, 15 / 19.0),
           right = hypot(15 * LEFT_BY_AVERAGE, 60 / 19.0);
    for (guint i = 0; i < 8; i++) {
        JsonObject *pair = cli_entry(band, "pairs", i);
        gboolean is_temporal = g_str_equal(json_object_get_string_member(pair, "right"), "T4");
        g_assert_cmpfloat_with_epsilon(json_object_get_double_member(pair, "difference_percent"),
                                       is_temporal ? 100 * (1 - right / left) : 0, 0.3);
    }
    assert_holds(test_cli("background", path, "--band=delta", NULL).out, "differ most at T4");
    assert_holds(test_cli("background", path, "--bad=T4", NULL).out, "on the other side: T3.");
    cli_assert_fails(test_cli("background", path, "--band=150-160", NULL), 1, "holds nothing");
    cli_assert_fails(test_cli("background", path, "--band=8.1-8.2", NULL), 1, "0.5 Hz wide");
}

static void untidy_recordings_get_a_notice(void)
{
    g_autoptr(GError) error = NULL;
    g_assert_null(measure((Made){"O1,O2", noise, 20, {RATE}}, MADE_ALL, &error));
    test_assert_refused(&error, "at least 4 working EEG electrodes");
    g_assert_null(measure((Made){MADE_TEN_TWENTY, noise, 3, {RATE}}, MADE_ALL, &error));
    test_assert_refused(&error, "and 3 s was recorded");
    g_assert_null(
        measure((Made){MADE_TEN_TWENTY, spoilt_alpha, 60, {RATE}}, (BvInterval){51, 60}, &error));
    test_assert_refused(&error, "clean EEG");

    Made gapped = {MADE_TEN_TWENTY, unequal_alpha, 30, {RATE}, .gap_after = 15, 100};
    g_assert_null(measure(gapped, (BvInterval){20, 100}, &error));
    test_assert_refused(&error, "and 0 s was recorded");
    const BvOngoing *ongoing = measure(gapped, MADE_ALL, NULL);
    assert_unequal_alpha(ongoing);
    g_autofree char *basis = bv_ongoing_say_basis(ongoing, NULL);
    assert_holds(basis, "Gaps of 100 s");

    ongoing = measure((Made){"Fp1,Fp2,C3,C4,Cz", noise, 20, {RATE}}, MADE_ALL, NULL);
    g_assert_cmpint(ongoing->rhythm.outcome, ==, BV_RHYTHM_NO_ELECTRODES);
}

/* The peaks are those of scipy.signal.welch, with segments of 4 s, from 6 to 14 Hz, on O1 and O2
 * as MNE reads them, against the recorded reference. NaN marks a recording with open eyes. */
static void real_rhythms_agree_with_scipy(void)
{
    static const struct {
        const char *name;
        double hz[2];
    } people[] = {{"eegmat/Subject00_1", {10.5, 10.5}}, {"eegmat/Subject01_1", {11, 11}},
                  {"eegmat/Subject02_1", {11, 10.75}},  {"eegmat/Subject03_1", {10, 10}},
                  {"eegmat/Subject05_1", {10.5, 10.5}}, {"eegmat/Subject06_1", {11.25, 11}},
                  {"eegmmidb/S001R02", {10, 10}},       {"eegmmidb/S002R02", {11.25, 11.25}},
                  {"eegmmidb/S004R02", {10.75, 10.75}}, {"eegmmidb/S001R01", {NAN, NAN}},
                  {"eegmmidb/S003R01", {NAN, NAN}},     {"eegmmidb/S038R01", {NAN, NAN}}};
    double worst_hz = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(people); i++) {
        g_autofree char *name = g_strdup_printf("background/%s.edf", people[i].name);
        const char *path = test_data(name);
        if (!path)
            return;
        g_autoptr(BvOngoing) ongoing =
            bv_ongoing_measure(made_wiring(path), BV_USUAL_FILTERS, MADE_ALL, NULL, NULL, NULL);
        for (int s = 0; s < 2; s++) {
            double hz = ongoing->rhythm.sides[s].hz;
            g_assert_cmpint(!isnan(hz), ==, !isnan(people[i].hz[s]));
            worst_hz = fmax(worst_hz, fabs(hz - people[i].hz[s]));
        }
    }
    g_test_message("The largest difference from scipy is %.2f Hz", worst_hz);
    g_assert_cmpfloat(worst_hz, <, 0.5);
}

/* A page's spectrum is ragged, which must not make a healthy rhythm look one-sided. */
static void real_pages_are_not_one_sided(void)
{
    static const char *const names[] = {"background/eegmat/Subject02_1.edf",
                                        "background/eegmat/Subject06_1.edf",
                                        "patients/seizures/PN12-1.edf"};
    int n_found = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        const char *path = test_data(names[i]);
        if (!path)
            return;
        BvWiring *wiring = made_wiring(path);
        for (int from_s = 1; from_s < 50; from_s += 6) {
            g_autoptr(BvOngoing) ongoing = bv_ongoing_measure(
                wiring, BV_USUAL_FILTERS, (BvInterval){from_s, from_s + 7}, NULL, NULL, NULL);
            const BvRhythmSide *sides = ongoing ? ongoing->rhythm.sides : NULL;
            g_assert_true(!sides || !isnan(sides[0].hz) == !isnan(sides[1].hz));
            n_found += sides && !isnan(sides[0].hz);
        }
    }
    g_assert_cmpint(n_found, >=, 18);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/background/sides", each_side_has_its_frequency_and_size);
    g_test_add_func("/background/no-rhythm", noise_and_frontal_rhythms_are_no_posterior_rhythm);
    g_test_add_func("/background/artefacts", artefacts_are_left_out_and_alpha_is_not);
    g_test_add_func("/background/mirrored", mirrored_electrodes_are_compared);
    g_test_add_func("/background/untidy", untidy_recordings_get_a_notice);
    g_test_add_func("/background/scipy", real_rhythms_agree_with_scipy);
    g_test_add_func("/background/real-pages", real_pages_are_not_one_sided);
    return g_test_run();
}
