/* The options of `page` for its length, its rows and their own settings. */
#include "cli/cli.h"
#include "support/pictures.h"

#define PAGE(path) "page", path, "--maps=0", "--montage=longitudinal", "-o", test_path("p.pdf")

static double number_in(JsonObject *result, guint row, const char *name)
{
    return json_object_get_double_member(cli_entry(result, "rows", row), name);
}

static void the_picture_says_what_it_shows(void)
{
    JsonObject *result = JSON_OF(PAGE(cli_recording()), "--from=1", "--seconds=7.5", "--rows=3",
                                 "--first-row=fz-cz", "--clip", "--row-sensitivity=ecg=100",
                                 "--row-highpass=ECG=off", "--row-lowpass=Cz-Pz=15");
    g_assert_cmpfloat(json_object_get_double_member(result, "to_s"), ==, 8.5);
    g_assert_cmpuint(cli_count(result, "rows"), ==, 3);
    g_assert_cmpfloat(number_in(result, 0, "lowpass_hz"), ==, 70);
    g_assert_cmpfloat(number_in(result, 1, "lowpass_hz"), ==, 15);
    g_assert_cmpfloat_with_epsilon(number_in(result, 1, "sensitivity"), 7, 1e-9);
    g_assert_cmpfloat_with_epsilon(number_in(result, 2, "sensitivity"), 100, 1e-9);
    g_autofree char *text = picture_text(test_path("p.pdf"));
    assert_holds(text, "Cz-Pz: 1–15 Hz; ECG: 100 µV/mm, below 70 Hz");
    assert_holds(text, "Rows 17 to 19 of 19");
    assert_holds(text, "Tall waves clipped");
    g_assert_null(strstr(text, "Fp1-F7"));
}

static void a_clipped_pdf_looks_like_its_png(void)
{
    const char *path = cli_recording();
    JSON_OF(PAGE(path), "--seconds=1", "--sensitivity=2", "--clip", "--rows=all");
    JSON_OF("page", path, "--maps=0", "--montage=longitudinal", "-o", test_path("p.png"),
            "--seconds=1", "--sensitivity=2", "--clip", "--rows=all");
    g_autoptr(cairo_surface_t) png = picture_read(test_path("p.png"), 1);
    picture_assert_alike(test_path("p.pdf"), 1, png);
}

static void bad_values_are_named(void)
{
    static const char *const cases[][3] = {
        {"--seconds=0", NULL, "--seconds"},
        {"--seconds=5", "--to=5", "either --to or --seconds"},
        {"--rows=0", NULL, "--rows"},
        {"--first-row=ECG", NULL, "--rows"},
        {"--rows=5", "--first-row=Q9", "no row “Q9”"},
        {"--row-sensitivity=emg=5", NULL, "no row “emg”"},
        {"--row-sensitivity=ecg=off", NULL, "--row-sensitivity"},
        {"--row-notch=50", NULL, "--row-notch"},
        {"--row-highpass=ecg=40", "--row-lowpass=ecg=30", "must lie below"},
    };
    const char *path = cli_recording();
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        cli_assert_fails(test_cli(PAGE(path), cases[i][0], cases[i][1], NULL), 2, cases[i][2]);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/page/says-what-it-shows", the_picture_says_what_it_shows);
    g_test_add_func("/page/clipped-pdf", a_clipped_pdf_looks_like_its_png);
    g_test_add_func("/page/bad-values", bad_values_are_named);
    return g_test_run();
}
