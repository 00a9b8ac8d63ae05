#include "recording/expect.h"
#include "recording/missing.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define FIRST "Mk1=New Segment,,1,1,0,20210317140509500000\n"

static const BrainVision plain = {"INT_16"};

static const char *put_all(BrainVision kind, const char *markers)
{
    put("x.eeg", make_brainvision_samples(kind));
    put("x.vmrk", make_brainvision_markers(markers));
    return put("x.vhdr", make_brainvision_header(kind));
}

static const char *put_edited(const char *old, const char *replacement)
{
    put_all(plain, "");
    return put("x.vhdr", edited(make_brainvision_header(plain), old, replacement));
}

static void test_layouts(void)
{
    static const char *const formats[] = {"INT_16", "INT_32", "IEEE_FLOAT_32", "ASCII"};
    for (int i = 0; i < 16; i++) {
        const BvRecording *recording =
            open_file(put_all((BrainVision){formats[i / 4], i & 1, (i & 2) != 0}, FIRST));
        g_assert_cmpstr(recording->format, ==, "BrainVision");
        expect_samples(recording, 0.5);
        expect_warning(recording, NULL);
    }
    g_assert_cmpfloat(read_sample(open_file(put_all((BrainVision){"UINT_16"}, "")), 0, 0, 0), ==,
                      (65536 - 100) * 0.5);
}

static void test_amplifier_filters(void)
{
    put_all(plain, "");
    GString *header = make_brainvision_header(plain);
    g_string_append(
        header,
        "[Comment]\n"
        "#  Name  Phys. Chn.  Resolution / Unit  Low Cutoff [s]  High Cutoff [Hz]  Notch [Hz]\n"
        "1  Fp1   1   0.5 µV   DC   250   Off   0\n"
        "2  F 3   2   0.5 µV   10   1000  50    0\n"
        "S o f t w a r e  F i l t e r s\n");
    const BvChannel *channels = open_file(put("x.vhdr", header))->channels;
    g_assert_true(bv_filter_settings_equal(channels[0].prefilter, (BvFilterSettings){0, 250}));
    g_assert_cmpfloat_with_epsilon(channels[1].prefilter.highpass_hz, 1 / (20 * G_PI), 1e-3);
    g_assert_cmpfloat(channels[1].prefilter.notch_hz, ==, 50);
    g_assert_null(channels[2].prefilter_text);
}

static void test_untidy_headers(void)
{
    put_all(plain, "");
    static const char *const encodings[] = {"ISO-8859-1", "UTF-16", "UTF-16BE"};
    for (gsize i = 0; i < G_N_ELEMENTS(encodings); i++)
        expect_samples(
            open_file(put("x.vhdr", encoded(make_brainvision_header(plain), encodings[i]))), 0.5);
    static const char *const edits[][2] = {{"\r\n", "\r"},
                                           {"0.", "0,"},
                                           {"Common Infos", "COMMON INFOS"},
                                           {"=", " = "},
                                           {"DataFormat=BINARY", ""},
                                           {"Brain", "\xEF\xBB\xBF\nBrain"}};
    for (gsize i = 0; i < G_N_ELEMENTS(edits); i++)
        expect_samples(open_file(put_edited(edits[i][0], edits[i][1])), 0.5);
    const BvChannel *channels =
        open_file(put_edited("Ch1=Fp1,,0.5,µV\r\nCh2=F3,", "Ch1=Fp1,F7,\r\nCh2=a\\1b,"))->channels;
    g_assert_cmpstr(channels[0].reference, ==, "F7");
    g_assert_cmpstr(channels[1].label, ==, "a,b");
}

static void test_markers_and_gaps(void)
{
    for (int is_vectorized = 0; is_vectorized < 2; is_vectorized++) {
        const BvRecording *recording = open_file(put_all(
            (BrainVision){"INT_16", is_vectorized}, FIRST
            "Mk2=Comment,after\\1 the gap,111,20,0\nMk3=New Segment,,51,1,0,20210317140510002000\n"
            "Mk4=New Segment,,101,1,0,20210317140520002000\nMk5=Stimulus,S  1,11,1,0\nMk6=New "
            "Segment,,151,1,0\n"));
        expect_start(recording, "2021-03-17 14:05:09.500000");
        expect_segments(recording, "0+1 10.5+0.5 11+0.5");
        expect_notes(recording, "0.1+0 Stimulus/S  1|10.6+0.2 Comment/after, the gap");
        expect_samples(recording, 0.5);
    }
}

static void test_v_amp(void)
{
    const char *samples = put("x.eeg", make_brainvision_samples(plain));
    put("x.amrk", make_brainvision_markers("Mk1=Stimulus,S  1,11,1,0\n"));
    GString *header = edited(make_brainvision_header(plain), "Data Exchange", "V-Amp Data");
    edited(edited(header, "Channels=3", "Channels=2"), "x.vmrk", "x.amrk");
    const char *paths[] = {put("x.ahdr", header), samples};
    for (gsize i = 0; i < G_N_ELEMENTS(paths); i++) {
        const BvRecording *recording = open_file(paths[i]);
        g_assert_cmpint(recording->n_channels, ==, 2);
        expect_channel(recording, 1, 0.5);
        expect_segments(recording, "0+2");
        expect_notes(recording, "0.1+0 Stimulus/S  1");
        expect_warning(recording, NULL);
    }
    expect_samples(open_file(put_edited("Data Exchange", "V-Amp Data")), 0.5);
}

