#include "epochs/background.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

#define LOUD_OVER_MEDIAN 3
#define MOST_LOUD_SHARE 0.25
#define TAIL_BLOCKS 1.5 /* on each side, for each doubling past the limit */
#define LONGEST_TAIL_BLOCKS 4
#define WHITENING_LOAD 1e-3

const BvChoice bv_use_choices[] = {{"background", N_("background")},
                                   {"residual", N_("a repeat, less the average")},
                                   {"loud", N_("too loud")},
                                   {"alike", N_("like the wave")},
                                   {"flat", N_("flat or missing")},
                                   {"event", N_("the wave")},
                                   {NULL, NULL}};

static gsize size_for(const BvTimebase *timebase)
{
    return sizeof(BvBackground) + sizeof(BvUse) * timebase->n_blocks;
}

BvBackground *bv_background_new(const BvTimebase *timebase)
{
    BvBackground *background = g_malloc(size_for(timebase));
    background->timebase = timebase;
    for (int b = 0; b < timebase->n_blocks; b++)
        background->uses[b] = BV_USE_OUTSIDE;
    for (guint i = 0; i < timebase->pieces->len; i++) {
        const BvPiece *piece = BV_PIECE(timebase, i);
        for (int b = 0; b < piece->count / timebase->block_length; b++)
            background->uses[piece->first / timebase->block_length + b] = BV_USE_BACKGROUND;
    }
    return background;
}

BvBackground *bv_background_copy(const BvBackground *background)
{
    return g_memdup2(background, size_for(background->timebase));
}

void bv_background_mark(BvBackground *background, int first, int last, BvUse use)
{
    const BvTimebase *timebase = background->timebase;
    int end = MIN(last / timebase->block_length + 1, timebase->n_blocks);
    for (int b = MAX(first, 0) / timebase->block_length; b < end; b++)
        background->uses[b] = MAX(background->uses[b], use);
}

void bv_background_mark_interval(BvBackground *background, BvInterval interval, BvUse use)
{
    const BvTimebase *timebase = background->timebase;
    for (guint i = 0; i < timebase->pieces->len; i++) {
        const BvPiece *piece = BV_PIECE(timebase, i);
        BvInterval part = bv_interval_overlap(interval, bv_piece_interval(timebase, piece));
        int first = bv_timebase_count(timebase, MIN(part.from_s, part.to_s) - piece->start_s),
            count = bv_timebase_count(timebase, bv_interval_length(part));
        if (count > 0)
            bv_background_mark(background, piece->first + first, piece->first + first + count - 1,
                               use);
    }
}

static int count_used(const BvBackground *background)
{
    int count = 0;
    for (int b = 0; b < background->timebase->n_blocks; b++)
        count += background->uses[b] <= BV_USE_RESIDUAL;
    return count;
}

double bv_background_seconds(const BvBackground *background)
{
    return count_used(background) * background->timebase->block_length /
           background->timebase->rate_hz;
}

gboolean bv_background_next_run(const BvBackground *background, int *block, BvInterval *run,
                                BvUse *use)
{
    const BvTimebase *timebase = background->timebase;
    while (*block < timebase->n_blocks && background->uses[*block] == BV_USE_OUTSIDE)
        ++*block;
    if (*block == timebase->n_blocks)
        return FALSE;
    *use = background->uses[*block];
    run->from_s = bv_timebase_time(timebase, *block * timebase->block_length);
    while (background->uses[*block] == *use) /* a margin ends it at the latest */
        ++*block;
    run->to_s = bv_timebase_time(timebase, *block * timebase->block_length);
    return TRUE;
}

BvMatrix *bv_background_covariance(const BvBackground *background, const BvMatrix *signals)
{
    gsize length = background->timebase->block_length, at = 0;
    g_autoptr(BvMatrix) used = bv_matrix_new(signals->rows, count_used(background) * (int)length);
    for (int b = 0; b < background->timebase->n_blocks; b++) {
        if (background->uses[b] > BV_USE_RESIDUAL)
            continue;
        for (int row = 0; row < signals->rows; row++)
            memcpy(&BV_AT(used, row, at), &BV_AT(signals, row, b * length),
                   sizeof(double) * length);
        at += length;
    }
    return bv_matrix_aat(used, 1.0 / MAX(used->cols, 1));
}

/* Raises each used block's loudness to its mean power over the median block's. */
static void raise_loudness(const BvBackground *background, const int *used, int n_used,
                           const BvMatrix *signals, double *loudness)
{
    int length = background->timebase->block_length;
    g_autoptr(BvMatrix) powers = bv_matrix_column_powers(signals);
    g_autofree double *blocks = g_new0(double, n_used + 1);
    for (int i = 0; i < n_used; i++)
        blocks[i] = bv_mean(length, powers->data + (gsize)used[i] * length);
    double median = bv_quantile(n_used, blocks, 0.5);
    for (int i = 0; median > 0 && i < n_used; i++)
        loudness[i] = MAX(loudness[i], blocks[i] / median);
}

/* Blinks and discharges are loud as they stand; a pop or a small sharp wave only once whitened. */
void bv_background_mark_loud(BvBackground *background, const BvMatrix *signals)
{
    int length = background->timebase->block_length, n_used = 0;
    g_autofree int *used = g_new0(int, background->timebase->n_blocks);
    for (int b = 0; b < background->timebase->n_blocks; b++)
        if (background->uses[b] <= BV_USE_RESIDUAL)
            used[n_used++] = b;
    if (n_used == 0)
        return;
    g_autoptr(BvMatrix) covariance = bv_background_covariance(background, signals);
    bv_matrix_load_diagonal(covariance, WHITENING_LOAD);
    g_autoptr(BvMatrix) whitener = bv_matrix_whitener(covariance),
                        white = bv_matrix_ab(whitener, signals);
    g_autofree double *loudness = g_new0(double, n_used);
    raise_loudness(background, used, n_used, signals, loudness);
    raise_loudness(background, used, n_used, white, loudness);
    double limit = MAX(LOUD_OVER_MEDIAN, bv_quantile(n_used, loudness, 1 - MOST_LOUD_SHARE));
    for (int i = 0; i < n_used; i++) {
        if (loudness[i] <= limit)
            continue;
        /* The larger a wave, the longer its flanks and the filters' answer to it stay visible. */
        int reach = (int)MIN(TAIL_BLOCKS * log2(loudness[i] / limit), LONGEST_TAIL_BLOCKS);
        bv_background_mark(background, (used[i] - reach) * length,
                           (used[i] + reach + (reach > 0)) * length, BV_USE_LOUD);
    }
}
