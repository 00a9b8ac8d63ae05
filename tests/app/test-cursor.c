/* Only a click, or a key that stands for one, lays the beamformer's estimate over the EEG. */
#include "app/driver.h"

static const BvPage *page_of(BvReadingView *view)
{
    return bv_viewer_page(viewer_of(view));
}

static void assert_plain_eeg(BvReadingView *view)
{
    bv_jobs_wait();
    g_assert_false(bv_viewer_beam(viewer_of(view))->has_event);
    g_assert_null(page_of(view)->beam);
}

static void assert_beam_at_cursor(BvReadingView *view)
{
    const BvBeam *beam = driver_beam(view)->beam;
    g_assert_true(page_of(view)->beam == beam);
    g_assert_cmpfloat(beam->beamformer->epoch->time_s, ==, page_of(view)->cursor_s);
}

static void go_to_time(BvReadingView *view, const char *typed, double time_s)
{
    driver_keys(view, "ctrl+g");
    driver_type(driver_dialog("BvPrompt"), typed);
    WAIT_UNTIL(page_of(view)->cursor_s == time_s);
}

static void moving_about_leaves_the_eeg_plain(void)
{
    BvReadingView *view = driver_open(driver_planted_file("plain.edf"));
    go_to_time(view, "30\n", 30);
    assert_plain_eeg(view);
    static const char *const moves[] = {"win.nudge(1)", "win.hop(1)", "win.step-event(1)",
                                        "win.step-event(-1)"};
    for (gsize i = 0; i < G_N_ELEMENTS(moves); i++) {
        double before_s = page_of(view)->cursor_s;
        driver_act(view, moves[i]);
        g_assert_cmpfloat(page_of(view)->cursor_s, !=, before_s);
        assert_plain_eeg(view);
    }
    /* Nor does anything that would renew a click's result. */
    static const char *const others[] = {"win.page(1)", "win.lowpass(35.0)",
                                         "win.automatic-background", "win.toggle-bad('C4')"};
    for (gsize i = 0; i < G_N_ELEMENTS(others); i++) {
        driver_act(view, others[i]);
        assert_plain_eeg(view);
    }
    driver_close(view);
}

static void a_result_follows_small_steps_and_no_jump(void)
{
    BvReadingView *view = driver_open(driver_planted_file("steps.edf"));
    driver_act(view, "win.point(12.5)");
    driver_act(view, "win.nudge(1)");
    g_assert_cmpfloat(page_of(view)->cursor_s, >, PLANTED_S);
    assert_beam_at_cursor(view);
    driver_act(view, "win.hop(1)");
    assert_beam_at_cursor(view);
    go_to_time(view, "13\n", 13);
    assert_plain_eeg(view);

    driver_act(view, "win.point(12.5)");
    driver_act(view, "win.step-event(1)");
    assert_plain_eeg(view);

    driver_act(view, "win.point(12.5)");
    driver_act(view, "win.end");
    driver_act(view, "win.nudge(1)"); /* which brings the cursor to this page */
    g_assert_true(bv_interval_holds(bv_viewer_time(viewer_of(view)), page_of(view)->cursor_s));
    assert_plain_eeg(view);
    driver_close(view);
}

static void keys_run_the_beamformer_at_the_cursor(void)
{
    BvReadingView *view = driver_open(driver_planted_file("keys.edf"));
    driver_keys(view, "Return");
    WAIT_UNTIL(driver_shows(gtk_widget_get_root(GTK_WIDGET(view)), "place the cursor first"));
    driver_act(view, "win.beamformer"); /* off */
    go_to_time(view, "12.5\n", PLANTED_S);
    driver_keys(view, "Return");
    assert_beam_at_cursor(view);
    g_assert_cmpfloat(page_of(view)->cursor_s, ==, PLANTED_S);

    driver_keys(view, "ctrl+Right f");
    assert_beam_at_cursor(view);
    g_assert_cmpfloat(page_of(view)->cursor_s, ==, 31);
    driver_act(view, "win.step-event(1)");
    driver_act(view, "win.search-nearby");
    assert_beam_at_cursor(view);

    driver_act(view, "win.mark('Kept')");
    BvMarkId id = page_of(view)->chosen_mark;
    bv_viewer_look_at(viewer_of(view), page_of(view)->cursor_s);
    bv_viewer_choose_mark(viewer_of(view), id);
    driver_act(view, "win.aim-as-kept");
    assert_beam_at_cursor(view);
    driver_close(view);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/cursor/moving", moving_about_leaves_the_eeg_plain);
    g_test_add_func("/cursor/following", a_result_follows_small_steps_and_no_jump);
    g_test_add_func("/cursor/keys", keys_run_the_beamformer_at_the_cursor);
    return driver_run();
}
