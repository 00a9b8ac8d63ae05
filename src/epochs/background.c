#include "epochs/background.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

#define LOUD_OVER_MEDIAN 3
#define MOST_LOUD_SHARE 0.25
#define TAIL_BLOCKS 1.5 /* on each side, for each doubling past the limit */
#define LONGEST_TAIL_BLOCKS 4
#define FLANK_S 0.05
#define ALIKE_COSINE 0.75
#define ALIKE_SIZE 0.4
#define ALIKE_OVER_MEDIAN 4
#define ALIKE_BEFORE_S 0.15
#define ALIKE_AFTER_S 0.3 /* takes in the slow wave */
#define WHITENING_LOAD 1e-3
#define PLAIN_OVER_MEDIAN 12

const BvChoice bv_use_choices[] = {{"background", N_("background")}, {"loud", N_("too loud")},
                                   {"alike", N_("like the wave")},   {"flat", N_("flat")},
                                   {"event", N_("the wave")},        {NULL, NULL}};

int bv_stretch_index(const BvStretch *stretch, double time_s)
{
    return (int)CLAMP(round((time_s - stretch->start_s) * stretch->rate_hz), -1e9, 1e9);
}

BvInterval bv_stretch_interval(const BvStretch *stretch)
{
    return (BvInterval){stretch->start_s,
                        stretch->start_s + stretch->data->cols / stretch->rate_hz};
}

int bv_block_length(double rate_hz)
{
    return (int)MAX(lround(BV_BLOCK_S * rate_hz), 2);
}

static double block_of(const BvBackground *background, double time_s)
{
    return floor((time_s - background->stretch.start_s) * background->stretch.rate_hz /
                 background->block_length);
}

BvUse bv_background_use_at(const BvBackground *background, double time_s)
{
    double block = block_of(background, time_s);
    return block >= 0 && block < background->n_blocks ? background->uses[(int)block] : BV_USE_FLAT;
}

BvInterval bv_background_next_run(const BvBackground *background, int *block, BvUse *use)
{
    double block_s = background->block_length / background->stretch.rate_hz;
    double from_s = background->stretch.start_s + *block * block_s;
    *use = background->uses[*block];
    while (*block < background->n_blocks && background->uses[*block] == *use)
        ++*block;
    return (BvInterval){from_s, background->stretch.start_s + *block * block_s};
}

static int count_used(const BvBackground *background)
{
    int count = 0;
    for (int b = 0; b < background->n_blocks; b++)
        count += background->uses[b] == BV_USE_BACKGROUND;
    return count;
}

BvMatrix *bv_background_covariance(const BvBackground *background, const BvMatrix *signals)
{
    gsize length = background->block_length, at = 0;
    g_autoptr(BvMatrix) used = bv_matrix_new(signals->rows, count_used(background) * (int)length);
    for (int b = 0; b < background->n_blocks; b++) {
        if (background->uses[b] != BV_USE_BACKGROUND)
            continue;
        for (int row = 0; row < signals->rows; row++)
            memcpy(&BV_AT(used, row, at), &BV_AT(signals, row, b * length),
                   sizeof(double) * length);
        at += length;
    }
    return bv_matrix_aat(used, 1.0 / MAX(used->cols, 1));
}

/* A later use in the enumeration overrides an earlier one. */
static void mark(BvBackground *background, double first, double last, BvUse use)
{
    int end = (int)CLAMP(last + 1, 0, background->n_blocks);
    for (int b = (int)CLAMP(first, 0, end); b < end; b++)
        background->uses[b] = MAX(background->uses[b], use);
}

/* Each block's mean power over the median block's. */
static void raise_loudness(const BvBackground *background, const BvMatrix *signals,
                           double *loudness)
{
    g_autoptr(BvMatrix) powers = bv_matrix_column_powers(signals);
    g_autofree double *blocks = g_new(double, background->n_blocks + 1);
    g_autofree double *live = g_new(double, background->n_blocks + 1);
    int n_live = 0;
    for (int b = 0; b < background->n_blocks; b++) {
        blocks[b] =
            bv_mean(background->block_length, powers->data + (gsize)b * background->block_length);
        if (background->uses[b] == BV_USE_BACKGROUND)
            live[n_live++] = blocks[b];
    }
    double median = bv_quantile(n_live, live, 0.5);
    for (int b = 0; median > 0 && b < background->n_blocks; b++)
        if (background->uses[b] == BV_USE_BACKGROUND)
            loudness[b] = MAX(loudness[b], blocks[b] / median);
}

static BvMatrix *whitener_of(const BvBackground *background, const BvMatrix *signals)
{
    g_autoptr(BvMatrix) covariance = bv_background_covariance(background, signals);
    bv_matrix_load_diagonal(covariance, WHITENING_LOAD);
    return bv_matrix_whitener(covariance);
}

