/* The source montage, which a job learns. A result comes only while the main loop runs. */
#include "app/driver.h"

#include <glib/gstdio.h>

static gboolean shows(BvReadingView *view, const char *id)
{
    return g_str_equal(bv_viewer_montage_id(viewer_of(view)), id);
}

static gboolean is_learning(BvReadingView *view)
{
    return bv_viewer_is_learning_montage(viewer_of(view));
}

static void learn_sources(BvReadingView *view)
{
    driver_act(view, "win.montage('sources')");
    WAIT_UNTIL(!is_learning(view));
    g_assert_true(shows(view, "sources"));
}

static double first_weight(BvReadingView *view)
{
    const BvMontage *montage = bv_viewer_page(viewer_of(view))->montage;
    return g_array_index(BV_MONTAGE_ROW(montage, 0)->terms, BvTerm, 0).weight;
}

static void the_page_keeps_its_montage_meanwhile(void)
{
    BvReadingView *view = driver_open(NULL);
    GtkRoot *window = gtk_widget_get_root(GTK_WIDGET(view));
    const BvPage *page = bv_viewer_page(viewer_of(view));
    driver_act(view, "win.montage('average')");
    driver_act(view, "win.montage('sources')");
    driver_act(view, "win.page(1)");
    g_assert_true(shows(view, "average") && page->montage->nam_per_uv == 0 && page->start_s > 0);
    g_assert_false(driver_shows(window, "Sources (estimate)"));
    g_assert_nonnull(driver_find(window, "learning_spinner"));
    WAIT_UNTIL(shows(view, "sources"));
    g_assert_true(driver_shows(window, "Sources (estimate)"));
    g_assert_null(driver_find(window, "learning_spinner"));
    driver_close(view);
}

static void a_later_choice_wins(void)
{
    BvReadingView *view = driver_open(NULL);
    driver_act(view, "win.montage('sources')");
    driver_act(view, "win.montage('longitudinal')");
    g_assert_false(is_learning(view));
    bv_jobs_wait();
    g_assert_true(shows(view, "longitudinal"));
    driver_act(view, "win.montage('sources')");
    driver_close(view); /* with the job in hand */
}

static void only_what_it_is_learnt_from_renews_it(void)
{
    BvReadingView *view = driver_open(NULL);
    const BvPage *page = bv_viewer_page(viewer_of(view));
    learn_sources(view);
    double before = first_weight(view);
    driver_act(view, "win.hide-row('ECG')");
    driver_act(view, "win.sensitivity(10.0)");
    driver_act(view, "win.montage('ears')"); /* which the demo cannot make */
    g_assert_true(shows(view, "sources") && !is_learning(view));

    driver_act(view, "win.lowpass(15.0)");
    g_assert_true(shows(view, "sources") && is_learning(view));
    WAIT_UNTIL(!is_learning(view));
    g_assert_cmpfloat(first_weight(view), !=, before);

    driver_act(view, "win.toggle-bad('C4')");
    WAIT_UNTIL(page->montage->wiring->n_electrodes == 18);
    g_assert_true(shows(view, "longitudinal")); /* the old weights would draw on C4 */
    WAIT_UNTIL(shows(view, "sources"));
    driver_close(view);
}

static const char *two_channel_file(void)
{
    g_autoptr(GString) table = g_string_new("time,C3,C4\n");
    for (int i = 0; i < 1000; i++)
        g_string_append_printf(table, "%.3f,%d,%d\n", i / 250.0, i % 17, i % 23);
    g_assert_true(g_file_set_contents(test_path("two.csv"), table->str, -1, NULL));
    return test_path("two.csv");
}

static void a_refusal_is_told_and_changes_nothing(void)
{
    BvReadingView *view = driver_open(two_channel_file());
    g_autofree char *before = g_strdup(bv_viewer_montage_id(viewer_of(view)));
    driver_act(view, "win.montage('sources')");
    WAIT_UNTIL(driver_shows(gtk_widget_get_root(GTK_WIDGET(view)), "The source montage needs"));
    g_assert_true(shows(view, before) && !is_learning(view));
    g_assert_cmpstr(bv_options_text(options_of(view), "montage"), ==, before);
    driver_close(view);
}

static void the_setting_outlasts_a_file_that_cannot_have_it(void)
{
    BvReadingView *view = driver_open(NULL);
    BvWindow *window = BV_WINDOW(gtk_widget_get_root(GTK_WIDGET(view)));
    learn_sources(view);
    bv_window_open(window, two_channel_file());
    WAIT_UNTIL(driver_shows(window, "The source montage needs"));
    view = bv_window_reading_view(window);
    g_assert_false(shows(view, "sources") || is_learning(view));
    bv_window_open(window, NULL);
    WAIT_UNTIL(shows(bv_window_reading_view(window), "sources"));
    driver_close(bv_window_reading_view(window));
}

/* Of a file that has 60 records of a second. */
static void write_until(const char *path, GBytes *whole, int duration_s)
{
    const char *bytes = g_bytes_get_data(whole, NULL);
    gsize header = g_ascii_strtoull(bytes + 184, NULL, 10),
          length = header + (g_bytes_get_size(whole) - header) / 60 * duration_s;
    GStatBuf status;
    gsize written = g_stat(path, &status) == 0 ? status.st_size : 0;
    driver_append(path, bytes + written, length - written);
}

static void a_live_file_is_relearnt_only_when_it_has_doubled(void)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new(driver_planted_file("whole.edf"), FALSE, NULL);
    g_autoptr(GBytes) whole = g_mapped_file_get_bytes(file);
    const char *path = test_path("live.edf");
    write_until(path, whole, 20);
    BvReadingView *view = driver_open(path);
    const BvPage *page = bv_viewer_page(viewer_of(view));
    driver_act(view, "win.follow");
    bv_jobs_wait();
    learn_sources(view);
    double before = first_weight(view);
    write_until(path, whole, 30);
    WAIT_UNTIL(page->montage->wiring->recording->duration_s == 30);
    bv_jobs_wait();
    g_assert_true(shows(view, "sources"));
    g_assert_cmpfloat(first_weight(view), ==, before);
    write_until(path, whole, 50);
    WAIT_UNTIL(first_weight(view) != before);
    g_assert_true(shows(view, "sources"));
    driver_close(view);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/sources/meanwhile", the_page_keeps_its_montage_meanwhile);
    g_test_add_func("/sources/later-choice", a_later_choice_wins);
    g_test_add_func("/sources/renewal", only_what_it_is_learnt_from_renews_it);
    g_test_add_func("/sources/refusal", a_refusal_is_told_and_changes_nothing);
    g_test_add_func("/sources/setting", the_setting_outlasts_a_file_that_cannot_have_it);
    g_test_add_func("/sources/live", a_live_file_is_relearnt_only_when_it_has_doubled);
    return driver_run();
}
