/* The main job in the real window: open, page, click, move the place, export. */
#include "app/driver.h"
#include "app/jobs.h"

static void assert_starts_with(const char *path, const char *magic)
{
    g_autofree char *contents = NULL;
    gsize length;
    g_assert_true(g_file_get_contents(path, &contents, &length, NULL));
    g_assert_cmpuint(length, >, 5000);
    g_assert_true(g_str_has_prefix(contents, magic));
}

static BvReadingView *open_and_click_the_spike(const char *name)
{
    BvReadingView *view = driver_open(driver_planted_file(name));
    driver_keys(view, "Next");
    WAIT_UNTIL(bv_interval_holds(bv_viewer_time(viewer_of(view)), PLANTED_S));
    driver_click(driver_find(view, "BvTraceView"), driver_x(view, PLANTED_S + 0.03), 100);
    g_assert_nonnull(driver_beam(view)->beam);
    return view;
}

static void keys_page_and_scale(void)
{
    BvReadingView *view = driver_open(driver_planted_file("keys.edf"));
    const BvPage *page = bv_viewer_page(viewer_of(view));
    BvInterval first = bv_viewer_time(viewer_of(view));
    g_assert_cmpstr(bv_viewer_montage_id(viewer_of(view)), ==, "longitudinal");
    g_assert_true(driver_shows(gtk_widget_get_root(GTK_WIDGET(view)), "Synthetic"));
    driver_keys(view, "Next");
    WAIT_UNTIL(page->start_s == floor(first.to_s));
    driver_keys(view, "Right Right Left");
    WAIT_UNTIL(page->start_s == floor(first.to_s) + 1);
    driver_keys(view, "End");
    WAIT_UNTIL(bv_viewer_time(viewer_of(view)).to_s >= 60);
    driver_keys(view, "Home Up F4");
    WAIT_UNTIL(page->start_s == 0 && page->uv_per_mm == 5 &&
               g_str_equal(bv_viewer_montage_id(viewer_of(view)), "average"));
    driver_keys(view, "space");
    WAIT_UNTIL(page->start_s > 0.2);
    driver_keys(view, "space");
    WAIT_UNTIL(!bv_reading_view_is_playing(view));
    driver_keys(view, "ctrl+g");
    GtkWindow *prompt = driver_dialog("BvPrompt");
    driver_type(prompt, "9:00\n");
    WAIT_UNTIL(driver_shows(prompt, "runs from 00:00 to 01:00"));
    driver_keys(prompt, "ctrl+a");
    driver_type(prompt, "0:42,5\n");
    WAIT_UNTIL(fabs(page->cursor_s - 42.5) < 0.01);
    g_assert_true(bv_interval_holds(bv_viewer_time(viewer_of(view)), 42.5));
    driver_close(view);
}

static void a_click_finds_the_planted_source(void)
{
    BvReadingView *view = open_and_click_the_spike("click.edf");
    const BvBeamState *state = driver_beam(view);
    g_assert_cmpfloat_with_epsilon(bv_viewer_page(viewer_of(view))->cursor_s, PLANTED_S, 0.01);
    g_assert_cmpfloat(bv_vec3_distance(state->beam->aim.place, PLANTED_PLACE), <, 15);
    g_assert_true(driver_shows(view, "Best: left temporal"));
    g_assert_true(driver_shows(view, "Unusual for this recording"));
    const BvMapSet *maps = bv_map_model_maps(bv_reading_view_maps(view));
    for (int i = 0; i < maps->fields[0]->count; i++)
        g_assert_cmpfloat_with_epsilon(maps->fields[0]->values[i],
                                       maps->fields[1]->values[i] + maps->fields[3]->values[i],
                                       1e-6);
    driver_keys(view, "Escape");
    WAIT_UNTIL(!state->beam);
    driver_close(view);
}

static void the_place_follows_drags_and_typing(void)
{
    BvReadingView *view = open_and_click_the_spike("place.edf");
    double best_explained = driver_beam(view)->beam->explained;
    GtkWidget *heads = driver_find(view, "BvHeadView");
    double third = gtk_widget_get_width(heads) / 3.0,
           middle = gtk_widget_get_height(heads) / 2.0 - 8;
    driver_drag(heads, third / 2, middle + 25, third / 2 + 25, middle);
    const BvBeamState *state = driver_beam(view);
    g_assert_true(state->is_pinned);
    g_assert_cmpfloat(state->beam->aim.place.x, >, 30);
    g_assert_cmpfloat(state->beam->explained, <, best_explained);

    driver_act(view, "win.place-angles");
    GtkWidget *depth = driver_find(view, "eccentricity");
    gtk_editable_set_text(driver_find(view, "theta"), "45");
    gtk_editable_set_text(driver_find(view, "phi"), "135");
    gtk_widget_grab_focus(depth);
    driver_type(depth, "0.95\n");
    WAIT_UNTIL(driver_shows(gtk_widget_get_root(depth), "outside the brain"));
    driver_keys(depth, "ctrl+a");
    driver_type(depth, "0,5\n");
    BvVec3 typed = bv_place_from_angles(45, 135, 0.5);
    WAIT_UNTIL(!state->is_busy && bv_vec3_distance(state->beam->aim.place, typed) < 1e-9);

    driver_act(view, "win.point(31.0)"); /* a chosen place stays from event to event */
    g_assert_cmpfloat(bv_vec3_distance(driver_beam(view)->beam->aim.place, typed), <, 1e-9);
    GtkWidget *map = driver_find(view, "BvMapView");
    driver_click(map, gtk_widget_get_width(map) / 2.0 + 40, gtk_widget_get_height(map) / 2.0);
    WAIT_UNTIL(state->aim.place.x > 10);
    driver_act(view, "win.search");
    g_assert_cmpfloat(bv_vec3_distance(driver_beam(view)->beam->aim.place, PLANTED_PLACE), <, 15);
    driver_close(view);
}

