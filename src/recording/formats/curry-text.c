/* Curry: the layout that its text files share. */
#include "recording/formats/curry.h"

#include "base/error.h"
#include "base/lines.h"
#include "base/text.h"

#include <string.h>

#define MOST_KEPT_MB 256 /* the limit of events needs most of it */
#define ENTRY_BYTES 64   /* about what keeping a line costs beside its text */

typedef struct {
    char *section;
    GPtrArray *rows; /* of the open list; else NULL */
    guint list_line;
} Place;

BvCurryText *bv_curry_text_new(void)
{
    BvCurryText *text = g_new0(BvCurryText, 1);
    text->keys = bv_ini_new();
    text->lists =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_ptr_array_unref);
    text->list_names = g_ptr_array_new_with_free_func(g_free);
    return text;
}

void bv_curry_text_free(BvCurryText *text)
{
    g_hash_table_unref(text->keys);
    g_hash_table_unref(text->lists);
    g_ptr_array_unref(text->list_names);
    g_free(text);
}

/* Whether the line is "NAME `word`", with at most a comment after it. */
static gboolean is_mark(const char *line, const char *word)
{
    const char *rest = line + strcspn(line, " \t");
    rest += strspn(rest, " \t");
    if (!g_str_has_prefix(rest, word))
        return FALSE;
    rest += strlen(word);
    rest += strspn(rest, " \t");
    return !*rest || *rest == '#';
}

static void open_list(BvCurryText *text, Place *place, const char *line, guint number)
{
    g_autofree char *name = g_strndup(line, strcspn(line, " \t"));
    place->rows = g_ptr_array_new_with_free_func(g_free);
    place->list_line = number;
    if (g_hash_table_contains(text->lists, name))
        return;
    g_hash_table_insert(text->lists, name, g_ptr_array_ref(place->rows));
    g_ptr_array_add(text->list_names, g_steal_pointer(&name));
}

static void keep_key(BvCurryText *text, const char *section, char *line)
{
    char *equals = strchr(line, '=');
    if (!equals || !section)
        return;
    *equals = 0;
    g_autoptr(GString) key = g_string_new(g_strstrip(line));
    g_string_replace(key, "_", "", 0);
    text->bytes += bv_ini_set(text->keys, section, key->str, g_strstrip(equals + 1));
}

static gboolean take_line(BvCurryText *text, Place *place, char *line, guint number, GError **error)
{
    text->bytes += strlen(line) + ENTRY_BYTES;
    if (place->rows) {
        /* Blank lines are rows too, and only the lines' numbers show them. */
        guint index = number - place->list_line - 1;
        if (index > BV_MAX_ANNOTATIONS)
            return bv_limit_annotations(index, error);
        text->bytes += (index - place->rows->len) * sizeof(char *);
        g_ptr_array_set_size(place->rows, (int)index);
        if (is_mark(line, "END_LIST"))
            g_clear_pointer(&place->rows, g_ptr_array_unref);
        else
            g_ptr_array_add(place->rows, g_strdup(line));
    } else if (is_mark(line, "START_LIST")) {
        open_list(text, place, line, number);
    } else if (is_mark(line, "START")) {
        g_free(place->section);
        place->section = g_strndup(line, strcspn(line, " \t"));
    } else {
        keep_key(text, place->section, line);
    }
    return text->bytes <= (gsize)MOST_KEPT_MB << 20 ||
           bv_fail(error, BV_ERROR_INPUT,
                   _("The header’s settings exceed %d MB, which is the limit"), MOST_KEPT_MB);
}

gboolean bv_curry_text_read(BvCurryText *text, const char *path, GError **error)
{
    g_autoptr(BvLines) lines = bv_lines_open(path, BV_LONGEST_LINE_MB, error);
    Place place = {0};
    gboolean is_good = lines != NULL;
    for (char *line; is_good && (line = bv_lines_next(lines));)
        is_good = take_line(text, &place, g_strstrip(line), bv_lines_number(lines), error);
    is_good = is_good && bv_lines_check(lines, error) &&
              (!place.rows || bv_fail(error, BV_ERROR_INPUT, _("The file is cut off")));
    if (is_good && bv_lines_guess(lines))
        text->guess = bv_lines_guess(lines);
    g_free(place.section);
    g_clear_pointer(&place.rows, g_ptr_array_unref);
    return is_good;
}

static const GPtrArray *rows_of(const BvCurryText *text, const char *name, const char *group)
{
    g_autofree char *whole = g_strconcat(name, group, NULL);
    return g_hash_table_lookup(text->lists, whole);
}

guint bv_curry_count_rows(const BvCurryText *text, const char *name, const char *group)
{
    const GPtrArray *rows = rows_of(text, name, group);
    return rows ? rows->len : 0;
}

const char *bv_curry_row(const BvCurryText *text, const char *name, const char *group, guint index)
{
    const GPtrArray *rows = rows_of(text, name, group);
    return rows && index < rows->len && rows->pdata[index] ? rows->pdata[index] : "";
}

int bv_curry_numbers(const char *row, int count, double *numbers)
{
    g_autofree char *copy = g_strdup(row);
    char *rest;
    int found = 0;
    for (char *word = strtok_r(copy, " \t", &rest);
         word && found < count && bv_text_to_number(word, &numbers[found]);
         word = strtok_r(NULL, " \t", &rest))
        found++;
    return found;
}
