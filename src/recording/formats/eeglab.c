/* EEGLAB: a MATLAB file (.set) that holds the samples or names a file of floats (.fdt). */
#include "recording/formats/eeglab.h"

#include "base/error.h"
#include "base/output.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

/* ERPLAB gives every event a numeric type, and this one to a boundary. */
#define BOUNDARY "^(boundary|-99)$"

/* Of the set and of the structs in it, here and in eeglab-electrodes.c. */
static const char *const used_fields[] = {
    "srate",    "nbchan",  "pnts",       "trials",  "subject",  "ref", "data", "chanlocs",
    "chaninfo", "event",   "labels",     "type",    "X",        "Y",   "Z",    "theta",
    "radius",   "nosedir", "nodatchans", "latency", "duration", NULL};

static double number_of(const BvMat *mat, const char *name)
{
    return bv_mat_number(mat, bv_mat_field(mat, name));
}

static void name_channels(BvRecording *recording, const BvMat *mat)
{
    matvar_t *places = bv_mat_field(mat, "chanlocs");
    for (int i = 0; i < recording->n_channels; i++) {
        g_autofree char *fallback = g_strdup_printf("EEG %03d", i);
        g_autofree char *label = bv_mat_text(mat, bv_mat_member(places, i, "labels"));
        g_autofree char *type = bv_mat_text(mat, bv_mat_member(places, i, "type"));
        bv_raw_name_channel(recording, i, *label ? label : fallback, "µV");
        /* The type is free text, so only a known one counts. */
        if (bv_channel_kind_of_type(type) == BV_CHANNEL_PHYSIOLOGY)
            recording->channels[i].kind = BV_CHANNEL_PHYSIOLOGY;
    }
    if (bv_mat_struct_length(places) == 0)
        bv_recording_warn(recording,
                          _("The file does not name its channels, so they are numbered."));
}

static gboolean open_samples(BvRecording *recording, BvMat *mat, double stated, GError **error)
{
    BvRaw *raw = recording->parser_state;
    matvar_t *data = bv_mat_field(mat, "data");
    if (!data || data->class_type != MAT_C_CHAR)
        return bv_mat_give_samples(mat, raw, error);
    g_autofree char *name = bv_mat_text(mat, data);
    g_autofree char *path = bv_recording_find_samples(recording, name, "fdt", error);
    if (!path)
        return FALSE;
    raw->type = BV_RAW_FLOAT32;
    raw->is_by_channel = bv_path_has_extension(path, "dat"); /* as early versions wrote */
    return bv_raw_open_file(recording, path, error) &&
           bv_raw_count_samples(recording, stated < BV_LARGEST_SAMPLE ? stated : 0, 0, error);
}

/* Latencies count samples from 1. A boundary lies between two samples, where data were cut out;
 * EEGLAB's own time axis closes that gap, and so does ours. */
static gboolean read_events(BvRecording *recording, const BvMat *mat, GError **error)
{
    matvar_t *events = bv_mat_field(mat, "event");
    if (!bv_limit_annotations(bv_mat_struct_length(events), error))
        return FALSE;
    for (gsize i = 0; i < bv_mat_struct_length(events); i++) {
        double sample = bv_mat_number(mat, bv_mat_member(events, i, "latency")) - 1;
        double length = bv_mat_number(mat, bv_mat_member(events, i, "duration"));
        g_autofree char *type = bv_mat_text(mat, bv_mat_member(events, i, "type"));
        if (!(fabs(sample) < BV_LARGEST_SAMPLE))
            continue;
        if (bv_text_matches(BOUNDARY, type)) {
            sample = ceil(sample) + 0.0;
            length = 0;
            if (!bv_raw_add_stamp(recording->parser_state, (BvRawStamp){(gint64)sample, NAN, TRUE},
                                  error))
                return FALSE;
        }
        bv_annotations_add(recording->notes, sample, length, *type ? type : "Event");
    }
    return TRUE;
}

static gboolean join_epochs(BvRecording *recording, const BvMat *mat, GError **error)
{
    BvRaw *raw = recording->parser_state;
    const matvar_t *data = bv_mat_field(mat, "data");
    double length = data->rank == 3 ? (double)data->dims[1] : number_of(mat, "pnts");
    if (!(length >= 1 && length < (double)raw->n_samples) ||
        (data->rank != 3 && !(number_of(mat, "trials") > 1)))
        return TRUE;
    return bv_raw_join_epochs(recording, (gint64)length, error);
}

static gboolean open_file(BvRecording *recording, const BvCorrections *corrections, GError **error)
{
    recording->format = "EEGLAB";
    BvRaw *raw = bv_raw_new(recording);
    g_autoptr(BvMat) mat = bv_mat_open(recording->path, used_fields, error);
    if (!mat)
        return FALSE;
    if (!bv_mat_field(mat, "srate") || !bv_mat_field(mat, "nbchan"))
        return bv_fail(error, BV_ERROR_INPUT, _("This MATLAB file is not an EEGLAB set"));
    raw->rate_hz = number_of(mat, "srate");
    if (!bv_limit_rate(raw->rate_hz, error) ||
        !bv_raw_add_channels(recording, number_of(mat, "nbchan"), error))
        return FALSE;
    name_channels(recording, mat);
    bv_eeglab_read_positions(recording, mat);
    bv_eeglab_read_reference(recording, mat);
    g_autofree char *subject = bv_mat_text(mat, bv_mat_field(mat, "subject"));
    recording->patient = *subject ? g_steal_pointer(&subject) : NULL;
    double stated = number_of(mat, "pnts") * fmax(number_of(mat, "trials"), 1);
    return open_samples(recording, mat, stated, error) && read_events(recording, mat, error) &&
           join_epochs(recording, mat, error) && bv_raw_lay_out(recording, 0, error);
}

/* A header of 128 bytes that ends with the version and the byte order. */
static gboolean recognises(const guchar *start, gsize length)
{
    if (length < 128 || (memcmp(start + 126, "IM", 2) != 0 && memcmp(start + 126, "MI", 2) != 0))
        return FALSE;
    int version = start[126] == 'I' ? start[124] | start[125] << 8 : start[124] << 8 | start[125];
    return version == MAT_FT_MAT5 || version == MAT_FT_MAT73;
}

const BvParser bv_eeglab_parser = {recognises,
                                   open_file,
                                   bv_raw_read,
                                   bv_raw_free,
                                   .name = "EEGLAB",
                                   .endings = BV_ENDINGS("set"),
                                   .leads = BV_LEADS({"fdt", "set"})};
