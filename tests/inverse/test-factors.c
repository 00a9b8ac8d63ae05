/* The fit of fields and waveforms recovers what was planted, and knows its own error. */
#include "inverse/discharges.h"
#include "inverse/factors.h"

static BvMatrix *weighed_data(const BvEpoch *epoch)
{
    g_autoptr(BvMatrix) spectrum = bv_bands_weigh(epoch->model, epoch->spectrum);
    return bv_spectrum_synthesise(spectrum, NULL, epoch->data->cols);
}

/* The error's χ² against its stated covariance should be about the number of signals. */
static void a_spikes_field_has_the_stated_error(void)
{
    double sizes[9], misfits[9]; /* judged by their medians, as a blink may fall on a spike */
    for (guint32 seed = 1; seed <= 9; seed++) {
        g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, DISCHARGE_HZ, 40, seed);
        scene_plant(scene, deep_dipole, 20);
        g_autoptr(BvWiring) wiring = scene_wiring(scene);
        g_autoptr(BvBeamformer) beamformer = prepare(wiring, click_at(20));
        const BvPattern *spike = &beamformer->components->spike;
        g_autoptr(BvMatrix) lead_field = bv_epoch_lead_field(beamformer->epoch, deep_dipole.place),
                            truth = bv_lead_field_along(lead_field, deep_dipole.moment),
                            precision = bv_matrix_inverse(spike->covariance);
        g_autoptr(BvMatrix) weights = bv_moment_weights(truth, precision),
                            size = bv_matrix_ab(weights, spike->field);
        sizes[seed - 1] = size->data[0];
        misfits[seed - 1] = bv_misfit(spike->field, truth, precision) / (truth->rows - 1);
    }
    g_assert_cmpfloat_with_epsilon(bv_quantile(9, sizes, 0.5), 1, 0.1);
    g_assert_cmpfloat_with_epsilon(bv_quantile(9, misfits, 0.5), 1.1, 0.4);
}

static void evidence_grows_with_the_factors_that_a_wave_has(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, DISCHARGE_HZ, 30, 1);
    scene_plant(scene, temporal_dipole, 15);
    scene_plant(scene, (Dipole){{40, -40, 30}, {-400, 400, -300}, BV_SHAPE_BIPHASIC}, 15.04);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvBeamformer) beamformer = prepare(wiring, click_at(15));
    g_autoptr(BvFactorModel) model = bv_factor_model_new(beamformer->epoch, BV_WAVEFORM_FREE);
    g_autoptr(BvMatrix) weighed = weighed_data(beamformer->epoch);
    BvObservation observation = bv_observe(model, weighed, 1, 1);
    double evidence[3];
    for (int n = 1; n <= 3; n++) {
        g_autoptr(BvFactors) factors = bv_factors_fit(model, &observation, 1, n);
        evidence[n - 1] = factors->evidence;
    }
    bv_matrix_free(observation.overlaps);
    g_assert_cmpfloat(evidence[1], >, 1.3 * evidence[0]);
    g_assert_cmpfloat_with_epsilon(evidence[2] / evidence[1], 1, 0.03);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/factors/error", a_spikes_field_has_the_stated_error);
    g_test_add_func("/factors/evidence", evidence_grows_with_the_factors_that_a_wave_has);
    return g_test_run();
}
