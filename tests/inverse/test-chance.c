#include "inverse/scene.h"
#include "support/support.h"

/* Clicks on plain background: how many of `count` get a chance of at most 0.05, and of 0.5. */
static void assert_calibrated(const char *names, int count, BvInterval background)
{
    int n_unusual = 0, n_under_half = 0;
    for (int scene_index = 0; scene_index < count / 8; scene_index++) {
        g_autoptr(Scene) scene = scene_new(names, 128, 50, 10 + scene_index);
        g_autoptr(BvWiring) wiring = scene_wiring(scene);
        for (int k = 0; k < 8; k++) {
            BvEpochRequest request = click_at(27.3 + 2.6 * k);
            request.background = background;
            request.snaps = TRUE;
            BvChance chance;
            bv_beam_unref(search(wiring, request, &chance));
            n_unusual += chance.chance <= BV_UNUSUAL;
            n_under_half += chance.chance <= 0.5;
        }
    }
    /* Three binomial standard deviations. */
    g_assert_cmpfloat(n_unusual, <=, 0.05 * count + 3 * sqrt(0.05 * 0.95 * count));
    g_assert_cmpfloat_with_epsilon(n_under_half, 0.5 * count, 3 * sqrt(0.25 * count));
}

static void quiet_clicks_are_seldom_unusual(void)
{
    assert_calibrated(SCENE_TEN_TWENTY, 32, (BvInterval){0});
}

static void nor_with_64_channels(void)
{
    assert_calibrated(SCENE_64, 16, (BvInterval){0});
}

static void nor_against_a_short_chosen_background(void)
{
    assert_calibrated(SCENE_TEN_TWENTY, 32, (BvInterval){5, 15});
}

static void faint_spikes_are_unusual_even_among_other_discharges(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 40, 1);
    for (int k = 0; k < 4; k++) {
        scene_plant(scene, deep_dipole, 5 + 10 * k);
        scene_plant(scene, temporal_dipole, 8 + 10 * k);
    }
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    for (int k = 0; k < 4; k++) {
        BvChance chance;
        bv_beam_unref(search(wiring, click_at(5 + 10 * k), &chance));
        g_assert_cmpfloat(chance.chance, <=, BV_UNUSUAL);
    }
}

static void too_little_background_gives_no_figure(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 4.5, 1);
    scene_plant(scene, temporal_dipole, 3.5);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    BvChance chance;
    bv_beam_unref(search(wiring, click_at(3.5), &chance));
    g_assert_true(isnan(chance.chance));
    g_assert_nonnull(strstr(bv_verdict_chance(chance), "Too little background"));
}

static void chance_counts_the_event_among_the_moments(void)
{
    g_autoptr(BvMatrix) moments = bv_matrix_new(1, 99);
    const BvContrasts *contrasts = &(BvContrasts){0, moments};
    for (int m = 0; m < 99; m++)
        moments->data[m] = m + 1;
    g_assert_cmpfloat(bv_chance_of(contrasts, 1000).chance, ==, 0.01);
    g_assert_cmpfloat(bv_chance_of(contrasts, 0).chance, ==, 1);
    g_assert_cmpstr(bv_verdict_chance(bv_chance_of(contrasts, 96)), ==,
                    "Unusual for this recording");
    g_assert_cmpstr(bv_verdict_chance(bv_chance_of(contrasts, 95)), ==,
                    "Borderline: could be chance");
    g_assert_cmpstr(bv_verdict_chance(bv_chance_of(contrasts, 50)), ==, "No more than chance");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/chance/quiet", quiet_clicks_are_seldom_unusual);
    g_test_add_func("/chance/quiet-64", nor_with_64_channels);
    g_test_add_func("/chance/quiet-chosen", nor_against_a_short_chosen_background);
    g_test_add_func("/chance/spikes", faint_spikes_are_unusual_even_among_other_discharges);
    g_test_add_func("/chance/too-little", too_little_background_gives_no_figure);
    g_test_add_func("/chance/count", chance_counts_the_event_among_the_moments);
    return g_test_run();
}