static void test_untidy_markers(void)
{
    const char *path = put_all(plain, "");
    put("x.vmrk", encoded(make_brainvision_markers("Mk1=\"Comment,Сон,11,1,0\"\n"), "CP1251"));
    expect_notes(open_file(path), "0.1+0 Comment/Сон");
    expect_warning(open_file(path), "guessed to be Windows-1251");
}

static void test_epochs(void)
{
    BrainVision kind = {"INT_16", .more = "SegmentationType=MARKERBASED\r\nSegmentDataPoints=100"};
    expect_segments(open_file(put_all(kind, "")), "0+1 1+1");
    const BvRecording *recording =
        open_file(put_all(kind, FIRST "Mk2=New Segment,,101,1,0,20210317140510000000\n"));
    expect_segments(recording, "0+1 1+1");
    expect_warning(recording, "overlap");
}

static void test_parts_lead_to_the_header(void)
{
    const char *header = put_all(plain, "");
    static const char *const parts[] = {"x.eeg", "x.vmrk"};
    for (int i = 0; i < 2; i++) {
        const BvRecording *recording = open_file(test_path(parts[i]));
        g_assert_cmpstr(recording->path, ==, header);
        g_assert_cmpuint(recording->companions->len, ==, 2);
        g_assert_false(bv_recording_check_output(recording, test_path(parts[i]), NULL));
    }
    g_unlink(header);
    for (int i = 0; i < 2; i++)
        expect_refusal(test_path(parts[i]), "no header");
}

static void test_renamed(void)
{
    const BvRecording *recording = open_file(put_edited("=x.", "=old."));
    expect_samples(recording, 0.5);
    expect_warning(recording, "names old.eeg, which is not there; x.eeg is used");
    expect_warning(open_file(put_edited("=x.", "=C:\\Data\\X.")), NULL);

    g_assert_cmpint(g_mkdir(test_path("inner"), 0700), ==, 0);
    expect_refusal(put("inner/y.vhdr", edited(make_brainvision_header(plain), "=x.", "=../x.")),
                   "not in this folder");
    g_unlink(test_path("x.vmrk"));
    expect_warning(open_file(test_path("x.vhdr")), "is missing");
}

static void test_cut_off(void)
{
    const char *header = put_all((BrainVision){"INT_16", .more = "DataPoints=200"}, "");
    g_assert_cmpint(truncate(test_path("x.eeg"), 601), ==, 0);
    expect_segments(open_file(header), "0+1");
    expect_warning(open_file(header), "promises 200 samples, but the file holds 100");
    put_all((BrainVision){"INT_16", TRUE, .more = "DataPoints=200"}, "");
    g_assert_cmpint(truncate(test_path("x.eeg"), 600), ==, 0);
    expect_refusal(header, "cut off");
    put_all((BrainVision){"ASCII"}, "");
    put_text(test_path("x.eeg"), "a b c\n1 2 3\n1 2\n");
    expect_refusal(header, "x.eeg: Line 3 holds 2 values instead of 3");
}

static void test_not_finite(void)
{
    BrainVision kind = {"IEEE_FLOAT_32"};
    const char *header = put_all(kind, "");
    put("x.eeg",
        g_string_overwrite_len(make_brainvision_samples(kind), 0, "\0\0\xC0\x7F\0\0\x80\xFF", 8));
    const BvRecording *recording = open_file(header);
    for (int i = 0; i < 2; i++)
        g_assert_cmpfloat(read_sample(recording, 0, i, 0), ==, 0.5 * sample_value(i, 1));
    expect_channel(recording, 2, 0.5);
    g_autofree char *warning = bv_missing_describe(recording);
    g_assert_true(g_str_has_suffix(warning, "analysed: Fp1, F3."));
}

static void test_refusals(void)
{
    static const char *const cases[][3] = {
        {"Channels=3", "Channels=2000000000", "the limit is 1024"},
        {"Interval=10000", "Interval=9", "the limit is 100000 Hz"},
        {"Interval=10000", "Interval=0", "no valid sampling rate"},
        {"Channels=3", "Channels=4", "describe channel 4"},
        {"NumberOf", "", "no NumberOfChannels"},
        {"INT_16", "INT_12", "BinaryFormat=INT_12"},
        {"0.0005", "fine", "“fine”"},
        {"DataFormat", "DataType=FREQUENCYDOMAIN\nDataFormat", "FREQUENCYDOMAIN"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        expect_refusal(put_edited(cases[i][0], cases[i][1]), cases[i][2]);
    expect_refusal(put_all(plain, "Mk1=Comment,x,soon\n"), "x.vmrk: Line 5: “soon”");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/brainvision/layouts", test_layouts);
    g_test_add_func("/brainvision/untidy-headers", test_untidy_headers);
    g_test_add_func("/brainvision/markers-and-gaps", test_markers_and_gaps);
    g_test_add_func("/brainvision/epochs", test_epochs);
    g_test_add_func("/brainvision/parts-lead-to-the-header", test_parts_lead_to_the_header);
    g_test_add_func("/brainvision/renamed", test_renamed);
    g_test_add_func("/brainvision/cut-off", test_cut_off);
    g_test_add_func("/brainvision/not-finite", test_not_finite);
    g_test_add_func("/brainvision/refusals", test_refusals);
    g_test_add_func("/brainvision/v-amp", test_v_amp);
    g_test_add_func("/brainvision/untidy-markers", test_untidy_markers);
    g_test_add_func("/brainvision/filters", test_amplifier_filters);
    return g_test_run();
}
