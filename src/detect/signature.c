#include "detect/signature.h"

#include "judge/scale.h"

#include <math.h>
#include <string.h>

/* The band-pass is the difference of two Gaussian means, of these σ in samples. */
#define FINE 1.2
#define BROAD 8.0
#define FILTER_REACH 22
#define FILTER_TAPS (2 * FILTER_REACH + 1)
#define BACKGROUND_STRIDE 16
#define WHITENING 0.25 /* the power of the background's covariance that divides a wave */
#define LOADING 0.01
#define MOVE_COST 0.3 /* of the overlap, at the greatest lag */
#define TEMPLATE_SAMPLES (2 * BV_TEMPLATE_REACH + 1)
#define MIDDLE BV_SIGNATURE_REACH

/* Flat in the middle, and falling to nothing just beyond `reach`. */
static float taper(int away, int reach)
{
    float share = (float)away / (float)(reach + 1), rest = 1 - share * share * share * share;
    return rest > 0 ? rest * rest : 0;
}

static void make_filter(double taps[FILTER_TAPS])
{
    double broad[FILTER_TAPS];
    for (int i = 0; i < FILTER_TAPS; i++) {
        taps[i] = exp(-pow((i - FILTER_REACH) / FINE, 2) / 2) / FINE / sqrt(2 * G_PI);
        broad[i] = exp(-pow((i - FILTER_REACH) / BROAD, 2) / 2);
    }
    bv_axpy(FILTER_TAPS, -bv_mean(FILTER_TAPS, taps) / bv_mean(FILTER_TAPS, broad), broad, taps);
}

BvMatrix *bv_wave_around(const BvBlock *block, int sample)
{
    double taps[FILTER_TAPS], padded[BV_SIGNATURE_SAMPLES + FILTER_TAPS];
    make_filter(taps);
    const BvMatrix *samples = block->samples;
    BvMatrix *wave = bv_matrix_new(samples->rows, BV_SIGNATURE_SAMPLES);
    for (int row = 0; row < samples->rows; row++) {
        for (int i = 0; i < (int)G_N_ELEMENTS(padded); i++)
            padded[i] = BV_AT(samples, row,
                              CLAMP(sample - MIDDLE - FILTER_REACH + i, 0, samples->cols - 1));
        for (int i = 0; i < FILTER_TAPS; i++)
            bv_axpy(wave->cols, taps[i], padded + i, BV_ROW(wave, row));
    }
    return wave;
}

/* Moments × electrodes: band-passed fields from all through the block. */
static BvMatrix *sample_background(const BvBlock *block)
{
    double taps[FILTER_TAPS];
    make_filter(taps);
    const BvMatrix *samples = block->samples;
    g_autoptr(BvMatrix) fields =
        bv_matrix_new(samples->cols / BACKGROUND_STRIDE + 1, samples->rows);
    int count = 0;
    for (int k = FILTER_REACH; k < samples->cols - FILTER_REACH; k += BACKGROUND_STRIDE) {
        for (int row = 0; row < samples->rows; row++)
            BV_AT(fields, count, row) =
                bv_dot(FILTER_TAPS, taps, &BV_AT(samples, row, k - FILTER_REACH));
        count += block->usable[k] != FALSE;
    }
    return bv_matrix_slice(fields, 0, MAX(count, 1), 0, fields->cols);
}

/* Every moment counts the same, or frequent discharges would be whitened away. */
static BvMatrix *partial_whitener(const BvMatrix *background)
{
    int n = background->cols;
    g_autoptr(BvMatrix) units = bv_matrix_copy(background);
    for (int i = 0; i < units->rows; i++)
        bv_matrix_scale_row(units, i,
                            1 / sqrt(bv_dot(n, BV_ROW(units, i), BV_ROW(units, i)) + 1e-30));
    double values[BV_MOST_SENSORS];
    g_autoptr(BvMatrix) covariance = bv_matrix_atb(units, units),
                        vectors = bv_matrix_eigen(covariance, values),
                        scaled = bv_matrix_copy(vectors);
    double level = bv_mean(n, values) + 1e-30;
    for (int i = 0; i < n; i++)
        bv_matrix_scale_row(scaled, i, pow(values[i] / level + LOADING, -WHITENING));
    return bv_matrix_atb(vectors, scaled);
}

