#include "recording/bids-files.h"

#include "base/error.h"
#include "base/lines.h"

#include <string.h>

#define LARGEST_JSON_BYTES 65536
#define MOST_JSON_BRACKETS 256 /* json-glib recurses without a limit */

/* How many entities `name` has, such as "sub-01" and "ses-2", so that the closest file can win; −1
 * if one of them is not the served file's. A recording has no space, so any may serve it. */
static int shared_entities(const char *name, GStrv served_parts, gboolean takes_any_space)
{
    g_auto(GStrv) parts = g_strsplit(name, "_", -1);
    int shared = 0;
    for (GStrv part = parts; part[1]; part++)
        if (g_strv_contains((const char *const *)served_parts, *part))
            shared++;
        else if (!takes_any_space || !g_str_has_prefix(*part, "space-"))
            return -1;
    return shared;
}

static char *find_closest(const char *folder, const char *path, const char *suffix,
                          gboolean inherits)
{
    g_autofree char *base = g_path_get_basename(path), *best = NULL;
    g_auto(GStrv) parts = g_strsplit(base, "_", -1);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    int most = 0;
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        int shared = g_str_has_suffix(name, suffix) ? shared_entities(name, parts, !inherits) : -1;
        /* One without entities serves a whole data set. */
        shared += inherits && g_str_has_prefix(base, "sub-") && g_str_equal(name, suffix);
        if (shared > most || (best && shared == most && strcmp(name, best) < 0)) {
            g_free(best);
            best = g_strdup(name);
            most = shared;
        }
    }
    return best ? g_build_filename(folder, best, NULL) : NULL;
}

char *bv_bids_beside(const char *path, const char *suffix)
{
    g_autofree char *folder = g_path_get_dirname(path);
    return find_closest(folder, path, suffix, FALSE);
}

char *bv_bids_inherited(const char *path, const char *suffix)
{
    g_autofree char *folder = g_canonicalize_filename(path, NULL);
    for (char *slash; (slash = strrchr(folder, '/'));) {
        *slash = 0;
        char *found = find_closest(*folder ? folder : "/", path, suffix, TRUE);
        if (found || !g_regex_match_simple("/(i?eeg|meg|(sub|ses)-[^/]+)$", folder, G_REGEX_RAW, 0))
            return found;
    }
    return NULL;
}

JsonNode *bv_bids_read_json(const char *path, GError **error)
{
    g_autoptr(BvLines) lines = bv_lines_open(path, BV_LONGEST_LINE_MB, error);
    if (!lines)
        return NULL;
    g_autoptr(GString) text = g_string_new(NULL);
    for (const char *line; text->len <= LARGEST_JSON_BYTES && (line = bv_lines_next(lines));)
        g_string_append(text, line);
    int brackets = 0;
    for (const char *c = text->str; (c = strpbrk(c, "[{")); c++)
        brackets++;
    g_autoptr(JsonNode) root = text->len <= LARGEST_JSON_BYTES && brackets <= MOST_JSON_BRACKETS
                                   ? json_from_string(text->str, NULL)
                                   : NULL;
    return root && JSON_NODE_HOLDS_OBJECT(root)
               ? g_steal_pointer(&root)
               : bv_refuse(error, _("This is not a small JSON object"));
}
