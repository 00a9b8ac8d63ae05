#include "recording/dense-samples.h"
#include "recording/expect-positions.h"
#include "recording/expect.h"

static const char *put_curry_7(Curry kind)
{
    put("x.dat", make_curry_samples(kind));
    put("x.rs3", make_curry_labels());
    put("x.cef", make_curry_events());
    return put("x.dap", make_curry_parameters(kind));
}

static void test_samples(void)
{
    static const Curry kinds[] = {{FALSE}, {TRUE}, {TRUE, TRUE}, {FALSE, TRUE, TRUE}};
    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++)
        expect_samples(open_file(put_curry_7(kinds[i])), 1);
    const BvRecording *recording = open_file(test_path("x.dap"));
    expect_start(recording, "2021-03-17 14:05:09.250000");
    expect_notes(recording, "0.2+0 2|1.5+0.25 7 Eyes open");
    expect_positions(recording, "LPS Fp1 29,-106.5,32|F3 51,-81,86|Nasion 0,-90,0|LPA 80,0,0");
    g_assert_cmpint(recording->channels[2].kind, ==, BV_CHANNEL_PHYSIOLOGY);
    g_assert_null(recording->stated_reference);
}

static void test_parts(void)
{
    static const char *const sets[][3] = {{"a.b.cdt.dpa", "a.b.cdt", "a.b.cdt.cef"},
                                          {"c.cdt.dpo", "c.cdt", "c.cdt.ceo"},
                                          {"d.dap", "d.dat", "d.dat.cef"},
                                          {"e.DAP", "e.DAT", "e.CEO"}};
    for (gsize i = 0; i < G_N_ELEMENTS(sets); i++) {
        g_autoptr(GString) labels = make_curry_labels();
        GString *header = edited(make_curry_parameters((Curry){0}), "= FLOAT", "= 6");
        put(sets[i][0], g_string_append(header, labels->str));
        put(sets[i][1], make_curry_samples((Curry){0}));
        put(sets[i][2], make_curry_events());
        for (int k = 0; k < 3; k++) {
            const BvRecording *recording = open_file(test_path(sets[i][k]));
            g_assert_cmpstr(recording->name, ==, sets[i][0]);
            expect_samples(recording, 1);
            expect_notes(recording, "0.2+0 2|1.5+0.25 7 Eyes open");
            g_assert_false(bv_recording_check_output(recording, test_path(sets[i][k]), NULL));
        }
    }
    expect_refusal(put("lone.cdt", make_curry_samples((Curry){TRUE})), ".cdt.dpa file");
    expect_refusal(put("alone.dap", make_curry_parameters((Curry){0})), "are in alone.dat");
}

static void test_epochs(void)
{
    const BvRecording *recording = open_file(put_curry_7((Curry){.n_epochs = 2}));
    expect_samples(recording, 1);
    expect_segments(recording, "0+1 1+1");
    expect_notes(recording, "0.2+0 2|1.2+0 often|1.5+0.25 7 Eyes open");
    expect_warning(recording, "holds epochs");
}

static void test_order_in_file(void)
{
    put_curry_7((Curry){0});
    put("x.rs3", g_string_new("LABELS_MAG1 START_LIST\nM1\nLABELS_MAG1 END_LIST\n"
                              "LABELS START_LIST\nCz\nRef\nF3\nLABELS END_LIST\n"
                              "CHAN_IN_FILE START_LIST\n3\n0\n2\nCHAN_IN_FILE END_LIST\n"));
    const BvRecording *recording = open_file(test_path("x.dat"));
    g_assert_cmpint(recording->n_channels, ==, 2);
    g_assert_cmpstr(recording->channels[0].label, ==, "F3");
    g_assert_cmpstr(recording->channels[1].label, ==, "Cz");
    g_assert_cmpfloat(read_sample(recording, 0, 1, 7), ==, sample_value(2, 7));
    g_assert_cmpstr(recording->stated_reference, ==, "Ref");
    expect_warning(recording, "1 MEG channel is left out");
}

static const char *put_edited(const char *old, const char *replacement)
{
    return put("x.dap", edited(make_curry_parameters((Curry){0}), old, replacement));
}

static void test_untidy_headers(void)
{
    put_curry_7((Curry){0});
    static const char *const cases[][2] = {{"NumChannels", "NUM_CHANNELS"},
                                           {"Samples = 200", "Samples = -1"},
                                           {"Hz = 100", "Hz = 0"},
                                           {"Usec = 10000", "Usec = 0"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        expect_samples(open_file(put_edited(cases[i][0], cases[i][1])), 1);
    expect_samples(open_file(put_edited("= uV", "= mV")), 1000);
    expect_warning(open_file(put_edited("Samples = 200", "Samples = 300")), "promises 300");
    put("x.cef", g_string_truncate(make_curry_events(), 60));
    expect_warning(open_file(test_path("x.dap")), "x.cef is ignored. The file is cut off");
}

static void test_refusals(void)
{
    put_curry_7((Curry){0});
    static const char *const cases[][3] = {
        {"{0B86B22B}", "{2912E8D8-F5C8-4E25-A8E7-A1385967DA09}", "compressed"},
        {"= FLOAT", "= 3", "DataFormat=3"},
        {"Domain = 0", "Domain = 1", "FrequencyDomain=1"},
        {"Hz = 100", "Hz = 200", "two rates"},
        {"Channels = 3", "Channels = 2", "labels do not fit"},
        {"Channels = 3", "Channels = 1025", "the limit is 1024"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        expect_refusal(put_edited(cases[i][0], cases[i][1]), cases[i][2]);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/curry/samples", test_samples);
    g_test_add_func("/curry/parts", test_parts);
    g_test_add_func("/curry/epochs", test_epochs);
    g_test_add_func("/curry/order-in-file", test_order_in_file);
    g_test_add_func("/curry/untidy-headers", test_untidy_headers);
    g_test_add_func("/curry/refusals", test_refusals);
    return g_test_run();
}
