/* Comparing two groups in the real window. */
#include "app/compare/compare-window.h"
#include "app/driver.h"
#include "app/jobs.h"
#include "simulate/planting.h"

static BvCompareWindow *open_comparison(BvReadingView *view)
{
    WAIT_UNTIL(!bv_document_is_reading(document_of(view)));
    driver_act(view, "win.compare");
    return BV_COMPARE_WINDOW(driver_dialog("BvCompareWindow"));
}

static void the_demo_is_compared_and_exported(void)
{
    BvReadingView *view = driver_open(NULL);
    BvCompareWindow *window = open_comparison(view);
    driver_keys(window, "Return");
    WAIT_UNTIL(bv_compare_window_result(window));
    const BvComparison *result = bv_compare_window_result(window);
    g_assert_cmpfloat(bv_vec3_distance(result->groups[0].centre, bv_demo_sources[0].place), <, 12);
    g_assert_true(driver_shows(window, "more than their scatter") &&
                  driver_shows(window, "Synthetic"));

    const char *path = test_path("compared.pdf");
    driver_keys(window, "alt+e");
    driver_keys(driver_dialog("BvExportDialog"), "Return");
    driver_choose_file(path);
    WAIT_UNTIL(g_file_test(path, G_FILE_TEST_EXISTS));

    gtk_drop_down_set_selected(driver_find(window, "method"), BV_LOCALIZER_ABMC);
    g_assert_null(bv_compare_window_result(window));
    gtk_drop_down_set_selected(driver_find(window, "template"), BV_TEMPLATE_EVENT);
    driver_settle(window);
    g_signal_emit_by_name(driver_find(window, "compare_button"), "clicked");
    g_assert_true(driver_shows(window, "Click an event"));
    driver_close(view);
}

static void work_is_cancelled_and_may_outlast_the_window(void)
{
    BvReadingView *view = driver_open(NULL);
    BvCompareWindow *window = open_comparison(view);
    g_signal_emit_by_name(driver_find(window, "compare_button"), "clicked");
    g_assert_true(driver_shows(window, "Placing"));
    g_signal_emit_by_name(driver_find(window, "cancel_button"), "clicked");
    bv_jobs_wait();
    g_assert_null(bv_compare_window_result(window));
    g_signal_emit_by_name(driver_find(window, "compare_button"), "clicked");
    driver_close(view);
    bv_jobs_wait();
}

static void groups_follow_the_marks(void)
{
    BvReadingView *view = driver_open(driver_planted_file("one-group.edf"));
    BvCompareWindow *window = open_comparison(view);
    g_assert_true(driver_shows(window, "Two Groups Are Needed"));
    bv_work_add_mark(bv_document_work(document_of(view)), &(BvMark){0, 0.1, 0, "<b>Early"});
    bv_document_commit(document_of(view));
    WAIT_UNTIL(driver_shows(window, "<b>Early, 1 mark") && driver_find(window, "compare_button"));
    g_signal_emit_by_name(driver_find(window, "compare_button"), "clicked");
    WAIT_UNTIL(driver_shows(window, "“<b>Early” is in or too near"));
    driver_close(view);
}

static void found_responses_become_marks(void)
{
    const char *path = test_path("s.edf");
    test_json(test_cli("simulate", "--stimulation", "--duration=15", "--json", "-o", path, NULL));
    BvReadingView *view = driver_open(path);
    driver_act(view, "win.intracranial");
    WAIT_UNTIL(bv_document_wiring(document_of(view))->n_electrodes == 32);
    BvCompareWindow *window = open_comparison(view);
    driver_keys(window, "alt+c");
    WAIT_UNTIL(bv_compare_window_result(window));
    g_assert_true(driver_shows(window, "only on simulations"));
    driver_keys(window, "alt+r");
    WAIT_UNTIL(driver_shows(window, "added"));
    g_autoptr(GPtrArray) marks = bv_work_marks(bv_document_work(document_of(view)));
    g_assert_cmpuint(marks->len, ==, bv_compare_window_result(window)->groups[0].n_found);
    driver_close(view);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/compare/demo", the_demo_is_compared_and_exported);
    g_test_add_func("/compare/cancel", work_is_cancelled_and_may_outlast_the_window);
    g_test_add_func("/compare/groups", groups_follow_the_marks);
    g_test_add_func("/compare/responses", found_responses_become_marks);
    return driver_run();
}
