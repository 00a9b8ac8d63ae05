#include "recording/dense-samples.h"
#include "recording/expect.h"

static const BvRecording *open_kind(EgiRaw kind, double gain)
{
    const BvRecording *recording = open_file(put("x.raw", make_egi_raw(kind)));
    g_assert_cmpint(recording->n_channels, ==, SAMPLE_CHANNELS);
    g_assert_cmpstr(recording->channels[2].label, ==, "E3");
    for (int i = 0; i < SAMPLE_CHANNELS; i++)
        expect_channel(recording, i, gain);
    return recording;
}

static void test_continuous(void)
{
    for (int version = 2; version <= 6; version += 2) {
        const BvRecording *recording = open_kind((EgiRaw){version}, 1);
        expect_segments(recording, "0+2");
        expect_start(recording, "2021-03-17 14:05:09.250000");
        expect_notes(recording, "0.2+0 stim|1.6+0.1 stim");
    }
    open_kind((EgiRaw){2, 12, 1024}, 0.25);
}

static void test_segmented(void)
{
    for (int version = 3; version <= 7; version += 2) {
        const BvRecording *recording = open_kind((EgiRaw){version}, 1);
        expect_segments(recording, "0+0.5 0.5+0.5 1+0.5 1.5+0.5");
        expect_notes(recording,
                     "0+0 rare|0.2+0 stim|0.5+0 often|1+0 rare|1.5+0 often|1.6+0.1 stim");
        expect_warning(recording, "holds epochs");
    }
}

static void test_pause(void)
{
    expect_segments(open_kind((EgiRaw){4, .has_pause = TRUE}, 1), "0+1.2 1.2+0.8");
}

static void test_corrected_rate(void)
{
    expect_notes(
        open_corrected(put("x.raw", make_egi_raw((EgiRaw){4})), (BvCorrections){.rate_hz = 50}),
        "0.4+0 stim|3.2+0.2 stim");
}

static void test_damage(void)
{
    const BvRecording *recording =
        open_file(put("x.raw", g_string_truncate(make_egi_raw((EgiRaw){4}), 44 + 20 * 150 + 3)));
    expect_segments(recording, "0+1.5");
    expect_warning(recording, "promises 200 samples");
    recording = open_file(put("y.raw", g_string_truncate(make_egi_raw((EgiRaw){5}), 2500)));
    expect_segments(recording, "0+0.5 0.5+0.5");
    expect_warning(recording, "promises 4 epochs");
    expect_refusal(put("z.raw", g_string_truncate(make_egi_raw((EgiRaw){4}), 38)), "cut off");
    expect_refusal(put("z.raw", g_string_overwrite(make_egi_raw((EgiRaw){4}), 22, "\4\1")),
                   "the limit is 1024");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/egi-raw/continuous", test_continuous);
    g_test_add_func("/egi-raw/segmented", test_segmented);
    g_test_add_func("/egi-raw/pause", test_pause);
    g_test_add_func("/egi-raw/corrected-rate", test_corrected_rate);
    g_test_add_func("/egi-raw/damage", test_damage);
    return g_test_run();
}
