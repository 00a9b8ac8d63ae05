/* Text recordings: the rows of samples. */
#include "recording/formats/sheet.h"

#include "base/error.h"
#include "base/text.h"

#include <math.h>

#define DISPUTED_RATE 0.02
#define ROWS_FOR_A_PACE 20000

typedef struct {
    BvRecording *recording;
    BvSheet sheet;
    BvSheetMarks *marks;
    double *frame;
    BvSheetFilling *fillings; /* of each channel */
    int n_needed;             /* cells that a row must have */
    guint short_line;         /* may only be the last, which is then cut off */
    gint64 n_clocks;          /* times of day so far */
    guint previous_line;
    guint n_breaks,
        first_break; /* places where empty rows part the samples, and the first's line */
} Parser;

static void clear_parser(Parser *parser)
{
    g_free(parser->sheet.roles);
    g_free(parser->frame);
    g_free(parser->fillings);
    g_array_unref(parser->sheet.times);
    g_clear_pointer(&parser->marks, bv_sheet_marks_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Parser, clear_parser)

static gboolean take_time(Parser *parser, const char *cell, GError **error)
{
    BvSheetClock clock = {NAN};
    gboolean is_first = parser->n_clocks == 0;
    if (!bv_text_to_number(cell, &clock.time_s) && !bv_table_is_absent(cell)) {
        if (!bv_sheet_parse_clock(cell, &clock, is_first ? &parser->recording->start : NULL))
            return bv_fail(error, BV_ERROR_INPUT, _("“%s” is not a time"), cell);
        parser->n_clocks++;
        parser->sheet.time_unit_s = 1;
        parser->sheet.is_local_clock = !clock.has_zone;
    }
    g_array_append_val(parser->sheet.times, clock.time_s);
    return TRUE;
}

static gboolean take_value(Parser *parser, int channel, const char *cell, GError **error)
{
    double *value = &parser->frame[channel];
    *value = NAN;
    /* Headsets write words and question marks among a sensor's values. */
    if (!bv_text_to_number(cell, value) && !bv_table_is_absent(cell) &&
        parser->recording->channels[channel].kind != BV_CHANNEL_OTHER)
        return bv_fail(error, BV_ERROR_INPUT, _("“%s” is not a number"), cell);
    bv_sheet_count_cell(&parser->fillings[channel], *value);
    return TRUE;
}

static gboolean take_values(Parser *parser, GStrv row, GError **error)
{
    for (int i = 0, channel = 0; i < parser->n_needed; i++) {
        BvColumnRole role = parser->sheet.roles[i];
        if ((role == BV_COLUMN_TIME && !take_time(parser, row[i], error)) ||
            (role == BV_COLUMN_CHANNEL && !take_value(parser, channel++, row[i], error)))
            return FALSE;
    }
    return TRUE;
}

static gboolean has_values(const Parser *parser, GStrv row, int length)
{
    for (int i = 0; i < MIN(length, parser->n_needed); i++)
        if (parser->sheet.roles[i] == BV_COLUMN_CHANNEL && *row[i])
            return TRUE;
    return FALSE;
}

static gboolean take_row(Parser *parser, const BvTable *table, FILE *spool, GError **error)
{
    BvRaw *raw = parser->recording->parser_state;
    GStrv row = (GStrv)table->cells->pdata;
    int length = (int)table->cells->len;
    for (int i = parser->sheet.n_columns; i < length; i++)
        if (*row[i])
            return bv_fail(error, BV_ERROR_INPUT, _("There are %d values instead of %d"), length,
                           parser->sheet.n_columns);
    gboolean has_mark = bv_sheet_marks_take(parser->marks, row, length);
    if (!bv_limit_annotations(parser->recording->notes->len, error))
        return FALSE;
    if (has_mark && !has_values(parser, row, length)) /* Muse's apps give an event its own row */
        return TRUE;
    if (length < parser->n_needed) {
        parser->short_line = table->line;
        return TRUE;
    }
    if (!take_values(parser, row, error))
        return FALSE;
    fwrite(parser->frame, sizeof(double), raw->width, spool);
    return ++raw->n_samples != ROWS_FOR_A_PACE || bv_sheet_check_pace(&parser->sheet, error);
}

static gboolean read_rows(Parser *parser, FILE *spool, GError **error)
{
    g_autoptr(BvTable) table = bv_table_open(parser->recording->path, error);
    if (!table)
        return FALSE;
    for (GStrv row; (row = bv_table_next(table));) {
        guint line = table->line;
        if (line > parser->sheet.first_line && line > parser->previous_line + 1 &&
            parser->n_breaks++ == 0)
            parser->first_break = parser->previous_line + 1;
        parser->previous_line = bv_lines_number(table->lines);
        if (line < parser->sheet.first_line || bv_table_is_comment(row))
            continue;
        if (parser->short_line)
            return bv_fail(error, BV_ERROR_INPUT, _("Line %u has fewer than %d values"),
                           parser->short_line, parser->n_needed);
        if (!take_row(parser, table, spool, error)) {
            g_prefix_error(error, _("Line %u: "), line);
            return FALSE;
        }
    }
    if (parser->short_line)
        bv_recording_warn(parser->recording, _("The last line is incomplete, and is left out."));
    bv_raw_warn_of_guess(parser->recording, bv_lines_guess(table->lines));
    return bv_lines_check(table->lines, error);
}

static gboolean needs_rate(GError **error)
{
    return bv_fail(
        error, BV_ERROR_NEEDS_RATE,
        _("The text gives neither its sampling rate nor usable times, so the rate must be given"));
}

/* What the file states comes before what its times show. A correction is applied later, on top. */
static gboolean settle_rate(Parser *parser, double given_hz, GError **error)
{
    BvRecording *recording = parser->recording;
    BvSheet *sheet = &parser->sheet;
    BvRaw *raw = recording->parser_state;
    if (!bv_sheet_follow_times(recording, sheet, error))
        return FALSE;
    double stated_hz = sheet->stated_rate_hz;
    if (stated_hz > 0 && raw->rate_hz > 0 && fabs(raw->rate_hz / stated_hz - 1) > DISPUTED_RATE) {
        bv_recording_warn(recording, _("Read at the stated %g Hz, although the times give %g Hz."),
                          stated_hz, raw->rate_hz);
        g_array_set_size(raw->stamps, 0);
    }
    /* An empty row after every row is only double spacing. */
    if (raw->stamps->len == 0 && parser->n_breaks > 0 && parser->n_breaks + 1 < raw->n_samples)
        bv_recording_warn(recording,
                          _("Empty rows are passed over, the first at line %u. If they stand for "
                            "lost samples, later times are shifted."),
                          parser->first_break);
    raw->rate_hz = stated_hz > 0 ? stated_hz : raw->rate_hz > 0 ? raw->rate_hz : given_hz;
    return raw->rate_hz > 0 || needs_rate(error);
}

static gboolean open_file(BvRecording *recording, const BvCorrections *corrections, GError **error)
{
    BvRaw *raw = bv_raw_new(recording);
    g_auto(Parser) parser = {recording, {.times = g_array_new(FALSE, FALSE, sizeof(double))}};
    BvSheet *sheet = &parser.sheet;
    if (!bv_sheet_survey(recording, sheet, error) ||
        (sheet->stated_rate_hz > 0 && !bv_limit_rate(sheet->stated_rate_hz, error)))
        return FALSE;
    gboolean has_rate = sheet->stated_rate_hz > 0 || corrections->rate_hz > 0;
    for (int i = 0; i < sheet->n_columns; i++) {
        has_rate |= sheet->roles[i] == BV_COLUMN_TIME;
        if (sheet->roles[i] == BV_COLUMN_CHANNEL || sheet->roles[i] == BV_COLUMN_TIME)
            parser.n_needed = i + 1;
    }
    if (!has_rate)
        return needs_rate(error);
    parser.frame = g_new0(double, raw->width);
    parser.fillings = g_new0(BvSheetFilling, raw->width);
    parser.marks = bv_sheet_marks_new(recording, sheet);
    g_autoptr(BvScratch) spool = bv_raw_begin_spool(raw, error);
    if (!spool || !read_rows(&parser, spool, error) ||
        !bv_sheet_hold_slow_channels(recording, parser.fillings, spool, error))
        return FALSE;
    raw->file = bv_scratch_finish(spool, error);
    if (!raw->file || !settle_rate(&parser, corrections->rate_hz, error))
        return FALSE;
    bv_sheet_marks_finish(parser.marks);
    return bv_raw_lay_out(recording, 0.5 / raw->rate_hz, error);
}

const BvParser bv_text_parser = {
    bv_lines_recognise, open_file,          bv_raw_read,
    bv_raw_free,        .name = N_("text"), .unclaimed_endings = BV_ENDINGS("csv", "tsv", "txt")};
