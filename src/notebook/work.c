/* The work's steps. */
#include "notebook/work-state.h"

#include "notebook/notebook.h"

typedef struct {
    BvWorkPart part;
    BvEntry *before, *after; /* one of them may be NULL */
} Change;

struct BvStep {
    const char *name;
    GArray *changes;
};

void bv_tables_clear(BvTables *tables)
{
    for (int part = 0; part < BV_N_WORK_PARTS; part++)
        g_clear_pointer(&tables->of[part], g_hash_table_unref);
}

static void clear_change(gpointer change)
{
    bv_entry_unref(((Change *)change)->before);
    bv_entry_unref(((Change *)change)->after);
}

static void free_step(gpointer step)
{
    g_array_unref(((BvStep *)step)->changes);
    g_free(step);
}

BvWork *bv_work_new(const char *recording_path)
{
    BvWork *work = g_atomic_rc_box_new0(BvWork);
    work->has_notebook = recording_path != NULL;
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

void bv_work_note_change(BvWork *work, BvWorkPart part)
{
    g_clear_pointer(&work->sorted[part], g_ptr_array_unref);
    work->revisions[part]++;
}

static void clear_work(gpointer data)
{
    BvWork *work = data;
    for (int part = 0; part < BV_N_WORK_PARTS; part++)
        bv_work_note_change(work, part);
    bv_tables_clear(&work->entries);
    bv_tables_clear(&work->waiting);
    g_queue_clear_full(&work->done, free_step);
    g_queue_clear_full(&work->undone, free_step);
    g_mutex_clear(&work->sync_lock);
    g_rec_mutex_clear(&work->lock);
    bv_keeping_clear(&work->keeping);
    g_clear_pointer(&work->watch, bv_file_watch_unref);
    g_free(work->path);
    g_free(work->fingerprint);
}

void bv_work_unref(BvWork *work)
{
    g_atomic_rc_box_release_full(work, clear_work);
}

guint bv_work_revision(BvWork *work, BvWorkPart part)
{
    BV_HOLD_WORK(work);
    return work->revisions[part];
}

GPtrArray *bv_work_entries(BvWork *work, BvWorkPart part)
{
    BV_HOLD_WORK(work);
    if (!work->sorted[part])
        work->sorted[part] = bv_entries_sorted(work->entries.of[part]);
    return g_ptr_array_ref(work->sorted[part]);
}

static void put(BvWork *work, BvWorkPart part, const char *key, BvEntry *entry)
{
    if (work->has_notebook)
        g_hash_table_insert(work->waiting.of[part], g_strdup(key), bv_entry_ref(entry));
    if (entry)
        g_hash_table_insert(work->entries.of[part], g_strdup(key), bv_entry_ref(entry));
    else
        g_hash_table_remove(work->entries.of[part], key);
    bv_work_note_change(work, part);
}

void bv_step_begin(BvWork *work, const char *name)
{
    g_rec_mutex_lock(&work->lock);
    work->step = g_new(BvStep, 1);
    *work->step = (BvStep){name, g_array_new(FALSE, FALSE, sizeof(Change))};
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

void bv_step_end_typing(BvWork *work)
{
    const BvStep *last = g_queue_peek_head(&work->done);
    GArray *changes = work->step->changes;
    if (last && last->name == work->step->name && changes->len == 1 &&
        g_queue_is_empty(&work->undone)) {
        Change *earlier = &g_array_index(last->changes, Change, 0),
               *later = &g_array_index(changes, Change, 0);
        /* Emptying a text is a step of its own, so that undo brings the text back. */
        if (earlier->after && earlier->after == later->before && later->after) {
            bv_entry_unref(earlier->after);
            earlier->after = g_steal_pointer(&later->after);
            g_array_set_size(changes, 0);
        }
    }
    bv_step_end(work);
}

/* Turns the newest step of `from` into its opposite. It remembers what it replaces, which may be
 * another window's edit, so that turning it back restores that. */
static const char *reverse(BvWork *work, GQueue *from, GQueue *to)
{
    BV_HOLD_WORK(work);
    g_autofree BvStep *step = g_queue_pop_head(from);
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
