/* Text recordings: making sense of the first rows. */
#include "recording/formats/sheet.h"

#include "base/error.h"
#include "base/text.h"
#include "recording/labels.h"

#include <math.h>
#include <string.h>

#define ROWS_TO_SURVEY 200
#define LONGEST_CELL 200 /* letters; it bounds the work of the patterns */
#define MOST_COLUMNS (BV_MAX_CHANNELS + 64)

#define RATE                                                                              \
    "(?:sampl\\w*[ _]?(?:rate|freq\\w*)|\\b(?:srate|fs|sfreq)|^\\W*rate)[\\W_]*(?:(?:in " \
    ")?Hz\\W*)?"                                                                          \
    "(\\d+(?:\\.\\d+|,\\d\\d?)?)(?![.,]?\\d| \\d) *(kHz)?"
#define UNIT_AT_END \
    "^(.*?) *(?:[(（\\[](.*)[)）\\]]|(?:^|[ _/,])([nuµμm]?V|[uµμmn]?s|sec|seconds))$"
#define TIME                                           \
    "^((elapsed|rel\\w*|unix)?[ _]?(date[ _]?)?time[ " \
    "_]?(stamps?)?|t|s|ms|sec(ond)?s?|elapsed|zeit)$"
#define COUNTER                                                                               \
    "^((sample|row|frame|packet)s?[ _]?(index|number|no\\.?|id)?|index|n|#|counter|date|not " \
    "used|unnamed: 0)$"
#define MARKS "^(markers? ?(\\d+|channel)?|events?|annotations?|comments?|notes?|elements)$"
#define REFERENCE              \
    "^\\W*ref(?:erence)?(?:[ " \
    "_](?:location|electrode|channel|site)[\\s:=]+|\\s*[:=]\\s*)([\\w+]+)\\s*$"

typedef struct {
    GStrv cells;
    guint line;
    int width;     /* up to the last cell that is not empty */
    int n_numbers; /* none in a comment */
} Row;

typedef struct {
    BvRecording *recording;
    BvSheet *sheet;
    GArray *rows;
    guint first; /* the first row of samples */
    const Row *typical, *headings, *units;
    GString *preamble; /* the rows above the samples, as one text */
} Survey;

static void clear_row(gpointer row)
{
    g_strfreev(((Row *)row)->cells);
}

static const Row *row_at(const Survey *survey, guint index)
{
    return &g_array_index(survey->rows, Row, index);
}

/* The groups of the first match from index 1, or NULL. */
static GStrv groups_of(const char *pattern, const char *text)
{
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(bv_text_pattern(pattern), text, 0, &match) ? g_match_info_fetch_all(match)
                                                                    : NULL;
}

static gboolean is_number(const char *cell)
{
    double number;
    return bv_text_to_number(cell, &number);
}

static gboolean read_rows(const char *path, GArray *rows, GError **error)
{
    g_autoptr(BvTable) table = bv_table_open(path, error);
    if (!table)
        return FALSE;
    for (GStrv cells; rows->len < ROWS_TO_SURVEY && (cells = bv_table_next(table));) {
        Row row = {.line = bv_lines_number(table->lines)};
        for (int i = 0; cells[i]; i++) {
            row.width = *cells[i] ? i + 1 : row.width;
            row.n_numbers += !bv_table_is_comment(cells) && is_number(cells[i]);
        }
        if (row.width > MOST_COLUMNS)
            return bv_limit_channels(row.width, error);
        row.cells = g_new0(char *, row.width + 2);
        for (int i = 0; i <= row.width && cells[i]; i++)
            row.cells[i] =
                g_utf8_substring(cells[i], 0, MIN(g_utf8_strlen(cells[i], -1), LONGEST_CELL));
        g_array_append_val(rows, row);
    }
    return bv_lines_check(table->lines, error);
}

/* The last row with the count of numbers that accounts for most numbers. */
static const Row *find_typical(const Survey *survey)
{
    int totals[MOST_COLUMNS + 1] = {0};
    const Row *typical = NULL;
    for (guint i = 0; i < survey->rows->len; i++) {
        const Row *row = row_at(survey, i);
        totals[row->n_numbers] += row->n_numbers;
        if (row->n_numbers > 0 &&
            (!typical || totals[row->n_numbers] >= totals[typical->n_numbers]))
            typical = row;
    }
    return typical;
}

