/* An intracranial recording in the real window. */
#include "driver.h"
#include "inverse/implanted.h"
#include "recording/image-samples.h"
#include "recording/samples.h"

static BvReadingView *open_as_intracranial(const char *path)
{
    BvReadingView *view = driver_open(path);
    g_assert_true(driver_shows(view, "Read as Intracranial"));
    driver_click(driver_find(view, "offer_button"), 20, 10);
    WAIT_UNTIL(bv_document_wiring(document_of(view))->contacts);
    driver_settle(view);
    return view;
}

static const BvMapSet *maps_of(BvReadingView *view)
{
    return bv_map_model_maps(bv_reading_view_maps(view));
}

static void one_click_leads_there_and_is_kept(void)
{
    const char *path = implanted_file("kept");
    BvReadingView *view = open_as_intracranial(path);
    const BvPage *page = bv_viewer_page(viewer_of(view));
    g_assert_cmpstr(BV_MONTAGE_ROW(page->montage, 0)->label, ==, "G1-G2");
    g_assert_cmpuint(page->montage->rows->len, ==, 28 + 7 + 5);
    g_assert_cmpfloat(page->uv_per_mm, >=, 20);
    g_assert_cmpint(maps_of(view)->fields[0]->count, ==, 45);
    g_assert_true(driver_shows(view, "left out of maps and sources: H6"));
    g_assert_null(driver_find(view, "offer_button"));

    /* The scalp's settings are its own. */
    driver_act(view, "win.sensitivity(200.0)");
    driver_act(view, "win.undo");
    WAIT_UNTIL(!bv_document_wiring(document_of(view))->contacts);
    g_assert_cmpfloat(page->uv_per_mm, ==, BV_CLINICAL_UV_PER_MM);
    driver_act(view, "win.redo");
    WAIT_UNTIL(bv_document_wiring(document_of(view))->contacts);
    driver_close(view);
    JsonObject *info = test_json(test_cli("info", path, "--json", NULL));
    g_assert_cmpstr(json_object_get_string_member(info, "head"), ==, "intracranial");
}

static void positions_are_asked_for_when_missing(void)
{
    const char *path = implanted_file("unplaced");
    g_assert_cmpint(rename(test_path("unplaced_electrodes.tsv"), test_path("other.tsv")), ==, 0);
    BvReadingView *view = open_as_intracranial(path);
    g_assert_null(maps_of(view));
    driver_act(view, "win.point(4.5)");
    WAIT_UNTIL(bv_viewer_beam(viewer_of(view))->error);
    driver_click(driver_find(view, "BvHeadView"), 50, 40);
    driver_click(driver_find(view, "offer_button"), 20, 10);
    driver_choose_file(test_path("other.tsv"));
    WAIT_UNTIL(maps_of(view) && bv_viewer_beam(viewer_of(view))->beam);

    driver_act(view, "win.details");
    GtkWindow *details = driver_dialog("BvDetailsDialog");
    g_assert_true(driver_shows(details, "Depth electrode H"));
    adw_combo_row_set_selected(driver_find(details, "head"), BV_HEAD_SCALP);
    WAIT_UNTIL(!bv_document_wiring(document_of(view))->contacts);
    gtk_window_destroy(details);
    driver_close(view);
}

static void details_choose_the_space_and_the_mri(void)
{
    BvReadingView *view = open_as_intracranial(implanted_file("anatomy"));
    driver_act(view, "win.details");
    GtkWindow *details = driver_dialog("BvDetailsDialog");
    g_assert_true(driver_shows(details, "Not known, so the template brain is not used"));
    adw_combo_row_set_selected(driver_find(details, "space"), BV_SPACE_MNI);
    WAIT_UNTIL(driver_shows(details, "MNI, so the template brain names the regions"));

    g_autoptr(GString) unoriented = make_nifti((Nifti){.has_no_sform = TRUE}),
                       good = make_nifti((Nifti){0});
    g_signal_emit_by_name(driver_find(details, "choose_mri"), "clicked");
    driver_choose_file(put_bytes(test_path("unoriented.nii"), unoriented));
    driver_expect_alert("states no orientation");
    g_signal_emit_by_name(driver_find(details, "choose_mri"), "clicked");
    driver_choose_file(put_bytes(test_path("good.nii"), good));
    WAIT_UNTIL(bv_document_wiring(document_of(view))->implant->mri);
    g_signal_emit_by_name(driver_find(details, "forget_mri"), "clicked");
    WAIT_UNTIL(!bv_document_wiring(document_of(view))->implant->mri);

    adw_view_stack_set_visible_child_name(driver_find(details, "AdwViewStack"), "channels");
    WAIT_UNTIL(driver_shows(details, "gyrus"));
    gtk_window_destroy(details);
    driver_close(view);
}

