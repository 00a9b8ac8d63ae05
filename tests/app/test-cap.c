/* The cap in Details. */
#include "driver.h"
#include "notebook/corrections.h"
#include "recording/caps.h"

static gboolean has_axes(BvReadingView *view, const char *code)
{
    return g_str_equal(bv_turn_code(bv_document_recording(document_of(view))->cap_axes.used).text,
                       code);
}

static void press(GtkWindow *details, const char *label)
{
    GtkWidget *button =
        gtk_widget_get_first_child(gtk_widget_get_last_child(driver_find(details, "BvCapPage")));
    while (!g_str_equal(gtk_button_get_label(GTK_BUTTON(button)), label))
        button = gtk_widget_get_next_sibling(button);
    driver_settle(details);
    driver_click(button, 10, 10);
}

static void the_cap_is_turned_mirrored_and_kept(void)
{
    Cap cap = cap_numbered(64, FALSE);
    const char *path = cap_put_brainvision(&cap, TRUE, "");
    BvReadingView *view = driver_open(path);
    driver_act(view, "win.details");
    GtkWindow *details = driver_dialog("BvDetailsDialog");
    g_assert_true(driver_shows(details, "Those in the recording"));
    adw_view_stack_set_visible_child_name(driver_find(details, "AdwViewStack"), "cap");
    static const char *const steps[][2] = {{"Turn Left", "ALS"},
                                           {"Mirror", "ARS"},
                                           {"Tip Forward", "IRA"},
                                           {"Reset", "RAS"},
                                           {"Turn Right", "PRS"}};
    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        press(details, steps[i][0]);
        WAIT_UNTIL(has_axes(view, steps[i][1]));
        g_assert_true(driver_shows(details, steps[i][1]));
    }
    gtk_window_destroy(details);
    driver_close(view);
    g_assert_nonnull(strstr(test_cli("info", path, NULL).out, "(PRS)"));
}

static void assumed_axes_are_confirmed(void)
{
    Cap cap = cap_numbered(32, FALSE);
    const char *path = cap_put_brainvision(&cap, FALSE, "");
    g_autoptr(BvWork) work = bv_work_new(path);
    bv_work_set_electrode_file(work, cap_put_file(&cap, "cap.tsv"));
    g_assert_true(bv_work_sync(work, NULL));
    BvReadingView *view = driver_open(path);
    g_assert_true(driver_shows(view, "Nothing confirms"));
    driver_act(view, "win.details");
    GtkWindow *details = driver_dialog("BvDetailsDialog");
    adw_view_stack_set_visible_child_name(driver_find(details, "AdwViewStack"), "cap");
    press(details, "Confirm");
    WAIT_UNTIL(bv_document_recording(document_of(view))->cap_axes.is_chosen);
    g_assert_true(has_axes(view, "RAS"));
    g_assert_false(driver_shows(view, "Nothing confirms"));
    gtk_window_destroy(details);
    driver_close(view);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/cap/turned", the_cap_is_turned_mirrored_and_kept);
    g_test_add_func("/cap/confirmed", assumed_axes_are_confirmed);
    return driver_run();
}
