/* Every export, drawn by another program, looks like its PNG. */
#include "base/text.h"
#include "cli/cli.h"
#include "inverse/seizure.h"
#include "support/pictures.h"

#define GRID "--head=intracranial", "--electrodes", test_path("grid_electrodes.tsv")

/* Runs the command once for each format. */
#define ASSERT_FORMATS_AGREE(name, ...)                                                          \
    do {                                                                                         \
        JSON_OF(__VA_ARGS__, "-o", test_path(name ".png"));                                      \
        JSON_OF(__VA_ARGS__, "-o", test_path(name ".svg"));                                      \
        JSON_OF(__VA_ARGS__, "-o", test_path(name ".pdf"));                                      \
        assert_like_png(test_path(name ".png"), test_path(name ".svg"), test_path(name ".pdf")); \
    } while (0)

static void assert_like_png(const char *png, const char *svg, const char *pdf)
{
    g_autoptr(cairo_surface_t) expected = picture_read(png, 1);
    picture_assert_alike(svg, 1, expected);
    picture_assert_alike(pdf, 1, expected);
}

static const char *demo(void)
{
    JSON_OF("simulate", "--duration=30", "-o", test_path("demo.edf"));
    return test_path("demo.edf");
}

static const char *grid(void)
{
    JSON_OF("simulate", "--stimulation", "--duration=20", "--rate=256", "-o",
            test_path("grid.edf"));
    return test_path("grid.edf");
}

static void pages(void)
{
    const char *path = demo();
    JSON_OF("marks", path, "--add=Drowsy", "--time=1", "--duration=1");
    ASSERT_FORMATS_AGREE("measured", "page", path, "--to=4", "--maps=1");
    ASSERT_FORMATS_AGREE("beamformed", "page", path, "--from=2", "--to=7", "--time=4.5",
                         "--montage=longitudinal");
}

/* Slow waves, with a spike of one sample each way in every half second. */
static double needles(int channel, double time_s)
{
    long phase = (lround(time_s * 4000) + 131L * channel) % 2000;
    return made_sines(channel, time_s) + (phase == 500 ? 200 : phase == 1501 ? -200 : 0);
}

static void thinned_traces_keep_their_spikes(void)
{
    const char *path =
        made_edf("a.edf", (Made){"C3,Cz,C4", needles, 4, {4000}, .gap_after = 2, .gap_s = 0.5});
    ASSERT_FORMATS_AGREE("needles", "page", path, "--to=4", "--maps=0", "--highpass=off",
                         "--lowpass=off");
}

static double fast_sine(int channel, double time_s)
{
    return made_sines(channel, time_s) + 5 * sin(2 * G_PI * 311 * time_s);
}

static double svg_size_at(int rate_hz)
{
    const char *path = made_edf("a.edf", (Made){MADE_TEN_TWENTY, fast_sine, 4, {rate_hz}});
    JSON_OF("page", path, "--to=4", "--maps=0", "--lowpass=off", "-o", test_path("a.svg"));
    return (double)strlen(made_contents(test_path("a.svg")));
}

static void size_does_not_follow_the_rate(void)
{
    g_assert_cmpfloat(svg_size_at(8000), <, 1.2 * svg_size_at(2000));
}

static void maps(void)
{
    const char *path = demo();
    ASSERT_FORMATS_AGREE("red-green", "map", path, "--time=2.75", "--style=red-green");
    ASSERT_FORMATS_AGREE("dots", "map", path, "--time=2.75", "--style=dots");
    ASSERT_FORMATS_AGREE("smooth", "map", path, "--from=0", "--to=10", "--band=alpha",
                         "--style=smooth", "--interpolation=nearest4");
}

static void series_of_maps(void)
{
    const char *path = demo();
    ASSERT_FORMATS_AGREE("sequence", "map", path, "--time=2.75", "--preset=sequence");
}

static void localisations(void)
{
    const char *path = demo();
    ASSERT_FORMATS_AGREE("places", "localize", path, "--time=2.75", "--grid=10",
                         "--method=auto,lcmv");
}

static void evolutions(void)
{
    const char *path = test_path("seizure.edf");
    g_autoptr(Scene) scene = seizure_scene(7);
    scene_write_edf(scene, path, 60, (BvInterval){0});
    ASSERT_FORMATS_AGREE("evolution", "evolution", path, "--from=36", "--to=48");
}

static void comparisons(void)
{
    const char *path = demo();
    ASSERT_FORMATS_AGREE("compared", "compare", path, "--marks=Plain", "--with=Faint", "--grid=15");
}

