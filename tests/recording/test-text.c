#include "recording/events.h"
#include "recording/expect.h"
#include "recording/parser.h"

static GString *clean(void)
{
    return make_sheet("time", 0.01);
}

static const BvRecording *open_sheet(GString *text)
{
    return open_file(put("x.csv", text));
}

static const BvRecording *open_text(const char *text)
{
    return open_sheet(g_string_new(text));
}

static void expect_clean(GString *text)
{
    const BvRecording *recording = open_sheet(text);
    expect_samples(recording, 0.5);
    expect_segments(recording, "0+2");
}

static void test_spellings(void)
{
    expect_clean(clean());
    static const char *const separators[] = {";", "\t", "   ", "|"};
    for (gsize i = 0; i < G_N_ELEMENTS(separators); i++) {
        expect_clean(edited(clean(), ",", separators[i]));
        expect_clean(edited(edited(clean(), ",", separators[i]), ".", ","));
    }
    static const char *const edits[][2] = {{"\n", "\r\n"},
                                           {"\n", "\r"},
                                           {"\n", ",\n,,,\n\n"},
                                           {",", " , "},
                                           {"-", "−"},
                                           {"time", "\xEF\xBB\xBFTIME"},
                                           {"time", "Night 2, ward 3\n# A remark\ntime"},
                                           {"time", "# time"},
                                           {"\n1.000", "\n% paused\n1.000"},
                                           {"Cz\n", "Cz\ns,uV,[µV],(uV)\n"},
                                           {"time,Fp1", "\"Time (s)\",\"Fp1 [uV]\""}};
    for (gsize i = 0; i < G_N_ELEMENTS(edits); i++)
        expect_clean(edited(clean(), edits[i][0], edits[i][1]));
    static const char *const encodings[] = {"UTF-16", "UTF-16LE", "UTF-16BE", "UTF-32",
                                            "WINDOWS-1252"};
    for (gsize i = 0; i < G_N_ELEMENTS(encodings); i++)
        expect_clean(encoded(edited(clean(), "Cz", "Cz (µV)"), encodings[i]));
}

static void test_units(void)
{
    const BvRecording *recording = open_sheet(edited(clean(), "F3", "F3_mV"));
    expect_channel(recording, 1, 500);
    expect_warning(recording, "µV is assumed: Fp1, Cz.");
}

static void test_rates(void)
{
    expect_clean(make_sheet("time_ms", 10));
    expect_clean(g_string_prepend(make_sheet(NULL, 0), "Sampling rate (Hz),100\n"));
    expect_clean(g_string_prepend(make_sheet("Sample", 1), "# fs = 0.1 kHz\n"));
    expect_warning(open_sheet(make_sheet("Time", 10)), "taken as milliseconds");
    g_assert_cmpfloat(open_sheet(make_sheet("t", 1 / 256.0))->channels[0].rate_hz, ==, 256);
    g_assert_cmpfloat_with_epsilon(open_sheet(make_sheet("t", 0.003))->channels[0].rate_hz,
                                   1000 / 3.0, 1e-6);
    expect_warning(open_sheet(g_string_prepend(clean(), "Rate: 250\n")),
                   "although the times give 100 Hz");
}

static void test_other_rates(void)
{
    static const char *const titles[] = {"Heart rate: 72\n", "Sample rate: 1,000 Hz\n"};
    for (gsize i = 0; i < G_N_ELEMENTS(titles); i++)
        expect_clean(g_string_prepend(edited(clean(), ",", ";"), titles[i]));
    const BvRecording *recording = open_sheet(edited(clean(), "Fp1", "Pulse rate"));
    g_assert_cmpstr(recording->channels[1].label, ==, "F3");
    expect_segments(recording, "0+2");
}

static void test_rate_is_asked_for(void)
{
    for (int step = 0; step < 2; step++) { /* times that rise by 1 may be sample numbers */
        const char *path = put("x.csv", make_sheet("time", step));
        g_autoptr(GError) error = NULL;
        g_assert_null(bv_recording_open(path, NULL, &error));
        g_assert_error(error, BV_ERROR, BV_ERROR_NEEDS_RATE);
        const BvRecording *recording = open_corrected(path, (BvCorrections){.rate_hz = 100});
        expect_samples(recording, 0.5);
        g_assert_cmpuint(recording->warnings->len, ==, 1);
    }
}

