/* The work's steps, and keeping it in step with its notebook. */
#include "notebook/entries.h"

#include "base/error.h"
#include "notebook/notebook.h"
#include "notebook/store.h"

typedef struct {
    BvWorkPart part;
    BvEntry *before, *after; /* one of them may be NULL */
} Change;

typedef struct {
    const char *name;
    GArray *changes;
} Step;

typedef struct {
    GHashTable *of[BV_N_WORK_PARTS];
} Tables;

struct BvWork {
    char *path;
    GMutex sync_lock; /* taken first */
    GRecMutex lock;   /* of all that follows; never held while a file is read or written */
    Tables entries, waiting;
    GPtrArray *sorted[BV_N_WORK_PARTS];
    guint revisions[BV_N_WORK_PARTS];
    Step *step;
    GQueue done, undone;
    guint64 seen_stamp;  /* of the file at the last sync */
    guint64 known_stamp; /* of the file that `entries` came from */
};

static void clear_tables(Tables *tables)
{
    for (int part = 0; part < BV_N_WORK_PARTS; part++)
        g_clear_pointer(&tables->of[part], g_hash_table_unref);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Tables, clear_tables)

static void clear_change(gpointer change)
{
    bv_entry_unref(((Change *)change)->before);
    bv_entry_unref(((Change *)change)->after);
}

static void free_step(gpointer step)
{
    g_array_unref(((Step *)step)->changes);
    g_free(step);
}

BvWork *bv_work_new(const char *recording_path)
{
    BvWork *work = g_atomic_rc_box_new0(BvWork);
    work->path = recording_path ? bv_notebook_owner(recording_path) : NULL;
    g_mutex_init(&work->sync_lock);
    g_rec_mutex_init(&work->lock);
    for (int part = 0; part < BV_N_WORK_PARTS; part++) {
        work->entries.of[part] = bv_entries_new();
        work->waiting.of[part] = bv_entries_new();
    }
    return work;
}

BvWork *bv_work_ref(BvWork *work)
{
    return g_atomic_rc_box_acquire(work);
}

static void note_change(BvWork *work, BvWorkPart part)
{
    g_clear_pointer(&work->sorted[part], g_ptr_array_unref);
    work->revisions[part]++;
}

static void clear_work(gpointer data)
{
    BvWork *work = data;
    for (int part = 0; part < BV_N_WORK_PARTS; part++)
        note_change(work, part);
    clear_tables(&work->entries);
    clear_tables(&work->waiting);
    g_queue_clear_full(&work->done, free_step);
    g_queue_clear_full(&work->undone, free_step);
    g_mutex_clear(&work->sync_lock);
    g_rec_mutex_clear(&work->lock);
    g_free(work->path);
}

void bv_work_unref(BvWork *work)
{
    g_atomic_rc_box_release_full(work, clear_work);
}

#define HOLD(work) \
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) held = g_rec_mutex_locker_new(&(work)->lock)

guint bv_work_revision(BvWork *work, BvWorkPart part)
{
    HOLD(work);
    return work->revisions[part];
}

GPtrArray *bv_work_entries(BvWork *work, BvWorkPart part)
{
    HOLD(work);
    if (!work->sorted[part])
        work->sorted[part] = bv_entries_sorted(work->entries.of[part]);
    return g_ptr_array_ref(work->sorted[part]);
}

static void put(BvWork *work, BvWorkPart part, const char *key, BvEntry *entry)
{
    if (work->path)
        g_hash_table_insert(work->waiting.of[part], g_strdup(key), bv_entry_ref(entry));
    if (entry)
        g_hash_table_insert(work->entries.of[part], g_strdup(key), bv_entry_ref(entry));
    else
        g_hash_table_remove(work->entries.of[part], key);
    note_change(work, part);
}

void bv_step_begin(BvWork *work, const char *name)
{
    g_rec_mutex_lock(&work->lock);
    work->step = g_new(Step, 1);
    *work->step = (Step){name, g_array_new(FALSE, FALSE, sizeof(Change))};
    g_array_set_clear_func(work->step->changes, clear_change);
}

BvEntry *bv_step_find(BvWork *work, BvWorkPart part, const char *key)
{
    return g_hash_table_lookup(work->entries.of[part], key);
}

void bv_step_put(BvWork *work, BvWorkPart part, const char *key, BvEntry *entry)
{
    Change change = {part, bv_entry_ref(bv_step_find(work, part, key)), entry};
    if (!change.before && !entry)
        return;
    if (!bv_part_holds_marks(part) && change.before && entry &&
        json_object_equal(change.before->object, entry->object)) {
        clear_change(&change);
        return;
    }
    g_array_append_val(work->step->changes, change);
    put(work, part, key, entry);
}

void bv_step_end(BvWork *work)
{
    if (work->step->changes->len > 0) {
        g_queue_push_head(&work->done, g_steal_pointer(&work->step));
        g_queue_clear_full(&work->undone, free_step);
    }
    g_clear_pointer(&work->step, free_step);
    g_rec_mutex_unlock(&work->lock);
}

/* Turns the newest step of `from` into its opposite. It remembers what it replaces, which may be
 * another window's edit, so that turning it back restores that. */
