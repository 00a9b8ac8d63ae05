#include "inverse/scene.h"
#include "support/support.h"

static BvUse use_at(const BvBeamformer *beamformer, double time_s)
{
    const BvEpoch *epoch = beamformer->epoch;
    return epoch->background
        ->uses[bv_timebase_column(epoch->timebase, time_s) / epoch->timebase->block_length];
}

/* From the first block that is not outside to the last. */
static BvInterval span_of(const BvBeamformer *beamformer)
{
    BvInterval span = {INFINITY}, run;
    BvUse use;
    for (int block = 0; bv_background_next_run(beamformer->epoch->background, &block, &run, &use);)
        span = (BvInterval){MIN(span.from_s, run.from_s), run.to_s};
    return span;
}

static void assert_left_out(const BvBeamformer *beamformer, double from_s, double to_s)
{
    for (int step = 0; from_s + 0.01 * step <= to_s; step++)
        if (use_at(beamformer, from_s + 0.01 * step) <= BV_USE_RESIDUAL)
            g_error("%g s of %g–%g s was used as background", from_s + 0.01 * step, from_s, to_s);
}

static BvBeamformer *prepare_scene(const Scene *scene, BvEpochRequest request)
{
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    return prepare(wiring, request);
}

static void the_event_and_its_look_alikes_stay_out(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 40, 1);
    static const double times_s[] = {20, 4.3, 16.9, 33.1};
    for (int k = 0; k < 4; k++)
        scene_plant(scene, temporal_dipole, times_s[k]);
    g_autoptr(BvBeamformer) beamformer = prepare_scene(scene, click_at(20));
    const BvBackground *background = beamformer->epoch->background;
    assert_left_out(beamformer, 19.5, 20.5);
    for (int k = 1; k < 4; k++) {
        g_assert_cmpint(use_at(beamformer, times_s[k]), ==, BV_USE_ALIKE);
        assert_left_out(beamformer, times_s[k] - 0.1, times_s[k] + 0.3);
    }
    g_assert_cmpint(bv_epoch_count_repeats(beamformer->epoch), ==, 3);
    g_assert_cmpfloat(bv_background_seconds(background), >, 28);
}

static void the_measured_second_does_not_train_the_weights(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 40, 1);
    BvEpochRequest request = {BV_NO_FILTERS, &(double){20}, 1};
    g_autoptr(BvBeamformer) before = prepare_scene(scene, request);
    for (int i = -127; i <= 127; i++)
        scene_row(scene, "C3")[20 * 256 + i] += 300 * sin(i);
    g_autoptr(BvBeamformer) after = prepare_scene(scene, request);
    double traces[2] = {0};
    for (int i = 0; i < before->epoch->covariance->rows; i++) {
        traces[0] += BV_AT(before->epoch->covariance, i, i);
        traces[1] += BV_AT(after->epoch->covariance, i, i);
    }
    g_assert_cmpfloat_with_epsilon(traces[1] / traces[0], 1, 0.02);
}

static void whole_blinks_stay_out(void)
{
    for (guint32 seed = 1; seed <= 6; seed++) {
        g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 40, seed);
        g_autoptr(BvBeamformer) beamformer = prepare_scene(scene, click_at(20));
        g_autoptr(GArray) blinks = scene_blinks(scene);
        g_assert_cmpuint(blinks->len, >=, 3);
        for (guint k = 0; k < blinks->len; k++) {
            double peak_s = g_array_index(blinks, double, k);
            assert_left_out(beamformer, peak_s - 0.125, peak_s + 0.25); /* to 2% of its height */
        }
        g_assert_cmpfloat(bv_background_seconds(beamformer->epoch->background), >, 30);
    }
}

static void pops_other_discharges_and_flat_stretches_stay_out(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 40, 2);
    scene_plant(scene, deep_dipole, 20);
    scene_pop(scene, "P3", 6.1, 120);
    scene_plant(scene, temporal_dipole, 16);
    scene_flatten(scene, NULL, (BvInterval){25, 28});
    scene_flatten(scene, "C4", (BvInterval){33, 35});
    g_autoptr(BvBeamformer) beamformer = prepare_scene(scene, click_at(20));
    assert_left_out(beamformer, 6.05, 6.35);
    assert_left_out(beamformer, 15.95, 16.3);
    assert_left_out(beamformer, 24.9, 28.1);
    assert_left_out(beamformer, 32.9, 35.1);
    g_assert_cmpint(use_at(beamformer, 34), ==, BV_USE_FLAT);
}