/* Blinks and discharges are loud as they stand; a pop or a small sharp wave only once whitened. */
static void mark_loud(BvBackground *background)
{
    const BvMatrix *data = background->stretch.data;
    g_autofree double *loudness = g_new0(double, background->n_blocks + 1);
    g_autoptr(BvMatrix) whitener = whitener_of(background, data),
                        white = bv_matrix_ab(whitener, data);
    raise_loudness(background, data, loudness);
    raise_loudness(background, white, loudness);
    double limit =
        MAX(LOUD_OVER_MEDIAN, bv_quantile(background->n_blocks, loudness, 1 - MOST_LOUD_SHARE));
    for (int b = 0; b < background->n_blocks; b++) {
        if (loudness[b] <= limit)
            continue;
        /* The larger a wave, the longer its flanks and the filters' answer to it stay visible. */
        double reach = MIN(floor(TAIL_BLOCKS * log2(loudness[b] / limit)), LONGEST_TAIL_BLOCKS);
        mark(background, b - reach, b + reach + (reach > 0), BV_USE_LOUD);
    }
}

/* Each sample less the mean of its flanks: what stands out as a wave. */
static BvMatrix *prominence(const BvStretch *stretch, int first, int count)
{
    int flank = (int)MAX(lround(FLANK_S * stretch->rate_hz), 1), last = stretch->data->cols - 1;
    BvMatrix *out = bv_matrix_new(stretch->data->rows, count);
    for (int row = 0; row < out->rows; row++) {
        const double *x = BV_ROW(stretch->data, row);
        for (int i = first; i < first + count; i++)
            BV_AT(out, row, i - first) =
                x[i] - (x[MAX(i - flank, 0)] + x[MIN(i + flank, last)]) / 2;
    }
    return out;
}

/* Flags the columns of `waves` that are like `wave` once both are whitened. It flags none unless
 * the wave's own power is `least` times the median. */
static void find_alike(const BvMatrix *whitener, const BvMatrix *waves, const BvMatrix *wave,
                       double least, gboolean *alike)
{
    g_autoptr(BvMatrix) white = bv_matrix_ab(whitener, waves),
                        pattern = bv_matrix_ab(whitener, wave);
    g_autoptr(BvMatrix) overlaps = bv_matrix_atb(pattern, white),
                        powers = bv_matrix_column_powers(white);
    double own = bv_dot(pattern->rows, pattern->data, pattern->data);
    double median = bv_quantile(powers->cols, powers->data, 0.5);
    for (int i = 0; own >= least * median && i < overlaps->cols; i++)
        alike[i] |= overlaps->data[i] > ALIKE_SIZE * own &&
                    overlaps->data[i] > ALIKE_COSINE * sqrt(own * powers->data[i]) &&
                    powers->data[i] > ALIKE_OVER_MEDIAN * median;
}

static void mark_flagged(BvBackground *background, const gboolean *alike, double event_s)
{
    const BvStretch *stretch = &background->stretch;
    double last_s = -INFINITY;
    background->n_alike = 0;
    for (int i = 0; i < stretch->data->cols; i++) {
        double time_s = stretch->start_s + i / stretch->rate_hz;
        if (!alike[i] || fabs(time_s - event_s) < ALIKE_AFTER_S)
            continue;
        mark(background, block_of(background, time_s - ALIKE_BEFORE_S),
             block_of(background, time_s + ALIKE_AFTER_S), BV_USE_ALIKE);
        background->n_alike += time_s - last_s > ALIKE_AFTER_S;
        last_s = time_s;
    }
}

/* Whitening shows up the repeats of a faint wave, but hides those of a frequent one, as it learns
 * their field. So a wave that is plain on the scalp is first sought as it stands. */
static void mark_alike(BvBackground *background, const BvStretch *event, double event_s)
{
    g_autoptr(BvMatrix) waves = prominence(&background->stretch, 0, background->stretch.data->cols);
    g_autoptr(BvMatrix) wave = prominence(event, bv_stretch_index(event, event_s), 1);
    g_autofree gboolean *alike = g_new0(gboolean, waves->cols);
    g_autoptr(BvMatrix) none = bv_matrix_identity(waves->rows);
    find_alike(none, waves, wave, PLAIN_OVER_MEDIAN, alike);
    mark_flagged(background, alike, event_s);
    g_autoptr(BvMatrix) full = whitener_of(background, waves);
    find_alike(full, waves, wave, 0, alike);
    mark_flagged(background, alike, event_s);
}

BvBackground *bv_background_select(BvStretch stretch, const gboolean *flat, const BvStretch *event,
                                   double event_s)
{
    BvBackground *background = g_new0(BvBackground, 1);
    background->stretch = stretch;
    background->block_length = bv_block_length(stretch.rate_hz);
    background->n_blocks = stretch.data->cols / background->block_length;
    background->uses = g_new0(BvUse, background->n_blocks + 1);
    for (int b = 0; b < background->n_blocks; b++)
        if (flat[b])
            mark(background, b - 2, b + 2, BV_USE_FLAT); /* the filters ring at its edges */
    mark(background, block_of(background, event_s - BV_EVENT_REACH_S),
         block_of(background, event_s + BV_EVENT_REACH_S), BV_USE_EVENT);
    if (count_used(background) > 0) {
        mark_loud(background);
        mark_alike(background, event, event_s);
    }
    background->used_s = count_used(background) * background->block_length / stretch.rate_hz;
    return background;
}

void bv_background_free(BvBackground *background)
{
    bv_matrix_free(background->stretch.data);
    g_free(background->uses);
    g_free(background);
}
