/* Files that change while they are open. */
#include "recording/expect.h"
#include "recording/file-watch.h"

#include <glib/gstdio.h>

/* In place, as a recorder or `cp` writes. */
static void overwrite_end(const char *path, int count)
{
    FILE *file = fopen(path, "r+b");
    g_assert_cmpint(fseek(file, -count, SEEK_END), ==, 0);
    for (int i = 0; i < count; i++)
        fputc(i, file);
    fclose(file);
}

static void expect_no_samples(const BvRecording *recording)
{
    double sample;
    GError *error = NULL;
    g_assert_false(
        bv_recording_read(recording, 0, &(BvSampleRequest){0, 0, 1, &sample}, 1, &error));
    test_assert_refused(&error, "replaced");
}

static void test_touch_and_growth_are_no_change(void)
{
    const char *path = put("x.edf", make_edf((Edf){0}));
    const BvRecording *recording = open_file(path);
    g_autoptr(BvFileWatch) watch = bv_file_watch_new(path, NULL);
    g_assert_cmpint(g_utime(path, NULL), ==, 0);
    put("x.edf", make_edf((Edf){.n_records = 9}));
    g_assert_cmpint(bv_file_watch_fate(watch), ==, BV_FATE_UNCHANGED);
    expect_samples(recording, 1);
}

static void test_rewritten_bytes_are_never_read(void)
{
    BrainVision kind = {"INT_16"};
    const char *edf = put("x.edf", make_edf((Edf){0}));
    const char *const files[][2] = {{edf, edf},
                                    {put("x.vhdr", make_brainvision_header(kind)),
                                     put("x.eeg", make_brainvision_samples(kind))}};
    for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
        const BvRecording *recording = open_file(files[i][0]);
        g_autoptr(BvFileWatch) watch = bv_file_watch_new(recording->path, recording->companions);
        overwrite_end(files[i][1], 100);
        expect_no_samples(recording);
        g_assert_cmpint(bv_file_watch_fate(watch), ==, BV_FATE_REPLACED);
    }
    g_autoptr(BvFileWatch) watch = bv_file_watch_new(edf, NULL);
    overwrite_end(edf, 200);
    g_assert_cmpint(g_rename(edf, test_path("y.edf")), ==, 0);
    g_assert_null(bv_file_watch_new_path(watch));
}

static void test_rewritten_hdf5_is_never_read(void)
{
    const char *path = test_path("x.set");
    if (!put_eeglab(path, (Eeglab){.is_hdf5 = TRUE})) {
        g_test_skip("matio cannot write version 7.3");
        return;
    }
    const BvRecording *recording = open_file(path);
    overwrite_end(path, 100);
    expect_no_samples(recording);
}

static void test_names(void)
{
    const char *path = put("x.edf", make_edf((Edf){0})), *other = test_path("y.edf");
    const BvRecording *recording = open_file(path);
    g_autoptr(BvFileWatch) watch = bv_file_watch_new(path, NULL);
    g_assert_cmpint(g_rename(path, other), ==, 0);
    g_autofree char *new_path = bv_file_watch_new_path(watch);
    g_assert_true(g_str_has_suffix(new_path, "/y.edf"));
    g_assert_cmpint(bv_file_watch_fate(watch), ==, BV_FATE_MOVED);

    g_mkdir_with_parents(test_path("Trash/files"), 0700);
    g_assert_cmpint(g_rename(other, test_path("Trash/files/y.edf")), ==, 0);
    g_assert_cmpint(bv_file_watch_fate(watch), ==, BV_FATE_VANISHED);
    g_unlink(test_path("Trash/files/y.edf"));
    g_assert_cmpint(bv_file_watch_fate(watch), ==, BV_FATE_VANISHED);
    put("x.edf", make_edf((Edf){.is_bdf = TRUE}));
    g_assert_cmpint(bv_file_watch_fate(watch), ==, BV_FATE_REPLACED);
    expect_samples(recording, 1);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/watch/touch-and-growth", test_touch_and_growth_are_no_change);
    g_test_add_func("/watch/rewritten", test_rewritten_bytes_are_never_read);
    g_test_add_func("/watch/rewritten-hdf5", test_rewritten_hdf5_is_never_read);
    g_test_add_func("/watch/names", test_names);
    return g_test_run();
}
