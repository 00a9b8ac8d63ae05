#include "epochs/timebase.h"

#include <math.h>

BvTimebase *bv_timebase_new(double rate_hz)
{
    BvTimebase *timebase = g_new(BvTimebase, 1);
    *timebase = (BvTimebase){rate_hz, (int)MAX(lround(BV_BLOCK_S * rate_hz), 2), 0,
                             g_array_new(FALSE, FALSE, sizeof(BvPiece))};
    return timebase;
}

void bv_timebase_free(BvTimebase *timebase)
{
    g_array_unref(timebase->pieces);
    g_free(timebase);
}

void bv_timebase_append(BvTimebase *timebase, double start_s, int count)
{
    int length = timebase->block_length;
    BvPiece piece = {start_s, (timebase->n_blocks + BV_MARGIN_BLOCKS) * length, count};
    g_array_append_val(timebase->pieces, piece);
    timebase->n_blocks += 2 * BV_MARGIN_BLOCKS + (count + length - 1) / length;
}

double bv_timebase_seconds(const BvTimebase *timebase)
{
    int count = 0;
    for (guint i = 0; i < timebase->pieces->len; i++)
        count += BV_PIECE(timebase, i)->count;
    return count / timebase->rate_hz;
}

int bv_timebase_count(const BvTimebase *timebase, double duration_s)
{
    return (int)lround(duration_s * timebase->rate_hz);
}

BvInterval bv_piece_interval(const BvTimebase *timebase, const BvPiece *piece)
{
    return (BvInterval){piece->start_s, piece->start_s + piece->count / timebase->rate_hz};
}

const BvPiece *bv_timebase_piece(const BvTimebase *timebase, int column)
{
    guint i = timebase->pieces->len - 1;
    while (i > 0 &&
           column < BV_PIECE(timebase, i)->first - BV_MARGIN_BLOCKS * timebase->block_length)
        i--;
    return BV_PIECE(timebase, i);
}

int bv_timebase_column(const BvTimebase *timebase, double time_s)
{
    guint i = timebase->pieces->len - 1;
    while (i > 0 && time_s < BV_PIECE(timebase, i)->start_s - 0.5 / timebase->rate_hz)
        i--;
    const BvPiece *piece = BV_PIECE(timebase, i);
    return piece->first +
           (int)CLAMP(round((time_s - piece->start_s) * timebase->rate_hz), 0, piece->count - 1);
}

double bv_timebase_time(const BvTimebase *timebase, int column)
{
    const BvPiece *piece = bv_timebase_piece(timebase, column);
    return piece->start_s + (column - piece->first) / timebase->rate_hz;
}

BvMatrix *bv_columns_around(const BvMatrix *signals, int column, int before, int after)
{
    return bv_columns_average(signals, &column, 1, before, after);
}

BvMatrix *bv_columns_average(const BvMatrix *signals, const int *columns, int count, int before,
                             int after)
{
    BvMatrix *mean = bv_matrix_new(signals->rows, before + 1 + after);
    for (int row = 0; row < mean->rows; row++)
        for (int k = 0; k < count; k++)
            for (int i = 0; i < mean->cols; i++)
                BV_AT(mean, row, i) +=
                    BV_AT(signals, row, CLAMP(columns[k] - before + i, 0, signals->cols - 1)) /
                    count;
    return mean;
}

int bv_stretch_index(const BvStretch *stretch, double time_s)
{
    return (int)CLAMP(round((time_s - stretch->start_s) * stretch->rate_hz), -1e9, 1e9);
}

BvInterval bv_stretch_interval(const BvStretch *stretch)
{
    return (BvInterval){stretch->start_s,
                        stretch->start_s + stretch->data->cols / stretch->rate_hz};
}
