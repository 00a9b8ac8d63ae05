#include "inverse/scans/signals.h"

#include <string.h>

#define STACKED_AT_ONCE 2048
#define NOISE_LOADING 1e-4
#define SUSTAINED_LOADING 2 /* times the interval's own power */

BvMatrix *bv_signals_cut(const BvSignals *signals, int subject, int margin)
{
    const BvEpoch *epoch = signals->epoch;
    int middle = epoch->n_subjects > 0 ? BV_WAVE(epoch, subject)
                                       : bv_timebase_column(epoch->timebase, epoch->time_s);
    int reach = (int)(bv_subject_length_s(epoch) / 2 * epoch->timebase->rate_hz) + margin;
    return bv_columns_around(signals->data, middle, reach, reach);
}

BvMatrix *bv_signals_average(const BvSignals *signals)
{
    int count = bv_count_subjects(signals->epoch);
    BvMatrix *average = NULL;
    for (int i = 0; i < count; i++) {
        g_autoptr(BvMatrix) cut = bv_signals_cut(signals, i, 0);
        average = average ? average : bv_matrix_new(cut->rows, cut->cols);
        bv_matrix_add(average, 1.0 / count, cut);
    }
    return average;
}

/* Adds the products of the stacks that lie within columns [first, end); returns their number. */
static int add_stacks(BvMatrix *sum, const BvMatrix *data, int first, int end, int steps)
{
    int n_stacks = MAX(end - first - steps + 1, 0);
    for (int done = 0; done < n_stacks; done += STACKED_AT_ONCE) {
        g_autoptr(BvMatrix) stacks =
            bv_matrix_new(sum->rows, MIN(n_stacks - done, STACKED_AT_ONCE));
        for (int row = 0; row < stacks->rows; row++)
            memcpy(BV_ROW(stacks, row),
                   &BV_AT(data, row % data->rows, first + done + row / data->rows),
                   sizeof(double) * stacks->cols);
        bv_matrix_add_aat(sum, stacks);
    }
    return n_stacks;
}

BvMatrix *bv_signals_covariance(const BvSignals *signals, BvCovarianceOf of, int steps, int *count)
{
    int size = steps * signals->data->rows;
    g_autoptr(BvMatrix) sum = bv_matrix_new(size, size);
    *count = 0;
    for (int i = 0; of == BV_OF_SUBJECTS && i < bv_count_subjects(signals->epoch); i++) {
        g_autoptr(BvMatrix) cut = bv_signals_cut(signals, i, 0);
        *count += add_stacks(sum, cut, 0, cut->cols, steps);
    }
    for (int first = 0, end = 0; of == BV_OF_BACKGROUND && first < signals->data->cols;
         first = ++end) {
        while (bv_background_holds(signals->epoch->background, end))
            end++;
        *count += add_stacks(sum, signals->data, first, end, steps);
    }
    BvMatrix *covariance = bv_matrix_new(size, size);
    bv_matrix_add(covariance, 1.0 / MAX(*count, 1), sum);
    return covariance;
}

BvMatrix *bv_signals_noise(const BvSignals *signals, int steps)
{
    int count;
    g_autoptr(BvMatrix) noise = bv_signals_covariance(signals, BV_OF_BACKGROUND, steps, &count);
    if (count < noise->rows)
        return bv_matrix_identity(noise->rows);
    bv_matrix_load_diagonal(noise, NOISE_LOADING + pow((double)noise->rows / count, 2));
    if (signals->is_sustained) {
        g_autoptr(BvMatrix) own = bv_signals_covariance(signals, BV_OF_SUBJECTS, 1, &count);
        /* A stack averages white noise away, and not a slow rhythm. */
        for (int i = 0; i < noise->rows; i++)
            BV_AT(noise, i, i) += steps * SUSTAINED_LOADING * bv_matrix_trace(own) / own->rows;
    }
    return g_steal_pointer(&noise);
}
