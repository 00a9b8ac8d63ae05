#include "signal/traces.h"

#include "base/error.h"
#include "recording/missing.h"
#include "signal/cleaning/cleaning.h"

#include <string.h>

#define MOST_SAMPLES_AT_ONCE 100e6
#define HALF_SPIKE_S 0.025
#define MOST_MISSING_SHARE 0.1

/* What one rate needs: the samples asked for, and those that the filter settles on. */
typedef struct {
    BvFilter filter;
    gint64 first, end;           /* asked for */
    gint64 read_first, read_end; /* in the file */
} Span;

typedef struct {
    const BvMontage *montage;
    BvFilterSettings filters;
    const BvSegment *segment;
    BvInterval interval;
    GPtrArray *channels; /* samples by channel; NULL for those that no row uses */
    GPtrArray *missing;  /* flags beside those; NULL for a channel that lacks none */
    GArray *requests;
    double *mean;
} Reading;

static Span span_for(const Reading *reading, double rate_hz)
{
    Span span = {bv_filter_design(reading->filters, rate_hz),
                 .first = bv_segment_index(reading->segment, rate_hz, reading->interval.from_s)};
    span.end = MAX(span.first, bv_segment_index(reading->segment, rate_hz, reading->interval.to_s));
    span.read_first = MAX(span.first - span.filter.settling, 0);
    span.read_end =
        MIN(span.end + span.filter.settling, bv_segment_length(reading->segment, rate_hz));
    return span;
}

static gboolean read_channels(Reading *reading, const BvMontageRow *rows, int n_rows, int segment,
                              GError **error)
{
    const BvWiring *wiring = reading->montage->wiring;
    g_autofree gboolean *wanted = g_new0(gboolean, reading->channels->len + 1);
    gboolean wants_mean = FALSE;
    for (const BvMontageRow *row = rows; row < rows + n_rows; row++) {
        wants_mean |= row->mean_weight != 0;
        for (guint k = 0; k < row->terms->len; k++)
            wanted[g_array_index(row->terms, BvTerm, k).channel] = TRUE;
    }
    for (int i = 0; wants_mean && i < wiring->n_leads; i++)
        wanted[wiring->leads[i].channel] = TRUE;

    double total = 0;
    for (int i = 0; i < wiring->recording->n_channels; i++) {
        if (!wanted[i])
            continue;
        Span span = span_for(reading, wiring->recording->channels[i].rate_hz);
        total += (double)(span.end - span.first) + 2.0 * span.filter.settling;
        if (total > MOST_SAMPLES_AT_ONCE)
            return bv_fail(error, BV_ERROR_INPUT,
                           _("That is too many samples at once: take less time, fewer channels or "
                             "a higher high-pass filter"));
        int count = (int)(span.read_end - span.read_first);
        reading->channels->pdata[i] = g_new(double, count + 1);
        g_array_append_val(
            reading->requests,
            ((BvSampleRequest){i, span.read_first, count, reading->channels->pdata[i],
                               (guint8 **)&reading->missing->pdata[i]}));
    }
    return bv_cleaning_read(wiring, reading->filters.reduced, segment,
                            (BvSampleRequest *)reading->requests->data, (int)reading->requests->len,
                            error);
}

/* Term by term, as dense rows name the same channels in turn, which then stay in the cache. */
static void add_terms(const Reading *reading, const BvMontageRow *rows, int n_rows, int count,
                      double *const *sums, int offset)
{
    guint most = 0;
    for (int i = 0; i < n_rows; i++)
        most = MAX(most, rows[i].terms->len);
    for (guint k = 0; k < most; k++) {
        for (int i = 0; i < n_rows; i++) {
            if (k >= rows[i].terms->len)
                continue;
            BvTerm term = g_array_index(rows[i].terms, BvTerm, k);
            bv_axpy(count, term.weight, reading->channels->pdata[term.channel], sums[i] + offset);
        }
    }
}

static void add_mean(Reading *reading, const BvMontageRow *row, int count, double *sum)
{
    if (row->mean_weight == 0)
        return;
    const BvWiring *wiring = reading->montage->wiring;
    if (!reading->mean) {
        reading->mean = g_new0(double, count + 1);
        for (int i = 0; i < wiring->n_leads; i++)
            bv_axpy(count, 1.0 / wiring->n_leads,
                    reading->channels->pdata[wiring->leads[i].channel], reading->mean);
    }
    bv_axpy(count, row->mean_weight, reading->mean, sum);
}

