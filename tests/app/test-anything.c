/* Whatever the reader does or opens, the window gives no warning, and neither crashes nor grows. */
#include "app/jobs.h"
#include "app/monkey.h"
#include "inverse/implanted.h"

#include <malloc.h>

#define QUICK_STEPS 600
#define THOROUGH_STEPS 10000 /* with -m thorough */
#define ROUNDS 5
#define OVERDUE_S 10
#define MOST_GROWTH_MB 8

static int n_documents;

static void forget_document(gpointer unused)
{
    n_documents--;
}

static void count_document(BvWindow *window)
{
    BvReadingView *view = bv_window_reading_view(window);
    if (!view || g_object_get_data(G_OBJECT(document_of(view)), "counted"))
        return;
    n_documents++;
    g_object_set_data_full(G_OBJECT(document_of(view)), "counted", &n_documents, forget_document);
}

static GHashTable *living_widgets; /* all that have been on screen */

static void forget_widget(gpointer unused, GObject *widget)
{
    g_hash_table_remove(living_widgets, widget);
}

static gboolean note_widget(GSignalInvocationHint *hint, guint count, const GValue *values,
                            gpointer unused)
{
    if (g_hash_table_add(living_widgets, g_value_get_object(values)))
        g_object_weak_ref(g_value_get_object(values), forget_widget, NULL);
    return TRUE;
}

/* A document that stays is nearly always held by one of these. */
static gboolean name_survivors(gpointer timeout)
{
    g_autoptr(GList) widgets = g_hash_table_get_keys(living_widgets);
    for (GList *link = widgets; link; link = link->next)
        if (!gtk_widget_get_parent(link->data))
            g_printerr(
                "%s %s outlives its window, with %u references\n", G_OBJECT_TYPE_NAME(link->data),
                gtk_buildable_get_buildable_id(link->data) ?: "", G_OBJECT(link->data)->ref_count);
    *(guint *)timeout = 0;
    return G_SOURCE_REMOVE;
}

static GtkWidget *pick_window(Monkey *monkey)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    g_autoptr(GPtrArray) shown = g_ptr_array_new();
    for (GList *link = windows; link; link = link->next)
        if (gtk_widget_get_mapped(link->data))
            g_ptr_array_add(shown, link->data);
    return shown->len ? shown->pdata[monkey_pick(monkey, (int)shown->len)] : NULL;
}

static void open_any(Monkey *monkey, BvWindow *window)
{
    const char *path = monkey_pick_text(monkey, monkey->paths);
    g_test_message("opens %s", path);
    bv_window_open(window, path);
}

static void use_main_window(Monkey *monkey, BvWindow *window)
{
    BvReadingView *view = bv_window_reading_view(window);
    int percent = monkey_pick(monkey, 100);
    count_document(window);
    if (percent < 1 || (percent < 25 && g_list_length(gtk_application_get_windows(
                                            gtk_window_get_application(GTK_WINDOW(window)))) > 1))
        monkey_dismiss(GTK_WIDGET(window));
    else if (percent < 3 || (!view && percent < 70))
        open_any(monkey, window);
    else if (percent < 20 || !view)
        monkey_poke(monkey, GTK_WIDGET(window));
    else if (percent < 30) /* most analyses need a wave to start from */
        bv_viewer_point(viewer_of(view),
                        bv_viewer_time(viewer_of(view)).from_s + g_rand_double(monkey->random) * 5,
                        monkey_pick(monkey, 2));
    else
        monkey_act(monkey, window);
}

/* Results reach a window only when the main loop runs, so until then its work is under way. The
 * quick run then waits for all of them, which keeps its path the same on a busy machine. */
static void let_time_pass(Monkey *monkey)
{
    if (!g_test_thorough() || monkey_pick(monkey, 3) == 0)
        bv_jobs_wait();
    GtkWidget *window = pick_window(monkey);
    if (window)
        driver_settle(window);
}

static void do_anything(Monkey *monkey)
{
    GtkWidget *modal = monkey_find_modal(), *window = modal ? modal : pick_window(monkey);
    if (!window)
        driver_new_window();
    else if (BV_IS_WINDOW(window))
        use_main_window(monkey, BV_WINDOW(window));
    else if (monkey_pick(monkey, modal ? 4 : 10) == 0)
        monkey_dismiss(window);
    else
        monkey_poke(monkey, window);
    if (monkey_pick(monkey, 3) == 0)
        let_time_pass(monkey);
}

