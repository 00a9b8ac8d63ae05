/* Seizures to plant in a scene. */
#pragma once

#include "inverse/scene.h"

static const Dipole left_rhythm = {{-58, 14, 4}, {470, -125, 150}};
static const Dipole right_rhythm = {{58, 14, 4}, {-470, -125, 150}};

/* A sine wave whose frequency slides from `from_hz` to `to_hz`. */
static inline void scene_plant_rhythm(Scene *scene, Dipole dipole, BvInterval interval,
                                      double from_hz, double to_hz)
{
    g_autoptr(BvMatrix) field = scene_field(scene, dipole);
    double slope = (to_hz - from_hz) / bv_interval_length(interval);
    for (int i = (int)(interval.from_s * scene->rate_hz); i < interval.to_s * scene->rate_hz; i++) {
        double t = i / scene->rate_hz - interval.from_s;
        for (int row = 0; row < field->rows; row++)
            BV_AT(scene->samples, row, i) +=
                field->data[row] * sin(2 * G_PI * (from_hz + slope * t / 2) * t);
    }
}

/* A minute, with a rhythm that slows from 7 Hz at 30 s to 4 Hz at 54 s. It starts on the left, and
 * is on both sides from 42 s. */
static inline Scene *seizure_scene(guint32 seed)
{
    Scene *scene = scene_new(SCENE_TEN_TWENTY, 200, 60, seed);
    scene_plant_rhythm(scene, left_rhythm, (BvInterval){30, 54}, 7, 4);
    scene_plant_rhythm(scene, right_rhythm, (BvInterval){42, 54}, 5.5, 4);
    return scene;
}
