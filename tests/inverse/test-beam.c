#include "inverse/scene.h"
#include "support/support.h"

#define EVENT_S 20.0

static BvMatrix *random_matrix(GRand *random, int rows, int cols)
{
    BvMatrix *matrix = bv_matrix_new(rows, cols);
    for (int i = 0; i < rows * cols; i++)
        matrix->data[i] = bv_random_normal(random);
    return matrix;
}

static void assert_product(const BvMatrix *a, const BvMatrix *b, const BvMatrix *expected)
{
    g_autoptr(BvMatrix) product = bv_matrix_ab(a, b);
    g_assert_cmpfloat(test_distance(product, expected), <, 1e-8);
}

static void the_target_has_unit_gain_and_is_blocked(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 1, 0);
    g_autoptr(BvMatrix) identity = bv_matrix_identity(3), zero = bv_matrix_new(16, 3);
    for (int k = 0; k < 50; k++) {
        BvVec3 place = bv_vec3_scale(bv_random_direction(random), 1.6 * k);
        g_autoptr(BvMatrix) field = bv_sphere_lead_field(&scene->sphere, scene->sites, 19, place);
        g_autoptr(BvMatrix) noise = random_matrix(random, 19, 40),
                            covariance = bv_matrix_aat(noise, 1);
        g_autoptr(BvCanceller) canceller = bv_canceller_new(field);
        g_autoptr(BvMatrix) weights = bv_canceller_solve(canceller, covariance);
        assert_product(canceller->quiescent, field, identity);
        assert_product(canceller->blocking, field, zero);
        assert_product(weights, field, identity);
    }
}

static void the_block_solution_is_the_lcmv_filter(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    g_autoptr(BvMatrix) field = random_matrix(random, 15, 3), noise = random_matrix(random, 15, 30);
    g_autoptr(BvMatrix) covariance = bv_matrix_aat(noise, 1);
    g_autoptr(BvCanceller) canceller = bv_canceller_new(field);
    g_autoptr(BvMatrix) weights = bv_canceller_solve(canceller, covariance);
    /* (GᵀC⁻¹G) W = GᵀC⁻¹, with 0.1% loading. */
    bv_matrix_load_diagonal(covariance, 1e-3);
    g_autoptr(BvMatrix) inverse = bv_matrix_inverse(covariance),
                        right = bv_matrix_atb(field, inverse), gram = bv_matrix_ab(right, field);
    assert_product(gram, weights, right);
}

static void snr_is_the_peak_over_the_second_around_it(void)
{
    double samples[400];
    for (int i = 0; i < 400; i++) {
        int away = ABS(i - 200);
        samples[i] = away <= 2 ? 6 : away <= 20 || away > 100 ? 1000 : 2 - 4 * (i % 2);
    }
    g_assert_cmpfloat_with_epsilon(bv_snr(samples, 400, 200, 200), 3, 1e-12);
    g_assert_cmpfloat_with_epsilon(bv_snr(samples + 200, 200, 0, 200), 3, 1e-12);
}

static double likeness(const BvBeam *beam, BvShape shape)
{
    double both = 0, ours = 0, true = 0;
    for (int i = -25; i <= 90; i++) {
        double value = source_at(beam, EVENT_S + i / 256.0),
               truth = bv_shape_value(shape, i / 256.0);
        both += value * truth;
        ours += value * value;
        true += truth * truth;
    }
    return both / sqrt(ours * true);
}

static BvWiring *planted(Dipole dipole)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 40, 1);
    scene_plant(scene, dipole, EVENT_S);
    return scene_wiring(scene);
}

static void every_method_recovers_a_strong_source(void)
{
    Dipole dipole = {{23, 23, 32}, {1500, -1000, -1200}, BV_SHAPE_BIPHASIC};
    g_autoptr(BvWiring) wiring = planted(dipole);
    for (BvInput input = 0; input <= BV_INPUT_BIPOLAR; input++) {
        BvEpochRequest request = click_at(EVENT_S);
        request.input = input;
        g_autoptr(BvBeam) found = search(wiring, request, NULL);
        g_assert_cmpfloat(bv_vec3_distance(found->aim.place, dipole.place), <, 5);
        for (BvMethod method = 0; method < BV_N_METHODS; method++) {
            g_autoptr(BvBeam) beam =
                bv_beam_new(found->beamformer, (BvAim){found->aim.place, .method = method});
            g_test_message("%s, %s", bv_input_choices[input].id, bv_method_choices[method].id);
            g_assert_cmpfloat(bv_vec3_angle(beam->orientation, dipole.moment), <, 10);
            g_assert_cmpfloat_with_epsilon(source_at(beam, EVENT_S) / bv_vec3_length(dipole.moment),
                                           1, 0.15);
            g_assert_cmpfloat(likeness(beam, dipole.shape), >, 0.9);
            g_assert_cmpfloat(beam->explained, >, 0.9);
        }
    }
}

