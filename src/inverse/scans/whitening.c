#include "inverse/scans/whitening.h"

#define MEMORY_S 0.05
#define SAMPLES_PER_WEIGHT 12
#define MOST_WEIGHTS 600 /* for each component */
/* Of the power of a sample's step, or a band that a filter has emptied would seem noiseless. */
#define NOISE_FLOOR 2e-3
#define COMMON_FLOOR 0.02

static int count_background(const BvExtract *extract)
{
    int count = 0;
    for (guint p = 0; p < extract->pieces->len; p++)
        for (int i = 0; i < BV_PIECE(extract, p)->data->cols; i++)
            count += BV_PIECE(extract, p)->is_background[i];
    return count;
}

/* From the covariance of stacks, whose diagonal it raises. */
static BvMatrix *solve(BvMatrix *covariance, int rank, double floor_share)
{
    int last = covariance->rows - rank;
    double step_power = 0;
    for (int i = 0; i < rank; i++)
        step_power += 2 * (BV_AT(covariance, i, i) - BV_AT(covariance, i, i + rank)) / rank;
    for (int i = 0; i < covariance->rows; i++)
        BV_AT(covariance, i, i) += floor_share * fabs(step_power);
    /* The inverse's last rows are the prediction error's weights, times that error's precision. */
    g_autoptr(BvMatrix) inverse = bv_matrix_inverse(covariance);
    g_autoptr(BvMatrix) rows = bv_matrix_slice(inverse, last, rank, 0, inverse->cols);
    g_autoptr(BvMatrix) precision = bv_matrix_slice(inverse, last, rank, last, rank),
                        root = bv_matrix_whitener(precision);
    return bv_matrix_ab(root, rows);
}

BvMatrix *bv_whitening_new(const BvExtract *extract)
{
    int rank = extract->mixing->rows, count = 0;
    int order =
        (int)MIN(MEMORY_S * extract->rate_hz,
                 MIN((double)count_background(extract) / SAMPLES_PER_WEIGHT, MOST_WEIGHTS) / rank);
    g_autoptr(BvMatrix) stacked =
        order ? bv_extract_covariance(extract, BV_OF_BACKGROUND, order + 1, &count) : NULL;
    if (stacked && count > 2 * stacked->rows)
        return solve(stacked, rank, NOISE_FLOOR);
    g_autoptr(BvMatrix) noise = bv_extract_noise(extract, 1);
    return bv_matrix_whitener(noise);
}

/* Each component's autocorrelation counts alike, as it does after spatial whitening. */
BvMatrix *bv_whitening_common_taps(const BvExtract *extract)
{
    int order = (int)MAX(MEMORY_S * extract->rate_hz, 1), rank = extract->mixing->rows;
    g_autoptr(BvMatrix) sums = bv_matrix_new(rank, order + 1),
                        stacked = bv_matrix_new(order + 1, order + 1);
    for (guint p = 0; p < extract->pieces->len; p++) {
        const BvPiece *piece = BV_PIECE(extract, p);
        g_autofree double *kept = g_new0(double, piece->data->cols + order);
        for (int row = 0; row < rank; row++) {
            for (int i = 0; i < piece->data->cols; i++)
                kept[i] = piece->is_background[i] ? BV_AT(piece->data, row, i) : 0;
            for (int lag = 0; lag <= order; lag++)
                BV_AT(sums, row, lag) += bv_dot(piece->data->cols, kept, kept + lag);
        }
    }
    for (int row = 0; row < rank; row++)
        for (int i = 0; BV_AT(sums, row, 0) > 0 && i < stacked->rows * stacked->cols; i++)
            stacked->data[i] +=
                BV_AT(sums, row, ABS(i / stacked->cols - i % stacked->cols)) / BV_AT(sums, row, 0);
    if (stacked->data[0] == 0)
        return bv_matrix_identity(1);
    g_autoptr(BvMatrix) weights = solve(stacked, 1, COMMON_FLOOR);
    BvMatrix *taps = bv_matrix_new(1, 2 * order + 1);
    for (int lag = 0; lag <= order; lag++)
        taps->data[order + lag] = weights->data[order - lag] / weights->data[order];
    return taps;
}
