#include "recording/dense-samples.h"
#include "recording/expect-positions.h"
#include "recording/expect.h"

/* The calibration is a float, and so not quite a half. */
#define GAIN (2e-6F * 0.25 * 1e6)

static const BvRecording *open_kind(Fif kind)
{
    return open_file(put("x.fif", make_fif(kind)));
}

static void test_samples(void)
{
    for (const char *type = "hifd"; *type; type++)
        expect_samples(open_kind((Fif){*type}), GAIN);
    expect_samples(open_file(put("x.fif.gz", gzipped(make_fif((Fif){0})))), GAIN);
    const BvRecording *recording = open_kind((Fif){.note = "a{COLON}b", .bad = "X:F3"});
    expect_segments(recording, "0+2");
    expect_start(recording, "2021-03-17 14:05:19.000000");
    expect_notes(recording, "0.25+0.5 a:b");
    g_assert_true(
        bv_filter_settings_equal(recording->channels[0].prefilter, (BvFilterSettings){0.5}));
    g_assert_cmpstr(recording->patient, ==, "Ann Other");
    g_assert_true(recording->channels[1].is_bad && !recording->channels[0].is_bad);
}

static void test_positions(void)
{
    const BvRecording *recording = open_kind((Fif){0});
    expect_positions(recording, "RAS Fp1 -0.0625,0.0625,0.03125|F3 -0.03125,0.0625,0.03125|"
                                "Cz 0,0.0625,0.03125|REF 0,0,0.125|Nasion 0,0.125,0");
    g_assert_cmpstr(recording->stated_reference, ==, "REF");
    g_assert_null(open_kind((Fif){.is_rereferenced = TRUE})->stated_reference);
}

static void test_meg_and_triggers(void)
{
    const BvRecording *recording = open_kind((Fif){.has_more = TRUE});
    g_assert_cmpint(recording->n_channels, ==, SAMPLE_CHANNELS + 1);
    for (int i = 0; i < SAMPLE_CHANNELS; i++)
        expect_channel(recording, i, GAIN);
    g_assert_cmpint(recording->channels[3].kind, ==, BV_CHANNEL_OTHER);
    g_assert_cmpfloat(read_sample(recording, 0, 3, 50), ==, 5);
    expect_notes(recording, "0.48+0.04 5");
    expect_warning(recording, "1 MEG channel is left out");
}

static void test_pauses(void)
{
    const BvRecording *recording = open_kind((Fif){.skipped = 4});
    expect_segments(recording, "0+1 3+1");
    expect_samples(recording, GAIN);
    recording = open_kind((Fif){.skipped = 4, .note = "BAD_ACQ_SKIP", .note_lead_s = 0.00501});
    expect_segments(recording, "0+0.25 0.25+0.5 0.75+0.25 3+1");
    expect_samples(recording, GAIN);
}

static void test_epochs(void)
{
    const BvRecording *recording = open_kind((Fif){'d', .has_epochs = TRUE});
    expect_samples(recording, GAIN);
    expect_segments(recording, "0+0.5 0.5+0.5 1+0.5 1.5+0.5");
    expect_notes(recording, "0.1+0 left|0.6+0 2|1.1+0 left|1.6+0 2");
    expect_warning(recording, "holds epochs");
}

static void test_split(void)
{
    const BvRecording *recording = open_kind((Fif){.to = 50, .next = ""});
    expect_segments(recording, "0+0.5");
    expect_warning(recording, "goes on in x-1.fif, which is left out");
    g_assert_cmpstr(recording->named_files->pdata[0], ==, "x-1.fif");

    put("x-1.fif", make_fif((Fif){'h', 50, 150, .previous = "x.fif", .next = "/old/last.fif"}));
    put("last.fif", make_fif((Fif){.from = 150}));
    recording = open_file(test_path("x.fif"));
    expect_segments(recording, "0+2");
    expect_samples(recording, GAIN);
    g_assert_false(bv_recording_check_output(recording, test_path("last.fif"), NULL));
    expect_warning(open_file(test_path("x-1.fif")), "continues x.fif");

    put("last.fif", make_fif((Fif){.from = 150, .next = "x.fif"}));
    expect_warning(open_file(test_path("x.fif")), "already been read as an earlier part");
    put("last.fif", make_fif((Fif){.from = 150, .has_more = TRUE}));
    expect_warning(open_file(test_path("x.fif")), "Its channels or their rate change");
}

static void test_damage(void)
{
    GString *bytes = make_fif((Fif){0});
    /* Less two ends of blocks, the last tag, and ten and a half frames. */
    g_string_truncate(bytes, bytes->len - 56 - 126);
    const BvRecording *recording = open_file(put("x.fif", bytes));
    expect_segments(recording, "0+1.89");
    expect_warning(recording, "cut off");
    expect_refusal(put("y.fif", g_string_truncate(make_fif((Fif){0}), 300)), "cut off");
    expect_refusal(put("y.fif", g_string_truncate(make_fif((Fif){0}), 36)), "neither raw data");
    expect_refusal(put("y.fif.gz", g_string_truncate(gzipped(make_fif((Fif){0})), 600)),
                   "damaged or cut off");
    bytes = make_fif((Fif){0});
    bytes->str[36 + 15] = 36; /* the second tag is its own next */
    expect_refusal(put("y.fif", bytes), "damaged");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/fif/samples", test_samples);
    g_test_add_func("/fif/positions", test_positions);
    g_test_add_func("/fif/meg-and-triggers", test_meg_and_triggers);
    g_test_add_func("/fif/pauses", test_pauses);
    g_test_add_func("/fif/epochs", test_epochs);
    g_test_add_func("/fif/split", test_split);
    g_test_add_func("/fif/damage", test_damage);
    return g_test_run();
}
