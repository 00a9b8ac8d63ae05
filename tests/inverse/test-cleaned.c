/* Estimates from an EEG whose artefacts are reduced. */
#include "signal/artefact-scene.h"

#include "support/support.h"

static BvEstimate *place(BvWiring *wiring, double time_s)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    BvLocalizeRequest request = {BV_LOCALIZER_AUTO, click_at(time_s)};
    request.epoch.filters.reduced = BV_REDUCE_EYES;
    BvEstimate *estimate = bv_localize(head, &request, NULL, &error);
    g_assert_no_error(error);
    return estimate;
}

/* How much of a blink's field reaches the data's space, as it does through a lead field. */
static double blink_passed(BvWiring *wiring, double time_s)
{
    BvEpochRequest request = click_at(time_s);
    request.filters.reduced = BV_REDUCE_EYES;
    g_autoptr(BvBeamformer) beamformer = prepare(wiring, request);
    const BvEpoch *epoch = beamformer->epoch;
    g_autoptr(BvMatrix) field = bv_matrix_new(G_N_ELEMENTS(blink_field), 1);
    bv_axpy(field->rows, 1, blink_field, field->data);
    bv_matrix_centre_columns(field);
    g_autoptr(BvMatrix) passed = bv_matrix_ab(epoch->subspace->mixing, field);
    return sqrt(bv_dot(passed->rows, passed->data, passed->data) /
                bv_dot(field->rows, field->data, field->data));
}

static gboolean tells_of_a_field(const BvEstimate *estimate)
{
    for (guint i = 0; i < estimate->warnings->len; i++)
        if (strstr(estimate->warnings->pdata[i], "Its field is left out"))
            return TRUE;
    return FALSE;
}

static void a_wave_within_a_blink_keeps_its_place(void)
{
    const Dipole frontal = {{-35, 40, 35}, {350, -400, -350}, BV_SHAPE_SPIKE};
    const double in_blink_s = 16, clear_s = 22;
    g_autoptr(Scene) scene = clean_scene(200, 40);
    bv_matrix_free(spoil(scene, BV_REDUCE_EYES));
    scene_plant(scene, frontal, in_blink_s);
    scene_plant(scene, frontal, clear_s);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvEstimate) within = place(wiring, in_blink_s), clear = place(wiring, clear_s);
    g_assert_cmpfloat(blink_passed(wiring, in_blink_s), <, 0.15);
    g_assert_cmpfloat(blink_passed(wiring, clear_s), >, 0.99);
    g_assert_true(tells_of_a_field(within));
    g_assert_false(tells_of_a_field(clear));
    g_assert_cmpfloat(bv_vec3_distance(within->sources[0].position, frontal.place), <,
                      within->sources[0].confidence_mm);
    g_assert_cmpfloat(within->sources[0].confidence_mm, <, 30);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/cleaned/within-a-blink", a_wave_within_a_blink_keeps_its_place);
    return g_test_run();
}
