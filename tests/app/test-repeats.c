/* A patient's kind of discharge in the real window: its repeats, their average, and its extent. */
#include "app/driver.h"
#include "app/locate/locate-window.h"
#include "inverse/discharges.h"

#define FILE_S 30
#define PERIOD_S 1.25
#define CLICKED_S 5.0

static BvReadingView *click_a_run(const char *name, void (*plant)(Scene *, double, double))
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, DISCHARGE_HZ, FILE_S, 1);
    for (int k = 1; k * PERIOD_S < FILE_S; k++)
        plant(scene, k * PERIOD_S, 1);
    const char *path = test_path(name);
    scene_write_edf(scene, path, FILE_S, (BvInterval){0});
    BvReadingView *view = driver_open(path);
    driver_click(driver_find(view, "BvTraceView"), driver_x(view, CLICKED_S + 0.02), 200);
    g_assert_nonnull(driver_beam(view)->beam);
    driver_settle(view);
    return view;
}

static const BvEpoch *epoch_of(BvReadingView *view)
{
    return bv_beam_epoch(driver_beam(view)->beam);
}

static void assert_localiser_agrees(BvReadingView *view, const char *words)
{
    const BvEstimate *clicked = driver_beam(view)->beam->beamformer->estimate;
    WAIT_UNTIL(!bv_document_is_reading(document_of(view)));
    driver_keys(view, "ctrl+l");
    BvLocateWindow *window = BV_LOCATE_WINDOW(driver_dialog("BvLocateWindow"));
    WAIT_UNTIL(driver_shows(window, words));
    g_autoptr(GPtrArray) results = bv_locator_results(bv_locate_window_locator(window));
    const BvEstimate *found = results->pdata[0];
    g_assert_cmpint(found->extent, ==, clicked->extent);
    g_assert_cmpint(found->n_events, ==, clicked->n_events);
    g_assert_cmpfloat(bv_vec3_distance(found->sources[0].position, clicked->sources[0].position), <,
                      1e-6);
    g_assert_cmpfloat_with_epsilon(found->explained, driver_beam(view)->beam->explained, 1e-9);
}

static void repeats_are_counted_and_one_key_averages_them(void)
{
    BvReadingView *view = click_a_run("periodic.edf", plant_moving);
    g_assert_true(driver_shows(view, "22 repeats in 30 s, regular at 0.8 Hz"));
    double time_s = epoch_of(view)->time_s;
    g_assert_cmpint(epoch_of(view)->n_subjects, ==, 1);

    for (int press = 1; press <= 3; press++) {
        driver_keys(view, "v");
        WAIT_UNTIL(epoch_of(view)->n_subjects == (press % 2 ? 23 : 1));
        driver_settle(view);
        g_assert_cmpint(gtk_toggle_button_get_active(driver_find(view, "average_button")), ==,
                        press % 2);
        g_assert_cmpfloat(epoch_of(view)->time_s, ==, time_s);
        g_assert_true(bv_viewer_page(viewer_of(view))->beam == driver_beam(view)->beam);
    }
    assert_localiser_agrees(view, "Left temporal");

    driver_act(view, "win.point(7.5)");
    g_assert_cmpint(epoch_of(view)->n_subjects, ==, 1);
    driver_close(view);
}

static void a_generalised_discharge_gets_no_lobe(void)
{
    BvReadingView *view = click_a_run("generalised.edf", plant_generalised);
    g_assert_cmpstr(gtk_label_get_text(driver_find(driver_find(view, "BvBeamPanel"), "place")), ==,
                    "Generalised");
    assert_localiser_agrees(view, "Generalised");
    driver_close(view);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/repeats/average", repeats_are_counted_and_one_key_averages_them);
    g_test_add_func("/repeats/generalised", a_generalised_discharge_gets_no_lobe);
    return driver_run();
}
