#include "epochs/snap.h"

#include "epochs/matched-filter.h"
#include "signal/traces.h"

/* What the eye takes for a wave: the difference of two Gaussian means. */
#define FINE_S 0.007
#define BROAD_S 0.07
#define AROUND_S 0.7
#define PLAIN_OVER_MEDIAN 8 /* of the power around it */
/* A large wave is passed over as the usual background if another matches so much better. */
#define LEAST_MATCHED 0.6
#define RIVAL_SHARE 0.25 /* of the strongest peak's power */

/* Signals × (2 · reach + 1), around a column. */
static BvMatrix *visible_waves(const BvTimebase *timebase, const BvMatrix *data, int column,
                               int reach)
{
    int half = bv_timebase_count(timebase, 3 * BROAD_S);
    g_autoptr(BvMatrix) near = bv_columns_around(data, column, reach + half, reach + half),
                        kernels = bv_matrix_new(2, 2 * half + 1);
    for (int k = 0; k < 2; k++) {
        for (int i = 0; i < kernels->cols; i++) {
            double away = (i - half) / timebase->rate_hz / (k ? BROAD_S : FINE_S);
            BV_AT(kernels, k, i) = fabs(away) < 6 ? exp(-away * away / 2) : 0;
        }
        bv_matrix_scale_row(kernels, k,
                            1 / (kernels->cols * bv_mean(kernels->cols, BV_ROW(kernels, k))));
    }
    bv_axpy(kernels->cols, -1, BV_ROW(kernels, 1), kernels->data);
    BvMatrix *waves = bv_matrix_new(data->rows, 2 * reach + 1);
    for (int row = 0; row < waves->rows; row++)
        for (int i = 0; i < waves->cols; i++)
            BV_AT(waves, row, i) = bv_dot(kernels->cols, kernels->data, &BV_AT(near, row, i));
    return waves;
}

/* The matched filters' power, in the best of them, over the noise around `column`. */
static void match_powers(const BvTimebase *timebase, const BvMatrix *spectrum,
                         const BvBandModel *model, int column, BvMatrix *powers)
{
    BvMatchedFilter filters[BV_N_PEAK_WIDTHS];
    g_autoptr(BvMatrix) weighed = bv_bands_weigh(model, spectrum);
    bv_matched_filters_run(filters, model, weighed, timebase);
    for (int w = 0; w < BV_N_PEAK_WIDTHS; w++) {
        g_autoptr(BvMatrix) near = bv_columns_around(filters[w].output, column, powers->cols / 2,
                                                     powers->cols / 2),
                            own = bv_matrix_column_powers(near);
        double noise = bv_matched_filter_noise(&filters[w], column);
        for (int i = 0; i < powers->cols; i++)
            powers->data[i] = MAX(powers->data[i], own->data[i] / noise);
    }
    bv_matched_filters_clear(filters);
}

/* A wave that is plain on the scalp has its peak where the reader sees it. A faint one has it where
 * it stands out most from the background, which need not show on the scalp. */
int bv_snap(const BvTimebase *timebase, const BvMatrix *data, const BvMatrix *spectrum,
            const BvBandModel *model, const BvMatrix *row, int column)
{
    const BvPiece *piece = bv_timebase_piece(timebase, column);
    int middle = bv_timebase_count(timebase, AROUND_S),
        reach = bv_timebase_count(timebase, BV_SNAP_S);
    int first = middle - MIN(reach, column - piece->first),
        last = middle + MIN(reach, piece->first + piece->count - 1 - column);
    g_autoptr(BvMatrix) waves = visible_waves(timebase, data, column, middle),
                        powers = bv_matrix_column_powers(waves),
                        on_row = row ? bv_matrix_ab(row, waves) : NULL,
                        matched = bv_matrix_new(1, powers->cols);
    match_powers(timebase, spectrum, model, column, matched);
    int visible = first + bv_index_of_largest(last + 1 - first, powers->data + first),
        unusual = first + bv_index_of_largest(last + 1 - first, matched->data + first);
    gboolean is_plain =
        visible != first && visible != last &&
        powers->data[visible] >= PLAIN_OVER_MEDIAN * bv_quantile(powers->cols, powers->data, 0.5) &&
        (ABS(visible - unusual) <= reach ||
         matched->data[visible] >= LEAST_MATCHED * matched->data[unusual]);
    int best = is_plain ? visible : unusual;
    const double *power = is_plain ? powers->data : matched->data;
    double least = RIVAL_SHARE * power[best], most = 0;
    for (int i = first, strongest = best; on_row && i <= last; i++) {
        double score = sqrt(power[i]) * on_row->data[i] * on_row->data[i];
        if ((i == strongest || power[i] >= MAX(least, MAX(power[i - 1], power[i + 1]))) &&
            score > most) {
            most = score;
            best = i;
        }
    }
    return column - middle + best;
}
