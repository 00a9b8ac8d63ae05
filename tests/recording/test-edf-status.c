/* Triggers and pauses in the Status channel, and what becomes of them in a copy. */
#include "recording/expect.h"

#include <string.h>

#define FLAGS 0x1C0000
#define PAUSE_BIT 0x10000

static int pulses(gint64 i)
{
    return i >= 20 && i < 25 ? 5 : i >= 98 && i < 102 ? 40000 : i == 150 ? 202 : 0;
}

static int flagged(gint64 i)
{
    return (i < 170 ? FLAGS : 0x980000) + pulses(i);
}

#define PULSES "0.2+0.05 5|0.98+0.04 40000|1.5+0 202"

static GString *make_status(EdfSignal status, Edf edf)
{
    status.label = "Status";
    edf.signals = (const EdfSignal[]){{"Fp1"}, {"F3", .samples = 50}, status, {NULL}};
    return make_edf(edf);
}

static const char *put_bdf(int (*digit)(gint64 index))
{
    return put("x.bdf", make_status((EdfSignal){.digit = digit}, (Edf){.is_bdf = TRUE}));
}

static void test_triggers(void)
{
    static const char *const ranges[][2] = {{"-1000", "1000"}, {"-187470", "187470"}, {"0", "0"}};
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(ranges); i++) {
        EdfSignal status = {NULL, "mV", ranges[i / 2][0], ranges[i / 2][1], .digit = flagged};
        const BvRecording *recording =
            open_file(put("x.edf", make_status(status, (Edf){.is_bdf = i % 2 == 1})));
        expect_notes(recording, PULSES);
        expect_segments(recording, "0+2");
        expect_warning(recording, NULL);
        g_assert_cmpfloat(read_sample(recording, 0, 2, 20), ==, i % 2 ? FLAGS + 5 : 5);
    }
    expect_notes(open_corrected(put_bdf(flagged), (BvCorrections){.rate_hz = 200}),
                 "0.1+0.025 5|0.49+0.02 40000|0.75+0 202");
}

static int pulled_up(gint64 i)
{
    return i >= 20 && i < 25 ? 254 : 255;
}

static int held(gint64 i)
{
    return i < 20 ? 0 : 7;
}

static int spread(gint64 i)
{
    return i == 20 ? -1000 + 3 * 200 : -1000;
}

static void test_resting_code(void)
{
    expect_notes(open_file(put_bdf(pulled_up)), "0.2+0.05 254");
    expect_notes(open_file(put_bdf(held)), "0.2+1.8 7");
    const BvRecording *recording = open_file(
        put("x.edf", make_status((EdfSignal){NULL, "", "0", "10", .digit = spread}, (Edf){0})));
    expect_notes(recording, "0.2+0 3");
    expect_warning(recording, "from its physical values");
}

/* At the start, between records, and for one sample within a record. */
static int paused(gint64 i)
{
    return flagged(i) + (i < 10 || (i >= 100 && i < 110) || i == 140 ? PAUSE_BIT : 0);
}

static int restless(gint64 i)
{
    return i % 2 ? PAUSE_BIT : 0;
}

static void test_pauses(void)
{
    const BvRecording *recording = open_file(put_bdf(paused));
    expect_segments(recording, "0+1 1+0.4 1.4+0.6");
    expect_channel(recording, 0, 1);
    expect_channel(recording, 1, 1);
    expect_notes(recording, PULSES);
    expect_warning(recording, "was paused");

    const char *const stamps[] = {"+0\x14\x14", "+10\x14\x14"};
    Edf edf = {.is_bdf = TRUE, "BDF+D", .n_note_signals = 1, stamps};
    recording = open_file(put("x.bdf", make_status((EdfSignal){.digit = paused}, edf)));
    expect_segments(recording, "0+1 10+0.4 10.4+0.6");
    expect_notes(recording, "0.2+0.05 5|0.98+0.04 40000|10.5+0 202");

    recording = open_file(put_bdf(restless));
    expect_segments(recording, "0+2");
    expect_warning(recording, "too often");
}

