#include "inverse/scans/lasting.h"

#define SHORTEST_S 1.5
#define BLOCK_S 0.125
#define LOUD_OVER_MEDIAN 1.5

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

BvExtract *bv_lasting_new(const BvExtract *extract)
{
    const BvSpan *span = BV_SPAN(extract, 0);
    if (!extract->is_interval || span->length_s < SHORTEST_S)
        return NULL;
    g_autoptr(BvMatrix) noise = bv_extract_noise(extract, 1), whitener = bv_matrix_whitener(noise),
                        cut = bv_extract_cut(extract, 0, 0, 0);
    g_autoptr(BvMatrix) white = bv_matrix_ab(whitener, cut),
                        powers = bv_matrix_column_powers(white), unchanged = bv_matrix_identity(1);
    int block = (int)MAX(BLOCK_S * extract->rate_hz, 1), n_blocks = (cut->cols + block - 1) / block;
    g_autofree double *gains = block_gains(powers, block, n_blocks);

    BvExtract *lasting = bv_extract_filter(extract, unchanged, 1);
    const BvPiece *piece = BV_PIECE(lasting, span->piece);
    int first = (int)lround((span->middle_s - piece->start_s) * extract->rate_hz) - cut->cols / 2;
    for (int i = MAX(-first, 0); i < cut->cols && first + i < piece->data->cols; i++) {
        /* The gain slides within a loud block's neighbours, since a step would be a transient. */
        int b = i / block;
        double from = MIN(gains[MAX(b - 1, 0)], gains[b]),
               to = MIN(gains[b], gains[MIN(b + 1, n_blocks - 1)]);
        for (int row = 0; row < cut->rows; row++)
            BV_AT(piece->data, row, first + i) *= from + (to - from) * (i % block) / block;
    }
    lasting->is_lasting = TRUE;
    return lasting;
}