/* What is allocated and not freed. Under a sanitizer it is 0, so the plain build checks it. */
static double heap_mb(void)
{
    struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd) / 1e6;
}

static void close_everything(Monkey *monkey)
{
    for (GtkWidget *window; (window = monkey_find_modal()) || (window = pick_window(monkey));) {
        monkey_dismiss(window);
        g_main_context_iteration(NULL, FALSE);
    }
    gdk_clipboard_set_text(gdk_display_get_clipboard(gdk_display_get_default()), "");
    bv_jobs_wait();
    guint timeout = g_timeout_add_seconds(OVERDUE_S, name_survivors, &timeout);
    WAIT_UNTIL(n_documents == 0);
    g_clear_handle_id(&timeout, g_source_remove);
}

static void assert_all_were_used(Monkey *monkey, BvWindow *window)
{
    static const char *const windows[] = {"BvLocateWindow",  "BvCompareWindow", "BvReportDialog",
                                          "BvDetailsDialog", "BvExportDialog",  "BvSaveDialog",
                                          "BvMontageEditor", "BvRulerDialog",   "BvPrompt"};
    g_autoptr(GPtrArray) names = monkey_list_actions(window);
    g_test_message("%u actions", names->len);
    for (gsize i = 0; i < G_N_ELEMENTS(windows); i++)
        g_ptr_array_add(names, (gpointer)windows[i]);
    for (guint i = 0; i < names->len; i++)
        if (!g_hash_table_contains(monkey->done, names->pdata[i]))
            g_test_fail_printf("%s was never used", (const char *)names->pdata[i]);
}

static const char *simulated(const char *name, const char *option, const char *other)
{
    const char *path = test_path(name);
    g_assert_cmpint(test_cli("simulate", "-o", path, option, other, NULL).status, ==, 0);
    return path;
}

static const char *intracranial(void)
{
    const char *path = implanted_file("implanted");
    BvReadingView *view = driver_open(path);
    driver_act(view, "win.intracranial");
    WAIT_UNTIL(bv_document_wiring(document_of(view))->contacts);
    driver_close(view);
    return path;
}

static void random_actions(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(atoi(g_getenv("BEAMVIEW_SEED") ?: "1"));
    g_autoptr(GHashTable) done = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GPtrArray) deck = g_ptr_array_new();
    const char *planted = driver_planted_file("random.edf");
    const char *paths[] = {planted,
                           planted,
                           simulated("brief.edf", "--duration=2", NULL),
                           simulated("stimulated.edf", "--duration=15", "--stimulation"),
                           intracranial(),
                           test_path("implanted_electrodes.tsv"),
                           NULL};
    Monkey monkey = {random, paths, done, deck};

    living_widgets = g_hash_table_new(NULL, NULL);
    g_type_class_ref(GTK_TYPE_WIDGET); /* which makes its signals */
    g_signal_add_emission_hook(g_signal_lookup("map", GTK_TYPE_WIDGET), 0, note_widget, NULL, NULL);

    /* Caches fill in the first two rounds. */
    double after_mb[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < (g_test_thorough() ? THOROUGH_STEPS : QUICK_STEPS) / ROUNDS; i++)
            do_anything(&monkey);
        close_everything(&monkey);
        after_mb[round] = heap_mb();
        g_test_message("Round %d leaves %.1f MB on the heap", round + 1, after_mb[round]);
    }
    g_assert_cmpfloat(after_mb[ROUNDS - 1] - after_mb[1], <, MOST_GROWTH_MB);

    /* It still does its job. */
    BvReadingView *view = driver_open(NULL);
    driver_act(view, "win.point(2.75)");
    g_assert_cmpfloat(driver_beam(view)->chance.chance, <=, BV_UNUSUAL);
    if (g_test_thorough())
        assert_all_were_used(&monkey, BV_WINDOW(gtk_widget_get_root(GTK_WIDGET(view))));
    driver_close(view);
}

static void hidden_focus_holds_no_document(void)
{
    BvReadingView *view = driver_open(NULL);
    driver_act(view, "win.point(2.75)");
    driver_beam(view);
    driver_settle(view);
    g_assert_true(gtk_widget_child_focus(driver_find(view, "place_entry"), GTK_DIR_TAB_FORWARD));
    for (int i = 0; i < 3; i++) /* all before the next frame */
        driver_act(view, "win.side-panel");
    driver_settle(view);
    g_assert_true(gtk_widget_get_mapped(gtk_root_get_focus(gtk_widget_get_root(GTK_WIDGET(view)))));
    driver_close(view);
}

