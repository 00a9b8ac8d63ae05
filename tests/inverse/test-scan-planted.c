/* The scans find what was planted. */
#include "inverse/implanted.h"
#include "inverse/scanning.h"
#include "inverse/scans/adjacency.h"

static void every_method_finds_scalp_spikes(void)
{
    g_autoptr(Scene) scene = spiking_scene(temporal_dipole, 1);
    g_autoptr(BvWiring) referential = scene_wiring(scene), bipolar = scene_bipolar_wiring(scene);
    double size_nam = bv_vec3_length(temporal_dipole.moment);
    for (int i = 0; i < 2 * BV_N_LOCALIZERS; i++) {
        g_autoptr(BvEstimate) found =
            scan(i % 2 ? bipolar : referential, of_events(i / 2, spike_times_s, N_SPIKES));
        assert_near(found, temporal_dipole.place, i / 2 == BV_LOCALIZER_AUTO ? 8 : 15);
        g_assert_cmpfloat(bv_vec3_dot(found->sources[0].orientation, temporal_dipole.moment), >,
                          0.9 * size_nam);
        g_assert_cmpfloat_with_epsilon(found->sources[0].peak_nam, size_nam, 0.35 * size_nam);
        g_assert_cmpfloat(found->explained, >, 0.9);
        g_assert_cmpint(found->n_events, ==, N_SPIKES);
        g_assert_true(found->extent == BV_EXTENT_ONE);
        g_assert_cmpuint(found->warnings->len, ==, 0);
    }
}

static void a_source_under_a_grid_is_found(void)
{
    Layout layout = mixed_layout();
    g_autoptr(BvWiring) wiring =
        implanted_wiring(&layout, layout.names, implanted_samples(&layout, IMPLANTED_PLACE, 1));
    for (BvLocalizer method = 0; method < BV_N_LOCALIZERS; method++) {
        BvLocalizeRequest request = of_events(method, &(double){IMPLANTED_S}, 1);
        request.grid_mm = 5;
        g_autoptr(BvEstimate) found = scan(wiring, request);
        assert_near(found, IMPLANTED_PLACE, 5);
    }
}

static void abmc_finds_the_lag_of_its_template(void)
{
    g_autoptr(Scene) scene = spiking_scene(temporal_dipole, 2);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    for (int ms = -60; ms <= 60; ms += 40) {
        g_autoptr(BvWaveform) template = template_of(temporal_dipole.shape, SCAN_HZ, 0.5, ms / 1e3);
        BvLocalizeRequest request = of_events(BV_LOCALIZER_ABMC, spike_times_s, N_SPIKES);
        request.template = template;
        g_autoptr(BvEstimate) found = scan(wiring, request);
        g_assert_cmpfloat_with_epsilon(1e3 * found->lag_s, ms, 4);
        assert_near(found, temporal_dipole.place, 12);
    }
}

static void two_sources_are_not_passed_off_as_one(void)
{
    g_autoptr(Scene) scene = spiking_scene(temporal_dipole, 3);
    for (int i = 0; i < N_SPIKES; i++)
        scene_plant(scene, (Dipole){{45, -40, 35}, {-450, 400, -350}, temporal_dipole.shape},
                    spike_times_s[i]);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvEstimate) found =
        scan(wiring, of_events(BV_LOCALIZER_AUTO, spike_times_s, N_SPIKES));
    g_assert_cmpint(found->extent, ==, BV_EXTENT_TWO);
    g_autoptr(BvEstimate) one = scan(wiring, of_events(BV_LOCALIZER_LCMV, spike_times_s, N_SPIKES));
    g_assert_cmpint(one->n_sources, ==, 1);
    g_assert_true(warns(one, "Two places explain"));
}

/* `ai-lcmv` searches no lag, so with a late template it takes up a second source's spike. */
static void a_method_that_strays_says_so(void)
{
    g_autoptr(Scene) scene = spiking_scene(temporal_dipole, 5);
    Dipole later = {{45, -40, 35}, {-225, 200, -175}, temporal_dipole.shape};
    for (int i = 0; i < N_SPIKES; i++)
        scene_plant(scene, later, spike_times_s[i] + 0.2);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvWaveform) template = template_of(temporal_dipole.shape, SCAN_HZ, 0.5, -0.2);
    BvLocalizeRequest request = of_events(BV_LOCALIZER_AI_LCMV, spike_times_s, N_SPIKES);
    request.template = template;
    g_autoptr(BvEstimate) found = scan(wiring, request);
    g_assert_cmpfloat(bv_vec3_distance(found->sources[0].position, temporal_dipole.place), >, 50);
    g_assert_true(warns(found, "outside the confidence region"));
}

