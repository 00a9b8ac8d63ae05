/* EDF+ and BDF+: time stamps, gaps and annotations.
 * An annotation list is "+onset[\x15 duration]\x14 text \x14 text \x14 … \0". */
#include "recording/formats/edf.h"

#include "base/error.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

#define END_OF_TEXT "\x14"
#define BEFORE_DURATION "\x15"
#define STAMP_BYTES 64

static gboolean parse_timing(const char *field, double *onset_s, double *duration_s)
{
    if (*field != '+' && *field != '-')
        return FALSE;
    g_auto(GStrv) parts = g_strsplit(field, BEFORE_DURATION, 2);
    double onset, duration = 0;
    if (!bv_text_to_number(parts[0], &onset) || fabs(onset) > BV_LONGEST_S)
        return FALSE;
    if (parts[1])
        bv_text_to_number(parts[1], &duration);
    *onset_s = onset;
    *duration_s = CLAMP(duration, 0, BV_LONGEST_S);
    return TRUE;
}

/* NaN if the record has none. */
static double stamp_of(const BvEdf *edf, gint64 record)
{
    if (edf->note_signals->len == 0)
        return NAN;
    const BvEdfSignal *signal = &g_array_index(edf->note_signals, BvEdfSignal, 0);
    char text[STAMP_BYTES + 1] = {0};
    double stamp, duration;
    if (!bv_file_fetch(edf->file, bv_edf_offset(edf, record, signal),
                       MIN(STAMP_BYTES, signal->samples * edf->sample_bytes), text, NULL))
        return NAN;
    text[strcspn(text, END_OF_TEXT)] = 0;
    return parse_timing(text, &stamp, &duration) ? stamp : NAN;
}

/* Stamps only rise, so a stretch whose ends agree has no gap: bisect, and leave the rest unread. */
static gboolean find_jumps(const BvEdf *edf, BvEdfStamp low, BvEdfStamp high, GArray *jumps,
                           GError **error)
{
    if (isnan(low.time_s) || isnan(high.time_s))
        return bv_fail(error, BV_ERROR_INPUT,
                       _("Record %.0f has no time stamp, so its place in this discontinuous "
                         "recording is unknown"),
                       (double)(isnan(low.time_s) ? low : high).record + 1);
    double slip = high.time_s - low.time_s - (double)(high.record - low.record) * edf->record_s;
    if (fabs(slip) <= MIN(BV_STAMP_ROUNDING_S, edf->record_s / 2))
        return TRUE;
    if (high.record - low.record == 1) {
        g_array_append_val(jumps, high);
        return TRUE;
    }
    BvEdfStamp middle = {.record = (low.record + high.record) / 2};
    middle.time_s = stamp_of(edf, middle.record);
    return find_jumps(edf, low, middle, jumps, error) &&
           find_jumps(edf, middle, high, jumps, error);
}

/* Adds the segments of the ticks [first, end), from `start_s` on. `pause` is the next to be met. */
static double add_stretch(BvEdf *edf, GArray *segments, gint64 first, gint64 end, double start_s,
                          guint *pause)
{
    while (first < end) {
        while (*pause < edf->pauses->len && g_array_index(edf->pauses, gint64, *pause) <= first)
            ++*pause;
        gint64 stop =
            *pause < edf->pauses->len ? MIN(g_array_index(edf->pauses, gint64, *pause), end) : end;
        BvSegment segment = {start_s, (double)(stop - first) / edf->record_ticks * edf->record_s};
        g_array_append_val(segments, segment);
        g_array_append_val(edf->firsts, first);
        start_s += segment.duration_s;
        first = stop;
    }
    return start_s;
}

/* TRUE if a segment had to be moved, as its stamp lies before the end of the one before. */
static gboolean lay_out(BvRecording *recording, BvEdf *edf)
{
    GArray *segments = g_array_new(FALSE, FALSE, sizeof(BvSegment));
    double end_s = 0;
    gboolean overlaps = FALSE;
    for (guint i = 0, pause = 0; i < edf->starts->len; i++) {
        const BvEdfStamp *start = &g_array_index(edf->starts, BvEdfStamp, i);
        gint64 end = i + 1 < edf->starts->len ? start[1].record : edf->n_records;
        double start_s = i ? start->time_s - edf->origin_s : 0;
        overlaps |= start_s < end_s - BV_STAMP_ROUNDING_S;
        end_s = add_stretch(edf, segments, start->record * edf->record_ticks,
                            end * edf->record_ticks, MAX(start_s, end_s), &pause);
    }
    recording->n_segments = (int)segments->len;
    recording->segments = (BvSegment *)g_array_free(segments, FALSE);
    return overlaps;
}

