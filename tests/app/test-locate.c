/* Localising in the real window. */
#include "anatomy/template.h"
#include "app/driver.h"
#include "app/jobs.h"
#include "app/locate/locate-window.h"
#include "render/slices.h"
#include "simulate/planting.h"

static BvLocateWindow *open_localiser(BvReadingView *view)
{
    WAIT_UNTIL(!bv_document_is_reading(document_of(view)));
    driver_keys(view, "ctrl+l");
    return BV_LOCATE_WINDOW(driver_dialog("BvLocateWindow"));
}

static guint count_results(BvLocateWindow *window)
{
    g_autoptr(GPtrArray) results = bv_locator_results(bv_locate_window_locator(window));
    return bv_locator_is_busy(bv_locate_window_locator(window)) ? 0 : results->len;
}

/* The window keeps it alive. */
static const BvEstimate *wait_for_result(BvLocateWindow *window, guint count)
{
    WAIT_UNTIL(count_results(window) == count);
    driver_settle(window);
    g_autoptr(GPtrArray) results = bv_locator_results(bv_locate_window_locator(window));
    return results->pdata[count - 1];
}

static void toggle_method(BvLocateWindow *window, BvLocalizer method)
{
    GtkWidget *button = gtk_widget_get_first_child(driver_find(window, "method_box"));
    while (method-- > 0)
        button = gtk_widget_get_next_sibling(button);
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(button),
                                 !gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(button)));
}

static void a_clicked_wave_is_placed_aimed_at_and_exported(void)
{
    BvReadingView *view = driver_open(driver_planted_file("planted.edf"));
    driver_act(view, "win.page(1)");
    driver_settle(view);
    driver_click(driver_find(view, "BvTraceView"), driver_x(view, PLANTED_S), 200);
    driver_beam(view);
    BvLocateWindow *window = open_localiser(view);
    const BvEstimate *found = wait_for_result(window, 1);
    g_assert_cmpfloat(bv_vec3_distance(found->sources[0].position, PLANTED_PLACE), <, 15);
    g_assert_true(driver_shows(window, "Left temporal") && driver_shows(window, "An estimate"));

    toggle_method(window, BV_LOCALIZER_ABMC);
    g_assert_cmpint(wait_for_result(window, 2)->method, ==, BV_LOCALIZER_ABMC);
    toggle_method(window, BV_LOCALIZER_AUTO);
    BvVec3 place = wait_for_result(window, 1)->sources[0].position;

    const char *path = test_path("source.png");
    driver_keys(window, "ctrl+e");
    driver_keys(driver_dialog("BvExportDialog"), "Return");
    driver_choose_file(path);
    WAIT_UNTIL(g_file_test(path, G_FILE_TEST_EXISTS));

    g_signal_emit_by_name(driver_find(window, "aim_button"), "clicked");
    WAIT_UNTIL(bv_vec3_distance(driver_beam(view)->beam->aim.place, place) < 0.01);
    driver_close(view);
}

static void a_region_is_picked_and_the_brain_is_turned(void)
{
    if (bv_template_problem()) {
        g_test_skip(bv_template_problem());
        return;
    }
    BvReadingView *view = driver_open(driver_planted_file("planted.edf"));
    bv_viewer_point(viewer_of(view), PLANTED_S, TRUE);
    driver_beam(view);
    BvLocateWindow *window = open_localiser(view);
    BvLocator *locator = bv_locate_window_locator(window);
    const BvEstimate *found = wait_for_result(window, 1);
    g_assert_true(driver_shows(window, "not this patient"));

    GtkWidget *brain = driver_find(window, "brain"), *slices = driver_find(window, "slices");
    driver_drag(brain, 200, 100, 80, 100);
    WAIT_UNTIL(bv_locator_turn(locator) &&
               g_str_equal(bv_brain_say_turn(*bv_locator_turn(locator)), "From behind"));
    driver_keys(window, "Home Down Down Down Down");
    WAIT_UNTIL(bv_locator_turn(locator) &&
               g_str_equal(bv_brain_say_turn(*bv_locator_turn(locator)), "From above"));

    BvSliceGrid grid = {{0, 0, gtk_widget_get_width(slices), gtk_widget_get_height(slices)}};
    BvVec3 hippocampus = {-28, -20, -14};
    for (int slice = 0; slice < 2; slice++) {
        BvProjection cut = bv_slices_view(found->head, grid, slice);
        driver_click(slices, bv_projection_x(&cut, hippocampus),
                     bv_projection_y(&cut, hippocampus));
    }
    WAIT_UNTIL(driver_shows(window, "Crossing: left hippocampus"));
    BvVec3 crossing = *bv_locator_crossing(locator);
    g_signal_emit_by_name(driver_find(window, "aim_button"), "clicked");
    WAIT_UNTIL(bv_vec3_distance(driver_beam(view)->beam->aim.place, crossing) < 0.01);
    driver_close(view);
}

static void marks_are_placed_and_work_may_outlast_the_window(void)
{
    BvReadingView *view = driver_open(NULL);
    BvLocateWindow *window = open_localiser(view);
    const BvEstimate *found = wait_for_result(window, 1);
    g_assert_cmpint(found->n_events, >, 2);
    g_assert_cmpfloat(MIN(bv_vec3_distance(found->sources[0].position, bv_demo_sources[0].place),
                          bv_vec3_distance(found->sources[0].position, bv_demo_sources[1].place)),
                      <, 15);
    toggle_method(window, BV_LOCALIZER_ABMC);
    g_assert_true(bv_locator_is_busy(bv_locate_window_locator(window)));
    bv_locator_stop(bv_locate_window_locator(window));
    bv_jobs_wait();
    g_assert_cmpint(wait_for_result(window, 1)->method, ==, BV_LOCALIZER_AUTO);
    toggle_method(window, BV_LOCALIZER_SPREAD);
    driver_close(view);
    bv_jobs_wait();
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/locate/wave", a_clicked_wave_is_placed_aimed_at_and_exported);
    g_test_add_func("/locate/anatomy", a_region_is_picked_and_the_brain_is_turned);
    g_test_add_func("/locate/marks", marks_are_placed_and_work_may_outlast_the_window);
    return driver_run();
}
