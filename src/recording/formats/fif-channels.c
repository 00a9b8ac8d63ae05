/* FIF: what the channels are, and where. */
#include "recording/formats/fif.h"

#include "base/error.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

/* Where a channel's record has its fields. */
enum {
    AT_KIND = 8,
    AT_RANGE = 12,
    AT_CALIBRATION = 16,
    AT_POINT = 24,
    AT_REFERENCE_POINT = 36,
    AT_UNIT = 72,
    AT_NAME = 80,
    RECORD_BYTES = 96,
};

enum {
    KIND_MEG = 1,
    KIND_EEG = 2,
    KIND_TRIGGER = 3,
    KIND_BIO = 102,
    KIND_EOG = 202,
    KIND_MEG_REFERENCE = 301,
    KIND_EMG = 302,
    KIND_ECG = 402,
    KIND_SEEG = 802,
    KIND_DBS = 803,
    KIND_ECOG = 902,
};

#define UNIT_VOLT 107
#define POINT_BYTES 20 /* a kind, a number, and x, y, z */
#define POINT_IS_LANDMARK 1
#define SUM_OF_TRIGGERS "^STI ?(101|014)$" /* Neuromag's other trigger channels are its bits */
#define REFERENCE_NAME "REF"

typedef struct {
    guchar bytes[RECORD_BYTES];
} Record;

static int integer_at(const guchar *bytes, int offset)
{
    return (int)bv_raw_value(BV_RAW_INT32, TRUE, bytes + offset);
}

static double float_at(const guchar *bytes, int offset)
{
    return bv_raw_value(BV_RAW_FLOAT32, TRUE, bytes + offset);
}

static BvVec3 point_at(const guchar *bytes, int offset)
{
    return (BvVec3){float_at(bytes, offset), float_at(bytes, offset + 4),
                    float_at(bytes, offset + 8)};
}

/* At most one more than the limit is read; `count` is set to how many there are. */
static GArray *read_records(BvFif *fif, int *count)
{
    GArray *records = g_array_new(FALSE, FALSE, sizeof(Record));
    *count = 0;
    for (const BvFifTag *tag = NULL; (tag = bv_fif_find(fif, BV_FIF_IN_INFO, BV_FIF_CHANNEL, tag));)
        if ((*count)++ <= BV_MAX_CHANNELS) {
            Record record;
            bv_fif_bytes(fif, tag, RECORD_BYTES, record.bytes);
            g_array_append_val(records, record);
        }
    return records;
}

static BvChannelKind kind_of(int kind)
{
    switch (kind) {
    case KIND_EEG:
    case KIND_SEEG:
    case KIND_DBS:
    case KIND_ECOG:
        return BV_CHANNEL_EEG;
    case KIND_BIO:
    case KIND_EOG:
    case KIND_EMG:
    case KIND_ECG:
        return BV_CHANNEL_PHYSIOLOGY;
    default:
        return BV_CHANNEL_OTHER;
    }
}

static void describe(BvRecording *recording, int index, const guchar *record, gboolean has_epochs)
{
    BvRaw *raw = recording->parser_state;
    const char *name = (const char *)record + AT_NAME;
    g_autofree char *label = bv_text_decode_field(name, strnlen(name, RECORD_BYTES - AT_NAME));
    int kind = integer_at(record, AT_KIND);
    gboolean is_voltage = integer_at(record, AT_UNIT) == UNIT_VOLT && kind != KIND_TRIGGER;
    bv_raw_name_channel(recording, index, label, is_voltage ? "V" : NULL);
    recording->channels[index].kind = is_voltage ? kind_of(kind) : BV_CHANNEL_OTHER;
    raw->gains[index] =
        float_at(record, AT_CALIBRATION) * (has_epochs ? 1 : float_at(record, AT_RANGE));
}

/* A record has room for 15 letters. The list of bad channels may use either name. */
static void complete_labels(BvRecording *recording, BvFif *fif)
{
    g_auto(GStrv) bad =
        bv_fif_names(fif, bv_fif_find(fif, BV_FIF_IN_BAD_CHANNELS, BV_FIF_CHANNEL_NAMES, NULL));
    const BvFifTag *tag = bv_fif_find(fif, BV_FIF_IN_CHANNEL, BV_FIF_LONG_NAME, NULL);
    for (int i = 0; i < recording->n_channels; i++) {
        BvChannel *channel = &recording->channels[i];
        g_autofree char *label = bv_fif_text(fif, tag);
        if (g_strv_contains((const char *const *)bad, channel->label) ||
            (*label && g_strv_contains((const char *const *)bad, label)))
            bv_channel_set_bad(channel, BV_FAULT_COMPANION);
        bv_raw_name_channel(recording, i, label, NULL);
        if (tag)
            tag = bv_fif_find(fif, BV_FIF_IN_CHANNEL, BV_FIF_LONG_NAME, tag);
    }
}

/* MNE gives half the rate as the low-pass of what was never filtered. */
static void read_prefilter(BvRecording *recording, BvFif *fif)
{
    const BvRaw *raw = recording->parser_state;
    double from_hz =
        bv_fif_number(fif, bv_fif_find(fif, BV_FIF_IN_INFO, BV_FIF_HIGH_PASS, NULL), 0);
    double to_hz = bv_fif_number(fif, bv_fif_find(fif, BV_FIF_IN_INFO, BV_FIF_LOW_PASS, NULL), 0);
    BvFilterSettings band = {from_hz > 0 && from_hz < raw->rate_hz / 2 ? from_hz : 0,
                             to_hz > 0 && to_hz < raw->rate_hz / 2 ? to_hz : 0};
    for (int i = 0; i < recording->n_channels; i++)
        if (recording->channels[i].kind != BV_CHANNEL_OTHER)
            recording->channels[i].prefilter = band;
}

