/* FIF: buffers of samples with skips between them, in one file or a chain of them. */
#include "recording/formats/fif.h"

#include "base/error.h"
#include "base/output.h"
#include "base/text.h"

#include <math.h>

#define MOST_PARTS 500
#define LATEST_DATE_S 4e9
#define JOIN "^(BAD|EDGE) boundary$" /* where MNE put two recordings together */
#define FILLED_PAUSE "BAD_ACQ_SKIP"
/* Over a half, since MNE starts a pause half a sample early, and stores that as a float. */
#define JOIN_ROUNDING 0.7

enum { ROLE_PREVIOUS = 1, ROLE_NEXT };

/* Ticks count samples from the measurement's date, whether they were stored or skipped. */
typedef struct {
    BvRecording *recording;
    gboolean has_epochs;
    double tick;  /* of the next sample */
    GArray *runs; /* Run */
} Chain;

/* Samples without a skip among them. */
typedef struct {
    gint64 sample;
    double tick;
} Run;

static gboolean is_in_samples(const BvFifTag *tag)
{
    return tag->block == BV_FIF_IN_RAW || tag->block == BV_FIF_IN_CONTINUOUS ||
           tag->block == BV_FIF_IN_SHIELDED_RAW;
}

static gboolean add_buffer(Chain *chain, BvFif *fif, const BvFifTag *tag, double skipped_buffers,
                           GError **error)
{
    BvRaw *raw = chain->recording->parser_state;
    BvRawStream *stream = raw->streams->pdata[0];
    BvRawType type;
    if (!bv_fif_number_type(tag->type, &type))
        return bv_fail(error, BV_ERROR_INPUT, _("The samples are not real numbers"));
    gint64 frame_bytes = (gint64)stream->width * bv_raw_value_bytes(type);
    gint64 count = tag->size / frame_bytes;
    if (tag->size % frame_bytes != 0 && tag->offset + tag->size < fif->file->size)
        return bv_fail(error, BV_ERROR_INPUT, _("The block at byte %.0f is damaged"),
                       (double)tag->offset);
    chain->tick += skipped_buffers * (double)count;
    Run run = {stream->n_samples, chain->tick};
    const Run *last =
        chain->runs->len ? &g_array_index(chain->runs, Run, chain->runs->len - 1) : NULL;
    if (!last || run.tick - last->tick != (double)(run.sample - last->sample)) {
        g_array_append_val(chain->runs, run);
        if (!bv_raw_add_stamp(raw, (BvRawStamp){run.sample, run.tick / raw->rate_hz}, error))
            return FALSE;
    }
    chain->tick += (double)count;
    return bv_raw_stream_append(stream, (BvRawBlock){fif->file, type, tag->offset, count}, error);
}

/* 0 for one that is damaged. */
static double count_in(BvFif *fif, const BvFifTag *tag)
{
    double count = bv_fif_number(fif, tag, 0);
    return fabs(count) <= G_MAXINT ? round(count) : 0;
}

static gboolean add_buffers(Chain *chain, BvFif *fif, GError **error)
{
    double skipped_buffers = 0; /* as long as the next one, so they wait for it */
    for (guint i = 0; i < fif->tags->len; i++) {
        const BvFifTag *tag = &g_array_index(fif->tags, BvFifTag, i);
        if (!is_in_samples(tag))
            continue;
        if (tag->kind == BV_FIF_FIRST_SAMPLE) {
            chain->tick = count_in(fif, tag);
        } else if (tag->kind == BV_FIF_SKIPPED_BUFFERS) {
            skipped_buffers += fmax(count_in(fif, tag), 0);
        } else if (tag->kind == BV_FIF_SKIPPED_SAMPLES) {
            chain->tick += fmax(count_in(fif, tag), 0);
        } else if (tag->kind == BV_FIF_BUFFER && tag->size > 0) {
            if (!add_buffer(chain, fif, tag, skipped_buffers, error))
                return FALSE;
            skipped_buffers = 0;
        }
    }
    return TRUE;
}

