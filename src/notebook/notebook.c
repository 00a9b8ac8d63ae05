#include "notebook/notebook.h"

#include "base/output.h"
#include "base/portal.h"
#include "notebook/entries.h"
#include "notebook/store.h"
#include "recording/fingerprint.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <unistd.h>

/* In a notebook that is kept apart: the one beside the recording, as it was last taken in. */
#define BASE_MEMBER "beside"

static JsonObject *new_contents(void)
{
    JsonObject *contents = json_object_new();
    json_object_set_int_member(contents, "version", BV_NOTEBOOK_VERSION);
    return contents;
}

static gboolean holds_work(JsonObject *contents)
{
    gboolean holds = FALSE;
    for (BvWorkPart part = 0; part < BV_N_WORK_PARTS && !holds; part++)
        holds = bv_entries_count(contents, part) > 0;
    return holds;
}

/* Makes in `to` the changes that lead from `base` to `from`. */
static gboolean merge(JsonObject *base, const BvShelved *from, JsonObject *to, const char *to_path,
                      GError **error)
{
    for (BvWorkPart part = 0; part < BV_N_WORK_PARTS; part++) {
        g_autoptr(GHashTable) entries = bv_entries_read(to, part, to_path, error);
        g_autoptr(GHashTable) before = entries ? bv_entries_read(base, part, to_path, error) : NULL;
        g_autoptr(GHashTable) after =
            before ? bv_entries_read(from->contents, part, from->path, error) : NULL;
        if (!after)
            return FALSE;
        g_autoptr(GHashTable) changes = bv_entries_changes(before, after);
        bv_entries_apply(entries, changes);
        if (g_hash_table_size(changes) > 0)
            bv_entries_write(entries, to, part);
    }
    return TRUE;
}

static void find_foreign(BvNotebook *notebook, const BvShelf *shelf)
{
    for (guint i = 0; notebook->fingerprint && i < shelf->files->len; i++) {
        const BvShelved *file = shelf->files->pdata[i];
        const char *stored = bv_shelved_fingerprint(file);
        if (stored && !bv_fingerprint_matches(stored, notebook->fingerprint) &&
            holds_work(file->contents) &&
            (!notebook->foreign || file->saved_us > notebook->foreign->saved_us))
            notebook->foreign = file;
    }
}

static void find_files(BvNotebook *notebook)
{
    g_autofree char *beside = bv_shelf_stem_beside(notebook->recording_path);
    g_autofree char *apart = bv_shelf_stem_apart(notebook->recording_path);
    notebook->shelf_beside = bv_shelf_read(beside);
    notebook->shelf_apart = bv_shelf_read(apart);
    find_foreign(notebook, notebook->shelf_beside);
    find_foreign(notebook, notebook->shelf_apart);
    /* Only now: a stray that does not match was never under this recording's name. */
    if (beside)
        bv_shelf_add_strays(notebook->shelf_apart, notebook->recording_path);
    notebook->n_candidates = notebook->shelf_beside->files->len + notebook->shelf_apart->files->len;
    notebook->beside = bv_shelf_find(notebook->shelf_beside, notebook->fingerprint);
    notebook->apart = bv_shelf_find(notebook->shelf_apart, notebook->fingerprint);
    if (notebook->beside && notebook->beside->error &&
        g_access(notebook->beside->path, R_OK) != 0 && errno == EACCES) {
        notebook->barred_path = notebook->beside->path;
        notebook->beside = NULL;
    }
}

/* NULL if it began as a plain copy. What has changed beside the recording since cannot then be
 * told, so the two stay apart. */
static JsonObject *base_of(const BvShelved *apart)
{
    return bv_json_get_object(apart->contents, BASE_MEMBER);
}

static gboolean check_readable(const BvShelved *file, GError **error)
{
    if (file && file->error)
        g_propagate_error(error, g_error_copy(file->error));
    return !file || !file->error;
}

