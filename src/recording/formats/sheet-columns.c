/* Text recordings: what each column is. */
#include "recording/formats/sheet-survey.h"

#include "base/error.h"
#include "base/text.h"
#include "recording/labels.h"

#include <math.h>
#include <string.h>

#define MOST_FRACTIONAL_CODES 16

#define UNIT_AT_END \
    "^(.*?) *(?:[(（\\[](.*)[)）\\]]|(?:^|[ _/,])([nuµμm]?V|[uµμmn]?s|sec|seconds))$"
#define TIME                                                                     \
    "^((elapsed|rel\\w*|unix|original|OR)?[ _]?(date[ _]?)?time[ _]?(stamps?)?|" \
    "t|s|ms|sec(ond)?s?|elapsed|zeit)$"
#define TIME_WITH_RATE "^time: *([\\d.]+) *Hz$"
#define RATE "^sampl(e|ing)[ _]?(rate|frequency)$"
#define COUNTER                                                                               \
    "^((sample|row|frame|packet)s?[ _]?(index|number|no\\.?|id)?|index|n|#|counter|date|not " \
    "used|unnamed: 0)$"
#define MARKS                                                                    \
    "^(EEG\\.|(soft|hard)ware[ "                                                 \
    "_])?((marker|event|trigger|trig|stim|stimulus|stimulation|STI|TTL)s?"       \
    "[ _.]?(\\d+|channel|id|code|type|name|label|marker|value(int)?|hardware)?|" \
    "annotations?|comments?|notes?|elements)$"
#define MARK_DETAILS "^(event[ _]?(date|duration)|marker[ _]?index)$"

gboolean bv_sheet_column_is_optional(const char *heading)
{
    return bv_text_matches(MARKS, heading) || bv_text_matches(MARK_DETAILS, heading) ||
           bv_text_matches(RATE, heading);
}

typedef struct {
    char *label, *unit;
    BvChannelKind kind;
} Heading;

static void clear_heading(gpointer data)
{
    g_free(((Heading *)data)->label);
    g_free(((Heading *)data)->unit);
}

static double seconds_per(const char *unit)
{
    return bv_text_matches("^s(ec(ond)?s?)?$", unit) ? 1
           : bv_text_matches("^(ms|msec)$", unit)    ? 1e-3
           : bv_text_matches("^[uµμ]s$", unit)       ? 1e-6
           : bv_text_matches("^ns$", unit)           ? 1e-9
           : bv_text_matches("^min", unit)           ? 60
                                                     : 0;
}

/* Early OpenBCI files have no headings: a counter, the EEG, then the sensors. */
static char *openbci_heading(const BvSheetSurvey *survey, int column)
{
    g_auto(GStrv) groups = bv_text_groups("channels *= *(\\d{1,3})", survey->preamble->str);
    int width = survey->typical->width;
    int n_channels = groups       ? (int)g_ascii_strtoll(groups[1], NULL, 10)
                     : width > 16 ? 16
                     : width > 10 ? 8
                                  : 4;
    if (column == 0)
        return g_strdup("Sample Index");
    return column <= n_channels ? g_strdup_printf("EXG Channel %d", column - 1)
                                : g_strdup_printf("Other %d", column - n_channels);
}

/* "Fp1 (mV)" is a label and a unit. */
static Heading heading_of(const BvSheetSurvey *survey, int column)
{
    gboolean is_openbci = g_str_equal(survey->recording->format, "OpenBCI");
    const char *cell = survey->headings ? bv_table_cell(survey->headings->cells, column) : "";
    const char *unit = survey->units ? bv_table_cell(survey->units->cells, column) : "";
    cell +=
        cell[0] == '\'' && cell[1] && strchr("=+-@", cell[1]); /* guarded against spreadsheets */
    Heading heading = {is_openbci && !survey->headings ? openbci_heading(survey, column)
                                                       : g_strdup(cell),
                       g_strstrip(g_strdelimit(g_strdup(unit), "()[]", ' '))};
    if (g_str_equal(heading.unit, "-"))
        *heading.unit = 0;
    g_auto(GStrv) groups = bv_text_groups(UNIT_AT_END, cell);
    const char *own = groups ? groups[g_strv_length(groups) - 1] : "";
    if (groups &&
        (bv_microvolts_per(own) > 0 || seconds_per(own) > 0 || bv_text_matches(TIME, groups[1]))) {
        clear_heading(&heading);
        heading = (Heading){g_strdup(*groups[1] ? groups[1] : cell), g_strdup(own)};
    }
    heading.kind = bv_label_is_auxiliary(heading.label) ? BV_CHANNEL_OTHER : BV_CHANNEL_EEG;
    if (!*heading.unit && heading.kind == BV_CHANNEL_EEG &&
        bv_text_matches("OpenBCI|Muse|Emotiv", survey->recording->format)) {
        g_free(heading.unit);
        heading.unit = g_strdup("µV");
    }
    return heading;
}

static const char *cell_at(const BvSheetSurvey *survey, guint row, int column)
{
    return bv_table_cell(g_array_index(survey->rows, BvSheetRow, row).cells, column);
}

