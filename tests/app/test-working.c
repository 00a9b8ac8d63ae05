/* The daily work in the real window: marks, channels, montages, copies and live files. */
#include "app/driver.h"

#include <glib/gstdio.h>

#define MARKUP "<b>a & b</b>_"

static guint count_marks(BvReadingView *view)
{
    g_autoptr(GPtrArray) marks = bv_work_marks(bv_document_work(document_of(view)));
    return marks->len;
}

static void marks_are_added_moved_and_kept(void)
{
    const char *path = driver_planted_file("marks.edf");
    BvReadingView *view = driver_open(path);
    BvViewer *viewer = viewer_of(view);
    WAIT_UNTIL(bv_document_timeline(document_of(view))->annotations->len == 3);
    driver_keys(view, "ctrl+Right Return");
    g_assert_cmpfloat(driver_beam(view)->time_s, ==, PLANTED_S);
    driver_keys(view, "2");
    WAIT_UNTIL(bv_viewer_mark(viewer));
    g_assert_cmpstr(bv_viewer_mark(viewer)->text, ==, "Sharp wave");
    g_assert_cmpfloat(bv_vec3_distance(bv_viewer_mark(viewer)->result.place, PLANTED_PLACE), <, 15);

    driver_keys(view, "e");
    driver_type(driver_dialog("BvPrompt"), MARKUP "\n");
    WAIT_UNTIL(g_str_equal(bv_viewer_mark(viewer)->text, MARKUP));
    driver_drag(driver_find(view, "BvTraceView"), driver_x(view, PLANTED_S) + 2, 8,
                driver_x(view, 14), 8);
    g_assert_cmpfloat_with_epsilon(bv_viewer_mark(viewer)->onset_s, 14, 0.04);
    driver_keys(view, "Delete");
    WAIT_UNTIL(count_marks(view) == 0);
    driver_keys(view, "ctrl+z ctrl+z ctrl+shift+z");
    WAIT_UNTIL(count_marks(view) == 1);
    driver_close(view);

    view = driver_open(path);
    driver_keys(view, "ctrl+f");
    WAIT_UNTIL(driver_shows(view, MARKUP) &&
               g_list_model_get_n_items(G_LIST_MODEL(bv_reading_view_events(view))) == 4);
    driver_type(view, "A & B");
    WAIT_UNTIL(g_list_model_get_n_items(G_LIST_MODEL(bv_reading_view_events(view))) == 1);
    driver_keys(view, "Return");
    WAIT_UNTIL(fabs(bv_viewer_page(viewer_of(view))->cursor_s - 14) < 0.04);
    driver_close(view);
}

static void keys_act_on_nothing_unseen(void)
{
    BvReadingView *view = driver_open(NULL);
    driver_act(view, "win.point(2.75)");
    driver_beam(view);
    driver_act(view, "win.mark('Spike')");
    driver_act(view, "win.select((1.0, 2.0))");
    driver_act(view, "win.go-to(40.0)");
    g_assert_true(driver_shows(view, "not on this page"));
    driver_act(view, "win.mark('Unseen')");
    driver_act(view, "win.delete-mark");
    g_assert_cmpuint(count_marks(view), ==, 1);
    g_assert_true(driver_shows(view, "Unusual"));
    driver_act(view, "win.delete-mark");
    g_assert_cmpuint(count_marks(view), ==, 0);
    driver_close(view);
}

static void marks_move_with_a_corrected_rate(void)
{
    BvReadingView *view = driver_open(driver_planted_file("rate.edf"));
    driver_act(view, "win.select((4.0, 6.0))");
    driver_act(view, "win.cut");
    driver_act(view, "win.point(12.5)");
    driver_act(view, "win.mark('Spike')");
    driver_act(view, "win.details");
    GtkWindow *details = driver_dialog("BvDetailsDialog");
    gtk_widget_activate(driver_find(driver_find(details, "rate"), "GtkButton"));
    driver_type(driver_dialog("BvPrompt"), "512\n");
    WAIT_UNTIL(bv_document_recording(document_of(view))->duration_s == 30);
    gtk_window_destroy(details);
    g_assert_cmpfloat(bv_viewer_mark(viewer_of(view))->onset_s, ==, 6.25);
    g_assert_cmpfloat(g_array_index(bv_document_cuts(document_of(view)), BvInterval, 0).to_s, ==,
                      3);
    driver_act(view, "win.undo");
    g_assert_cmpfloat(bv_viewer_mark(viewer_of(view))->onset_s, ==, 12.5);
    driver_close(view);
}