static gboolean add_part(Chain *chain, BvFif *fif, GError **error)
{
    if (fif->is_cut_off)
        bv_recording_warn(chain->recording, _("The file is cut off; what it holds is shown."));
    return (chain->has_epochs ? bv_fif_add_epochs(chain->recording, fif, error)
                              : add_buffers(chain, fif, error)) &&
           bv_fif_check(fif, error);
}

/* "x.fif" and "x-1.fif" both give "x-2.fif". */
static char *numbered_name(const char *path, double number)
{
    g_autofree char *name = g_filename_display_basename(path);
    g_autofree char *ending = g_strdup_printf("-%.0f\\2", number);
    return g_regex_replace(bv_text_pattern("(-\\d+)?(\\.fif(\\.gz)?)$"), name, -1, 0, ending, 0,
                           NULL);
}

/* The name of the part before or after the one at `path`; NULL if there is none. */
static char *linked_name(BvFif *fif, const char *path, int role)
{
    const BvFifTag *name = NULL, *number = NULL;
    gboolean has_role = FALSE;
    for (guint i = 0; i < fif->tags->len; i++) {
        const BvFifTag *tag = &g_array_index(fif->tags, BvFifTag, i);
        if (tag->block != BV_FIF_IN_LINK)
            continue;
        if (tag->kind == BV_FIF_BLOCK_START)
            name = number = NULL;
        else if (tag->kind == BV_FIF_LINK_ROLE)
            has_role = bv_fif_number(fif, tag, 0) == role;
        else if (tag->kind == BV_FIF_LINK_NAME)
            name = tag;
        else if (tag->kind == BV_FIF_LINK_NUMBER)
            number = tag;
        else if (tag->kind == BV_FIF_BLOCK_END && has_role && (name || number))
            return name ? bv_fif_text(fif, name) : numbered_name(path, count_in(fif, number));
    }
    return NULL;
}

/* Nothing else may stand in for the file that is named: its samples would pass for this one's. */
static BvFif *open_part(BvRecording *recording, BvFif *first, const char *path, GError **error)
{
    if (!path)
        return bv_refuse(error, _("It is not in this folder"));
    gboolean is_repeated = bv_path_same_file(path, recording->path);
    for (guint i = 0; i < recording->companions->len; i++)
        is_repeated |= bv_path_same_file(path, recording->companions->pdata[i]);
    if (is_repeated)
        return bv_refuse(error, _("It has already been read as an earlier part"));
    if (recording->companions->len >= MOST_PARTS)
        return bv_refuse(error, _("The recording has more than %d parts, which is the limit"),
                         MOST_PARTS);
    bv_recording_add_companion(recording, path);
    g_autoptr(BvFif) fif = bv_fif_open(path, error);
    if (fif && !bv_fif_is_alike(first, fif))
        return bv_refuse(error, _("Its channels or their rate change, which cannot be read"));
    return g_steal_pointer(&fif);
}

static gboolean add_parts(Chain *chain, BvFif *first, GError **error)
{
    BvRecording *recording = chain->recording;
    char *previous = linked_name(first, recording->path, ROLE_PREVIOUS);
    if (previous) {
        g_ptr_array_add(recording->named_files, previous);
        bv_recording_warn(recording,
                          _("This file continues %s. Open the first part to see the whole."),
                          previous);
    }
    if (!add_part(chain, first, error))
        return FALSE;
    for (char *name = linked_name(first, recording->path, ROLE_NEXT); name;) {
        g_ptr_array_add(recording->named_files, name);
        g_autoptr(GError) cause = NULL;
        g_autofree char *path = bv_file_beside(recording->path, name);
        g_autoptr(BvFif) fif = open_part(recording, first, path, &cause);
        if (!fif) {
            bv_recording_warn(recording, _("The recording goes on in %s, which is left out. %s."),
                              name, cause->message);
            break;
        }
        if (!add_part(chain, fif, error))
            return bv_blame_file(path, error);
        name = linked_name(fif, path, ROLE_NEXT);
    }
    return TRUE;
}

