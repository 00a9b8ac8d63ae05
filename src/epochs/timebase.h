/* How stretches of a recording lie side by side in the columns of one matrix. Each piece starts on
 * a block, and has a margin on both sides in which it is mirrored and fades out. So filters can run
 * over the whole matrix, and nothing of one piece reaches another. */
#pragma once

#include "base/interval.h"
#include "base/matrix.h"

#define BV_BLOCK_S 0.125
#define BV_MARGIN_BLOCKS 8

typedef struct {
    double start_s;
    int first, count; /* columns */
} BvPiece;

typedef struct {
    double rate_hz;
    int block_length, n_blocks;
    GArray *pieces; /* BvPiece, in the order of time */
} BvTimebase;

#define BV_PIECE(timebase, i) (&g_array_index((timebase)->pieces, BvPiece, i))

BvTimebase *bv_timebase_new(double rate_hz);
void bv_timebase_free(BvTimebase *timebase);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvTimebase, bv_timebase_free)
void bv_timebase_append(BvTimebase *timebase, double start_s, int count);

/* Of all pieces together. */
double bv_timebase_seconds(const BvTimebase *timebase);
/* A duration in columns. */
int bv_timebase_count(const BvTimebase *timebase, double duration_s);
BvInterval bv_piece_interval(const BvTimebase *timebase, const BvPiece *piece);
/* The piece that holds a column, or whose margin does. */
const BvPiece *bv_timebase_piece(const BvTimebase *timebase, int column);
/* The nearest recorded column. */
int bv_timebase_column(const BvTimebase *timebase, double time_s);
double bv_timebase_time(const BvTimebase *timebase, int column);

/* Columns `before` to `after` around one, both ends included. Past the matrix it holds its ends. */
BvMatrix *bv_columns_around(const BvMatrix *signals, int column, int before, int after);
/* The mean of those around several. */
BvMatrix *bv_columns_average(const BvMatrix *signals, const int *columns, int count, int before,
                             int after);

/* Signals that run without a gap. */
typedef struct {
    double start_s, rate_hz;
    BvMatrix *data; /* signals × samples */
} BvStretch;

/* The nearest sample's index, which may lie outside the stretch. */
int bv_stretch_index(const BvStretch *stretch, double time_s);
BvInterval bv_stretch_interval(const BvStretch *stretch);
