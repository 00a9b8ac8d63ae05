/* Every action of the window, in an order in which each has something to act on. */
#include "window.h"

#include <time.h>

#define BAR_MS 100
#define LISTED_FROM_MS 40

/* Detailed names of the group "win", unless they name another. @ is a folder for files. Windows
 * that a step opens are closed after it. */
// clang-format off
static const char *const steps[] = {
    "page(1)", "page(-1)", "scroll(1)", "scroll-rows(1)", "end", "start", "go-to(600.0)",
    "ask-time", "play-speed(4.0)", "play", "play", "focus-traces", "point(9.7)", "nudge(1)",
    "hop(1)",
    "step-sensitivity(1)", "sensitivity(1.0)", "step-speed(1)", "speed(5.0)", "page(1)",
    "clinical", "highpass(0.1)", "lowpass(30.0)", "notch(50.0)", "filter-style('zero-phase')", "use-likely-unit", "ask-filter('highpass')",
    "clinical", "notch(0.0)", "positive-up", "positive-up", "clock-time", "clock-time",
    "calibrate", "ruler(1.1)", "ruler(1.0)", "theme('dark')", "theme('light')",
    "sidebar", "overview", "overview", "side-panel", "side-panel", "find", "focus-traces",

    "point(9.7)", "montage('transverse')", "montage('ears')", "montage('laplacian')",
    "montage('sources')", "page(1)", "highpass(0.5)", "clinical", "montage('recorded')",
    "montage('average')", "montage('longitudinal')", "step-row(1)", "row('lower-row')", "row-menu",
    "raise-row('F7-T3')", "lower-row('F7-T3')", "hide-row('F7-T3')", "restore-rows", "escape",
    "toggle-bad('Cz')", "toggle-bad('Cz')", "details", "edit-montages", "choose-electrodes",
    "montage('average')",

    "point(9.7)", "beamform", "search-nearby", "search", "pin", "aim((-50.0, 10.0, 5.0))", "fit-orientation",
    "ask-orientation", "name-place", "aim-at-place('Here')", "forget-place('Here')", "ask-skull",
    "skull-ratio(25.0)", "method('rls')", "method('auto')", "input('bipolar')",
    "input('referential')", "average", "average", "why", "choose-region", "aim-at-region('left hippocampus')", "place-angles", "cycle-shown", "shown('both')", "beamformer", "beamformer",
    "select((20.0, 40.0))", "background-from-selection", "automatic-background", "escape",
    "point(9.7)", "localize",

    "preset('sequence')", "ask-step", "map-step(0.01)", "shared-scale", "preset('bands')",
    "page(1)", "select((0.0, 3000.0))", "escape", "preset('event')", "point(9.7)", "map-count(1)",
    "map-count(4)", "map.quantity('relative')", "map.band('gamma')", "map.origin('residual')",
    "preset('event')", "map.style('dots')", "map.style('smooth')", "map.style-all", "map.pinned",
    "map.pinned", "map.fixed", "map.fixed", "map.interpolation('nearest4')", "enlarge('map-1')",
    "escape", "map.interpolation('spline')", "map.enlarge", "escape", "map.export", "map.copy",
    "point(9.7)", "loop-maps", "loop-maps", "export-series",

    "point(9.7)", "mark('Spike')", "keep-result", "aim-as-kept", "ask-mark", "mark-key(2)",
    "ask-mark-keys", "edit-mark", "move-mark(1)", "delete-mark", "undo", "redo", "step-event(-1)",
    "point(9.7)", "select-end(-1)", "cut", "uncut", "escape",

    "point(9.7)", "export-format('png')", "export-width(2400)", "export('page')", "copy('page')",
    "export-to(('page', '@page.png'))", "export-to(('page', '@page.svg'))",
    "export-to(('page', '@page.pdf'))", "print-to('@print.pdf')", "save-copy",

    "montage('longitudinal')", "enhance-row('F7-T3')", "enhance", "enhance", "page(1)",
    "mranc-references('nearest')", "mranc-taps(5)", "ask-taps", "mranc-references('all')",
    "mranc-method('mranc-ann')", "export('page')", "select((100.0, 160.0))",
    "print-to('@print.pdf')", "escape", "enhance",

    "review", "step-suggestion(1)", "decide('accept')", "decide('reject')", "decide-group('accept')",
    "decide-group('accept')", "undo", "redo", "step-group(1)", "ask-group-name", "page(1)",
    "gallery", "event-order('time')", "event-order('best')", "select-events('all')",
    "decide('accept')", "select-events('electrode')", "split-group", "merge-group('1')",
    "restore-group", "gallery",
    "mark-key(1)", "step-event(1)", "find-like-at(9.7)", "suggestions('detected')", "find-like",
    "search-again", "stop-search", "clear-suggestions", "export-marks",
    "export-marks-to('@events.tsv')", "import-marks", "import-marks-from('@events.tsv')",
    "compare", "report", "add-report-page", "measure-background",

    "start", "page-seconds(30.0)", "ask-seconds", "page-rows(5)", "step-page-rows(1)", "ask-page-rows",
    "clip-rows", "step-row(1)", "step-row-sensitivity(1)", "row-settings('')", "clinical", "escape",
    "reduce", "page(1)", "show-removed", "point(9.7)", "reduce-eyes", "reduce-heart",
    "reduce-all-muscle", "reduce-muscle", "reduce",

    "trends", "zoom-trends(1)", "whole-trends", "trends", "seizures", "pause-sweep", "pause-sweep",
    "show-seizure-bound(1)", "seizure-bound-at-cursor(1)", "nudge-onset(1)", "nudge-end(1)",
    "localize-seizure", "seizures", "select((20.0, 60.0))", "evolution", "escape",

    "follow", "follow", "intracranial", "intracranial", "allow-folder", "open", "open-folder", "cancel-opening",
    "forget-recent", "show-help-overlay", "app.help", "app.about", "app.new-window",
    "open-path(b'@scene.edf')", "adopt-marks", "reopen", "open-demo",
};

