/* Persyst: a layout (.lay) that describes interleaved samples (.dat). */
#include "recording/formats/ini.h"
#include "recording/formats/raw.h"

#include "base/error.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

#define DAY_S 86400
#define ROUNDING_S 0.1 /* the stamps come from the computer's clock, not the amplifier's */

typedef struct {
    BvRecording *recording;
    GStrv labels; /* BV_MAX_CHANNELS of them, which may be NULL */
} Layout;

/* "label=number", from 1. */
static gboolean take_channel(char *line, gpointer data, GError **error)
{
    Layout *layout = data;
    char *equals = strrchr(line, '=');
    double number;
    if (!equals || !bv_text_to_number(equals + 1, &number) || number < 1)
        return bv_fail(error, BV_ERROR_INPUT, _("“%s” is not of the form %s"), line, "Fp1=1");
    if (!bv_limit_channels(number, error))
        return FALSE;
    char **label = &layout->labels[(int)number - 1];
    g_free(*label);
    *label = g_strstrip(g_strndup(line, equals - line));
    return TRUE;
}

/* "sample=seconds since midnight". */
static gboolean take_time(char *line, gpointer data, GError **error)
{
    BvRaw *raw = ((Layout *)data)->recording->parser_state;
    g_auto(GStrv) parts = g_strsplit(line, "=", 2);
    double sample, time_s;
    if (!parts[1] || !bv_text_to_number(parts[0], &sample) ||
        !bv_text_to_number(parts[1], &time_s) || fabs(sample) > BV_LARGEST_SAMPLE)
        return bv_fail(error, BV_ERROR_INPUT, _("“%s” is not of the form %s"), line, "0=3600.0");
    return bv_raw_add_stamp(raw, (BvRawStamp){(gint64)sample, time_s}, error);
}

/* "onset,duration,state,type,text", in seconds of samples: gaps do not count. */
static gboolean take_comment(char *line, gpointer data, GError **error)
{
    GArray *notes = ((Layout *)data)->recording->notes;
    g_auto(GStrv) parts = g_strsplit(line, ",", 5);
    double onset_s, duration_s;
    if (g_strv_length(parts) < 5 || !bv_text_to_number(parts[0], &onset_s) ||
        !bv_text_to_number(parts[1], &duration_s))
        return bv_fail(error, BV_ERROR_INPUT, _("“%s” is not of the form %s"), line,
                       "1.5,0.5,0,0,Text");
    bv_annotations_add(notes, onset_s, duration_s, g_strstrip(parts[4]));
    return bv_limit_annotations(notes->len, error);
}

static void pass_midnights(BvRaw *raw)
{
    for (guint i = 1; i < raw->stamps->len; i++) {
        BvRawStamp *stamp = &g_array_index(raw->stamps, BvRawStamp, i);
        double due_s = stamp[-1].time_s + (double)(stamp->sample - stamp[-1].sample) / raw->rate_hz;
        /* Up to an hour early is an overlap, or the end of summer time. */
        stamp->time_s += DAY_S * fmax(ceil((due_s - 3601 - stamp->time_s) / DAY_S), 0);
    }
}

/* The date is 2014.12.19, 12/19/2014 or 19-12-2014. */
static GDateTime *start_of(BvIni *header, const BvRaw *raw)
{
    const char *text = bv_ini_text(header, "Patient/TestDate");
    int date[3], clock[3];
    if (bv_text_integers(text, 3, date) < 3 ||
        bv_text_integers(bv_ini_text(header, "Patient/TestTime"), 3, clock) < 3)
        return NULL;
    gboolean year_leads = date[0] > 31, month_leads = !year_leads && strchr(text, '/');
    int year = date[year_leads ? 0 : 2], month = date[month_leads ? 0 : 1];
    int day = date[year_leads ? 2 : month_leads];
    if (year < 100)
        year += year < 85 ? 2000 : 1900;
    g_autoptr(GDateTime) start =
        g_date_time_new_utc(year, month, day, clock[0], clock[1], clock[2]);
    if (!start || raw->stamps->len == 0)
        return g_steal_pointer(&start);
    /* The first stamp has the fraction of the second. */
    const BvRawStamp *first = &g_array_index(raw->stamps, BvRawStamp, 0);
    double fraction = first->time_s - (clock[0] * 3600 + clock[1] * 60 + clock[2]);
    return g_date_time_add_seconds(start, first->sample == 0 && fabs(fraction) < 1 ? fraction : 0);
}

