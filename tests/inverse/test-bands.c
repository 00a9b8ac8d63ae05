#include "inverse/scene.h"
#include "support/support.h"

static BvMatrix *white_noise(int rows, int cols)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    BvMatrix *noise = bv_matrix_new(rows, cols);
    for (int i = 0; i < rows * cols; i++)
        noise->data[i] = bv_random_normal(random);
    return noise;
}

static void the_bands_add_up_to_the_signal(void)
{
    static const double rates_hz[] = {64, 128, 199.5, 256, 1000, 5000};
    for (gsize r = 0; r < G_N_ELEMENTS(rates_hz); r++) {
        for (int rank = 4; rank <= 256; rank *= 8) {
            g_autoptr(BvMatrix) data = white_noise(2, (int)(3.3 * rates_hz[r]));
            BvBandPlan plan = bv_band_plan(rates_hz[r], rank, 10);
            g_autoptr(BvBandSplit) split =
                bv_band_split_new(&(BvStretch){7, rates_hz[r], data}, &plan);
            g_autoptr(BvMatrix) spectrum = bv_matrix_new(4, split->length / 2 + 1);
            for (int k = 0; k < plan.count; k++)
                bv_band_accumulate(&split->bands[k], split->bands[k].bins, 1, spectrum);
            g_autoptr(BvMatrix) padded = bv_band_synthesise(split, spectrum, NULL, split->length);
            g_autoptr(BvMatrix) again = bv_matrix_slice(padded, 0, 2, split->padding, data->cols);
            g_assert_cmpfloat(test_distance(again, data), <, 1e-9);
        }
    }
}

static void less_background_trains_fewer_bands(void)
{
    g_assert_cmpint(bv_band_plan(256, 18, 4).count, <, bv_band_plan(256, 18, 36).count);
    g_assert_cmpint(bv_band_plan(256, 63, 36).count, <, bv_band_plan(256, 18, 36).count);
}

static void white_noise_has_its_variance_in_every_band(void)
{
    BvStretch stretch = {0, 200, white_noise(2, 200 * 1000)};
    bv_matrix_scale_row(stretch.data, 1, 3);
    g_autofree gboolean *flat = g_new0(gboolean, stretch.data->cols);
    g_autoptr(BvBackground) background = bv_background_select(stretch, flat, &stretch, 100);
    BvBandPlan plan = bv_band_plan(200, 2, 1000);
    g_autoptr(BvBandSplit) split = bv_band_split_new(&stretch, &plan);
    g_autoptr(BvBandModel) model = bv_band_model_new(split, background, 100);
    for (int k = 0; k < model->count; k++) {
        g_assert_cmpfloat_with_epsilon(BV_AT(model->precisions[k], 0, 0), 1, 0.2);
        g_assert_cmpfloat_with_epsilon(9 * BV_AT(model->precisions[k], 1, 1), 1, 0.2);
    }
}

static void the_fitted_waveform_scores_no_less_than_any_template(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 30, 1);
    scene_plant(scene, temporal_dipole, 15);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvBeamformer) beamformer = prepare(wiring, click_at(15));
    const BvMatrix *mixing = beamformer->epoch->mixing;
    for (int w = 0; w < BV_N_WIDTHS; w++) {
        /* With all factors 1, the sum over bands is the plain filter's output. */
        BvWaveFit plain = {w};
        for (int k = 0; k < 2 * BV_MOST_BANDS; k += 2)
            plain.factors[k] = 1;
        g_autoptr(BvMatrix) vector = NULL;
        bv_matrix_free(bv_wave_filter(beamformer->wave, &plain, mixing, &vector));
        const double *evidence = beamformer->evidence[w].vector->data;
        g_assert_cmpfloat_with_epsilon(bv_dot(mixing->rows, vector->data, vector->data) /
                                           bv_dot(mixing->rows, evidence, evidence),
                                       1, 1e-3);
        g_autoptr(BvScan) scan =
            bv_scan_new(beamformer, (BvScope){BV_SCOPE_PLACE, temporal_dipole.place});
        g_autoptr(BvMatrix) parts = bv_matrix_abt(scan->bases[w], beamformer->evidence[w].vector);
        g_assert_cmpfloat(bv_beamformer_fit(beamformer, temporal_dipole.place, (BvVec3){0}).score,
                          >, bv_dot(3, parts->data, parts->data));
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/bands/sum-to-one", the_bands_add_up_to_the_signal);
    g_test_add_func("/bands/plan", less_background_trains_fewer_bands);
    g_test_add_func("/bands/density", white_noise_has_its_variance_in_every_band);
    g_test_add_func("/bands/wave-fit", the_fitted_waveform_scores_no_less_than_any_template);
    return g_test_run();
}