double bv_edf_time_of(const BvRecording *recording, double tick)
{
    const BvEdf *edf = recording->parser_state;
    const gint64 *firsts = (const gint64 *)edf->firsts->data;
    guint low = 0, high = edf->firsts->len;
    while (high - low > 1) {
        guint middle = low + (high - low) / 2;
        if ((double)firsts[middle] <= tick)
            low = middle;
        else
            high = middle;
    }
    return recording->segments[low].start_s / recording->time_stretch +
           (tick - (double)firsts[low]) / edf->record_ticks * edf->record_s;
}

gboolean bv_edf_extend(BvRecording *recording, BvEdf *edf, GError **error)
{
    if (recording->n_channels == 0)
        return TRUE;
    BvEdfStamp known = g_array_index(edf->starts, BvEdfStamp, edf->starts->len - 1);
    BvEdfStamp last = {edf->n_records - 1, stamp_of(edf, edf->n_records - 1)};
    if ((edf->may_have_gaps && !find_jumps(edf, known, last, edf->starts, error)) ||
        !bv_edf_find_pauses(recording, edf, error))
        return FALSE;
    if (lay_out(recording, edf) && !edf->runs_backwards) {
        edf->runs_backwards = TRUE;
        bv_recording_warn(recording, _("Some time stamps run backwards. Those records are shown in "
                                       "the file's order, so later times may be off."));
    }
    return TRUE;
}

gboolean bv_edf_find_segments(BvRecording *recording, BvEdf *edf, GError **error)
{
    BvEdfStamp first = {0, stamp_of(edf, 0)};
    g_array_append_val(edf->starts, first);
    edf->origin_s = isnan(first.time_s) ? 0 : first.time_s;
    GDateTime **start = edf->undated_start ? &edf->undated_start : &recording->start;
    g_autoptr(GDateTime) stated = g_steal_pointer(start);
    *start = stated ? g_date_time_add_seconds(stated, edf->origin_s) : NULL;

    gint64 last = edf->n_records - 1;
    double slip = stamp_of(edf, last) - first.time_s - (double)last * edf->record_s;
    if (recording->n_channels > 0 && !edf->may_have_gaps && fabs(slip) > MAX(1, edf->record_s))
        bv_recording_warn(recording,
                          _("The file is declared continuous and is shown so, but its last time "
                            "stamp is off by %g s."),
                          slip);
    return bv_edf_extend(recording, edf, error);
}

static void parse_list(const char *list, double origin_s, GArray *annotations)
{
    g_auto(GStrv) fields = g_strsplit(list, END_OF_TEXT, -1);
    double onset_s, duration_s;
    if (!parse_timing(fields[0], &onset_s, &duration_s))
        return;
    for (int i = 1; fields[i]; i++) {
        /* Nihon Kohden leaves out the NUL between a record's stamp and the next list. */
        if (i == 2 && !*fields[1] && fields[3] && *fields[3] &&
            parse_timing(fields[2], &onset_s, &duration_s))
            continue;
        g_autofree char *text = bv_text_decode_field(fields[i], strlen(fields[i]));
        if (*text)
            bv_annotations_add(annotations, onset_s - origin_s, duration_s, text);
    }
}

/* The first record that starts at or after `time_s`. */
static gint64 record_from(const BvRecording *recording, double time_s)
{
    const BvEdf *edf = recording->parser_state;
    int segment = bv_recording_segment_from(recording, time_s);
    if (time_s <= 0)
        return 0;
    if (segment == recording->n_segments)
        return edf->n_records;
    double ticks_per_s = edf->record_ticks / (edf->record_s * recording->time_stretch);
    gint64 tick = g_array_index(edf->firsts, gint64, segment) +
                  bv_segment_index(&recording->segments[segment], ticks_per_s, time_s);
    return (tick + edf->record_ticks - 1) / edf->record_ticks;
}

gboolean bv_edf_read_annotations(const BvRecording *recording, double from_s, GArray *annotations,
                                 GCancellable *cancellable, GError **error)
{
    const BvEdf *edf = recording->parser_state;
    gint64 first = record_from(recording, from_s);
    gint64 end = edf->note_signals->len > 0 ? edf->n_records : 0;
    for (gint64 record = first; record < end; record++) {
        for (guint k = 0; k < edf->note_signals->len; k++) {
            const BvEdfSignal *signal = &g_array_index(edf->note_signals, BvEdfSignal, k);
            gsize length = (gsize)signal->samples * edf->sample_bytes;
            g_autofree char *bytes = g_malloc0(length + 1);
            if (!bv_file_fetch(edf->file, bv_edf_offset(edf, record, signal), length, bytes, error))
                return FALSE;
            for (gsize at = 0; at < length; at += strlen(bytes + at) + 1)
                if (bytes[at])
                    parse_list(bytes + at, edf->origin_s, annotations);
            if (!bv_limit_annotations(annotations->len, error))
                return FALSE;
        }
        if (g_cancellable_set_error_if_cancelled(cancellable, error))
            return FALSE;
    }
    return bv_edf_read_triggers(recording, first, annotations, cancellable, error);
}
