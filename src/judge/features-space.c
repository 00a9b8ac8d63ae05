/* Features of a candidate's field over the scalp. */
#include "judge/features.h"

#define NEIGHBOURS 3
#define STEADY_REACH 5 /* samples */

static float *put_place(float *out, BvVec3 place)
{
    *out++ = (float)fabs(place.x);
    *out++ = (float)place.y;
    *out++ = (float)place.z;
    return out;
}

/* An electrode's pop has no field at its neighbours. */
static float *put_focality(const BvCandidateWave *wave, float *out)
{
    const BvWiring *wiring = wave->analysis->block->wiring;
    g_autofree int *order = bv_wiring_by_distance(wiring, wave->top);
    double top = wave->field[wave->top], near[NEIGHBOURS], distance = 0;
    for (int k = 0; k < NEIGHBOURS; k++) {
        near[k] = wave->field[order[k + 1]] / top;
        distance +=
            bv_vec3_distance(wiring->directions[order[k + 1]], wiring->directions[wave->top]);
    }
    *out++ = (float)(top * top / bv_dot(wave->n, wave->field, wave->field));
    *out++ = (float)bv_quantile(NEIGHBOURS, near, 1);
    *out++ = (float)bv_mean(NEIGHBOURS, near);
    *out++ = (float)(distance / NEIGHBOURS);
    *out++ = (float)log(wave->n);
    return out;
}

static float likeness_to(const BvCandidateWave *wave, double *pattern)
{
    double mean = bv_mean(wave->n, pattern);
    for (int i = 0; i < wave->n; i++)
        pattern[i] -= mean;
    return (float)fabs(bv_cosine(wave->n, pattern, wave->field));
}

/* The fields of the eyes, moving together and sideways, and of the far-away heart. */
static float *put_artefact_fields(const BvCandidateWave *wave, float *out)
{
    const BvVec3 *sites = wave->analysis->block->wiring->directions;
    BvVec3 left_eye = bv_vec3_from_angles(108, 115), right_eye = bv_vec3_from_angles(108, 65);
    double blink[BV_MOST_SENSORS], glance[BV_MOST_SENSORS], slope[BV_MOST_SENSORS];
    BvVec3 gradient = {0};
    for (int i = 0; i < wave->n; i++) {
        double left = exp(-bv_vec3_distance(sites[i], left_eye) / 0.4),
               right = exp(-bv_vec3_distance(sites[i], right_eye) / 0.4);
        blink[i] = left + right;
        glance[i] = (left + right) * sites[i].x;
        gradient = bv_vec3_add(gradient, wave->field[i], sites[i]);
    }
    gradient = bv_vec3_unit(gradient);
    for (int i = 0; i < wave->n; i++)
        slope[i] = bv_vec3_dot(gradient, sites[i]);
    *out++ = likeness_to(wave, blink);
    *out++ = likeness_to(wave, glance);
    *out++ = likeness_to(wave, slope);
    *out++ = (float)fabs(gradient.x);
    *out++ = (float)fabs(gradient.y);
    return out;
}

/* One source keeps its field through the wave, and at every width. */
static float *put_steadiness(const BvCandidateWave *wave, float *out)
{
    double other[BV_MOST_SENSORS], along = 0, total = 0;
    for (int k = -STEADY_REACH; k <= STEADY_REACH; k++) {
        bv_column(wave->scale->samples, wave->candidate.sample + k, other);
        double power = bv_dot(wave->n, other, other);
        along += power * pow(bv_cosine(wave->n, other, wave->field), 2);
        total += power;
    }
    *out++ = (float)(along / total);
    for (int s = 0; s < BV_N_SCALES; s++) {
        bv_column(wave->analysis->scales[s]->samples, wave->candidate.sample, other);
        *out++ = (float)bv_cosine(wave->n, other, wave->field);
    }
    return out;
}

static float *describe_field(const BvCandidateWave *wave, float *out)
{
    const BvVec3 *sites = wave->analysis->block->wiring->directions;
    double power = bv_dot(wave->n, wave->field, wave->field);
    BvVec3 centre = {0};
    for (int i = 0; i < wave->n; i++)
        centre = bv_vec3_add(centre, wave->field[i] * wave->field[i] / power, sites[i]);
    out = put_place(put_place(out, centre), sites[wave->top]);
    return put_steadiness(wave, put_artefact_fields(wave, put_focality(wave, out)));
}

const BvFeatureFamily bv_field_features = {"field", 22, describe_field};

static float *describe_dipole(const BvCandidateWave *wave, float *out)
{
    *out++ = (float)wave->dipole.explained;
    *out++ = bv_log_ratio(1 - wave->dipole.explained, 1);
    *out++ = bv_log_ratio(1 - bv_cosine(wave->n, wave->dipole.field, wave->field), 1);
    *out++ = (float)(bv_vec3_length(wave->dipole.place) / 100);
    return put_place(out, bv_vec3_scale(wave->dipole.place, 0.01));
}

const BvFeatureFamily bv_dipole_features = {"dipole", 7, describe_dipole};

static float skewness(int n, const double *values)
{
    double cubes = 0;
    for (int i = 0; i < n; i++)
        cubes += values[i] * values[i] * values[i];
    return (float)(cubes / (pow(bv_dot(n, values, values), 1.5) + 1e-60));
}

/* A discharge of the cortex is mostly negative on the scalp above it. */
static float *describe_sign(const BvCandidateWave *wave, float *out)
{
    const BvVec3 *sites = wave->analysis->block->wiring->directions;
    double broadband[BV_MOST_SENSORS], above = 0;
    bv_column(wave->analysis->block->samples, wave->candidate.sample, broadband);
    for (int i = 0; i < wave->n; i++)
        above +=
            wave->field[i] * exp(3 * (bv_vec3_dot(sites[i], bv_vec3_unit(wave->dipole.place)) - 1));
    *out++ = (float)copysign(1, wave->field[wave->top]);
    *out++ = skewness(wave->n, wave->field);
    *out++ = skewness(wave->n, broadband);
    *out++ = (float)(above / (sqrt(bv_dot(wave->n, wave->field, wave->field)) + 1e-30));
    return out;
}

const BvFeatureFamily bv_sign_features = {"sign", 4, describe_sign};
