#include "recording/expect.h"

#include <glib/gstdio.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#define END "\x14"
#define STAMP(time) "+" time END END "|"
#define SIGNALS(...) ((const EdfSignal[]){__VA_ARGS__, {NULL}})
#define NOTES(...)                                      \
    .n_note_signals = 1, .notes = (const char *const[]) \
    {                                                   \
        __VA_ARGS__                                     \
    }

static const char *put_edf(Edf edf)
{
    return put("x.edf", make_edf(edf));
}

static const BvRecording *open_edf(Edf edf)
{
    return open_file(put_edf(edf));
}

static void test_clean(void)
{
    for (int is_bdf = 0; is_bdf < 2; is_bdf++) {
        const BvRecording *recording =
            open_file(put("named-wrongly.txt", make_edf((Edf){.is_bdf = is_bdf})));
        g_assert_cmpstr(recording->format, ==, is_bdf ? "BDF" : "EDF");
        g_assert_null(recording->patient);
        expect_samples(recording, 1);
        expect_segments(recording, "0+2");
        expect_start(recording, "2021-03-17 14:05:09.000000");
        expect_warning(recording, NULL);
    }
}

static void test_untidy_text(void)
{
    GString *bytes = make_edf((Edf){SIGNALS({"Fp1", "uV", "-500,0", "500,0"}), .duration = "0,5"});
    memset(bytes->str + 256 + 3, 0, 13);
    const BvRecording *recording = open_file(put("x.edf", bytes));
    g_assert_cmpstr(recording->channels[0].label, ==, "Fp1");
    g_assert_cmpfloat(recording->channels[0].rate_hz, ==, 200);
    expect_channel(recording, 0, 0.5);

    static const char *const names[][2] = {{"M\xFCller", "Müller"},
                                           {"A\nB", "A B"},
                                           {"\xD5\xC5\xC8\xFD", "张三"},
                                           {"\x8E\x52\x93\x63", "山田"}};
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
        g_assert_cmpstr(open_edf((Edf){.patient = names[i][0]})->patient, ==, names[i][1]);
}

static void test_units(void)
{
    const BvRecording *recording = open_edf(
        (Edf){SIGNALS({"a", "\xB5V"}, {"b", "µV"}, {"c", "μV"}, {"d", "\x83\xCAV"}, {"e", "UV"},
                      {"f", "mV"}, {"g", "V"}, {"h", "nV"}, {"i", ""}, {"j", "%"})});
    static const double gains[] = {1, 1, 1, 1, 1, 1e3, 1e6, 1e-3, 1, 1};
    for (int i = 0; i < 10; i++) {
        g_assert_cmpstr(recording->channels[i].unit, ==, i < 9 ? "µV" : "%");
        expect_channel(recording, i, gains[i]);
    }
    g_assert_cmpint(recording->channels[9].kind, ==, BV_CHANNEL_OTHER);
    expect_warning(recording, "µV is assumed: i.");
}

static void test_implausible_unit(void)
{
    const char *path = put_edf((Edf){SIGNALS({"Fp1", "mV"}, {"ECG", "mV"})});
    expect_channel(open_file(path), 0, 1000);
    expect_warning(open_file(path), "implausible");
    g_assert_cmpstr(open_file(path)->likely_unit, ==, "uV");
    expect_channel(open_corrected(path, (BvCorrections){.polarity = BV_POLARITY_INVERTED}), 1,
                   -1000);
    const BvRecording *corrected = open_corrected(path, (BvCorrections){.unit = "uV"});
    expect_channel(corrected, 0, 1);
    expect_channel(corrected, 1, 1000);
    expect_warning(corrected, NULL);
}

static void test_ranges_and_faults(void)
{
    const char *path = put_edf((Edf){SIGNALS({"Fp1", "uV", "1000", "-1000"}, {"F3", "uV", "5", "5"},
                                             {"Cz", .is_flat = TRUE}, {"-"}, {"O1"})});
    const BvRecording *recording =
        open_corrected(path, (BvCorrections){.bad_labels = (const char *[]){"O1", "Cz", NULL}});
    expect_channel(recording, 0, -1);
    static const BvFault faults[] = {BV_FAULT_NONE, BV_FAULT_UNCALIBRATED, BV_FAULT_FLAT,
                                     BV_FAULT_NONE, BV_FAULT_NAMED};
    for (int i = 0; i < 5; i++) {
        g_assert_cmpint(recording->channels[i].fault, ==, faults[i]);
        g_assert_cmpint(recording->channels[i].is_bad, ==, faults[i] != BV_FAULT_NONE);
    }
    g_assert_cmpint(recording->channels[3].kind, ==, BV_CHANNEL_OTHER);
    expect_warning(recording, "uncalibrated: F3.");
    expect_warning(recording, "beamformer: Cz.");
}

