#include "recording/file-names.h"

#include "base/text.h"

#include <string.h>

/* Of Unix or Windows. A single slash may be an event's code, or “and/or”. */
#define WHOLE_PATH "(?s)(?<![^\\s“„«\"'(=:])(?:~?/[^/\\s][^/]*/|[a-z]:[\\\\/]|\\\\\\\\\\w|file:/).*"
#define EXTENSION "[^\\s.“„«\"(]\\.(?:[a-z][a-z0-9]+|21e)(?![a-z0-9])|[/\\\\]…"
#define STANDARD_NAME "(?<![\\w-])(?:(?:channels|events|electrodes)\\.tsv|coordsystem\\.json)"

static void add_path(GPtrArray *names, const char *path)
{
    if (!path || !*path)
        return;
    g_ptr_array_add(names, g_filename_display_name(path));
    g_ptr_array_add(names, g_filename_display_basename(path));
}

static int compare_lengths(gconstpointer a, gconstpointer b)
{
    gsize first = strlen(*(char *const *)a), second = strlen(*(char *const *)b);
    return (first < second) - (first > second);
}

/* Only ASCII joins a name to a word: Korean sets its particles right after it. */
static gboolean is_in_word(char c)
{
    return g_ascii_isalnum(c) || c == '_';
}

/* A name takes further endings with it, as its notebook has them. */
static void replace_name(GString *text, const char *name, const char *stand_in)
{
    const char *found;
    for (gsize from = 0; *name && (found = strstr(text->str + from, name));) {
        gsize start = found - text->str, end = start + strlen(name);
        from = start + 1;
        if ((start > 0 && is_in_word(found[-1])) || is_in_word(text->str[end]))
            continue;
        while (is_in_word(text->str[end]) ||
               (text->str[end] == '.' && is_in_word(text->str[end + 1])))
            end++;
        g_string_erase(text, (gssize)start, (gssize)(end - start));
        g_string_insert(text, (gssize)start, stand_in);
        from = start + strlen(stand_in);
    }
}

char *bv_file_names_hide(const BvRecording *recording, const char *other_path, const char *text,
                         const char *stand_in)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    add_path(names, recording->path);
    add_path(names, recording->electrodes_path);
    add_path(names, other_path);
    for (guint i = 0; i < recording->companions->len; i++)
        add_path(names, recording->companions->pdata[i]);
    for (guint i = 0; i < recording->named_files->len; i++)
        add_path(names, recording->named_files->pdata[i]);
    g_ptr_array_sort(names, compare_lengths);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autoptr(GString) hidden = g_string_new(valid);
    for (guint i = 0; i < names->len; i++)
        replace_name(hidden, names->pdata[i], stand_in);
    return g_regex_replace_literal(bv_text_pattern(WHOLE_PATH), hidden->str, -1, 0, stand_in, 0,
                                   NULL);
}

GArray *bv_file_names_hide_in_annotations(const BvRecording *recording, const GArray *annotations,
                                          BvInterval interval)
{
    GArray *copy = bv_annotations_new();
    for (guint i = 0; i < annotations->len; i++) {
        const BvAnnotation *note = &g_array_index(annotations, BvAnnotation, i);
        gboolean touches =
            note->onset_s <= interval.to_s && note->onset_s + note->duration_s >= interval.from_s;
        g_autofree char *hidden =
            touches ? bv_file_names_hide(recording, NULL, note->text, "…") : NULL;
        bv_annotations_add(copy, note->onset_s, note->duration_s, hidden ? hidden : note->text);
    }
    return copy;
}

gboolean bv_file_names_remain(const BvRecording *recording, const char *text)
{
    g_autofree char *plain =
        g_regex_replace_literal(bv_text_pattern(STANDARD_NAME), text, -1, 0, "", 0, NULL);
    g_autoptr(GString) rest = g_string_new(plain);
    for (int i = 0; i < recording->n_channels; i++)
        if (strchr(recording->channels[i].label, '.'))
            replace_name(rest, recording->channels[i].label, "");
    return bv_text_matches(EXTENSION, rest->str);
}
