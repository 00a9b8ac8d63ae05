/* BrainVision: the header. */
#include "recording/formats/brainvision.h"

#include "base/error.h"
#include "base/output.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

void bv_brainvision_split(char *text, char **fields, int count)
{
    for (int i = 0; i < count; i++) {
        char *from = text, *to = text;
        for (; *from && *from != ','; from++) {
            gboolean is_comma = from[0] == '\\' && from[1] == '1'; /* the format's escape */
            *to++ = (char)(is_comma ? ',' : *from);
            from += is_comma;
        }
        char *next = from + (*from != 0);
        *to = 0;
        fields[i] = g_strstrip(text);
        text = next;
    }
}

/* Only the ending tells: a V-Amp's .vhdr has the same first line, and no hidden channel. */
static gboolean is_ahdr(const BvRecording *recording)
{
    return bv_path_has_extension(recording->path, "ahdr");
}

/* Ch1=name,reference,resolution,unit */
static gboolean read_channel(BvRecording *recording, BvIni *header, int index, GError **error)
{
    enum { NAME, REFERENCE, RESOLUTION, UNIT, AFTER_UNIT, N_FIELDS };
    g_autofree char *key = g_strdup_printf("Channel Infos/Ch%d", index + 1);
    g_autofree char *entry = g_strdup(bv_ini_text(header, key));
    if (!*entry)
        return bv_fail(error, BV_ERROR_INPUT, _("The header does not describe channel %d"),
                       index + 1);
    char *fields[N_FIELDS];
    bv_brainvision_split(entry, fields, N_FIELDS);
    /* A decimal comma has cut the resolution in two. */
    gboolean is_cut = g_ascii_isdigit(*fields[UNIT]) && *fields[RESOLUTION] &&
                      !strchr(fields[RESOLUTION], '.') && !strchr(fields[UNIT], '/');
    g_autofree char *resolution =
        g_strconcat(fields[RESOLUTION], is_cut ? "." : NULL, fields[UNIT], NULL);
    const char *unit = fields[is_cut ? AFTER_UNIT : UNIT];
    double *gain = &((BvRaw *)recording->parser_state)->gains[index];
    if (*resolution && !bv_text_to_number(resolution, gain))
        return bv_fail(error, BV_ERROR_INPUT, _("Channel %d has “%s” in place of a resolution"),
                       index + 1, resolution);
    bv_raw_name_channel(recording, index, fields[NAME], *unit ? unit : "µV");
    if (*fields[REFERENCE])
        recording->channels[index].reference = g_intern_string(fields[REFERENCE]);
    return TRUE;
}

/* Ch1=radius,θ,φ. The radius is 1 for an idealised position, and 0 for none. */
static void read_coordinates(BvRecording *recording, BvIni *header)
{
    g_autoptr(BvPositions) measured = bv_positions_new(BV_AXES_RAS),
                           ideal = bv_positions_new(BV_AXES_RAS);
    g_autoptr(GPtrArray) damaged = g_ptr_array_new();
    for (int i = 0; i < recording->n_channels; i++) {
        g_autofree char *key = g_strdup_printf("Coordinates/Ch%d", i + 1);
        char *label = recording->channels[i].label;
        double v[3];
        if (bv_text_to_numbers(bv_ini_text(header, key), 3, v))
            bv_positions_add(v[0] == 1 ? ideal : measured, label,
                             bv_vec3_scale(bv_vec3_from_angles(v[1], v[2]), v[0]));
        else if (*bv_ini_text(header, key))
            g_ptr_array_add(damaged, label);
    }
    bv_recording_warn_about(
        recording, _("The header’s coordinates are not three numbers for these channels"), damaged);
    /* The two kinds lie on different spheres. */
    recording->positions = measured->names->len > ideal->names->len ? g_steal_pointer(&measured)
                                                                    : g_steal_pointer(&ideal);
}

/* The index of the header's value in `values`; the first is the default. */
static int choose(BvIni *header, const char *name, const char *const *values, GError **error)
{
    for (int i = 0; values[i]; i++)
        if (bv_ini_is(header, name, values[i]) || bv_ini_is(header, name, ""))
            return i;
    g_set_error(error, BV_ERROR, BV_ERROR_INPUT, _("Files with %s=%s cannot be read"),
                strchr(name, '/') + 1, bv_ini_text(header, name));
    return -1;
}

#define CHOOSE(header, name, error, ...) \
    choose(header, name, (const char *const[]){__VA_ARGS__, NULL}, error)

static gboolean open_binary(BvRecording *recording, BvIni *header, const char *path, GError **error)
{
    static const BvRawType types[] = {BV_RAW_INT16, BV_RAW_UINT16, BV_RAW_INT32, BV_RAW_FLOAT32};
    BvRaw *raw = recording->parser_state;
    int type = CHOOSE(header, "Binary Infos/BinaryFormat", error, "INT_16", "UINT_16", "INT_32",
                      "IEEE_FLOAT_32");
    double stated = 0, offset = 0, trailer = 0;
    if (type < 0 || CHOOSE(header, "Binary Infos/ChannelOffset", error, "0") < 0 ||
        CHOOSE(header, "Binary Infos/SegmentHeaderSize", error, "0") < 0 ||
        !bv_ini_number(header, "Common Infos/DataPoints", &stated, error) ||
        !bv_ini_number(header, "Binary Infos/DataOffset", &offset, error) ||
        !bv_ini_number(header, "Binary Infos/TrailerSize", &trailer, error))
        return FALSE;
    if (is_ahdr(recording)) /* each frame ends in a value that the header does not list */
        bv_raw_add_columns(raw, 1);
    raw->type = types[type];
    raw->offset = (gint64)offset;
    /* The format applies the byte order to integers only. */
    raw->is_big_endian =
        raw->type != BV_RAW_FLOAT32 && bv_ini_is(header, "Binary Infos/UseBigEndianOrder", "YES");
    return bv_raw_open_file(recording, path, error) &&
           bv_raw_count_samples(recording, stated, (gint64)trailer, error);
}