static void adapting_beats_the_fixed_weights_on_a_faint_source(void)
{
    g_autoptr(BvWiring) wiring = planted(deep_dipole);
    g_autoptr(BvBeamformer) beamformer = prepare(wiring, click_at(EVENT_S));
    double snr[BV_N_METHODS];
    for (BvMethod method = 0; method < BV_N_METHODS; method++) {
        g_autoptr(BvBeam) beam =
            bv_beam_new(beamformer, (BvAim){deep_dipole.place, deep_dipole.moment, method});
        g_assert_cmpfloat_with_epsilon(beam->er * beam->input_snr, beam->snr, 1e-9);
        g_assert_cmpfloat(bv_vec3_angle(beam->orientation, deep_dipole.moment), <, 1e-3);
        snr[method] = beam->snr;
    }
    for (BvMethod method = BV_METHOD_LMS; method < BV_N_METHODS; method++) {
        g_assert_cmpfloat(snr[method], >, 1.1 * snr[BV_METHOD_FIXED]);
        g_assert_cmpfloat(snr[BV_METHOD_AUTO], >, 1.2 * snr[method]);
    }
}

static void auto_keeps_a_clear_slow_wave_and_its_size(void)
{
    g_autoptr(BvWiring) wiring = planted(temporal_dipole);
    BvEpochRequest request = click_at(EVENT_S);
    request.filters.highpass_hz = 0.3;
    g_autoptr(BvBeam) beam = search(wiring, request, NULL);
    double size = bv_vec3_length(temporal_dipole.moment);
    g_assert_cmpfloat_with_epsilon(source_at(beam, EVENT_S) / size, 1, 0.15);
    g_assert_cmpfloat_with_epsilon(source_at(beam, EVENT_S + 0.2) / size, 0.45, 0.15);
    g_assert_cmpfloat(likeness(beam, BV_SHAPE_SPIKE_WAVE), >, 0.9);
}

static void a_wrong_place_explains_little(void)
{
    g_autoptr(BvWiring) wiring = planted(temporal_dipole);
    g_autoptr(BvBeamformer) beamformer = prepare(wiring, click_at(EVENT_S));
    g_autoptr(BvBeam) right = bv_beam_new(beamformer, (BvAim){.place = temporal_dipole.place});
    g_autoptr(BvBeam) wrong = bv_beam_new(beamformer, (BvAim){.place = {50, -30, 30}});
    g_assert_cmpfloat(right->explained, >, 0.8);
    g_assert_cmpfloat(wrong->explained, <, 0.5);
    g_assert_cmpfloat(wrong->share, ==, 0);
}

static void the_projection_is_the_field_in_the_montage(void)
{
    g_autoptr(BvWiring) wiring = planted(temporal_dipole);
    g_autoptr(BvBeam) beam = search(wiring, click_at(EVENT_S), NULL);
    g_autoptr(BvMontage) montage = bv_montage_new(wiring, "");
    bv_montage_add_pair(montage, "F7", "Cz");
    g_autoptr(BvMatrix) projector = bv_beam_projector(beam, montage);
    for (int k = 0; k < projector->cols; k++)
        g_assert_cmpfloat_with_epsilon(projector->data[k],
                                       BV_AT(beam->fields, bv_wiring_find(wiring, "F7"), k) -
                                           BV_AT(beam->fields, bv_wiring_find(wiring, "Cz"), k),
                                       1e-9);
    /* The paper's methods project through the place's own lead field. */
    g_autoptr(BvBeam) block =
        bv_beam_new(beam->beamformer, (BvAim){beam->aim.place, .method = BV_METHOD_BLOCK});
    g_autoptr(BvMatrix) lead_field = bv_head_lead_field(bv_beam_epoch(beam)->head, beam->aim.place);
    g_assert_cmpfloat(test_distance(block->fields, lead_field), <,
                      0.002 *
                          sqrt(bv_dot(3 * lead_field->rows, lead_field->data, lead_field->data)));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/beam/constraints", the_target_has_unit_gain_and_is_blocked);
    g_test_add_func("/beam/lcmv", the_block_solution_is_the_lcmv_filter);
    g_test_add_func("/beam/snr", snr_is_the_peak_over_the_second_around_it);
    g_test_add_func("/beam/recovery", every_method_recovers_a_strong_source);
    g_test_add_func("/beam/gain", adapting_beats_the_fixed_weights_on_a_faint_source);
    g_test_add_func("/beam/slow-wave", auto_keeps_a_clear_slow_wave_and_its_size);
    g_test_add_func("/beam/mis-aim", a_wrong_place_explains_little);
    g_test_add_func("/beam/projection", the_projection_is_the_field_in_the_montage);
    return g_test_run();
}