static void contacts(void)
{
    const char *path = grid();
    ASSERT_FORMATS_AGREE("contacts", "map", path, GRID, "--time=5");
    ASSERT_FORMATS_AGREE("contact-dots", "map", path, GRID, "--time=5", "--style=dots");
    ASSERT_FORMATS_AGREE("contact-place", "localize", path, GRID, "--marks=discharge", "--grid=8");
    ASSERT_FORMATS_AGREE("contact-compared", "compare", path, GRID, "--responses",
                         "--with=discharge", "--grid=8");
}

static void contacts_on_the_template(void)
{
    const char *path = grid();
    ASSERT_FORMATS_AGREE("place", "localize", path, GRID, "--space=mni", "--marks=discharge",
                         "--grid=8");
    ASSERT_FORMATS_AGREE("compared", "compare", path, GRID, "--space=mni", "--responses",
                         "--with=discharge", "--grid=8");
}

/* A study writes no PDF. */
static void assert_plot_agrees(const char *name)
{
    g_autofree char *png = g_strconcat(name, ".png", NULL), *svg = g_strconcat(name, ".svg", NULL);
    g_autoptr(cairo_surface_t) expected = picture_read(test_path(png), 1);
    picture_assert_alike(test_path(svg), 1, expected);
}

static void study_plots(void)
{
    JSON_OF("study", "ward", "--cases=1", "--experiments=montage", "-o", test_path("."));
    assert_plot_agrees("montage");
    JSON_OF("study", "poster", "--cases=1", "--experiments=steps", "-o", test_path("."));
    assert_plot_agrees("steps");
    JSON_OF("study", "james", "--cases=1", "--experiments=references", "-o", test_path("."));
    assert_plot_agrees("references");
    assert_plot_agrees("example");
}

static char *time_in_footer(const char *pdf)
{
    g_autofree char *text = picture_text(pdf);
    g_autoptr(GMatchInfo) match = NULL;
    g_assert_true(g_regex_match(bv_text_pattern("Made with .*, (.{10}) (..:..)"), text, 0, &match));
    return g_match_info_expand_references(match, "\\1T\\2:00Z", NULL);
}

static void draw_report_on_pixels(const char *path, const char *pdf)
{
    g_autofree char *now = time_in_footer(pdf);
    g_setenv("BEAMVIEW_NOW", now, TRUE);
    g_autofree char *cli = g_strdup(g_getenv("BEAMVIEW_CLI"));
    g_setenv("BEAMVIEW_CLI", g_getenv("BEAMVIEW_REPORT_ON_PIXELS"), TRUE);
    g_setenv("BEAMVIEW_SHEETS", test_path("."), TRUE);
    JSON_OF("report", path, "--montage=longitudinal", "-o", test_path("empty.pdf"));
    g_setenv("BEAMVIEW_CLI", cli, TRUE);
}

static void every_sheet_of_the_report(void)
{
    const char *path = demo(), *pdf = test_path("report.pdf");
    JSON_OF("marks", path, "--add=Spike", "--time=2.75");
    JSON_OF("marks", path, "--add=Spike", "--time=16.25");
    JsonObject *result = JSON_OF("report", path, "--montage=longitudinal", "-o", pdf);
    g_assert_true(json_object_has_member(cli_entry(result, "groups", 0), "position_mm"));
    draw_report_on_pixels(path, pdf);
    int n_pages = picture_count_pages(pdf);
    g_assert_cmpint(n_pages, >=, 3); /* the front, the group and its example */
    for (int page = 1; page <= n_pages; page++) {
        g_autofree char *name = g_strdup_printf("%d.png", page);
        g_autoptr(cairo_surface_t) expected = picture_read(test_path(name), 1);
        picture_assert_alike(pdf, page, expected);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/pictures/pages", pages);
    g_test_add_func("/pictures/thinned-traces", thinned_traces_keep_their_spikes);
    g_test_add_func("/pictures/size", size_does_not_follow_the_rate);
    g_test_add_func("/pictures/maps", maps);
    g_test_add_func("/pictures/series-of-maps", series_of_maps);
    g_test_add_func("/pictures/localisations", localisations);
    g_test_add_func("/pictures/evolution", evolutions);
    g_test_add_func("/pictures/comparisons", comparisons);
    g_test_add_func("/pictures/contacts", contacts);
    g_test_add_func("/pictures/contacts-on-template", contacts_on_the_template);
    g_test_add_func("/pictures/study-plots", study_plots);
    g_test_add_func("/pictures/report", every_sheet_of_the_report);
    return g_test_run();
}
