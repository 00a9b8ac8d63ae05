#include "base/setup.h"
#include "cli/generate.h"

#include <langinfo.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>

static const BvCommand *const commands[] = {&bv_info_command,
                                            &bv_export_command,
                                            &bv_map_command,
                                            &bv_page_command,
                                            &bv_leadfield_command,
                                            &bv_beamform_command,
                                            &bv_localize_command,
                                            &bv_evolution_command,
                                            &bv_compare_command,
                                            &bv_stimuli_command,
                                            &bv_enhance_command,
                                            &bv_detect_command,
                                            &bv_review_command,
                                            &bv_seizures_command,
                                            &bv_trends_command,
                                            &bv_background_command,
                                            &bv_report_command,
                                            &bv_places_command,
                                            &bv_marks_command,
                                            &bv_montages_command,
                                            &bv_spectrogram_command,
                                            &bv_simulate_command,
                                            &bv_study_command,
                                            &bv_train_command,
                                            NULL};

static void print_help(FILE *stream)
{
    fprintf(stream, "%s\n\n", _("Usage: beamview-cli COMMAND [OPTION…]"));
    for (gsize i = 0; commands[i]; i++)
        fprintf(stream, "  %-12s %s\n", commands[i]->name, _(commands[i]->summary));
    fprintf(stream, "\n%s\n",
            _("Times are seconds from the first sample, and places are mm from the head’s centre.\n"
              "“beamview-cli COMMAND --help” lists a command’s options.\n"
              "The exit status is 0, 1 for bad input, or 2 for bad usage."));
}

static int generate(const char *name)
{
    static const BvChoice names[] = {{"man"}, {"bash"}, {"zsh"}, {"fish"}, {NULL}};
    static void (*const printers[])(const BvCommand *const *) = {
        bv_print_manual, bv_print_bash_completion, bv_print_zsh_completion,
        bv_print_fish_completion};
    g_autoptr(GError) error = NULL;
    int index = bv_choice_find(names, name, &error);
    if (index < 0) {
        fprintf(stderr, "beamview-cli: --generate: %s\n", error->message);
        return 2;
    }
    printers[index](commands);
    return fflush(stdout) != 0 || ferror(stdout);
}

int main(int argc, char **argv)
{
    bv_setup();
    if (g_str_equal(nl_langinfo(CODESET),
                    "ANSI_X3.4-1968")) /* no locale is set, and labels hold µ */
        setlocale(LC_CTYPE, "C.UTF-8");
    signal(SIGXFSZ, SIG_IGN); /* so that a size limit is a write error, and the draft is removed */

    const char *word = argc > 1 ? argv[1] : "";
    if (g_str_equal(word, "--help") || g_str_equal(word, "-h") || g_str_equal(word, "help")) {
        print_help(stdout);
        return 0;
    }
    if (g_str_equal(word, "--version")) {
        puts("beamview-cli " BV_VERSION);
        return 0;
    }
    if (g_str_equal(word, "--generate"))
        return generate(argc > 2 ? argv[2] : "");
    for (gsize i = 0; commands[i]; i++) {
        if (g_str_equal(word, commands[i]->name)) {
            g_autofree char *name = g_strconcat("beamview-cli ", word, NULL);
            g_set_prgname(name);
            return bv_call_run(commands[i], argc - 1, argv + 1);
        }
    }
    if (argc > 1)
        fprintf(stderr, _("beamview-cli: there is no command “%s”\n\n"), word);
    print_help(stderr);
    return 2;
}
