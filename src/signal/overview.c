#include "signal/overview.h"

#include <math.h>

#define ROUNDING_S 1e-6
#define LEAST_PROMINENCE 2 /* under that, noise would tint the whole lane */
/* Amplitudes are counted in levels, since counts can be merged and quantiles cannot. */
#define LEVELS 64
#define LEVELS_A_DECADE 18
#define LOWEST_LEVEL_UV 0.3
#define MARGIN_SHARE 0.1

/* Sums over seconds, with the number of seconds behind each. */
typedef struct {
    double power[2][BV_SPECTRUM_BINS], power_s;
    float rhythmicity[2][BV_RHYTHM_BINS], rhythmicity_s[2];
    float asymmetry[BV_ASYMMETRY_BINS], asymmetry_s;
    float levels[2][LEVELS];
} Column;

struct BvOverview {
    GMutex fill_lock;
    BvSeconds *seconds;
    BvSecondFunc take;
    gpointer data;
    GDestroyNotify free_data;

    GMutex lock; /* of what follows */
    int most_columns, n_sides;
    double column_s, duration_s, done_s;
    Column *columns;
};

BvOverview *bv_overview_new(int most_columns)
{
    BvOverview *overview = g_atomic_rc_box_new0(BvOverview);
    g_mutex_init(&overview->fill_lock);
    g_mutex_init(&overview->lock);
    overview->seconds = bv_seconds_new();
    overview->most_columns = MAX(most_columns, 1);
    overview->columns = g_new0(Column, overview->most_columns);
    return overview;
}

BvOverview *bv_overview_ref(BvOverview *overview)
{
    return g_atomic_rc_box_acquire(overview);
}

static void clear_overview(gpointer data)
{
    BvOverview *overview = data;
    if (overview->free_data)
        overview->free_data(overview->data);
    g_mutex_clear(&overview->fill_lock);
    g_mutex_clear(&overview->lock);
    bv_seconds_free(overview->seconds);
    g_free(overview->columns);
}

void bv_overview_unref(BvOverview *overview)
{
    g_atomic_rc_box_release_full(overview, clear_overview);
}

void bv_overview_share(BvOverview *overview, BvSecondFunc take, gpointer data,
                       GDestroyNotify free_data)
{
    overview->take = take;
    overview->data = data;
    overview->free_data = free_data;
}

static void add_column(Column *restrict sum, const Column *restrict part)
{
    for (int side = 0; side < 2; side++) {
        for (int k = 0; k < BV_SPECTRUM_BINS; k++)
            sum->power[side][k] += part->power[side][k];
        for (int k = 0; k < BV_RHYTHM_BINS; k++)
            sum->rhythmicity[side][k] += part->rhythmicity[side][k];
        for (int k = 0; k < LEVELS; k++)
            sum->levels[side][k] += part->levels[side][k];
        sum->rhythmicity_s[side] += part->rhythmicity_s[side];
    }
    for (int k = 0; k < BV_ASYMMETRY_BINS; k++)
        sum->asymmetry[k] += part->asymmetry[k];
    sum->power_s += part->power_s;
    sum->asymmetry_s += part->asymmetry_s;
}

static void make_room(BvOverview *overview, double duration_s)
{
    g_mutex_lock(&overview->lock);
    if (overview->column_s == 0)
        overview->column_s = MAX(duration_s / overview->most_columns, 1);
    while (duration_s > overview->column_s * overview->most_columns + ROUNDING_S) {
        for (int i = 1; i < overview->most_columns; i++) {
            add_column(&overview->columns[i / 2], &overview->columns[i]);
            overview->columns[i] = (Column){0};
        }
        overview->column_s *= 2;
    }
    overview->duration_s = duration_s;
    g_mutex_unlock(&overview->lock);
}

static void measure_power(const BvSecond *second, Column *part)
{
    int counts[2] = {0};
    for (const BvSecondRow *row = second->rows; row < second->rows + second->n_rows; row++)
        if (row->side >= 0)
            counts[row->side]++;
    part->power_s = bv_interval_length(second->time);
    for (const BvSecondRow *row = second->rows; row < second->rows + second->n_rows; row++)
        if (row->side >= 0)
            bv_axpy(BV_SPECTRUM_BINS, part->power_s / counts[row->side], row->power,
                    part->power[row->side]);
}

static void measure_rhythmicity(const BvSecond *second, Column *part)
{
    for (const BvSecondRow *row = second->rows; row < second->rows + second->n_rows; row++) {
        if (row->side < 0 || !row->is_steady)
            continue;
        part->rhythmicity_s[row->side]++;
        for (int k = 0; k < BV_RHYTHM_BINS; k++) {
            float prominence = row->prominence.at[BV_FIRST_RHYTHM_BIN + k];
            if (prominence >= LEAST_PROMINENCE && isfinite(prominence))
                part->rhythmicity[row->side][k] += 10 * log10f(prominence);
        }
    }
}

/* Only rows that have a working mirror count, or a bad channel would look like an asymmetry. */
static void measure_asymmetry(const BvSecond *second, Column *part)
{
    double left[BV_ASYMMETRY_BINS] = {0}, right[BV_ASYMMETRY_BINS] = {0};
    for (const BvSecondRow *row = second->rows; row < second->rows + second->n_rows; row++) {
        if (row->mirror < 0 || row->is_flat || second->rows[row->mirror].is_flat)
            continue;
        bv_axpy(BV_ASYMMETRY_BINS, 1, row->power, left);
        bv_axpy(BV_ASYMMETRY_BINS, 1, second->rows[row->mirror].power, right);
        part->asymmetry_s = 1;
    }
    for (int k = 0; k < BV_ASYMMETRY_BINS; k++)
        if (left[k] + right[k] != 0)
            part->asymmetry[k] = (float)((right[k] - left[k]) / (right[k] + left[k]));
}