static gboolean holds_samples(const Row *row, const Row *typical)
{
    gboolean has_words = FALSE, has_fractions = FALSE;
    for (int i = 0; i < MIN(row->width, typical->width); i++) {
        const char *cell = row->cells[i];
        has_fractions |= is_number(cell) && strpbrk(cell, ".,-");
        has_words |= !is_number(cell) && !bv_table_is_absent(cell) && is_number(typical->cells[i]);
    }
    /* "time,1,2,3" is a heading, but "0.0,1.5,oops" is a faulty sample. */
    gboolean is_mostly_numbers = 2 * row->n_numbers > typical->n_numbers;
    if (has_words)
        return is_mostly_numbers && has_fractions && row->width == typical->width;
    return is_mostly_numbers || (row->n_numbers > 0 && row->width >= typical->width);
}

static gboolean holds_units(const Row *row)
{
    int units = 0, others = 0;
    for (int i = 0; i < row->width; i++) {
        g_autofree char *unit = g_strstrip(g_strdelimit(g_strdup(row->cells[i]), "()[]", ' '));
        gboolean is_unit =
            bv_microvolts_per(unit) > 0 || bv_text_matches("^(-|[(\\[].*[)\\]])$", row->cells[i]);
        units += is_unit;
        others += *unit && !is_unit;
    }
    return units > 0 && units >= others;
}

/* Numpy puts "# " before the headings. */
static void uncomment(Row *row)
{
    char *first = row->cells[0];
    first[strspn(first, " ")] = ' ';
    if (!*g_strstrip(first) && row->width > 1) {
        g_free(first);
        memmove(row->cells, row->cells + 1, sizeof *row->cells * (row->width-- + 1));
    }
}

/* The nearest row above the samples that is neither a remark, a title nor the units. */
static gboolean find_headings(Survey *survey, GError **error)
{
    const Row *typical = survey->typical;
    for (guint i = survey->first; i-- > 0 && !survey->headings;) {
        Row *row = &g_array_index(survey->rows, Row, i);
        g_autofree char *text = g_strjoinv(" ", row->cells);
        gboolean is_comment = bv_table_is_comment(row->cells);
        if (bv_text_matches(RATE, text) || bv_text_matches(REFERENCE, text) ||
            (is_comment && strpbrk(text, "=:")))
            continue;
        if (is_comment && row->width == typical->width && !row->cells[0][1])
            is_comment = FALSE; /* a column that is called # */
        else if (is_comment)
            uncomment(row);
        if (holds_units(row))
            survey->units = row;
        else if (is_comment ? row->width == typical->width : row->width > 1 || typical->width == 1)
            survey->headings = row;
    }
    const Row *headings = survey->headings;
    if (!headings)
        return TRUE;
    int n_empty = 0, width = headings->width;
    for (int i = typical->width; i < width; i++)
        n_empty += bv_text_matches(MARKS, headings->cells[i]) || typical->cells[typical->width];
    return width == typical->width + n_empty ||
           bv_fail(error, BV_ERROR_INPUT,
                   _("Line %u has %d headings, but line %u has %d values; the separator or the "
                     "decimal mark may be mixed up"),
                   headings->line, width, typical->line, typical->width);
}