static void a_click_beamforms_and_the_aim_follows(void)
{
    BvReadingView *view = open_as_intracranial(implanted_file("aimed"));
    driver_click(driver_find(view, "BvTraceView"), driver_x(view, IMPLANTED_S), 100);
    const BvBeamState *state = driver_beam(view);
    g_assert_cmpfloat(bv_vec3_distance(state->aim.place, IMPLANTED_PLACE), <, 3);
    g_assert_true(driver_shows(view, "mm from G"));
    g_assert_true(driver_shows(view, "Unusual for this recording"));

    GtkWidget *heads = driver_find(view, "BvHeadView"), *z = driver_find(view, "z");
    double third = gtk_widget_get_width(heads) / 3.0;
    driver_drag(heads, third / 2 - 5, 60, third / 2 - 15, 45);
    g_assert_cmpfloat(driver_beam(view)->beam->aim.place.x, <, -10);

    gtk_editable_set_text(driver_find(view, "x"), "-5");
    gtk_editable_set_text(driver_find(view, "y"), "5");
    gtk_widget_grab_focus(z);
    driver_keys(z, "ctrl+a");
    driver_type(z, "90\n");
    WAIT_UNTIL(driver_shows(gtk_widget_get_root(z), "outside the brain"));
    driver_keys(z, "ctrl+a");
    driver_type(z, "50\n");
    WAIT_UNTIL(!state->is_busy &&
               bv_vec3_distance(state->beam->aim.place, (BvVec3){-5, 5, 50}) == 0);

    GtkWidget *map = driver_find(view, "BvMapView");
    const BvWiring *wiring = bv_document_wiring(document_of(view));
    int contact = bv_wiring_find(wiring, "G32");
    BvPoint site = bv_disc_site(bv_map_model_disc(bv_reading_view_maps(view), FALSE), contact);
    BvRect square =
        bv_map_disc_rect((BvRect){0, 0, gtk_widget_get_width(map), gtk_widget_get_height(map)});
    driver_click(map, square.x + (1 + site.x) * square.width / 2,
                 square.y + (1 + site.y) * square.height / 2);
    WAIT_UNTIL(bv_vec3_distance(state->aim.place, wiring->contacts[contact]) < 22);
    driver_close(view);
}

static void a_pinned_map_outlasts_the_files_growth(void)
{
    const char *path = implanted_file("growing");
    g_autofree char *bytes = NULL;
    gsize length;
    g_assert_true(g_file_get_contents(path, &bytes, &length, NULL));
    gsize rest = (length - g_ascii_strtoull(bytes + 184, NULL, 10)) / 4;
    g_assert_true(g_file_set_contents(path, bytes, (gssize)(length - rest), NULL));
    BvReadingView *view = open_as_intracranial(path);
    driver_act(view, "win.follow");
    WAIT_UNTIL(bv_document_recording(document_of(view))->is_growing);
    driver_act(view, "win.point(4.5)");
    driver_beam(view);
    GtkWidget *map = driver_find(view, "BvMapView");
    driver_act(map, "map.origin('beamformed')");
    driver_act(map, "map.pinned");
    double pinned = maps_of(view)->fields[0]->values[12];
    driver_act(view, "win.point(2.0)");
    driver_beam(view);

    FILE *file = fopen(path, "ab");
    g_assert_nonnull(file);
    g_assert_cmpuint(fwrite(bytes + length - rest, 1, rest, file), ==, rest);
    g_assert_cmpint(fclose(file), ==, 0);
    WAIT_UNTIL(bv_document_recording(document_of(view))->duration_s == 16);
    g_assert_cmpfloat(maps_of(view)->fields[0]->values[12], ==, pinned);
    driver_close(view);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    g_test_add_func("/intracranial/one-click", one_click_leads_there_and_is_kept);
    g_test_add_func("/intracranial/positions", positions_are_asked_for_when_missing);
    g_test_add_func("/intracranial/aim", a_click_beamforms_and_the_aim_follows);
    g_test_add_func("/intracranial/pinned", a_pinned_map_outlasts_the_files_growth);
    g_test_add_func("/intracranial/anatomy", details_choose_the_space_and_the_mri);
    return driver_run();
}