/* Printing waits in a dialog for an answer, so print-to stands in. The others are only stored. */
static const char *const left_out[] = {"print", "maps", "mark-keys", "kind-settings", "recent", "window", NULL};
// clang-format on

/* The main loop is blocked from the end of one poll to the start of the next. */
typedef struct {
    double cpu_ms, clock_ms;
} Times;
static Times woken, longest;

static Times now(void)
{
    struct timespec thread;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &thread);
    return (Times){1e3 * (double)thread.tv_sec + 1e-6 * (double)thread.tv_nsec, clock_ms()};
}

static int watch_poll(GPollFD *descriptors, guint count, int timeout_ms)
{
    Times asleep = now();
    longest.cpu_ms = MAX(longest.cpu_ms, asleep.cpu_ms - woken.cpu_ms);
    longest.clock_ms = MAX(longest.clock_ms, asleep.clock_ms - woken.clock_ms);
    int result = g_poll(descriptors, count, timeout_ms);
    woken = now();
    return result;
}

static void close_other_windows(GtkWidget *window)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    g_list_foreach(windows, (GFunc)(GCallback)g_object_ref, NULL);
    for (GList *link = windows; link; link = link->next) {
        if (link->data != window && gtk_widget_get_visible(link->data)) {
            wait_until_calm(link->data);
            gtk_window_close(link->data);
        }
        g_object_unref(link->data);
    }
    GtkWidget *menu = driver_find(window, "GtkPopoverMenu");
    if (menu)
        gtk_popover_popdown(GTK_POPOVER(menu));
}

static Times take_step(GtkWidget *window, const char *step)
{
    g_autoptr(GString) action = g_string_new(step);
    g_autofree char *folder = g_path_get_dirname(bench_path("file")),
                    *prefix = g_strconcat(folder, "/", NULL);
    g_string_replace(action, "@", prefix, 0);
    if (step[strcspn(step, ".(")] != '.')
        g_string_prepend(action, "win.");
    GtkWidget *target = g_str_has_prefix(step, "map.") ? driver_find(window, "BvMapView") : window;
    longest = (Times){0};
    woken = now();
    driver_act(target, action->str);
    wait_until_calm(window);
    close_other_windows(window);
    wait_until_calm(window);
    return longest;
}

static gboolean has_step(const char *action)
{
    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++)
        if (g_str_has_prefix(steps[i], action) && strchr("(", steps[i][strlen(action)]))
            return TRUE;
    return g_strv_contains(left_out, action);
}

static void require_every_action(GActionGroup *group)
{
    g_auto(GStrv) actions = g_action_group_list_actions(group);
    for (GStrv action = actions; *action; action++) {
        if (!has_step(*action)) {
            printf("  The action %s has no step in " __FILE__ "\n", *action);
            g_test_fail();
        }
    }
}

void bench_actions(const char *path)
{
    BvReadingView *view = open_at_wave(path);
    GtkWidget *window = GTK_WIDGET(gtk_widget_get_root(GTK_WIDGET(view)));
    require_every_action(G_ACTION_GROUP(window));
    g_main_context_set_poll_func(NULL, watch_poll);
    printf("  The longest turn of the main loop, where over %d ms: processor time, and the clock\n",
           LISTED_FROM_MS);
    Times worst = {0};
    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        Times times = take_step(window, steps[i]);
        if (times.cpu_ms > LISTED_FROM_MS || times.clock_ms > BAR_MS)
            printf("    %3zu %-46s %8.1f ms %8.1f ms\n", i + 1, steps[i], times.cpu_ms,
                   times.clock_ms);
        fflush(stdout);
        worst = (Times){MAX(worst.cpu_ms, times.cpu_ms), MAX(worst.clock_ms, times.clock_ms)};
    }
    g_autofree char *what = g_strdup_printf("the longest in %zu steps", G_N_ELEMENTS(steps));
    report(what, worst.cpu_ms, "ms", BAR_MS);
    report("  by the clock", worst.clock_ms, "ms", BAR_MS);
}