/* In seconds since 1970, or NaN. It is a number of seconds, with microseconds after it or not. */
static double date_in(BvFif *fif, BvFifBlock block)
{
    const BvFifTag *tag = bv_fif_find(fif, block, BV_FIF_DATE, NULL);
    double seconds = bv_fif_number(fif, tag, 0), micro = bv_fif_number(fif, tag, 1);
    /* More than a second of microseconds stands for no date. */
    if (!(fabs(seconds) < LATEST_DATE_S) || fabs(micro) > G_USEC_PER_SEC)
        return NAN;
    return seconds + (isnan(micro) ? 0 : micro / G_USEC_PER_SEC);
}

static GDateTime *start_of(BvFif *fif, double first_s)
{
    double utc_s = date_in(fif, BV_FIF_IN_INFO) + first_s;
    if (!(fabs(utc_s) < LATEST_DATE_S))
        return NULL;
    g_autofree char *offset =
        bv_fif_text(fif, bv_fif_find(fif, BV_FIF_IN_INFO, BV_FIF_UTC_OFFSET, NULL));
    g_autoptr(GTimeZone) zone =
        bv_text_matches("^[+-]\\d\\d:?\\d\\d$", offset) ? g_time_zone_new_identifier(offset) : NULL;
    g_autoptr(GDateTime) origin = g_date_time_new_from_unix_utc(0);
    return g_date_time_add(
        origin, llround((utc_s + (zone ? g_time_zone_get_offset(zone, 0) : 0)) * G_USEC_PER_SEC));
}

static char *patient_of(BvFif *fif)
{
    g_autofree char *first =
        bv_fif_text(fif, bv_fif_find(fif, BV_FIF_IN_SUBJECT, BV_FIF_FIRST_NAME, NULL));
    g_autofree char *last =
        bv_fif_text(fif, bv_fif_find(fif, BV_FIF_IN_SUBJECT, BV_FIF_LAST_NAME, NULL));
    g_autofree char *name =
        *first || *last
            ? g_strstrip(g_strjoin(" ", first, last, NULL))
            : bv_fif_text(fif, bv_fif_find(fif, BV_FIF_IN_SUBJECT, BV_FIF_PATIENT_ID, NULL));
    return *name ? g_steal_pointer(&name) : NULL;
}

/* In seconds from the first sample, skips included. */
static gboolean read_notes(BvFif *fif, double first_s, GArray *notes, GError **error)
{
    g_autoptr(GArray) onsets =
        bv_fif_numbers(fif, bv_fif_find(fif, BV_FIF_IN_ANNOTATIONS, BV_FIF_ONSETS, NULL));
    g_autoptr(GArray) ends =
        bv_fif_numbers(fif, bv_fif_find(fif, BV_FIF_IN_ANNOTATIONS, BV_FIF_ENDS, NULL));
    g_auto(GStrv) texts =
        bv_fif_names(fif, bv_fif_find(fif, BV_FIF_IN_ANNOTATIONS, BV_FIF_COMMENT, NULL));
    if (!bv_limit_annotations(onsets->len, error))
        return FALSE;
    /* They count from their own date; without one from the first sample, unless the measurement
     * has no date either. */
    double date_s = date_in(fif, BV_FIF_IN_INFO), own_s = date_in(fif, BV_FIF_IN_ANNOTATIONS);
    double shift_s = isnan(date_s) ? -first_s : isnan(own_s) ? 0 : own_s - date_s - first_s;
    guint n_texts = g_strv_length(texts);
    for (guint i = 0; i < onsets->len; i++) {
        double onset_s = g_array_index(onsets, double, i);
        double duration_s = i < ends->len ? g_array_index(ends, double, i) - onset_s : 0;
        bv_annotations_add(notes, fmax(fmin(onset_s + shift_s, BV_LONGEST_S), -BV_LONGEST_S),
                           fmin(fmax(duration_s, 0), BV_LONGEST_S), i < n_texts ? texts[i] : "");
    }
    return TRUE;
}

