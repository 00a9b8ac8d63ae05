#include "judge/scale.h"

#include "dsp/filter.h"

#include <string.h>

#define HAT_REACH 4.0 /* widths */
#define REWEIGHTINGS 2
#define FULL_WEIGHT_ENERGY 1.5
/* Of the median electrode's variance. Cleaned recordings have directions without any noise, which
 * must not be trusted. */
#define LOADING 0.02

static const double widths_s[BV_N_SCALES] = {0.008, 0.014, 0.026, 0.048, 0};

static BvMatrix *filter_by_hat(const BvMatrix *samples, double width)
{
    int reach = (int)ceil(HAT_REACH * width), taps = 2 * reach + 1;
    g_autoptr(BvMatrix) hat = bv_matrix_new(1, taps);
    for (int i = 0; i < taps; i++) {
        double x = (i - reach) / width;
        hat->data[i] = (1 - x * x) * exp(-x * x / 2) / width;
    }
    bv_matrix_centre_rows(hat);
    BvMatrix *filtered = bv_matrix_new(samples->rows, samples->cols);
    g_autofree double *padded = g_new(double, samples->cols + taps);
    for (int row = 0; row < samples->rows; row++) {
        memcpy(padded + reach, BV_ROW(samples, row), sizeof(double) * samples->cols);
        bv_mirror(padded + reach, samples->cols, reach, reach);
        for (int i = 0; i < taps; i++)
            bv_axpy(samples->cols, hat->data[i], padded + i, BV_ROW(filtered, row));
    }
    return filtered;
}

/* Every `stride`th usable sample. */
static BvMatrix *take_background(const BvBlock *block, const BvMatrix *samples, int stride)
{
    g_autofree int *taken = g_new(int, samples->cols);
    int count = 0;
    for (int k = 0; k < samples->cols; k += stride)
        if (block->usable[k])
            taken[count++] = k;
    BvMatrix *background = bv_matrix_new(samples->rows, count);
    for (int row = 0; row < samples->rows; row++)
        for (int k = 0; k < count; k++)
            BV_AT(background, row, k) = BV_AT(samples, row, taken[k]);
    return background;
}

static BvMatrix *loaded_covariance(const BvMatrix *background)
{
    BvMatrix *covariance = bv_matrix_aat(background, 1.0 / background->cols);
    double variances[BV_MOST_SENSORS];
    for (int i = 0; i < covariance->rows; i++)
        variances[i] = BV_AT(covariance, i, i);
    double loading = LOADING * bv_quantile(covariance->rows, variances, 0.5) + 1e-30;
    for (int i = 0; i < covariance->rows; i++)
        BV_AT(covariance, i, i) += loading;
    return covariance;
}

/* Shrinks the loud samples, or frequent discharges would be whitened away. */
static void shrink_loud(BvMatrix *background)
{
    g_autoptr(BvMatrix) covariance = loaded_covariance(background),
                        whitener = bv_matrix_whitener(covariance),
                        white = bv_matrix_ab(whitener, background),
                        gains = bv_matrix_column_powers(white);
    double limit = FULL_WEIGHT_ENERGY * bv_quantile(gains->cols, gains->data, 0.5);
    for (int k = 0; k < gains->cols; k++)
        gains->data[k] = gains->data[k] > limit ? limit / gains->data[k] : 1;
    for (int row = 0; row < background->rows; row++)
        for (int k = 0; k < gains->cols; k++)
            BV_AT(background, row, k) *= gains->data[k];
}

BvScale *bv_scale_new(const BvBlock *block, int index)
{
    BvScale *scale = g_new(BvScale, 1);
    scale->width = widths_s[index] * BV_DETECTOR_RATE_HZ;
    scale->samples = index == BV_BROADBAND ? bv_matrix_copy(block->samples)
                                           : filter_by_hat(block->samples, scale->width);
    g_autoptr(BvMatrix) background =
        take_background(block, scale->samples, 1 + 4 * block->samples->cols / BV_BLOCK_SAMPLES);
    for (int round = 0; round < REWEIGHTINGS; round++)
        shrink_loud(background);
    scale->covariance = loaded_covariance(background);
    scale->whitener = bv_matrix_whitener(scale->covariance);
    scale->precision = bv_matrix_atb(scale->whitener, scale->whitener);
    scale->white = bv_matrix_ab(scale->whitener, scale->samples);
    scale->energy = bv_matrix_column_powers(scale->white);
    bv_matrix_scale_row(scale->energy, 0, 1 / (bv_block_median(block, scale->energy->data) + 1e-9));
    return scale;
}

void bv_scale_free(BvScale *scale)
{
    bv_matrix_free(scale->samples);
    bv_matrix_free(scale->covariance);
    bv_matrix_free(scale->whitener);
    bv_matrix_free(scale->precision);
    bv_matrix_free(scale->white);
    bv_matrix_free(scale->energy);
    g_free(scale);
}

void bv_apply(const BvMatrix *a, const double *vector, double *product)
{
    for (int row = 0; row < a->rows; row++)
        product[row] = bv_dot(a->cols, BV_ROW(a, row), vector);
}

void bv_column(const BvMatrix *a, int col, double *column)
{
    for (int row = 0; row < a->rows; row++)
        column[row] = BV_AT(a, row, col);
}

void bv_project(const BvMatrix *a, const double *weights, int first, int count, double *trace)
{
    int from = MAX(first, 0), to = MIN(first + count, a->cols);
    memset(trace, 0, sizeof(double) * count);
    for (int row = 0; from < to && row < a->rows; row++)
        bv_axpy(to - from, weights[row], BV_ROW(a, row) + from, trace + from - first);
}

double bv_cosine(int n, const double *a, const double *b)
{
    double lengths = sqrt(bv_dot(n, a, a) * bv_dot(n, b, b));
    return lengths > 0 ? bv_dot(n, a, b) / lengths : 0;
}
