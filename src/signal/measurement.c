#include "signal/measurement.h"

#include "base/error.h"
#include "dsp/welch.h"

#include <string.h>

#define HOPS_IN_A_BLOCK 120

/* Blocks overlap by one hop, so their windows are those of the whole stretch. */
static gboolean measure_segment(BvMeasurement *result, BvWelch *welch, const BvMontage *montage,
                                int row, BvFilterSettings filters, int index, BvInterval interval,
                                GCancellable *cancellable, GError **error)
{
    const BvSegment *segment = &montage->wiring->recording->segments[index];
    double rate_hz = welch->rate_hz;
    gint64 start = bv_segment_index(segment, rate_hz, interval.from_s),
           end = bv_segment_index(segment, rate_hz, interval.to_s), hop = welch->length / 2;
    for (gint64 first = start; first < end; first += HOPS_IN_A_BLOCK * hop) {
        gint64 last = MIN(first + (HOPS_IN_A_BLOCK + 1) * hop, end);
        BvInterval block = {segment->start_s + (double)first / rate_hz,
                            segment->start_s + (double)last / rate_hz};
        g_autoptr(GArray) traces =
            g_cancellable_set_error_if_cancelled(cancellable, error)
                ? NULL
                : bv_traces_read(montage, row, 1, filters, index, block, error);
        if (!traces)
            return FALSE;
        const BvTrace *trace = &g_array_index(traces, BvTrace, 0);
        g_autoptr(BvMatrix) samples = bv_matrix_new(1, trace->count);
        memcpy(samples->data, trace->samples, sizeof(double) * trace->count);
        for (int i = 0; i < trace->count; i++) {
            result->low = MIN(result->low, trace->samples[i]);
            result->high = MAX(result->high, trace->samples[i]);
        }
        if (first == start || trace->count >= welch->length)
            bv_welch_add(welch, samples);
    }
    result->recorded_s += (double)MAX(end - start, 0) / rate_hz;
    return TRUE;
}

/* Between bins, by a parabola through the logarithms. */
static double find_peak(const BvMeasurement *result)
{
    const double *power = result->power;
    int best = 1;
    for (int k = 2; k < result->n_bins; k++)
        if (power[k] > power[best])
            best = k;
    if (result->peak_to_peak == 0)
        return NAN;
    double shift = 0;
    if (best + 1 < result->n_bins) {
        double before = log(power[best - 1]), after = log(power[best + 1]);
        shift = (before - after) / (2 * (before - 2 * log(power[best]) + after));
    }
    return (best + (fabs(shift) <= 0.5 ? shift : 0)) * result->step_hz;
}

BvMeasurement *bv_measure(const BvMontage *montage, int row, BvFilterSettings filters,
                          BvInterval interval, GCancellable *cancellable, GError **error)
{
    const BvRecording *recording = montage->wiring->recording;
    g_autoptr(BvWelch) welch = bv_welch_new(1, BV_MONTAGE_ROW(montage, row)->rate_hz);
    int n_bins = welch->sums->cols;
    g_autofree BvMeasurement *result = g_malloc(sizeof *result + sizeof(double) * n_bins);
    *result = (BvMeasurement){0, INFINITY, -INFINITY, .step_hz = welch->rate_hz / welch->length,
                              .n_bins = n_bins};
    for (int s = bv_recording_segment_from(recording, interval.from_s);
         s < recording->n_segments && recording->segments[s].start_s < interval.to_s; s++)
        if (!measure_segment(result, welch, montage, row, filters, s, interval, cancellable, error))
            return NULL;
    if (welch->weight == 0)
        return bv_refuse(error, _("Too little was recorded in that interval"));
    for (int k = 0; k < n_bins; k++)
        result->power[k] = welch->sums->data[k] / (welch->weight * result->step_hz);
    result->peak_to_peak = result->high - result->low;
    result->peak_hz = find_peak(result);
    return g_steal_pointer(&result);
}
