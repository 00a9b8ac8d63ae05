#include "signal/decimated.h"

#include "base/error.h"
#include "base/parallel.h"
#include "dsp/resampler.h"
#include "recording/missing.h"
#include "signal/cleaning/cleaning.h"

#include <string.h>

#define LEAST_RATE_HZ 200.0
#define RATE_OVER_LOWPASS 3.5
#define UNFILTERED_RATE_HZ 400.0 /* a spike has nothing above a quarter of this */
#define KERNEL_REACH 3           /* output samples; aliases of the pass band are 40 dB down */
#define SAMPLES_IN_A_CHUNK 1e6   /* of all leads, as recorded */
#define MOST_SAMPLES 100e6

int bv_decimation_stride(double rate_hz, BvFilterSettings filters)
{
    double needed_hz = filters.lowpass_hz > 0
                           ? MAX(RATE_OVER_LOWPASS * filters.lowpass_hz, LEAST_RATE_HZ)
                           : UNFILTERED_RATE_HZ;
    return (int)MAX(rate_hz / needed_hz, 1);
}

/* Indices are of decimated samples, from the segment's start. Turns write to different columns. */
typedef struct {
    const BvWiring *wiring;
    int segment, stride;
    gint64 n_recorded;      /* the segment's samples, as recorded */
    BvResampler *resampler; /* NULL at a stride of 1 */
    gint64 first, end;      /* to be read */
    int chunk_length;
    BvMatrix *padded;
    int before; /* columns of `padded` that come before `first` */
    GCancellable *cancellable;
    guint8 *missing; /* a flag for each element of `padded` */
    BvReduction reduced;
    GError **errors; /* by chunk */
} Reading;

/* For the `count` decimated samples from `first`. */
static void flag_missing(const Reading *reading, int lead, const BvSampleRequest *request,
                         gint64 first, int count)
{
    g_autofree guint8 *recorded = *request->missing;
    guint8 *flags = reading->missing + (gsize)lead * reading->padded->cols;
    double negligible = BV_NEGLIGIBLE_MISSING_S * reading->wiring->rate_hz;
    for (BvMissingRun run = {0}; bv_missing_next_run(recorded, request->count, negligible, &run);) {
        gint64 end = MIN((request->first + run.end - 1) / reading->stride + 1, first + count);
        for (gint64 k = MAX((request->first + run.first) / reading->stride, first); k < end; k++)
            flags[reading->before + k - reading->first] = 1;
    }
}

static void read_chunk(int chunk, gpointer data)
{
    const Reading *reading = data;
    const BvWiring *wiring = reading->wiring;
    gint64 first = reading->first + (gint64)chunk * reading->chunk_length;
    int count = (int)MIN(reading->chunk_length, reading->end - first),
        reach = reading->resampler ? reading->resampler->reach : 0;
    gint64 wanted = first * reading->stride - reach, from = MAX(wanted, 0);
    int span = (count - 1) * reading->stride + 1 + 2 * reach, lacking = (int)(from - wanted),
        n_read = (int)MIN(span - lacking, reading->n_recorded - from);
    g_autofree double *recorded = g_new(double, (gsize)wiring->n_leads *span);
    g_autofree BvSampleRequest *requests = g_new(BvSampleRequest, wiring->n_leads);
    g_autofree guint8 **missing = g_new0(guint8 *, wiring->n_leads);
    for (int i = 0; i < wiring->n_leads; i++)
        requests[i] = (BvSampleRequest){wiring->leads[i].channel, from, n_read,
                                        recorded + (gsize)i * span + lacking, &missing[i]};
    GError **error = &reading->errors[chunk];
    gboolean was_read = !g_cancellable_set_error_if_cancelled(reading->cancellable, error) &&
                        bv_cleaning_read(wiring, reading->reduced, reading->segment, requests,
                                         wiring->n_leads, error);
    for (int i = 0; i < wiring->n_leads; i++)
        flag_missing(reading, i, &requests[i], first, count);
    for (int i = 0; was_read && i < wiring->n_leads; i++) {
        double *out = &BV_AT(reading->padded, i, reading->before + first - reading->first);
        bv_mirror(requests[i].samples, n_read, lacking, span - lacking - n_read);
        if (reading->resampler)
            bv_resample(reading->resampler, recorded + (gsize)i * span, reach, out, count);
        else
            memcpy(out, requests[i].samples, sizeof(double) * count);
    }
}

static gboolean read_chunks(Reading *reading, GError **error)
{
    int n_chunks = (int)((reading->end - reading->first - 1) / reading->chunk_length + 1);
    g_autofree GError **errors = reading->errors = g_new0(GError *, n_chunks + 1);
    bv_parallel_for(n_chunks, read_chunk, reading);
    return bv_errors_first(errors, n_chunks, error);
}

