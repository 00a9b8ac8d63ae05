/* Recordings of noise with a planted rhythm, for the search for seizures. */
#pragma once

#include "signal/made.h"

#define ICTAL_RATE_HZ 128
#define ICTAL_FROM_S 60
#define ICTAL_TO_S 90

/* In the order of MADE_TEN_TWENTY. */
enum { FP1, FP2, F7, F3, FZ, F4, F8, T3, C3, CZ, C4, T4, T5, P3, PZ, P4, T6, O1, O2, N_SITES };

/* White, with a standard deviation of 1, and the same whenever it is asked for. */
static inline double ictal_noise(int source, double time_s)
{
    guint64 x = (guint64)llround(time_s * ICTAL_RATE_HZ) * 64 + source + 1;
    for (int round = 0; round < 3; round++)
        x = (x ^ x >> 31) * 0xBF58476D1CE4E5B9;
    return sqrt(12) * ((double)(x >> 11) / (double)(1ULL << 53) - 0.5);
}

static inline gboolean ictal_is_on(double time_s)
{
    return time_s >= ICTAL_FROM_S && time_s < ICTAL_TO_S;
}

/* Of amplitude 1 while it is on, with a frequency that glides. */
static inline double ictal_chirp(double time_s, double first_hz, double last_hz)
{
    double since_s = time_s - ICTAL_FROM_S,
           slope = (last_hz - first_hz) / (ICTAL_TO_S - ICTAL_FROM_S);
    return ictal_is_on(time_s) ? sin(2 * G_PI * since_s * (first_hz + slope * since_s / 2)) : 0;
}

/* At T3, from 7 to 3 Hz. */
static inline double ictal_left_temporal(int channel, double time_s)
{
    double gain = channel == T3 ? 60 : channel == F7 ? 30 : 0;
    return 10 * ictal_noise(channel, time_s) + gain * ictal_chirp(time_s, 7, 3);
}

/* The same again two minutes later. */
static inline double ictal_twice(int channel, double time_s)
{
    return ictal_left_temporal(channel, fmod(time_s, 120));
}

static inline const char *ictal_file(const char *name, MadeValue value, int duration_s)
{
    return made_edf(name, (Made){MADE_TEN_TWENTY, value, duration_s, {ICTAL_RATE_HZ}});
}
