#include "inverse/scene.h"
#include "support/support.h"

static void assert_finite(const BvBeam *beam)
{
    for (int i = 0; i < 3 * beam->moment->cols; i++)
        g_assert_true(isfinite(beam->moment->data[i] + beam->source->data[i / 3]));
    g_assert_true(
        isfinite(beam->snr + beam->er + beam->mean_er + beam->explained + beam->contrast));
}

static void assert_finite_by_every_method(const BvBeam *found)
{
    for (BvMethod method = 0; method < BV_N_METHODS; method++) {
        g_autoptr(BvBeam) beam =
            bv_beam_new(found->beamformer, (BvAim){found->aim.place, .method = method});
        assert_finite(beam);
    }
}

/* Of the temporal dipole's field, in the projection at the peak. */
static double share_kept(const BvBeam *beam)
{
    const BvEpoch *epoch = bv_beam_epoch(beam);
    g_autoptr(BvMatrix) lead_field = bv_epoch_lead_field(epoch, temporal_dipole.place),
                        truth = bv_lead_field_along(lead_field, temporal_dipole.moment),
                        at_peak = bv_columns_around(beam->courses.data, beam->peak, 0, 0);
    g_autoptr(BvMatrix) potentials = bv_matrix_ab(beam->fields, at_peak),
                        ours = bv_matrix_ab(epoch->subspace->mixing, potentials);
    return bv_dot(truth->rows, ours->data, truth->data) /
           bv_dot(truth->rows, truth->data, truth->data);
}

/* Takes the wiring, which holds the temporal dipole at `time_s`. */
static BvBeam *assert_found(BvWiring *wiring, double time_s, int rank)
{
    BvChance chance;
    BvBeam *beam = search(wiring, click_at(time_s), &chance);
    bv_wiring_unref(wiring);
    g_assert_cmpint(beam->beamformer->epoch->data->rows, ==, rank);
    /* It lies under the lowest electrodes, where height is least sure. */
    BvVec3 miss = bv_vec3_add(beam->aim.place, -1, temporal_dipole.place);
    g_assert_cmpfloat(hypot(miss.x, miss.y), <, 20);
    g_assert_cmpfloat(fabs(miss.z), <, 30);
    g_assert_cmpfloat_with_epsilon(share_kept(beam), 1, 0.3);
    g_assert_cmpfloat(chance.chance, <=, BV_UNUSUAL);
    assert_finite_by_every_method(beam);
    return beam;
}

static Scene *with_spike(const char *names)
{
    Scene *scene = scene_new(names, 256, 30, 1);
    scene_plant(scene, temporal_dipole, 15);
    return scene;
}

/* Takes the wiring. */
static void assert_refused(BvWiring *wiring, double time_s, const char *words)
{
    GError *error = NULL;
    g_assert_null(try_prepare(wiring, (BvEpochRequest){BV_NO_FILTERS, &time_s, 1}, &error));
    test_assert_refused(&error, words);
    bv_wiring_unref(wiring);
}

static void any_rate_gives_the_same_source(void)
{
    static const double rates_hz[] = {128, 200, 500, 1024, 5000};
    for (gsize r = 0; r < G_N_ELEMENTS(rates_hz); r++) {
        g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, rates_hz[r], 12, 1);
        scene_plant(scene, temporal_dipole, 6);
        bv_beam_unref(assert_found(scene_wiring(scene), 6, 18));
    }
}

static void removed_components_lower_the_rank(void)
{
    g_autoptr(Scene) scene = with_spike(SCENE_TEN_TWENTY);
    /* Two fields are projected out, as cleaning does, and the rest is rounded for a file. */
    static const Dipole eyes[] = {{{0, 75, -15}, {0, 1, 0}}, {{0, -70, 0}, {0, 1, 0}}};
    g_autoptr(BvMatrix) removed = bv_matrix_new(19, 3);
    for (int k = 0; k < 3; k++) {
        g_autoptr(BvMatrix) field = scene_field(scene, eyes[k % 2]);
        for (int i = 0; i < 19; i++)
            BV_AT(removed, i, k) = k < 2 ? field->data[i] : 1;
    }
    g_autoptr(BvMatrix) kept = bv_matrix_complement(removed),
                        reduced = bv_matrix_ab(kept, scene->samples);
    bv_matrix_free(scene->samples);
    scene->samples = bv_matrix_atb(kept, reduced);
    bv_beam_unref(assert_found(scene_wiring(scene), 15, 16));
    scene_write_edf(scene, test_path("cleaned.edf"), 30, (BvInterval){0});
    bv_beam_unref(assert_found(wiring_open(test_path("cleaned.edf")), 15, 16));
}

