/* From time stamps and joins to segments at their true times. */
#include "recording/formats/raw.h"

#include "base/error.h"

#include <math.h>

gboolean bv_raw_add_stamp(BvRaw *raw, BvRawStamp stamp, GError **error)
{
    g_array_append_val(raw->stamps, stamp);
    return raw->stamps->len <= BV_MAX_ANNOTATIONS ||
           bv_fail(error, BV_ERROR_INPUT,
                   _("The file has more than %d segments, which is the limit"), BV_MAX_ANNOTATIONS);
}

void bv_raw_warn_of_epochs(BvRecording *recording)
{
    bv_recording_warn(recording, _("The file holds epochs, which are shown one after another."));
}

gboolean bv_raw_join_epochs(BvRecording *recording, gint64 length, GError **error)
{
    BvRaw *raw = recording->parser_state;
    if (length <= 0 || length >= raw->n_samples)
        return TRUE;
    for (gint64 sample = length; sample < raw->n_samples; sample += length)
        if (!bv_raw_add_stamp(raw, (BvRawStamp){sample, NAN, TRUE}, error))
            return FALSE;
    bv_raw_warn_of_epochs(recording);
    return TRUE;
}

static int compare_stamps(gconstpointer a, gconstpointer b)
{
    gint64 x = ((const BvRawStamp *)a)->sample, y = ((const BvRawStamp *)b)->sample;
    return (x > y) - (x < y);
}

/* The first sample of each segment, with its time on our axis and its offset. Each stamp is held
 * against the one before, so that a clock's drift never adds up to a gap. */
static void find_starts(BvRecording *recording, const BvRaw *raw, double rounding_s)
{
    GArray *starts = raw->starts;
    BvRawStamp start = {.offset = raw->offset}, known = {.time_s = NAN};
    g_array_append_val(starts, start);
    gint64 stride = (gint64)bv_raw_value_bytes(raw->type) * (raw->is_by_channel ? 1 : raw->width);
    gboolean overlaps = FALSE;
    for (guint i = 0; i < raw->stamps->len; i++) {
        BvRawStamp stamp = g_array_index(raw->stamps, BvRawStamp, i);
        if (stamp.sample < 0 || stamp.sample >= raw->n_samples)
            continue;
        double slip_s =
            stamp.time_s - known.time_s - (double)(stamp.sample - known.sample) / raw->rate_hz;
        known = stamp;
        gint64 length = stamp.sample - start.sample;
        if (length == 0 || !(stamp.is_join || fabs(slip_s) > rounding_s))
            continue;
        overlaps |= slip_s < -rounding_s;
        start.sample = stamp.sample;
        start.time_s += (double)length / raw->rate_hz + (slip_s > rounding_s ? slip_s : 0);
        start.offset = stamp.offset ? stamp.offset : start.offset + length * stride;
        g_array_append_val(starts, start);
    }
    if (overlaps)
        bv_recording_warn(recording, _("Some segments overlap in time. They are shown one after "
                                       "another, so later times may be off."));
}

double bv_raw_time_of(const BvRaw *raw, double sample)
{
    const BvRawStamp *starts = &g_array_index(raw->starts, BvRawStamp, 0);
    guint low = 0, high = raw->starts->len;
    while (high - low > 1) {
        guint middle = low + (high - low) / 2;
        if ((double)starts[middle].sample <= sample)
            low = middle;
        else
            high = middle;
    }
    return starts[low].time_s + (sample - (double)starts[low].sample) / raw->rate_hz;
}

static void place_notes(BvRecording *recording, const BvRaw *raw)
{
    bv_annotations_sort(recording->notes);
    for (guint i = 0; i < recording->notes->len; i++) {
        BvAnnotation *note = &g_array_index(recording->notes, BvAnnotation, i);
        double onset_s = bv_raw_time_of(raw, note->onset_s);
        note->onset_s = fmax(fmin(onset_s, BV_LONGEST_S), -BV_LONGEST_S);
        note->duration_s = fmin(fmax(note->duration_s / raw->rate_hz, 0), BV_LONGEST_S);
    }
}

gboolean bv_raw_lay_out(BvRecording *recording, double rounding_s, GError **error)
{
    BvRaw *raw = recording->parser_state;
    if (!bv_limit_rate(raw->rate_hz, error))
        return FALSE;
    if (raw->n_samples <= 0)
        return bv_fail(error, BV_ERROR_INPUT, _("The recording holds no samples"));
    for (int i = 0; i < recording->n_channels; i++)
        recording->channels[i].rate_hz = raw->rate_hz;

    g_array_sort(raw->stamps, compare_stamps);
    find_starts(recording, raw, rounding_s);
    const GArray *starts = raw->starts;
    recording->n_segments = (int)starts->len;
    recording->segments = g_new(BvSegment, starts->len);
    double end_s = 0;
    for (guint i = 0; i < starts->len; i++) {
        const BvRawStamp *start = &g_array_index(starts, BvRawStamp, i);
        gint64 end = i + 1 < starts->len ? start[1].sample : raw->n_samples;
        recording->segments[i] =
            (BvSegment){start->time_s, (double)(end - start->sample) / raw->rate_hz};
        end_s = start->time_s + recording->segments[i].duration_s;
    }
    place_notes(recording, raw);
    return end_s <= BV_LONGEST_S ||
           bv_fail(error, BV_ERROR_INPUT,
                   _("The rate or the time stamps are damaged: the recording would last %.3g s"),
                   end_s);
}