static int counter(gint64 i)
{
    return (int)(i % 1000) + 1;
}

static void test_too_many_triggers(void)
{
    GString *bytes = make_status((EdfSignal){.digit = counter}, (Edf){.n_records = 6000});
    g_autoptr(GArray) notes =
        bv_recording_read_annotations(open_file(put("x.edf", bytes)), NULL, NULL);
    const BvAnnotation *last = &g_array_index(notes, BvAnnotation, notes->len - 1);
    g_assert_cmpfloat(last->onset_s, ==, 5001);
    g_assert_nonnull(strstr(last->text, "too many"));
}

static void test_growth(void)
{
    GString *bytes = get_bytes(put_bdf(paused));
    const char *path = put("x.bdf", g_string_truncate(bytes, bytes->len - 1));
    const BvRecording *first = open_corrected(path, (BvCorrections){.is_growing = TRUE});
    put_bdf(paused);
    g_autoptr(BvRecording) grown = bv_recording_grown(first, NULL);
    expect_segments(grown, "0+1 1+0.4 1.4+0.6");
    g_autoptr(GArray) fresh = bv_recording_read_annotations_from(grown, 1, NULL, NULL);
    expect_annotations(fresh, "1.5+0 202");
}

static const BvRecording *copy_of(const char *path, const char *name, const char *option)
{
    g_assert_cmpint(test_cli("export", path, "-o", test_path(name), option, NULL).status, ==, 0);
    return open_file(test_path(name));
}

static void test_copies(void)
{
    const char *path = put_bdf(flagged);
    const BvRecording *copy = copy_of(path, "copy.bdf", NULL);
    expect_notes(copy, PULSES);
    g_assert_cmpfloat(read_sample(copy, 0, 2, 99), ==, FLAGS + 40000);
    expect_notes(copy_of(path, "bare.edf", "--no-annotations"), PULSES);
    expect_notes(copy_of(path, "copy.edf", NULL), PULSES);
    g_assert_nonnull(strstr(test_cli("export", path, "-o", test_path("x.edf"), NULL).err,
                            "low 16 bits of “Status”"));
    copy = copy_of(test_path("copy.edf"), "back.bdf", NULL);
    expect_notes(copy, PULSES);
    expect_segments(copy, "0+2");
    expect_segments(copy_of(put_bdf(paused), "paused.bdf", NULL), "0+1 1+0.4 1.4+0.6");
}

static int wide(gint64 i)
{
    return i % 2 ? 100001 : 0;
}

static void test_inexact_codes(void)
{
    const EdfSignal signals[] = {{"Trigger", "", .digit = wide}, {NULL}};
    const char *path = put("x.bdf", make_edf((Edf){signals, .is_bdf = TRUE}));
    g_assert_nonnull(
        strstr(test_cli("export", path, "-o", test_path("x.edf"), NULL).err, "“Trigger” span"));
    g_assert_cmpfloat(read_sample(copy_of(path, "copy.bdf", NULL), 0, 0, 1), ==, 100001);
}

static void test_named_by_bids(void)
{
    const char *path = put("sub-1_eeg.bdf", get_bytes(put_bdf(flagged)));
    put_text(test_path("sub-1_events.tsv"),
             "onset\ttrial_type\tvalue\n0.2\ttone\t5\n0.98\tn/a\t40000\n");
    const char *notes = "0.2+0.05 tone|0.98+0.04 40000|1.5+0 202";
    expect_notes(open_file(path), notes);
    expect_notes(copy_of(path, "copy.bdf", NULL), notes);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/edf-status/triggers", test_triggers);
    g_test_add_func("/edf-status/resting-code", test_resting_code);
    g_test_add_func("/edf-status/pauses", test_pauses);
    g_test_add_func("/edf-status/growth", test_growth);
    g_test_add_func("/edf-status/copies", test_copies);
    g_test_add_func("/edf-status/named-by-bids", test_named_by_bids);
    g_test_add_func("/edf-status/too-many-triggers", test_too_many_triggers);
    g_test_add_func("/edf-status/inexact-codes", test_inexact_codes);
    return g_test_run();
}
