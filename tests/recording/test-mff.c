#include "recording/dense-samples.h"
#include "recording/expect-positions.h"
#include "recording/expect.h"

#include <glib/gstdio.h>

#define POSITIONS "RAS Fp1 -3,9,0|F3 -5,6,5|Cz 0,1,9|VREF 0,0,9.5|Nasion 0,10,-2|LPA -8,0,-4"

static const char *put_member(const char *name, GString *bytes)
{
    g_autofree char *inside = g_build_filename("x.mff", name, NULL);
    g_assert_cmpint(g_mkdir_with_parents(test_path("x.mff"), 0700), ==, 0);
    put(inside, bytes);
    return test_path("x.mff");
}

static const char *put_as_made(const char *name)
{
    return put_member(name, make_mff_text(name));
}

static const char *put_edited(const char *name, const char *old, const char *replacement)
{
    return put_member(name, edited(make_mff_text(name), old, replacement));
}

static const char *put_folder(char type)
{
    static const char *const names[] = {"info.xml",         "info1.xml",       "epochs.xml",
                                        "sensorLayout.xml", "coordinates.xml", "Events_a.xml",
                                        "subject.xml"};
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
        put_as_made(names[i]);
    return put_member("signal1.bin", make_mff_signal(SAMPLE_CHANNELS, type, SAMPLE_RATE_HZ, 100));
}

static void test_samples(void)
{
    for (const char *type = "hfd"; *type; type++)
        expect_samples(open_file(put_folder(*type)), 0.5);
    const BvRecording *recording = open_file(put_folder('f'));
    expect_segments(recording, "0+1 10+1");
    expect_start(recording, "2021-03-17 14:05:09.250000");
    expect_notes(recording, "0.5+0 stim|5+0 rest|10.25+0.2 eyes längs & quer");
    g_assert_cmpstr(recording->patient, ==, "Ann Other");
}

static void test_net(void)
{
    const BvRecording *recording = open_file(put_folder('f'));
    expect_positions(recording, POSITIONS);
    g_assert_cmpstr(recording->stated_reference, ==, "VREF");
    recording = open_file(put_edited("sensorLayout.xml", "<name>F3<", "<name><"));
    g_assert_cmpstr(recording->channels[1].label, ==, "E2");
    recording = open_file(put_edited("sensorLayout.xml", "<type>2", "<type>0"));
    expect_warning(recording, "5 electrodes for 3 channels");
    g_assert_null(recording->positions);
    g_assert_null(recording->stated_reference);
}

static void test_late_start_in_nanoseconds(void)
{
    put_folder('f');
    put_edited("Events_a.xml", ">200000<", ">200000000<");
    GString *epochs = edited(make_mff_text("epochs.xml"), "000</", "000000</");
    edited(edited(epochs, ">0<", ">250000000<"), ">1000000000<", ">1250000000<");
    const BvRecording *recording = open_file(put_member("epochs.xml", epochs));
    expect_segments(recording, "0+1 9.75+1");
    expect_start(recording, "2021-03-17 14:05:09.500000");
    expect_notes(recording, "0.25+0 stim|4.75+0 rest|10+0.2 eyes längs & quer");
}

static void test_segmented(void)
{
    put_folder('f');
    put_as_made("categories.xml");
    g_unlink(test_path("x.mff/Events_a.xml"));
    GString *epochs = edited(make_mff_text("epochs.xml"), ">10000000<", ">1000000<");
    const BvRecording *recording = open_file(put_member("epochs.xml", epochs));
    expect_segments(recording, "0+1 1+1");
    expect_notes(recording, "0.1+0 rare|1.1+0 rare");
    expect_warning(recording, "holds epochs");
}

static const BvRecording *open_with_physiology(int rate_hz, int last)
{
    put_folder('f');
    put_as_made("info2.xml");
    put_as_made("pnsSet.xml");
    return open_file(put_member("signal2.bin", make_mff_signal(2, 'f', rate_hz, last)));
}