BvNotebook *bv_notebook_read(const char *recording_path, const char *fingerprint, GError **error)
{
    g_autoptr(BvNotebook) notebook = g_new0(BvNotebook, 1);
    notebook->recording_path = g_strdup(recording_path);
    notebook->fingerprint = g_strdup(fingerprint);
    find_files(notebook);
    const BvShelved *apart = notebook->apart, *beside = notebook->beside;
    notebook->source = apart ? apart : beside;
    if (!check_readable(notebook->source, error))
        return NULL;
    notebook->contents =
        notebook->source ? json_object_ref(notebook->source->contents) : new_contents();
    notebook->apart_path = apart ? g_strdup(apart->path) : NULL;
    if (apart && beside && base_of(apart) &&
        !(check_readable(beside, error) &&
          merge(base_of(apart), beside, notebook->contents, apart->path, error)))
        return NULL;
    return g_steal_pointer(&notebook);
}

/* A copy that was cut off must not weaken the fingerprint. */
static void put_fingerprint(const BvNotebook *notebook)
{
    const char *stored = bv_shelved_fingerprint(notebook->source);
    if (notebook->fingerprint && (!stored || strlen(stored) < strlen(notebook->fingerprint)))
        json_object_set_string_member(notebook->contents, "fingerprint", notebook->fingerprint);
}

/* NULL if it cannot be kept there. */
static char *path_beside(const BvNotebook *notebook)
{
    if (!notebook->shelf_beside->stem || notebook->barred_path ||
        (notebook->apart && !base_of(notebook->apart)))
        return NULL;
    g_autofree char *path = notebook->beside ? g_strdup(notebook->beside->path)
                                             : bv_shelf_free_path(notebook->shelf_beside);
    return bv_output_folder_allows(path) ? g_steal_pointer(&path) : NULL;
}

/* Members that we do not know may have been added beside the recording in the meantime. */
static void keep_member(JsonObject *from, const char *name, JsonNode *member, gpointer to)
{
    if (!json_object_has_member(to, name))
        json_object_set_member(to, name, json_node_copy(member));
}

static gboolean write_beside(BvNotebook *notebook, const char *path, GError **error)
{
    if (notebook->apart) {
        json_object_remove_member(notebook->contents, BASE_MEMBER);
        bv_shelf_note_recording(notebook->contents, NULL);
    }
    if (notebook->apart && notebook->beside)
        json_object_foreach_member(notebook->beside->contents, keep_member, notebook->contents);
    if (!bv_store_write_shared(path, notebook->recording_path, notebook->contents, error))
        return FALSE;
    if (notebook->apart)
        g_unlink(notebook->apart->path);
    g_clear_pointer(&notebook->apart_path, g_free);
    return TRUE;
}

/* The contents may be the very object that was read beside the recording, so that is read anew. */
static gboolean put_base(const BvNotebook *notebook, GError **error)
{
    if (!notebook->shelf_beside->stem ||
        (notebook->apart && !(notebook->beside && base_of(notebook->apart))))
        return TRUE;
    JsonObject *base = notebook->beside
                           ? bv_store_read(notebook->beside->path, BV_NOTEBOOK_VERSION, error)
                           : new_contents();
    if (base)
        json_object_set_object_member(notebook->contents, BASE_MEMBER, base);
    return base != NULL;
}

static gboolean write_apart(BvNotebook *notebook, GError **error)
{
    const char *stem = notebook->shelf_apart->stem;
    g_autofree char *folder = g_path_get_dirname(stem);
    g_mkdir_with_parents(folder, 0700);
    /* A stray takes the name that goes with its recording's new place. */
    gboolean is_stray = notebook->apart && !g_str_has_prefix(notebook->apart->path, stem);
    g_autofree char *path = notebook->apart && !is_stray
                                ? g_strdup(notebook->apart->path)
                                : bv_shelf_free_path(notebook->shelf_apart);
    if (notebook->shelf_beside->stem)
        bv_shelf_note_recording(notebook->contents, notebook->recording_path);
    if (!put_base(notebook, error) ||
        !bv_store_write(path, notebook->recording_path, notebook->contents, error))
        return FALSE;
    if (is_stray)
        g_unlink(notebook->apart->path);
    g_free(notebook->apart_path);
    notebook->apart_path = g_steal_pointer(&path);
    return TRUE;
}

gboolean bv_notebook_write(BvNotebook *notebook, GError **error)
{
    put_fingerprint(notebook);
    g_autofree char *path = path_beside(notebook);
    return path ? write_beside(notebook, path, error) : write_apart(notebook, error);
}