static void the_latest_request_wins(void)
{
    BvReadingView *view = driver_open(driver_planted_file("latest.edf"));
    for (int k = 0; k < 20; k++) {
        bv_viewer_point(viewer_of(view), 5 + k, FALSE);
        bv_beam_runner_pin_place(bv_viewer_runner(viewer_of(view)), (BvVec3){k, 0, 40});
        driver_act(view, k % 2 ? "win.method('block')" : "win.method('lms')");
        g_main_context_iteration(NULL, FALSE);
    }
    const BvBeam *beam = driver_beam(view)->beam;
    g_assert_cmpfloat(beam->beamformer->epoch->time_s, ==, 24);
    g_assert_cmpfloat(beam->aim.place.x, ==, 19);
    g_assert_cmpint(beam->aim.method, ==, BV_METHOD_BLOCK);
    bv_viewer_point(viewer_of(view), 40, FALSE);
    driver_close(view); /* with a job in hand */
}

static void note_beam(GArray *shown_x, BvBeamRunner *runner)
{
    const BvBeam *beam = bv_beam_runner_state(runner)->beam;
    if (beam && (shown_x->len == 0 ||
                 g_array_index(shown_x, double, shown_x->len - 1) != beam->aim.place.x))
        g_array_append_val(shown_x, beam->aim.place.x);
}

/* Without the main loop, no job can end between these requests. */
static void a_drag_shows_each_result_and_a_click_none_before_it(void)
{
    BvReadingView *view = driver_open(NULL);
    BvBeamRunner *runner = bv_viewer_runner(viewer_of(view));
    g_autoptr(GArray) shown_x = g_array_new(FALSE, FALSE, sizeof(double));
    g_signal_connect_swapped(runner, "changed", G_CALLBACK(note_beam), shown_x);
    bv_beam_runner_pin_place(runner, (BvVec3){1, 0, 40});
    bv_viewer_point(viewer_of(view), 2.75, FALSE);
    bv_beam_runner_pin_place(runner, (BvVec3){2, 0, 40});
    bv_viewer_point(viewer_of(view), 4.5, FALSE);
    bv_beam_runner_pin_place(runner, (BvVec3){3, 0, 40});
    bv_beam_runner_pin_place(runner, (BvVec3){4, 0, 40});
    bv_jobs_wait();
    static const double expected_x[] = {2, 4};
    g_assert_cmpmem(shown_x->data, shown_x->len * sizeof(double), expected_x, sizeof expected_x);
    g_signal_handlers_disconnect_by_data(runner, shown_x);
    driver_close(view);
}

static void a_closed_dialog_forgets_its_window(void)
{
    BvReadingView *view = driver_open(NULL);
    GtkWindow *window = GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(view)));
    driver_act(view, "win.export('page')");
    g_autoptr(GtkWindow) dialog =
        g_object_ref(driver_dialog("BvExportDialog")); /* as a worker does */
    g_assert_true(gtk_window_get_transient_for(dialog) == window);
    gtk_window_close(dialog);
    g_assert_null(gtk_window_get_transient_for(dialog));
    g_clear_object(&dialog);
    driver_close(view);
}

static void pictures_are_exported(void)
{
    BvReadingView *view = open_and_click_the_spike("export.edf");
    const char *png = test_path("typed.png");
    driver_keys(view, "ctrl+e");
    driver_keys(driver_dialog("BvExportDialog"), "Return");
    driver_choose_file(png);
    WAIT_UNTIL(g_file_test(png, G_FILE_TEST_EXISTS));
    g_autoptr(GdkTexture) saved = gdk_texture_new_from_filename(png, NULL);
    g_assert_cmpint(gdk_texture_get_width(saved), ==, 2400);

    gtk_widget_activate_action(GTK_WIDGET(view), "win.export-to", "(ss)", "maps",
                               test_path("maps.svg"));
    bv_jobs_wait();
    assert_starts_with(test_path("maps.svg"), "<?xml");
    gtk_widget_activate_action(GTK_WIDGET(view), "win.export-to", "(ss)", "map-2",
                               test_path("map.pdf"));
    /* The reader goes on while the picture is drawn. */
    driver_act(view, "win.escape");
    driver_act(view, "win.montage('average')");
    bv_jobs_wait();
    assert_starts_with(test_path("map.pdf"), "%PDF");
    gtk_widget_activate_action(GTK_WIDGET(view), "win.print-to", "s", test_path("sheets.pdf"));
    assert_starts_with(test_path("sheets.pdf"), "%PDF");
    driver_act(view, "win.copy('map-1')");
    bv_jobs_wait();
    g_assert_true(gdk_content_formats_contain_gtype(
        gdk_clipboard_get_formats(gtk_widget_get_clipboard(GTK_WIDGET(view))), GDK_TYPE_TEXTURE));

    gtk_widget_activate_action(GTK_WIDGET(view), "win.export-to", "(ss)", "page",
                               test_path("no/folder.png"));
    driver_expect_alert("No such file or directory");
    driver_close(view);
}