BvMatrix *bv_wave_weights(const BvBlock *block)
{
    g_autoptr(BvMatrix) background = sample_background(block),
                        whitener = partial_whitener(background),
                        white = bv_matrix_abt(whitener, background),
                        powers = bv_matrix_column_powers(white);
    double gain = 1 / sqrt(bv_quantile(powers->cols, powers->data, 0.5) + 1e-30);
    BvMatrix *weights = bv_matrix_new(block->sensors->wiring->n_electrodes, whitener->cols);
    for (int i = 0; i < whitener->rows; i++)
        bv_axpy(whitener->cols, gain, BV_ROW(whitener, i), BV_ROW(weights, block->sensor_of[i]));
    return weights;
}

BvSignature bv_signature_of(const BvMatrix *wave)
{
    g_autoptr(BvMatrix) tapered = bv_matrix_copy(wave);
    for (int row = 0; row < wave->rows; row++)
        for (int t = 0; t < wave->cols; t++)
            BV_AT(tapered, row, t) *= taper(t - MIDDLE, 2 * BV_TEMPLATE_REACH);
    double values[BV_MOST_SENSORS];
    g_autoptr(BvMatrix) products = bv_matrix_aat(tapered, 1),
                        vectors = bv_matrix_eigen(products, values),
                        fields = bv_matrix_slice(vectors, 0, BV_SIGNATURE_RANK, 0, wave->rows),
                        shapes = bv_matrix_ab(fields, wave);
    /* The next component tells how much of each is background. */
    for (int k = 0; k < BV_SIGNATURE_RANK; k++)
        bv_matrix_scale_row(shapes, k,
                            sqrt(fmax(1 - values[BV_SIGNATURE_RANK] / (values[k] + 1e-30), 0)));
    double size = bv_largest_size(shapes->rows * shapes->cols, shapes->data) + 1e-30;
    BvSignature signature = {0};
    for (int k = 0; k < BV_SIGNATURE_RANK; k++) {
        for (int i = 0; i < wave->rows; i++)
            signature.fields[k][i] = (gint8)lround(G_MAXINT8 * BV_AT(fields, k, i));
        for (int t = 0; t < wave->cols; t++)
            signature.shapes[k][t] = (gint8)lround(G_MAXINT8 * BV_AT(shapes, k, t) / size);
    }
    return signature;
}

/* The signature's length, within a template's reach of a lag. */
static double length_at(const BvSignature *signature, int lag)
{
    double energy = 1e-9;
    for (int t = -BV_TEMPLATE_REACH; t <= BV_TEMPLATE_REACH; t++)
        for (int k = 0; k < BV_SIGNATURE_RANK; k++) {
            double value = signature->shapes[k][MIDDLE + lag + t];
            energy += taper(t, BV_TEMPLATE_REACH) * value * value;
        }
    return G_MAXINT8 * sqrt(energy);
}

static float product_of(const float *a, const float *b)
{
    float lanes[4] = {0}; /* apart, so that the compiler may work on them at once */
    for (int i = 0; i < BV_MOST_SENSORS; i += 4)
        for (int lane = 0; lane < 4; lane++)
            lanes[lane] += a[i + lane] * b[i + lane];
    return lanes[0] + lanes[1] + lanes[2] + lanes[3];
}

static double power_at(const BvTemplate *template, int away)
{
    return product_of(template->sum[MIDDLE + away], template->sum[MIDDLE + away]);
}

static void measure(BvTemplate *template)
{
    double energy = 1e-20;
    for (int t = -BV_TEMPLATE_REACH; t <= BV_TEMPLATE_REACH; t++)
        energy += taper(t, BV_TEMPLATE_REACH) * power_at(template, t);
    template->length = sqrt(energy);
}

void bv_template_add(BvTemplate *template, const BvSignature *signature, int lag, double weight)
{
    float gain = (float)(weight / length_at(signature, lag));
    for (int t = MAX(-lag, 0); t < BV_SIGNATURE_SAMPLES - MAX(lag, 0); t++)
        for (int k = 0; k < BV_SIGNATURE_RANK; k++) {
            float value = gain * (float)signature->shapes[k][t + lag];
            for (int i = 0; i < BV_MOST_SENSORS; i++)
                template->sum[t][i] += value *(float)signature->fields[k][i];
        }
    measure(template);
}

