#include "recording/missing.h"

#include "base/error.h"
#include "base/interval.h"
#include "recording/formats/raw.h"
#include "recording/parser.h"

#include <string.h>

/* A longer bridge sinks to 0 over this time at each end, so that a read need look no further. */
#define LONGEST_BRIDGE_S 8.0
#define SAMPLES_IN_A_BLOCK 1e6

static gboolean is_number(double sample)
{
    return fabs(sample) <= BV_LARGEST_SAMPLE;
}

gboolean bv_missing_next_run(const guint8 *missing, int count, double negligible, BvMissingRun *run)
{
    while (missing && run->end < count) {
        const guint8 *next = memchr(missing + run->end, 1, count - run->end);
        if (!next)
            break;
        run->first = run->end = (int)(next - missing);
        while (run->end < count && missing[run->end])
            run->end++;
        if (run->end - run->first > negligible)
            return TRUE;
    }
    return FALSE;
}

/* NULL if all are numbers. */
static guint8 *flag_missing(const BvSampleRequest *request)
{
    int n_numbers = 0;
    for (int i = 0; i < request->count; i++)
        n_numbers += is_number(request->samples[i]);
    guint8 *missing = n_numbers < request->count ? g_malloc(request->count) : NULL;
    for (int i = 0; missing && i < request->count; i++)
        missing[i] = !is_number(request->samples[i]);
    return missing;
}

static double fade(double share)
{
    return share < 1 ? 1 - share * share * (3 - 2 * share) : 0;
}

/* At an end of the samples, a run holds the level of its other side. */
static void bridge_runs(const BvSampleRequest *request, double longest)
{
    g_autofree guint8 *missing = flag_missing(request);
    double *x = request->samples;
    for (BvMissingRun run = {0}; bv_missing_next_run(missing, request->count, 0, &run);) {
        gboolean has_left = run.first > 0, has_right = run.end < request->count;
        double span = run.end - run.first + 1, reach = MIN(span, longest);
        double left = has_left ? x[run.first - 1] : 0, right = has_right ? x[run.end] : 0;
        for (int i = run.first; i < run.end; i++)
            x[i] = span <= longest && !(has_left && has_right)
                       ? left + right
                       : left * fade((i + 1 - run.first) / reach) +
                             right * fade((run.end - i) / reach);
    }
}

static double longest_bridge(const BvRecording *recording, int channel)
{
    return ceil(LONGEST_BRIDGE_S * recording->channels[channel].rate_hz) + 1;
}

/* A run that leaves a request is read again with its ends, so that its bridge is the same for every
 * request. */
static gboolean bridge_widened(const BvRecording *recording, int segment, const GArray *requests,
                               GError **error)
{
    g_autoptr(GPtrArray) buffers = g_ptr_array_new_with_free_func(g_free);
    g_autofree BvSampleRequest *wider = g_new(BvSampleRequest, requests->len);
    for (guint i = 0; i < requests->len; i++) {
        BvSampleRequest asked = g_array_index(requests, BvSampleRequest, i);
        gint64 reach = (gint64)longest_bridge(recording, asked.channel),
               length = bv_segment_length(&recording->segments[segment],
                                          recording->channels[asked.channel].rate_hz),
               first = MAX(asked.first - reach, 0),
               end = MIN(asked.first + asked.count + reach, length);
        wider[i] =
            (BvSampleRequest){asked.channel, first, (int)(end - first), g_new(double, end - first)};
        g_ptr_array_add(buffers, wider[i].samples);
    }
    if (!recording->parser->read(recording, segment, wider, (int)requests->len, error))
        return FALSE;
    for (guint i = 0; i < requests->len; i++) {
        BvSampleRequest asked = g_array_index(requests, BvSampleRequest, i);
        bridge_runs(&wider[i], longest_bridge(recording, asked.channel));
        memcpy(asked.samples, wider[i].samples + (asked.first - wider[i].first),
               sizeof(double) * asked.count);
    }
    return TRUE;
}

