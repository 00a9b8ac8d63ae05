#include "simulate/simulator.h"

#include "base/error.h"
#include "dsp/filter.h"

#define SHAPE_REACH_S 0.7
#define SMALL_SOURCES 40
#define AMPLIFIER_NOISE_UV 0.5

const BvChoice bv_shape_choices[] = {{"spike", "Spike"},
                                     {"biphasic", "Biphasic spike"},
                                     {"spike-wave", "Spike and wave"},
                                     {"sharp-wave", "Sharp wave"},
                                     {NULL, NULL}};

double bv_random_normal(GRand *random)
{
    double radius = sqrt(-2 * log(1 - g_rand_double(random)));
    return radius * cos(2 * G_PI * g_rand_double(random));
}

BvVec3 bv_random_direction(GRand *random)
{
    BvVec3 direction;
    direction.x = bv_random_normal(random);
    direction.y = bv_random_normal(random);
    direction.z = bv_random_normal(random);
    return bv_vec3_unit(direction);
}

double bv_bump(double since_s, double rise_s, double fall_s)
{
    double x = since_s / (since_s < 0 ? rise_s : fall_s);
    return exp(-x * x / 2);
}

double bv_shape_value(BvShape shape, double since_s)
{
    switch (shape) {
    case BV_SHAPE_BIPHASIC:
        return bv_bump(since_s, 0.011, 0.012) - 0.6 * bv_bump(since_s - 0.045, 0.010, 0.018);
    case BV_SHAPE_SPIKE_WAVE:
        return bv_bump(since_s, 0.010, 0.014) - 0.35 * bv_bump(since_s - 0.05, 0.011, 0.025) +
               0.45 * bv_bump(since_s - 0.2, 0.045, 0.07);
    case BV_SHAPE_SHARP_WAVE:
        return bv_bump(since_s, 0.022, 0.036) - 0.3 * bv_bump(since_s - 0.16, 0.035, 0.08);
    default:
        return bv_bump(since_s, 0.011, 0.016);
    }
}

void bv_simulate_discharge(BvMatrix *signals, double rate_hz, const double *field, BvShape shape,
                           double peak_s)
{
    int first = (int)MAX((peak_s - SHAPE_REACH_S) * rate_hz, 0),
        end = (int)MIN((peak_s + SHAPE_REACH_S) * rate_hz, signals->cols);
    for (int i = first; i < end; i++) {
        double value = bv_shape_value(shape, i / rate_hz - peak_s);
        for (int row = 0; row < signals->rows; row++)
            BV_AT(signals, row, i) += field[row] * value;
    }
}

typedef struct {
    const BvVec3 *sites;
    double rate_hz;
    GRand *random;
    BvSphere sphere;
    BvMatrix *scalp;
} Scene;

/* Uniform noise is enough, as the filter makes it normal. */
double *bv_random_band(GRand *random, int count, double rate_hz, double low_hz, double high_hz)
{
    BvFilter filter = bv_filter_design((BvFilterSettings){low_hz, high_hz, 0}, rate_hz);
    g_autofree double *long_noise = g_new(double, count + 2 * filter.settling);
    for (int i = 0; i < count + 2 * filter.settling; i++)
        long_noise[i] = (gint32)g_rand_int(random);
    bv_filter_apply(&filter, long_noise, count + 2 * filter.settling);
    const double *settled = long_noise + filter.settling;
    double *noise = g_new0(double, count);
    bv_axpy(count, 1 / sqrt(bv_dot(count, settled, settled) / count), settled, noise);
    return noise;
}

static double *band_noise(const Scene *scene, double low_hz, double high_hz)
{
    return bv_random_band(scene->random, scene->scalp->cols, scene->rate_hz, low_hz, high_hz);
}

/* A rhythm that waxes and wanes: a carrier whose two phases drift `width_hz` fast. */
static double *rhythm(const Scene *scene, double hz, double width_hz)
{
    double *wave = band_noise(scene, 0, width_hz);
    g_autofree double *quadrature = band_noise(scene, 0, width_hz);
    for (int i = 0; i < scene->scalp->cols; i++) {
        double phase = 2 * G_PI * hz * i / scene->rate_hz;
        wave[i] = wave[i] * cos(phase) + quadrature[i] * sin(phase);
    }
    return wave;
}

/* A dipole of `moment` nA·m RMS. Takes `wave`. */
static void add_source(Scene *scene, BvVec3 place, BvVec3 orientation, double moment, double *wave)
{
    g_autoptr(BvMatrix) lead_field =
        bv_sphere_lead_field(&scene->sphere, scene->sites, scene->scalp->rows, place);
    g_autoptr(BvMatrix) field = bv_lead_field_along(lead_field, orientation);
    for (int row = 0; row < field->rows; row++)
        bv_axpy(scene->scalp->cols, moment * field->data[row], wave, BV_ROW(scene->scalp, row));
    g_free(wave);
}

/* The same, roughly radial, with a size that drifts over seconds. */
static void add_dipole(Scene *scene, BvVec3 place, double moment, double *wave)
{
    BvVec3 orientation =
        bv_vec3_unit(bv_vec3_add(bv_vec3_unit(place), 0.6, bv_random_direction(scene->random)));
    g_autofree double *drift = band_noise(scene, 0, 0.5);
    for (int i = 0; i < scene->scalp->cols; i++)
        wave[i] *= 1 + 0.45 * tanh(drift[i]);
    add_source(scene, place, orientation, moment, wave);
}

