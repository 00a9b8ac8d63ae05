/* EGI's simple binary (.raw): a header, then frames that hold the channels and a column for each
 * kind of event. All is big-endian. */
#include "recording/formats/raw.h"

#include "base/error.h"
#include "base/text.h"

#include <math.h>

#define COMMON_BYTES 30 /* up to where continuous and segmented files differ */
#define CODE_BYTES 4
#define SEGMENT_HEADER_BYTES 6
#define MOST_CODES 4096
#define EPOCH_CODE "epoc" /* marks the first sample after each pause or cut */

/* After a failure it gives zeros, so that one check serves for many fields. */
typedef struct {
    BvFile *file;
    gint64 offset;
    GError *failure;
} Cursor;

static void take_bytes(Cursor *cursor, gsize length, void *bytes)
{
    if (!cursor->failure)
        bv_file_fetch(cursor->file, cursor->offset, length, bytes, &cursor->failure);
    cursor->offset += (gint64)length;
}

static int take(Cursor *cursor, BvRawType type)
{
    guchar bytes[4] = {0};
    take_bytes(cursor, bv_raw_value_bytes(type), bytes);
    return (int)bv_raw_value(type, TRUE, bytes);
}

static char *take_text(Cursor *cursor, guint8 length)
{
    char bytes[G_MAXUINT8] = {0};
    take_bytes(cursor, length, bytes);
    return bv_text_decode_field(bytes, length);
}

static gboolean check(Cursor *cursor, GError **error)
{
    if (!cursor->failure)
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&cursor->failure));
    return FALSE;
}

static GDateTime *take_start(Cursor *cursor)
{
    int parts[6];
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++)
        parts[i] = take(cursor, BV_RAW_INT16);
    double seconds = parts[5] + take(cursor, BV_RAW_INT32) / 1000.0;
    return g_date_time_new_utc(parts[0], parts[1], parts[2], parts[3], parts[4], seconds);
}

static gboolean take_channels(BvRecording *recording, Cursor *cursor, GError **error)
{
    BvRaw *raw = recording->parser_state;
    raw->rate_hz = take(cursor, BV_RAW_UINT16);
    int count = take(cursor, BV_RAW_INT16);
    take(cursor, BV_RAW_INT16); /* the board's gain, which the range already includes */
    int bits = take(cursor, BV_RAW_INT16), range_uv = take(cursor, BV_RAW_INT16);
    if (!check(cursor, error) || !bv_raw_add_channels(recording, count, error))
        return FALSE;
    for (int i = 0; i < count; i++) {
        g_autofree char *label = g_strdup_printf("E%d", i + 1);
        bv_raw_name_channel(recording, i, label, "µV");
        raw->gains[i] = bits && range_uv ? ldexp(range_uv, -bits) : 1;
    }
    return TRUE;
}

static gboolean take_codes(BvRaw *raw, Cursor *cursor, GError **error)
{
    int count = take(cursor, BV_RAW_UINT16);
    if (!check(cursor, error))
        return FALSE;
    if (count > MOST_CODES)
        return bv_fail(error, BV_ERROR_INPUT, _("The file has %d kinds of event; the limit is %d"),
                       count, MOST_CODES);
    for (int i = 0; i < count; i++) {
        g_autofree char *code = take_text(cursor, CODE_BYTES);
        bv_raw_add_trigger(raw, raw->width + i, code, FALSE);
    }
    bv_raw_add_columns(raw, count);
    g_ptr_array_add(raw->streams, bv_raw_stream_new(raw->width));
    return check(cursor, error);
}

static gboolean join_at_pauses(BvRaw *raw, GError **error)
{
    for (guint i = 0; i < raw->triggers->len; i++) {
        const BvRawTrigger *trigger = &g_array_index(raw->triggers, BvRawTrigger, i);
        if (!g_str_equal(trigger->name, EPOCH_CODE))
            continue;
        g_autoptr(GArray) starts = bv_annotations_new();
        if (!bv_raw_find_events(raw, trigger, 1, starts, NULL, error))
            return FALSE;
        for (guint k = 0; k < starts->len; k++) {
            gint64 sample = (gint64)g_array_index(starts, BvAnnotation, k).onset_s;
            if (!bv_raw_add_stamp(raw, (BvRawStamp){sample, NAN, TRUE}, error))
                return FALSE;
        }
        break;
    }
    return TRUE;
}

