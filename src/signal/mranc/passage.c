#include "signal/mranc/passage.h"

#include <math.h>

#define WINDOW_S 0.25
#define FLAT_SHARE 0.02 /* of the row's usual movement */
#define LEAST_MOVEMENT_UV 1e-4
#define WILD_PEAK 25 /* times a row's own size */
#define LONE_PEAK 4  /* times any other row's peak */
#define LOUD_POWER 4 /* times the median */
#define MOST_PROBES 256
#define MAD_TO_RMS 1.4826

/* Moves the row's median to zero, and gives its robust RMS; both from a spread of live samples. */
static double centre_row(BvPassage *passage, int row)
{
    double *samples = BV_ROW(passage->samples, row), probes[MOST_PROBES];
    int length = passage->samples->cols, count = 0;
    for (int t = 0; t < length; t += length / MOST_PROBES + 1)
        if (!bv_passage_is_dead(passage, row, t))
            probes[count++] = samples[t];
    double median = count > 0 ? bv_quantile(count, probes, 0.5) : samples[0];
    for (int t = 0; t < length; t++)
        samples[t] -= median;
    for (int i = 0; i < count; i++)
        probes[i] = fabs(probes[i] - median);
    return MAD_TO_RMS * bv_quantile(count, probes, 0.5);
}

/* By the second difference, which the tail of a high-pass filter does not keep up. */
static void find_dead_windows(BvPassage *passage, int row)
{
    int n_windows = passage->is_dead->cols, window = passage->window, gap = passage->spacing;
    g_autofree double *movements = g_new0(double, n_windows);
    for (int w = 0; w < n_windows; w++) {
        const double *x = BV_ROW(passage->samples, row) + (gsize)w * window;
        for (int t = gap; t < window - gap; t++)
            movements[w] += fabs(x[t - gap] - 2 * x[t] + x[t + gap]);
    }
    double least =
        MAX(FLAT_SHARE * bv_quantile(n_windows, movements, 0.75), LEAST_MOVEMENT_UV * window);
    for (int w = 0; w < n_windows; w++)
        BV_AT(passage->is_dead, row, w) = movements[w] < least;
}

/* A row that dies while most others live would put its fault into every row that it serves. */
static void drop_dead_rows(BvPassage *passage)
{
    const BvMatrix *is_dead = passage->is_dead;
    int n_live = 0;
    for (int row = 0; row < is_dead->rows; row++)
        n_live += passage->sizes[row] > 0;
    for (int w = 0; w < is_dead->cols; w++) {
        int n_dead = 0;
        for (int row = 0; row < is_dead->rows; row++)
            n_dead += passage->sizes[row] > 0 && BV_AT(is_dead, row, w) > 0;
        for (int row = 0; 2 * n_dead <= n_live && row < is_dead->rows; row++)
            passage->is_usable[row] &= BV_AT(is_dead, row, w) == 0;
    }
}

/* So would one with a huge wave that no other row comes near: an electrode's pop. */
static void drop_wild_row(BvPassage *passage)
{
    double highest = 0, second = 0;
    int wildest = 0;
    for (int row = 0; row < passage->samples->rows; row++) {
        double peak = 0;
        for (int t = 0; passage->is_usable[row] && t < passage->samples->cols; t++)
            peak = MAX(peak, fabs(BV_AT(passage->samples, row, t)));
        second = MAX(second, MIN(peak, highest));
        if (peak > highest) {
            highest = peak;
            wildest = row;
        }
    }
    if (highest > WILD_PEAK * passage->sizes[wildest] && highest > LONE_PEAK * second)
        passage->is_usable[wildest] = FALSE;
}

static BvMatrix *quiet_covariance(const BvPassage *passage)
{
    int n_rows = passage->samples->rows, step = 2 * passage->spacing;
    int count = passage->samples->cols / step, n_live = 0, n_kept = 0;
    g_autofree double *powers = g_new0(double, count + 1), *live = g_new0(double, count + 1);
    for (int row = 0; row < n_rows; row++)
        for (int i = 0; passage->is_usable[row] && i < count; i++)
            if (!bv_passage_is_dead(passage, row, i * step))
                powers[i] +=
                    pow(BV_AT(passage->samples, row, (gsize)i * step) / passage->sizes[row], 2);
    for (int i = 0; i < count; i++)
        if (powers[i] > 0)
            live[n_live++] = powers[i];
    double loudest = LOUD_POWER * bv_quantile(n_live, live, 0.5);
    g_autoptr(BvMatrix) quiet = bv_matrix_new(n_rows, count + 1);
    for (int i = 0; i < count; i++) {
        if (powers[i] == 0 || powers[i] > loudest)
            continue;
        for (int row = 0; row < n_rows; row++)
            BV_AT(quiet, row, n_kept) = BV_AT(passage->samples, row, (gsize)i * step);
        n_kept++;
    }
    /* About the means: the medians of rows that add up to zero need not. */
    g_autoptr(BvMatrix) kept = bv_matrix_slice(quiet, 0, n_rows, 0, MAX(n_kept, 1));
    bv_matrix_centre_rows(kept);
    return bv_matrix_aat(kept, 1.0 / kept->cols);
}

BvPassage *bv_passage_new(BvMatrix *samples, double rate_hz)
{
    BvPassage *passage = g_new(BvPassage, 1);
    int window = (int)MIN(MAX(lround(WINDOW_S * rate_hz), 4), samples->cols);
    *passage = (BvPassage){samples,
                           rate_hz,
                           (int)MAX(lround(rate_hz / BV_MRANC_RATE_HZ), 1),
                           window,
                           bv_matrix_new(samples->rows, samples->cols / window),
                           g_new0(double, samples->rows),
                           g_new0(gboolean, samples->rows)};
    for (int row = 0; row < samples->rows; row++) {
        find_dead_windows(passage, row);
        passage->sizes[row] = centre_row(passage, row);
        passage->is_usable[row] = passage->sizes[row] > 0;
    }
    drop_dead_rows(passage);
    drop_wild_row(passage);
    passage->covariance = quiet_covariance(passage);
    return passage;
}

void bv_passage_free(BvPassage *passage)
{
    bv_matrix_free(passage->samples);
    bv_matrix_free(passage->is_dead);
    bv_matrix_free(passage->covariance);
    g_free(passage->sizes);
    g_free(passage->is_usable);
    g_free(passage);
}
