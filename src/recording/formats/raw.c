#include "recording/formats/raw.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

#define BATCH_BYTES ((gint64)256 * 1024)

int bv_raw_value_bytes(BvRawType type)
{
    static const int bytes[] = {1, 1, 2, 2, 4, 4, 8};
    return bytes[type];
}

static void clear_trigger(gpointer trigger)
{
    g_free(((BvRawTrigger *)trigger)->name);
}

BvRaw *bv_raw_new(BvRecording *recording)
{
    BvRaw *raw = recording->parser_state = g_new0(BvRaw, 1);
    raw->stamps = g_array_new(FALSE, FALSE, sizeof(BvRawStamp));
    raw->starts = g_array_new(FALSE, FALSE, sizeof(BvRawStamp));
    raw->streams = g_ptr_array_new_with_free_func((GDestroyNotify)bv_raw_stream_free);
    raw->triggers = g_array_new(FALSE, FALSE, sizeof(BvRawTrigger));
    g_array_set_clear_func(raw->triggers, clear_trigger);
    return raw;
}

void bv_raw_free(gpointer state)
{
    BvRaw *raw = state;
    g_clear_pointer(&raw->file, bv_file_unref);
    if (raw->source.data)
        raw->source.free(raw->source.data);
    g_array_unref(raw->stamps);
    g_array_unref(raw->starts);
    g_ptr_array_unref(raw->streams);
    g_array_unref(raw->triggers);
    g_free(raw->columns);
    g_free(raw->gains);
    g_free(raw);
}

gboolean bv_raw_add_channels(BvRecording *recording, double count, GError **error)
{
    if (!(count >= 1 && count == floor(count)))
        return bv_fail(error, BV_ERROR_INPUT, _("The file gives no valid number of channels"));
    if (!bv_limit_channels(count, error))
        return FALSE;
    BvRaw *raw = recording->parser_state;
    raw->width = recording->n_channels = (int)count;
    raw->gains = g_new(double, raw->width);
    recording->channels = g_new0(BvChannel, raw->width);
    for (int i = 0; i < raw->width; i++) {
        raw->gains[i] = 1;
        recording->channels[i].label = g_strdup_printf("%d", i + 1);
        recording->channels[i].unit = g_strdup("");
    }
    return TRUE;
}

static void replace(char **field, const char *text)
{
    if (!text || !*text)
        return;
    g_free(*field);
    *field = g_strdup(text);
}

void bv_raw_name_channel(BvRecording *recording, int index, const char *label, const char *unit)
{
    replace(&recording->channels[index].label, label);
    replace(&recording->channels[index].unit, unit);
}

void bv_raw_add_columns(BvRaw *raw, int count)
{
    raw->gains = g_renew(double, raw->gains, raw->width + count);
    for (int i = 0; i < count; i++)
        raw->gains[raw->width++] = 1;
}

gboolean bv_raw_leave_out_meg(BvRecording *recording, const gboolean *is_meg, GError **error)
{
    BvRaw *raw = recording->parser_state;
    int count = recording->n_channels, kept = 0;
    raw->columns = g_new(int, count);
    for (int i = 0; i < count; i++) {
        if (is_meg[i]) {
            g_free(recording->channels[i].label);
            g_free(recording->channels[i].unit);
        } else {
            raw->columns[kept] = i;
            recording->channels[kept++] = recording->channels[i];
        }
    }
    recording->n_channels = kept;
    if (kept < count)
        bv_recording_warn(
            recording,
            ngettext("%d MEG channel is left out.", "%d MEG channels are left out.", count - kept),
            count - kept);
    return kept > 0 || bv_fail(error, BV_ERROR_INPUT, _("The file holds only MEG, and no EEG"));
}

gboolean bv_raw_open_file(BvRecording *recording, const char *path, GError **error)
{
    BvRaw *raw = recording->parser_state;
    bv_recording_add_companion(recording, path);
    raw->file = bv_file_open(path, error);
    return raw->file || bv_blame_file(path, error);
}

gboolean bv_raw_count_samples(BvRecording *recording, double stated, gint64 trailer, GError **error)
{
    BvRaw *raw = recording->parser_state;
    gint64 frame_bytes = (gint64)raw->width * bv_raw_value_bytes(raw->type);
    gint64 bytes = raw->file->size - raw->offset - trailer;
    raw->n_samples = bytes / frame_bytes;
    double held = (double)raw->n_samples, surplus = (double)(bytes % frame_bytes);
    if (raw->is_by_channel && (stated > 0 ? held < stated : surplus > 0))
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The samples are stored channel by channel and are cut off, so the last "
                         "channels are missing"));
    if (raw->is_by_channel && stated > 0) {
        raw->n_samples = (gint64)stated;
        surplus = (double)(bytes - raw->n_samples * frame_bytes);
    } else if (stated > 0 && stated != held) {
        bv_recording_warn(
            recording,
            _("The header promises %.0f samples, but the file holds %.0f, which are shown."),
            stated, held);
    }
    if (surplus > 0)
        bv_recording_warn(recording, _("%.0f bytes after the last sample are ignored."), surplus);
    return TRUE;
}

