/* Curry 7 has x.dat, described by x.dap and x.rs3. Curry 8 and 9 have x.cdt, described by
 * x.cdt.dpa or x.cdt.dpo. */
#include "recording/formats/curry.h"

#include "base/error.h"
#include "base/output.h"
#include "base/text.h"

#include <math.h>

#define DATA "DATA_PARAMETERS/"
#define COMPRESSED_GUID "{2912E8D8-F5C8-4E25-A8E7-A1385967DA09}"
#define RATE_ROUNDING 1e-3

enum { EVENT_SAMPLE, EVENT_TYPE = 2, EVENT_START = 4, EVENT_END, N_EVENT_COLUMNS };

static gboolean refuse_setting(BvIni *keys, const char *key, GError **error)
{
    g_autofree char *name = g_strconcat(DATA, key, NULL);
    return bv_fail(error, BV_ERROR_INPUT, _("Files with %s=%s cannot be read"), key,
                   bv_ini_text(keys, name));
}

static gboolean is_one_of(BvIni *keys, const char *name, const char *pattern)
{
    return bv_text_matches(pattern, bv_ini_text(keys, name));
}

static gboolean check_kind(BvIni *keys, GError **error)
{
    if (bv_ini_is(keys, DATA "DataGuid", COMPRESSED_GUID))
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The samples are compressed in a way that only Curry reads. Have it save "
                         "them as raw float, or export EDF"));
    if (!is_one_of(keys, DATA "FrequencyDomain", "^0?$"))
        return refuse_setting(keys, "FrequencyDomain", error);
    if (!is_one_of(keys, DATA "DataFormat", "^(FLOAT|6|ASCII|1)$"))
        return refuse_setting(keys, "DataFormat", error);
    if (!is_one_of(keys, DATA "DataSampOrder", "^(SAMP|CHAN|0|1|)$"))
        return refuse_setting(keys, "DataSampOrder", error);
    return is_one_of(keys, DATA "DataByteOrder", "^(INTEL|MOTOROLA|)$") ||
           refuse_setting(keys, "DataByteOrder", error);
}

/* Either of the two may be 0. */
static gboolean read_rate(BvRaw *raw, BvIni *keys, GError **error)
{
    double step_us = 0;
    if (!bv_ini_number(keys, DATA "SampleFreqHz", &raw->rate_hz, error) ||
        !bv_ini_number(keys, DATA "SampleTimeUsec", &step_us, error))
        return FALSE;
    if (raw->rate_hz == 0 && step_us > 0)
        raw->rate_hz = 1e6 / step_us;
    if (step_us > 0 && fabs(raw->rate_hz * step_us / 1e6 - 1) > RATE_ROUNDING)
        return bv_fail(error, BV_ERROR_INPUT, _("The header gives two rates: %g Hz and %g Hz"),
                       raw->rate_hz, 1e6 / step_us);
    return bv_limit_rate(raw->rate_hz, error);
}

static GDateTime *start_of(BvIni *keys)
{
    static const char *const names[] = {DATA "StartYear",    DATA "StartMonth", DATA "StartDay",
                                        DATA "StartHour",    DATA "StartMin",   DATA "StartSec",
                                        DATA "StartMillisec"};
    double v[G_N_ELEMENTS(names)] = {0};
    for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
        if (!bv_ini_number(keys, names[i], &v[i], NULL) || v[i] > G_MAXINT)
            return NULL;
    return g_date_time_new_utc((int)v[0], (int)v[1], (int)v[2], (int)v[3], (int)v[4],
                               v[5] + v[6] / 1000);
}

