/* What a header says of filters, the date and the reference: shown, and kept in copies. */
#include "recording/clock.h"
#include "recording/expect.h"

#include <math.h>
#include <string.h>

static const char *put_filtered(const char *text)
{
    return put("x.edf", make_edf((Edf){(const EdfSignal[]){
                            {"Fp1", .prefilter = text}, {"F3", .prefilter = text}, {NULL}}}));
}

static const BvRecording *copy_of(const char *path, const char *option, const char *another)
{
    const char *copy = test_path("copy.edf");
    g_assert_cmpint(test_cli("export", path, "-o", copy, option, another, NULL).status, ==, 0);
    return open_file(copy);
}

static void test_prefilter(void)
{
    static const struct {
        const char *text;
        BvFilterSettings band;
    } cases[] = {{"HP:0.1Hz LP:75Hz N:50Hz", {0.1, 75, 50}},
                 {"HP: DC; LP: 417 Hz", {0, 417}},
                 {"HP:0,5Hz LP:1.5kHz RF:60Hz", {0.5, 1500, 60}},
                 {"HP:0Hz LP:0Hz N:0Hz", {0}},
                 {"HP:10s LP:NaN", {1 / (20 * G_PI)}},
                 {"TC=0.3 HFF=70 Notch off", {1 / (0.6 * G_PI), 70}},
                 {"0.5-100Hz", {0.5, 100}},
                 {"No filtering", {0}}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const BvChannel *channel = open_file(put_filtered(cases[i].text))->channels;
        g_assert_cmpstr(channel->prefilter_text, ==, cases[i].text);
        g_assert_cmpfloat_with_epsilon(channel->prefilter.highpass_hz, cases[i].band.highpass_hz,
                                       1e-9);
        g_assert_cmpfloat(channel->prefilter.lowpass_hz, ==, cases[i].band.lowpass_hz);
        g_assert_cmpfloat(channel->prefilter.notch_hz, ==, cases[i].band.notch_hz);
    }
    JsonObject *info = test_json(test_cli("info", put_filtered("LP:35Hz"), "--json", NULL));
    JsonObject *shown = json_object_get_object_member(
        json_array_get_object_element(json_object_get_array_member(info, "channels"), 0),
        "prefilter");
    g_assert_cmpfloat(json_object_get_double_member(shown, "lowpass_hz"), ==, 35);
    g_assert_true(json_object_get_null_member(shown, "highpass_hz"));
}

static void test_prefilter_in_copies(void)
{
    const char *path = put_filtered("HP: 1.6 Hz; LP: 35 Hz");
    g_assert_cmpstr(copy_of(path, NULL, NULL)->channels->prefilter_text, ==,
                    "HP: 1.6 Hz; LP: 35 Hz");
    g_assert_cmpstr(copy_of(path, "--montage=average", NULL)->channels->prefilter_text, ==,
                    "HP:1.6Hz LP:35Hz");
    g_assert_cmpstr(copy_of(path, "--highpass=0.5", "--lowpass=15")->channels->prefilter_text, ==,
                    "HP:1.6Hz LP:15Hz (zero phase, again by Beamview)");
}

static void expect_only_clock(const BvRecording *recording, const char *time)
{
    expect_start(recording, NULL);
    GDateTime *clock = bv_recording_clock(recording);
    g_autofree char *text = clock ? g_date_time_format(clock, "%T") : NULL;
    g_assert_cmpstr(text, ==, time);
}

static void test_unknown_date(void)
{
    const char *path = put("x.edf", make_edf((Edf){.details = "Startdate X X X X"}));
    expect_only_clock(open_file(path), "14:05:09");
    expect_only_clock(copy_of(path, "--from=1", NULL), "14:05:10");
    g_assert_nonnull(strstr(test_cli("info", path, NULL).out, "14:05:09, on a date"));
    path = put("x.edf", make_edf((Edf){0}));
    expect_only_clock(copy_of(path, "--anonymous", NULL), "14:05:09");
    expect_start(copy_of(path, NULL, NULL), "2021-03-17 14:05:09.000000");
    expect_only_clock(copy_of(put("x.edf", make_edf((Edf){.start = ""})), NULL, NULL), NULL);
}

static void test_common_reference(void)
{
    const char *path =
        put("sub-1_eeg.edf",
            make_edf((Edf){(const EdfSignal[]){
                {"Fp1-REF"}, {"F3-A1"}, {"Cz", .is_flat = TRUE}, {"C4"}, {"O1"}, {NULL}}}));
    put_text(test_path("sub-1_eeg.json"), "{\"EEGReference\": \"Cz\"}");
    const BvRecording *copy = copy_of(path, NULL, NULL);
    g_assert_cmpstr(copy->stated_reference, ==, "Cz");
    g_assert_cmpstr(copy->channels[0].label, ==, "Fp1-REF");
    g_assert_cmpstr(copy->channels[0].reference, ==, "Cz");
    g_assert_cmpstr(copy->channels[1].reference, ==, "A1");
    g_assert_true(copy->channels[2].is_reference);
    g_assert_null(copy_of(path, "--montage=average", NULL)->stated_reference);

    put_text(test_path("sub-1_eeg.json"), "{\"EEGReference\": \"O1\"}"); /* which is not flat */
    g_assert_null(copy_of(path, "--channels=C4", NULL)->channels[0].reference);
}

static void test_own_references(void)
{
    put("x.eeg", make_brainvision_samples((BrainVision){"INT_16"}));
    GString *header = make_brainvision_header((BrainVision){"INT_16"});
    const char *path = put("x.vhdr", edited(edited(header, "Fp1,,", "Fp1,A1,"), "F3,,", "F3,A2,"));
    const BvRecording *copy = copy_of(path, NULL, NULL);
    g_assert_cmpstr(copy->channels[0].reference, ==, "A1");
    g_assert_cmpstr(copy->channels[1].reference, ==, "A2");
    g_assert_null(copy->channels[2].reference);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/edf-header/prefilter", test_prefilter);
    g_test_add_func("/edf-header/prefilter-in-copies", test_prefilter_in_copies);
    g_test_add_func("/edf-header/unknown-date", test_unknown_date);
    g_test_add_func("/edf-header/common-reference", test_common_reference);
    g_test_add_func("/edf-header/own-references", test_own_references);
    return g_test_run();
}
