/* The verdict and its reasons, in the real window. */
#include "app/driver.h"
#include "inverse/scene.h"

static BvReadingView *open_waves(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 30, 1);
    scene_plant(scene, temporal_dipole, 3);
    scene_pop(scene, "P3", 6, 300);
    scene_write_edf(scene, test_path("a.edf"), 30, (BvInterval){0});
    return driver_open(test_path("a.edf"));
}

static void click_for(BvReadingView *view, double time_s, const char *verdict)
{
    driver_click(driver_find(view, "BvTraceView"), driver_x(view, time_s), 200);
    WAIT_UNTIL(driver_shows(driver_find(view, "why_button"), verdict));
    g_assert_nonnull(driver_beam(view)->beam);
    driver_settle(view);
}

static void one_click_shows_why(void)
{
    BvReadingView *view = open_waves();
    click_for(view, 3, "Discharge-like");
    g_assert_true(driver_shows(view, "left temporal"));
    GtkLabel *verdict = driver_find(view, "verdict");
    g_assert_false(pango_layout_is_ellipsized(gtk_label_get_layout(verdict)));
    driver_click(verdict, 20, 8);
    WAIT_UNTIL(driver_shows(view, "IFCN criteria met at T3"));
    driver_keys(view, "Escape");
    WAIT_UNTIL(!driver_shows(view, "IFCN criteria"));
    driver_act(view, "win.aim((58.0, 14.0, 4.0))");
    WAIT_UNTIL(driver_shows(view, "Not from this place"));
    driver_keys(view, "w");
    WAIT_UNTIL(driver_shows(view, "Its own verdict: Discharge-like"));
}

static void an_artefact_gets_no_place(void)
{
    BvReadingView *view = open_waves();
    click_for(view, 6.01, "Artefact: electrode pop");
    g_assert_true(driver_shows(view, "No place is named"));
    g_assert_false(driver_shows(view, "parietal"));
    WAIT_UNTIL(!bv_document_is_reading(document_of(view)));
    driver_keys(view, "ctrl+l");
    GtkWindow *localiser = driver_dialog("BvLocateWindow");
    WAIT_UNTIL(driver_shows(localiser, "Artefact: electrode pop"));
    g_assert_false(driver_shows(localiser, "parietal"));
    gtk_window_destroy(localiser);
}

static void a_region_is_chosen_by_name(void)
{
    BvReadingView *view = open_waves();
    click_for(view, 3, "Discharge-like");
    driver_keys(view, "shift+f");
    WAIT_UNTIL(driver_shows(view, "Left hippocampus"));
    driver_type(view, "right hippoc\n");
    WAIT_UNTIL(driver_shows(view, "Your aim: right hippocampus"));
    WAIT_UNTIL(driver_shows(view, "Not from this place"));
    GtkEditable *x = driver_find(view, "x");
    g_assert_cmpfloat_with_epsilon(g_ascii_strtod(gtk_editable_get_text(x), NULL), 28, 14);
    gtk_editable_set_text(x, "-60");
    g_signal_emit_by_name(x, "activate");
    WAIT_UNTIL(driver_shows(view, "Your aim: left"));
    g_assert_cmpint(driver_beam(view)->aim.region, ==, BV_NO_REGION);
}

static void closing_over_a_popover_leaves_other_windows_usable(void)
{
    BvReadingView *staying = open_waves(), *closing = driver_open(NULL);
    click_for(closing, 3, "Why?");
    driver_keys(closing, "w");
    WAIT_UNTIL(driver_shows(closing, "IFCN criteria"));
    gtk_window_close(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(closing))));
    click_for(staying, 3, "Discharge-like");
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/verdict/why", one_click_shows_why);
    g_test_add_func("/verdict/artefact", an_artefact_gets_no_place);
    g_test_add_func("/verdict/region", a_region_is_chosen_by_name);
    g_test_add_func("/verdict/closing", closing_over_a_popover_leaves_other_windows_usable);
    return driver_run();
}
