/* Text recordings: making sense of the first rows. */
#include "recording/formats/sheet-survey.h"

#include "base/error.h"
#include "base/text.h"

#include <string.h>

#define ROWS_TO_SURVEY 200
#define LONGEST_CELL 200 /* letters; it bounds the work of the patterns */
#define MOST_COLUMNS (BV_MAX_CHANNELS + 64)

#define RATE_WORDS \
    "sampl\\w*[ _]?(?:rate|freq\\w*)|\\bsampling(?=:)|\\b(?:srate|fs|sfreq)|^\\W*rate"
#define RATE                                            \
    "(?:" RATE_WORDS ")[\\W_]*(?:(?:in )?Hz\\W*|eeg_)?" \
    "(\\d+(?:\\.\\d+|,\\d\\d?)?)(?![.,]?\\d| \\d) *(kHz)?"
#define REFERENCE              \
    "^\\W*ref(?:erence)?(?:[ " \
    "_](?:location|electrode|channel|site)[\\s:=]+|\\s*[:=]\\s*)([\\w+]+)\\s*$"

static void clear_row(gpointer row)
{
    g_strfreev(((BvSheetRow *)row)->cells);
}

static const BvSheetRow *row_at(const BvSheetSurvey *survey, guint index)
{
    return &g_array_index(survey->rows, BvSheetRow, index);
}

static gboolean is_number(const char *cell)
{
    double number;
    return bv_text_to_number(cell, &number);
}

static gboolean add_row(GArray *rows, GStrv cells, guint line, GError **error)
{
    BvSheetRow row = {.line = line};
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
    return TRUE;
}

/* Emotiv's older files have their headings in one cell, as "labels:COUNTER AF3 F7". Or NULL. */
static GStrv listed_headings(GStrv cells)
{
    for (; *cells; cells++) {
        g_auto(GStrv) groups = bv_text_groups("(?:^|, *)labels: *([^, ][^,]*)", *cells);
        if (groups)
            return g_regex_split(bv_text_pattern(" +"), g_strstrip(groups[1]), 0);
    }
    return NULL;
}

static gboolean read_rows(const char *path, GArray *rows, GError **error)
{
    g_autoptr(BvTable) table = bv_table_open(path, error);
    if (!table)
        return FALSE;
    for (GStrv cells; rows->len < ROWS_TO_SURVEY && (cells = bv_table_next(table));) {
        guint line = table->line;
        g_auto(GStrv) listed = listed_headings(cells);
        if (!add_row(rows, cells, line, error) || (listed && !add_row(rows, listed, line, error)))
            return FALSE;
    }
    return bv_lines_check(table->lines, error);
}

/* The last row with the count of numbers that accounts for most numbers. */
static const BvSheetRow *find_typical(const BvSheetSurvey *survey)
{
    int totals[MOST_COLUMNS + 1] = {0};
    const BvSheetRow *typical = NULL;
    for (guint i = 0; i < survey->rows->len; i++) {
        const BvSheetRow *row = row_at(survey, i);
        totals[row->n_numbers] += row->n_numbers;
        if (row->n_numbers > 0 &&
            (!typical || totals[row->n_numbers] >= totals[typical->n_numbers]))
            typical = row;
    }
    return typical;
}

static gboolean holds_samples(const BvSheetRow *row, const BvSheetRow *typical)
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

static gboolean holds_units(const BvSheetRow *row)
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
static void uncomment(BvSheetRow *row)
{
    char *first = row->cells[0];
    first[strspn(first, " ")] = ' ';
    if (!*g_strstrip(first) && row->width > 1) {
        g_free(first);
        memmove(row->cells, row->cells + 1, sizeof *row->cells * (row->width-- + 1));
    }
}

/* The nearest row above the samples that is neither a remark, a title nor the units. */
static gboolean find_headings(BvSheetSurvey *survey, GError **error)
{
    const BvSheetRow *typical = survey->typical;
    for (guint i = survey->first; i-- > 0 && !survey->headings;) {
        BvSheetRow *row = &g_array_index(survey->rows, BvSheetRow, i);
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
    const BvSheetRow *headings = survey->headings;
    if (!headings)
        return TRUE;
    int n_empty = 0, width = headings->width;
    for (int i = typical->width; i < width; i++)
        n_empty +=
            bv_sheet_column_is_optional(headings->cells[i]) || typical->cells[typical->width];
    return width == typical->width + n_empty ||
           bv_fail(error, BV_ERROR_INPUT,
                   _("Line %u has %d headings, but line %u has %d values; the separator or the "
                     "decimal mark may be mixed up"),
                   headings->line, width, typical->line, typical->width);
}

static const char *format_of(const char *preamble)
{
    static const char *const signs[][2] = {
        {"OpenBCI", "OpenBCI"},
        {"Right AUX|RAW_TP9", "Muse"},
        {"\\bTime:\\d+Hz", "OpenViBE"},
        {"units:emotiv|labels:COUNTER|\\bEEG\\.Counter", "Emotiv"}};
    for (gsize i = 0; i < G_N_ELEMENTS(signs); i++)
        if (bv_text_matches(signs[i][0], preamble))
            return signs[i][1];
    return "Text";
}

static void read_preamble(BvSheetSurvey *survey)
{
    for (guint i = 0; i < survey->first; i++) {
        g_autofree char *text = g_strjoinv(" ", row_at(survey, i)->cells);
        g_string_append_printf(survey->preamble, "%s\n", text);
        g_auto(GStrv) groups = bv_text_groups(RATE, text);
        if (groups && bv_text_to_number(groups[1], &survey->sheet->stated_rate_hz) && groups[2])
            survey->sheet->stated_rate_hz *= 1000;
        g_auto(GStrv) reference = bv_text_groups(REFERENCE, text);
        if (reference)
            survey->recording->stated_reference = g_intern_string(reference[1]);
    }
    survey->recording->format = format_of(survey->preamble->str);
}

static gboolean check_kind(const BvSheetSurvey *survey, GError **error)
{
    static const char *const telling[][2] = {
        {"onset", "duration"}, {"name", "x"}, {"name", "type"}, {"theta", "phi"}};
    if (bv_text_matches("^(\\{|<[?!]|\\[\\s*([{[]|$))", row_at(survey, 0)->cells[0]))
        return bv_fail(error, BV_ERROR_INPUT, _("This is JSON or markup, not a recording"));
    g_autofree char *name = g_filename_display_basename(survey->recording->path);
    if (bv_text_matches("\\.(ced|elc|sfp|locs?)$", name))
        return bv_fail(error, BV_ERROR_INPUT, _("These are electrode positions, not a recording"));
    if (bv_text_matches("\\bTime:[\\dx:]+ End Time", survey->preamble->str))
        return bv_fail(error, BV_ERROR_INPUT,
                       _("This OpenViBE file holds spectra or features, not a signal"));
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
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(BvSheetRow));
    g_array_set_clear_func(rows, clear_row);
    g_autoptr(GString) preamble = g_string_new(NULL);
    BvSheetSurvey survey = {recording, sheet, rows, .preamble = preamble};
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
    return bv_sheet_assign_columns(&survey, error);
}
