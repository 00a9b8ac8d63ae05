#include "recording/expect.h"
#include "recording/fingerprint.h"
#include "signal/made.h"

/* It lives as long as the test. */
static const char *fingerprint_of(const BvRecording *recording)
{
    char *fingerprint = bv_fingerprint_of(recording);
    g_test_queue_free(fingerprint);
    return fingerprint;
}

static const char *fingerprint_of_made(MadeValue value, int seconds)
{
    return fingerprint_of(open_file(made_edf("a.edf", (Made){"Cz,T3", value, seconds, {100}})));
}

/* Notebooks hold such fingerprints, so this one must stay as it is. */
static void test_the_recipe_is_fixed(void)
{
    g_assert_cmpstr(fingerprint_of(open_file(put("x.edf", make_edf((Edf){0})))), ==,
                    "955375083b0f38bfe5fefb65a7846ba8d60c2d31");
}

static void test_only_samples_count(void)
{
    const char *path = put("x.edf", make_edf((Edf){0}));
    const char *plain = fingerprint_of(open_file(path));
    BvCorrections corrections = {"mV", 333, (const char *[]){"F3", NULL}};
    g_assert_cmpstr(fingerprint_of(open_corrected(path, corrections)), ==, plain);
    path = put("y.bdf",
               make_edf((Edf){.is_bdf = TRUE, .patient = "Doe", .start = "01.01.8500.00.00"}));
    g_assert_cmpstr(fingerprint_of(open_file(path)), ==, plain);
    path = put("x.csv", make_sheet("time", 0));
    g_assert_cmpstr(fingerprint_of(open_corrected(path, (BvCorrections){.rate_hz = 7})), ==, plain);
}

static double inverted(int channel, double time_s)
{
    return -made_sines(channel, time_s);
}

static double same_first_half(int channel, double time_s)
{
    return made_sines(channel + (time_s >= 30), time_s);
}

static void test_matching(void)
{
    const char *minute = fingerprint_of_made(made_sines, 60);
    g_assert_true(bv_fingerprint_matches(minute, fingerprint_of_made(inverted, 60)));
    g_assert_true(bv_fingerprint_matches(minute, fingerprint_of_made(made_sines, 200)));
    g_assert_true(bv_fingerprint_matches(minute, fingerprint_of_made(made_sines, 35)));
    g_assert_false(bv_fingerprint_matches(minute, fingerprint_of_made(same_first_half, 60)));
    g_assert_false(bv_fingerprint_matches(minute, fingerprint_of_made(same_first_half, 10)));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/fingerprint/recipe", test_the_recipe_is_fixed);
    g_test_add_func("/fingerprint/only-samples", test_only_samples_count);
    g_test_add_func("/fingerprint/matching", test_matching);
    return g_test_run();
}
