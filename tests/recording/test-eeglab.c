#include "recording/expect.h"

#include <glib/gstdio.h>
#include <hdf5.h>
#include <string.h>

static const char *put_set(Eeglab kind)
{
    const char *path = test_path("x.set");
    g_unlink(path);
    put("x.fdt", make_brainvision_samples((BrainVision){"IEEE_FLOAT_32"}));
    return put_eeglab(path, kind) ? path : NULL;
}

static void check_layouts(gboolean is_hdf5)
{
    for (int i = 0; i < 16; i++) {
        Eeglab kind = {i & 1, (i & 2) != 0, is_hdf5, (i & 4) != 0, i & 8 ? 2 : 0};
        const char *path = put_set(kind);
        if (!path && is_hdf5) {
            g_test_skip("matio was built without HDF5");
            return;
        }
        g_autoptr(BvRecording) recording = bv_recording_open(path, NULL, NULL);
        g_assert_nonnull(recording);
        expect_samples(recording, 1);
        g_assert_cmpint(recording->channels[2].kind, ==, BV_CHANNEL_PHYSIOLOGY);
        g_assert_cmpuint(recording->companions->len, ==, kind.has_fdt);
        expect_segments(recording, kind.n_epochs ? "0+1 1+1" : "0+0.5 0.5+1.5");
        expect_notes(recording, kind.n_epochs ? "0.2+0.1 spike|0.495+0 blink|1.5+0 7"
                                              : "0.2+0.1 spike|0.5+0 boundary|1.5+0 7");
    }
}

static void test_version_5(void)
{
    check_layouts(FALSE);
}

static void test_version_7_3(void)
{
    check_layouts(TRUE);
}

static void test_erplab_boundary(void)
{
    for (int i = 0; i < 4; i++) {
        const char *path = put_set((Eeglab){.is_hdf5 = i & 1, .boundary = i & 2 ? "-99" : "=-99"});
        g_autoptr(BvRecording) recording = bv_recording_open(path, NULL, NULL);
        expect_segments(recording, "0+0.5 0.5+1.5");
        expect_notes(recording, "0.2+0.1 spike|0.5+0 -99|1.5+0 7");
    }
    expect_segments(open_file(put_set((Eeglab){.boundary = "=99"})), "0+2");
}

static void test_cut_off_7_3(void)
{
    GString *bytes = get_bytes(put_set((Eeglab){.is_hdf5 = TRUE}));
    expect_refusal(put("x.set", g_string_truncate(bytes, bytes->len - 100)), "The file is cut off");
    expect_refusal(put("x.set", g_string_truncate(get_bytes(test_path("x.set")), 300)), "cut off");
}

/* A link that leads nowhere fails whoever follows it. */
static const char *put_with_broken_field(const char *name)
{
    const char *path = put_set((Eeglab){.is_hdf5 = TRUE});
    hid_t file = H5Fopen(path, H5F_ACC_RDWR, H5P_DEFAULT);
    g_assert_cmpint(H5Lcreate_soft("/nowhere", file, name, H5P_DEFAULT, H5P_DEFAULT), >=, 0);
    H5Fclose(file);
    return path;
}

static void test_unused_fields(void)
{
    expect_refusal(put_with_broken_field("chaninfo"), "damaged");
    expect_samples(open_file(put_with_broken_field("urevent")), 1);
}

static void test_companion(void)
{
    const char *path = put_set((Eeglab){.has_fdt = TRUE});
    g_assert_cmpstr(open_file(test_path("x.fdt"))->path, ==, path);
    g_unlink(test_path("x.fdt"));
    expect_refusal(path, "x.fdt, which is not in this folder");
}

/* The first variable is nbchan: its dimensions are at 160, its name at 176 and its value at 192. */
static const char *put_altered(gsize offset, const void *bytes, gssize length)
{
    return put("x.set",
               g_string_overwrite_len(get_bytes(put_set((Eeglab){0})), offset, bytes, length));
}

static void test_refusals(void)
{
    for (int is_compressed = 0; is_compressed < 2; is_compressed++) {
        GString *bytes = get_bytes(put_set((Eeglab){TRUE, is_compressed}));
        expect_refusal(put("x.set", g_string_truncate(bytes, bytes->len / 2)),
                       "damaged or cut off");
    }
    expect_refusal(put_altered(160, &(guint32){G_MAXINT32}, 4), "damaged");
    expect_refusal(put_altered(176, "other", 5), "not an EEGLAB set");
    expect_refusal(put_altered(192, &(double){1025}, 8), "the limit is 1024");
    expect_refusal(put_altered(192, &(double){4}, 8), "a row for each channel");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/eeglab/version-5", test_version_5);
    g_test_add_func("/eeglab/version-7-3", test_version_7_3);
    g_test_add_func("/eeglab/erplab-boundary", test_erplab_boundary);
    g_test_add_func("/eeglab/cut-off-7-3", test_cut_off_7_3);
    g_test_add_func("/eeglab/unused-fields", test_unused_fields);
    g_test_add_func("/eeglab/companion", test_companion);
    g_test_add_func("/eeglab/refusals", test_refusals);
    return g_test_run();
}
