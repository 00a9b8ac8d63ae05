#include "review/average.h"

#include "base/error.h"
#include "inverse/field.h"
#include "signal/traces.h"

/* NULL without an error if the event's surroundings were not all recorded. */
static BvMatrix *read_single(const BvFieldReader *reader, BvFilterSettings filters, double time_s,
                             const BvAverage *average, GError **error)
{
    double rate_hz = average->wiring->rate_hz;
    int segment;
    if (!bv_traces_locate(average->wiring->recording, rate_hz, &time_s, &segment, NULL))
        return NULL;
    double from_s = time_s - (average->peak + 0.5) / rate_hz;
    BvInterval interval = {from_s, from_s + average->mean->cols / rate_hz};
    g_autoptr(BvMatrix) single =
        bv_traces_read_matrix(reader->potentials, filters, segment, interval, NULL, error);
    if (!single || single->cols != average->mean->cols)
        return NULL;
    return reader->levelling ? bv_matrix_ab(reader->levelling, single) : g_steal_pointer(&single);
}

static void finish(BvAverage *average)
{
    for (int i = 0; i < average->mean->rows; i++) {
        bv_matrix_scale_row(average->mean, i, 1.0 / average->count);
        average->field[i] = BV_AT(average->mean, i, average->peak);
        if (fabs(average->field[i]) > fabs(average->field[average->electrode]))
            average->electrode = i;
    }
}

BvAverage *bv_average_new(BvWiring *wiring, BvFilterSettings filters, const double *times_s,
                          int n_times, const BvProgress *progress, GError **error)
{
    g_autoptr(BvFieldReader) reader = bv_field_reader_new(wiring, error);
    if (!reader)
        return NULL;
    int peak = (int)lround(BV_AVERAGE_BEFORE_S * wiring->rate_hz),
        length = peak + (int)lround(BV_AVERAGE_AFTER_S * wiring->rate_hz) + 1;
    g_autoptr(BvAverage) average = g_new(BvAverage, 1);
    *average =
        (BvAverage){bv_wiring_ref(wiring),
                    peak,
                    .mean = bv_matrix_new(wiring->n_electrodes, length),
                    .singles = g_ptr_array_new_with_free_func((GDestroyNotify)bv_matrix_free),
                    .field = g_new0(double, wiring->n_electrodes),
                    .is_estimate = reader->levelling != NULL};
    int taken = MIN(n_times, BV_MOST_AVERAGED);
    for (int k = 0; k < taken; k++) {
        if (!bv_progress_step(progress, (double)k / taken, error))
            return NULL;
        GError *failure = NULL;
        g_autoptr(BvMatrix) single =
            read_single(reader, filters, times_s[(gint64)k * n_times / taken], average, &failure);
        if (failure) {
            g_propagate_error(error, failure);
            return NULL;
        }
        if (!single)
            continue;
        bv_matrix_add(average->mean, 1, single);
        average->count++;
        if ((int)average->singles->len * taken <= k * BV_MOST_SINGLES)
            g_ptr_array_add(average->singles, g_steal_pointer(&single));
    }
    if (average->count == 0)
        return bv_refuse(error, _("No event lies far enough from a gap or an end to be averaged"));
    finish(average);
    return g_steal_pointer(&average);
}

void bv_average_free(BvAverage *average)
{
    bv_wiring_unref(average->wiring);
    bv_matrix_free(average->mean);
    g_ptr_array_unref(average->singles);
    g_free(average->field);
    g_free(average);
}
