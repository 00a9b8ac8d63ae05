#include "notebook/store.h"

#include "base/error.h"
#include "base/output.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

#define LARGEST_MB 256
#define DEEPEST 100

gboolean bv_store_damaged(const char *path, const char *cause, GError **error)
{
    g_autofree char *name = g_filename_display_name(path);
    return bv_fail(error, BV_ERROR_INPUT, _("%s is damaged, and is left as it is: %s"), name,
                   cause);
}

/* The parser recurses without a limit, and would take a NUL for the end. */
static gboolean is_safe_to_parse(const char *text, gsize length)
{
    int depth = 0;
    int quote = 0;
    for (gsize i = 0; i < length && depth <= DEEPEST; i++) {
        if (quote && text[i] == '\\')
            i++;
        else if (quote ? text[i] == quote : text[i] == '"' || text[i] == '\'')
            quote = quote ? 0 : (guchar)text[i];
        else if (!quote)
            depth += (text[i] == '[' || text[i] == '{') - (text[i] == ']' || text[i] == '}');
    }
    return depth <= DEEPEST && g_utf8_validate_len(text, length, NULL);
}

static gboolean parse(JsonParser *parser, const char *path, int newest, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autofree char *text = NULL;
    gsize length;
    if (!g_file_get_contents(path, &text, &length, &cause))
        return bv_fail(error, BV_ERROR_INPUT, "%s", cause->message);
    if (!is_safe_to_parse(text, length))
        return bv_store_damaged(path, _("it is not JSON text"), error);
    if (!json_parser_load_from_data(parser, text, (gssize)length, &cause)) {
        g_autofree char *message = g_utf8_make_valid(cause->message, -1); /* it quotes the file */
        return bv_store_damaged(path, message, error);
    }
    JsonNode *root = json_parser_get_root(parser);
    double version;
    if (!root || !JSON_NODE_HOLDS_OBJECT(root) ||
        !bv_json_get_number(json_node_get_object(root), "version", &version) || version < 1)
        return bv_store_damaged(path, _("it has no version"), error);
    g_autofree char *name = g_filename_display_name(path);
    return version <= newest ||
           bv_fail(error, BV_ERROR_INPUT, _("%s is from a newer Beamview, and is left as it is"),
                   name);
}

JsonObject *bv_store_read(const char *path, int version, GError **error)
{
    GStatBuf status;
    if (g_stat(path, &status) != 0) {
        JsonObject *contents = json_object_new();
        json_object_set_int_member(contents, "version", version);
        return contents;
    }
    if (!S_ISREG(status.st_mode) || status.st_size > (gint64)LARGEST_MB << 20) {
        bv_store_damaged(path, _("it is too large, or not a file"), error);
        return NULL;
    }
    g_autoptr(JsonParser) parser = json_parser_new();
    return parse(parser, path, version, error) ? json_node_dup_object(json_parser_get_root(parser))
                                               : NULL;
}

static gboolean write_contents(BvOutput *output, JsonObject *contents, GError **error)
{
    g_autoptr(JsonNode) root = json_node_init_object(json_node_alloc(), contents);
    g_autofree char *text = json_to_string(root, TRUE);
    if (strlen(text) >= (gsize)LARGEST_MB << 20) /* it could not be read again */
        return bv_fail(error, BV_ERROR_OUTPUT, _("Saved work is limited to %d MB"), LARGEST_MB);
    fprintf(output->stream, "%s\n", text);
    return bv_output_commit(output, error);
}

gboolean bv_store_write(const char *path, const char *protected_path, JsonObject *contents,
                        GError **error)
{
    g_autoptr(BvOutput) output = bv_output_begin(path, protected_path, error);
    return output && write_contents(output, contents, error);
}

gboolean bv_store_write_shared(const char *path, const char *protected_path, JsonObject *contents,
                               GError **error)
{
    g_autoptr(BvOutput) output = bv_output_begin_shared(path, protected_path, error);
    return output && write_contents(output, contents, error);
}

int bv_store_lock(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    int lock = open(folder, O_RDONLY | O_CLOEXEC);
    while (lock >= 0 && flock(lock, LOCK_EX) != 0 && errno == EINTR)
        continue;
    return lock;
}

void bv_store_unlock(int lock)
{
    if (lock >= 0)
        close(lock);
}

guint64 bv_store_stamp(const char *path)
{
    GStatBuf status;
    if (g_stat(path, &status) != 0)
        return 0;
    const guint64 parts[] = {status.st_ino, status.st_size, status.st_mtim.tv_sec,
                             status.st_mtim.tv_nsec};
    guint64 stamp = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++)
        stamp = (stamp + parts[i]) * 0x9e3779b97f4a7c15U;
    return MAX(stamp, 1);
}
