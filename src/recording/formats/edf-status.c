/* The Status channel, as Biosemi defines it: the low 16 bits of the digital value are a trigger
 * code, and bit 16 rises where recording goes on after a pause. */
#include "base/error.h"
#include "recording/formats/edf.h"
#include "recording/formats/raw.h"

#include <fcntl.h>
#include <math.h>

#define CODES 65536
#define MOST_TRIGGERS (BV_MAX_ANNOTATIONS / 2)
#define RECORDS_AHEAD 512
#define NOTE_ROUNDING_S 1e-4

gboolean bv_edf_is_status(const char *label)
{
    return g_ascii_strcasecmp(label, "Status") == 0;
}

static const BvEdfSignal *status_of(const BvEdf *edf)
{
    return &g_array_index(edf->signals, BvEdfSignal, edf->status);
}

static gsize status_bytes(const BvEdf *edf)
{
    return (gsize)status_of(edf)->samples * edf->sample_bytes;
}

/* The pieces are small and far apart, so a disk is far quicker if it is asked for many at once.
 * That starts with the second record, as the first is also read by itself. */
static gboolean fetch_status(const BvEdf *edf, gint64 record, guchar *bytes, GError **error)
{
    for (gint64 i = 0; record % RECORDS_AHEAD == 1 && i < RECORDS_AHEAD; i++)
        posix_fadvise(edf->file->descriptor, bv_edf_offset(edf, record + i, status_of(edf)),
                      (off_t)status_bytes(edf), POSIX_FADV_WILLNEED);
    return bv_file_fetch(edf->file, bv_edf_offset(edf, record, status_of(edf)), status_bytes(edf),
                         bytes, error);
}

/* Converters spread the codes over the digital range. Then only physical values rest at code 0. */
static gboolean has_scaled_codes(const BvEdf *edf, const guchar *bytes)
{
    const BvEdfSignal *signal = status_of(edf);
    g_autofree double *values = g_new(double, signal->samples);
    bv_edf_decode(edf, signal, bytes, signal->samples, values);
    int resting = 0;
    for (int i = 0; i < signal->samples; i++, bytes += edf->sample_bytes)
        resting +=
            (bytes[0] || bytes[1]) && fabs(remainder(values[i], CODES)) <= fabs(signal->gain) / 2;
    return fabs(signal->gain) <= 1 && 2 * resting > signal->samples;
}

gboolean bv_edf_adopt_status(BvRecording *recording, BvEdf *edf, GError **error)
{
    if (edf->status < 0)
        return TRUE;
    BvChannel *channel = &recording->channels[edf->status];
    channel->kind = BV_CHANNEL_OTHER;
    if (!*channel->unit || bv_microvolts_per(channel->unit) > 0) {
        g_free(channel->unit);
        channel->unit = g_strdup("digital");
    }
    g_autofree guchar *bytes = g_malloc(status_bytes(edf));
    if (!fetch_status(edf, 0, bytes, error))
        return FALSE;
    if (has_scaled_codes(edf, bytes)) {
        bv_recording_warn(recording,
                          _("The trigger codes in “%s” seem to have been rescaled, so they are "
                            "read from its physical values and not its digital ones."),
                          channel->label);
        return TRUE;
    }
    BvEdfSignal *signal = &g_array_index(edf->signals, BvEdfSignal, edf->status);
    signal->gain = 1;
    signal->zero = 0;
    edf->marks_pauses = edf->sample_bytes == 3;
    return TRUE;
}

static void add_pauses(BvEdf *edf, gint64 record, const guchar *bytes)
{
    int samples = status_of(edf)->samples;
    gboolean was_high = edf->is_pause_bit_high;
    for (gint64 i = 0; i < samples; i++) {
        gboolean is_high = bytes[3 * i + 2] & 1;
        if (is_high && !was_high && (record > 0 || i > 0)) {
            gint64 tick = record * edf->record_ticks + i * edf->record_ticks / samples;
            g_array_append_val(edf->pauses, tick);
        }
        was_high = is_high;
    }
    edf->is_pause_bit_high = was_high;
}

gboolean bv_edf_find_pauses(BvRecording *recording, BvEdf *edf, GError **error)
{
    if (!edf->marks_pauses)
        return TRUE;
    const char *label = recording->channels[edf->status].label;
    guint known = edf->pauses->len;
    double most = MIN(ceil((double)edf->n_records * edf->record_s), BV_MAX_ANNOTATIONS);
    g_autofree guchar *bytes = g_malloc(status_bytes(edf));
    for (; edf->n_searched < edf->n_records && edf->pauses->len <= most; edf->n_searched++) {
        if (!fetch_status(edf, edf->n_searched, bytes, error))
            return FALSE;
        add_pauses(edf, edf->n_searched, bytes);
    }
    if (edf->pauses->len > most) {
        edf->marks_pauses = FALSE;
        g_array_set_size(edf->pauses, known);
        bv_recording_warn(recording,
                          _("Bit 16 of “%s” rises too often to mark pauses, so it is ignored."),
                          label);
    } else if (known == 0 && edf->pauses->len > 0) {
        bv_recording_warn(recording,
                          _("“%s” shows that the recording was paused, but not for how long. The "
                            "parts are shown one after another, so after a pause the clock may "
                            "show an earlier time than the true one."),
                          label);
    }
    return TRUE;
}