static void count_amplitudes(const BvSecond *second, Column *part)
{
    for (int side = 0; side < second->n_sides; side++) {
        for (int half = 0; half < 2; half++) {
            double level =
                LEVELS_A_DECADE * log10(second->amplitudes[side][half] / LOWEST_LEVEL_UV);
            if (!isnan(level))
                part->levels[side][(int)CLAMP(level, 0, LEVELS - 1)]++;
        }
    }
}

static Column *column_at(BvOverview *overview, double time_s)
{
    return &overview
                ->columns[CLAMP((int)(time_s / overview->column_s), 0, overview->most_columns - 1)];
}

static void add_second(const BvSecond *second, gpointer data)
{
    BvOverview *overview = data;
    Column now = {0}, earlier = {0};
    if (!second->is_missing) {
        measure_power(second, &now);
        measure_asymmetry(second, &now);
        count_amplitudes(second, &now);
        measure_rhythmicity(second, &earlier);
    }
    double middle_s = (second->time.from_s + second->time.to_s) / 2;
    g_mutex_lock(&overview->lock);
    add_column(column_at(overview, middle_s), &now);
    add_column(column_at(overview, middle_s - BV_STEADY_LAG_S), &earlier);
    overview->n_sides = second->n_sides;
    overview->done_s = second->time.to_s;
    g_mutex_unlock(&overview->lock);
    if (overview->take)
        overview->take(second, overview->data);
}

gboolean bv_overview_fill(BvOverview *overview, BvWiring *wiring, const BvProgress *progress,
                          GError **error)
{
    g_mutex_lock(&overview->fill_lock);
    make_room(overview, wiring->recording->duration_s);
    gboolean is_done =
        bv_seconds_sweep(overview->seconds, wiring, add_second, overview, progress, error);
    if (is_done) {
        g_mutex_lock(&overview->lock);
        overview->done_s = wiring->recording->duration_s;
        g_mutex_unlock(&overview->lock);
    }
    g_mutex_unlock(&overview->fill_lock);
    return is_done;
}

static float amplitude_at(const float *levels, double share)
{
    double total = 0, below = 0;
    for (int k = 0; k < LEVELS; k++)
        total += levels[k];
    for (int k = 0; k < LEVELS && total > 0; k++) {
        if (below + levels[k] >= share * total) {
            double level = k + (share * total - below) / levels[k];
            return (float)(LOWEST_LEVEL_UV * pow(10, level / LEVELS_A_DECADE));
        }
        below += levels[k];
    }
    return NAN;
}

static double reciprocal(double seconds)
{
    return seconds > 0 ? 1 / seconds : NAN;
}

static void finish_column(const Column *sums, BvTrendColumn *out)
{
    for (int side = 0; side < 2; side++) {
        double scale = reciprocal(sums->power_s);
        for (int k = 0; k < BV_SPECTRUM_BINS; k++)
            out->power[side].at[k] = (float)(scale * sums->power[side][k]);
        scale = reciprocal(sums->rhythmicity_s[side]);
        for (int k = 0; k < BV_RHYTHM_BINS; k++)
            out->rhythmicity[side][k] = (float)(scale * sums->rhythmicity[side][k]);
        out->lower_uv[side] = amplitude_at(sums->levels[side], MARGIN_SHARE);
        out->upper_uv[side] = amplitude_at(sums->levels[side], 1 - MARGIN_SHARE);
    }
    for (int k = 0; k < BV_ASYMMETRY_BINS; k++)
        out->asymmetry[k] = (float)(reciprocal(sums->asymmetry_s) * sums->asymmetry[k]);
}

BvTrends *bv_overview_read(BvOverview *overview, BvInterval span, int most_columns)
{
    g_mutex_lock(&overview->lock);
    double column_s = MAX(overview->column_s, 1);
    int all =
        MIN((int)ceil((overview->duration_s - ROUNDING_S) / column_s), overview->most_columns);
    int finished =
        overview->done_s >= overview->duration_s ? all : (int)(overview->done_s / column_s);
    int first = (int)CLAMP(span.from_s / column_s, 0, all),
        end = (int)CLAMP(ceil(span.to_s / column_s), first, all);
    int merged = (int)MAX(ceil((double)(end - first) / MAX(most_columns, 1)), 1);
    first -= first % merged; /* so that the picture does not shimmer as the span moves */
    int count = (end - first + merged - 1) / merged;
    BvTrends *trends = g_malloc(sizeof *trends + sizeof(BvTrendColumn) * count);
    *trends = (BvTrends){overview->n_sides, count, first * column_s, merged * column_s};
    for (int i = 0; i < count; i++) {
        Column sums = {0};
        for (int k = first + i * merged; k < MIN(first + (i + 1) * merged, finished); k++)
            add_column(&sums, &overview->columns[k]);
        finish_column(&sums, &trends->columns[i]);
    }
    g_mutex_unlock(&overview->lock);
    return trends;
}

double bv_overview_reached_s(BvOverview *overview)
{
    g_mutex_lock(&overview->lock);
    double reached_s = overview->done_s;
    g_mutex_unlock(&overview->lock);
    return reached_s;
}