static void read_preamble(Survey *survey)
{
    for (guint i = 0; i < survey->first; i++) {
        g_autofree char *text = g_strjoinv(" ", row_at(survey, i)->cells);
        g_string_append_printf(survey->preamble, "%s\n", text);
        g_auto(GStrv) groups = groups_of(RATE, text);
        if (groups && bv_text_to_number(groups[1], &survey->sheet->stated_rate_hz) && groups[2])
            survey->sheet->stated_rate_hz *= 1000;
        g_auto(GStrv) reference = groups_of(REFERENCE, text);
        if (reference)
            survey->recording->stated_reference = g_intern_string(reference[1]);
    }
    survey->recording->format = bv_text_matches("OpenBCI", survey->preamble->str) ? "OpenBCI"
                                : bv_text_matches("Right AUX|RAW_TP9", survey->preamble->str)
                                    ? "Muse"
                                    : "Text";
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
static char *openbci_heading(const Survey *survey, int column)
{
    g_auto(GStrv) groups = groups_of("channels *= *(\\d{1,3})", survey->preamble->str);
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
static Heading heading_of(const Survey *survey, int column)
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
    g_auto(GStrv) groups = groups_of(UNIT_AT_END, cell);
    const char *own = groups ? groups[g_strv_length(groups) - 1] : "";
    if (groups &&
        (bv_microvolts_per(own) > 0 || seconds_per(own) > 0 || bv_text_matches(TIME, groups[1]))) {
        clear_heading(&heading);
        heading = (Heading){g_strdup(*groups[1] ? groups[1] : cell), g_strdup(own)};
    }
    heading.kind = bv_label_is_auxiliary(heading.label) ? BV_CHANNEL_OTHER : BV_CHANNEL_EEG;
    if (!*heading.unit && heading.kind == BV_CHANNEL_EEG &&
        !g_str_equal(survey->recording->format, "Text")) {
        g_free(heading.unit);
        heading.unit = g_strdup("µV");
    }
    return heading;
}

/* The step of a column that rises evenly, but for rounding; otherwise 0. */
static double even_step(const Survey *survey, int column)
{
    double previous = NAN, smallest = INFINITY, largest = 0;
    guint count = 0;
    for (guint i = survey->first; i < survey->rows->len; i++) {
        double value;
        if (!bv_text_to_number(bv_table_cell(row_at(survey, i)->cells, column), &value))
            continue;
        smallest = fmin(smallest, value - previous);
        largest = fmax(largest, value - previous);
        previous = value;
        count++;
    }
    return count > 3 && smallest > 0 && largest <= 2 * smallest ? largest : 0;
}

static BvColumnRole role_of(const Survey *survey, int column, const Heading *heading,
                            GPtrArray *left_out)
{
    const char *cell = bv_table_cell(survey->typical->cells, column), *label = heading->label;
    double time_s, step = column == 0 && survey->typical->width > 1 ? even_step(survey, column) : 0;
    if (bv_text_matches(TIME, label) ||
        (!is_number(cell) && bv_sheet_parse_clock(cell, &time_s, NULL)))
        return BV_COLUMN_TIME;
    if (bv_text_matches(MARKS, label))
        return BV_COLUMN_MARKS;
    if (bv_text_matches(COUNTER, label) || (step == 1 && !*label))
        return BV_COLUMN_UNUSED;
    if (step > 0 && step < 0.1 && !*label) {
        bv_recording_warn(survey->recording,
                          _("The first column rises evenly, and is taken as the time."));
        return BV_COLUMN_TIME;
    }
    for (guint i = survey->first; i < survey->rows->len; i++)
        if (is_number(bv_table_cell(row_at(survey, i)->cells, column)))
            return BV_COLUMN_CHANNEL;
    if (*label && bv_table_is_absent(cell))
        return BV_COLUMN_CHANNEL;
    if (*label || *cell)
        g_ptr_array_add(left_out, g_strdup(*label ? label : cell));
    return BV_COLUMN_UNUSED;
}

static gboolean assign_columns(Survey *survey, GError **error)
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

static gboolean check_kind(const Survey *survey, GError **error)
{
    static const char *const telling[][2] = {
        {"onset", "duration"}, {"name", "x"}, {"name", "type"}, {"theta", "phi"}};
    if (bv_text_matches("^(\\{|<[?!]|\\[\\s*([{[]|$))", row_at(survey, 0)->cells[0]))
        return bv_fail(error, BV_ERROR_INPUT, _("This is JSON or markup, not a recording"));
    g_autofree char *name = g_filename_display_basename(survey->recording->path);
    if (bv_text_matches("\\.(ced|elc|sfp|locs?)$", name))
        return bv_fail(error, BV_ERROR_INPUT, _("These are electrode positions, not a recording"));
    for (guint i = 0; i < survey->first; i++)
        for (gsize k = 0; k < G_N_ELEMENTS(telling); k++)
            if (bv_table_column(row_at(survey, i)->cells, telling[k][0]) >= 0 &&
                bv_table_column(row_at(survey, i)->cells, telling[k][1]) >= 0)
                return bv_fail(
                    error, BV_ERROR_INPUT,
                    _("This is a table of events, channels or electrodes, not a recording"));
    return TRUE;
}

gboolean bv_sheet_survey(BvRecording *recording, BvSheet *sheet, GError **error)
{
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(Row));
    g_array_set_clear_func(rows, clear_row);
    g_autoptr(GString) preamble = g_string_new(NULL);
    Survey survey = {recording, sheet, rows, .preamble = preamble};
    if (!read_rows(recording->path, rows, error))
        return FALSE;
    survey.typical = find_typical(&survey);
    while (survey.typical && !holds_samples(row_at(&survey, survey.first), survey.typical))
        survey.first++;
    if (!survey.typical || rows->len - survey.first < 2)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("This text is not a recording: it has no rows of numbers"));
    sheet->first_line = row_at(&survey, survey.first)->line;
    read_preamble(&survey);
    if (!check_kind(&survey, error) || !find_headings(&survey, error))
        return FALSE;
    if (!survey.headings)
        bv_recording_warn(recording,
                          _("The file does not name its channels, so they are numbered."));
    return assign_columns(&survey, error);
}