static void add_triggers(BvRecording *recording, const Record *records)
{
    int count = 0;
    for (int i = 0; i < recording->n_channels; i++) {
        if (integer_at(records[i].bytes, AT_KIND) != KIND_TRIGGER)
            continue;
        count++;
        if (bv_text_matches(SUM_OF_TRIGGERS, recording->channels[i].label)) {
            bv_raw_add_trigger(recording->parser_state, i, "", TRUE);
            return;
        }
    }
    for (int i = 0; i < recording->n_channels; i++)
        if (integer_at(records[i].bytes, AT_KIND) == KIND_TRIGGER)
            bv_raw_add_trigger(recording->parser_state, i,
                               count > 1 ? recording->channels[i].label : "", TRUE);
}

static void read_landmarks(BvPositions *positions, BvFif *fif)
{
    static const BvLandmark by_number[] = {BV_LEFT_EAR, BV_NASION, BV_RIGHT_EAR, BV_INION};
    for (const BvFifTag *tag = NULL;
         (tag = bv_fif_find(fif, BV_FIF_IN_DIGITISATION, BV_FIF_POINT, tag));) {
        guchar bytes[POINT_BYTES];
        bv_fif_bytes(fif, tag, sizeof bytes, bytes);
        int number = integer_at(bytes, 4);
        if (integer_at(bytes, 0) == POINT_IS_LANDMARK && number >= 1 && number <= BV_N_LANDMARKS)
            bv_positions_set_landmark(positions, by_number[number - 1], point_at(bytes, 8));
    }
}

/* MNE keeps the first reference's position after it has changed the samples. */
static gboolean keeps_reference(BvFif *fif)
{
    for (const BvFifTag *tag = NULL;
         (tag = bv_fif_find(fif, BV_FIF_IN_PROJECTOR, BV_FIF_IS_APPLIED, tag));)
        if (bv_fif_number(fif, tag, 0) > 0)
            return FALSE;
    return !(bv_fif_number(fif, bv_fif_find(fif, BV_FIF_IN_INFO, BV_FIF_IS_REREFERENCED, NULL), 0) >
             0);
}

/* The file gives the reference only as a position, beside that of each electrode. */
static void find_reference(BvRecording *recording, const Record *records, BvPositions *positions)
{
    const guchar *common = NULL;
    const char *name = REFERENCE_NAME;
    for (int i = 0; i < recording->n_channels; i++) {
        const guchar *own = records[i].bytes + AT_REFERENCE_POINT;
        if (integer_at(records[i].bytes, AT_KIND) != KIND_EEG)
            continue;
        if (!(bv_vec3_length(point_at(own, 0)) > 0) ||
            (common && memcmp(common, own, AT_REFERENCE_POINT - AT_POINT) != 0))
            return;
        common = own;
        if (memcmp(records[i].bytes + AT_POINT, own, AT_REFERENCE_POINT - AT_POINT) == 0)
            name = recording->channels[i].label;
    }
    if (!common)
        return;
    bv_positions_add(positions, name, point_at(common, 0));
    recording->stated_reference = g_intern_string(name);
}

static void read_positions(BvRecording *recording, BvFif *fif, const Record *records)
{
    g_autoptr(BvPositions) positions = bv_positions_new(BV_AXES_RAS);
    for (int i = 0; i < recording->n_channels; i++)
        if (integer_at(records[i].bytes, AT_KIND) == KIND_EEG)
            bv_positions_add(positions, recording->channels[i].label,
                             point_at(records[i].bytes, AT_POINT));
    if (positions->names->len == 0)
        return;
    read_landmarks(positions, fif);
    if (keeps_reference(fif))
        find_reference(recording, records, positions);
    recording->positions = g_steal_pointer(&positions);
}

gboolean bv_fif_describe_channels(BvRecording *recording, BvFif *fif, gboolean has_epochs,
                                  GError **error)
{
    int count;
    g_autoptr(GArray) array = read_records(fif, &count);
    if (!bv_raw_add_channels(recording, count, error))
        return FALSE;
    const Record *records = (const Record *)array->data;
    gboolean is_meg[BV_MAX_CHANNELS];
    for (int i = 0; i < count; i++) {
        describe(recording, i, records[i].bytes, has_epochs);
        int kind = integer_at(records[i].bytes, AT_KIND);
        is_meg[i] = kind == KIND_MEG || kind == KIND_MEG_REFERENCE;
    }
    complete_labels(recording, fif);
    read_prefilter(recording, fif);
    add_triggers(recording, records);
    read_positions(recording, fif, records);
    return bv_raw_leave_out_meg(recording, is_meg, error);
}

gboolean bv_fif_is_alike(BvFif *fif, BvFif *other)
{
    int count, other_count;
    g_autoptr(GArray) own = read_records(fif, &count), others = read_records(other, &other_count);
    if (count != other_count ||
        bv_fif_number(fif, bv_fif_find(fif, BV_FIF_IN_INFO, BV_FIF_RATE, NULL), 0) !=
            bv_fif_number(other, bv_fif_find(other, BV_FIF_IN_INFO, BV_FIF_RATE, NULL), 0))
        return FALSE;
    for (guint i = 0; i < own->len; i++) {
        const guchar *a = g_array_index(own, Record, i).bytes;
        const guchar *b = g_array_index(others, Record, i).bytes;
        if (memcmp(a + AT_KIND, b + AT_KIND, AT_POINT - AT_KIND) != 0 ||
            strncmp((const char *)a + AT_NAME, (const char *)b + AT_NAME, RECORD_BYTES - AT_NAME) !=
                0)
            return FALSE;
    }
    return TRUE;
}