/* At `time_s` from the first sample, unless that is in a skip. */
static gboolean add_join(const Chain *chain, double time_s, GError **error)
{
    BvRaw *raw = chain->recording->parser_state;
    const Run *runs = &g_array_index(chain->runs, Run, 0);
    double tick = runs[0].tick + floor(time_s * raw->rate_hz + JOIN_ROUNDING);
    guint low = 0, high = chain->runs->len;
    while (high - low > 1) {
        guint middle = low + (high - low) / 2;
        if (runs[middle].tick <= tick)
            low = middle;
        else
            high = middle;
    }
    gint64 sample = runs[low].sample + (gint64)(tick - runs[low].tick);
    gint64 end = high < chain->runs->len ? runs[high].sample : raw->n_samples;
    return sample <= runs[low].sample || sample >= end ||
           bv_raw_add_stamp(raw, (BvRawStamp){sample, tick / raw->rate_hz, TRUE}, error);
}

static gboolean lay_out_buffers(const Chain *chain, BvFif *fif, GError **error)
{
    BvRecording *recording = chain->recording;
    const BvRaw *raw = recording->parser_state;
    double first_s = g_array_index(chain->runs, Run, 0).tick / raw->rate_hz;
    recording->start = start_of(fif, first_s);
    g_autoptr(GArray) notes = bv_annotations_new();
    if (!read_notes(fif, first_s, notes, error))
        return FALSE;
    for (guint i = 0; i < notes->len; i++) {
        const BvAnnotation *note = &g_array_index(notes, BvAnnotation, i);
        if ((g_str_equal(note->text, FILLED_PAUSE) || bv_text_matches(JOIN, note->text)) &&
            (!add_join(chain, note->onset_s, error) ||
             !add_join(chain, note->onset_s + note->duration_s, error)))
            return FALSE;
    }
    if (!bv_raw_lay_out(recording, 0.5 / raw->rate_hz, error))
        return FALSE;
    bv_annotations_append(recording->notes, notes);
    return TRUE;
}

static gboolean open_file(BvRecording *recording, const BvCorrections *corrections, GError **error)
{
    recording->format = "FIF";
    BvRaw *raw = bv_raw_new(recording);
    g_autoptr(BvFif) fif = bv_fif_open(recording->path, error);
    if (!fif)
        return FALSE;
    g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(Run));
    Chain chain = {recording, bv_fif_find(fif, BV_FIF_IN_EPOCHS, BV_FIF_EPOCHS, NULL) != NULL, 0,
                   runs};
    gboolean has_samples = chain.has_epochs;
    for (guint i = 0; i < fif->tags->len; i++)
        has_samples |= is_in_samples(&g_array_index(fif->tags, BvFifTag, i));
    if (!has_samples)
        return bv_fail(error, BV_ERROR_INPUT, "%s",
                       fif->is_cut_off ? _("The file is cut off")
                                       : _("This FIF file holds neither raw data nor epochs"));
    raw->is_big_endian = TRUE;
    raw->is_by_channel = chain.has_epochs;
    raw->rate_hz = bv_fif_number(fif, bv_fif_find(fif, BV_FIF_IN_INFO, BV_FIF_RATE, NULL), 0);
    if (!bv_limit_rate(raw->rate_hz, error) ||
        !bv_fif_describe_channels(recording, fif, chain.has_epochs, error))
        return FALSE;
    recording->patient = patient_of(fif);
    BvRawStream *stream = bv_raw_stream_new(raw->width);
    g_ptr_array_add(raw->streams, stream);
    if (!add_parts(&chain, fif, error))
        return FALSE;
    raw->n_samples = stream->n_samples;
    if (chain.has_epochs) {
        g_array_set_size(raw->triggers, 0); /* they would repeat the epochs' own events */
        bv_raw_warn_of_epochs(recording);
    }
    return (runs->len > 0 ? lay_out_buffers(&chain, fif, error)
                          : bv_raw_lay_out(recording, 0, error)) &&
           bv_fif_check(fif, error);
}

const BvParser bv_fif_parser = {bv_fif_recognise,
                                open_file,
                                bv_raw_read,
                                bv_raw_free,
                                bv_raw_read_triggers,
                                .name = "FIF",
                                .endings = BV_ENDINGS("fif", "fif.gz")};