/* The header names no file, so the samples' name follows from its own. */
static char *find_samples(BvRecording *recording, GError **error)
{
    g_autofree char *stem = g_path_get_basename(recording->path);
    char *dot = strrchr(stem, '.');
    if (dot)
        *dot = 0;
    g_autofree char *name =
        g_strconcat(stem, bv_path_has_extension(recording->path, "dap") ? ".dat" : "", NULL);
    g_autofree char *shown = g_filename_display_name(name);
    char *path = dot ? bv_file_beside(recording->path, name) : NULL;
    return path ? path
                : bv_refuse(error, _("The samples are in %s, which is not in this folder"), shown);
}

static gboolean open_samples(BvRecording *recording, BvIni *keys, const char *path, double stated,
                             GError **error)
{
    BvRaw *raw = recording->parser_state;
    raw->is_by_channel = is_one_of(keys, DATA "DataSampOrder", "^(CHAN|1)$");
    if (!is_one_of(keys, DATA "DataFormat", "^(ASCII|1)$")) {
        raw->type = BV_RAW_FLOAT32;
        raw->is_big_endian = bv_ini_is(keys, DATA "DataByteOrder", "MOTOROLA");
        return bv_raw_open_file(recording, path, error) &&
               bv_raw_count_samples(recording, stated, 0, error);
    }
    double skipped_lines = 0, skipped_columns = 0;
    bv_recording_add_companion(recording, path);
    return bv_ini_number(keys, DATA "NumLinesSkip", &skipped_lines, error) &&
           bv_ini_number(keys, DATA "NumColumnsSkip", &skipped_columns, error) &&
           (bv_raw_spool_text(raw, path, skipped_lines, skipped_columns, error) ||
            bv_blame_file(path, error)) &&
           bv_raw_count_samples(recording, raw->is_by_channel ? 0 : stated, 0, error);
}

static gboolean read_events(BvRecording *recording, const char *path, GError **error)
{
    g_autoptr(BvCurryText) text = bv_curry_text_new();
    if (!bv_curry_text_read(text, path, error))
        return FALSE;
    bv_raw_warn_of_guess(recording, text->guess);
    g_autoptr(GArray) events = bv_annotations_new();
    for (guint i = 0; i < bv_curry_count_rows(text, "NUMBER_LIST", ""); i++) {
        const char *row = bv_curry_row(text, "NUMBER_LIST", "", i);
        double v[N_EVENT_COLUMNS];
        int count = bv_curry_numbers(row, N_EVENT_COLUMNS, v);
        if (!*row)
            continue;
        if (count <= EVENT_TYPE)
            return bv_fail(error, BV_ERROR_INPUT, _("“%s” is not of the form %s"), row, "125 0 2");
        g_autofree char *words =
            g_strdup_printf("%.0f %s", v[EVENT_TYPE], bv_curry_row(text, "REMARK_LIST", "", i));
        bv_annotations_add(events, v[EVENT_SAMPLE],
                           count > EVENT_END ? v[EVENT_END] - v[EVENT_SAMPLE] : 0,
                           g_strstrip(words));
    }
    bv_annotations_append(recording->notes, events);
    return TRUE;
}

/* The first that is there is read, as in the maker's own parser. */
static void find_events(BvRecording *recording, const char *samples_path)
{
    g_autofree char *name = g_path_get_basename(samples_path);
    gboolean is_read = FALSE;
    for (const char *const *ending = BV_ENDINGS("cef", "ceo"); *ending; ending++) {
        g_autofree char *appended = g_strconcat(name, ".", *ending, NULL);
        g_autofree char *path = bv_file_beside(samples_path, appended);
        if (!path && bv_path_has_extension(samples_path, "dat"))
            path = bv_file_sibling(samples_path, *ending);
        if (path && is_read)
            bv_recording_add_companion(recording, path);
        else
            bv_recording_read_optional(recording, path, read_events);
        is_read |= path != NULL;
    }
}

