/* Samples as text, with a line for each sample or for each channel. */
#include "recording/formats/raw.h"

#include "base/error.h"
#include "base/lines.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

#define LONGEST_CHANNEL_MB 128
#define BETWEEN_VALUES " \t;"

/* Returns how many values the line holds, or −1. */
static gint64 spool_line(char *line, double skipped_columns, FILE *spool, GError **error)
{
    gint64 count = -(gint64)skipped_columns;
    char *rest;
    for (char *word = strtok_r(line, BETWEEN_VALUES, &rest); word;
         word = strtok_r(NULL, BETWEEN_VALUES, &rest)) {
        double value = NAN;
        if (++count <= 0)
            continue;
        if (!bv_text_to_number(word, &value) && g_ascii_strcasecmp(word, "NaN") != 0) {
            g_set_error(error, BV_ERROR, BV_ERROR_INPUT, _("“%s” is not a number"), word);
            return -1;
        }
        fwrite(&value, sizeof value, 1, spool);
    }
    return MAX(count, 0);
}

static gboolean spool_lines(const BvRaw *raw, BvLines *lines, double skipped_lines,
                            double skipped_columns, FILE *spool, GError **error)
{
    gint64 rows = 0, length = raw->width;
    for (char *line; (line = bv_lines_next(lines));) {
        if (bv_lines_number(lines) <= skipped_lines)
            continue;
        gint64 count = spool_line(line, skipped_columns, spool, error);
        if (rows++ == 0 && raw->is_by_channel)
            length = count;
        if (count < 0) {
            g_prefix_error(error, _("Line %u: "), bv_lines_number(lines));
            return FALSE;
        }
        if (count != length)
            return bv_fail(error, BV_ERROR_INPUT, _("Line %u holds %.0f values instead of %.0f"),
                           bv_lines_number(lines), (double)count, (double)length);
    }
    if (!bv_lines_check(lines, error))
        return FALSE;
    return !raw->is_by_channel || rows == raw->width ||
           bv_fail(error, BV_ERROR_INPUT, _("There are %.0f lines for %d channels"), (double)rows,
                   raw->width);
}

gboolean bv_raw_spool_text(BvRaw *raw, const char *path, double skipped_lines,
                           double skipped_columns, GError **error)
{
    g_autoptr(BvLines) lines =
        bv_lines_open(path, raw->is_by_channel ? LONGEST_CHANNEL_MB : BV_LONGEST_LINE_MB, error);
    g_autoptr(BvScratch) spool = lines ? bv_raw_begin_spool(raw, error) : NULL;
    if (!spool || !spool_lines(raw, lines, skipped_lines, skipped_columns, spool, error))
        return FALSE;
    raw->file = bv_scratch_finish(spool, error);
    return raw->file != NULL;
}

void bv_raw_warn_of_guess(BvRecording *recording, const char *guess)
{
    if (!guess || !*guess)
        return;
    g_autofree char *warning = g_strdup_printf(
        _("The text is not Unicode, so its encoding was guessed to be %s. If letters look wrong, "
          "save it as UTF-8."),
        guess);
    if (!g_ptr_array_find_with_equal_func(recording->warnings, warning, g_str_equal, NULL))
        bv_recording_warn(recording, "%s", warning);
}
