/* Finding and deciding discharges, and the cancelled view, in the real window. */
#include "app/driver.h"

#include "app/review/gallery-grid.h"
#include "app/review/group-view.h"
#include "render/figure.h"

static const BvSearchState *search_of(BvReadingView *view)
{
    BvSearch *search = bv_review_model_search(bv_reading_view_review(view));
    return search ? bv_search_state(search) : NULL;
}

static const BvReview *review_of(BvReadingView *view)
{
    return bv_review_model_review(bv_reading_view_review(view));
}

static void wait_for_search(BvReadingView *view)
{
    WAIT_UNTIL(search_of(view) && search_of(view)->stage != BV_SEARCH_RUNNING);
    driver_settle(view);
}

static BvDecision decision_at(BvReadingView *view, double peak_s)
{
    g_autoptr(BvDecisions) decisions = bv_work_decisions(bv_document_work(document_of(view)));
    return bv_decisions_at(decisions, bv_moment_at(peak_s), NULL);
}

static gboolean is_at(BvReadingView *view, double time_s)
{
    return fabs(bv_viewer_page(viewer_of(view))->cursor_s - time_s) < 0.05 &&
           bv_interval_holds(bv_viewer_time(viewer_of(view)), time_s);
}

static void keys_decide_and_move_on(void)
{
    const char *path = driver_planted_file("review.edf");
    BvReadingView *view = driver_open(path);
    driver_act(view, "win.event-order('time')");
    driver_keys(view, "ctrl+d");
    wait_for_search(view);
    g_assert_true(is_at(view, PLANTED_S));
    g_assert_false(bv_viewer_beam(viewer_of(view))->has_event);
    BvGroupView *group = driver_find(view, "BvGroupView");
    WAIT_UNTIL(driver_shows(view, "Estimate: Left temporal"));
    g_assert_cmpint(bv_group_view_summary(group)->average->count, ==, 3);
    g_assert_cmpfloat(
        bv_vec3_distance(bv_group_view_summary(group)->source->sources[0].position, PLANTED_PLACE),
        <, 15);

    driver_keys(view, "r");
    WAIT_UNTIL(is_at(view, 31));
    WAIT_UNTIL(bv_group_view_summary(group)->average->count == 2);
    driver_keys(view, "shift+a");
    WAIT_UNTIL(decision_at(view, 47) == BV_ACCEPTED);
    g_assert_cmpint(decision_at(view, PLANTED_S), ==, BV_REJECTED);
    driver_keys(view, "Home ctrl+z");
    WAIT_UNTIL(is_at(view, 31) && decision_at(view, 31) == BV_UNDECIDED);
    g_assert_cmpint(decision_at(view, 47), ==, BV_UNDECIDED);
    driver_keys(view, "a");
    WAIT_UNTIL(is_at(view, 47));
    driver_close(view);

    view = driver_open(path);
    driver_act(view, "win.review");
    driver_act(view, "win.stop-search");
    g_assert_cmpint(search_of(view)->stage, ==, BV_SEARCH_STOPPED);
    g_assert_true(driver_shows(view, "Searched only up to"));
    driver_act(view, "win.search-again");
    wait_for_search(view);
    g_assert_true(driver_shows(view, "1 accepted, 1 rejected"));
    g_assert_true(is_at(view, 47));
    driver_close(view);
}

static void keys_decide_nothing_unseen(void)
{
    BvReadingView *view = driver_open(driver_planted_file("unseen.edf"));
    driver_act(view, "win.event-order('time')");
    driver_act(view, "win.review");
    wait_for_search(view);
    driver_act(view, "win.end");
    driver_act(view, "win.decide('accept')");
    g_assert_true(is_at(view, PLANTED_S));
    driver_act(view, "win.review");
    driver_act(view, "win.decide-group('accept')");
    g_assert_true(bv_review_model_is_open(bv_reading_view_review(view)));
    g_assert_cmpint(review_of(view)->counts[BV_ACCEPTED], ==, 0);
    g_assert_null(bv_page_for_paper(bv_viewer_page(viewer_of(view))).review);
    driver_close(view);
}

static void the_slider_and_a_likeness_keep_the_run(void)
{
    BvReadingView *view = driver_open(driver_planted_file("slider.edf"));
    driver_act(view, "win.review");
    wait_for_search(view);
    g_autoptr(BvReview) before = bv_review_model_hold(bv_reading_view_review(view));
    GtkWidget *slider = driver_find(view, "slider");
    driver_click(slider, gtk_widget_get_width(slider) - 1, 2);
    g_assert_cmpfloat(review_of(view)->of.threshold, ==, BV_LOWEST_SCORE);
    g_assert_true(gtk_widget_is_focus(driver_find(view, "BvTraceView")));
    g_assert_cmpint(bv_review_total(review_of(view)->counts), ==, before->of.events->len);

    driver_act(view, "win.go-to(28.0)");
    driver_click(driver_find(view, "BvTraceView"), driver_x(view, 31), 200);
    driver_keys(view, "l");
    WAIT_UNTIL(!isnan(search_of(view)->suggestions.like_s));
    wait_for_search(view);
    g_assert_cmpint(bv_review_event_at(review_of(view), PLANTED_S), >=, 0);
    g_assert_cmpint(bv_review_event_at(review_of(view), 47), >=, 0);
    driver_act(view, "win.suggestions('detected')");
    g_assert_true(review_of(view)->of.events == before->of.events);

    driver_act(view, "win.toggle-bad('O2')");
    WAIT_UNTIL(review_of(view)->of.events != before->of.events);
    driver_close(view); /* while it searches */
}