static char *patient_of(BvIni *header)
{
    const char *whole = bv_ini_text(header, "Patient/FullName");
    g_autofree char *name = *whole ? g_strdup(whole)
                                   : g_strjoin(" ", bv_ini_text(header, "Patient/First"),
                                               bv_ini_text(header, "Patient/Last"), NULL);
    return *g_strstrip(name) ? g_steal_pointer(&name) : NULL;
}

static gboolean describe(BvRecording *recording, BvIni *header, GStrv labels, GError **error)
{
    BvRaw *raw = recording->parser_state;
    if (!bv_ini_is(header, "FileInfo/FileType", "Interleaved"))
        return bv_fail(error, BV_ERROR_INPUT, _("Files with %s=%s cannot be read"), "FileType",
                       bv_ini_text(header, "FileInfo/FileType"));
    double count = NAN, gain = NAN, type = 0, offset = 0;
    raw->rate_hz = NAN;
    if (!bv_ini_number(header, "FileInfo/SamplingRate", &raw->rate_hz, error) ||
        !bv_ini_number(header, "FileInfo/WaveformCount", &count, error) ||
        !bv_ini_number(header, "FileInfo/DataType", &type, error) ||
        !bv_ini_number(header, "FileInfo/HeaderLength", &offset, error) ||
        !bv_limit_rate(raw->rate_hz, error) || !bv_raw_add_channels(recording, count, error))
        return FALSE;
    if (!bv_text_to_number(bv_ini_text(header, "FileInfo/Calibration"), &gain))
        return bv_fail(error, BV_ERROR_INPUT, _("The header gives no %s"), "Calibration");
    if (type != 0 && type != 7)
        return bv_fail(error, BV_ERROR_INPUT, _("Files with %s=%s cannot be read"), "DataType",
                       bv_ini_text(header, "FileInfo/DataType"));
    raw->type = type == 0 ? BV_RAW_INT16 : BV_RAW_INT32;
    raw->offset = (gint64)offset;
    for (int i = 0; i < recording->n_channels; i++) {
        raw->gains[i] = gain;
        bv_raw_name_channel(recording, i, labels[i], "µV");
    }
    for (guint i = 0; i < recording->notes->len; i++) {
        g_array_index(recording->notes, BvAnnotation, i).onset_s *= raw->rate_hz;
        g_array_index(recording->notes, BvAnnotation, i).duration_s *= raw->rate_hz;
    }
    recording->start = start_of(header, raw);
    recording->patient = patient_of(header);
    pass_midnights(raw);
    bv_raw_warn_of_guess(recording, bv_ini_text(header, BV_INI_GUESS));
    return TRUE;
}

static gboolean open_file(BvRecording *recording, const BvCorrections *corrections, GError **error)
{
    static const BvIniList lists[] = {{"ChannelMap", take_channel},
                                      {"SampleTimes", take_time},
                                      {"Comments", take_comment},
                                      {NULL}};
    recording->format = "Persyst";
    bv_raw_new(recording);
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_set_size(labels, BV_MAX_CHANNELS);
    Layout layout = {recording, (GStrv)labels->pdata};
    g_autoptr(BvIni) header = bv_ini_read(recording->path, lists, &layout, error);
    if (!header || !describe(recording, header, layout.labels, error))
        return FALSE;
    g_autofree char *path =
        bv_recording_find_samples(recording, bv_ini_text(header, "FileInfo/File"), "dat", error);
    return path && bv_raw_open_file(recording, path, error) &&
           bv_raw_count_samples(recording, 0, 0, error) &&
           bv_raw_lay_out(recording, ROUNDING_S, error);
}

static gboolean recognises(const guchar *start, gsize length)
{
    return bv_ini_mentions(start, length, "[FileInfo]");
}

const BvParser bv_persyst_parser = {recognises,
                                    open_file,
                                    bv_raw_read,
                                    bv_raw_free,
                                    .name = "Persyst",
                                    .endings = BV_ENDINGS("lay"),
                                    .leads = BV_LEADS({"dat", "lay"})};