static void two_windows_lose_nothing(void)
{
    const char *path = driver_planted_file("twice.edf");
    BvReadingView *views[] = {driver_open(path), driver_open(path)};
    for (int k = 0; k < 6; k++) {
        bv_viewer_select(viewer_of(views[k % 2]), (BvInterval){k, k + 0.5}, -1);
        driver_act(views[k % 2], "win.mark('Slowing')");
    }
    driver_close(views[0]);
    bv_document_catch_up(document_of(views[1]));
    WAIT_UNTIL(count_marks(views[1]) == 6);
    driver_close(views[1]);
    g_assert_cmpuint(count_marks(driver_open(path)), ==, 6);
}

static void a_damaged_notebook_is_reported_and_kept(void)
{
    const char *path = driver_planted_file("damaged.edf"),
               *notebook = test_path("damaged.edf.beamview.json");
    g_assert_true(g_file_set_contents(notebook, "{\"version\": 1, \"mar", -1, NULL));
    BvReadingView *view = driver_open(path);
    g_assert_true(driver_shows(view, "not being saved"));
    driver_act(view, "win.point(3.0)");
    driver_act(view, "win.mark('Spike')");
    gtk_window_close(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(view))));
    driver_expect_alert("Your Changes Are Not Saved");
    gtk_widget_activate_action(GTK_WIDGET(view), "win.export-marks-to", "s",
                               test_path("rescued.tsv"));
    g_autofree char *kept = NULL, *rescued = NULL;
    g_assert_true(g_file_get_contents(notebook, &kept, NULL, NULL) &&
                  g_file_get_contents(test_path("rescued.tsv"), &rescued, NULL, NULL));
    g_assert_cmpstr(kept, ==, "{\"version\": 1, \"mar");
    g_assert_nonnull(strstr(rescued, "Spike"));
}

static void a_hundred_thousand_marks_are_listed(void)
{
    g_autoptr(GString) table = g_string_new("onset\tduration\ttrial_type\n");
    for (int i = 0; i < 100000; i++)
        g_string_append_printf(table, "%d.%04d\t0\tevent %d\n", i / 2000, i % 2000 * 5, i);
    g_assert_true(g_file_set_contents(test_path("many.tsv"), table->str, -1, NULL));
    BvReadingView *view = driver_open(NULL);
    driver_act(view, "win.sidebar");
    gtk_widget_activate_action(GTK_WIDGET(view), "win.import-marks-from", "s",
                               test_path("many.tsv"));
    g_assert_cmpuint(count_marks(view), ==, 100000);
    bv_mark_model_search(bv_reading_view_events(view), "event 77777");
    driver_keys(view, "ctrl+Right");
    WAIT_UNTIL(bv_viewer_mark(viewer_of(view)) && driver_shows(view, "event 77777"));
    driver_act(view, "win.undo");
    g_assert_cmpuint(count_marks(view), ==, 0);
    driver_close(view);
}

static void bad_channels_and_hidden_rows(void)
{
    BvReadingView *view = driver_open(driver_planted_file("channels.edf"));
    const BvPage *page = bv_viewer_page(viewer_of(view));
    guint rows = page->montage->rows->len;
    driver_act(view, "win.hide-row('ECG')");
    driver_act(view, "win.lower-row('Fp1-F7')");
    g_assert_cmpuint(page->montage->rows->len, ==, rows - 1);
    g_assert_cmpstr(BV_MONTAGE_ROW(page->montage, 1)->label, ==, "Fp1-F7");
    driver_act(view, "win.toggle-bad('C4')");
    WAIT_UNTIL(page->montage->wiring->n_electrodes == 18);
    g_assert_cmpuint(page->montage->rows->len, ==, rows - 3);
    g_assert_cmpint(bv_map_model_maps(bv_reading_view_maps(view))->fields[0]->count, ==, 18);
    WAIT_UNTIL(driver_shows(view, "F4-C4"));
    driver_act(view, "win.point(12.5)");
    g_assert_cmpint(
        bv_wiring_find(driver_beam(view)->beam->beamformer->epoch->subspace->wiring, "C4"), ==, -1);

    driver_act(view, "win.details");
    GtkWindow *details = driver_dialog("BvDetailsDialog");
    g_assert_true(driver_shows(details, "18 of 20 channels"));
    adw_combo_row_set_selected(driver_find(details, "unit"), 3);
    WAIT_UNTIL(page->montage->wiring->recording->channels->gain == 1000);
    gtk_window_destroy(details);
    driver_act(view, "win.montage('ears')"); /* which it cannot make */
    g_assert_cmpstr(bv_options_text(options_of(view), "montage"), ==, "longitudinal");
    driver_act(view, "win.undo");
    driver_act(view, "win.undo");
    WAIT_UNTIL(page->montage->wiring->n_electrodes == 19 &&
               page->montage->wiring->recording->channels->gain == 1);
    driver_close(view);
}