static gboolean open_samples(BvRecording *recording, BvIni *header, GError **error)
{
    int order = CHOOSE(header, "Common Infos/DataOrientation", error, "MULTIPLEXED", "VECTORIZED");
    if (order < 0 || CHOOSE(header, "Common Infos/DataFormat", error, "ASCII", "BINARY") < 0)
        return FALSE;
    ((BvRaw *)recording->parser_state)->is_by_channel = order == 1;
    g_autofree char *path = bv_recording_find_samples(
        recording, bv_ini_text(header, "Common Infos/DataFile"), "eeg", error);
    if (!path)
        return FALSE;
    if (bv_ini_is(header, "Common Infos/DataFormat", "BINARY") ||
        (bv_ini_is(header, "Common Infos/DataFormat", "") &&
         !bv_ini_is(header, "Binary Infos/BinaryFormat", "")))
        return open_binary(recording, header, path, error);
    bv_recording_add_companion(recording, path);
    return bv_brainvision_read_text(recording, header, path, error) || bv_blame_file(path, error);
}

/* They hold the gaps, so damaged markers are an error; missing ones are common enough to bear. */
static gboolean open_markers(BvRecording *recording, BvIni *header, GError **error)
{
    const char *name = bv_ini_text(header, "Common Infos/MarkerFile");
    g_autofree char *path =
        bv_recording_find_named(recording, name, is_ahdr(recording) ? "amrk" : "vmrk");
    if (!path && *name)
        bv_recording_warn(recording, _("%s is missing, so there are no markers or gaps."), name);
    if (path)
        bv_recording_add_companion(recording, path);
    return !path || bv_brainvision_read_markers(recording, path, error) ||
           bv_blame_file(path, error);
}

/* Epochs are apart even where their times happen to run on. */
static gboolean join_epochs(BvRaw *raw, BvIni *header, GError **error)
{
    double length = 0;
    if (bv_ini_is(header, "Common Infos/SegmentationType", "") ||
        bv_ini_is(header, "Common Infos/SegmentationType", "NOTSEGMENTED"))
        return TRUE;
    for (guint i = 0; i < raw->stamps->len; i++)
        g_array_index(raw->stamps, BvRawStamp, i).is_join = TRUE;
    if (!bv_ini_number(header, "Common Infos/SegmentDataPoints", &length, error))
        return FALSE;
    gint64 step = raw->stamps->len > 1 ? 0 : (gint64)length;
    for (gint64 sample = step; step > 0 && sample < raw->n_samples; sample += step)
        if (!bv_raw_add_stamp(raw, (BvRawStamp){sample, NAN, TRUE}, error))
            return FALSE;
    return TRUE;
}

static gboolean open_file(BvRecording *recording, const BvCorrections *corrections, GError **error)
{
    recording->format = "BrainVision";
    BvRaw *raw = bv_raw_new(recording);
    g_autoptr(BvIni) header = bv_ini_read(recording->path, NULL, NULL, error);
    double count = NAN, interval_us = NAN;
    if (!header || CHOOSE(header, "Common Infos/DataType", error, "TIMEDOMAIN") < 0 ||
        !bv_ini_number(header, "Common Infos/NumberOfChannels", &count, error) ||
        !bv_ini_number(header, "Common Infos/SamplingInterval", &interval_us, error))
        return FALSE;
    raw->rate_hz = interval_us > 0 ? 1e6 / interval_us : 0;
    if (!bv_limit_rate(raw->rate_hz, error) || !bv_raw_add_channels(recording, count, error))
        return FALSE;
    for (int i = 0; i < recording->n_channels; i++)
        if (!read_channel(recording, header, i, error))
            return FALSE;
    bv_raw_warn_of_guess(recording, bv_ini_text(header, BV_INI_GUESS));
    read_coordinates(recording, header);
    bv_brainvision_read_filters(recording);
    const char *reference = bv_ini_text(header, "Comment/Reference Channel Name");
    recording->stated_reference = *reference ? g_intern_string(reference) : NULL;
    return open_markers(recording, header, error) && open_samples(recording, header, error) &&
           join_epochs(raw, header, error) && bv_raw_lay_out(recording, BV_STAMP_ROUNDING_S, error);
}

static gboolean recognises(const guchar *start, gsize length)
{
    return bv_ini_mentions(start, length, "[Common Infos]")
               ? !bv_ini_mentions(start, length, "[Marker Infos]")
               : bv_ini_mentions(start, length, "Vision Data Exchange Header File") ||
                     bv_ini_mentions(start, length, "V-Amp Data Header File");
}

const BvParser bv_brainvision_parser = {recognises,
                                        open_file,
                                        bv_raw_read,
                                        bv_raw_free,
                                        .name = "BrainVision",
                                        .endings = BV_ENDINGS("vhdr", "ahdr"),
                                        .leads = BV_LEADS({"eeg", "vhdr"}, {"dat", "vhdr"},
                                                          {"seg", "vhdr"}, {"vmrk", "vhdr"},
                                                          {"eeg", "ahdr"}, {"amrk", "ahdr"})};
