/* A seizure in the real window. */
#include "app/driver.h"
#include "app/jobs.h"
#include "app/locate/evolution-window.h"
#include "inverse/seizure.h"

static void a_seizure_is_clicked_placed_followed_and_exported(void)
{
    g_autoptr(Scene) scene = seizure_scene(7);
    scene_write_edf(scene, test_path("seizure.edf"), 60, (BvInterval){0});
    BvReadingView *view = driver_open(test_path("seizure.edf"));
    bv_viewer_reveal(viewer_of(view), 35);
    bv_viewer_point(viewer_of(view), 35, TRUE);
    driver_beam(view);
    WAIT_UNTIL(driver_shows(view, "Hz rhythm"));

    bv_viewer_select(viewer_of(view), (BvInterval){14, 24}, -1);
    driver_act(view, "win.localize");
    GtkWindow *places = driver_dialog("BvLocateWindow");
    WAIT_UNTIL(driver_shows(places, "No Rhythm Stands Out"));
    bv_viewer_select(viewer_of(view), (BvInterval){28, 40}, -1);
    WAIT_UNTIL(driver_shows(places, "Left temporal"));

    g_signal_emit_by_name(driver_find(places, "evolution_button"), "clicked");
    BvEvolutionWindow *window = BV_EVOLUTION_WINDOW(driver_dialog("BvEvolutionWindow"));
    WAIT_UNTIL(driver_shows(window, "estimated place is “left temporal”"));
    gtk_spin_button_set_value(driver_find(window, "length"), 30);
    WAIT_UNTIL(driver_shows(window, "“both sides” from"));
    g_assert_cmpfloat(bv_evolution_window_result(window)->rhythm->interval.to_s, ==, 58);

    const char *path = test_path("seizure.png");
    driver_keys(window, "ctrl+e");
    driver_keys(driver_dialog("BvExportDialog"), "Return");
    driver_choose_file(path);
    WAIT_UNTIL(g_file_test(path, G_FILE_TEST_EXISTS));

    bv_viewer_select(viewer_of(view), (BvInterval){30, 50}, -1); /* closed while it works */
    g_assert_null(bv_evolution_window_result(window));
    driver_close(view);
    bv_jobs_wait();
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/evolution/seizure", a_seizure_is_clicked_placed_followed_and_exported);
    return driver_run();
}
