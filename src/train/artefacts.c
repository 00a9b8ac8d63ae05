/* Simulated artefacts, benign sharp rhythms and the slowing of patients' backgrounds. */
#include "train/scene.h"

#include "dsp/filter.h"

/* Unit variance. Free it. */
static double *band_noise(const BvScene *scene, int count, double low_hz, double high_hz)
{
    double *noise = g_new(double, count);
    for (int k = 0; k < count; k++)
        noise[k] = (gint32)g_rand_int(scene->random);
    noise[0] = 0; /* the filter starts from it */
    BvFilter filter = bv_filter_design((BvFilterSettings){low_hz, high_hz}, RATE_HZ);
    bv_filter_apply(&filter, noise, count);
    double size = sqrt(bv_dot(count, noise, noise) / count);
    for (int k = 0; k < count; k++)
        noise[k] /= size;
    return noise;
}

static double typical_spread(const BvScene *scene)
{
    return bv_quantile(scene->n, scene->spreads, 0.5);
}

static void brain_field(const BvScene *scene, double level, double *field)
{
    BvVec3 way = bv_scene_random_way(scene), tilt = bv_random_direction(scene->random);
    bv_scene_add_dipole(scene, bv_vec3_scale(way, between(scene, 35, 74)),
                        bv_vec3_add(way, 0.8, tilt), field);
    bv_scene_set_level(scene, field, level);
}

void bv_scene_add_slowing(BvScene *scene)
{
    double level = log_between(scene, 0.4, 2.5), highest_hz = between(scene, 2.5, 9);
    for (int sources = 2 + any_of(scene, 10); sources > 0; sources--) {
        double field[BV_MOST_SENSORS] = {0}, hz = log_between(scene, 1.2, highest_hz);
        brain_field(scene, level * between(scene, 0.4, 1), field);
        g_autofree double *wave = band_noise(scene, scene->samples->cols, 0.6 * hz, 1.2 * hz);
        bv_scene_add(scene, field, wave, 0, scene->samples->cols);
    }
}

static void add_falloff(const BvScene *scene, BvVec3 centre, double degrees, double size,
                        double *field)
{
    for (int i = 0; i < scene->n; i++)
        field[i] += size * exp(-bv_vec3_angle(scene->sites[i], centre) / degrees);
}

static void eye_field(const BvScene *scene, double azimuth, double right, double level,
                      double *field)
{
    double degrees = between(scene, 15, 34), theta = between(scene, 100, 118);
    add_falloff(scene, bv_vec3_from_angles(theta, 90 + azimuth), degrees, 1, field);
    add_falloff(scene, bv_vec3_from_angles(theta, 90 - azimuth), degrees, right, field);
    bv_scene_set_level(scene, field, level);
}

static double any_time(const BvScene *scene)
{
    return between(scene, 0, scene_seconds(scene));
}

static void add_blinks(BvScene *scene)
{
    double field[BV_MOST_SENSORS] = {0}, right = log_between(scene, 0.75, 1.33);
    eye_field(scene, 20, right, log_between(scene, 3, 25), field);
    double rise_s = log_between(scene, 0.025, 0.08);
    for (int count = (int)log_between(scene, 1, 35); count > 0; count--) {
        BvBump blink = {between(scene, 0.5, 1.2), .exponent = 2};
        blink.rise_s = rise_s * between(scene, 0.8, 1.25);
        blink.fall_s = blink.rise_s * between(scene, 1.2, 2.4);
        blink.at_s = any_time(scene);
        bv_scene_add_bump(scene, field, blink);
    }
}

/* A step, often after the small spike of the eye's muscle. */
static void add_glances(BvScene *scene)
{
    double field[BV_MOST_SENSORS] = {0}, twitch = chance(scene, 0.5) ? between(scene, 0, 0.5) : 0;
    eye_field(scene, 45, -1, log_between(scene, 2, 12), field);
    for (int count = (int)log_between(scene, 2, 30); count > 0; count--) {
        BvBump step = {between(scene, -1, 1), .exponent = 2};
        step.at_s = any_time(scene);
        step.rise_s = between(scene, 0.01, 0.035);
        step.fall_s = between(scene, 0.25, 0.8);
        bv_scene_add_bump(scene, field, step);
        bv_scene_add_bump(
            scene, field,
            (BvBump){-twitch * step.size, step.at_s - 2 * step.rise_s, 0.005, 0.005, 2});
    }
}

static void add_pops(BvScene *scene)
{
    double field[BV_MOST_SENSORS] = {0}, size = log_between(scene, 4, 40) * typical_spread(scene);
    field[any_of(scene, scene->n)] = size;
    BvBump pop = {.rise_s = log_between(scene, 0.002, 0.015)};
    pop.fall_s = log_between(scene, 0.008, 0.4);
    pop.exponent = between(scene, 1, 2);
    for (int count = (int)log_between(scene, 1, 20); count > 0; count--) {
        pop.size = between(scene, 0.4, 1.3);
        pop.at_s = any_time(scene);
        bv_scene_add_bump(scene, field, pop);
    }
}

