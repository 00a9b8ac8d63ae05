#include "recording/expect.h"
#include "recording/file-names.h"

static void test_names_in_a_header(void)
{
    BrainVision kind = {"INT_16"};
    put("x.eeg", make_brainvision_samples(kind));
    GString *header = edited(make_brainvision_header(kind), "x.eeg", "Jane Smith");
    const BvRecording *recording =
        open_file(put("x.vhdr", edited(header, "x.vmrk", "C:\\EEG\\Jane Smith 2.vmrk")));
    expect_warning(recording, "Jane Smith");
    for (guint i = 0; i < recording->warnings->len; i++) {
        g_autofree char *text =
            bv_file_names_hide(recording, NULL, recording->warnings->pdata[i], "…");
        g_assert_true(!strstr(text, "Jane") && !strstr(text, "Smith"));
        g_assert_false(bv_file_names_remain(recording, text));
    }
}

static void test_texts(void)
{
    const EdfSignal signals[] = {{"EEG.AF3"}, {NULL}};
    const BvRecording *recording = open_file(put("Doe J.edf", make_edf((Edf){signals})));
    static const struct {
        const char *text, *hidden; /* NULL if it stays as it is */
        gboolean remains;
    } cases[] = {
        {"Doe J.edf.2.beamview.json is damaged.", "… is damaged."},
        {"Ignored: /caps/Doe cap.tsv, too.", "Ignored: …, too."},
        {"See /home/Jane Doe/notes", "See …"},
        {"Video \\\\server\\Jane Doe.avi", "Video …"},
        {"Jane Doe/Doe J.edf is short.", "Jane Doe/… is short.", TRUE},
        {"Jane Doe.sfp is turned.", NULL, TRUE},
        {"sub-doe_channels.tsv is ignored.", NULL, TRUE},
        {"Bad according to channels.tsv: EEG.AF3, C3/A2. There is no .LOG file."},
        {"Stimulus/S 1/left at 0.5 s, e.g. 7 µV/mm"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text =
            bv_file_names_hide(recording, "/caps/Doe cap.tsv", cases[i].text, "…");
        g_assert_cmpstr(text, ==, cases[i].hidden ? cases[i].hidden : cases[i].text);
        g_assert_cmpint(bv_file_names_remain(recording, text), ==, cases[i].remains);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/file-names/header", test_names_in_a_header);
    g_test_add_func("/file-names/texts", test_texts);
    return g_test_run();
}
