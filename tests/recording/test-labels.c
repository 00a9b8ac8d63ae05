#include "recording/expect.h"

#include "recording/electrodes/sites.h"

#define LIST(...) ((const char *const[]){__VA_ARGS__, NULL})

static const char *put_labels(const char *const *labels)
{
    EdfSignal signals[16] = {0};
    for (int i = 0; labels[i]; i++)
        signals[i].label = labels[i];
    return put("x.edf", make_edf((Edf){signals}));
}

static void test_labels(void)
{
    static const struct {
        const char *label, *electrode, *reference;
        BvChannelKind kind;
    } cases[] = {{"EEG FP1-REF", "Fp1"},
                 {"Fp1-LE", "Fp1", "LE"},
                 {"Fp1.", "Fp1"},
                 {"POL T1", "T1"},
                 {"t7", "T7"},
                 {"Fp1-F7", "Fp1", "F7"},
                 {"Fp1-A1", "Fp1", "A1"},
                 {"T8-P8-1", "T8", "P8"},
                 {"RAW_TP9", "TP9"},
                 {"EEG.AF3", "AF3"},
                 {"Nose"},
                 {"POL $A1", .kind = BV_CHANNEL_OTHER},
                 {"Status", .kind = BV_CHANNEL_OTHER},
                 {"EEG EKG1-REF", .kind = BV_CHANNEL_PHYSIOLOGY},
                 {"LOC", .kind = BV_CHANNEL_PHYSIOLOGY}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const BvChannel *channel = open_file(put_labels(LIST(cases[i].label)))->channels;
        g_assert_cmpstr(channel->label, ==, cases[i].label);
        g_assert_cmpstr(channel->electrode, ==, cases[i].electrode);
        g_assert_cmpstr(channel->reference, ==, cases[i].reference);
        g_assert_cmpint(channel->kind, ==, cases[i].kind);
    }
}

static void test_old_and_new_names(void)
{
    const BvRecording *recording = open_file(put_labels(LIST("EEG T3-REF", "P8")));
    g_assert_cmpint(bv_recording_find_channel(recording, "T7", NULL), ==, 0);
    g_assert_cmpint(bv_recording_find_channel(recording, "t6", NULL), ==, 1);
    g_assert_cmpint(bv_recording_find_channel(recording, "T4", NULL), ==, -1);
    g_assert_cmpfloat(bv_vec3_distance(bv_site_find("T3")->direction, (BvVec3){-1, 0, 0}), <,
                      1e-12);
}

static void test_repeats(void)
{
    const BvRecording *recording = open_file(put_labels(LIST("Cz", "Cz")));
    expect_channel(recording, 0, 1);
    expect_channel(recording, 1, 1);
    expect_warning(recording, "Recorded twice");
}

static void test_numbered_contacts(void)
{
    const BvRecording *recording = open_file(put_labels(LIST("C3", "C7", "C8", "C9", "Fz", "Pz")));
    g_assert_null(recording->channels[0].electrode);
    g_assert_cmpstr(recording->channels[4].electrode, ==, "Fz");
    expect_warning(recording, "numbered contacts");
}

static void test_corrected_electrodes(void)
{
    const char *path = put_labels(LIST("a=b", "Fp1", "X1", "Cz", "Pz"));
    const BvChannel *channels =
        open_corrected(path, (BvCorrections){.channel_electrodes = LIST(
                                                 "a=b=o1", "Fp1=", "X1=Fp1-F7", "Cz=Pz", "Pz=Cz")})
            ->channels;
    static const char *const electrodes[] = {"O1", NULL, "Fp1", "Pz", "Cz"};
    for (int i = 0; i < 5; i++)
        g_assert_cmpstr(channels[i].electrode, ==, electrodes[i]);
    g_assert_cmpstr(channels[2].reference, ==, "F7");
    g_assert_cmpint(channels[2].kind, ==, BV_CHANNEL_EEG);

    static const char *const wrong[][2] = {
        {"Cz", "LABEL=ELECTRODE"}, {"O2=Cz", "no channel “O2”"}, {"Cz=Q9", "no electrode “Q9”"}};
    for (gsize i = 0; i < G_N_ELEMENTS(wrong); i++) {
        GError *error = NULL;
        g_assert_null(bv_recording_open(
            path, &(BvCorrections){.channel_electrodes = LIST(wrong[i][0])}, &error));
        test_assert_refused(&error, wrong[i][1]);
    }
}

static void test_names_from_a_file(void)
{
    BvCorrections corrections = {.electrode_names = LIST("E1", "E2"),
                                 .channel_electrodes = LIST("x=E2")};
    const BvChannel *channels =
        open_corrected(put_labels(LIST("e1", "Cz", "x")), corrections)->channels;
    g_assert_cmpstr(channels[0].electrode, ==, "E1");
    g_assert_null(channels[1].electrode);
    g_assert_cmpstr(channels[2].electrode, ==, "E2");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/labels/labels", test_labels);
    g_test_add_func("/labels/old-and-new-names", test_old_and_new_names);
    g_test_add_func("/labels/repeats", test_repeats);
    g_test_add_func("/labels/numbered-contacts", test_numbered_contacts);
    g_test_add_func("/labels/corrected-electrodes", test_corrected_electrodes);
    g_test_add_func("/labels/names-from-a-file", test_names_from_a_file);
    return g_test_run();
}
