/* A decimal comma changes nothing that is written, and the language changes no data. */
#include "cli/cli.h"
#include "support/comma-locale.h"

static void run(GString *all, TestRun result, const char *written)
{
    if (result.status != 0)
        g_error("%s", result.err);
    g_string_append(all, result.out);
    if (written)
        locale_take_file(all, written);
}

#define WRITE(name, ...) \
    run(all, test_cli(__VA_ARGS__, "--json", "-o", test_path(name), NULL), test_path(name))

static GString *write_everything(const char *locale, const char *time)
{
    locale_choose(locale);
    GString *all = g_string_new(NULL);
    const char *path = test_path("a.edf");
    run(all,
        test_cli("simulate", "--duration=40", "--xyz=-55.5,5,10", "--times=12.5,21.25", "-o", path,
                 NULL),
        NULL);
    run(all, test_cli("marks", path, "--add=Spike", "--time", time, NULL), NULL);
    run(all, test_cli("places", path, "--add=Focus", "--xyz=-55.5,5,10", NULL), NULL);
    run(all, test_cli("montages", "--add=Temporal", "--rows=T3-(F7+T5)", NULL), NULL);
    run(all, test_cli("info", path, NULL), NULL);
    WRITE("samples.csv", "export", path, "--from", time, "--to=13.5", "--montage=Temporal");
    WRITE("copy.edf", "export", path, "--highpass=0.5", "--to=20.5", "--cut=1.5,2.75");
    WRITE("copy.bdf", "export", path, "--lowpass=35.5", "--to=3");
    WRITE("marks.tsv", "marks", path);
    WRITE("found.tsv", "detect", path);
    WRITE("source.csv", "beamform", path, "--time", time, "--place=Focus");
    WRITE("place.csv", "localize", path, "--time=12.5", "--grid=12.5");
    WRITE("spectra.csv", "spectrogram", path, "--columns=2");
    WRITE("map.svg", "map", path, "--time", time);
    WRITE("page.pdf", "page", path, "--time", time, "--highpass=0.5");
    WRITE("report.pdf", "report", path, "--examples=0");
    g_autofree char *montages =
        g_build_filename(g_get_user_config_dir(), "beamview", "montages.json", NULL);
    locale_take_file(all, montages);
    locale_take_file(all, test_path("a.edf.beamview.json"));
    locale_take_file(all, path);
    return all;
}

static void files_are_the_same_and_either_mark_is_taken(void)
{
    g_setenv("XDG_CONFIG_HOME", g_get_user_config_dir(), TRUE);
    g_autoptr(GString) plain = write_everything(POINT_LOCALE, "12,5");
    g_autoptr(GString) comma = write_everything(COMMA_LOCALE, "12.5");
    locale_assert_same(plain, comma);
}

/* Without --json, which would itself choose English. */
#define WRITE_DATA(name, ...)                                                              \
    G_STMT_START                                                                           \
    {                                                                                      \
        g_assert_cmpint(test_cli(__VA_ARGS__, "-o", test_path(name), NULL).status, ==, 0); \
        locale_take_file(all, test_path(name));                                            \
    }                                                                                      \
    G_STMT_END
#define ASK(...) run(all, test_cli(__VA_ARGS__, "--json", NULL), NULL)

static void write_scalp_data(GString *all)
{
    const char *path = test_path("scalp.edf");
    g_assert_cmpint(test_cli("simulate", "--duration=40", "-o", path, NULL).status, ==, 0);
    ASK("info", path);
    ASK("montages");
    ASK("map", path, "--time=2.75", "--preset=event");
    ASK("beamform", path, "--time=2.75", "--montage=sources");
    ASK("localize", path, "--time=2.75", "--grid=15");
    ASK("review", path);
    WRITE_DATA("planted.edf", "simulate", "--duration=8", "--at=45,45,0.5", "--shape=sharp-wave");
    WRITE_DATA("sources.csv", "export", path, "--montage=sources", "--to=0.1");
    WRITE_DATA("sources.edf", "export", path, "--montage=sources", "--channels=L occipital");
    WRITE_DATA("enhanced.edf", "enhance", path, "--to=4");
    WRITE_DATA("marks.tsv", "marks", path, "--all");
    WRITE_DATA("found.tsv", "detect", path);
    WRITE_DATA("source.csv", "beamform", path, "--time=2.75");
    WRITE_DATA("place.csv", "localize", path, "--time=2.75", "--grid=15");
    WRITE_DATA("spectra.csv", "spectrogram", path, "--columns=2");
    WRITE_DATA("trends.csv", "trends", path, "--columns=2");
    locale_take_file(all, path);
}

static GString *write_data(const char *language)
{
    locale_choose(COMMA_LOCALE);
    locale_speak(language);
    GString *all = g_string_new(NULL);
    write_scalp_data(all);
    WRITE_DATA("grid.edf", "simulate", "--stimulation", "--duration=12");
    locale_take_file(all, test_path("grid_electrodes.tsv"));
    run(all, test_cli("--generate", "man", NULL), NULL);
    run(all, test_cli("--generate", "fish", NULL), NULL);
    return all;
}

static void data_are_the_same_in_every_language(void)
{
    g_autoptr(GString) english = write_data("en");
    const char *languages[] = {"de", "es", "ko"};
    for (gsize i = 0; i < G_N_ELEMENTS(languages); i++) {
        g_autoptr(GString) other = write_data(languages[i]);
        locale_assert_same(english, other);
    }
}

static void people_are_answered_in_their_language(void)
{
    const char *cases[][3] = {{"de", "Elektrode", "Es gibt keinen Kanal"},
                              {"es", "Electrodo", "No existe el canal"},
                              {"ko", "전극", "채널이 없습니다"}};
    const char *path = cli_recording();
    locale_choose(COMMA_LOCALE);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        locale_speak(cases[i][0]);
        g_assert_nonnull(strstr(test_cli("info", path, NULL).out, cases[i][1]));
        cli_assert_fails(test_cli("info", path, "--bad=Q9", NULL), 1, cases[i][2]);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/locale/same-files", files_are_the_same_and_either_mark_is_taken);
    g_test_add_func("/locale/same-data", data_are_the_same_in_every_language);
    g_test_add_func("/locale/translated", people_are_answered_in_their_language);
    return g_test_run();
}
