#include "recording/expect.h"

#include "recording/events.h"

#include <unistd.h>

static const char *put_recording(void)
{
    return put("sub-1_task-a_eeg.edf",
               make_edf((Edf){(const EdfSignal[]){{"Fp1", ""}, {"F3"}, {"Cz"}, {"C4"}, {NULL}}}));
}

static void test_channels(void)
{
    put_text(test_path("sub-1_task-a_channels.tsv"),
             "name\ttype\tunits\tstatus\nFp1\tEEG\tnV\tgood\nF3\tVEOG\tmV\tn/"
             "a\nCz\tEEG\tµV\tBAD\nC4\tECOG\tn/a\tgood\nO9\tEEG\tV\tgood\n");
    const BvRecording *recording = open_file(put_recording());
    expect_channel(recording, 0, 1e-3);
    expect_channel(recording, 1, 1);
    g_assert_cmpint(recording->channels[1].kind, ==, BV_CHANNEL_PHYSIOLOGY);
    g_assert_null(recording->channels[1].electrode);
    g_assert_cmpint(recording->channels[2].fault, ==, BV_FAULT_COMPANION);
    g_assert_null(recording->channels[3].electrode);
    expect_warning(recording, "gives another: F3.");
    expect_warning(recording, "not in the recording: O9.");
}

static void test_closest_companion(void)
{
    put_text(test_path("sub-1_events.tsv"), "onset\ttrial_type\n1\tfar\n");
    put_text(test_path("sub-1_task-b_events.tsv"), "onset\ttrial_type\n1\tforeign\n");
    expect_notes(open_file(put_recording()), "1+0 far");
    const char *events =
        put_text(test_path("sub-1_task-a_events.tsv"), "onset\ttrial_type\n1\tnear\n");
    const char *electrodes = put("sub-1_space-CapTrak_electrodes.tsv", make_electrodes("tsv"));
    const BvRecording *recording = open_file(put_recording());
    expect_notes(recording, "1+0 near");
    g_assert_cmpuint(recording->companions->len, ==, 1);
    g_assert_cmpstr(recording->companions->pdata[0], ==, events);
    g_assert_cmpstr(recording->electrodes_path, ==, electrodes);

    g_assert_cmpint(symlink(events, test_path("link")), ==, 0);
    const char *sources[] = {recording->path, events, electrodes, test_path("link")};
    for (gsize i = 0; i < G_N_ELEMENTS(sources); i++) {
        GError *error = NULL;
        g_assert_false(bv_recording_check_output(recording, sources[i], &error));
        test_assert_refused(&error, "never changed");
    }
    g_assert_true(bv_recording_check_output(recording, test_path("sub-1_events.tsv"), NULL));
}

static void test_damaged_companion(void)
{
    put_text(test_path("sub-1_task-a_events.tsv"), "onset\n1\nsoon\n");
    const BvRecording *recording = open_file(put_recording());
    expect_warning(recording, "sub-1_task-a_events.tsv is ignored. Line 3: “soon”");
    expect_notes(recording, "");
}

static void test_events(void)
{
    const char *path = put_text(
        test_path("x.tsv"),
        "Title\r\nOnset;Duration;value;trial_type\r\n2,5;n/a;7;n/a\r\n;;;\r\nn/a;1;8;lost\r\n"
        "-1;0,5;9;\"a;\"\"b\"\"\"\r\n3;0;;'=1+1\r\n4\r\n");
    g_autoptr(GArray) events = bv_events_read(path, NULL);
    expect_annotations(events, "-1+0.5 a;\"b\"|2.5+0 7|3+0 =1+1|4+0 Event");

    GError *error = NULL;
    g_assert_null(bv_events_read(put_text(path, "start\tend\n1\t2\n"), &error));
    test_assert_refused(&error, "“onset”");
    GString *many = g_string_new("onset\n");
    for (int i = 0; i <= BV_MAX_ANNOTATIONS; i++)
        g_string_append(many, "1\n");
    g_assert_null(bv_events_read(put("x.tsv", many), &error));
    test_assert_refused(&error, "more than 1000000");
}

/* It pauses for 10 s after a second. */
static const BvRecording *open_paused(const char *markers, const char *events)
{
    g_autofree char *lines = g_strconcat("Mk1=New Segment,,1,1,0,20210317140509000000\n"
                                         "Mk2=New Segment,,101,1,0,20210317140520000000\n",
                                         markers, NULL);
    put("x.vmrk", make_brainvision_markers(lines));
    put("x.eeg", make_brainvision_samples((BrainVision){"INT_16"}));
    put_text(test_path("sub-1_events.tsv"), events);
    return open_file(put("sub-1_eeg.vhdr", make_brainvision_header((BrainVision){"INT_16"})));
}

static void test_repeated_markers(void)
{
    expect_notes(
        open_paused("Mk3=Comment,Spike,11,1,0\nMk4=Stimulus,S  1,21,1,0\n"
                    "Mk5=Stimulus,S  2,31,1,0\nMk6=Stimulus,S  3,41,1,0\n"
                    "Mk7=Stimulus,S 14,51,1,0\n",
                    "onset\tduration\ttrial_type\tvalue\n0.3\t0\tface\t2\n"
                    "0.1\t0.2\tComment/Spike\t99\n0.21\t0\tStimulus\tS  1\n"
                    "0.4\t0\tS3\tn/a\n0.4\t0\tS3\tn/a\n0.5\t0\tother\t1\n"),
        "0.1+0.2 Comment/Spike|0.2+0 Stimulus/S  1|0.3+0 face|0.4+0 Stimulus/S  3|0.4+0 S3|"
        "0.5+0 Stimulus/S 14|0.5+0 other");
}

static void test_across_a_pause(void)
{
    static const struct {
        const char *markers, *events, *notes, *warning;
    } cases[] = {
        {"", "onset\tsample\n0.5\t50\n0.999\t100\n", "0.5+0 Event|11+0 Event",
         "only recorded time"},
        {"", "onset\n1.5\n", "11.5+0 Event", "only recorded time"},
        {"Mk3=Comment,a,101,1,0\n", "onset\tvalue\n1\ta\n", "11+0 Comment/a", "only recorded time"},
        {"", "onset\tsample\n11.5\t150\n", "11.5+0 Event", NULL},
        {"", "onset\tsample\n11.5\t1150\n", "11.5+0 Event", NULL},
        {"", "onset\n0.5\n", "0.5+0 Event", NULL},
        {"", "onset\n1\n", "1+0 Event", "include the time of any gaps"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const BvRecording *recording = open_paused(cases[i].markers, cases[i].events);
        expect_notes(recording, cases[i].notes);
        expect_warning(recording, cases[i].warning);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/bids/channels", test_channels);
    g_test_add_func("/bids/closest-companion", test_closest_companion);
    g_test_add_func("/bids/damaged-companion", test_damaged_companion);
    g_test_add_func("/bids/events", test_events);
    g_test_add_func("/bids/repeated-markers", test_repeated_markers);
    g_test_add_func("/bids/across-a-pause", test_across_a_pause);
    return g_test_run();
}