void bv_notebook_free(BvNotebook *notebook)
{
    g_clear_pointer(&notebook->contents, json_object_unref);
    bv_shelf_free(notebook->shelf_beside);
    bv_shelf_free(notebook->shelf_apart);
    g_free(notebook->apart_path);
    g_free(notebook->recording_path);
    g_free(notebook->fingerprint);
    g_free(notebook);
}

guint64 bv_notebook_stamp(const char *recording_path)
{
    g_autofree char *beside = bv_shelf_stem_beside(recording_path);
    g_autofree char *apart = bv_shelf_stem_apart(recording_path);
    return bv_shelf_stamp(beside) + bv_shelf_stamp(apart);
}

char *bv_notebook_owner(const char *path)
{
    g_autofree char *beside = bv_shelf_stem_beside(path), *apart = bv_shelf_stem_apart(path);
    return bv_shelf_has_first(beside) || bv_shelf_has_first(apart) ? g_strdup(path)
                                                                   : bv_recording_main_path(path);
}

/* One that is new takes the permissions of `from`. */
static gboolean add_to_notebook(const BvShelved *from, const char *recording_path,
                                const char *fingerprint, GError **error)
{
    g_autoptr(JsonObject) nothing = new_contents();
    g_autoptr(BvNotebook) to = bv_notebook_read(recording_path, fingerprint, error);
    if (!to || !merge(nothing, from, to->contents, to->source ? to->source->path : "", error))
        return FALSE;
    json_object_remove_member(from->contents, BASE_MEMBER);
    bv_shelf_note_recording(from->contents, NULL);
    json_object_foreach_member(from->contents, keep_member, to->contents);
    g_autofree char *new_path = to->source ? NULL : path_beside(to);
    if (!bv_notebook_write(to, error))
        return FALSE;
    GStatBuf status;
    if (new_path && g_stat(from->path, &status) == 0)
        g_chmod(new_path, (int)(status.st_mode & 0777));
    return TRUE;
}

static gboolean follow(const char *old_path, const char *recording_path, const char *fingerprint,
                       GError **error)
{
    g_autoptr(BvNotebook) old = bv_notebook_read(old_path, fingerprint, error);
    if (!old || !old->source)
        return old != NULL;
    gboolean has_all_beside = old->beside && (!old->apart || base_of(old->apart));
    guint64 apart_stamp = old->apart ? bv_store_stamp(old->apart->path) : 0;
    if (!add_to_notebook(old->source, recording_path, fingerprint, error))
        return FALSE;
    if (g_file_test(old_path, G_FILE_TEST_EXISTS))
        return TRUE;
    if (has_all_beside)
        g_unlink(old->beside->path);
    /* It may have been found from the new place too, and have been written for that. */
    if (old->apart && bv_store_stamp(old->apart->path) == apart_stamp)
        g_unlink(old->apart->path);
    return TRUE;
}

gboolean bv_notebook_follow(const char *old_path, const char *recording_path,
                            const char *fingerprint, GError **error)
{
    int lock = bv_store_lock(recording_path);
    gboolean has_followed = follow(old_path, recording_path, fingerprint, error);
    bv_store_unlock(lock);
    return has_followed;
}

/* The old notebook is emptied, as a window that still shows it would write a deleted one anew. */
static gboolean move(const BvShelved *from, const char *recording_path, GError **error)
{
    if (!check_readable(from, error))
        return FALSE;
    if (!holds_work(from->contents))
        return TRUE;
    const char *fingerprint = bv_shelved_fingerprint(from);
    g_autoptr(JsonObject) empty = new_contents();
    if (fingerprint)
        json_object_set_string_member(empty, "fingerprint", fingerprint);
    return add_to_notebook(from, recording_path, fingerprint, error) &&
           bv_store_write(from->path, NULL, empty, error);
}

gboolean bv_notebook_bring_home(const char *lone, const char *recording_path, GError **error)
{
    g_autofree char *stem = bv_shelf_stem_for_lone_file(lone);
    if (bv_portal_is_lone(recording_path) || !bv_shelf_stamp(stem))
        return TRUE;
    int lock = bv_store_lock(recording_path);
    g_autoptr(BvShelf) shelf = bv_shelf_read(stem);
    gboolean is_moved = TRUE;
    for (guint i = 0; is_moved && i < shelf->files->len; i++)
        is_moved = move(shelf->files->pdata[i], recording_path, error);
    bv_store_unlock(lock);
    return is_moved;
}