gboolean bv_missing_bridge(const BvRecording *recording, int segment,
                           const BvSampleRequest *requests, int n_requests, GError **error)
{
    g_autoptr(GArray) open_ended = NULL;
    for (const BvSampleRequest *request = requests; request < requests + n_requests; request++) {
        g_autofree guint8 *missing = flag_missing(request);
        if (!missing)
            continue;
        g_atomic_int_set(&recording->channels[request->channel].has_met_missing, TRUE);
        if (missing[0] || missing[request->count - 1]) {
            if (!open_ended)
                open_ended = g_array_new(FALSE, FALSE, sizeof(BvSampleRequest));
            g_array_append_vals(open_ended, request, 1);
        } else {
            bridge_runs(request, longest_bridge(recording, request->channel));
        }
        if (request->missing)
            *request->missing = g_steal_pointer(&missing);
    }
    return !open_ended || bridge_widened(recording, segment, open_ended, error);
}

gboolean bv_missing_was_met(const BvRecording *recording, int channel)
{
    return g_atomic_int_get(&recording->channels[channel].has_met_missing);
}

char *bv_missing_describe(const BvRecording *recording)
{
    g_autoptr(GPtrArray) labels = g_ptr_array_new();
    for (int i = 0; i < recording->n_channels; i++)
        if (bv_missing_was_met(recording, i))
            g_ptr_array_add(labels, recording->channels[i].label);
    /* Translators: a colon and the channels' labels follow. */
    return bv_describe_labels(
        _("These channels have missing samples, which are not drawn or analysed"), labels);
}

static gboolean may_lack_samples(const BvRecording *recording)
{
    if (recording->parser->read != bv_raw_read)
        return FALSE;
    const BvRaw *raw = recording->parser_state;
    return raw->type == BV_RAW_FLOAT32 || raw->type == BV_RAW_FLOAT64 ||
           (raw->streams && raw->streams->len > 0);
}

static gboolean survey_block(const BvRecording *recording, int segment, BvInterval block,
                             GError **error)
{
    g_autoptr(GPtrArray) buffers = g_ptr_array_new_with_free_func(g_free);
    g_autofree BvSampleRequest *requests = g_new(BvSampleRequest, recording->n_channels);
    for (int i = 0; i < recording->n_channels; i++) {
        double rate_hz = recording->channels[i].rate_hz;
        gint64 first = bv_segment_index(&recording->segments[segment], rate_hz, block.from_s),
               end = bv_segment_index(&recording->segments[segment], rate_hz, block.to_s);
        requests[i] =
            (BvSampleRequest){i, first, (int)(end - first), g_new(double, end - first + 1)};
        g_ptr_array_add(buffers, requests[i].samples);
    }
    if (!recording->parser->read(recording, segment, requests, recording->n_channels, error))
        return FALSE;
    for (int i = 0; i < recording->n_channels; i++) {
        g_autofree guint8 *missing = flag_missing(&requests[i]);
        if (missing)
            g_atomic_int_set(&recording->channels[i].has_met_missing, TRUE);
    }
    return TRUE;
}

gboolean bv_missing_survey(const BvRecording *recording, GCancellable *cancellable, GError **error)
{
    double total_hz = 0;
    for (int i = 0; i < recording->n_channels; i++)
        total_hz += recording->channels[i].rate_hz;
    if (total_hz == 0 || !may_lack_samples(recording))
        return TRUE;
    double block_s = SAMPLES_IN_A_BLOCK / total_hz;
    for (int s = 0; s < recording->n_segments; s++) {
        BvSegment segment = recording->segments[s];
        for (int k = 0; k * block_s < segment.duration_s; k++) {
            BvInterval block = {segment.start_s + k * block_s, segment.start_s + (k + 1) * block_s};
            if (g_cancellable_set_error_if_cancelled(cancellable, error) ||
                !survey_block(recording, s, block, error))
                return FALSE;
        }
    }
    return TRUE;
}