static BvGalleryPage gallery_of(BvReadingView *view)
{
    BvGalleryPage page;
    bv_gallery_grid_page(driver_find(view, "BvGalleryGrid"), &page);
    return page;
}

static void the_gallery_decides_splits_and_merges(void)
{
    const char *path = test_path("many.edf");
    g_autoptr(GString) times = g_string_new("3");
    for (int k = 1; k < 70; k++)
        g_string_append_printf(times, ",%d", 3 + 2 * k);
    test_cli("simulate", "--duration", "145", "--xyz=-55,5,10", "--moment", "1000", "--times",
             times->str, "-o", path, NULL);
    BvReadingView *view = driver_open(path);
    BvReviewModel *model = bv_reading_view_review(view);
    driver_act(view, "win.review");
    wait_for_search(view);
    g_assert_true(driver_shows(view, "at 0.5 Hz"));
    g_autoptr(BvReview) before = bv_review_model_hold(model);
    const BvReviewGroup *all = before->groups;
    g_assert_cmpint(bv_review_model_event(model), ==, all->events->best);

    driver_keys(view, "g");
    WAIT_UNTIL(driver_find(view, "BvGalleryGrid") && gallery_of(view).count > 6 &&
               gallery_of(view).tiles[6].waves);
    g_assert_cmpint(gallery_of(view).count, <, all->listed->len);
    driver_keys(view, "space Right Right shift+Right r");
    WAIT_UNTIL(review_of(view)->counts[BV_REJECTED] == 3);
    g_assert_cmpint(gallery_of(view).tiles[1].decision, ==, BV_UNDECIDED);
    g_assert_cmpint(review_of(view)->decisions[BV_MEMBER(all, 3)], ==, BV_REJECTED);

    driver_keys(view, "End");
    WAIT_UNTIL(gallery_of(view).tiles[gallery_of(view).count - 1].is_chosen);
    driver_click(driver_find(view, "BvGalleryGrid"), 100, 80);
    driver_keys(view, "shift+Right");
    WAIT_UNTIL(driver_shows(view, "2 selected"));
    driver_act(view, "win.split-group");
    g_assert_cmpint(gallery_of(view).count, ==, 2);
    g_autofree char *merge = g_strdup_printf("win.merge-group('%d')", all->events->id);
    driver_act(view, merge);
    g_assert_cmpuint(bv_review_model_group(model)->listed->len, ==, all->listed->len);
    driver_act(view, "win.undo");
    g_assert_cmpint(review_of(view)->n_groups, ==, before->n_groups + 1);

    driver_keys(view, "Return");
    WAIT_UNTIL(!bv_review_model_shows_gallery(model));
    driver_settle(view);
    g_assert_true(gtk_widget_is_focus(driver_find(view, "BvTraceView")));
    g_assert_true(
        is_at(view, BV_REVIEW_EVENT(review_of(view), bv_review_model_event(model))->peak_s));
    driver_keys(view, "g");
    driver_act(view, "win.toggle-bad('O2')");
    driver_close(view);
}

static void cancelled_traces_are_labelled(void)
{
    BvReadingView *view = driver_open(NULL);
    const BvPage *page = bv_viewer_page(viewer_of(view));
    driver_act(view, "win.mranc-references('nearest')");
    driver_keys(view, "c");
    WAIT_UNTIL(page->mranc && !page->awaits_mranc);
    driver_keys(view, "End");
    WAIT_UNTIL(page->start_s > 0 && !page->awaits_mranc);
    g_assert_true(bv_mranc_is_ready(page->mranc, bv_viewer_time(viewer_of(view))));

    driver_act(view, "win.enhance-row('F7-T3')");
    g_assert_false(bv_mranc_cancels(page->mranc, 0));
    g_autofree char *caption =
        bv_figure_caption(&(BvFigure){page->montage->wiring, page->filters, page});
    g_assert_nonnull(strstr(caption, "Processed"));
    g_assert_nonnull(strstr(caption, "3 nearest"));
    g_assert_nonnull(strstr(caption, "F7-T3 alone"));
    driver_act(view, "win.montage('average')");
    g_assert_null(page->mranc);
    g_assert_true(driver_shows(gtk_widget_get_root(GTK_WIDGET(view)), "no longer shown"));
    driver_close(view);
}

static void rows_are_arranged_with_keys(void)
{
    BvReadingView *view = driver_open(NULL);
    BvViewer *viewer = viewer_of(view);
    driver_keys(view, "ctrl+Down ctrl+Down alt+Down alt+Down");
    WAIT_UNTIL(bv_viewer_find_row(viewer, "F7-T3") == 3);
    driver_keys(view, "h");
    WAIT_UNTIL(bv_viewer_find_row(viewer, "F7-T3") < 0);
    g_assert_cmpstr(bv_viewer_page(viewer)->chosen_row, ==, "Fp2-F8");
    driver_keys(view, "shift+F10");
    WAIT_UNTIL(driver_shows(view, "Mark Fp2 as Bad"));
    driver_close(view);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/review/keys", keys_decide_and_move_on);
    g_test_add_func("/review/unseen", keys_decide_nothing_unseen);
    g_test_add_func("/review/slider", the_slider_and_a_likeness_keep_the_run);
    g_test_add_func("/review/gallery", the_gallery_decides_splits_and_merges);
    g_test_add_func("/review/cancelled-traces", cancelled_traces_are_labelled);
    g_test_add_func("/review/rows", rows_are_arranged_with_keys);
    return driver_run();
}
