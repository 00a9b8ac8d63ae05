#include "app/driver.h"

static const BvMap *first_map(BvReadingView *view)
{
    return bv_map_model_maps(bv_reading_view_maps(view))->maps;
}

static gboolean is_looping(BvReadingView *view)
{
    return driver_find(view, "BvMapLoop") != NULL;
}

static gboolean shows_voltage_within(BvReadingView *view, double from_s, double to_s)
{
    const BvField *field = first_map(view)->field;
    return field && field->request.quantity == BV_QUANTITY_VOLTAGE &&
           bv_interval_holds((BvInterval){from_s, to_s}, field->request.time_s);
}

static void test_loop(void)
{
    BvReadingView *view = driver_open(driver_planted_file("a.edf"));
    driver_keys(view, "shift+space");
    WAIT_UNTIL(driver_shows(gtk_widget_get_root(GTK_WIDGET(view)), "Click a wave first"));
    g_assert_false(is_looping(view));

    driver_act(view, "win.point(12.5)");
    driver_beam(view);
    double peak_limit = first_map(view)->limit;
    driver_keys(view, "shift+space");
    WAIT_UNTIL(shows_voltage_within(view, PLANTED_S - 0.11, PLANTED_S - 0.01));
    double limit = first_map(view)->limit;
    g_assert_cmpfloat(limit, >=, peak_limit);
    WAIT_UNTIL(shows_voltage_within(view, PLANTED_S + 0.01, PLANTED_S + 0.31));
    g_assert_cmpfloat(first_map(view)->limit, ==, limit);
    g_assert_nonnull(first_map(view)[1].field);
    driver_keys(view, "Escape");
    g_assert_false(is_looping(view));
    g_assert_cmpfloat(bv_viewer_page(viewer_of(view))->cursor_s, ==, PLANTED_S);
    g_assert_cmpfloat(first_map(view)->field->request.time_s, ==, PLANTED_S);

    /* A short selection comes round again, even among maps of bands. */
    driver_act(view, "win.preset('bands')");
    driver_act(view, "win.select((12.0, 12.04))");
    driver_act(view, "win.loop-maps");
    WAIT_UNTIL(shows_voltage_within(view, 12.02, 12.05));
    WAIT_UNTIL(shows_voltage_within(view, 11.99, 12.02));
    driver_act(view, "win.scroll(1)");
    g_assert_false(is_looping(view));
    g_assert_cmpint(first_map(view)->request.quantity, ==, BV_QUANTITY_POWER);

    driver_act(view, "win.loop-maps");
    driver_settle(view);
    driver_act(view, "win.side-panel");
    g_assert_false(bv_map_model_is_looping(bv_reading_view_maps(view)));
    driver_act(view, "win.loop-maps");
    WAIT_UNTIL(shows_voltage_within(view, 11.99, 12.05));
    driver_close(view);
}

static void export(BvReadingView *view, gboolean as_frames, const char *path, const char *message)
{
    driver_act(view, "win.export-series");
    GtkWindow *dialog = driver_dialog("BvSeriesDialog");
    gtk_spin_button_set_value(driver_find(dialog, "count"), 3);
    gtk_spin_button_set_value(driver_find(dialog, "width"), 400);
    adw_combo_row_set_selected(driver_find(dialog, "form"), as_frames);
    GtkWidget *save = driver_find(dialog, "save_button");
    WAIT_UNTIL(gtk_widget_is_sensitive(save));
    g_signal_emit_by_name(save, "clicked");
    driver_choose_file(path);
    WAIT_UNTIL(driver_shows(gtk_widget_get_root(GTK_WIDGET(view)), message));
}

static void test_export(void)
{
    BvReadingView *view = driver_open(driver_planted_file("b.edf"));
    driver_act(view, "win.select((2.0, 5.0))");
    export(view, FALSE, test_path("sheet"), "Saved “sheet.png”");
    g_assert_true(g_file_test(test_path("sheet.png"), G_FILE_TEST_EXISTS));
    g_assert_true(g_file_set_contents(test_path("series-2s-002.png"), "mine", -1, NULL));
    export(view, TRUE, test_path("frames"), "Saved 3 frames");
    g_assert_true(g_file_test(test_path("series-2s-v2-003.png"), G_FILE_TEST_EXISTS));
    g_assert_false(g_file_test(test_path("series-2s-001.png"), G_FILE_TEST_EXISTS));
    driver_keys(view, "ctrl+shift+e");
    driver_dialog("BvSeriesDialog");
    driver_close(view);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/map-series/loop", test_loop);
    g_test_add_func("/map-series/export", test_export);
    return driver_run();
}
