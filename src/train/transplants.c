/* Patients' own discharges, moved into another person's EEG: mirrored, turned and stretched. */
#include "train/scene.h"

#include "head/interpolation.h"

#define BEFORE_S 0.25
#define AFTER_S 0.5
#define KERNEL_REACH_S 0.05
#define MOST_AVERAGED 4 /* few, so that each transplant differs */
#define MOST_TURN_DEGREES 35

/* Rodrigues' formula. */
static BvVec3 turned(BvVec3 a, BvVec3 axis, double radians)
{
    BvVec3 across = {axis.y * a.z - axis.z * a.y, axis.z * a.x - axis.x * a.z,
                     axis.x * a.y - axis.y * a.x};
    return bv_vec3_add(bv_vec3_add(bv_vec3_scale(a, cos(radians)), sin(radians), across),
                       bv_vec3_dot(axis, a) * (1 - cos(radians)), axis);
}

/* The scene's electrodes × the donor's. A focus may go anywhere round the head. */
static BvMatrix *grafting(const BvScene *scene, const BvWiring *donor)
{
    BvVec3 targets[BV_MOST_SENSORS], axis = bv_random_direction(scene->random);
    double tilt = bv_radians(between(scene, 0, MOST_TURN_DEGREES)),
           spin = chance(scene, 0.3) ? between(scene, -G_PI, G_PI) : 0,
           side = chance(scene, 0.5) ? -1 : 1;
    for (int i = 0; i < scene->n; i++) {
        targets[i] = turned(turned(scene->sites[i], axis, tilt), (BvVec3){0, 0, 1}, spin);
        targets[i].x *= side;
        targets[i].z = MAX(targets[i].z, -0.1); /* the spline diverges beyond the electrodes */
        targets[i] = bv_vec3_unit(targets[i]);
    }
    return bv_spline_weights(donor->directions, donor->n_electrodes, targets, scene->n);
}

/* The donor's electrodes × samples: the tapered mean of a few discharges; NULL if none is whole. */
static BvMatrix *cut_discharge(const BvScene *scene, const BvExcerpt *donor,
                               const BvResampler *resampler, int before, int length)
{
    const BvMatrix *potentials = donor->potentials;
    g_autoptr(BvMatrix) sum = bv_matrix_new(potentials->rows, length),
                        one = bv_matrix_new(1, length);
    int count = 0;
    for (int tries = 1 + any_of(scene, MOST_AVERAGED); tries > 0; tries--) {
        double peak_s = g_array_index(donor->discharges_s, double,
                                      any_of(scene, (int)donor->discharges_s->len));
        double offset =
            (peak_s - donor->interval.from_s) * donor->rate_hz - before * resampler->step;
        if (offset < resampler->reach ||
            offset + length * resampler->step + resampler->reach + 2 > potentials->cols)
            continue;
        for (int row = 0; row < sum->rows; row++) {
            bv_resample(resampler, BV_ROW(potentials, row), offset, one->data, length);
            bv_axpy(length, 1, one->data, BV_ROW(sum, row));
        }
        count++;
    }
    for (int k = 0; count > 0 && k < length; k++) {
        double inwards = k < before ? (double)k / before : (double)(length - k) / (length - before);
        for (int row = 0; row < sum->rows; row++)
            BV_AT(sum, row, k) *= pow(sin(G_PI / 2 * MIN(1.6 * inwards, 1)), 2) / count;
    }
    return count > 0 ? g_steal_pointer(&sum) : NULL;
}

/* In units of the background's RMS, at the best electrode. */
static double level_of(const BvScene *scene, const BvMatrix *wave)
{
    double most = 0;
    for (int i = 0; i < scene->n; i++)
        most =
            MAX(most, fabs(BV_AT(wave, i, bv_index_of_largest_size(wave->cols, BV_ROW(wave, i)))) /
                          scene->spreads[i]);
    return most;
}

void bv_scene_transplant(BvScene *scene, const BvExcerpt *donor)
{
    /* Sped up, a periodic discharge stands in for a sporadic spike. */
    double speed = log_between(scene, 0.75, 1.7);
    g_autoptr(BvResampler) resampler =
        bv_resampler_new(donor->rate_hz * speed, RATE_HZ, 42, KERNEL_REACH_S);
    g_autoptr(BvMatrix) graft = grafting(scene, donor->sensors->wiring);
    int before = (int)(BEFORE_S / speed * RATE_HZ),
        length = before + (int)(AFTER_S / speed * RATE_HZ);
    gboolean is_periodic = chance(scene, 0.5);
    g_autoptr(GArray) times_s = is_periodic
                                    ? bv_scene_run(scene, log_between(scene, 0.55, 2.8), 70)
                                    : bv_scene_scatter(scene, (int)log_between(scene, 1, 8));
    double level = log_between(scene, is_periodic ? 3 : 4, 14);
    guint first = scene->planted->len;
    for (guint i = 0; i < times_s->len; i++) {
        g_autoptr(BvMatrix) cut = cut_discharge(scene, donor, resampler, before, length),
                            wave = cut ? bv_matrix_ab(graft, cut) : NULL;
        if (!wave)
            continue;
        bv_matrix_centre_columns(wave);
        int peak = (int)(g_array_index(times_s, double, i) * RATE_HZ);
        double size = level * log_between(scene, 0.75, 1.3) / (level_of(scene, wave) + 1e-30);
        for (int row = 0; row < scene->n; row++) {
            double field[BV_MOST_SENSORS] = {0};
            field[row] = size;
            bv_scene_add(scene, field, BV_ROW(wave, row), peak - before, length);
        }
        g_array_append_val(scene->planted, bv_planted_real((double)peak / RATE_HZ));
    }
    bv_scene_share_weight(scene, first);
}