static gboolean take_continuous(BvRecording *recording, Cursor *cursor, GError **error)
{
    BvRaw *raw = recording->parser_state;
    int stated = take(cursor, BV_RAW_INT32);
    if (!take_codes(raw, cursor, error))
        return FALSE;
    raw->offset = cursor->offset;
    return bv_raw_count_samples(recording, stated, 0, error) &&
           bv_raw_stream_append(raw->streams->pdata[0],
                                (BvRawBlock){raw->file, raw->type, raw->offset, raw->n_samples},
                                error) &&
           join_at_pauses(raw, error);
}

static gboolean take_segmented(BvRecording *recording, Cursor *cursor, GError **error)
{
    BvRaw *raw = recording->parser_state;
    g_autoptr(GPtrArray) categories = g_ptr_array_new_with_free_func(g_free);
    for (int left = take(cursor, BV_RAW_INT16); left > 0 && !cursor->failure; left--)
        g_ptr_array_add(categories, take_text(cursor, take(cursor, BV_RAW_UINT8)));
    int stated = take(cursor, BV_RAW_UINT16), length = take(cursor, BV_RAW_INT32), count = 0;
    if (!take_codes(raw, cursor, error))
        return FALSE;
    BvRawStream *stream = raw->streams->pdata[0];
    gint64 bytes = (gint64)length * raw->width * bv_raw_value_bytes(raw->type);
    for (; length > 0 && count < stated &&
           cursor->offset + SEGMENT_HEADER_BYTES + bytes <= raw->file->size;
         count++) {
        guint category = take(cursor, BV_RAW_UINT16);
        take(cursor, BV_RAW_INT32); /* its time: segments are sorted by category, and may overlap */
        if (category >= 1 && category <= categories->len)
            bv_annotations_add(recording->notes, (double)stream->n_samples, 0,
                               categories->pdata[category - 1]);
        if (!check(cursor, error) ||
            !bv_raw_stream_append(
                stream, (BvRawBlock){raw->file, raw->type, cursor->offset, length}, error))
            return FALSE;
        cursor->offset += bytes;
    }
    if (count < stated)
        bv_recording_warn(
            recording, _("The header promises %d epochs, but the file holds %d, which are shown."),
            stated, count);
    raw->n_samples = stream->n_samples;
    return bv_raw_join_epochs(recording, length, error);
}

static gboolean open_file(BvRecording *recording, const BvCorrections *corrections, GError **error)
{
    recording->format = "EGI RAW";
    BvRaw *raw = bv_raw_new(recording);
    raw->is_big_endian = TRUE;
    raw->file = bv_file_open(recording->path, error);
    if (!raw->file)
        return FALSE;
    Cursor cursor = {raw->file};
    /* 2, 4 and 6 are continuous; the next number is the same, segmented. */
    int version = take(&cursor, BV_RAW_INT32);
    raw->type = version < 4 ? BV_RAW_INT16 : version < 6 ? BV_RAW_FLOAT32 : BV_RAW_FLOAT64;
    recording->start = take_start(&cursor);
    return take_channels(recording, &cursor, error) &&
           (version % 2 ? take_segmented : take_continuous)(recording, &cursor, error) &&
           bv_raw_lay_out(recording, 0, error);
}

/* The version is a weak sign, so the month, day and hour must be in range too, if only as 0. */
static gboolean recognises(const guchar *start, gsize length)
{
    if (length < COMMON_BYTES)
        return FALSE;
    double version = bv_raw_value(BV_RAW_INT32, TRUE, start);
    return version >= 2 && version <= 7 && bv_raw_value(BV_RAW_UINT16, TRUE, start + 6) <= 12 &&
           bv_raw_value(BV_RAW_UINT16, TRUE, start + 8) <= 31 &&
           bv_raw_value(BV_RAW_UINT16, TRUE, start + 10) <= 24;
}

const BvParser bv_egi_raw_parser = {recognises,
                                    open_file,
                                    bv_raw_read,
                                    bv_raw_free,
                                    bv_raw_read_triggers,
                                    .name = "EGI RAW",
                                    .unclaimed_endings = BV_ENDINGS("raw")};