void bv_template_centre(BvTemplate *template)
{
    int loudest = 0;
    for (int t = -BV_TEMPLATE_REACH; t <= BV_TEMPLATE_REACH; t++)
        if (power_at(template, t) > power_at(template, loudest))
            loudest = t;
    BvTemplate moved = {0};
    memcpy(moved.sum[MAX(-loudest, 0)], template->sum[MAX(loudest, 0)],
           (BV_SIGNATURE_SAMPLES - abs(loudest)) * sizeof moved.sum[0]);
    *template = moved;
    measure(template);
}

double bv_peak_offset(const double *around)
{
    double bend = 2 * around[1] - around[0] - around[2];
    return bend > 0 ? CLAMP((around[2] - around[0]) / (2 * bend), -0.5, 0.5) : 0;
}

double bv_template_peak(const BvTemplate *template)
{
    return bv_peak_offset(
        (double[]){power_at(template, -1), power_at(template, 0), power_at(template, 1)});
}

BvSignature bv_template_signature(const BvTemplate *template)
{
    g_autoptr(BvMatrix) wave = bv_matrix_new(BV_MOST_SENSORS, BV_SIGNATURE_SAMPLES);
    for (int i = 0; i < wave->rows; i++)
        for (int t = 0; t < wave->cols; t++)
            BV_AT(wave, i, t) = template->sum[t][i];
    return bv_signature_of(wave);
}

/* The template's middle in each of the signature's fields, tapered and of unit length. Gives the
 * length that those fields hold, which no likeness can exceed. */
static double project(const BvTemplate *template, const BvSignature *signature,
                      float along[BV_SIGNATURE_RANK][TEMPLATE_SAMPLES])
{
    float fields[BV_SIGNATURE_RANK][BV_MOST_SENSORS], held = 0;
    for (int k = 0; k < BV_SIGNATURE_RANK; k++)
        for (int i = 0; i < BV_MOST_SENSORS; i++)
            fields[k][i] = signature->fields[k][i];
    float gain = (float)(1 / template->length);
    for (int t = -BV_TEMPLATE_REACH; t <= BV_TEMPLATE_REACH; t++)
        for (int k = 0; k < BV_SIGNATURE_RANK; k++) {
            float value = gain * product_of(template->sum[MIDDLE + t], fields[k]);
            along[k][BV_TEMPLATE_REACH + t] = taper(t, BV_TEMPLATE_REACH) * value;
            held += along[k][BV_TEMPLATE_REACH + t] * value;
        }
    return sqrtf(held) / G_MAXINT8;
}

BvMatch bv_template_match(const BvTemplate *template, const BvSignature *signature, int most_lag,
                          double least)
{
    float along[BV_SIGNATURE_RANK][TEMPLATE_SAMPLES],
        sums[2 * BV_MOST_LAG + 1] = {0}, shape[BV_SIGNATURE_SAMPLES];
    if (project(template, signature, along) < least)
        return (BvMatch){0};
    for (int k = 0; k < BV_SIGNATURE_RANK; k++) {
        for (int t = 0; t < BV_SIGNATURE_SAMPLES; t++)
            shape[t] = signature->shapes[k][t];
        for (int t = 0; t < TEMPLATE_SAMPLES; t++)
            for (int i = 0; i < (int)G_N_ELEMENTS(sums); i++)
                sums[i] += along[k][t] * shape[t + i];
    }
    /* A lag lowers the likeness, so that a wave in a quick run is not matched to its neighbour. */
    const float *overlaps = sums + BV_MOST_LAG;
    int best = 0;
    double most = overlaps[0];
    for (int lag = 1 - most_lag; lag < most_lag; lag++) {
        double worth = overlaps[lag] * (1 - MOVE_COST * lag * lag / (BV_MOST_LAG * BV_MOST_LAG));
        if (worth > most && overlaps[lag] >= MAX(overlaps[lag - 1], overlaps[lag + 1])) {
            most = worth;
            best = lag;
        }
    }
    return (BvMatch){
        overlaps[best] / length_at(signature, best), best,
        bv_peak_offset((double[]){overlaps[best - 1], overlaps[best], overlaps[best + 1]})};
}
