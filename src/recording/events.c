#include "recording/events.h"

#include "base/error.h"
#include "base/table.h"
#include "base/text.h"
#include "recording/parser.h"

#include <math.h>

#define LEAST_OVERSHOOT 2

static const char *const text_headings[] = {"trial_type", "description", "value"};

typedef struct {
    int onset, duration, texts[G_N_ELEMENTS(text_headings)];
} Columns;

static Columns find_columns(GStrv row)
{
    Columns columns = {bv_table_column(row, "onset"), bv_table_column(row, "duration")};
    for (gsize i = 0; i < G_N_ELEMENTS(text_headings); i++)
        columns.texts[i] = bv_table_column(row, text_headings[i]);
    return columns;
}

static const char *text_of(GStrv row, const Columns *columns)
{
    for (gsize i = 0; i < G_N_ELEMENTS(text_headings); i++) {
        const char *text = bv_table_cell(row, columns->texts[i]);
        /* An apostrophe before a formula is only there to keep spreadsheets from running it. */
        if (*text && g_ascii_strcasecmp(text, "n/a") != 0)
            return text + (text[0] == '\'' && text[1] && strchr("=+-@", text[1]));
    }
    return "Event";
}

/* Any other unit is refused with its row, as the times would be wrong. */
static gboolean gives_seconds_as_unit(GStrv row, const Columns *columns)
{
    static const char unit[] = "^[(\\[]?(s|sec|seconds|-)[)\\]]?$";
    const char *duration = bv_table_cell(row, columns->duration);
    return bv_text_matches(unit, bv_table_cell(row, columns->onset)) &&
           (!*duration || bv_text_matches(unit, duration));
}

static gboolean add_event(GArray *events, GStrv row, const Columns *columns, GError **error)
{
    const char *cells[] = {bv_table_cell(row, columns->onset),
                           bv_table_cell(row, columns->duration)};
    double seconds[2] = {0};
    if (g_ascii_strcasecmp(cells[0], "n/a") == 0 ||
        (events->len == 0 && gives_seconds_as_unit(row, columns)))
        return TRUE;
    for (int i = 0; i < 2; i++)
        if ((i == 0 || !bv_table_is_absent(cells[i])) &&
            !(bv_text_to_number(cells[i], &seconds[i]) && fabs(seconds[i]) <= BV_LONGEST_S))
            return bv_fail(error, BV_ERROR_INPUT, _("“%s” stands in place of a time in seconds"),
                           cells[i]);
    bv_annotations_add(events, seconds[0], MAX(seconds[1], 0), text_of(row, columns));
    return bv_limit_annotations(events->len, error);
}

GArray *bv_events_read(const char *path, GError **error)
{
    g_autoptr(BvTable) table = bv_table_open(path, error);
    if (!table)
        return NULL;
    g_autoptr(GArray) events = bv_annotations_new();
    Columns columns = {-1};
    for (GStrv row; (row = bv_table_next(table));)
        if (columns.onset < 0) {
            columns = find_columns(row);
        } else if (!(columns.onset == 0 && bv_table_is_comment(row)) &&
                   !add_event(events, row, &columns, error)) {
            g_prefix_error(error, _("Line %u: "), bv_lines_number(table->lines));
            return NULL;
        }
    if (!bv_lines_check(table->lines, error))
        return NULL;
    if (columns.onset < 0)
        return bv_refuse(error, _("No row has the heading “%s”"), "onset");
    bv_annotations_sort(events);
    return g_steal_pointer(&events);
}

/* NULL if no unit explains them. */
static const char *guess_unit(const GArray *events, const BvRecording *recording)
{
    double latest = 0, rate_hz = 0, duration_s = recording->duration_s;
    gboolean are_whole = TRUE;
    for (guint i = 0; i < events->len; i++) {
        double onset = g_array_index(events, BvAnnotation, i).onset_s;
        latest = MAX(latest, onset);
        are_whole &= onset == floor(onset);
    }
    for (int i = 0; i < recording->n_channels; i++)
        rate_hz = MAX(rate_hz, recording->channels[i].rate_hz);
    /* In any of these units, events would reach much further than a little past the end. */
    if (latest < LEAST_OVERSHOOT * duration_s)
        return NULL;
    gboolean may_be_samples = are_whole && latest <= duration_s * rate_hz;
    if (latest <= duration_s * 1e3)
        return may_be_samples ? _("Their onsets may be in samples or milliseconds, not seconds.")
                              : _("Their onsets may be in milliseconds, not seconds.");
    if (may_be_samples)
        return _("Their onsets may be in samples, not seconds.");
    return latest <= duration_s * 1e6 ? _("Their onsets may be in microseconds, not seconds.")
                                      : NULL;
}

char *bv_events_check_onsets(const GArray *events, const BvRecording *recording)
{
    guint outside = 0;
    for (guint i = 0; i < events->len; i++) {
        const BvAnnotation *event = &g_array_index(events, BvAnnotation, i);
        outside += event->onset_s > recording->duration_s || event->onset_s + event->duration_s < 0;
    }
    if (outside == 0)
        return NULL;
    const char *unit = guess_unit(events, recording);
    return g_strdup_printf(
        _("Events outside the recording, which lasts %g s: %u of %u. %s"), recording->duration_s,
        outside, events->len,
        unit ? unit : _("They may be of another recording, or be counted from another start."));
}
