/* A key that is held repeats faster than the window's animations and jobs end. */
#include "app/driver.h"

#define REPEATS 30

static guint count_marks(BvReadingView *view)
{
    g_autoptr(GPtrArray) marks = bv_work_marks(bv_document_work(document_of(view)));
    return marks->len;
}

static void messages_replace_each_other(void)
{
    BvReadingView *view = driver_open(NULL);
    GtkRoot *window = gtk_widget_get_root(GTK_WIDGET(view));
    driver_hold(view, "1", REPEATS);
    g_assert_cmpuint(count_marks(view), ==, 0);
    driver_act(view, "win.background-from-selection");
    g_assert_true(driver_shows(window, "select an interval first"));
    g_assert_false(driver_shows(window, "place the cursor first"));
    WAIT_UNTIL(!driver_find(window, "BvToast"));

    driver_act(view, "win.mark-key(1)");
    driver_close(view); /* with a message showing */
}

static void marking_is_undone_and_redone(void)
{
    const char *path = driver_planted_file("marks.edf");
    BvReadingView *view = driver_open(path);
    driver_act(view, "win.point(3.0)");
    int presses = driver_hold(view, "1", REPEATS);
    guint count = count_marks(view);
    g_assert_cmpuint(count, >, 0);
    driver_hold(view, "ctrl+z", presses + REPEATS);
    g_assert_cmpuint(count_marks(view), ==, 0);
    driver_hold(view, "ctrl+y", presses + REPEATS);
    g_assert_cmpuint(count_marks(view), ==, count);
    driver_close(view);
    g_assert_cmpuint(count_marks(driver_open(path)), ==, count);
}

static void paging_and_scaling_stop_at_their_ends(void)
{
    BvReadingView *view = driver_open(driver_planted_file("paging.edf"));
    const BvPage *page = bv_viewer_page(viewer_of(view));
    driver_hold(view, "Next", REPEATS);
    g_assert_cmpfloat(bv_viewer_time(viewer_of(view)).to_s, >=, 60);
    driver_hold(view, "Prior", REPEATS);
    g_assert_cmpfloat(page->start_s, ==, 0);
    driver_hold(view, "ctrl+Right", REPEATS);
    g_assert_cmpfloat_with_epsilon(page->cursor_s, 47, 0.01);
    driver_hold(view, "Down", REPEATS);
    double coarsest = page->uv_per_mm;
    g_assert_cmpfloat(coarsest, >, BV_CLINICAL_UV_PER_MM);
    driver_keys(view, "Down");
    g_assert_cmpfloat(page->uv_per_mm, ==, coarsest);
    driver_close(view);
}

static void the_beamformer_ends_where_the_cursor_does(void)
{
    BvReadingView *view = driver_open(driver_planted_file("nudging.edf"));
    const BvPage *page = bv_viewer_page(viewer_of(view));
    driver_act(view, "win.point(3.0)");
    int presses = driver_hold(view, "shift+Right", REPEATS);
    g_assert_cmpfloat_with_epsilon(page->cursor_s, 3 + presses / page->montage->wiring->rate_hz,
                                   1e-6);
    g_assert_cmpfloat(driver_beam(view)->beam->beamformer->epoch->time_s, ==, page->cursor_s);
    driver_close(view);
}

static void toggles_keep_count(void)
{
    BvReadingView *view = driver_open(NULL);
    const BvPage *page = bv_viewer_page(viewer_of(view));
    gboolean is_odd = driver_hold(view, "c", REPEATS) % 2;
    WAIT_UNTIL(!page->awaits_mranc);
    g_assert_cmpint(page->mranc != NULL, ==, is_odd);
    is_odd = driver_hold(view, "F9", REPEATS) % 2;
    g_assert_cmpint(driver_find(view, "BvMarkList") != NULL, ==, is_odd);
    driver_close(view);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/held-keys/messages", messages_replace_each_other);
    g_test_add_func("/held-keys/undo", marking_is_undone_and_redone);
    g_test_add_func("/held-keys/paging", paging_and_scaling_stop_at_their_ends);
    g_test_add_func("/held-keys/nudging", the_beamformer_ends_where_the_cursor_does);
    g_test_add_func("/held-keys/toggles", toggles_keep_count);
    return driver_run();
}