static void a_montage_is_written_and_used(void)
{
    const char *path = driver_planted_file("montage.edf");
    BvReadingView *view = driver_open(path);
    driver_keys(view, "ctrl+m");
    GtkWindow *editor = driver_dialog("BvMontageEditor");
    GtkTextBuffer *rows = gtk_text_view_get_buffer(driver_find(editor, "GtkTextView"));
    gtk_editable_set_text(driver_find(editor, "name"), "Temporal");
    gtk_text_buffer_set_text(rows, "T3-(F7+", -1);
    g_assert_false(gtk_widget_get_sensitive(driver_find(editor, "save_button")));
    gtk_text_buffer_set_text(rows, "T3-(F7+T5)\nT4-Avg\n\nA1-Cz\nECG", -1);
    g_assert_true(driver_shows(editor, "A1-Cz"));
    driver_click(driver_find(editor, "save_button"), 10, 10);
    WAIT_UNTIL(g_str_equal(bv_viewer_montage_id(viewer_of(view)), "Temporal"));
    g_assert_cmpuint(bv_viewer_page(viewer_of(view))->montage->rows->len, ==, 3);

    driver_act(view, "win.point(12.5)");
    driver_beam(view);
    driver_act(view, "win.name-place");
    driver_type(driver_dialog("BvPrompt"), "Focus\n");
    driver_keys(view, "F7");
    WAIT_UNTIL(
        g_str_equal(BV_MONTAGE_ROW(bv_viewer_page(viewer_of(view))->montage, 0)->label, "Focus"));
    driver_close(view);
}

static void an_edited_montage_is_discarded(void)
{
    BvReadingView *view = driver_open(NULL);
    GListModel *windows = gtk_window_get_toplevels();
    guint before = g_list_model_get_n_items(windows);
    driver_act(view, "win.edit-montages");
    GtkWindow *editor = driver_dialog("BvMontageEditor");
    gtk_text_buffer_insert_at_cursor(gtk_text_view_get_buffer(driver_find(editor, "GtkTextView")),
                                     "T3-T5", -1);
    gtk_window_close(editor);
    driver_keys(driver_dialog("AdwMessageDialog"), "alt+d");
    WAIT_UNTIL(g_list_model_get_n_items(windows) == before);
    driver_settle(view);
    g_assert_cmpuint(bv_viewer_page(viewer_of(view))->montage->rows->len, >, 1);
    driver_close(view);
}

static void a_cut_part_is_saved(void)
{
    const char *path = driver_planted_file("whole.edf"), *copy = test_path("part.edf");
    BvReadingView *view = driver_open(path);
    driver_act(view, "win.select((14.0, 16.0))");
    driver_act(view, "win.cut");
    driver_act(view, "win.select((10.0, 20.0))");
    driver_keys(view, "ctrl+s");
    driver_keys(driver_dialog("BvSaveDialog"), "Return");
    driver_choose_file(copy);
    WAIT_UNTIL(driver_shows(gtk_widget_get_root(GTK_WIDGET(view)), "Saved “part.edf”"));
    g_autoptr(BvRecording) saved = bv_recording_open(copy, NULL, NULL);
    g_assert_cmpfloat(saved->duration_s, ==, 8);
    g_assert_true(saved->is_synthetic);
    driver_close(view);
}