/* Each electrode near a muscle records different fibres. */
static void add_muscle_burst(BvScene *scene, const double *reach, int first, int count)
{
    g_autofree double *effort = band_noise(scene, count, 0, log_between(scene, 1, 12));
    double unevenness = between(scene, 0.1, 0.8), lowest_hz = between(scene, 12, 32);
    for (int k = 0; k < count; k++)
        effort[k] = exp(unevenness * (CLAMP(effort[k], -2.5, 2.5) - unevenness)) *
                    MIN(1, MIN(k, count - k) / 6.0);
    for (int i = 0; i < scene->n; i++) {
        if (reach[i] < 0.15 * reach[bv_index_of_largest_size(scene->n, reach)])
            continue;
        double field[BV_MOST_SENSORS] = {0};
        add_falloff(scene, scene->sites[i], between(scene, 5, 22), reach[i], field);
        g_autofree double *noise = band_noise(scene, count, lowest_hz, 0);
        for (int k = 0; k < count; k++)
            noise[k] *= effort[k];
        bv_scene_add(scene, field, noise, first, count);
    }
}

static void muscle_reach(const BvScene *scene, double level, double *reach)
{
    double azimuth = between(scene, -80, 80), degrees = between(scene, 15, 50);
    for (int side = 0; side < 2; side++)
        add_falloff(scene, bv_vec3_from_angles(95, side ? 180 - azimuth : azimuth), degrees,
                    level * typical_spread(scene) * log_between(scene, 0.2, 1.3), reach);
}

static void add_tension(BvScene *scene)
{
    double reach[BV_MOST_SENSORS] = {0};
    muscle_reach(scene, log_between(scene, 0.5, 6), reach);
    add_muscle_burst(scene, reach, 0, scene->samples->cols);
}

static void add_clenches(BvScene *scene)
{
    double reach[BV_MOST_SENSORS] = {0};
    muscle_reach(scene, log_between(scene, 2, 20), reach);
    for (int count = (int)log_between(scene, 1, 10); count > 0; count--) {
        int first = any_of(scene, scene->samples->cols);
        add_muscle_burst(scene, reach, first, (int)(log_between(scene, 0.15, 3) * RATE_HZ));
    }
}

/* The heart is far away, so its field is a slope from side to side, which turns during a beat. */
static void add_heart(BvScene *scene)
{
    double fields[2][BV_MOST_SENSORS] = {0}, level = log_between(scene, 1.2, 8);
    BvVec3 axis = {1, -0.3, 0.3};
    int poor = any_of(scene, scene->n);
    double lone = chance(scene, 0.3) ? between(scene, -6, 6) : 0;
    for (int k = 0; k < 2; k++) {
        axis = bv_vec3_add(axis, 0.6, bv_random_direction(scene->random));
        for (int i = 0; i < scene->n; i++)
            fields[k][i] = bv_vec3_dot(axis, scene->sites[i]) * between(scene, 0.75, 1.25) *
                           (1.3 - 0.6 * scene->sites[i].z);
        /* A poor contact shows it far more than the rest. */
        fields[k][poor] += lone * fields[k][bv_index_of_largest_size(scene->n, fields[k])];
        bv_scene_set_level(scene, fields[k], level);
    }
    double period_s = between(scene, 0.5, 1.2), jitter = log_between(scene, 0.01, 0.12),
           width_s = between(scene, 0.006, 0.015), s_wave = between(scene, 0, 0.8),
           t_wave = between(scene, 0, 0.3);
    for (double beat_s = between(scene, 0, 1); beat_s < scene_seconds(scene);) {
        bv_scene_add_bump(scene, fields[0], (BvBump){1, beat_s, width_s, width_s, 2});
        bv_scene_add_bump(scene, fields[1],
                          (BvBump){-s_wave, beat_s + 3 * width_s, width_s, width_s, 2});
        bv_scene_add_bump(scene, fields[0], (BvBump){t_wave, beat_s + 0.26, 0.05, 0.035, 2});
        beat_s += period_s * (1 + jitter * between(scene, -1, 1));
    }
}