static void ten_seconds_are_enough(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 10, 1);
    scene_plant(scene, deep_dipole, 5);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    BvChance chance;
    g_autoptr(BvBeam) beam = search(wiring, click_at(5), &chance);
    g_assert_cmpfloat(bv_vec3_distance(beam->aim.place, deep_dipole.place), <, 15);
    g_assert_cmpfloat(beam->er, >, 1.3);
    g_assert_cmpfloat(chance.chance, <=, BV_UNUSUAL);
}

static void periodic_discharges_are_not_cancelled(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 40, 1);
    for (int second = 1; second < 40; second++)
        scene_plant(scene, temporal_dipole, second);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvBeam) beam = search(wiring, click_at(20), NULL);
    g_assert_cmpint(bv_epoch_count_repeats(bv_beam_epoch(beam)), >=, 35);
    g_assert_cmpfloat(bv_vec3_distance(beam->aim.place, temporal_dipole.place), <, 20);
    g_assert_cmpfloat_with_epsilon(source_at(beam, 20) / bv_vec3_length(temporal_dipole.moment), 1,
                                   0.3);
}

static void a_chosen_interval_is_what_is_learnt_from(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 90, 1);
    scene_plant(scene, temporal_dipole, 75);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    BvEpochRequest request = click_at(75);
    request.background = (BvInterval){5, 30};
    g_autoptr(BvBeam) found = search(wiring, request, NULL);
    g_assert_cmpfloat(span_of(found->beamformer).from_s, ==, 5);
    g_assert_cmpfloat(span_of(found->beamformer).to_s, ==, 30);
    g_assert_cmpfloat(bv_vec3_distance(found->aim.place, temporal_dipole.place), <, 12);
    for (BvMethod method = 0; method < BV_N_METHODS; method++) {
        g_autoptr(BvBeam) beam =
            bv_beam_new(found->beamformer, (BvAim){temporal_dipole.place, .method = method});
        g_assert_cmpfloat_with_epsilon(source_at(beam, 75) / bv_vec3_length(temporal_dipole.moment),
                                       1, 0.3);
    }
    request.background = (BvInterval){70, 80};
    g_autoptr(BvBeamformer) overlapping = prepare(wiring, request);
    assert_left_out(overlapping, 74.5, 75.5);
}

static void assert_refused(BvWiring *wiring, double time_s, BvInterval background,
                           const char *words)
{
    GError *error = NULL;
    g_assert_null(try_prepare(
        wiring, (BvEpochRequest){BV_NO_FILTERS, &time_s, 1, .background = background}, &error));
    test_assert_refused(&error, words);
}

static void nothing_spans_a_gap(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 40, 1);
    scene_plant(scene, temporal_dipole, 17);
    const char *path = test_path("gap.edf");
    scene_write_edf(scene, path, 40, (BvInterval){15, 25});
    g_autoptr(BvWiring) wiring = wiring_open(path);
    g_autoptr(BvBeam) beam = search(wiring, click_at(27), NULL);
    BvInterval used = span_of(beam->beamformer);
    g_assert_cmpfloat(used.from_s, ==, 25);
    g_assert_cmpfloat(used.to_s, ==, 50);
    g_assert_cmpfloat(bv_vec3_distance(beam->aim.place, temporal_dipole.place), <, 8);
    BvEpochRequest across = click_at(27);
    across.background = (BvInterval){0, 20};
    g_autoptr(BvBeamformer) beamformer = prepare(wiring, across);
    g_assert_cmpfloat(span_of(beamformer).to_s, ==, 15);
    assert_refused(wiring, 20, (BvInterval){0}, "gap");
    assert_refused(wiring, 27, (BvInterval){10, 30}, "spans a gap");
    assert_refused(wiring, 27, (BvInterval){16, 24}, "Nothing was recorded");
    assert_refused(wiring, 27, (BvInterval){60, 70}, "Nothing was recorded");
    assert_refused(wiring, 27, (BvInterval){3, 4}, "too little background");
    assert_refused(wiring, 27, (BvInterval){3.001, 3.002}, "too little background");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/background/event", the_event_and_its_look_alikes_stay_out);
    g_test_add_func("/background/honest-gain", the_measured_second_does_not_train_the_weights);
    g_test_add_func("/background/blinks", whole_blinks_stay_out);
    g_test_add_func("/background/artefacts", pops_other_discharges_and_flat_stretches_stay_out);
    g_test_add_func("/background/ten-seconds", ten_seconds_are_enough);
    g_test_add_func("/background/periodic", periodic_discharges_are_not_cancelled);
    g_test_add_func("/background/chosen", a_chosen_interval_is_what_is_learnt_from);
    g_test_add_func("/background/gap", nothing_spans_a_gap);
    return g_test_run();
}
