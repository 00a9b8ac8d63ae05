#include "base/table.h"

#include "base/error.h"
#include "base/text.h"

#include <string.h>

#define LINES_TO_SNIFF 100
#define MOST_BREAKS_IN_A_ROW 50
#define MOST_CELLS 1000000
#define MOST_BYTES (64 << 20)

static gboolean is_comment(const char *line)
{
    line += strspn(line, " \t\"");
    /* Not the errors of a spreadsheet, such as #N/A and #DIV/0! */
    return *line == '%' || (*line == '#' && !bv_text_matches("^#(N/A|[A-Z/0]+[!?])", line));
}

/* As in "1,5 -2,5", where the commas are decimal marks. */
static gboolean has_spaced_decimals(const char *line)
{
    return bv_text_matches("(^| )[-+]?\\d+,\\d+ +[-+]?\\d+(,\\d+)?( |$)", line);
}

/* The first separator that most lines have; commas come late, as they may be decimal marks. */
static char find_separator(BvLines *lines)
{
    static const char separators[] = "\t;|,";
    int with[sizeof separators] = {0}, count = 0;
    for (char *line; count < LINES_TO_SNIFF && (line = bv_lines_next(lines));) {
        if (is_comment(line))
            continue;
        count++;
        g_strstrip(line);
        for (int k = 0; separators[k]; k++)
            with[k] +=
                strchr(line, separators[k]) && (separators[k] != ',' || !has_spaced_decimals(line));
    }
    for (int k = 0; separators[k]; k++)
        if (with[k] > 0 && 2 * with[k] >= count)
            return separators[k];
    return ' ';
}

BvTable *bv_table_open(const char *path, GError **error)
{
    g_autoptr(BvLines) first_look = bv_lines_open(path, BV_LONGEST_LINE_MB, error);
    BvLines *lines = first_look ? bv_lines_open(path, BV_LONGEST_LINE_MB, error) : NULL;
    if (!lines)
        return NULL;
    BvTable *table = g_new(BvTable, 1);
    *table =
        (BvTable){lines, find_separator(first_look),
                  g_ptr_array_new_null_terminated(16, NULL, TRUE), .joined = g_string_new(NULL)};
    return table;
}

void bv_table_free(BvTable *table)
{
    bv_lines_free(table->lines);
    g_ptr_array_unref(table->cells);
    g_string_free(table->joined, TRUE);
    g_free(table);
}

/* Ends the cell that starts at `cell`, without its quotes. Returns the next one, or NULL. */
static char *cut_cell(char *cell, char separator)
{
    char *from = cell + strspn(cell, " "), *to = cell;
    gboolean quoted = *from == '"';
    for (from += quoted; *from && (quoted || *from != separator); from++) {
        if (quoted && *from == '"' && from[1] != '"')
            quoted = FALSE;
        else
            *to++ = *(quoted && *from == '"' ? ++from : from);
    }
    char *next = *from ? from + 1 : NULL;
    *to = 0;
    return next;
}

/* The first quote that is not doubled, or NULL. */
static const char *closing_quote(const char *text)
{
    while ((text = strchr(text, '"')) && text[1] == '"')
        text += 2;
    return text;
}

static gboolean ends_within_quotes(const char *line, char separator)
{
    for (const char *cell = line; cell; cell = cell ? cell + 1 : NULL) {
        cell += strspn(cell, " ");
        if (*cell == '"' && !(cell = closing_quote(cell + 1)))
            return TRUE;
        cell = strchr(cell, separator);
    }
    return FALSE;
}

/* A quoted cell may hold line breaks, which become spaces. A quote that nothing closes soon, at the
 * end of a cell, is a stray one and must not swallow the rows below. */
static char *join_quoted_lines(BvTable *table, char *line)
{
    g_string_assign(table->joined, line);
    for (int joins = 0;
         joins < MOST_BREAKS_IN_A_ROW && ends_within_quotes(table->joined->str, table->separator);
         joins++) {
        g_autofree char *ahead = bv_lines_peek(table->lines);
        const char *quote = closing_quote(ahead);
        if (!quote || !(quote[1] == table->separator || strchr("\r\n", quote[1])) ||
            !(line = bv_lines_next(table->lines)))
            break;
        g_string_append_printf(table->joined, " %s", line);
    }
    return table->joined->str;
}

GStrv bv_table_next(BvTable *table)
{
    const char filler[] = {table->separator, ' ', '\t', '"', 0};
    char *line;
    do
        line = bv_lines_next(table->lines);
    while (line && !line[strspn(line, filler)]);
    if (!line)
        return NULL;
    table->line = bv_lines_number(table->lines);
    if (strchr(line, '"') && !is_comment(line))
        line = join_quoted_lines(table, line);
    if (table->separator == ' ')
        g_strstrip(g_strdelimit(line, "\t", ' '));
    g_ptr_array_set_size(table->cells, 0);
    for (char *cell = line, *next; cell; cell = next) {
        next = cut_cell(cell, table->separator);
        g_ptr_array_add(table->cells, g_strstrip(cell));
    }
    return (GStrv)table->cells->pdata;
}

gboolean bv_table_is_comment(GStrv row)
{
    return is_comment(row[0]);
}

GPtrArray *bv_table_read(const char *path, GError **error)
{
    g_autoptr(BvTable) table = bv_table_open(path, error);
    if (!table)
        return NULL;
    g_autoptr(GPtrArray) rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    gsize cells = 0, bytes = 0;
    for (GStrv row; (row = bv_table_next(table));) {
        for (GStrv cell = row; *cell; cell++, cells++)
            bytes += strlen(*cell);
        if (cells > MOST_CELLS || bytes > MOST_BYTES)
            return bv_refuse(error, _("The table is too large: the limit is %d cells or %d MB"),
                             MOST_CELLS, MOST_BYTES >> 20);
        g_ptr_array_add(rows, g_strdupv(row));
    }
    return bv_lines_check(table->lines, error) ? g_steal_pointer(&rows) : NULL;
}

static char fold(char letter)
{
    return (char)(letter == ' ' ? '_' : g_ascii_tolower(letter));
}

int bv_table_column(GStrv row, const char *heading)
{
    for (int i = 0; row[i]; i++)
        for (gsize k = 0; fold(row[i][k]) == fold(heading[k]); k++)
            if (!heading[k])
                return i;
    return -1;
}

const char *bv_table_cell(GStrv row, int column)
{
    for (int i = 0; i <= column && row[i]; i++)
        if (i == column)
            return row[i];
    return "";
}

gboolean bv_table_is_absent(const char *cell)
{
    static const char *const words[] = {"",     "n/a",  "#n/a", "na",  "nan",
                                        "-nan", "null", "none", "inf", "-inf"};
    for (gsize i = 0; i < G_N_ELEMENTS(words); i++)
        if (g_ascii_strcasecmp(cell, words[i]) == 0)
            return TRUE;
    return FALSE;
}
