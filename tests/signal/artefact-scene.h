/* EEG without any artefact, and artefacts whose every sample is known. */
#pragma once

#include "inverse/scene.h"

#define EOG_OVER_FP 2.0

/* Weights in the order of SCENE_TEN_TWENTY. */
static const double blink_field[] = {1,   1,    0.35, 0.3,  0.3,  0.3,  0.35, 0.08, 0.1, 0.1,
                                     0.1, 0.08, 0.02, 0.04, 0.04, 0.04, 0.02, 0,    0};
static const double glance_field[] = {0.4,  -0.4, 1,   0.3,  0, -0.3,  -1,   0.4, 0.1, 0,
                                      -0.1, -0.4, 0.1, 0.05, 0, -0.05, -0.1, 0,   0};

static inline Scene *clean_scene(double rate_hz, double duration_s)
{
    Scene *scene = scene_new(SCENE_TEN_TWENTY, rate_hz, duration_s, 0);
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    int count = scene->samples->cols;
    for (int k = 0; k < 25; k++) {
        Dipole dipole = {bv_vec3_scale(bv_random_direction(random), 55),
                         bv_vec3_scale(bv_random_direction(random), 45)};
        g_autoptr(BvMatrix) field = scene_field(scene, dipole);
        g_autofree double *course = bv_random_band(random, count, rate_hz, 1, k % 5 ? 11 : 25);
        for (int row = 0; row < field->rows; row++)
            bv_axpy(count, field->data[row], course, BV_ROW(scene->samples, row));
    }
    for (int i = 0; i < scene->samples->rows * count; i++)
        scene->samples->data[i] += bv_random_normal(random);
    return scene;
}

static inline void add_bump(BvMatrix *rows, double rate_hz, const double *field, double size_uv,
                            double peak_s, double width_s)
{
    int first = (int)MAX((peak_s - 5 * width_s) * rate_hz, 0),
        end = (int)MIN((peak_s + 5 * width_s) * rate_hz, rows->cols);
    for (int k = first; k < end; k++)
        for (int row = 0; row < rows->rows; row++)
            BV_AT(rows, row, k) +=
                field[row] * size_uv * bv_bump(k / rate_hz - peak_s, width_s, width_s);
}

/* Some lie on the joins of blocks. */
static inline void add_eyes(const Scene *scene, BvMatrix *rows)
{
    for (int k = 0; 4 * k < rows->cols / scene->rate_hz - 4; k++)
        add_bump(rows, scene->rate_hz, k % 4 == 2 ? glance_field : blink_field, 120 + 7 * (k % 5),
                 4.0 * k + 4, 0.08);
}

/* `unsteadiness` is the most by which a beat's interval differs from 0.8 s. */
static inline void add_heart(const Scene *scene, BvMatrix *rows, double unsteadiness_s)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    double field[SCENE_MOST_SITES] = {0}, time_s = 0.5;
    for (int row = 0; row < rows->rows; row++)
        field[row] = -0.8 * scene->sites[row].x - 0.6 * scene->sites[row].y;
    while (time_s < rows->cols / scene->rate_hz) {
        add_bump(rows, scene->rate_hz, field, 30, time_s, 0.01);
        time_s += 0.8 + g_rand_double_range(random, -unsteadiness_s, unsteadiness_s);
    }
}

/* At T3 and T4, for `share` of every 8 s. */
static inline void add_muscle(const Scene *scene, BvMatrix *rows, double size_uv, double share)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    for (int side = 0; side < 2; side++) {
        g_autofree double *noise = bv_random_band(random, rows->cols, scene->rate_hz, 25, 90);
        BvVec3 muscle = bv_site_find(side ? "T4" : "T3")->direction;
        for (int row = 0; row < rows->rows; row++) {
            double size = size_uv * exp(-2 * bv_vec3_distance(scene->sites[row], muscle));
            for (int k = 0; k < rows->cols; k++)
                BV_AT(rows, row, k) +=
                    fmod(k / scene->rate_hz, 8) < 8 * share ? size * noise[k] : 0;
        }
    }
}

/* Gives what it has added. */
static inline BvMatrix *spoil(Scene *scene, BvReduction kinds)
{
    BvMatrix *artefact = bv_matrix_new(scene->samples->rows, scene->samples->cols);
    if (kinds & BV_REDUCE_EYES)
        add_eyes(scene, artefact);
    if (kinds & BV_REDUCE_HEART)
        add_heart(scene, artefact, 0.05);
    if (kinds & (BV_REDUCE_MUSCLE | BV_REDUCE_ALL_MUSCLE))
        add_muscle(scene, artefact, 30, 0.4);
    bv_matrix_add(scene->samples, 1, artefact);
    return artefact;
}
