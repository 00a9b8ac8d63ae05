/* Artefact reduction in the real window. */
#include "app/driver.h"
#include "signal/artefact-scene.h"
#include "signal/made.h"
#include "support/pictures.h"

#define BLINK_S 4.0

static const char *blinking(const char *name)
{
    g_autoptr(Scene) scene = clean_scene(128, 30);
    bv_matrix_free(spoil(scene, BV_REDUCE_EYES));
    scene_write_edf(scene, test_path(name), 30, (BvInterval){0});
    return test_path(name);
}

static double mapped_at_fp1(BvReadingView *view)
{
    BvMapModel *model = bv_reading_view_maps(view);
    WAIT_UNTIL(!bv_map_model_maps(model)->is_pending);
    return bv_map_model_maps(model)->fields[0]->values[0];
}

static void one_key_gives_before_and_after(void)
{
    BvReadingView *view = driver_open(blinking("blinks.edf"));
    const BvPage *page = bv_viewer_page(viewer_of(view));
    bv_viewer_look_at(viewer_of(view), BLINK_S);
    g_assert_cmpuint(page->filters.reduced, ==, 0);
    double measured_uv = mapped_at_fp1(view);
    g_assert_cmpfloat(measured_uv, >, 40);

    driver_act(view, "win.reduce-eyes");
    g_assert_true(page->awaits_cleaning); /* a worker learns, and not the window */
    g_assert_true(bv_map_model_maps(bv_reading_view_maps(view))->is_pending);
    WAIT_UNTIL(!page->awaits_cleaning);
    g_assert_cmpfloat(fabs(mapped_at_fp1(view)), <, measured_uv / 2);
    driver_keys(view, "x");
    WAIT_UNTIL(page->filters.reduced == 0);
    g_assert_cmpfloat_with_epsilon(mapped_at_fp1(view), measured_uv, 1e-3);
    driver_keys(view, "shift+x");
    WAIT_UNTIL(page->filters.reduced == BV_REDUCE_EYES && page->shows_removed);

    const char *path = test_path("page.pdf");
    gtk_widget_activate_action(GTK_WIDGET(view), "win.export-to", "(ss)", "page", path);
    WAIT_UNTIL(g_file_test(path, G_FILE_TEST_EXISTS));
    g_autofree char *text = picture_text(path);
    assert_holds(text, "Processed: eye artefacts reduced. Measured EEG in grey");

    driver_act(view, "win.reduce-muscle");
    driver_act(view, "win.reduce-all-muscle");
    g_assert_cmpuint(page->filters.reduced, ==, BV_REDUCE_EYES | BV_REDUCE_ALL_MUSCLE);
    driver_act(view, "win.clinical");
    g_assert_cmpuint(page->filters.reduced, ==, 0);
    driver_close(view);
}

static void too_few_channels_are_told_of(void)
{
    BvReadingView *view = driver_open(made_edf("few.edf", (Made){"C3,C4", made_sines, 10, {128}}));
    driver_act(view, "win.reduce-muscle");
    WAIT_UNTIL(driver_shows(gtk_widget_get_root(GTK_WIDGET(view)), "at least 8 working"));
    g_assert_cmpuint(bv_viewer_page(viewer_of(view))->filters.reduced, ==, 0);
    driver_close(view);
}

static void note_waiting(BvViewer *viewer, BvChange change, gboolean *has_waited)
{
    *has_waited |= bv_viewer_page(viewer)->awaits_cleaning;
}

static void a_growing_file_never_flashes_grey(void)
{
    g_autofree char *bytes = NULL;
    gsize length;
    g_assert_true(g_file_get_contents(blinking("finished.edf"), &bytes, &length, NULL));
    gsize header = g_ascii_strtoull(bytes + 184, NULL, 10), record = (length - header) / 30,
          at = header + 10 * record;
    const char *path = test_path("growing.edf");
    driver_append(path, bytes, at);
    BvReadingView *view = driver_open(path);
    const BvPage *page = bv_viewer_page(viewer_of(view));
    driver_act(view, "win.follow");
    WAIT_UNTIL(page->montage->wiring->recording->is_growing);
    driver_act(view, "win.reduce");
    WAIT_UNTIL(!page->awaits_cleaning);
    gboolean has_waited = FALSE;
    g_signal_connect(viewer_of(view), "changed", G_CALLBACK(note_waiting), &has_waited);
    driver_append(path, bytes + at, 2 * record);
    WAIT_UNTIL(page->start_s == 2);
    g_assert_false(has_waited);
    g_assert_cmpuint(page->filters.reduced, ==, BV_USUAL_REDUCTION);
    driver_close(view);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/cleaning/before-and-after", one_key_gives_before_and_after);
    g_test_add_func("/cleaning/few-channels", too_few_channels_are_told_of);
    g_test_add_func("/cleaning/growing", a_growing_file_never_flashes_grey);
    return driver_run();
}