static void test_no_headings(void)
{
    const BvRecording *recording = open_sheet(edited(clean(), "time,Fp1,F3,Cz\n", ""));
    g_assert_cmpint(recording->n_channels, ==, 3);
    g_assert_cmpstr(recording->channels[2].label, ==, "3");
    expect_channel(recording, 2, 0.5);
    expect_warning(recording, "taken as the time");
    expect_segments(open_text("0       1\n0.01    2\n0.02    3\n0.03    4\n"), "0+0.04");
    expect_channel(open_sheet(edited(clean(), "Fp1,F3,Cz", "1,2,3")), 2, 0.5);
}

static void test_gaps_and_marks(void)
{
    const BvRecording *recording = open_text(
        "time,Cz,event\n5.00,1,\n5.01,2,go\n5.02,3,go\n5.03,4,0\n9.00,5,stop\n9.01,6\n9.02,7\n");
    expect_segments(recording, "0+0.04 4+0.03");
    expect_notes(recording, "0.01+0 go|4+0 stop");
    g_assert_cmpfloat(read_sample(recording, 1, 0, 0), ==, 5);
    expect_segments(
        open_text("time,Cz\n23:59:59.98,1\n23:59:59.99,2\n00:00:00.00,3\n00:00:00.01,4\n"),
        "0+0.04");
}

static double stored(const BvRecording *recording, int channel, gint64 index)
{
    double sample;
    g_assert_true(recording->parser->read(recording, 0,
                                          &(BvSampleRequest){channel, index, 1, &sample}, 1, NULL));
    return sample;
}

static gboolean warns(const BvRecording *recording, const char *words)
{
    for (guint i = 0; i < recording->warnings->len; i++)
        if (strstr(recording->warnings->pdata[i], words))
            return TRUE;
    return FALSE;
}

static void test_missing_values(void)
{
    const BvRecording *recording =
        open_text("t,a,b\n0.00,7,1\n0.01,NaN,2\n0.02,,inf\n0.03,8,3\n0.04,9");
    g_assert_true(isnan(stored(recording, 0, 1)) && isnan(stored(recording, 0, 2)));
    g_assert_true(isnan(stored(recording, 1, 2)));
    g_assert_cmpfloat(stored(recording, 0, 3), ==, 8);
    expect_segments(recording, "0+0.04");
    expect_warning(recording, "last line is incomplete");
}

static void test_slow_channels(void)
{
    GString *text = g_string_new("t,Cz,Pz,Battery,Gyro X\n");
    for (int i = 0; i < 3000; i++) {
        g_string_append_printf(text, "%.2f,%d,", i / 100.0, i);
        g_string_append_printf(text, i % 2 ? "," : "%d,", i);
        g_string_append_printf(text, "%s,%s\n", i == 5 ? "90" : "", i == 7 ? "" : "1");
    }
    const BvRecording *recording = open_sheet(text);
    expect_segments(recording, "0+30");
    g_assert_cmpfloat(stored(recording, 0, 2999), ==, 2999);
    g_assert_cmpfloat(stored(recording, 1, 2999), ==, 2998);
    g_assert_true(stored(recording, 2, 0) == 90 && stored(recording, 2, 2999) == 90);
    g_assert_true(isnan(stored(recording, 3, 7)));
    expect_warning(recording, "until the next: Pz.");
}

/* The rows from `first` to `end` of a recording at 250 Hz, stamped to `tick_s`. */
static GString *add_coarse_rows(GString *text, int first, int end, int tick_s)
{
    for (int i = first; i < end; i++)
        g_string_append_printf(text, "%d,%d\n", 1599999960 + i / 250 / tick_s * tick_s, i % 50);
    return text;
}

static void test_coarse_times(void)
{
    static const char heading[] = "timestamp,Cz (uV)\n";
    const BvRecording *recording = open_sheet(add_coarse_rows(g_string_new(heading), 200, 1300, 1));
    expect_segments(recording, "0+4.4");
    expect_warning(recording, NULL);
    expect_segments(open_sheet(add_coarse_rows(g_string_new(heading), 0, 50000, 60)), "0+200");

    GString *paused = add_coarse_rows(g_string_new(heading), 200, 1300, 1);
    expect_segments(open_sheet(add_coarse_rows(paused, 2550, 3550, 1)), "0+4.4 9.4+4");

    GString *lossy = add_coarse_rows(g_string_new(heading), 0, 1050, 1);
    recording = open_sheet(add_coarse_rows(lossy, 1150, 2600, 1));
    expect_segments(recording, "0+10");
    expect_warning(recording, "times may shift");
}