static void a_growing_file_is_followed(gconstpointer grows_before_follow)
{
    g_autofree char *bytes = NULL;
    gsize length;
    g_assert_true(g_file_get_contents(driver_planted_file("finished.edf"), &bytes, &length, NULL));
    gsize header = g_ascii_strtoull(bytes + 184, NULL, 10), record = (length - header) / 60,
          at = header + 3 * record + 100;
    const char *path = test_path(grows_before_follow ? "grown.edf" : "growing.edf");
    driver_append(path, bytes, at);
    BvReadingView *view = driver_open(path);
    BvViewer *viewer = viewer_of(view);
    if (grows_before_follow) /* so that the reopening finds the growth, and not the polling */
        driver_append(path, bytes + at, 27 * record);
    driver_act(view, "win.follow");
    if (!grows_before_follow)
        driver_append(path, bytes + at, 27 * record);
    WAIT_UNTIL(bv_document_recording(document_of(view))->duration_s == 30 &&
               bv_viewer_time(viewer).to_s >= 29.99);
    g_assert_nonnull(bv_map_model_maps(bv_reading_view_maps(view))->fields[0]);
    driver_keys(view, "Home");
    WAIT_UNTIL(driver_shows(view, "Back to Live"));
    driver_append(path, bytes + at + 27 * record, length - at - 27 * record);
    WAIT_UNTIL(bv_document_recording(document_of(view))->duration_s == 60 &&
               bv_document_timeline(document_of(view))->annotations->len == 3);
    g_assert_cmpfloat(bv_viewer_time(viewer).from_s, ==, 0);

    GtkWidget *strip = driver_find(view, "BvOverviewStrip");
    driver_click(strip, gtk_widget_get_width(strip) - 10, 30);
    WAIT_UNTIL(driver_shows(view, "● Live"));
    driver_close(view);
}

static void nameless_channels_scroll_without_maps(void)
{
    g_autoptr(GString) table = g_string_new(NULL);
    for (int line = 0; line <= 600; line++)
        for (int i = 0; i < 256; i++)
            g_string_append_printf(table, line ? "%d%c" : "ch%d%c",
                                   line ? g_test_rand_int_range(-30, 30) : i, i < 255 ? ',' : '\n');
    g_assert_true(g_file_set_contents(test_path("dense.csv"), table->str, -1, NULL));
    BvWindow *window = driver_window();
    bv_window_open(window, test_path("dense.csv"));
    driver_type(driver_dialog("BvPrompt"), "200\n");
    WAIT_UNTIL(bv_window_reading_view(window) && driver_shows(window, "A map needs at least 4"));
    BvReadingView *view = bv_window_reading_view(window);
    const BvPage *page = bv_viewer_page(viewer_of(view));
    g_assert_cmpfloat(page->montage->wiring->recording->duration_s, ==, 3);
    driver_keys(view, "shift+Down shift+Down");
    WAIT_UNTIL(bv_page_row_at(page, 40) > 12);
    driver_close(view);
}

static void hum_is_pointed_out_until_it_is_notched(void)
{
    g_autoptr(GString) table = g_string_new("time,C3,C4\n");
    for (int i = 0; i < 2500; i++)
        g_string_append_printf(table, "%.3f,%.2f,%.2f\n", i / 250.0,
                               300 * sin(2 * G_PI * 60 * i / 250),
                               200 * cos(2 * G_PI * 60 * i / 250));
    g_assert_true(g_file_set_contents(test_path("hum.csv"), table->str, -1, NULL));
    BvReadingView *view = driver_open(test_path("hum.csv"));
    g_assert_true(driver_shows(view, "Notch at 60 Hz"));
    driver_act(view, "win.notch(60.0)");
    g_assert_false(driver_shows(view, "Mains hum"));
    driver_close(view);
}

static BvColour styled_paper(gpointer widget)
{
    GdkRGBA paper;
    g_assert_true(gtk_style_context_lookup_color(gtk_widget_get_style_context(widget),
                                                 "paper_color", &paper));
    return lroundf(paper.red * 255) << 16 | lroundf(paper.green * 255) << 8 |
           lroundf(paper.blue * 255);
}

