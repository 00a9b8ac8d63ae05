#include "inverse/scans/interval.h"

#include <math.h>

#define SHORTEST_SUSTAINED_S 1.5
#define LOUD_OVER_MEDIAN 1.5
#define OVERLAP 0.25
#define SCALE_ERROR 0.02 /* a component has no scale to get wrong; this keeps an inverse */
#define STEADY_S 0.1     /* background is alike for about so long */

/* For each block: the gain that holds its whitened power to the limit. */
static double *block_gains(const BvMatrix *powers, int block, int n_blocks)
{
    double *gains = g_new0(double, n_blocks);
    for (int b = 0; b < n_blocks; b++)
        gains[b] = bv_mean(MIN(block, powers->cols - b * block), powers->data + (gsize)b * block);
    double limit = LOUD_OVER_MEDIAN * bv_quantile(n_blocks, gains, 0.5);
    for (int b = 0; b < n_blocks; b++)
        gains[b] = gains[b] > limit && limit > 0 ? sqrt(limit / gains[b]) : 1;
    return gains;
}

BvMatrix *bv_interval_steady(const BvEpoch *epoch, BvInterval interval)
{
    if (bv_interval_length(interval) < SHORTEST_SUSTAINED_S)
        return NULL;
    BvSignals recorded = {epoch, epoch->data};
    int middle = bv_timebase_column(epoch->timebase, (interval.from_s + interval.to_s) / 2),
        reach = (int)(bv_interval_length(interval) / 2 * epoch->timebase->rate_hz);
    g_autoptr(BvMatrix) noise = bv_signals_noise(&recorded, 1),
                        whitener = bv_matrix_whitener(noise),
                        cut = bv_columns_around(epoch->data, middle, reach, reach);
    g_autoptr(BvMatrix) white = bv_matrix_ab(whitener, cut),
                        powers = bv_matrix_column_powers(white);
    int block = epoch->timebase->block_length, n_blocks = (cut->cols + block - 1) / block;
    g_autofree double *gains = block_gains(powers, block, n_blocks);

    BvMatrix *steady = bv_matrix_copy(epoch->data);
    int first = middle - reach;
    for (int i = 0; i < cut->cols; i++) {
        /* The gain slides within a loud block's neighbours, since a step would be a transient. */
        int b = i / block;
        double from = MIN(gains[MAX(b - 1, 0)], gains[b]),
               to = MIN(gains[b], gains[MIN(b + 1, n_blocks - 1)]);
        for (int row = 0; row < cut->rows; row++)
            BV_AT(steady, row, first + i) *= from + (to - from) * (i % block) / block;
    }
    return steady;
}

/* Its error falls as its excess power rises. */
BvPattern bv_interval_pattern(const BvSignals *signals)
{
    const BvEpoch *epoch = signals->epoch;
    BvPattern pattern = {0};
    int count, rank = epoch->data->rows;
    g_autoptr(BvMatrix) noise = bv_signals_noise(signals, 1), whitener = bv_matrix_whitener(noise),
                        across = bv_matrix_transpose(whitener);
    g_autoptr(BvMatrix) covariance = bv_signals_covariance(signals, BV_OF_SUBJECTS, 1, &count),
                        white = bv_matrix_atba(across, covariance);
    g_autofree double *values = g_new0(double, rank);
    g_autoptr(BvMatrix) vectors = bv_matrix_eigen(white, values),
                        colouring = bv_matrix_ab(noise, across);
    g_autoptr(BvMatrix) components = bv_matrix_abt(colouring, vectors);
    double n_independent = MAX(count / epoch->timebase->rate_hz / STEADY_S, 1);
    pattern.field = bv_matrix_slice(components, 0, rank, 0, 1);
    /* A sample eigenvector leans towards component k with a variance λ₁λₖ / n(λ₁ − λₖ)². However
     * long the interval, another source whose field overlaps tilts it too, by a share of λₖ / λ₁.
     */
    for (int k = 0; k < rank; k++) {
        double own = MAX(values[k], 1e-9 * values[0]);
        double sampling =
            values[0] * own / MAX(n_independent * pow(values[0] - own, 2), G_MINDOUBLE);
        double lean = k ? sqrt(MIN(sampling + pow(OVERLAP * own / values[0], 2), 1)) : SCALE_ERROR;
        for (int i = 0; i < rank; i++)
            BV_AT(components, i, k) *= lean;
    }
    pattern.covariance = bv_matrix_aat(components, 1);
    /* Background alone reaches the edge of the Marchenko–Pastur law. */
    pattern.is_faint = !signals->is_sustained && values[0] < pow(1 + sqrt(rank / n_independent), 2);
    return pattern;
}
