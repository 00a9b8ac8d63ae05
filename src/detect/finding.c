#include "detect/finding.h"

#define SHAPE_BEFORE 16 /* samples; each value of the shape is the mean of two */
#define SPAN_WIDTHS 2.5

static void pack(int n, const double *values, gint8 *bytes)
{
    double size = fabs(values[bv_largest(n, values)]) + 1e-30;
    for (int i = 0; i < n; i++)
        bytes[i] = (gint8)lround(G_MAXINT8 * values[i] / size);
}

/* Tapered towards its ends, where the background outweighs the wave. */
static void take_shape(const BvBlock *block, const double *weights, int sample, gint8 *bytes)
{
    double trace[2 * BV_SIGNATURE_SAMPLES], shape[BV_SIGNATURE_SAMPLES];
    bv_project(block->samples, weights, sample - SHAPE_BEFORE, G_N_ELEMENTS(trace), trace);
    double level = bv_mean(G_N_ELEMENTS(trace), trace);
    for (int k = 0; k < (int)G_N_ELEMENTS(trace); k += 2) {
        double away = (k + 0.5 - SHAPE_BEFORE) / (k < SHAPE_BEFORE ? 12 : 24);
        shape[k / 2] = (bv_mean(2, trace + k) - level) * exp(-away * away);
    }
    pack(BV_SIGNATURE_SAMPLES, shape, bytes);
}

/* The top of the parabola through three samples, from the middle one. */
static double peak_offset(const double *around)
{
    double bend = 2 * around[1] - around[0] - around[2];
    return bend > 0 ? CLAMP((around[2] - around[0]) / (2 * bend), -0.5, 0.5) : 0;
}

BvFinding bv_finding_at(const BvBlock *block, const BvScale *scale, int sample, const BvView *view)
{
    int n = block->samples->rows;
    BvView measured;
    if (!view) {
        bv_column(scale->samples, sample, measured.field);
        bv_column(scale->samples, sample, measured.weights);
        view = &measured;
    }
    double by_sensor[BV_MOST_SENSORS] = {0}, around[3];
    bv_project(scale->samples, view->weights, sample - 1, 3, around);
    int top = bv_largest(n, view->field);
    double peak_s = block->start_s + (sample + peak_offset(around)) / BV_DETECTOR_RATE_HZ;
    BvFinding finding = {
        {peak_s, bv_interval_around(peak_s, SPAN_WIDTHS * scale->width / BV_DETECTOR_RATE_HZ),
         .amplitude_uv = BV_AT(block->samples, top, sample),
         .electrode = block->wiring->names[top]}};
    for (int i = 0; i < n; i++)
        by_sensor[block->sensor_of[i]] = view->field[i];
    pack(BV_MOST_SENSORS, by_sensor, finding.signature.field);
    take_shape(block, view->weights, sample, finding.signature.shape);
    return finding;
}

static void unpack(int n, const gint8 *bytes, double *values)
{
    double power = 1e-30;
    for (int i = 0; i < n; i++)
        power += bytes[i] * bytes[i];
    for (int i = 0; i < n; i++)
        values[i] = bytes[i] / sqrt(power);
}

BvProfile bv_profile_of(const BvSignature *signature)
{
    BvProfile profile;
    unpack(BV_MOST_SENSORS, signature->field, profile.field);
    unpack(BV_SIGNATURE_SAMPLES, signature->shape, profile.shape);
    return profile;
}

void bv_profile_add(BvProfile *sum, const BvProfile *profile)
{
    bv_axpy(BV_MOST_SENSORS, 1, profile->field, sum->field);
    bv_axpy(BV_SIGNATURE_SAMPLES, 1, profile->shape, sum->shape);
}

/* The shape counts for less, because one event's is the noisier. */
double bv_profile_likeness(const BvProfile *a, const BvProfile *b)
{
    double field = bv_cosine(BV_MOST_SENSORS, a->field, b->field);
    return field > 0 ? field * sqrt(fmax(bv_cosine(BV_SIGNATURE_SAMPLES, a->shape, b->shape), 0))
                     : 0;
}