static const char *reverse(BvWork *work, GQueue *from, GQueue *to)
{
    HOLD(work);
    g_autofree Step *step = g_queue_pop_head(from);
    if (!step)
        return NULL;
    g_autoptr(GArray) changes = step->changes;
    bv_step_begin(work, step->name);
    for (guint i = changes->len; i-- > 0;) {
        const Change *change = &g_array_index(changes, Change, i);
        bv_step_put(work, change->part, (change->before ? change->before : change->after)->key,
                    bv_entry_ref(change->before));
    }
    g_queue_push_head(to, g_steal_pointer(&work->step));
    g_rec_mutex_unlock(&work->lock);
    return step->name;
}

const char *bv_work_undo(BvWork *work)
{
    return reverse(work, &work->done, &work->undone);
}

const char *bv_work_redo(BvWork *work)
{
    return reverse(work, &work->undone, &work->done);
}

static gboolean holds_any(const Tables *tables)
{
    for (int part = 0; part < BV_N_WORK_PARTS; part++)
        if (g_hash_table_size(tables->of[part]) > 0)
            return TRUE;
    return FALSE;
}

gboolean bv_work_is_unsaved(BvWork *work)
{
    HOLD(work);
    return holds_any(&work->waiting);
}

gboolean bv_work_is_stale(BvWork *work)
{
    guint64 stamp = work->path ? bv_notebook_stamp(work->path) : 0;
    HOLD(work);
    return stamp != work->seen_stamp;
}

static void copy_change(gpointer key, gpointer entry, gpointer changes)
{
    g_hash_table_insert(changes, g_strdup(key), bv_entry_ref(entry));
}

/* Copies what is to be saved. A file that has vanished took nothing with it: all is saved anew. */
static void begin_sync(BvWork *work, guint64 stamp, Tables *changes)
{
    HOLD(work);
    for (int part = 0; part < BV_N_WORK_PARTS; part++) {
        if (stamp == 0)
            bv_entries_apply(work->waiting.of[part], work->entries.of[part]);
        changes->of[part] = bv_entries_new();
        g_hash_table_foreach(work->waiting.of[part], copy_change, changes->of[part]);
    }
    work->seen_stamp = stamp;
}

static gboolean same_entry(const BvEntry *a, const BvEntry *b)
{
    if (a == b || !b)
        return a == b;
    if (!a->mark.id)
        return json_object_equal(a->object, b->object);
    return !a->object && !b->object && a->mark.onset_s == b->mark.onset_s &&
           a->mark.duration_s == b->mark.duration_s && g_str_equal(a->mark.text, b->mark.text) &&
           a->mark.found.by == b->mark.found.by && !a->mark.result.method && !b->mark.result.method;
}

static gboolean differs(gpointer key, gpointer entry, gpointer others)
{
    return !same_entry(entry, g_hash_table_lookup(others, key));
}

/* Leaves the tables that it replaces in `stored`, to be freed without the lock. */
static void adopt(BvWork *work, Tables *stored)
{
    for (int part = 0; part < BV_N_WORK_PARTS; part++) {
        GHashTable *old = work->entries.of[part], *fresh = stored->of[part];
        bv_entries_apply(fresh, work->waiting.of[part]);
        if (g_hash_table_size(fresh) == g_hash_table_size(old) &&
            !g_hash_table_find(fresh, differs, old))
            continue;
        work->entries.of[part] = fresh;
        stored->of[part] = old;
        note_change(work, part);
    }
}

static gboolean was_saved(gpointer key, gpointer entry, gpointer saved)
{
    gpointer written;
    return g_hash_table_lookup_extended(saved, key, NULL, &written) && written == entry;
}

static gboolean save(BvWork *work, JsonObject *notebook, const Tables *stored,
                     const Tables *changes, GError **error)
{
    for (int part = 0; part < BV_N_WORK_PARTS; part++) {
        if (g_hash_table_size(changes->of[part]) > 0) {
            bv_entries_apply(stored->of[part], changes->of[part]);
            bv_entries_write(stored->of[part], notebook, part);
        }
    }
    return bv_notebook_write(work->path, notebook, error);
}

static gboolean sync_file(BvWork *work, GError **error)
{
    g_auto(Tables) changes = {0};
    g_auto(Tables) stored = {0};
    guint64 stamp = bv_notebook_stamp(work->path);
    begin_sync(work, stamp, &changes);
    gboolean is_foreign = stamp != work->known_stamp, has_changes = holds_any(&changes);
    if (!is_foreign && !has_changes)
        return TRUE;
    g_autofree char *path = bv_notebook_path(work->path);
    g_autoptr(JsonObject) notebook = bv_notebook_read(work->path, error);
    for (int part = 0; part < BV_N_WORK_PARTS; part++) {
        stored.of[part] = notebook ? bv_entries_read(notebook, part, path, error) : NULL;
        if (!stored.of[part])
            return FALSE;
    }
    gboolean saved = !has_changes || save(work, notebook, &stored, &changes, error);
    if (saved && has_changes)
        stamp = bv_notebook_stamp(work->path);
    HOLD(work);
    for (int part = 0; saved && part < BV_N_WORK_PARTS; part++)
        g_hash_table_foreach_remove(work->waiting.of[part], was_saved, changes.of[part]);
    if (is_foreign)
        adopt(work, &stored);
    work->seen_stamp = work->known_stamp = stamp;
    return saved;
}

gboolean bv_work_sync(BvWork *work, GError **error)
{
    if (!work->path)
        return TRUE;
    g_mutex_lock(&work->sync_lock);
    int lock = bv_store_lock(work->path);
    gboolean done = sync_file(work, error);
    bv_store_unlock(lock);
    g_mutex_unlock(&work->sync_lock);
    return done;
}
