/* Artefacts for a scene, none of which is made by the trainer's code. */
#pragma once

#include "detect/found.h"

#define RATE_HZ 256
#define SECONDS 56
#define N_SPIKES 7
#define N_ARTEFACTS 14

/* Between the spikes, and irregular. */
static inline double artefact_time(int k, GRand *random)
{
    return spike_time(k / 2) + (k % 2 ? 3.8 : 1.2) + g_rand_double(random);
}

static inline int sample_at(double time_s)
{
    return (int)lround(time_s * RATE_HZ);
}

/* `gains` is such as "Fp1 1 F7 0.4". */
static inline void add_at(Scene *scene, const char *gains, double time_s, const double *wave,
                          int count)
{
    g_auto(GStrv) words = g_strsplit(gains, " ", -1);
    for (GStrv word = words; *word; word += 2)
        bv_axpy(count, g_ascii_strtod(word[1], NULL), wave,
                scene_row(scene, word[0]) + sample_at(time_s));
}

static inline void add_blinks(Scene *scene, GRand *random)
{
    for (int k = 0; k < N_ARTEFACTS; k++) {
        double wave[RATE_HZ], peak = g_rand_double_range(random, 0.07, 0.14) * RATE_HZ;
        for (int i = 0; i < RATE_HZ; i++)
            wave[i] = 200 * pow(i / peak * exp(1 - i / peak), 3);
        add_at(scene, "Fp1 1 Fp2 1 F3 0.35 F4 0.35 Fz 0.33 F7 0.3 F8 0.3 C3 0.1 C4 0.1 Cz 0.1",
               artefact_time(k, random), wave, RATE_HZ);
    }
}

static inline void add_glances(Scene *scene, GRand *random)
{
    for (int k = 0; k < N_ARTEFACTS; k++) {
        double wave[RATE_HZ], size = k % 3 ? 90 : -70;
        for (int i = 0; i < RATE_HZ; i++)
            wave[i] = size * (tanh((i - 30) / 5.0) - tanh((i - 200) / 5.0)) / 2;
        add_at(scene, "F7 1 F8 -1 Fp1 0.45 Fp2 -0.45 T3 0.4 T4 -0.4 F3 0.25 F4 -0.25",
               artefact_time(k, random), wave, RATE_HZ);
    }
}

static inline void add_muscle(Scene *scene, GRand *random)
{
    const char *const fibres[] = {"T4 1 F8 0.3", "F8 1 Fp2 0.2", "T6 0.6", "T3 1 T5 0.3", "F7 0.7"};
    for (int k = 0; k < N_ARTEFACTS; k++) {
        double time_s = artefact_time(k, random);
        for (gsize f = 0; f < G_N_ELEMENTS(fibres); f++) {
            double wave[RATE_HZ];
            for (int i = 0; i < RATE_HZ; i++)
                wave[i] = 40 * sin(G_PI * i / RATE_HZ) * pow(bv_random_normal(random), 3);
            BvFilter filter = bv_filter_design((BvFilterSettings){20, 100}, RATE_HZ);
            bv_filter_apply(&filter, wave, RATE_HZ);
            add_at(scene, fibres[f], time_s, wave, k % 2 ? RATE_HZ : RATE_HZ / 3);
        }
    }
}

static inline void add_pops(Scene *scene, GRand *random)
{
    for (int k = 0; k < N_ARTEFACTS; k++)
        scene_pop(scene, scene->names[k % 2 ? 10 : k], artefact_time(k, random), 60 + 20 * k);
}

static inline void add_heart(Scene *scene, GRand *random)
{
    g_autofree double *ecg = g_new0(double, scene->samples->cols);
    bv_simulate_heart(ecg, scene->samples->cols, RATE_HZ, g_rand_int(random));
    for (int row = 0; row < scene->samples->rows; row++)
        bv_axpy(scene->samples->cols, 0.05 * scene->sites[row].x + 0.02 * scene->sites[row].y, ecg,
                BV_ROW(scene->samples, row));
}