FILE *bv_raw_begin_spool(BvRaw *raw, GError **error)
{
    raw->type = BV_RAW_FLOAT64;
    raw->is_big_endian = G_BYTE_ORDER == G_BIG_ENDIAN;
    return bv_scratch_begin(error);
}

static inline double value_at(BvRawType type, gboolean is_big_endian, const guchar *bytes, int size)
{
    guint64 bits = 0;
    for (int i = 0; i < size; i++)
        bits = bits << 8 | bytes[is_big_endian ? i : size - 1 - i];
    union {
        guint32 bits;
        float value;
    } narrow = {(guint32)bits};
    union {
        guint64 bits;
        double value;
    } wide = {bits};
    switch (type) {
    case BV_RAW_INT8:
        return (gint8)bits;
    case BV_RAW_INT16:
        return (gint16)bits;
    case BV_RAW_INT32:
        return (gint32)bits;
    case BV_RAW_FLOAT32:
        return narrow.value;
    case BV_RAW_FLOAT64:
        return wide.value;
    default:
        return (guint16)bits;
    }
}

double bv_raw_value(BvRawType type, gboolean is_big_endian, const guchar *bytes)
{
    return value_at(type, is_big_endian, bytes, bv_raw_value_bytes(type));
}

/* Serves requests whose samples lie side by side in frames of `width` values from `offset` on. */
static gboolean read_frames(const BvRaw *raw, gint64 offset, int width,
                            const BvSampleRequest *requests, int n_requests, GError **error)
{
    gint64 first = G_MAXINT64, end = 0;
    for (const BvSampleRequest *request = requests; request < requests + n_requests; request++)
        if (request->count > 0) {
            first = MIN(first, request->first);
            end = MAX(end, request->first + request->count);
        }
    gint64 size = bv_raw_value_bytes(raw->type), stride = size * width,
           batch = BATCH_BYTES / stride;
    g_autofree guchar *bytes = g_malloc(CLAMP(end - first, 0, batch) * stride);
    for (; first < end; first += batch) {
        gint64 count = MIN(batch, end - first), at = offset + first * stride;
        if (raw->file ? !bv_file_fetch(raw->file, at, count * stride, bytes, error)
                      : !raw->source.fetch(raw->source.data, at, count * stride, bytes, error))
            return FALSE;
        for (const BvSampleRequest *request = requests; request < requests + n_requests;
             request++) {
            const guchar *column = bytes + (width > 1 ? request->channel * size : 0);
            gint64 stop = MIN(first + count, request->first + request->count);
            for (gint64 i = MAX(first, request->first); i < stop; i++)
                request->samples[i - request->first] =
                    (value_at(raw->type, raw->is_big_endian, column + (i - first) * stride,
                              (int)size) -
                     raw->zero) *
                    raw->gains[request->channel];
        }
    }
    return TRUE;
}

gboolean bv_raw_read_array(const BvRaw *raw, gint64 offset, const BvSampleRequest *requests,
                           int n_requests, GError **error)
{
    if (!raw->is_by_channel)
        return read_frames(raw, offset, raw->width, requests, n_requests, error);
    gint64 channel_bytes = raw->n_samples * bv_raw_value_bytes(raw->type);
    for (int i = 0; i < n_requests; i++)
        if (!read_frames(raw, offset + requests[i].channel * channel_bytes, 1, &requests[i], 1,
                         error))
            return FALSE;
    return TRUE;
}

gboolean bv_raw_read(const BvRecording *recording, int segment, const BvSampleRequest *requests,
                     int n_requests, GError **error)
{
    const BvRaw *raw = recording->parser_state;
    const BvRawStamp *start = &g_array_index(raw->starts, BvRawStamp, segment);
    g_autofree BvSampleRequest *by_column = g_memdup2(requests, sizeof *requests * n_requests);
    for (int i = 0; raw->columns && i < n_requests; i++)
        by_column[i].channel = raw->columns[requests[i].channel];
    return raw->streams->len > 0
               ? bv_raw_read_streams(raw, start->sample, by_column, n_requests, error)
               : bv_raw_read_array(raw, start->offset, by_column, n_requests, error);
}
