#include "cli/cli.h"

#include <unistd.h>

/* Each with an option that it needs or tolerates, and a name for its output. */
static const char *const commands[][3] = {{"info", "--notch=off"},
                                          {"places", "--notch=off"},
                                          {"marks", "--all", "out.tsv"},
                                          {"export", "--to=1", "out.csv"},
                                          {"export", "--to=1", "out.edf"},
                                          {"map", "--time=1", "out.png"},
                                          {"page", "--maps=0", "out.svg"},
                                          {"spectrogram", "--columns=2", "out.csv"},
                                          {"trends", "--columns=2", "out.csv"},
                                          {"seizures", "--rise=6", "out.tsv"}};

static TestRun run_command(gsize index, const char *path, const char *output)
{
    return test_cli(commands[index][0], path, commands[index][1], output ? "-o" : NULL, output,
                    NULL);
}

static void a_bad_file_is_named_with_its_fault(void)
{
    g_file_set_contents(test_path("empty.edf"), "", 0, NULL);
    g_file_set_contents(test_path("cut.edf"), made_contents(cli_recording()), 700, NULL);
    g_file_set_contents(test_path("picture.edf"), "\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\1", 20,
                        NULL);
    const char *const files[][2] = {{"missing.edf", "missing.edf: No such file"},
                                    {"empty.edf", "empty.edf: The file is empty"},
                                    {"cut.edf", "cut.edf: The file is cut off"},
                                    {"picture.edf", "picture.edf: This is no"}};
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        for (gsize k = 0; k < G_N_ELEMENTS(files); k++)
            cli_assert_fails(run_command(i, test_path(files[k][0]),
                                         commands[i][2] ? test_path(commands[i][2]) : NULL),
                             1, files[k][1]);
    g_assert_cmpint(made_count_files(), ==, 4);
}

static void a_bad_output_is_refused(void)
{
    const char *path = cli_recording();
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (!commands[i][2])
            continue;
        g_autofree char *nowhere = g_build_filename(test_path("no-folder"), commands[i][2], NULL);
        const char *alias = test_path(commands[i][2]);
        cli_assert_fails(run_command(i, path, nowhere), 1, "Cannot write");
        cli_assert_fails(run_command(i, path, path), 1, "never changed");
        g_assert_cmpint(link(path, alias), ==, 0);
        cli_assert_fails(run_command(i, path, alias), 1, "never changed");
        unlink(alias);
        cli_assert_fails(run_command(i, path, test_path("out.doc")), 2, "must end in");
    }
    g_assert_cmpint(made_count_files(), ==, 1);
    g_assert_cmpfloat(made_wiring(path)->recording->duration_s, ==, 12);
}

static void a_request_that_the_file_cannot_meet_is_status_1(void)
{
    const char *path = made_edf("a.edf", (Made){"Cz,ECG", made_sines, 6, {100}, 1, 3, 5}),
               *out = test_path("out.edf");
    cli_assert_fails(test_cli("map", path, "--time", "1", NULL), 1, "needs at least");
    cli_assert_fails(test_cli("export", path, "--montage", "transverse", "-o", out, NULL), 1,
                     "lacks");
    cli_assert_fails(test_cli("export", path, "--from", "50", "-o", out, NULL), 1, "outside");
    cli_assert_fails(test_cli("export", path, "--from", "4", "--to", "6", "-o", out, NULL), 1,
                     "Nothing is left");
    cli_assert_fails(test_cli("export", path, "--channels", "Oz", "-o", out, NULL), 1, "Oz");
    cli_assert_fails(test_cli("info", path, "--bad", "Oz", NULL), 1, "Oz");
    cli_assert_fails(test_cli("spectrogram", path, "--bad", "Cz", "-o", test_path("out.csv"), NULL),
                     1, "no working EEG");
    g_assert_cmpint(made_count_files(), ==, 1);
    TestRun page = test_cli("page", path, "-o", test_path("out.svg"), NULL);
    g_assert_cmpint(page.status, ==, 0);
    assert_holds(page.err, "needs at least");
}

static void bad_usage_is_status_2(void)
{
    const char *path = cli_recording(), *out = test_path("out.edf");
    const char *const slips[][2] = {{"--frobnicate", "frobnicate"},
                                    {"--from=soon", "takes a number"},
                                    {"--to=0", "must come after"},
                                    {"--highpass=nan", "takes a number"},
                                    {"--cut=5,4", "later end"},
                                    {"--joins=glue", "mark"},
                                    {"--split-every=0", "must be from"},
                                    {"--split-at=1,x", "takes a number"},
                                    {"--channel-electrode=Cz", "LABEL=ELECTRODE"},
                                    {"extra", "not expected"}};
    for (gsize i = 0; i < G_N_ELEMENTS(slips); i++)
        cli_assert_fails(test_cli("export", path, slips[i][0], "-o", out, NULL), 2, slips[i][1]);
    cli_assert_fails(test_cli("export", path, NULL), 2, "-o is needed");
    cli_assert_fails(test_cli("export", path, "--split-at=1", "-o", test_path("a.csv"), NULL), 2,
                     "EDF");
    cli_assert_fails(test_cli("map", path, NULL), 2, "--time is needed");
    cli_assert_fails(test_cli("simulate", "--speed=2", "-o", out, NULL), 2, "--live");
    cli_assert_fails(test_cli("info", NULL), 2, "A recording is needed");
    cli_assert_fails(test_cli("frobnicate", NULL), 2, "no command");
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++)
        assert_holds(test_cli(commands[i][0], "--help", NULL).out, "Example:");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/cli/bad/file", a_bad_file_is_named_with_its_fault);
    g_test_add_func("/cli/bad/output", a_bad_output_is_refused);
    g_test_add_func("/cli/bad/request", a_request_that_the_file_cannot_meet_is_status_1);
    g_test_add_func("/cli/bad/usage", bad_usage_is_status_2);
    return g_test_run();
}