/* Each epoch's label goes to its trigger, unless an event is there already. */
static gboolean label_epochs(BvRecording *recording, const BvCurryText *text, double length,
                             GError **error)
{
    const BvRaw *raw = recording->parser_state;
    double offset_us = 0;
    bv_text_to_number(bv_ini_text(text->keys, DATA "TriggerOffsetUsec"), &offset_us);
    double trigger = CLAMP(round(-offset_us * raw->rate_hz / 1e6), 0, length - 1);
    bv_annotations_sort(recording->notes);
    g_autoptr(GArray) labels = bv_annotations_new();
    for (guint i = 0; i < bv_curry_count_rows(text, "EPOCH_LABELS", ""); i++) {
        const char *label = bv_curry_row(text, "EPOCH_LABELS", "", i);
        double sample = i * length + trigger;
        guint near = bv_annotations_from(recording->notes, sample - 1);
        if (*label && sample < (double)raw->n_samples &&
            near == bv_annotations_from(recording->notes, sample + 1.5))
            bv_annotations_add(labels, sample, 0, label);
    }
    bv_annotations_append(recording->notes, labels);
    return bv_limit_annotations(recording->notes->len, error);
}

static gboolean read_header(BvRecording *recording, BvCurryText *text, GError **error)
{
    if (!bv_curry_text_read(text, recording->path, error) || !check_kind(text->keys, error))
        return FALSE;
    g_autofree char *labels_path = bv_path_has_extension(recording->path, "dap")
                                       ? bv_file_sibling(recording->path, "rs3")
                                       : NULL;
    if (!labels_path)
        return TRUE;
    bv_recording_add_companion(recording, labels_path);
    return bv_curry_text_read(text, labels_path, error) || bv_blame_file(labels_path, error);
}

static gboolean open_file(BvRecording *recording, const BvCorrections *corrections, GError **error)
{
    recording->format = "Curry";
    BvRaw *raw = bv_raw_new(recording);
    g_autoptr(BvCurryText) text = bv_curry_text_new();
    BvIni *keys = text->keys;
    double count = NAN, length = 0, n_epochs = 1;
    /* A recording that was not closed has −1 samples. */
    if (!read_header(recording, text, error) || !read_rate(raw, keys, error) ||
        !bv_ini_number(keys, DATA "NumChannels", &count, error) ||
        !bv_ini_number(keys, DATA "NumTrials", &n_epochs, error) ||
        (!bv_ini_is(keys, DATA "NumSamples", "-1") &&
         !bv_ini_number(keys, DATA "NumSamples", &length, error)) ||
        !bv_raw_add_channels(recording, count, error) ||
        !bv_curry_describe_channels(recording, text, error))
        return FALSE;
    recording->start = start_of(keys);
    bv_raw_warn_of_guess(recording, text->guess);
    g_autofree char *path = find_samples(recording, error);
    if (!path || !open_samples(recording, keys, path, floor(length) * fmax(n_epochs, 1), error))
        return FALSE;
    find_events(recording, path);
    if (n_epochs > 1 && length == 0)
        length = floor((double)raw->n_samples / n_epochs);
    if (n_epochs > 1 && (!bv_raw_join_epochs(recording, (gint64)length, error) ||
                         !label_epochs(recording, text, length, error)))
        return FALSE;
    return bv_raw_lay_out(recording, 0, error);
}

static gboolean recognises(const guchar *start, gsize length)
{
    return bv_ini_mentions(start, length, "DATA_PARAMETERS START");
}

const BvParser bv_curry_parser = {
    recognises,
    open_file,
    bv_raw_read,
    bv_raw_free,
    .name = "Curry",
    .endings = BV_ENDINGS("cdt", "dap"),
    .leads = BV_LEADS({"cdt", "cdt.dpa"}, {"cdt", "cdt.dpo"}, {"cef", "dpa"}, {"cef", "dpo"},
                      {"ceo", "dpa"}, {"ceo", "dpo"}, {"dat", "dap"}, {"rs3", "dap"},
                      {"cef", "dap"}, {"ceo", "dap"}, {"dat.cef", "dap"}, {"dat.ceo", "dap"})};