/* Where any channel that the row names is missing. The average reference can do without one. */
static guint8 *missing_in(const Reading *reading, const BvMontageRow *row, Span span)
{
    guint8 *missing = NULL;
    gsize count = span.end - span.first;
    for (guint k = 0; k < row->terms->len; k++) {
        const guint8 *own = reading->missing->pdata[g_array_index(row->terms, BvTerm, k).channel];
        if (!own || !memchr(own + (span.first - span.read_first), 1, count))
            continue;
        missing = missing ? missing : g_malloc0(count);
        for (gsize i = 0; i < count; i++)
            missing[i] |= own[span.first - span.read_first + i];
    }
    return missing;
}

/* How many rows from the first can go through the filter together. */
static int count_alike(const BvMontageRow *rows, int most)
{
    int count = 1;
    while (count < MIN(most, BV_FILTER_LANES) && rows[count].rate_hz == rows->rate_hz &&
           (rows[count].kind == BV_CHANNEL_OTHER) == (rows->kind == BV_CHANNEL_OTHER))
        count++;
    return count;
}

static void make_traces(Reading *reading, const BvMontageRow *rows, int n_rows, GArray *traces)
{
    Span span = span_for(reading, rows->rate_hz);
    int settling = span.filter.settling, count = (int)(span.end - span.first),
        padded = count + 2 * settling;
    int before = (int)(span.read_first - (span.first - settling)),
        read = (int)(span.read_end - span.read_first);
    double *samples[BV_FILTER_LANES];
    for (int i = 0; i < n_rows; i++)
        samples[i] = g_new0(double, padded + 1);
    add_terms(reading, rows, n_rows, read, samples, before);
    for (int i = 0; i < n_rows; i++) {
        add_mean(reading, &rows[i], read, samples[i] + before);
        bv_mirror(samples[i] + before, read, before, padded - before - read);
    }
    if (rows->kind != BV_CHANNEL_OTHER && count > 0)
        bv_filter_apply_rows(&span.filter, samples, n_rows, padded);
    for (int i = 0; i < n_rows; i++) {
        /* A copy, so that the next rows get this memory again, while it is in the cache. */
        BvTrace trace = {reading->segment->start_s + (double)span.first / rows->rate_hz,
                         rows->rate_hz, count,
                         g_memdup2(samples[i] + settling, sizeof(double) * (count + 1)),
                         missing_in(reading, &rows[i], span)};
        g_array_append_val(traces, trace);
        g_free(samples[i]);
    }
}

static void clear_trace(gpointer trace)
{
    g_free(((BvTrace *)trace)->samples);
    g_free(((BvTrace *)trace)->missing);
}

GArray *bv_traces_read(const BvMontage *montage, int first_row, int n_rows,
                       BvFilterSettings filters, int segment, BvInterval interval, GError **error)
{
    const BvRecording *recording = montage->wiring->recording;
    g_autoptr(GPtrArray) channels = g_ptr_array_new_with_free_func(g_free),
                         missing = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) requests = g_array_new(FALSE, FALSE, sizeof(BvSampleRequest));
    g_ptr_array_set_size(channels, recording->n_channels);
    g_ptr_array_set_size(missing, recording->n_channels);
    Reading reading = {montage,  filters,  &recording->segments[segment],
                       interval, channels, missing,
                       requests, NULL};
    const BvMontageRow *rows = BV_MONTAGE_ROW(montage, first_row);
    if (!read_channels(&reading, rows, n_rows, segment, error))
        return NULL;
    GArray *traces = g_array_sized_new(FALSE, FALSE, sizeof(BvTrace), n_rows);
    g_array_set_clear_func(traces, clear_trace);
    while ((int)traces->len < n_rows) {
        const BvMontageRow *next = rows + traces->len;
        make_traces(&reading, next, count_alike(next, n_rows - (int)traces->len), traces);
    }
    g_free(reading.mean);
    return traces;
}