static void test_size_is_trusted(void)
{
    static const struct {
        Edf edf;
        int extra_bytes;
        const char *warning;
    } cases[] = {{{.count = "-1"}, 0, "gives no length"},
                 {{.n_records = 3}, -7, "promises 3 records, but the file holds 2"},
                 {{.count = "1"}, 0, "promises 1 records, but the file holds 2"},
                 {{0}, 7, "7 bytes after"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        GString *bytes = g_string_append(make_edf(cases[i].edf), "surplus");
        const BvRecording *recording = open_file(
            put("x.edf", g_string_truncate(bytes, bytes->len - 7 + cases[i].extra_bytes)));
        expect_samples(recording, 1);
        expect_warning(recording, cases[i].warning);
    }
}

static void test_record_lengths(void)
{
    const BvRecording *one = open_edf(
        (Edf){SIGNALS({"Fp1", .samples = 120000}, {"F3", .samples = 60000}), 1, .duration = "600"});
    expect_segments(one, "0+600");
    expect_channel(one, 0, 1);
    expect_channel(one, 1, 1);

    const BvRecording *mixed = open_edf(
        (Edf){SIGNALS({"Fp1", .samples = 100}, {"F3", .samples = 7}), 2000, .duration = "0.3"});
    g_assert_cmpfloat_with_epsilon(mixed->channels[0].rate_hz, 1000.0 / 3, 1e-9);
    g_assert_cmpfloat_with_epsilon(mixed->channels[1].rate_hz, 70.0 / 3, 1e-9);
    expect_channel(mixed, 0, 1);
    expect_channel(mixed, 1, 1);
}

static void test_gaps(void)
{
    const BvRecording *recording =
        open_edf((Edf){.n_records = 5,
                       .variant = "EDF+D",
                       NOTES(STAMP("0"), STAMP("1.004"), STAMP("10"), STAMP("11"), STAMP("20.5"))});
    expect_segments(recording, "0+2 10+2 20.5+1");
    expect_channel(recording, 2, 1);
    GError *error = NULL;
    g_assert_cmpint(bv_recording_segment_at(recording, 10, NULL), ==, 1);
    g_assert_cmpint(bv_recording_segment_at(recording, 5, &error), ==, -1);
    test_assert_refused(&error, "in a gap");
    g_assert_cmpint(bv_recording_segment_at(recording, 21.5, &error), ==, -1);
    test_assert_refused(&error, "outside the recording");

    recording = open_edf((Edf){.variant = "EDF+D", NOTES(STAMP("5"), STAMP("2"))});
    expect_segments(recording, "0+1 1+1");
    expect_warning(recording, "run backwards");
    expect_refusal(put_edf((Edf){.variant = "EDF+D", NOTES(STAMP("0"), "")}),
                   "Record 2 has no time stamp");
}

static void test_annotations(void)
{
    static const char *const notes[] = {STAMP("0.25") "+1.25\x15"
                                                      "0.5" END "Spike" END "<b>&" END "|",
                                        "+99" END "Late" END "|", STAMP("1.25"),
                                        "-3.75" END "\xC4rzte" END "|"};
    const BvRecording *recording =
        open_edf((Edf){.variant = "EDF+C", .n_note_signals = 2, .notes = notes});
    expect_samples(recording, 1);
    expect_start(recording, "2021-03-17 14:05:09.250000");
    expect_notes(recording, "-4+0 Ärzte|1+0.5 Spike|1+0.5 <b>&|98.75+0 Late");

    recording = open_edf((Edf){(const EdfSignal[]){{NULL}}, 1, .variant = "EDF+C", .duration = "0",
                               NOTES(STAMP("0") "+30" END "Sleep" END)});
    g_assert_cmpint(recording->n_channels, ==, 0);
    expect_notes(recording, "30+0 Sleep");
}

static void test_dates(void)
{
    expect_start(open_edf((Edf){.start = "31.12.8523.59.59"}), "1985-12-31 23:59:59.000000");
    expect_start(
        open_edf((Edf){.start = "01.02.8400.00.00", .details = "Startdate 01-FEB-1984 X X X"}),
        "1984-02-01 00:00:00.000000");
    expect_start(open_edf((Edf){.start = "00/00/0025:61:61"}), NULL);
    expect_start(open_edf((Edf){.start = ""}), NULL);
}

static void test_corrected_rate(void)
{
    const char *path =
        put_edf((Edf){.variant = "EDF+D", NOTES(STAMP("0"), STAMP("4") "+4.5" END "x" END)});
    const BvRecording *recording = open_corrected(path, (BvCorrections){.rate_hz = 200});
    expect_segments(recording, "0+0.5 2+0.5");
    expect_notes(recording, "2.25+0 x");
    expect_channel(recording, 0, 1);
    expect_warning(recording, "although the file says 100 Hz");
    GError *error = NULL;
    g_assert_null(bv_recording_open(path, &(BvCorrections){.rate_hz = NAN}, &error));
    test_assert_refused(&error, "The rate must be");
}

static void test_refusals(void)
{
    expect_refusal(test_path("absent.edf"), "No such file");
    expect_refusal(test_path(""), "folder");
    expect_refusal(put_text(test_path("x.edf"), ""), "empty");
    expect_refusal(put_text(test_path("x.edf"), "\x89PNG\r\n\x1A\n\x01"),
                   "not a file that Beamview can read");
    expect_refusal(put("x.edf", g_string_truncate(make_edf((Edf){0}), 100)), "inside its header");
    expect_refusal(put("x.edf", g_string_truncate(make_edf((Edf){0}), 700)), "inside its header");
    expect_refusal(put("x.edf", g_string_truncate(make_edf((Edf){0}), 1100)), "first data record");
    expect_refusal(put_edf((Edf){.duration = "soon"}), "no valid duration");
}

static void test_limits(void)
{
    g_autofree EdfSignal *signals = g_new0(EdfSignal, BV_MAX_CHANNELS + 2);
    for (int i = 0; i < BV_MAX_CHANNELS; i++)
        signals[i] = (EdfSignal){"x", .samples = 2};
    g_assert_cmpint(open_edf((Edf){signals})->n_channels, ==, BV_MAX_CHANNELS);
    signals[BV_MAX_CHANNELS] = signals[0];
    expect_refusal(put_edf((Edf){signals}), "1025 channels; the limit is 1024");
    expect_refusal(put("x.edf", g_string_overwrite(make_edf((Edf){0}), 252, "9999")),
                   "the limit is 1024");
    g_assert_cmpfloat(open_edf((Edf){.duration = "0.001"})->channels[0].rate_hz, ==,
                      BV_MAX_RATE_HZ);
    expect_refusal(put_edf((Edf){.duration = "0.00099"}), "the limit is 100000 Hz");
}

static void test_too_many_annotations(void)
{
    enum { IN_A_RECORD = 50, RECORDS = BV_MAX_ANNOTATIONS / IN_A_RECORD + 1 };
    g_autoptr(GString) list = g_string_new("+0" END);
    for (int i = 0; i < IN_A_RECORD; i++)
        g_string_append(list, "x" END);
    g_autofree const char **notes = g_new(const char *, RECORDS);
    for (int i = 0; i < RECORDS; i++)
        notes[i] = list->str;
    const BvRecording *recording = open_edf(
        (Edf){SIGNALS({"Cz", .samples = 1}), RECORDS, .n_note_signals = 1, .notes = notes});
    GError *error = NULL;
    g_assert_null(bv_recording_read_annotations(recording, NULL, &error));
    test_assert_refused(&error, "more than 1000000 annotations");
}

static void test_shrinking_and_vanishing(void)
{
    const char *path = put_edf((Edf){0});
    const BvRecording *recording = open_file(path);
    g_assert_cmpint(truncate(path, 1024 + 600), ==, 0);
    GError *error = NULL;
    double sample;
    g_assert_false(
        bv_recording_read(recording, 0, &(BvSampleRequest){0, 150, 1, &sample}, 1, &error));
    test_assert_refused(&error, "become shorter");
    g_unlink(path);
    g_assert_cmpfloat(read_sample(recording, 0, 1, 99), ==, sample_value(1, 99));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/edf/clean", test_clean);
    g_test_add_func("/edf/untidy-text", test_untidy_text);
    g_test_add_func("/edf/units", test_units);
    g_test_add_func("/edf/implausible-unit", test_implausible_unit);
    g_test_add_func("/edf/ranges-and-faults", test_ranges_and_faults);
    g_test_add_func("/edf/size-is-trusted", test_size_is_trusted);
    g_test_add_func("/edf/record-lengths", test_record_lengths);
    g_test_add_func("/edf/gaps", test_gaps);
    g_test_add_func("/edf/annotations", test_annotations);
    g_test_add_func("/edf/dates", test_dates);
    g_test_add_func("/edf/corrected-rate", test_corrected_rate);
    g_test_add_func("/edf/refusals", test_refusals);
    g_test_add_func("/edf/limits", test_limits);
    g_test_add_func("/edf/too-many-annotations", test_too_many_annotations);
    g_test_add_func("/edf/shrinking-and-vanishing", test_shrinking_and_vanishing);
    return g_test_run();
}