/* The window is changed and closed before its first frame, and freed as the next file arrives. */
static void a_file_may_arrive_after_localise_has_closed(void)
{
    const char *paths[] = {simulated("next.edf", "--duration=2", NULL), intracranial(), NULL};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GHashTable) done = g_hash_table_new(g_str_hash, g_str_equal);
    Monkey monkey = {random, paths, done};
    BvWindow *window = BV_WINDOW(gtk_widget_get_root(GTK_WIDGET(driver_open(paths[1]))));
    for (int round = 0; round < 6; round++) {
        BvReadingView *view = bv_window_reading_view(window);
        count_document(window);
        bv_window_open(window, paths[round % 2]);
        driver_act(view, "win.localize");
        GListModel *windows = gtk_window_get_toplevels();
        GtkWindow *locate = g_list_model_get_item(windows, g_list_model_get_n_items(windows) - 1);
        for (int i = 0; i < 4 && !monkey_find_modal(); i++)
            monkey_poke(&monkey, GTK_WIDGET(locate));
        gtk_window_close(locate);
        g_object_unref(locate);
        bv_jobs_wait();
        for (GtkWidget *modal; (modal = monkey_find_modal());)
            monkey_dismiss(modal);
        WAIT_UNTIL(n_documents == 0);
        driver_settle(window);
    }
}

static gboolean is_in_folder(GtkFileChooser *chooser, GFile *folder)
{
    g_autoptr(GFile) current = gtk_file_chooser_get_current_folder(chooser);
    return current && g_file_equal(current, folder);
}

/* The chooser makes its path's buttons one by one, so a deep folder keeps it busy. */
static void a_chooser_may_close_while_it_enters_a_folder(void)
{
    g_autoptr(GString) path = g_string_new(test_path("deep"));
    for (int i = 0; i < 100; i++)
        g_string_append(path, "/a");
    g_assert_cmpint(g_mkdir_with_parents(path->str, 0700), ==, 0);
    g_autoptr(GFile) folder = g_file_new_for_path(path->str);
    BvWindow *window = driver_window();
    driver_act(window, "win.open");
    GtkWindow *chooser = driver_dialog("GtkFileChooserDialog");
    gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(chooser), folder, NULL);
    WAIT_UNTIL(is_in_folder(GTK_FILE_CHOOSER(chooser), folder));
    int turns = 0;
    WAIT_UNTIL(++turns > 20);
    gtk_dialog_response(GTK_DIALOG(chooser), GTK_RESPONSE_CANCEL);
    driver_settle(window);
}

/* Returns how many opened. */
static int open_all_in(BvWindow *window, const char *folder)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    int count = 0;
    for (const char *name; (name = g_dir_read_name(entries));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (g_file_test(path, G_FILE_TEST_IS_DIR)) {
            count += open_all_in(window, path);
            continue;
        }
        g_autoptr(BvRecording) recording = bv_recording_open(path, NULL, NULL);
        if (!recording || !g_str_equal(recording->path, path))
            continue;
        g_test_message("%s", path);
        bv_window_open(window, path);
        WAIT_UNTIL(
            bv_window_reading_view(window) &&
            g_strcmp0(bv_document_recording(document_of(bv_window_reading_view(window)))->path,
                      path) == 0);
        BvReadingView *view = bv_window_reading_view(window);
        bv_viewer_point(viewer_of(view), MIN(recording->duration_s / 2, 3), TRUE);
        const BvBeamState *state = driver_beam(view);
        g_assert_true(state->error ? *state->error->message : isfinite(state->beam->er));
        driver_settle(window);
        count++;
    }
    return count;
}

static void every_public_recording_opens(void)
{
    const char *folder = test_data("");
    if (folder)
        g_assert_cmpint(open_all_in(driver_window(), folder), >, 0);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/anything/random-actions", random_actions);
    g_test_add_func("/anything/hidden-focus", hidden_focus_holds_no_document);
    g_test_add_func("/anything/late-file", a_file_may_arrive_after_localise_has_closed);
    g_test_add_func("/anything/closed-chooser", a_chooser_may_close_while_it_enters_a_folder);
    g_test_add_func("/anything/public-recordings", every_public_recording_opens);
    return driver_run();
}
