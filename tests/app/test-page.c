/* Seconds and rows a page, and each row's own settings, in the real window. */
#include "app/driver.h"
#include "signal/made.h"
#include "support/pictures.h"

#define ECG_ROW 18

static const char *with_ecg(const char *name)
{
    return made_edf(name, (Made){MADE_TEN_TWENTY ",ECG", made_sines, 60, {128}});
}

/* In a new window, with the settings as they were left. */
static BvReadingView *open_again(const char *path)
{
    BvWindow *window = driver_new_window();
    g_test_queue_unref(g_object_ref(window));
    bv_window_open(window, path);
    WAIT_UNTIL(bv_window_reading_view(window));
    WAIT_UNTIL(!bv_document_is_reading(document_of(bv_window_reading_view(window))));
    driver_settle(window);
    return bv_window_reading_view(window);
}

static double page_length(BvReadingView *view)
{
    driver_settle(view);
    return bv_interval_length(bv_viewer_time(viewer_of(view)));
}

static void a_page_keeps_its_seconds(void)
{
    const char *path = with_ecg("seconds.edf");
    BvReadingView *view = driver_open(path);
    const BvPage *page = bv_viewer_page(viewer_of(view));
    double width = page->width;
    g_assert_cmpfloat(page_length(view), ==, 10);
    driver_keys(view, "F9 Next Next");
    WAIT_UNTIL(page->width != width && page->start_s == 20);
    g_assert_cmpfloat(page_length(view), ==, 10);
    driver_keys(view, "ctrl+minus Prior");
    WAIT_UNTIL(page->seconds == 15 && page->start_s == 5);
    driver_keys(view, "shift+t");
    driver_type(driver_dialog("BvPrompt"), "7.5\n");
    WAIT_UNTIL(page->seconds == 7.5);
    driver_act(view, "win.page(1)");
    g_assert_cmpfloat(page->start_s, ==, 12.5);
    driver_act(view, "win.speed(30.0)");
    g_assert_cmpfloat(bv_page_layout(page).px_per_s, ==, 30 * page->px_per_mm);
    driver_act(view, "win.page-seconds(7.5)");
    g_assert_cmpfloat(page_length(view), ==, 7.5);
    driver_close(view);

    /* As a version without seconds a page left it. */
    g_autoptr(GSettings) settings = g_settings_new("org.beamview.Beamview");
    g_settings_reset(settings, "page-seconds");
    g_settings_set_double(settings, "speed", 15);
    view = open_again(path);
    page = bv_viewer_page(viewer_of(view));
    g_assert_cmpfloat(bv_page_layout(page).px_per_s, ==, 15 * page->px_per_mm);
    driver_act(view, "win.page-seconds(10.0)");
    g_assert_cmpfloat(page_length(view), ==, 10);
    driver_close(view);
}

static void rows_turn_by_the_page_and_are_printed_so(void)
{
    BvReadingView *view = driver_open(with_ecg("rows.edf"));
    const BvPage *page = bv_viewer_page(viewer_of(view));
    driver_act(view, "win.page-rows(10)");
    driver_keys(view, "ctrl+Prior shift+Down shift+c");
    WAIT_UNTIL(page->rows_a_page == 5 && page->clips_rows);
    g_assert_cmpint(bv_page_layout(page).first_row, ==, 5);
    driver_settle(view);
    GtkWidget *bar = driver_find(driver_find(view, "BvTraceView"), "GtkScrollbar");
    g_assert_cmpfloat(driver_x(view, 9.999), <=, page->width - gtk_widget_get_width(bar) + 0.5);
    gtk_widget_activate_action(GTK_WIDGET(view), "win.print-to", "s", test_path("rows.pdf"));
    g_assert_cmpint(picture_count_pages(test_path("rows.pdf")), ==, 4);
    gtk_widget_activate_action(GTK_WIDGET(view), "win.export-to", "(ss)", "page",
                               test_path("page.pdf"));
    WAIT_UNTIL(g_file_test(test_path("page.pdf"), G_FILE_TEST_EXISTS));
    g_autofree char *text = picture_text(test_path("page.pdf"));
    assert_holds(text, "Rows 6 to 10 of 19");
    driver_act(view, "win.step-row(-1)");
    g_assert_cmpint(bv_page_layout(page).end_row, ==, 19);
    driver_act(view, "win.page-rows(15)");
    driver_act(view, "win.step-page-rows(1)");
    g_assert_cmpint(page->rows_a_page, ==, BV_ALL_ROWS);
    driver_close(view);
}

static void kinds_follow_the_reader_and_rows_the_recording(void)
{
    const char *path = with_ecg("own.edf");
    BvReadingView *view = driver_open(path);
    const BvPage *page = bv_viewer_page(viewer_of(view));
    driver_keys(view, "ctrl+shift+Up ctrl+Down ctrl+shift+Down ctrl+shift+Down");
    WAIT_UNTIL(bv_page_row_look(page, 0).sensitivity == 15);
    double ecg = bv_page_row_look(page, ECG_ROW).sensitivity;
    g_assert_cmpfloat(ecg, >, 0);
    driver_act(view, "win.undo");
    g_assert_cmpfloat(bv_page_row_look(page, 0).sensitivity, ==, 10);
    driver_keys(view, "Escape s");
    GtkWindow *dialog = driver_dialog("BvRowDialog");
    g_assert_true(driver_shows(dialog, "All ECG rows"));
    adw_combo_row_set_selected(driver_find(dialog, "lowpass"), 2);
    g_assert_cmpfloat(bv_page_row_look(page, ECG_ROW).filters.lowpass_hz, ==, 15);
    g_assert_false(bv_page_row_look(page, 0).has_own_filters);
    driver_close(view); /* with the dialog open */

    view = open_again(with_ecg("other.edf"));
    page = bv_viewer_page(viewer_of(view));
    g_assert_cmpfloat(bv_page_row_look(page, 0).sensitivity, ==, 0);
    g_assert_cmpfloat(bv_page_row_look(page, ECG_ROW).sensitivity, ==, ecg);
    driver_close(view);

    view = open_again(path);
    page = bv_viewer_page(viewer_of(view));
    g_assert_cmpfloat(bv_page_row_look(page, 0).sensitivity, ==, 10);
    driver_act(view, "win.clinical");
    g_assert_cmpuint(page->row_settings->len, ==, 0);
    driver_close(view);
}

static gboolean has_open_popover(BvReadingView *view)
{
    return driver_find(view, "GtkPopoverMenu") != NULL;
}

static void ctrl_w_passes_an_open_menu(void)
{
    BvReadingView *view = driver_open(with_ecg("menu.edf"));
    g_autoptr(GtkWidget) window = g_object_ref(GTK_WIDGET(gtk_widget_get_root(GTK_WIDGET(view))));
    driver_keys(view, "shift+F10");
    WAIT_UNTIL(has_open_popover(view));
    driver_keys(view, "ctrl+w");
    WAIT_UNTIL(!gtk_widget_get_mapped(window));
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/page/seconds", a_page_keeps_its_seconds);
    g_test_add_func("/page/rows", rows_turn_by_the_page_and_are_printed_so);
    g_test_add_func("/page/own-settings", kinds_follow_the_reader_and_rows_the_recording);
    g_test_add_func("/page/ctrl-w", ctrl_w_passes_an_open_menu);
    return driver_run();
}