typedef struct {
    const Reading *reading;
    BvFilter filter;
    int block_length;
    BvDecimated *out;
} Finishing;

static void finish_rows(int group, gpointer data)
{
    const Finishing *finishing = data;
    const Reading *reading = finishing->reading;
    BvMatrix *padded = reading->padded, *samples = finishing->out->samples;
    int first = group * BV_FILTER_LANES, n_rows = MIN(BV_FILTER_LANES, padded->rows - first);
    int n_read = (int)(reading->end - reading->first), settling = finishing->filter.settling;
    double *rows[BV_FILTER_LANES] = {0};
    for (int i = 0; i < n_rows; i++) {
        rows[i] = BV_ROW(padded, first + i);
        bv_mirror(rows[i] + reading->before, n_read, reading->before,
                  padded->cols - reading->before - n_read);
        const guint8 *missing = reading->missing + (gsize)(first + i) * padded->cols + settling;
        for (int b = 0; b < finishing->out->flat->cols; b++) {
            const double *block = rows[i] + settling + (gsize)b * finishing->block_length;
            int count = MIN(finishing->block_length, samples->cols - b * finishing->block_length);
            int from = MAX((b - 1) * finishing->block_length, 0),
                to = MIN((b + 2) * finishing->block_length, samples->cols);
            BV_AT(finishing->out->flat, first + i, b) =
                memcmp(block, block + 1, sizeof(double) * (count - 1)) == 0 ||
                memchr(missing + from, 1, to - from);
        }
    }
    bv_filter_apply_rows(&finishing->filter, rows, n_rows, padded->cols);
    for (int i = 0; i < n_rows; i++)
        memcpy(BV_ROW(samples, first + i), rows[i] + settling, sizeof(double) * samples->cols);
}

gboolean bv_decimated_read(BvDecimated *out, const BvWiring *wiring, BvFilterSettings filters,
                           int segment, BvInterval interval, int stride, int block_length,
                           GCancellable *cancellable, GError **error)
{
    const BvSegment *whole = &wiring->recording->segments[segment];
    double rate_hz = wiring->rate_hz / stride;
    BvFilter filter = bv_filter_design(filters, rate_hz);
    gint64 n_recorded = bv_segment_length(whole, wiring->rate_hz),
           n_all = (n_recorded + stride - 1) / stride;
    gint64 first = bv_segment_index(whole, wiring->rate_hz, interval.from_s) / stride,
           end = (bv_segment_index(whole, wiring->rate_hz, interval.to_s) + stride - 1) / stride;
    if (end <= first)
        return bv_fail(error, BV_ERROR_INPUT, _("Nothing was recorded in that interval"));
    if (((double)(end - first) + 2.0 * filter.settling) * wiring->n_leads > MOST_SAMPLES)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("That is too many samples at once: take less time, fewer channels or "
                         "a higher high-pass filter"));
    int count = (int)(end - first);
    g_autoptr(BvResampler) resampler =
        stride > 1 ? bv_resampler_new(wiring->rate_hz, rate_hz, rate_hz / 2, KERNEL_REACH / rate_hz)
                   : NULL;
    g_autoptr(BvMatrix) padded = bv_matrix_new(wiring->n_leads, count + 2 * filter.settling);
    g_autofree guint8 *missing = g_malloc0((gsize)padded->rows * padded->cols);
    Reading reading = {wiring,
                       segment,
                       stride,
                       n_recorded,
                       resampler,
                       MAX(first - filter.settling, 0),
                       MIN(end + filter.settling, n_all),
                       (int)MAX(SAMPLES_IN_A_CHUNK / stride / wiring->n_leads, rate_hz),
                       padded,
                       (int)MAX(filter.settling - first, 0),
                       cancellable,
                       missing,
                       filters.reduced};
    if (!read_chunks(&reading, error))
        return FALSE;
    *out = (BvDecimated){whole->start_s + (double)first / rate_hz,
                         bv_matrix_new(wiring->n_leads, count),
                         bv_matrix_new(wiring->n_leads, (count - 1) / block_length + 1)};
    bv_parallel_for((wiring->n_leads + BV_FILTER_LANES - 1) / BV_FILTER_LANES, finish_rows,
                    &(Finishing){&reading, filter, block_length, out});
    return TRUE;
}

void bv_decimated_clear(BvDecimated *decimated)
{
    g_clear_pointer(&decimated->samples, bv_matrix_free);
    g_clear_pointer(&decimated->flat, bv_matrix_free);
}
