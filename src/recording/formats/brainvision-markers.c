/* BrainVision: "Mk1=type,description,position,length,channel,date", with positions from 1. */
#include "recording/formats/brainvision.h"

#include "base/error.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

enum { TYPE, DESCRIPTION, POSITION, LENGTH, CHANNEL, DATE, N_FIELDS };

/* YYYYMMDDhhmmss and six digits of microseconds. */
static GDateTime *parse_date(const char *digits)
{
    if (strspn(digits, "0123456789") < 14)
        return NULL;
    g_autofree char *iso = g_strdup_printf("%.8sT%.6s.%.6s0Z", digits, digits + 8, digits + 14);
    return g_date_time_new_from_iso8601(iso, NULL);
}

static gboolean add_segment(BvRecording *recording, double sample, const char *digits,
                            GError **error)
{
    g_autoptr(GDateTime) date = parse_date(digits);
    if (date && sample == 0 && !recording->start)
        recording->start = g_date_time_ref(date);
    BvRawStamp stamp = {(gint64)sample, NAN, TRUE};
    if (date && recording->start)
        stamp = (BvRawStamp){stamp.sample,
                             1e-6 * (double)g_date_time_difference(date, recording->start)};
    return bv_raw_add_stamp(recording->parser_state, stamp, error);
}

static gboolean take_marker(char *line, gpointer data, GError **error)
{
    BvRecording *recording = data;
    char *equals = strchr(line, '='), *fields[N_FIELDS];
    if (!equals || g_ascii_strncasecmp(line, "Mk", 2) != 0)
        return TRUE;
    bv_brainvision_split(equals + 1, fields, N_FIELDS);
    double position, length = 0;
    if (!bv_text_to_number(fields[POSITION], &position) || fabs(position) > BV_LARGEST_SAMPLE)
        return bv_fail(error, BV_ERROR_INPUT, _("“%s” stands in place of a marker’s position"),
                       fields[POSITION]);
    if (g_ascii_strcasecmp(fields[TYPE], "New Segment") == 0)
        return add_segment(recording, MAX(position - 1, 0), fields[DATE], error);
    bv_text_to_number(fields[LENGTH], &length);
    g_autofree char *text = g_strconcat(
        fields[TYPE], *fields[TYPE] && *fields[DESCRIPTION] ? "/" : "", fields[DESCRIPTION], NULL);
    /* A length of one sample is how the format writes an instant. */
    bv_annotations_add(recording->notes, position - 1, length > 1 ? length : 0, text);
    return bv_limit_annotations(recording->notes->len, error);
}

gboolean bv_brainvision_read_markers(BvRecording *recording, const char *path, GError **error)
{
    static const BvIniList lists[] = {{"Marker Infos", take_marker}, {NULL}};
    g_autoptr(BvIni) rest = bv_ini_read(path, lists, recording, error);
    const BvRaw *raw = recording->parser_state;
    if (rest && g_hash_table_size(rest) + recording->notes->len + raw->stamps->len == 0)
        bv_recording_warn(recording,
                          _("The marker file is empty, so there are no markers or gaps."));
    if (rest)
        bv_raw_warn_of_guess(recording, bv_ini_text(rest, BV_INI_GUESS));
    return rest != NULL;
}