static void every_dialog_opens(void)
{
    static const char *const dialogs[][2] = {
        {"win.calibrate", "dialog"},     {"app.help", "help"},
        {"app.about", "AdwAboutWindow"}, {"win.show-help-overlay", "GtkShortcutsWindow"},
        {"win.ask-skull", "BvPrompt"},   {"win.details", "BvDetailsDialog"}};
    BvReadingView *view = driver_open(NULL);
    g_assert_cmphex(styled_paper(view), ==, bv_viewer_page(viewer_of(view))->palette->paper);
    driver_act(view, "win.theme('dark')");
    g_assert_true(bv_viewer_page(viewer_of(view))->palette == &bv_dark_palette);
    g_assert_cmphex(styled_paper(view), ==, bv_dark_palette.paper);
    for (gsize i = 0; i < G_N_ELEMENTS(dialogs); i++) {
        driver_act(view, dialogs[i][0]);
        g_autoptr(GtkWindow) dialog = g_object_ref(driver_dialog(dialogs[i][1]));
        driver_keys(dialog, "Escape");
        WAIT_UNTIL(!gtk_widget_get_mapped(GTK_WIDGET(dialog)));
    }
    driver_close(view);
}

/* A misspelt action would only grey its item out. */
static void every_named_action_exists(void)
{
    BvReadingView *view = driver_open(NULL);
    GActionGroup *actions = G_ACTION_GROUP(gtk_widget_get_root(GTK_WIDGET(view)));
    g_autoptr(GRegex) pattern = g_regex_new(">win\\.([a-z-]+)<", 0, 0, NULL);
    g_auto(GStrv) names = g_resources_enumerate_children("/org/beamview/Beamview", 0, NULL);
    int count = 0;
    for (GStrv name = names; *name; name++) {
        g_autofree char *path = g_strconcat("/org/beamview/Beamview/", *name, NULL);
        g_autoptr(GBytes) text = g_resources_lookup_data(path, 0, NULL);
        g_autoptr(GMatchInfo) match = NULL;
        for (g_regex_match(pattern, text ? g_bytes_get_data(text, NULL) : "", 0, &match);
             g_match_info_matches(match); g_match_info_next(match, NULL)) {
            g_autofree char *action = g_match_info_fetch(match, 1);
            if (!g_action_group_has_action(actions, action))
                g_error("%s names the missing action %s", *name, action);
            count++;
        }
    }
    g_assert_cmpint(count, >, 50);
    driver_close(view);
}

static void every_window_takes_the_closing_keys(void)
{
    BvReadingView *view = driver_open(NULL);
    GtkWidget *window = GTK_WIDGET(gtk_widget_get_root(GTK_WIDGET(view)));
    static const char *const dialogs[][2] = {{"win.details", "BvDetailsDialog"},
                                             {"win.ask-time", "BvPrompt"},
                                             {"app.about", "AdwAboutWindow"}};
    for (gsize i = 0; i < G_N_ELEMENTS(dialogs); i++) {
        driver_act(view, dialogs[i][0]);
        g_autoptr(GtkWidget) dialog = g_object_ref(GTK_WIDGET(driver_dialog(dialogs[i][1])));
        driver_keys(dialog, "ctrl+w");
        WAIT_UNTIL(!gtk_widget_get_mapped(dialog));
        g_assert_true(gtk_widget_get_mapped(window));
    }
    driver_act(view, "win.details");
    driver_keys(driver_dialog("BvDetailsDialog"), "ctrl+q");
    WAIT_UNTIL(!gtk_widget_get_mapped(window));
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/working/marks", marks_are_added_moved_and_kept);
    g_test_add_func("/working/unseen", keys_act_on_nothing_unseen);
    g_test_add_func("/working/rate", marks_move_with_a_corrected_rate);
    g_test_add_func("/working/two-windows", two_windows_lose_nothing);
    g_test_add_func("/working/damaged-notebook", a_damaged_notebook_is_reported_and_kept);
    g_test_add_func("/working/many-marks", a_hundred_thousand_marks_are_listed);
    g_test_add_func("/working/channels", bad_channels_and_hidden_rows);
    g_test_add_func("/working/montage", a_montage_is_written_and_used);
    g_test_add_func("/working/save", a_cut_part_is_saved);
    g_test_add_data_func("/working/live", NULL, a_growing_file_is_followed);
    g_test_add_data_func("/working/live-grown-first", GINT_TO_POINTER(TRUE),
                         a_growing_file_is_followed);
    g_test_add_func("/working/dense", nameless_channels_scroll_without_maps);
    g_test_add_func("/working/hum", hum_is_pointed_out_until_it_is_notched);
    g_test_add_func("/working/dialogs", every_dialog_opens);
    g_test_add_func("/working/actions", every_named_action_exists);
    g_test_add_func("/working/discard", an_edited_montage_is_discarded);
    g_test_add_func("/working/closing-keys", every_window_takes_the_closing_keys);
    return driver_run();
}
