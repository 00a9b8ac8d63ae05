#include "app/driver.h"
#include "notebook/work-report.h"

/* What another program finds on disk at this moment. */
static BvReportForm *saved_form(const char *path)
{
    g_autoptr(BvWork) work = bv_work_new(path);
    g_assert_true(bv_work_sync(work, NULL));
    return bv_work_report_form(work);
}

static gboolean is_saved(const char *path, BvReportField field, const char *start)
{
    g_autoptr(BvReportForm) form = saved_form(path);
    return g_str_has_prefix(form->texts[field], start);
}

static void test_writing(void)
{
    const char *path = driver_planted_file("a.edf"), *pdf = test_path("out.pdf");
    BvReadingView *view = driver_open(path);
    driver_keys(view, "ctrl+shift+r F4 ctrl+shift+r ctrl+r");
    GtkWindow *dialog = driver_dialog("BvReportDialog");
    driver_type(dialog, "Left spikes");
    WAIT_UNTIL(is_saved(path, BV_FIELD_REFERRAL, "Left spikes")); /* with the dialog still open */
    WAIT_UNTIL(driver_shows(dialog, "Page 1 of 3"));
    driver_keys(dialog, "Tab Tab Tab Tab space");
    WAIT_UNTIL(is_saved(path, BV_FIELD_BACKGROUND, "The posterior rhythm is"));
    driver_keys(dialog, "ctrl+s");
    driver_choose_file(test_path("out"));
    WAIT_UNTIL(driver_shows(gtk_widget_get_root(GTK_WIDGET(view)), "Saved “out.pdf”"));
    g_autofree char *contents = NULL;
    g_assert_true(g_file_get_contents(pdf, &contents, NULL, NULL));
    g_assert_true(g_str_has_prefix(contents, "%PDF"));
    driver_close(view);
    g_autoptr(BvReportForm) form = saved_form(path);
    g_assert_cmpuint(form->pages->len, ==, 2);
    const BvChosenPage *pages = &g_array_index(form->pages, BvChosenPage, 0);
    g_assert_cmpstr(pages[0].montage_id, !=, pages[1].montage_id);
}

static void test_closing_the_window_keeps_the_words(void)
{
    const char *path = driver_planted_file("b.edf");
    BvReadingView *view = driver_open(path);
    driver_act(view, "win.report");
    driver_type(driver_dialog("BvReportDialog"), "Half a thought");
    driver_close(view);
    g_assert_true(is_saved(path, BV_FIELD_REFERRAL, "Half a thought"));
}

static void test_background(void)
{
    const char *path = driver_planted_file("c.edf");
    BvReadingView *view = driver_open(path);
    driver_act(view, "win.select((1.0, 3.0))");
    driver_keys(view, "ctrl+shift+b");
    GtkWindow *dialog = driver_dialog("BvBackgroundDialog");
    WAIT_UNTIL(driver_shows(dialog, "and 2 s was recorded"));
    driver_keys(dialog, "alt+w");
    WAIT_UNTIL(driver_shows(dialog, "from 00:00 to 01:00"));
    gtk_editable_set_text(driver_find(dialog, "range"), "2-6");
    g_assert_true(driver_shows(dialog, "2–6 Hz: the sides differ most"));
    gtk_window_close(dialog);

    driver_act(view, "win.select((20.0, 40.0))");
    driver_act(view, "win.measure-background");
    dialog = driver_dialog("BvBackgroundDialog");
    WAIT_UNTIL(driver_shows(dialog, "from 00:20 to 00:40"));
    driver_keys(dialog, "alt+r");
    WAIT_UNTIL(driver_shows(gtk_widget_get_root(GTK_WIDGET(view)), "The report will measure"));
    driver_act(view, "win.measure-background");
    driver_dialog("BvBackgroundDialog");
    driver_close(view);
    g_autoptr(BvReportForm) form = saved_form(path);
    g_assert_cmpfloat(form->background.to_s, ==, 40);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/report/writing", test_writing);
    g_test_add_func("/report/closing-keeps-the-words", test_closing_the_window_keeps_the_words);
    g_test_add_func("/report/background", test_background);
    return driver_run();
}