static gboolean read_codes(const BvEdf *edf, gint64 record, guchar *bytes, double *codes,
                           GError **error)
{
    if (!fetch_status(edf, record, bytes, error))
        return FALSE;
    bv_edf_decode(edf, status_of(edf), bytes, status_of(edf)->samples, codes);
    for (int i = 0; i < status_of(edf)->samples; i++)
        codes[i] = (guint16)(gint64)(codes[i] + copysign(0.5, codes[i]));
    return TRUE;
}

/* Inputs that nothing drives are high, so the channel need not rest at 0. Gives the text of the
 * code that it starts with, if it also has that most of the time; or NULL. */
static const char *resting_text(const GArray *runs, gint64 first, gint64 end)
{
    const BvAnnotation *all = (const BvAnnotation *)runs->data;
    if (runs->len == 0 || all[0].onset_s > (double)first)
        return NULL;
    double held = 0;
    for (guint i = 0; i < runs->len; i++)
        if (g_str_equal(all[i].text, all[0].text))
            held += MAX(all[i].duration_s, 1);
    return 2 * held > (double)(end - first) ? all[0].text : NULL;
}

/* In our own copies, a trigger's annotation may have the name that an events.tsv gave it. */
static gboolean is_listed(const BvEdf *edf, const GArray *annotations, double onset_s)
{
    return edf->is_status_copied && bv_annotations_from(annotations, onset_s - NOTE_ROUNDING_S) <
                                        bv_annotations_from(annotations, onset_s + NOTE_ROUNDING_S);
}

static double time_of(const BvRecording *recording, double sample)
{
    const BvEdf *edf = recording->parser_state;
    return bv_edf_time_of(recording, sample * edf->record_ticks / status_of(edf)->samples);
}

/* `runs` count samples from the start of the file, and those before `first` are not wanted. */
static void list_runs(const BvRecording *recording, const GArray *runs, gint64 first,
                      const char *resting, GArray *annotations)
{
    const BvEdf *edf = recording->parser_state;
    g_autoptr(GArray) triggers = bv_annotations_new();
    bv_annotations_sort(annotations);
    for (guint i = 0; i < runs->len; i++) {
        const BvAnnotation *run = &g_array_index(runs, BvAnnotation, i);
        double onset_s = time_of(recording, run->onset_s);
        if (run->onset_s >= (double)first && g_strcmp0(run->text, resting) != 0 &&
            !is_listed(edf, annotations, onset_s))
            bv_annotations_add(triggers, onset_s,
                               run->duration_s * edf->record_s / status_of(edf)->samples,
                               run->text);
    }
    bv_annotations_merge(annotations, triggers);
}

gboolean bv_edf_read_triggers(const BvRecording *recording, gint64 first_record,
                              GArray *annotations, GCancellable *cancellable, GError **error)
{
    const BvEdf *edf = recording->parser_state;
    if (edf->status < 0)
        return TRUE;
    int samples = status_of(edf)->samples;
    g_autofree guchar *bytes = g_malloc(status_bytes(edf));
    g_autofree double *codes = g_new(double, samples);
    g_autoptr(GArray) runs = bv_annotations_new();
    const BvRawTrigger trigger = {.name = (char *)"", .shows_code = TRUE};
    BvRawRun run = {0};
    /* The record before tells which code was already there. */
    gint64 start = MAX(first_record - 1, 0), record = start;
    for (; record < edf->n_records && runs->len <= MOST_TRIGGERS; record++) {
        if (g_cancellable_set_error_if_cancelled(cancellable, error) ||
            !read_codes(edf, record, bytes, codes, error))
            return FALSE;
        BvSampleRequest values = {edf->status, record * samples, samples, codes};
        bv_raw_follow_codes(&trigger, &values, &run, runs);
    }
    bv_raw_end_run(&trigger, run, record * samples, runs);
    list_runs(recording, runs, first_record * samples,
              resting_text(runs, start * samples, record * samples), annotations);
    if (record < edf->n_records)
        bv_annotations_add(annotations, time_of(recording, (double)(record * samples)), 0,
                           _("The triggers are too many, so later ones are not listed."));
    return TRUE;
}
