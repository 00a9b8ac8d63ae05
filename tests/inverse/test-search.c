#include "anatomy/atlas.h"
#include "anatomy/mni.h"
#include "inverse/scene.h"
#include "simulate/planting.h"
#include "support/support.h"

static void clear_sources_of_any_shape_are_placed(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int k = 0; k < 12; k++) {
        g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 30, k + 1);
        Dipole dipole = {.shape = k % 4};
        do { /* in the cortex, where sources are sought */
            dipole.place = bv_vec3_scale(bv_random_direction(random), 32 + 3 * k);
            dipole.place.z = fabs(dipole.place.z);
        } while (bv_atlas_grey_matter(bv_atlas(), bv_mni_of_place(dipole.place)) < 0.8);
        dipole.moment = bv_vec3_scale(bv_random_direction(random), 1500);
        scene_plant(scene, dipole, 15);
        g_autoptr(BvWiring) wiring = scene_wiring(scene);
        g_autoptr(BvBeam) beam = search(wiring, click_at(15), NULL);
        g_assert_cmpfloat(bv_vec3_distance(beam->aim.place, dipole.place), <, 6);
        g_assert_cmpfloat(bv_vec3_angle(beam->orientation, dipole.moment), <, 8);
    }
}

static BvBeamformer *on_temporal_spike(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 30, 1);
    scene_plant(scene, temporal_dipole, 15);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    return prepare(wiring, click_at(15));
}

static void the_heat_peaks_beside_the_best_place(void)
{
    g_autoptr(BvBeamformer) beamformer = on_temporal_spike();
    const BvEstimate *estimate = beamformer->estimate;
    int top = bv_index_of_largest((int)estimate->grid->places->len, estimate->heat);
    g_assert_cmpfloat(estimate->heat[top], ==, 1);
    g_assert_true(estimate->region[top]);
    g_assert_cmpfloat(
        bv_vec3_distance(BV_GRID_PLACE(estimate->grid, top), estimate->sources[0].position), <,
        2 * estimate->grid->spacing_mm);
}

static void a_search_around_a_guess_stays_there(void)
{
    g_autoptr(BvBeamformer) beamformer = on_temporal_spike();
    BvVec3 near = bv_beamformer_search(
        beamformer, (BvScope){BV_SCOPE_AROUND, bv_place_from_angles(70, 150, 0.5)});
    g_assert_cmpfloat(bv_vec3_distance(near, temporal_dipole.place), <, 6);
    BvVec3 far = bv_beamformer_search(
        beamformer, (BvScope){BV_SCOPE_AROUND, bv_place_from_angles(90, 350, 0.6)});
    g_assert_cmpfloat_with_epsilon(bv_vec3_theta(far), 90, 30.001);
    g_assert_cmpfloat_with_epsilon(remainder(bv_vec3_phi(far) - 350, 360), 0, 30.001);
    g_assert_cmpfloat_with_epsilon(bv_place_eccentricity(far), 0.6, 0.201);
    BvVec3 central = bv_beamformer_search(beamformer, (BvScope){BV_SCOPE_AROUND});
    g_assert_cmpfloat(central.x, <, -5); /* as near to the source as it may go */
    g_assert_cmpfloat(bv_place_eccentricity(central), <=, 0.2);
}

static void a_given_place_or_orientation_is_kept(void)
{
    g_autoptr(BvBeamformer) beamformer = on_temporal_spike();
    BvVec3 place = {1, 2, 79};
    g_assert_cmpfloat(
        bv_vec3_distance(bv_beamformer_search(beamformer, (BvScope){BV_SCOPE_PLACE, place}), place),
        ==, 0);
    place = bv_beamformer_search(beamformer,
                                 (BvScope){BV_SCOPE_HEAD, .orientation = temporal_dipole.moment});
    g_assert_cmpfloat(bv_vec3_distance(place, temporal_dipole.place), <, 10);
    g_autoptr(BvBeam) free = bv_beam_new(beamformer, (BvAim){place}),
                      across = bv_beam_new(beamformer, (BvAim){place, {0.26, 0.97, 0}});
    g_assert_cmpfloat(across->contrast, <, 0.5 * free->contrast);
    g_assert_cmpfloat(fabs(across->source->data[across->peak]), <,
                      0.2 * free->source->data[free->peak]);
}

static void a_near_click_brings_out_every_spike_of_the_demo(void)
{
    g_autoptr(BvRecording) demo = bv_recording_demo();
    g_autoptr(BvWiring) wiring = bv_wiring_new(demo, NULL);
    for (int is_faint = 0; is_faint < BV_N_DEMO_SOURCES; is_faint++) {
        const BvPlantedSource *source = &bv_demo_sources[is_faint];
        for (int k = 0; k < source->n_times; k++) {
            BvEpochRequest request = click_at(source->times_s[k] + (k % 2 ? 0.035 : -0.035));
            request.snaps = TRUE;
            BvChance chance;
            g_autoptr(BvBeam) beam = search(wiring, request, &chance);
            g_assert_cmpfloat_with_epsilon(beam->beamformer->epoch->time_s, source->times_s[k],
                                           0.005);
            /* The plain source is under the lowest electrodes, where height is least sure.
             * The faint one is in the template's white matter, and is drawn towards the cortex. */
            g_assert_cmpfloat(bv_vec3_distance(beam->aim.place, source->place), <,
                              is_faint ? 13 : 20);
            g_assert_cmpfloat(chance.chance, <=, BV_UNUSUAL);
            g_assert_cmpfloat(beam->er, >, is_faint ? 2.5 : 0.95);
        }
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/search/anywhere", clear_sources_of_any_shape_are_placed);
    g_test_add_func("/search/scores", the_heat_peaks_beside_the_best_place);
    g_test_add_func("/search/around", a_search_around_a_guess_stays_there);
    g_test_add_func("/search/given", a_given_place_or_orientation_is_kept);
    g_test_add_func("/search/demo", a_near_click_brings_out_every_spike_of_the_demo);
    return g_test_run();
}
