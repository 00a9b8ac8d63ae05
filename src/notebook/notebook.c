#include "notebook/notebook.h"

#include "base/portal.h"
#include "notebook/entries.h"
#include "notebook/store.h"
#include "recording/recording.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define SUFFIX ".beamview.json"

static char *path_in_data_folder(const char *subfolder, const char *recording_path)
{
    g_autofree char *whole = g_canonicalize_filename(recording_path, NULL);
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, whole, -1);
    g_autofree char *base = g_path_get_basename(whole);
    g_autofree char *name = g_strdup_printf("%.16s-%.100s" SUFFIX, digest, base);
    return g_build_filename(g_get_user_data_dir(), "beamview", subfolder, name, NULL);
}

/* Unlike a read-only folder's, it is no copy of the notebook beside the recording. */
static char *path_for_lone_file(const char *recording_path)
{
    g_autofree char *host_path = bv_portal_host_path(recording_path);
    return path_in_data_folder("portal", host_path);
}

/* A copy in the data folder began as a copy of the one beside the recording, so it is the newer. */
char *bv_notebook_path(const char *recording_path)
{
    if (bv_portal_is_lone(recording_path))
        return path_for_lone_file(recording_path);
    g_autofree char *away = path_in_data_folder("", recording_path);
    return g_file_test(away, G_FILE_TEST_EXISTS) ? g_steal_pointer(&away)
                                                 : g_strconcat(recording_path, SUFFIX, NULL);
}

static char *path_to_write(const char *recording_path)
{
    g_autofree char *path = bv_notebook_path(recording_path);
    g_autofree char *folder = g_path_get_dirname(path);
    if (g_access(folder, W_OK) == 0 && (g_access(path, F_OK) != 0 || g_access(path, W_OK) == 0))
        return g_steal_pointer(&path);
    char *away = bv_portal_is_lone(recording_path) ? g_steal_pointer(&path)
                                                   : path_in_data_folder("", recording_path);
    g_autofree char *data_folder = g_path_get_dirname(away);
    g_mkdir_with_parents(data_folder, 0700);
    return away;
}

JsonObject *bv_notebook_read(const char *recording_path, GError **error)
{
    g_autofree char *path = bv_notebook_path(recording_path);
    return bv_store_read(path, BV_NOTEBOOK_VERSION, error);
}

gboolean bv_notebook_write(const char *recording_path, JsonObject *notebook, GError **error)
{
    g_autofree char *path = path_to_write(recording_path);
    return bv_store_write(path, recording_path, notebook, error);
}

guint64 bv_notebook_stamp(const char *recording_path)
{
    g_autofree char *path = bv_notebook_path(recording_path);
    return bv_store_stamp(path);
}

char *bv_notebook_owner(const char *path)
{
    return bv_notebook_stamp(path) ? g_strdup(path) : bv_recording_main_path(path);
}

/* Counts the entries of `from`, or gives −1. */
static int merge(JsonObject *from, const char *from_path, JsonObject *to, const char *to_path,
                 GError **error)
{
    int count = 0;
    for (BvWorkPart part = 0; part < BV_N_WORK_PARTS; part++) {
        g_autoptr(GHashTable) entries = bv_entries_read(to, part, to_path, error);
        g_autoptr(GHashTable) added =
            entries ? bv_entries_read(from, part, from_path, error) : NULL;
        if (!added)
            return -1;
        count += (int)g_hash_table_size(added);
        bv_entries_apply(entries, added);
        bv_entries_write(entries, to, part);
    }
    return count;
}

/* The old notebook is emptied, as a window that still shows it would write a deleted one anew. */
static gboolean move(const char *from_path, const char *recording_path, GError **error)
{
    g_autofree char *to_path = bv_notebook_path(recording_path);
    g_autoptr(JsonObject) from = bv_store_read(from_path, BV_NOTEBOOK_VERSION, error);
    g_autoptr(JsonObject) to = from ? bv_notebook_read(recording_path, error) : NULL;
    int count = to ? merge(from, from_path, to, to_path, error) : -1;
    if (count <= 0)
        return count == 0;
    g_autoptr(JsonObject) empty = json_object_new();
    json_object_set_int_member(empty, "version", BV_NOTEBOOK_VERSION);
    return bv_notebook_write(recording_path, to, error) &&
           bv_store_write(from_path, NULL, empty, error);
}

gboolean bv_notebook_bring_home(const char *lone, const char *recording_path, GError **error)
{
    g_autofree char *from_path = path_for_lone_file(lone);
    if (bv_portal_is_lone(recording_path) || !bv_store_stamp(from_path))
        return TRUE;
    int lock = bv_store_lock(recording_path);
    gboolean is_moved = move(from_path, recording_path, error);
    bv_store_unlock(lock);
    return is_moved;
}