static void maps_are_set_one_by_one(void)
{
    BvReadingView *view = driver_open(NULL);
    BvMapModel *model = bv_reading_view_maps(view);
    driver_act(view, "win.preset('sequence')");
    driver_act(view, "win.point(2.75)");
    g_assert_cmpfloat_with_epsilon(bv_map_model_maps(model)->fields[3]->request.time_s,
                                   2.75 + 3 * BV_DEFAULT_STEP_S, 0.003);
    GtkWidget *first = driver_find(view, "BvMapView");
    driver_act(first, "map.pinned");
    driver_act(first, "map.style('dots')");
    driver_act(view, "win.point(5.25)");
    const BvMapSet *maps = bv_map_model_maps(model);
    g_assert_cmpfloat(maps->fields[0]->request.time_s, ==, 2.75);
    g_assert_cmpfloat(maps->fields[1]->request.time_s, >, 5.25);
    g_assert_cmpint(maps->maps[0].style, ==, BV_STYLE_DOTS);
    g_assert_cmpint(maps->maps[1].style, ==, BV_STYLE_RED_GREEN);

    driver_act(view, "win.preset('bands')");
    driver_drag(driver_find(view, "BvTraceView"), driver_x(view, 2), 100, driver_x(view, 6), 100);
    g_assert_cmpfloat_with_epsilon(bv_map_model_maps(model)->fields[2]->request.interval.from_s, 2,
                                   0.02);
    g_assert_cmpfloat_with_epsilon(bv_map_model_maps(model)->fields[2]->request.interval.to_s, 6,
                                   0.02);
    driver_act(first, "map.enlarge");
    WAIT_UNTIL(!driver_find(view, "BvTraceView"));
    driver_keys(view, "Escape ctrl+2");
    WAIT_UNTIL(driver_find(view, "BvTraceView") && bv_map_model_maps(model)->count == 2);
    driver_close(view);
}

static void bad_files_are_named_and_change_nothing(void)
{
    BvReadingView *view = driver_open(NULL);
    BvWindow *window = BV_WINDOW(gtk_widget_get_root(GTK_WIDGET(view)));
    bv_window_open(window, test_path("missing.edf"));
    driver_expect_alert("No such file");
    g_assert_true(g_file_set_contents(test_path("empty.edf"), "", 0, NULL));
    bv_window_open(window, test_path("empty.edf"));
    driver_expect_alert("empty");
    g_assert_true(g_file_set_contents(test_path("cut.edf"), "0       X", -1, NULL));
    bv_window_open(window, test_path("cut.edf"));
    driver_expect_alert("cut off");
    g_assert_true(bv_window_reading_view(window) == view);
    driver_act(view, "win.point(1000.0)");
    g_assert_nonnull(driver_beam(view)->error);
    WAIT_UNTIL(driver_shows(view, "outside the recording"));
    driver_close(view);
}

static void the_real_discharge_is_left_temporal(void)
{
    const char *path = test_data("epilepsy/sparcnet/LPD_sample4.edf");
    if (!path)
        return;
    BvReadingView *view = driver_open(path);
    driver_act(view, "win.go-to(20.0)");
    driver_click(driver_find(view, "BvTraceView"), driver_x(view, 23.4), 70);
    g_assert_cmpfloat(driver_beam(view)->beam->share, ==, 1);
    g_assert_cmpint(bv_epoch_count_repeats(bv_beam_epoch(driver_beam(view)->beam)), >, 5);
    g_assert_true(driver_shows(view, "left temporal"));
    driver_close(view);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/reading/keys", keys_page_and_scale);
    g_test_add_func("/reading/click", a_click_finds_the_planted_source);
    g_test_add_func("/reading/place", the_place_follows_drags_and_typing);
    g_test_add_func("/reading/latest-wins", the_latest_request_wins);
    g_test_add_func("/reading/drag-and-click", a_drag_shows_each_result_and_a_click_none_before_it);
    g_test_add_func("/reading/export", pictures_are_exported);
    g_test_add_func("/reading/maps", maps_are_set_one_by_one);
    g_test_add_func("/reading/bad-files", bad_files_are_named_and_change_nothing);
    g_test_add_func("/reading/real-discharge", the_real_discharge_is_left_temporal);
    g_test_add_func("/reading/closed-dialog", a_closed_dialog_forgets_its_window);
    return driver_run();
}
