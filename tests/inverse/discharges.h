/* Discharges that move and have a slow wave elsewhere, as patients' do, and how to judge a click.
 */
#pragma once

#include "inverse/scene.h"
#include "support/support.h"

#define DISCHARGE_HZ 200

/* A spike that spreads backwards along the left temporal lobe in 40 ms, and a wider slow wave. */
static inline void plant_moving(Scene *scene, double time_s, double size)
{
    static const struct {
        Dipole dipole;
        double lag_s;
    } parts[] = {{{{-56, 26, -4}, {420, -260, 60}, BV_SHAPE_SPIKE}, -0.018},
                 {{{-64, 2, 2}, {720, -40, -30}, BV_SHAPE_BIPHASIC}, 0},
                 {{{-56, -26, 12}, {400, 300, -160}, BV_SHAPE_SPIKE}, 0.024}};
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        Dipole dipole = parts[i].dipole;
        dipole.moment = bv_vec3_scale(dipole.moment, size);
        scene_plant(scene, dipole, time_s + parts[i].lag_s);
    }
    g_autoptr(BvMatrix) slow = scene_field(scene, (Dipole){{-42, -6, 24}, {-380, 0, 330}});
    for (int i = 0; i < scene->samples->cols; i++) {
        double away = (i / scene->rate_hz - time_s - 0.15) / 0.05;
        for (int row = 0; fabs(away) < 5 && row < slow->rows; row++)
            BV_AT(scene->samples, row, i) += size * slow->data[row] * exp(-away * away / 2);
    }
}

/* A sheet over the front of both hemispheres, whose spike runs backwards and is followed by a wave.
 */
static inline void plant_generalised(Scene *scene, double time_s, double size)
{
    for (int i = 0; i < 24; i++) {
        int ring = i / 6;
        BvVec3 place = bv_place_from_angles(25 + 18 * ring, -15 + 42 * (i % 6), 0.74);
        scene_plant(
            scene,
            (Dipole){place, bv_vec3_scale(bv_vec3_unit(place), -190 * size), BV_SHAPE_SPIKE_WAVE},
            time_s - place.y * 0.0004);
    }
}

/* The 19 electrodes' background, and a silent scene for the truth to be planted in. */
typedef struct {
    Scene *background, *truth;
} Case;

static inline Case case_new(double duration_s, guint32 seed)
{
    Case one = {scene_new(SCENE_TEN_TWENTY, DISCHARGE_HZ, duration_s, seed),
                scene_new(SCENE_TEN_TWENTY, DISCHARGE_HZ, duration_s, 0)};
    /* Channels that are quite flat would be left out. */
    bv_matrix_add(one.truth->samples, 1e-4, one.background->samples);
    return one;
}

static inline void case_clear(Case *one)
{
    scene_free(one->background);
    scene_free(one->truth);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Case, case_clear)

static inline BvWiring *case_wiring(const Case *one)
{
    BvMatrix *sum = bv_matrix_copy(one->background->samples);
    bv_matrix_add(sum, 1, one->truth->samples);
    return wiring_of(one->truth->names, DISCHARGE_HZ, sum);
}