/* Waxing and waning trains, pointed on one side: sharp alpha, mu, wickets and spindles. */
static void add_sharp_rhythm(BvScene *scene)
{
    double field[BV_MOST_SENSORS] = {0}, hz = between(scene, 7, 14), arch = between(scene, 0, 0.45);
    brain_field(scene, log_between(scene, 2, 9), field);
    for (int trains = (int)log_between(scene, 2, 25); trains > 0; trains--) {
        int count = (int)(log_between(scene, 0.7, 4) * RATE_HZ);
        g_autofree double *wave = band_noise(scene, count, 0, 3);
        double size = between(scene, 0.5, 1), phase = between(scene, 0, 2 * G_PI);
        for (int k = 0; k < count; k++) {
            phase += 2 * G_PI * hz / RATE_HZ * (1 + 0.06 * wave[k]);
            wave[k] = size * pow(sin(G_PI * k / count), 2) *
                      (cos(phase) + arch * cos(2 * phase) + arch * arch * cos(3 * phase));
        }
        bv_scene_add(scene, field, wave, any_of(scene, scene->samples->cols), count);
    }
}

/* A pull on the leads gives each electrode an unrelated deflection. */
static void add_movements(BvScene *scene)
{
    for (int count = 1 + any_of(scene, 4); count > 0; count--) {
        double at_s = any_time(scene), size = log_between(scene, 3, 25) * typical_spread(scene),
               share = between(scene, 0.15, 1);
        for (int jolts = 1 + any_of(scene, 5); jolts > 0; jolts--) {
            double field[BV_MOST_SENSORS] = {0};
            for (int i = 0; i < scene->n; i++)
                field[i] = chance(scene, share) ? bv_random_normal(scene->random) : 0;
            BvBump jolt = {size, at_s, log_between(scene, 0.006, 0.15), .exponent = 2};
            jolt.fall_s = log_between(scene, 0.02, 0.4);
            bv_scene_add_bump(scene, field, jolt);
            at_s += between(scene, 0, 0.3);
        }
    }
}

/* A rounded slow wave is no discharge, whatever its size. */
static void add_slow_waves(BvScene *scene)
{
    double field[BV_MOST_SENSORS] = {0};
    brain_field(scene, log_between(scene, 3, 10), field);
    for (int count = (int)log_between(scene, 1, 12); count > 0; count--) {
        BvBump wave = {1, any_time(scene), .exponent = 2};
        wave.rise_s = between(scene, 0.08, 0.2);
        wave.fall_s = between(scene, 0.08, 0.2);
        bv_scene_add_bump(scene, field, wave);
    }
}

/* Drowsing, waking or closing the eyes brings activity that the rest of the block lacks. */
static void add_episode(BvScene *scene)
{
    int count = (int)(log_between(scene, 2, 20) * RATE_HZ),
        first = any_of(scene, scene->samples->cols) - count / 2;
    double level = log_between(scene, 0.7, 3);
    for (int sources = 1 + any_of(scene, 5); sources > 0; sources--) {
        double field[BV_MOST_SENSORS] = {0}, hz = log_between(scene, 2, 22);
        brain_field(scene, level * MIN(1, 10 / hz), field);
        g_autofree double *wave = band_noise(scene, count, between(scene, 0.3, 0.9) * hz, 1.2 * hz);
        for (int k = 0; k < count; k++)
            wave[k] *= MIN(1, 2.0 * MIN(k, count - k) / RATE_HZ);
        bv_scene_add(scene, field, wave, first, count);
    }
}

/* From some moment on, an electrode shows only the average, or is bridged to another. */
static void lose_electrode(BvScene *scene)
{
    int lost = any_of(scene, scene->n), other = any_of(scene, scene->n);
    double bridge = chance(scene, 0.3), kept = between(scene, 0.01, 0.2);
    for (int k = any_of(scene, scene->samples->cols / 2); k < scene->samples->cols; k++)
        BV_AT(scene->samples, lost, k) = kept * BV_AT(scene->samples, lost, k) +
                                         (1 - kept) * bridge * BV_AT(scene->samples, other, k);
}

/* The cleaned recordings have almost nothing above 30 Hz, where any spike would be obvious. */
static void add_hiss(BvScene *scene)
{
    double size = log_between(scene, 0.04, 0.4) * typical_spread(scene);
    for (int i = 0; i < scene->n; i++) {
        g_autofree double *noise = band_noise(scene, scene->samples->cols, 0, 0);
        bv_axpy(scene->samples->cols, size * log_between(scene, 0.6, 1.6), noise,
                BV_ROW(scene->samples, i));
    }
}

void bv_scene_add_artefacts(BvScene *scene)
{
    static const struct {
        void (*add)(BvScene *scene);
        double share;
    } kinds[] = {{add_blinks, 0.3},       {add_glances, 0.2},     {add_pops, 0.3},
                 {add_tension, 0.3},      {add_clenches, 0.25},   {add_heart, 0.15},
                 {add_sharp_rhythm, 0.4}, {add_movements, 0.15},  {add_slow_waves, 0.15},
                 {add_episode, 0.35},     {lose_electrode, 0.08}, {add_hiss, 0.5}};
    for (gsize k = 0; k < G_N_ELEMENTS(kinds); k++)
        if (chance(scene, kinds[k].share))
            kinds[k].add(scene);
}