/* The step of a column that rises evenly, but for rounding; otherwise 0. */
static double even_step(const BvSheetSurvey *survey, int column)
{
    double previous = NAN, smallest = INFINITY, largest = 0;
    guint count = 0;
    for (guint i = survey->first; i < survey->rows->len; i++) {
        double value;
        if (!bv_text_to_number(cell_at(survey, i, column), &value))
            continue;
        smallest = fmin(smallest, value - previous);
        largest = fmax(largest, value - previous);
        previous = value;
        count++;
    }
    return count > 3 && smallest > 0 && largest <= 2 * smallest ? largest : 0;
}

typedef struct {
    guint numbers, fractions, words;
} Contents;

static Contents contents_of(const BvSheetSurvey *survey, int column)
{
    Contents contents = {0};
    for (guint i = survey->first; i < survey->rows->len; i++) {
        const char *cell = cell_at(survey, i, column);
        double value = 0;
        gboolean is_number = bv_text_to_number(cell, &value);
        contents.numbers += is_number;
        contents.fractions += value != rint(value);
        contents.words += !is_number && !bv_table_is_absent(cell);
    }
    return contents;
}

static BvColumnRole role_of_marks(const BvSheetSurvey *survey, int column, const char *label)
{
    GStrv headings = survey->headings->cells;
    if (contents_of(survey, column).fractions > MOST_FRACTIONAL_CODES)
        return BV_COLUMN_CHANNEL; /* the voltage of a trigger line */
    if (bv_table_column(headings, "Event Date") == column + 1)
        return BV_COLUMN_EVENT_CODES;
    return bv_text_matches("^MarkerType$", label) &&
                   bv_table_column(headings, "MarkerValueInt") >= 0
               ? BV_COLUMN_UNUSED
               : BV_COLUMN_MARKS;
}

static BvColumnRole role_of(const BvSheetSurvey *survey, int column, const Heading *heading,
                            GPtrArray *left_out)
{
    const char *cell = bv_table_cell(survey->typical->cells, column), *label = heading->label;
    double step = column == 0 && survey->typical->width > 1 ? even_step(survey, column) : 0;
    if (survey->headings && bv_text_matches(MARKS, label))
        return role_of_marks(survey, column, label);
    if (bv_sheet_column_is_optional(label))
        return BV_COLUMN_UNUSED;
    if (bv_text_matches(TIME, label) || bv_text_matches(TIME_WITH_RATE, label) ||
        bv_sheet_parse_clock(cell, &(BvSheetClock){0}, NULL))
        return BV_COLUMN_TIME;
    if (bv_text_matches(COUNTER, label) || (step == 1 && !*label))
        return BV_COLUMN_UNUSED;
    if (step > 0 && step < 0.1 && !*label) {
        bv_recording_warn(survey->recording,
                          _("The first column rises evenly, and is taken as the time."));
        return BV_COLUMN_TIME;
    }
    Contents contents = contents_of(survey, column);
    if (contents.numbers > 0 || (*label && contents.words == 0))
        return BV_COLUMN_CHANNEL;
    if (*label || *cell)
        g_ptr_array_add(left_out, g_strdup(*label ? label : cell));
    return BV_COLUMN_UNUSED;
}

/* OpenViBE gives it in the heading of the times, or, before version 2, in the first row. */
static void take_rate(const BvSheetSurvey *survey, int column, const char *label)
{
    BvSheet *sheet = survey->sheet;
    g_auto(GStrv) groups = bv_text_groups(TIME_WITH_RATE, label);
    if (groups && bv_text_to_number(groups[1], &sheet->stated_rate_hz))
        sheet->time_unit_s = 1;
    else if (bv_text_matches(RATE, label))
        bv_text_to_number(cell_at(survey, survey->first, column), &sheet->stated_rate_hz);
}

gboolean bv_sheet_assign_columns(BvSheetSurvey *survey, GError **error)
{
    BvSheet *sheet = survey->sheet;
    sheet->n_columns = survey->headings ? survey->headings->width : survey->typical->width;
    sheet->roles = g_new0(BvColumnRole, sheet->n_columns);
    g_autoptr(GPtrArray) left_out = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GArray) channels = g_array_new(FALSE, FALSE, sizeof(Heading));
    g_array_set_clear_func(channels, clear_heading);
    gboolean has_time = FALSE;
    for (int i = 0; i < sheet->n_columns; i++) {
        Heading heading = heading_of(survey, i);
        BvColumnRole role = role_of(survey, i, &heading, left_out);
        sheet->roles[i] = role == BV_COLUMN_TIME && has_time ? BV_COLUMN_UNUSED : role;
        has_time |= role == BV_COLUMN_TIME;
        if (sheet->roles[i] == BV_COLUMN_TIME)
            sheet->time_unit_s = seconds_per(heading.unit);
        take_rate(survey, i, heading.label);
        if (role == BV_COLUMN_CHANNEL)
            g_array_append_val(channels, heading);
        else
            clear_heading(&heading);
    }
    if (channels->len == 0)
        return bv_fail(error, BV_ERROR_INPUT, _("The text has no column of samples"));
    if (!bv_raw_add_channels(survey->recording, channels->len, error))
        return FALSE;
    for (guint i = 0; i < channels->len; i++) {
        const Heading *heading = &g_array_index(channels, Heading, i);
        bv_raw_name_channel(survey->recording, (int)i, heading->label, heading->unit);
        survey->recording->channels[i].kind = heading->kind;
    }
    bv_recording_warn_about(survey->recording, _("Columns that hold no numbers are left out"),
                            left_out);
    return TRUE;
}
