/* The trends and the review of seizures, in the real window. */
#include "app/driver.h"

#include "app/locate/evolution-window.h"
#include "detect/ictal.h"

static BvSeizureModel *model_of(BvReadingView *view)
{
    return bv_reading_view_seizures(view);
}

static const BvReviewedSeizure *seizure(BvReadingView *view, int index)
{
    return BV_SEIZURE(bv_seizure_model_list(model_of(view)), index);
}

static gboolean shows_time(BvReadingView *view, double time_s)
{
    return bv_interval_holds(bv_viewer_time(viewer_of(view)), time_s);
}

static BvReadingView *open_review(const char *path)
{
    BvReadingView *view = driver_open(path);
    driver_keys(view, "ctrl+shift+d");
    WAIT_UNTIL(driver_shows(view, "not a seizure alarm") &&
               !bv_trend_model_is_busy(bv_seizure_model_trends(model_of(view))));
    driver_settle(view);
    return view;
}

static void seizures_are_decided_moved_and_saved(void)
{
    const char *path = ictal_file("two.edf", ictal_twice, 240);
    BvReadingView *view = open_review(path);
    g_assert_true(driver_shows(view, "2 suggestions, 2 to decide") && shows_time(view, 60));
    driver_keys(view, "r");
    WAIT_UNTIL(seizure(view, 0)->decision == BV_REJECTED && shows_time(view, 180));

    driver_keys(view, "Home a");
    WAIT_UNTIL(driver_shows(gtk_widget_get_root(GTK_WIDGET(view)), "was out of view"));
    g_assert_cmpint(seizure(view, 1)->decision, ==, BV_UNDECIDED);
    driver_keys(view, "a");
    WAIT_UNTIL(seizure(view, 1)->decision == BV_ACCEPTED);

    driver_drag(driver_find(view, "BvSeizureBar"), driver_x(view, seizure(view, 1)->span.from_s),
                12, driver_x(view, 178), 12);
    WAIT_UNTIL(fabs(seizure(view, 1)->span.from_s - 178) < 0.15);
    bv_viewer_look_at(viewer_of(view), 215);
    driver_keys(view, "shift+o");
    WAIT_UNTIL(seizure(view, 1)->span.to_s == 215);
    driver_act(view, "win.nudge-end(1)");
    g_assert_cmpfloat(seizure(view, 1)->span.to_s, ==, 216);
    driver_keys(view, "ctrl+z");
    WAIT_UNTIL(seizure(view, 1)->span.to_s == 215);

    g_autoptr(BvWork) saved = bv_work_new(path);
    BvInterval span;
    WAIT_UNTIL(bv_work_sync(saved, NULL) && (span = (BvInterval){190, 200}, TRUE) &&
               bv_work_seizure_decision(saved, &span) == BV_ACCEPTED && span.to_s == 215);
    g_assert_cmpint(bv_work_seizure_decision(saved, &(BvInterval){70, 80}), ==, BV_REJECTED);
    driver_close(view);
}

static void an_accepted_seizure_is_placed_and_followed(void)
{
    BvReadingView *view = open_review(ictal_file("accepted.edf", ictal_left_temporal, 120));
    driver_keys(view, "a");
    WAIT_UNTIL(seizure(view, 0)->decision == BV_ACCEPTED);
    driver_act(view, "win.localize");
    GtkWindow *places = driver_dialog("BvLocateWindow");
    WAIT_UNTIL(driver_shows(places, "The interval from"));
    g_assert_false(driver_shows(places, "Processed"));
    driver_act(view, "win.reduce-muscle");
    WAIT_UNTIL(driver_shows(places, "Processed: muscle artefact reduced"));
    gtk_window_close(places);

    driver_act(view, "win.evolution");
    BvEvolutionWindow *course = BV_EVOLUTION_WINDOW(driver_dialog("BvEvolutionWindow"));
    WAIT_UNTIL(bv_evolution_window_result(course));
    g_assert_cmpfloat(bv_evolution_window_result(course)->rhythm->interval.from_s, ==,
                      seizure(view, 0)->span.from_s);
    g_assert_true(driver_shows(course, "Processed: muscle artefact reduced"));
    driver_close(view);
}

static void tall_trends_zoom_and_follow_the_page(void)
{
    BvReadingView *view = driver_open(ictal_file("one.edf", ictal_left_temporal, 120));
    BvTrendModel *trends = bv_seizure_model_trends(model_of(view));
    GtkWidget *strip = driver_find(view, "BvOverviewStrip");
    driver_keys(view, "z z");
    WAIT_UNTIL(gtk_widget_get_height(strip) > 200 &&
               bv_interval_length(bv_trend_model_span(trends)) == 30);
    g_assert_false(bv_viewer_page(viewer_of(view))->has_lanes);
    bv_viewer_point(viewer_of(view), 5, FALSE);
    g_assert_true(bv_viewer_page(viewer_of(view))->has_lanes);
    driver_keys(view, "End");
    WAIT_UNTIL(bv_trend_model_span(trends).to_s == 120);
    driver_click(strip, 140, 120);
    WAIT_UNTIL(shows_time(view, 90.3));
    driver_act(view, "win.whole-trends");
    g_assert_cmpfloat(bv_interval_length(bv_trend_model_span(trends)), ==, 120);

    driver_act(view, "win.review");
    driver_act(view, "win.seizures");
    g_assert_false(bv_review_model_is_open(bv_reading_view_review(view)));
    driver_act(view, "win.review");
    g_assert_false(bv_seizure_model_is_open(model_of(view)));
    driver_keys(view, "t");
    WAIT_UNTIL(gtk_widget_get_height(strip) < 120);
    driver_close(view);
}

static void a_stopped_sweep_goes_on(void)
{
    BvReadingView *view = driver_open(ictal_file("two.edf", ictal_twice, 240));
    BvSeizureModel *model = bv_seizure_model_new(viewer_of(view));
    BvTrendModel *trends = bv_seizure_model_trends(model);
    bv_seizure_model_set_open(model, TRUE);
    bv_trend_model_pause(trends, TRUE);
    driver_settle(view);
    g_assert_true(bv_trend_model_is_paused(trends) && !bv_trend_model_is_busy(trends));
    bv_trend_model_pause(trends, FALSE);
    WAIT_UNTIL(!bv_trend_model_is_busy(trends));
    g_assert_cmpuint(bv_seizure_model_list(model)->len, ==, 2);
    g_object_unref(model);
    driver_close(view);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/seizures/review", seizures_are_decided_moved_and_saved);
    g_test_add_func("/seizures/accepted", an_accepted_seizure_is_placed_and_followed);
    g_test_add_func("/seizures/trends", tall_trends_zoom_and_follow_the_page);
    g_test_add_func("/seizures/stop", a_stopped_sweep_goes_on);
    return driver_run();
}
