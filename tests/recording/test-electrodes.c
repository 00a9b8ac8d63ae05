#include "recording/expect.h"

#include "recording/electrodes/electrodes.h"
#include "recording/electrodes/sites.h"

static const BvElectrodes *read_file(const char *path)
{
    g_autoptr(GError) error = NULL;
    BvElectrodes *electrodes = bv_electrodes_read(path, &error);
    g_assert_no_error(error);
    g_test_queue_destroy((GDestroyNotify)bv_electrodes_free, electrodes);
    return electrodes;
}

static void expect_sites(const BvElectrodes *electrodes, int count)
{
    g_assert_cmpint(electrodes->count, ==, count);
    for (int i = 0; i < count; i++)
        g_assert_cmpfloat(
            bv_vec3_angle(electrodes->directions[i], bv_site_find(electrodes->names[i])->direction),
            <, 0.01);
}

static void test_formats(void)
{
    static const char *const kinds[] = {"tsv", "elc", "sfp", "locs"};
    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
        const BvElectrodes *electrodes = read_file(put("x.txt", make_electrodes(kinds[i])));
        expect_sites(electrodes, 8);
        g_assert_null(electrodes->notice);
        g_assert_true(bv_electrodes_direction(electrodes, "t3") == &electrodes->directions[2]);
        GString *untidy =
            g_string_prepend(edited(make_electrodes(kinds[i]), "\n", "\r\n\r\n"), "Our cap\r\n");
        expect_sites(read_file(put("x.txt", encoded(untidy, "UTF-16"))), 8);
        if (i < 3)
            expect_sites(read_file(put("x.txt", edited(make_electrodes(kinds[i]), ".", ","))), 8);
    }
    expect_sites(read_file(put_text(
                     test_path("x.txt"),
                     "Site\t Theta\tPhi\nFp1\t -90\t-72\nF4\t60\t51\nCz\t0\t0\nO2\t90\t-72\n")),
                 4);
    expect_sites(
        read_file(put_text(test_path("x.elc"), "Positions\nT8: 1 0 0\nT7 : -1 0 0\nCz:\t0 0 "
                                               "1\nFpz: 0 1 0\nNumberPolygons=1\n0 1 2\n")),
        4);
}

static void test_units_row_and_spaced_names(void)
{
    expect_sites(
        read_file(put("x.tsv", edited(make_electrodes("tsv"), "z\n", "z\n\tmm\tmm\tmm\n"))), 8);
    const BvElectrodes *electrodes =
        read_file(put("x.sfp", edited(make_electrodes("sfp"), "P3", "Ch 6")));
    g_assert_cmpstr(electrodes->names[5], ==, "Ch 6");
}

#define X_FORWARD(a, b, c) \
    "name\tx\ty\tz\n" a "\t9\t0\t0\n" b "\t0\t9\t0\n" c "\t0\t-9\t0\ntop\t0\t0\t9\n"

static void test_axes(void)
{
    const char *path = test_path("sub-1_electrodes.tsv");
    static const char *const told_by_names[] = {X_FORWARD("Fpz", "T7", "T8"),
                                                X_FORWARD("FidNz", "LPA", "RPA")};
    for (int i = 0; i < 2; i++) {
        const BvElectrodes *electrodes = read_file(put_text(path, told_by_names[i]));
        g_assert_cmpfloat(electrodes->directions[0].y, >, 0.999);
        g_assert_cmpfloat(electrodes->directions[1].x, <, -0.999);
        g_assert_nonnull(electrodes->notice);
    }
    g_assert_cmpfloat(read_file(put_text(path, X_FORWARD("a", "b", "c")))->directions[0].x, >,
                      0.999);
    put_text(test_path("sub-1_coordsystem.json"), "{\"EEGCoordinateSystem\": \"CTF\"}");
    g_assert_cmpfloat(read_file(path)->directions[0].y, >, 0.999);
    g_assert_cmpfloat(read_file(path)->directions[1].x, <, -0.999);
    g_assert_null(read_file(path)->notice);

    GError *error = NULL;
    put_text(test_path("sub-1_coordsystem.json"), "{");
    g_assert_null(bv_electrodes_read(path, &error));
    test_assert_refused(&error, "sub-1_coordsystem.json");
}

static void test_refusals(void)
{
    g_autoptr(GString) many = g_string_new(NULL);
    for (int i = 0; i <= BV_MAX_CHANNELS; i++)
        g_string_append_printf(many, "E%d 1 2 3\n", i);
    g_autoptr(GString) wild = g_string_append(make_electrodes("sfp"), "Total\t900\t0\t0\n");
    const char *const cases[][2] = {
        {"", "No row has"},
        {wild->str, "“Total” lies far"},
        {"a 1 2 3\nA 1 2 4\n", "listed twice"},
        {"a 1 2 3\nb 1 two 3\n", "“two”"},
        {"a 1 0 0\nb 0 1 0\nc -1 0 0\nd 0 -1 0\n", "one plane"},
        {"a 1 2 3\nb 1 2\n", "“b 1 2”"},
        {"Positions\n1 2 3\n4 5 6\nLabels\na\n", "2 positions and the 1 labels"},
        {many->str, "more than 1024"}};
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        GError *error = NULL;
        g_assert_null(bv_electrodes_read(put_text(test_path("x.txt"), cases[i][0]), &error));
        test_assert_refused(&error, cases[i][1]);
    }
}

static void test_published_files(void)
{
    static const char *const names[] = {"colin27_1020.elc", "colin27_1005.elc", "easycap-M1.txt",
                                        "test_chans.locs", "GSN-HydroCel-129.sfp"};
    const char *folder = test_data("formats/positions");
    for (gsize i = 0; folder && i < G_N_ELEMENTS(names); i++) {
        g_autofree char *path = g_build_filename(folder, names[i], NULL);
        const BvElectrodes *electrodes = read_file(path);
        const BvVec3 *c3 = bv_electrodes_direction(electrodes, i < 4 ? "C3" : "E36");
        g_assert_cmpfloat(bv_vec3_angle(*c3, bv_site_find("C3")->direction), <, 15);
        g_assert_null(electrodes->notice);
    }
}

static void test_published_five_percent_sites(void)
{
    const char *path = test_data("formats/positions/colin27_1005.elc");
    const BvElectrodes *electrodes = path ? read_file(path) : NULL;
    for (int i = 0; electrodes && i < electrodes->count; i++) {
        if (bv_landmark_named(electrodes->names[i]) != BV_N_LANDMARKS)
            continue;
        const BvSite *site = bv_site_find(electrodes->names[i]);
        g_assert_nonnull(site);
        g_assert_cmpfloat(bv_vec3_angle(electrodes->directions[i], site->direction), <, 20);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/electrodes/formats", test_formats);
    g_test_add_func("/electrodes/axes", test_axes);
    g_test_add_func("/electrodes/refusals", test_refusals);
    g_test_add_func("/electrodes/published-files", test_published_files);
    g_test_add_func("/electrodes/published-10-5", test_published_five_percent_sites);
    g_test_add_func("/electrodes/units-row-and-spaced-names", test_units_row_and_spaced_names);
    return g_test_run();
}