static void test_a_row_a_second(void)
{
    GString *text = g_string_new("timestamp,Cz (uV),Pz (uV)\n");
    for (int i = 0; i < 40; i++)
        g_string_append_printf(text, "%d,%d,5\n", 1600000000 + i, i % 7 * 10);
    const BvRecording *recording = open_sheet(text);
    expect_segments(recording, "0+40");
    g_assert_true(!recording->channels[0].is_bad && recording->channels[1].is_bad);
}

/* Two seconds at 100 Hz, whose stamps are each a prefix, hundredths and a zone. */
static const BvRecording *open_two_seconds(const char *const *parts)
{
    GString *text = g_string_new("time,Cz (uV)\n");
    for (int i = 0; i < 200; i++)
        g_string_append_printf(text, "%s.%02d%s,%d\n", parts[i < 100 ? 0 : 2], i % 100,
                               parts[i < 100 ? 1 : 3], i % 50);
    return open_sheet(text);
}

static void test_clock_changes(void)
{
    static const char *const cases[][5] = {
        {"2021-03-28T01:59:59", "+01:00", "2021-03-28T03:00:00", "+02:00"},
        {"2021-11-07 01:59:59", " -0400", "2021-11-07 01:00:00", " -0500"},
        {"2021-03-28T00:10:09", "Z", "2021-03-28T05:40:10", "+05:30"},
        {"2021-03-28 01:59:59", "", "2021-03-28 03:00:00", "", "summer time"},
        {"02:59:59", "", "02:00:00", "", "summer time"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const BvRecording *recording = open_two_seconds(cases[i]);
        expect_segments(recording, "0+2");
        expect_warning(recording, cases[i][4]);
    }
    expect_start(open_two_seconds(cases[0]), "2021-03-28 01:59:59.000000");
    const BvRecording *paused = open_two_seconds((const char *[]){"10:20:00", "", "11:20:01", ""});
    expect_segments(paused, "0+1 3601+1");
    expect_warning(paused, "jump by an hour");
}

static void test_dates(void)
{
    static const char *const days[] = {"17.03.2021", "17/03/2021", "3/17/2021", "17 Mar 2021",
                                       "03/04/2021"};
    for (gsize i = 0; i < G_N_ELEMENTS(days); i++) {
        g_autofree char *first = g_strconcat(days[i], " 10:00:00", NULL),
                        *second = g_strconcat(days[i], " 10:00:01", NULL);
        const BvRecording *recording = open_two_seconds((const char *[]){first, "", second, ""});
        expect_segments(recording, "0+2");
        expect_start(recording, i < 4 ? "2021-03-17 10:00:00.000000" : NULL);
    }
    expect_segments(
        open_two_seconds((const char *[]){"12/03/2021 23:59:59", "", "13/03/2021 00:00:00", ""}),
        "0+2");
}

static void test_spreadsheet_days(void)
{
    GString *text = g_string_new("time,Cz (uV)\n");
    for (int i = 0; i < 200; i++)
        g_string_append_printf(text, "%.10f,%d\n", 44272.5 + i / 100.0 / 86400, i % 50);
    const BvRecording *recording = open_sheet(text);
    expect_segments(recording, "0+2");
    expect_warning(recording, "taken as days");
}

static void test_rows_without_a_time(void)
{
    expect_clean(edited(edited(clean(), "\n0.000,", "\n,"), "\n1.000,", "\nNaN,"));
    expect_segments(open_text("t,Cz\n0.00,1\n,2\n0.02,3\n,4\n0.04,5\n,6\n5.00,7\n,8\n"),
                    "0+0.06 5+0.02");
}

static void test_empty_rows(void)
{
    const BvRecording *recording = open_text("fs=100\nCz,Pz\n1,2\n3,4\n,\n\n5,6\n7,8\n");
    expect_segments(recording, "0+0.04");
    expect_warning(recording, "the first at line 5");
    g_assert_false(warns(open_text("fs=100\n\nCz\n\n1\n\n2\n\n3\n\n"), "Empty rows"));
    g_assert_false(warns(open_text("fs=100\nCz\n1\n# note\n2\n3\n4\n"), "Empty rows"));
    g_assert_false(warns(open_sheet(edited(clean(), "\n1.000", "\n\n1.000")), "Empty rows"));
}

static void test_trigger_columns(void)
{
    static const char *const headings[] = {"Trigger", "STIM", "STI 014", "event_id", "Marker_2"};
    for (gsize i = 0; i < G_N_ELEMENTS(headings); i++) {
        const BvRecording *recording = open_sheet(edited(
            g_string_new("t,Cz,@\n0.00,1,0\n0.01,2,5.0\n0.02,3,5\n0.03,4,7\n"), "@", headings[i]));
        g_assert_cmpint(recording->n_channels, ==, 1);
        expect_notes(recording, "0.01+0 5|0.03+0 7");
    }
    const BvRecording *analogue = open_sheet(edited(clean(), "Cz", "Trigger"));
    g_assert_cmpint(analogue->channels[2].kind, ==, BV_CHANNEL_OTHER);
    expect_notes(analogue, "");
}

static void test_quoted_line_breaks(void)
{
    expect_notes(open_text("t,note,Cz\n0.00,,1\n0.01,\"eyes\r\nshut\",2\n0.02,,3\n0.03,,4\n"),
                 "0.01+0 eyes shut");
    expect_notes(open_text("t,Cz,note\n0.00,1,\"stray\n0.01,2,\n0.02,3,\"a\"\n0.03,4,\n"),
                 "0+0 stray|0.02+0 a");
}

static void test_units_row_of_events(void)
{
    const char *path = put_text(test_path("x.tsv"), "onset\tduration\n(s)\t(s)\n1.5\t2\n");
    g_autoptr(GArray) events = bv_events_read(path, NULL);
    expect_annotations(events, "1.5+2 Event");
    g_assert_null(bv_events_read(put_text(path, "onset\tduration\nms\tms\n1500\t2\n"), NULL));
}

static void test_code_pages(void)
{
    static const char *const cases[][2] = {{"Windows-1251", "Глаза закрыты"}, {"CP949", "눈 감음"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        GString *text = g_string_new("t,Cz,note\n0.00,1,@\n0.01,2,\n0.02,3,\n");
        const BvRecording *recording =
            open_sheet(encoded(edited(text, "@", cases[i][1]), cases[i][0]));
        g_assert_cmpstr(g_array_index(recording->notes, BvAnnotation, 0).text, ==, cases[i][1]);
        expect_warning(recording, cases[i][0]);
    }
}

static const BvRecording *open_headset(Headset headset, const char *format, int n_channels)
{
    const BvRecording *recording = open_sheet(make_headset_sheet(headset, SAMPLE_LENGTH));
    g_assert_cmpstr(recording->format, ==, format);
    g_assert_cmpint(recording->n_channels, ==, n_channels);
    expect_segments(recording, "0+2");
    int n_eeg = 0;
    for (int i = 0; i < n_channels; i++)
        if (recording->channels[i].kind == BV_CHANNEL_EEG) {
            g_assert_cmpstr(recording->channels[i].electrode, ==, n_eeg++ ? "F3" : "Fp1");
            g_assert_cmpfloat(stored(recording, i, 70), ==, sample_value(n_eeg - 1, 70));
        }
    g_assert_cmpint(n_eeg, ==, 2);
    return recording;
}

static void test_openvibe(void)
{
    expect_notes(open_headset(OPENVIBE, "OpenViBE", 3), "0.505+0 33025|0.6+0.25 769");
    open_headset(OPENVIBE_1, "Text", 2);
    expect_refusal(
        put("x.csv", edited(make_headset_sheet(OPENVIBE, 9), "100Hz,Epoch", "2,End Time")),
        "not a signal");
}

static void test_emotiv(void)
{
    expect_notes(open_headset(EMOTIV_TESTBENCH, "Emotiv", 4), "0.5+0 22");
    const BvRecording *recording = open_headset(EMOTIV_PRO, "Emotiv", 5);
    expect_notes(recording, "0.5+0 22");
    expect_warning(recording, "left out: FE.Action.");
    open_headset(EMOKIT, "Text", 5);
}

static void test_openbci(void)
{
    for (int has_headings = 0; has_headings < 2; has_headings++) {
        GString *text = g_string_new(
            "%OpenBCI Raw EEG Data\n%Number of channels = 2\n%Sample Rate = 250.0 Hz\n");
        if (has_headings)
            g_string_append(text, "Sample Index, EXG Channel 0, EXG Channel 1, Accel Channel 0, "
                                  "Timestamp (Formatted)\n");
        for (int i = 0; i < 500; i++) /* the radio delivers 25 samples at a time */
            g_string_append_printf(text, "%d, %d.00, %d.00, 0.040, 12:00:%04.1f\n", i % 256,
                                   sample_value(0, i), sample_value(1, i), (i - i % 25) / 250.0);
        const BvRecording *recording = open_sheet(text);
        g_assert_cmpstr(recording->format, ==, "OpenBCI");
        g_assert_cmpint(recording->n_channels, ==, 3);
        g_assert_cmpstr(recording->channels[1].label, ==, "EXG Channel 1");
        g_assert_cmpint(recording->channels[2].kind, ==, BV_CHANNEL_OTHER);
        expect_segments(recording, "0+2");
        expect_channel(recording, 1, 1);
    }
}

static void test_muse(void)
{
    GString *text = g_string_new("timestamps,TP9,AF7,Right AUX,Marker0\n");
    for (int i = 0; i < 2560; i++) /* each packet of 12 is stamped a little early or late */
        g_string_append_printf(text, "%.3f,%d,%d,1,%d\n", 1.5e9 + i / 256.0 + 0.015 * (i / 12 % 2),
                               sample_value(0, i), sample_value(1, i), i == 512 ? 2 : 0);
    const BvRecording *recording = open_sheet(text);
    g_assert_cmpstr(recording->format, ==, "Muse");
    expect_segments(recording, "0+10");
    expect_channel(recording, 1, 1);
    expect_notes(recording, "2+0 2");

    recording = open_text("TimeStamp,Delta_TP9,RAW_TP9,Elements\n2021-03-17 "
                          "10:00:00.500,0.1,800\n2021-03-17 10:00:00.502,,,/muse/blink\n"
                          "2021-03-17 10:00:00.504,0.1,801\n2021-03-17 10:00:00.508,0.2,802\n");
    g_assert_cmpint(recording->channels[0].kind, ==, BV_CHANNEL_OTHER);
    g_assert_cmpstr(recording->channels[1].electrode, ==, "TP9");
    expect_start(recording, "2021-03-17 10:00:00.500000");
    expect_notes(recording, "0.004+0 /muse/blink");
}

static void test_refusals(void)
{
    static const char *const cases[][3] = {{"\n1.000,", "\n1.000,x", "Line 102: “x"},
                                           {"\n0.000,", "\n0.000,x", "Line 2: “x"},
                                           {"\n1.000,", "\nnoon,", "“noon” is not a time"},
                                           {"\n1.000,", "\n1.000,1,", "5 values instead of 4"},
                                           {"\n1.000,", "\n1.000\n", "Line 102 has fewer than 4"},
                                           {".", ",", "decimal mark"},
                                           {"\n1.000,", "\n#DIV/0!,", "“#DIV/0!” is not a time"},
                                           {"time,Fp1", "onset,duration", "table of events"},
                                           {"time", "time (us)", "the limit is 100000 Hz"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        expect_refusal(put("x.csv", edited(clean(), cases[i][0], cases[i][1])), cases[i][2]);
    expect_refusal(put_text(test_path("x.txt"), "Dear colleague,\nplease see page 3.\n"),
                   "no rows of numbers");
    GString *wide = g_string_new(NULL);
    for (int i = 1; i <= 2 * 1025; i++)
        g_string_append(wide, i % 1025 ? "1," : "1\n");
    expect_refusal(put("x.csv", wide), "1025 channels");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/text/spellings", test_spellings);
    g_test_add_func("/text/units", test_units);
    g_test_add_func("/text/rates", test_rates);
    g_test_add_func("/text/other-rates", test_other_rates);
    g_test_add_func("/text/rate-is-asked-for", test_rate_is_asked_for);
    g_test_add_func("/text/no-headings", test_no_headings);
    g_test_add_func("/text/gaps-and-marks", test_gaps_and_marks);
    g_test_add_func("/text/missing-values", test_missing_values);
    g_test_add_func("/text/slow-channels", test_slow_channels);
    g_test_add_func("/text/coarse-times", test_coarse_times);
    g_test_add_func("/text/a-row-a-second", test_a_row_a_second);
    g_test_add_func("/text/clock-changes", test_clock_changes);
    g_test_add_func("/text/spreadsheet-days", test_spreadsheet_days);
    g_test_add_func("/text/dates", test_dates);
    g_test_add_func("/text/rows-without-a-time", test_rows_without_a_time);
    g_test_add_func("/text/empty-rows", test_empty_rows);
    g_test_add_func("/text/trigger-columns", test_trigger_columns);
    g_test_add_func("/text/quoted-line-breaks", test_quoted_line_breaks);
    g_test_add_func("/text/units-row-of-events", test_units_row_of_events);
    g_test_add_func("/text/code-pages", test_code_pages);
    g_test_add_func("/text/openvibe", test_openvibe);
    g_test_add_func("/text/emotiv", test_emotiv);
    g_test_add_func("/text/openbci", test_openbci);
    g_test_add_func("/text/muse", test_muse);
    g_test_add_func("/text/refusals", test_refusals);
    return g_test_run();
}
