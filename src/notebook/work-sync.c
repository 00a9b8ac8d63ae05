/* Keeping the work in step with its notebook. */
#include "notebook/notebook.h"
#include "notebook/store.h"
#include "notebook/work-state.h"

static gboolean holds_any(const BvTables *tables)
{
    for (int part = 0; part < BV_N_WORK_PARTS; part++)
        if (g_hash_table_size(tables->of[part]) > 0)
            return TRUE;
    return FALSE;
}

gboolean bv_work_is_unsaved(BvWork *work)
{
    BV_HOLD_WORK(work);
    return holds_any(&work->waiting);
}

gboolean bv_work_is_stale(BvWork *work)
{
    g_rec_mutex_lock(&work->lock);
    g_autofree char *path = g_strdup(work->path);
    g_rec_mutex_unlock(&work->lock);
    guint64 stamp = path ? bv_notebook_stamp(path) : 0;
    BV_HOLD_WORK(work);
    return stamp != work->seen_stamp;
}

void bv_keeping_clear(BvKeeping *keeping)
{
    g_free(keeping->fingerprint);
    g_free(keeping->apart_path);
    g_free(keeping->barred_path);
    g_free(keeping->foreign_path);
    g_free(keeping->foreign_fingerprint);
    *keeping = (BvKeeping){0};
}

static void note_keeping(BvWork *work, const BvNotebook *notebook)
{
    const BvShelved *foreign = notebook->foreign;
    bv_keeping_clear(&work->keeping);
    work->keeping = (BvKeeping){TRUE,
                                notebook->n_candidates,
                                g_strdup(bv_shelved_fingerprint(notebook->source)),
                                g_strdup(notebook->apart_path),
                                g_strdup(notebook->barred_path),
                                foreign ? g_strdup(foreign->path) : NULL,
                                g_strdup(bv_shelved_fingerprint(foreign)),
                                foreign ? bv_entries_count(foreign->contents, BV_WORK_MARKS) : 0};
}

static void save_all_anew(BvWork *work)
{
    BV_HOLD_WORK(work);
    for (int part = 0; part < BV_N_WORK_PARTS; part++)
        bv_entries_apply(work->waiting.of[part], work->entries.of[part]);
}

static void copy_change(gpointer key, gpointer entry, gpointer changes)
{
    g_hash_table_insert(changes, g_strdup(key), bv_entry_ref(entry));
}

static void copy_waiting(BvWork *work, BvTables *changes)
{
    BV_HOLD_WORK(work);
    for (int part = 0; part < BV_N_WORK_PARTS; part++) {
        changes->of[part] = bv_entries_new();
        g_hash_table_foreach(work->waiting.of[part], copy_change, changes->of[part]);
    }
}

static gboolean differs(gpointer key, gpointer entry, gpointer others)
{
    return !bv_entry_equal(entry, g_hash_table_lookup(others, key));
}

/* Leaves the tables that it replaces in `stored`, to be freed without the lock. */
static void take_in(BvWork *work, BvTables *stored)
{
    for (int part = 0; part < BV_N_WORK_PARTS; part++) {
        GHashTable *old = work->entries.of[part], *fresh = stored->of[part];
        bv_entries_apply(fresh, work->waiting.of[part]);
        if (g_hash_table_size(fresh) == g_hash_table_size(old) &&
            !g_hash_table_find(fresh, differs, old))
            continue;
        work->entries.of[part] = fresh;
        stored->of[part] = old;
        bv_work_note_change(work, part);
    }
}

static gboolean was_saved(gpointer key, gpointer entry, gpointer saved)
{
    gpointer written;
    return g_hash_table_lookup_extended(saved, key, NULL, &written) && written == entry;
}

static gboolean save(BvNotebook *notebook, const BvTables *stored, const BvTables *changes,
                     GError **error)
{
    for (int part = 0; part < BV_N_WORK_PARTS; part++) {
        if (g_hash_table_size(changes->of[part]) > 0) {
            bv_entries_apply(stored->of[part], changes->of[part]);
            bv_entries_write(stored->of[part], notebook->contents, part);
        }
    }
    return bv_notebook_write(notebook, error);
}

/* Whether others have changed the files, or they have not been read yet. */
static gboolean begin_sync(BvWork *work, guint64 stamp)
{
    BV_HOLD_WORK(work);
    work->seen_stamp = stamp;
    return !work->keeping.is_known || stamp != work->known_stamp;
}

static gboolean sync_file(BvWork *work, GError **error)
{
    g_auto(BvTables) changes = {0};
    g_auto(BvTables) stored = {0};
    guint64 stamp = bv_notebook_stamp(work->path);
    gboolean has_news = begin_sync(work, stamp);
    if (!has_news && !bv_work_is_unsaved(work))
        return TRUE;
    g_autoptr(BvNotebook) notebook = bv_notebook_read(work->path, work->fingerprint, error);
    if (!notebook)
        return FALSE;
    const char *path = notebook->source ? notebook->source->path : work->path;
    for (int part = 0; part < BV_N_WORK_PARTS; part++) {
        stored.of[part] = bv_entries_read(notebook->contents, part, path, error);
        if (!stored.of[part])
            return FALSE;
    }
    if (!notebook->source) /* the work outlives a deleted file */
        save_all_anew(work);
    copy_waiting(work, &changes);
    gboolean has_changes = holds_any(&changes);
    gboolean saved = !has_changes || save(notebook, &stored, &changes, error);
    if (saved && has_changes)
        stamp = bv_notebook_stamp(work->path);
    BV_HOLD_WORK(work);
    for (int part = 0; saved && part < BV_N_WORK_PARTS; part++)
        g_hash_table_foreach_remove(work->waiting.of[part], was_saved, changes.of[part]);
    if (has_news)
        take_in(work, &stored);
    note_keeping(work, notebook);
    work->seen_stamp = work->known_stamp = stamp;
    return saved;
}

static void follow_recording(BvWork *work)
{
    char *path = work->watch ? bv_file_watch_new_path(work->watch) : NULL;
    if (!path)
        return;
    /* If this fails, the old notebook stays, and all that is in memory is saved in a new one. */
    bv_notebook_follow(work->path, path, work->fingerprint, NULL);
    G_GNUC_UNUSED g_autoptr(BvFileWatch) old_watch = work->watch; /* freed without the lock */
    BvFileWatch *watch = bv_file_watch_new(path, NULL);
    BV_HOLD_WORK(work);
    g_free(work->path);
    work->path = path;
    work->watch = watch;
    work->keeping.is_known = FALSE;
}

gboolean bv_work_sync(BvWork *work, GError **error)
{
    if (!work->has_notebook)
        return TRUE;
    g_mutex_lock(&work->sync_lock);
    follow_recording(work);
    int lock = bv_store_lock(work->path);
    gboolean done = sync_file(work, error);
    bv_store_unlock(lock);
    g_mutex_unlock(&work->sync_lock);
    return done;
}
