#include "recording/formats/ini.h"

#include "base/error.h"
#include "base/lines.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

#define MOST_KEPT_BYTES (4 << 20)
#define LARGEST_NUMBER 1e15

static const BvIniList *find_list(const BvIniList *lists, const char *section)
{
    for (; lists && lists->section; lists++)
        if (g_ascii_strcasecmp(lists->section, section) == 0)
            return lists;
    return NULL;
}

BvIni *bv_ini_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

gsize bv_ini_set(BvIni *ini, const char *section, const char *key, const char *value)
{
    g_autofree char *name = g_strconcat(section, "/", key, NULL);
    g_hash_table_insert(ini, g_ascii_strdown(name, -1), g_strdup(value));
    return strlen(name) + strlen(value);
}

/* Makes key="value" into key=value. */
static void unquote(char *line)
{
    char *equals = line + strcspn(line, "=,");
    char *value = *equals == '=' ? equals + 1 + strspn(equals + 1, " \t") : equals;
    if (*value != '"' || !g_str_has_suffix(value + 1, "\""))
        return;
    gsize length = strlen(value) - 2;
    memmove(value, value + 1, length);
    value[length] = 0;
}

/* Returns how many bytes that took. */
static gsize keep(BvIni *ini, const char *section, char *line)
{
    char *equals = strchr(line, '=');
    if (!equals)
        return 0;
    *equals = 0;
    return bv_ini_set(ini, section, g_strstrip(line), g_strstrip(equals + 1));
}

BvIni *bv_ini_read(const char *path, const BvIniList *lists, gpointer data, GError **error)
{
    g_autoptr(BvLines) lines = bv_lines_open(path, BV_LONGEST_LINE_MB, error);
    if (!lines)
        return NULL;
    g_autoptr(BvIni) ini = bv_ini_new();
    g_autofree char *section = g_strdup("");
    const BvIniList *list = NULL;
    gsize kept = 0;
    for (char *line; (line = bv_lines_next(lines));) {
        if (*g_strstrip(line) == ';' || *line == '#')
            continue;
        unquote(line);
        if (*line == '[' && strchr(line, ']') && !strchr(line, '=')) {
            g_free(section);
            section = g_strstrip(g_strndup(line + 1, strcspn(line + 1, "]")));
            list = find_list(lists, section);
        } else if (list && !list->take(line, data, error)) {
            g_prefix_error(error, _("Line %u: "), bv_lines_number(lines));
            return NULL;
        } else if (!list && (kept += keep(ini, section, line)) > MOST_KEPT_BYTES) {
            return bv_refuse(error, _("The header’s settings exceed %d MB, which is the limit"),
                             MOST_KEPT_BYTES >> 20);
        }
    }
    if (bv_lines_guess(lines))
        g_hash_table_insert(ini, g_strdup(BV_INI_GUESS), g_strdup(bv_lines_guess(lines)));
    return bv_lines_check(lines, error) ? g_steal_pointer(&ini) : NULL;
}

const char *bv_ini_text(BvIni *ini, const char *name)
{
    g_autofree char *key = g_ascii_strdown(name, -1);
    const char *value = g_hash_table_lookup(ini, key);
    return value ? value : "";
}

gboolean bv_ini_is(BvIni *ini, const char *name, const char *value)
{
    return g_ascii_strcasecmp(bv_ini_text(ini, name), value) == 0;
}

gboolean bv_ini_number(BvIni *ini, const char *name, double *number, GError **error)
{
    const char *text = bv_ini_text(ini, name), *key = strchr(name, '/') + 1;
    if (!*text)
        return !isnan(*number) || bv_fail(error, BV_ERROR_INPUT, _("The header gives no %s"), key);
    return (bv_text_to_number(text, number) && *number >= 0 && *number < LARGEST_NUMBER) ||
           bv_fail(error, BV_ERROR_INPUT, _("The header has “%s” in place of a valid %s"), text,
                   key);
}

gboolean bv_ini_mentions(const guchar *start, gsize length, const char *words)
{
    g_autoptr(GString) narrow = g_string_new(NULL);
    for (gsize i = 0; i < length; i++)
        if (start[i])
            g_string_append_c(narrow, (char)start[i]);
    return strcasestr(narrow->str, words) != NULL;
}
