/* Samples that are no numbers, from the file to each thing that is made of them. */
#include "made.h"
#include "recording/missing.h"

#include <cairo.h>

#define RATE_HZ 250
#define SECONDS 120
#define N_CHANNELS 19
#define OFFSET_UV 800.0

typedef gboolean (*IsMissing)(int channel, double time_s);

/* BrainVision floats: brown noise of about 15 µV, on an offset that differs for each channel. */
static const char *put_recording(IsMissing is_missing)
{
    g_auto(GStrv) labels = g_strsplit(MADE_TEN_TWENTY, ",", -1);
    g_autoptr(GString) header = g_string_new(
        "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=a.eeg\n"
        "DataFormat=BINARY\nDataOrientation=MULTIPLEXED\nNumberOfChannels=19\n"
        "SamplingInterval=4000\n[Binary Infos]\nBinaryFormat=IEEE_FLOAT_32\n[Channel Infos]\n");
    for (int i = 0; i < N_CHANNELS; i++)
        g_string_append_printf(header, "Ch%d=%s,,1,uV\n", i + 1, labels[i]);
    gsize count = (gsize)N_CHANNELS * RATE_HZ * SECONDS;
    g_autofree float *frames = g_new(float, count);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    double levels[N_CHANNELS] = {0};
    for (gsize k = 0; k < count; k++) {
        int i = (int)(k % N_CHANNELS), sample = (int)(k / N_CHANNELS);
        levels[i] = 0.93 * levels[i] + g_rand_double_range(random, -10, 10);
        frames[k] = is_missing(i, (double)sample / RATE_HZ)
                        ? (i % 2 ? NAN : INFINITY)
                        : (float)(levels[i] + OFFSET_UV * cos(i));
    }
    g_assert_true(g_file_set_contents(test_path("a.eeg"), (const char *)frames,
                                      (gssize)(count * sizeof(float)), NULL));
    g_assert_true(g_file_set_contents(test_path("a.vhdr"), header->str, -1, NULL));
    return test_path("a.vhdr");
}

/* At both ends, and shorter and longer than the longest bridge. */
static gboolean runs_of_all_lengths(int channel, double t)
{
    return t < 0.5 || (t >= 10 && t < 10.04) || (t >= 20 && t < 25) || (t >= 35 && t < 46) ||
           (t >= 60 && t < 90) || t >= 119;
}

static void a_bridge_makes_no_step_and_no_seam(void)
{
    BvMontage *montage = made_montage(put_recording(runs_of_all_lengths), BV_MONTAGE_RECORDED);
    BvTrace whole = made_trace(montage, 0, BV_CLINICAL_FILTERS, 0, MADE_ALL);
    for (int i = 0; i < whole.count; i++) {
        g_assert_cmpint(whole.missing[i], ==, runs_of_all_lengths(0, (double)i / RATE_HZ));
        g_assert_cmpfloat(fabs(whole.samples[i]), <, OFFSET_UV / 10);
    }
    for (int k = 0, at = 0; at < whole.count; k++) {
        BvTrace page =
            made_trace(montage, 0, BV_CLINICAL_FILTERS, 0, (BvInterval){1.7 * k, 1.7 * (k + 1)});
        for (int i = 0; i < page.count; i++, at++) {
            g_assert_cmpfloat_with_epsilon(page.samples[i], whole.samples[at], 1e-3);
            g_assert_cmpint(page.missing && page.missing[i], ==, whole.missing[at]);
        }
    }
}

/* Where neither opening nor the search for suspect channels looks. */
static gboolean c3_for_a_second(int channel, double t)
{
    return channel == 8 && t >= 28.2 && t < 29.2;
}

static void a_dropout_anywhere_is_told_and_not_mapped(void)
{
    const char *path = put_recording(c3_for_a_second);
    assert_holds(test_cli("info", path, NULL).err, "or analysed: C3.");
    assert_holds(test_cli("map", path, "--time", "28.7", NULL).err, "Samples of C3 are missing");
    g_assert_cmpint(test_cli("map", path, "--time", "28.7", "--bad", "C3", NULL).status, ==, 0);
    TestRun click = test_cli("beamform", path, "--time", "28.7", NULL);
    g_assert_cmpint(click.status, ==, 0);
    assert_holds(click.err, "1 channel is flat or missing here");
    test_cli("export", path, "--from", "28.196", "--to", "28.204", "-o", test_path("a.csv"), NULL);
    g_auto(GStrv) lines = g_strsplit(made_contents(test_path("a.csv")), "\n", -1);
    g_assert_null(strstr(lines[1], ",,"));
    assert_holds(lines[2], ",,");
}

static gboolean all_every_ten_seconds(int channel, double t)
{
    return fmod(t + 5, 10) < 0.04 * (1 + floor(t / 20));
}

static void a_dropout_is_neither_event_nor_background(void)
{
    const char *path = put_recording(all_every_ten_seconds);
    JsonObject *found = test_json(test_cli("detect", path, "--json", NULL));
    g_assert_cmpuint(json_array_get_length(json_object_get_array_member(found, "events")), ==, 0);
    assert_holds(test_cli("beamform", path, "--time", "55.05", NULL).err, "flat or missing at");
    assert_holds(test_cli("beamform", path, "--time", "50", "--json", NULL).out, "\"flat\"");
}

/* The pixels that are dark in the column of a time, on a page of ten seconds from 15 s. */
static int count_ink(cairo_surface_t *page, double share)
{
    const guchar *column = cairo_image_surface_get_data(page) +
                           4 * (gsize)(share * cairo_image_surface_get_width(page));
    int count = 0, height = cairo_image_surface_get_height(page);
    for (int y = height / 5; y < 4 * height / 5; y++)
        count += column[(gsize)y * cairo_image_surface_get_stride(page) + 1] < 140;
    return count;
}

static void missing_samples_are_not_drawn(void)
{
    TestRun run = test_cli("page", put_recording(runs_of_all_lengths), "--from", "55", "--to", "65",
                           "-o", test_path("a.png"), NULL);
    g_assert_cmpint(run.status, ==, 0);
    cairo_surface_t *page = cairo_image_surface_create_from_png(test_path("a.png"));
    g_assert_cmpint(count_ink(page, 0.31), >, 5);
    g_assert_cmpint(count_ink(page, 0.63), ==, 0);
    cairo_surface_destroy(page);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/missing/bridge", a_bridge_makes_no_step_and_no_seam);
    g_test_add_func("/missing/told", a_dropout_anywhere_is_told_and_not_mapped);
    g_test_add_func("/missing/analyses", a_dropout_is_neither_event_nor_background);
    g_test_add_func("/missing/drawn", missing_samples_are_not_drawn);
    return g_test_run();
}