static void bridged_electrodes_count_once(void)
{
    g_autoptr(Scene) scene = with_spike(SCENE_TEN_TWENTY);
    double *p4 = scene_row(scene, "P4"), *o2 = scene_row(scene, "O2");
    for (int i = 0; i < scene->samples->cols; i++)
        p4[i] = o2[i] = (p4[i] + o2[i]) / 2;
    bv_beam_unref(assert_found(scene_wiring(scene), 15, 17));
}

static void a_very_noisy_channel_is_cancelled(void)
{
    g_autoptr(Scene) scene = with_spike(SCENE_TEN_TWENTY);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < scene->samples->cols; i++)
        scene_row(scene, "C4")[i] += 300 * bv_random_normal(random);
    bv_beam_unref(assert_found(scene_wiring(scene), 15, 18));
}

static void flat_channels_are_left_out(void)
{
    g_autoptr(Scene) scene = with_spike(SCENE_TEN_TWENTY);
    scene_flatten(scene, "O1", (BvInterval){0, 30});
    bv_beam_unref(assert_found(scene_wiring(scene), 15, 17));
    scene_flatten(scene, "C3", (BvInterval){13, 17});
    g_autoptr(BvBeam) beam = assert_found(scene_wiring(scene), 15, 16);
    g_autoptr(GPtrArray) warnings = bv_verdict_warnings(beam);
    g_assert_cmpuint(warnings->len, ==, 1);
    g_assert_cmpstr(warnings->pdata[0], ==, "1 channel is flat or missing here, and was left out.");
}

static void a_bipolar_only_file_works_within_its_rank(void)
{
    g_autoptr(Scene) scene = with_spike(SCENE_TEN_TWENTY);
    bv_beam_unref(assert_found(scene_bipolar_wiring(scene), 15, 16));
}

static void clicks_at_either_end_work(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 30, 1);
    scene_plant(scene, temporal_dipole, 0.25);
    scene_plant(scene, temporal_dipole, 29.625);
    bv_beam_unref(assert_found(scene_wiring(scene), 0.25, 18));
    bv_beam_unref(assert_found(scene_wiring(scene), 29.625, 18));
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    for (int k = 0; k < 4; k++) {
        BvEpochRequest request = click_at(k % 2 ? 29.9999 : 0);
        request.snaps = k >= 2;
        g_autoptr(BvBeam) beam = search(wiring, request, NULL);
        assert_finite_by_every_method(beam);
    }
    assert_refused(scene_wiring(scene), 31, "recording");
    assert_refused(scene_wiring(scene), -1, "recording");
}

static void the_ends_of_a_recording_are_not_events(void)
{
    int n_unusual = 0;
    for (guint32 seed = 1; seed <= 4; seed++) {
        g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 128, 20, seed);
        g_autoptr(BvWiring) wiring = scene_wiring(scene);
        for (int end = 0; end < 2; end++) {
            BvChance chance;
            bv_beam_unref(search(wiring, click_at(19.99 * end), &chance));
            g_assert_true(isnan(chance.chance));
            bv_beam_unref(search(wiring, click_at(0.17 + 19.65 * end), &chance));
            g_assert_false(isnan(chance.chance));
            n_unusual += chance.chance <= BV_UNUSUAL;
        }
    }
    g_assert_cmpint(n_unusual, <=, 2);
}

static void too_little_to_work_with_is_refused(void)
{
    g_autoptr(Scene) few = with_spike("F7 T3 C3 Cz"), scene = with_spike(SCENE_TEN_TWENTY);
    assert_refused(scene_wiring(few), 15, "electrodes");
    scene_flatten(scene, NULL, (BvInterval){10, 20});
    assert_refused(scene_wiring(scene), 15, "flat or missing at 15 s");
    g_autoptr(Scene) brief = scene_new(SCENE_TEN_TWENTY, 256, 2.5, 1);
    assert_refused(scene_wiring(brief), 1, "too little background");
    g_autoptr(Scene) one_source = scene_new(SCENE_TEN_TWENTY, 256, 10, 0);
    for (int k = 0; k < 50; k++)
        scene_plant(one_source, temporal_dipole, 0.2 * k);
    assert_refused(scene_wiring(one_source), 5, "independent channels");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/untidy/rates", any_rate_gives_the_same_source);
    g_test_add_func("/untidy/rank", removed_components_lower_the_rank);
    g_test_add_func("/untidy/bridge", bridged_electrodes_count_once);
    g_test_add_func("/untidy/noisy-channel", a_very_noisy_channel_is_cancelled);
    g_test_add_func("/untidy/flat-channel", flat_channels_are_left_out);
    g_test_add_func("/untidy/bipolar-file", a_bipolar_only_file_works_within_its_rank);
    g_test_add_func("/untidy/ends", clicks_at_either_end_work);
    g_test_add_func("/untidy/quiet-ends", the_ends_of_a_recording_are_not_events);
    g_test_add_func("/untidy/refusals", too_little_to_work_with_is_refused);
    return g_test_run();
}
