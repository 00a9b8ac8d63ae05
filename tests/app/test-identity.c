/* The window and a file that is replaced or renamed. */
#include "app/driver.h"
#include "signal/made.h"

#include <glib/gstdio.h>

static double other_sines(int channel, double time_s)
{
    return made_sines(channel + 1, time_s);
}

static const char *put_recording(const char *name, MadeValue value)
{
    return made_edf(name, (Made){"Cz,T3,T4", value, 12, {100}});
}

static guint count_marks(BvReadingView *view)
{
    g_autoptr(GPtrArray) marks = bv_work_marks(bv_document_work(document_of(view)));
    return marks->len;
}

static void add_mark(BvReadingView *view)
{
    driver_act(view, "win.select((1.0, 2.0))");
    driver_act(view, "win.mark('Slowing')");
    g_assert_true(bv_document_flush(document_of(view), NULL));
}

static void a_replaced_file_is_noticed_and_its_marks_can_be_adopted(void)
{
    BvReadingView *view = driver_open(put_recording("reused.edf", made_sines));
    BvWindow *window = BV_WINDOW(gtk_widget_get_root(GTK_WIDGET(view)));
    add_mark(view);
    put_recording("reused.edf", other_sines);
    WAIT_UNTIL(driver_shows(view, "replaced or rewritten"));
    driver_click(driver_find(view, "reopen_button"), 10, 10);
    WAIT_UNTIL(driver_shows(window, "made on another recording"));
    view = bv_window_reading_view(window);
    g_assert_cmpuint(count_marks(view), ==, 0);
    driver_click(driver_find(view, "adopt_button"), 10, 10);
    WAIT_UNTIL(count_marks(view) == 1);
    g_assert_null(driver_find(view, "adopt_button"));
    driver_act(view, "win.undo");
    WAIT_UNTIL(count_marks(view) == 0 && driver_find(view, "adopt_button"));
    driver_close(view);
}

static void a_renamed_file_is_followed(void)
{
    const char *path = put_recording("before.edf", made_sines), *new_path = test_path("after.edf");
    BvReadingView *view = driver_open(path);
    add_mark(view);
    g_assert_cmpint(g_rename(path, new_path), ==, 0);
    bv_document_catch_up(document_of(view));
    WAIT_UNTIL(driver_shows(view, "after.edf, and your marks have gone with it"));
    g_assert_cmpstr(gtk_window_get_title(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(view)))), ==,
                    "after.edf");
    add_mark(view);
    driver_close(view);
    view = driver_open(new_path);
    g_assert_cmpuint(count_marks(view), ==, 2);
    g_unlink(new_path);
    bv_document_catch_up(document_of(view));
    WAIT_UNTIL(driver_shows(view, "has been deleted"));
    driver_close(view);
}

static void onsets_outside_the_recording_are_warned_of(void)
{
    BvReadingView *view = driver_open(put_recording("import.edf", made_sines));
    g_assert_true(g_file_set_contents(test_path("ms.tsv"), "onset\n9000\n", -1, NULL));
    gtk_widget_activate_action(GTK_WIDGET(view), "win.import-marks-from", "s", test_path("ms.tsv"));
    driver_expect_alert("milliseconds");
    driver_close(view);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/identity/replaced", a_replaced_file_is_noticed_and_its_marks_can_be_adopted);
    g_test_add_func("/identity/renamed", a_renamed_file_is_followed);
    g_test_add_func("/identity/onsets", onsets_outside_the_recording_are_warned_of);
    return driver_run();
}
