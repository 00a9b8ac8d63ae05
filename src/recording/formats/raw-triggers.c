/* Events that are stored among the samples, as columns of codes. */
#include "recording/formats/raw.h"

#include <math.h>

#define BATCH_VALUES 65536

void bv_raw_add_trigger(BvRaw *raw, int column, const char *name, gboolean shows_code)
{
    BvRawTrigger trigger = {column, g_strdup(name), shows_code};
    g_array_append_val(raw->triggers, trigger);
}

void bv_raw_end_run(const BvRawTrigger *trigger, BvRawRun run, gint64 end, GArray *events)
{
    if (run.code == 0)
        return;
    g_autofree char *text = trigger->shows_code
                                ? g_strdup_printf("%s %.0f", trigger->name, run.code)
                                : g_strdup(trigger->name);
    /* A single sample is the shortest that can be stored, and means an instant. */
    gint64 length = end - run.first;
    bv_annotations_add(events, (double)run.first, length > 1 ? (double)length : 0,
                       g_strstrip(text));
}

void bv_raw_follow_codes(const BvRawTrigger *trigger, const BvSampleRequest *values, BvRawRun *run,
                         GArray *events)
{
    for (int i = 0; i < values->count; i++) {
        double code = fabs(values->samples[i]) <= BV_LARGEST_SAMPLE ? rint(values->samples[i]) : 0;
        if (code != run->code) {
            bv_raw_end_run(trigger, *run, values->first + i, events);
            *run = (BvRawRun){values->first + i, code};
        }
    }
}

gboolean bv_raw_find_events(const BvRaw *raw, const BvRawTrigger *triggers, int n_triggers,
                            GArray *events, GCancellable *cancellable, GError **error)
{
    if (n_triggers == 0)
        return TRUE;
    gint64 batch = MIN(BATCH_VALUES / n_triggers + 1, raw->n_samples);
    g_autofree double *values = g_new(double, batch *n_triggers);
    g_autofree BvSampleRequest *requests = g_new(BvSampleRequest, n_triggers);
    g_autofree BvRawRun *runs = g_new0(BvRawRun, n_triggers);
    for (gint64 first = 0; first < raw->n_samples; first += batch) {
        int count = (int)MIN(batch, raw->n_samples - first);
        for (int i = 0; i < n_triggers; i++)
            requests[i] = (BvSampleRequest){triggers[i].column, first, count, values + i * batch};
        if (g_cancellable_set_error_if_cancelled(cancellable, error) ||
            !bv_raw_read_streams(raw, 0, requests, n_triggers, error))
            return FALSE;
        for (int i = 0; i < n_triggers; i++)
            bv_raw_follow_codes(&triggers[i], &requests[i], &runs[i], events);
        if (!bv_limit_annotations(events->len, error))
            return FALSE;
    }
    for (int i = 0; i < n_triggers; i++)
        bv_raw_end_run(&triggers[i], runs[i], raw->n_samples, events);
    return bv_limit_annotations(events->len, error);
}

gboolean bv_raw_read_triggers(const BvRecording *recording, double from_s, GArray *annotations,
                              GCancellable *cancellable, GError **error)
{
    const BvRaw *raw = recording->parser_state;
    guint first = annotations->len;
    if (from_s <= 0 &&
        !bv_raw_find_events(raw, (const BvRawTrigger *)raw->triggers->data, (int)raw->triggers->len,
                            annotations, cancellable, error))
        return FALSE;
    for (guint i = first; i < annotations->len; i++) {
        BvAnnotation *event = &g_array_index(annotations, BvAnnotation, i);
        event->onset_s = bv_raw_time_of(raw, event->onset_s);
        event->duration_s /= raw->rate_hz;
    }
    return TRUE;
}