BvMatrix *bv_traces_read_matrix(const BvMontage *montage, BvFilterSettings filters, int segment,
                                BvInterval interval, double *start_s, GError **error)
{
    g_assert(montage->rows->len > 0);
    g_autoptr(GArray) traces =
        bv_traces_read(montage, 0, (int)montage->rows->len, filters, segment, interval, error);
    if (!traces)
        return NULL;
    const BvTrace *rows = (const BvTrace *)traces->data;
    BvMatrix *matrix = bv_matrix_new((int)traces->len, rows->count);
    for (int i = 0; i < matrix->rows; i++) {
        g_assert(rows[i].count == matrix->cols);
        memcpy(BV_ROW(matrix, i), rows[i].samples, sizeof(double) * matrix->cols);
    }
    if (start_s)
        *start_s = rows->start_s;
    return matrix;
}

gboolean bv_traces_require_samples(const BvWiring *wiring, int segment, BvInterval interval,
                                   GError **error)
{
    const BvRecording *recording = wiring->recording;
    const BvSegment *whole = &recording->segments[segment];
    gint64 first = bv_segment_index(whole, wiring->rate_hz, interval.from_s);
    int count = (int)(bv_segment_index(whole, wiring->rate_hz, interval.to_s) - first);
    for (int i = 0; count > 0 && i < wiring->n_leads; i++) {
        int channel = wiring->leads[i].channel, n_missing = 0;
        if (!bv_missing_was_met(recording, channel))
            continue;
        g_autofree double *samples = g_new(double, count);
        g_autofree guint8 *missing = NULL;
        if (!bv_recording_read(recording, segment,
                               &(BvSampleRequest){channel, first, count, samples, &missing}, 1,
                               error))
            return FALSE;
        for (int k = 0; missing && k < count; k++)
            n_missing += missing[k];
        if (n_missing > MOST_MISSING_SHARE * count)
            return bv_fail(error, BV_ERROR_INPUT, _("Samples of %s are missing here"),
                           recording->channels[channel].label);
    }
    return TRUE;
}

BvInterval bv_segment_interval(const BvSegment *segment)
{
    return (BvInterval){segment->start_s, segment->start_s + segment->duration_s};
}

gboolean bv_traces_locate(const BvRecording *recording, double rate_hz, double *time_s,
                          int *segment, GError **error)
{
    *segment = bv_recording_segment_at(recording, *time_s, error);
    if (*segment < 0)
        return FALSE;
    const BvSegment *found = &recording->segments[*segment];
    gint64 index =
        MIN(llround((*time_s - found->start_s) * rate_hz), bv_segment_length(found, rate_hz) - 1);
    *time_s = found->start_s + (double)MAX(index, 0) / rate_hz;
    return TRUE;
}

/* How far a turning point stands clear of both its flanks; 0 for any other sample. */
static double sharpness_at(const double *x, int flank)
{
    if ((x[0] - x[-1]) * (x[0] - x[1]) < 0)
        return 0;
    return MAX((x[0] - x[-flank]) * (x[0] - x[flank]), 0);
}

double bv_traces_snap(const BvMontage *montage, BvFilterSettings filters, double time_s)
{
    int segment = bv_recording_segment_at(montage->wiring->recording, time_s, NULL);
    if (segment < 0)
        return time_s;
    g_autoptr(GArray) traces =
        bv_traces_read(montage, 0, (int)montage->rows->len, filters, segment,
                       bv_interval_around(time_s, BV_SNAP_S + 2 * HALF_SPIKE_S), NULL);
    double best = 0, best_s = time_s;
    for (guint row = 0; traces && row < traces->len; row++) {
        const BvTrace *trace = &g_array_index(traces, BvTrace, row);
        if (BV_MONTAGE_ROW(montage, row)->kind != BV_CHANNEL_EEG ||
            BV_MONTAGE_ROW(montage, row)->is_bad)
            continue;
        int flank = (int)MAX(lround(HALF_SPIKE_S * trace->rate_hz), 1);
        for (int i = flank; i < trace->count - flank; i++) {
            double at_s = trace->start_s + i / trace->rate_hz,
                   distance = fabs(at_s - time_s) / BV_SNAP_S;
            double pull = sharpness_at(trace->samples + i, flank) * (1 - distance * distance / 2);
            if (distance <= 1 && pull > best) {
                best = pull;
                best_s = at_s;
            }
        }
    }
    return best_s;
}