static BvVec3 random_place(GRand *random, double least_eccentricity, double most_eccentricity)
{
    BvVec3 direction = bv_random_direction(random);
    direction.z = direction.z < -0.3 ? -direction.z : direction.z;
    return bv_vec3_scale(direction,
                         BV_SCALP_RADIUS_MM *
                             g_rand_double_range(random, least_eccentricity, most_eccentricity));
}

/* Waking EEG is larger at the back of the head than at the front. */
static double backwards_gain(BvVec3 place)
{
    return 1 - 0.3 * bv_vec3_unit(place).y;
}

/* As in real EEG, each band has a few strong, wide generators over many weak ones. */
static void add_cortex(Scene *scene)
{
    static const struct {
        double low_hz, high_hz, moment;
        int count;
    } bands[] = {{0.5, 2.2, 66, 4}, {3.5, 7, 44, 4}, {7, 14, 32, 3}, {15, 28, 22, 3}};
    for (gsize b = 0; b < G_N_ELEMENTS(bands); b++) {
        for (int k = 0; k < bands[b].count; k++) {
            BvVec3 place = random_place(scene->random, 0.45, 0.7);
            add_dipole(scene, place, bands[b].moment * backwards_gain(place),
                       band_noise(scene, bands[b].low_hz, bands[b].high_hz));
        }
    }
    for (int k = 0; k < SMALL_SOURCES; k++) {
        double high_hz = 2 * pow(15, g_rand_double(scene->random));
        BvVec3 place = random_place(scene->random, 0.7, 0.82);
        add_dipole(scene, place, 12 / sqrt(high_hz) * backwards_gain(place),
                   band_noise(scene, 0.5, high_hz));
    }
}

/* The two sides wax and wane together, with a little of their own. */
static void add_alpha(Scene *scene)
{
    static const double generators[][3] = {
        {92, 246, 50}, {92, 294, 56}, {70, 270, 22}}; /* θ, φ, nA·m */
    double hz = g_rand_double_range(scene->random, 9.3, 10.7);
    g_autofree double *shared = rhythm(scene, hz, 0.45);
    for (gsize k = 0; k < G_N_ELEMENTS(generators); k++) {
        BvVec3 place = bv_place_from_angles(generators[k][0], generators[k][1], 0.72);
        double *wave = rhythm(scene, hz, 0.9);
        for (int i = 0; i < scene->scalp->cols; i++)
            wave[i] = 0.5 * wave[i] + 0.87 * shared[i];
        add_source(scene, place, bv_vec3_unit(place), generators[k][2], wave);
    }
}

static double falloff(BvVec3 site, double theta, double phi, double degrees)
{
    return exp(-bv_vec3_angle(site, bv_vec3_from_angles(theta, phi)) / degrees);
}

static void add_muscle_and_amplifier(Scene *scene)
{
    for (int row = 0; row < scene->scalp->rows; row++) {
        double near_jaw =
            falloff(scene->sites[row], 100, 15, 25) + falloff(scene->sites[row], 100, 165, 25);
        g_autofree double *muscle = band_noise(scene, 25, 90), *amplifier = band_noise(scene, 0, 0);
        bv_axpy(scene->scalp->cols, 1.8 * near_jaw, muscle, BV_ROW(scene->scalp, row));
        bv_axpy(scene->scalp->cols, AMPLIFIER_NOISE_UV, amplifier, BV_ROW(scene->scalp, row));
    }
}

static void add_blinks(Scene *scene)
{
    BvMatrix *scalp = scene->scalp;
    double peak_s = g_rand_double_range(scene->random, 0.8, 1.6);
    while (peak_s * scene->rate_hz < scalp->cols) {
        double size = g_rand_double_range(scene->random, 220, 320);
        int first = (int)((peak_s - SHAPE_REACH_S) * scene->rate_hz),
            end = (int)MIN((peak_s + SHAPE_REACH_S) * scene->rate_hz, scalp->cols);
        for (int row = 0; row < scalp->rows; row++) {
            double gain = size * (falloff(scene->sites[row], 108, 70, 21) +
                                  falloff(scene->sites[row], 108, 110, 21));
            for (int i = first; i < end; i++)
                BV_AT(scalp, row, i) += gain * bv_bump(i / scene->rate_hz - peak_s, 0.045, 0.085);
        }
        peak_s += g_rand_double_range(scene->random, 5, 14);
    }
}

BvMatrix *bv_simulate_background(const BvVec3 *sites, int n_sites, double rate_hz, int n_samples,
                                 guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Scene scene = {sites, rate_hz, random, bv_sphere_new(BV_DEFAULT_SKULL_RATIO),
                   bv_matrix_new(n_sites, n_samples)};
    add_cortex(&scene);
    add_alpha(&scene);
    add_blinks(&scene);
    add_muscle_and_amplifier(&scene);
    return scene.scalp;
}

void bv_simulate_heart(double *samples, int count, double rate_hz, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    double beat_s = 0.4;
    for (int i = 0; i < count; i++) {
        if (i / rate_hz > beat_s + 0.5)
            beat_s += g_rand_double_range(random, 0.84, 0.92);
        double t = i / rate_hz - beat_s;
        samples[i] += 90 * bv_bump(t + 0.16, 0.02, 0.02) + 900 * bv_bump(t, 0.009, 0.009) -
                      220 * bv_bump(t - 0.028, 0.008, 0.01) + 210 * bv_bump(t - 0.26, 0.05, 0.035);
    }
}