static void test_physiology(void)
{
    const BvRecording *recording = open_with_physiology(SAMPLE_RATE_HZ, 99);
    g_assert_cmpint(recording->n_channels, ==, 5);
    expect_channel(recording, 2, 0.5);
    g_assert_cmpstr(recording->channels[3].label, ==, "ECG");
    g_assert_cmpint(recording->channels[3].kind, ==, BV_CHANNEL_PHYSIOLOGY);
    g_assert_cmpfloat(read_sample(recording, 1, 3, 98), ==, 1000 * sample_value(0, 198));
    g_assert_cmpstr(recording->channels[4].unit, ==, "%");
    g_assert_cmpfloat(read_sample(recording, 0, 4, 70), ==, sample_value(1, 70));
    recording = open_with_physiology(50, 100);
    expect_samples(recording, 0.5);
    expect_warning(recording, "not in step");
}

static void test_folder(void)
{
    const char *folder = put_folder('f');
    put_member("log.txt", g_string_new("Started\n"));
    static const char *const ways[] = {"x.mff/", "x.mff/.", "x.mff/signal1.bin", "x.mff/info.xml",
                                       "x.mff/log.txt"};
    for (gsize i = 0; i < G_N_ELEMENTS(ways); i++) {
        g_assert_cmpstr(open_file(test_path(ways[i]))->path, ==, folder);
        g_autofree char *main_path = bv_recording_main_path(test_path(ways[i]));
        g_assert_cmpstr(main_path, ==, folder);
    }
    const BvRecording *recording = open_file(folder);
    GError *error = NULL;
    g_assert_false(bv_recording_check_output(recording, test_path("x.mff/new.edf"), &error));
    test_assert_refused(&error, "part of the recording");
    g_assert_true(bv_recording_check_output(recording, test_path("x.edf"), NULL));
    g_assert_cmpint(g_rename(folder, test_path("renamed")), ==, 0);
    expect_samples(open_file(test_path("renamed")), 0.5);
    g_assert_cmpstr(open_file(put("renamed/a.csv", make_sheet("time", 0.01)))->name, ==, "a.csv");
}

static void test_notebook_lies_beside(void)
{
    put_folder('f');
    g_assert_cmpint(
        test_cli("marks", test_path("x.mff/info.xml"), "--add", "Spike", "--time", "0.5", NULL)
            .status,
        ==, 0);
    g_assert_true(g_file_test(test_path("x.mff.beamview.json"), G_FILE_TEST_IS_REGULAR));
    g_assert_nonnull(strstr(test_cli("marks", test_path("x.mff/"), NULL).out, "Spike"));
}

static void test_damage(void)
{
    put_folder('f');
    expect_warning(open_file(put_edited("Events_a.xml", "</eventTrack>", "")),
                   "Events_a.xml: The XML is damaged");
    GString *signal = g_string_truncate(make_mff_signal(3, 'f', SAMPLE_RATE_HZ, 100), 1500);
    const BvRecording *recording = open_file(put_member("signal1.bin", signal));
    expect_segments(recording, "0+1");
    expect_warning(recording, "signal1.bin is cut off");

    put_folder('f');
    expect_refusal(put_edited("epochs.xml", "<lastBlock>2", "<lastBlock>x"), "valid lastBlock");
    expect_refusal(put_member("signal1.bin", make_mff_signal(1025, 'h', SAMPLE_RATE_HZ, 1)),
                   "the limit is 1024");
    expect_refusal(put_member("signal1.bin", make_mff_signal(3, 'h', 200000, 1)),
                   "the limit is 100000 Hz");
    expect_refusal(put_member("signal1.bin", g_string_new("This is no block at all")), "damaged");
    expect_refusal(put_edited("info1.xml", "<EEG/>", "<Spectral/>"), "no signal file with EEG");
    g_unlink(test_path("x.mff/info1.xml"));
    expect_refusal(test_path("x.mff"), "lacks info1.xml");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/mff/samples", test_samples);
    g_test_add_func("/mff/net", test_net);
    g_test_add_func("/mff/late-start-in-nanoseconds", test_late_start_in_nanoseconds);
    g_test_add_func("/mff/segmented", test_segmented);
    g_test_add_func("/mff/physiology", test_physiology);
    g_test_add_func("/mff/folder", test_folder);
    g_test_add_func("/mff/notebook-lies-beside", test_notebook_lies_beside);
    g_test_add_func("/mff/damage", test_damage);
    return g_test_run();
}