static void background_alone_gets_a_wide_region(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, SCAN_HZ, 20, 4);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvEstimate) found =
        scan(wiring, of_events(BV_LOCALIZER_AUTO, spike_times_s, N_SPIKES));
    g_assert_cmpfloat(found->sources[0].confidence_mm, >, 50);
    g_assert_true(warns(found, "Little stands out"));
}

/* Pulses of the temporal dipole from 8 to 12 s, each spreading as mₜ = (aI + bA) mₜ₋₁. */
static void plant_spreading(Scene *scene, double a, double b, double gain)
{
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    g_autoptr(BvMatrix) adjacency = bv_adjacency_new(head),
                        lead_field = bv_head_lead_field(head, temporal_dipole.place);
    g_autoptr(BvMatrix) field = bv_lead_field_along(lead_field, temporal_dipole.moment),
                        state = bv_matrix_new(field->rows, 1);
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    for (int t = 12 * SCAN_HZ; t < 16 * SCAN_HZ; t++) {
        g_autoptr(BvMatrix) neighbours = bv_matrix_ab(adjacency, state);
        double pulse = t % 20 ? 0 : gain * bv_random_normal(random);
        for (int i = 0; i < field->rows; i++) {
            state->data[i] = a * state->data[i] + b * neighbours->data[i] + pulse * field->data[i];
            scene_row(scene, wiring->names[i])[t] += state->data[i];
        }
    }
}

static void planted_a_and_b_are_recovered(void)
{
    static const double pairs[][2] = {{0.9, 0}, {0.8, 0.025}, {0.65, 0.05}, {0.45, 0.09}};
    for (gsize i = 0; i < G_N_ELEMENTS(pairs); i++) {
        g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, SCAN_HZ, 20, 6 + i);
        plant_spreading(scene, pairs[i][0], pairs[i][1], 10);
        g_autoptr(BvWiring) wiring = scene_wiring(scene);
        BvLocalizeRequest request = of_interval(BV_LOCALIZER_SPREAD, 12, 16);
        request.epoch.filters.lowpass_hz = 0; /* it would smear each pulse, which passes for a */
        g_autoptr(BvEstimate) found = scan(wiring, request);
        g_assert_cmpfloat_with_epsilon(found->spread.a, pairs[i][0], 0.03);
        g_assert_cmpfloat_with_epsilon(found->spread.b, pairs[i][1], 0.005);
        assert_near(found, temporal_dipole.place, 10);
    }
}

/* The rhythm goes on around the interval, and muscle on the other side is what stands out there. */
static void a_seizure_is_found_through_muscle(void)
{
    for (guint32 seed = 1; seed <= 3; seed++) {
        g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, SCAN_HZ, 30, seed);
        g_autoptr(BvMatrix) field = scene_field(scene, temporal_dipole);
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autofree double *muscle = bv_random_band(random, 10 * SCAN_HZ, SCAN_HZ, 25, 90);
        bv_axpy(10 * SCAN_HZ, 25, muscle, scene_row(scene, "T4") + (gsize)10 * SCAN_HZ);
        for (int row = 0; row < field->rows; row++)
            for (int t = 0; t < scene->samples->cols; t++)
                BV_AT(scene->samples, row, t) +=
                    0.6 * field->data[row] * sin(2 * G_PI * (3 + seed) * t / SCAN_HZ);
        g_autoptr(BvWiring) wiring = scene_wiring(scene);
        static const BvLocalizer methods[] = {BV_LOCALIZER_AUTO, BV_LOCALIZER_LCMV,
                                              BV_LOCALIZER_SPREAD};
        for (gsize i = 0; i < G_N_ELEMENTS(methods); i++) {
            g_autoptr(BvEstimate) found = scan(wiring, of_interval(methods[i], 10, 20));
            assert_near(found, temporal_dipole.place, 15);
        }
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/planted/scalp", every_method_finds_scalp_spikes);
    g_test_add_func("/planted/grid", a_source_under_a_grid_is_found);
    g_test_add_func("/planted/lag", abmc_finds_the_lag_of_its_template);
    g_test_add_func("/planted/two-sources", two_sources_are_not_passed_off_as_one);
    g_test_add_func("/planted/nothing", background_alone_gets_a_wide_region);
    g_test_add_func("/planted/a-and-b", planted_a_and_b_are_recovered);
    g_test_add_func("/planted/seizure", a_seizure_is_found_through_muscle);
    g_test_add_func("/planted/astray", a_method_that_strays_says_so);
    return g_test_run();
}
