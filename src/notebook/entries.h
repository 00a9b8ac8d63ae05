/* Inside BvWork; only notebook/ includes this. Each part of the work is a table of entries that
 * never change. An edit replaces whole entries, so one mechanism undoes, saves and merges them all.
 */
#pragma once

#include "notebook/work.h"

typedef struct {
    BvMark mark; /* first, so that an entry can stand for its mark; zero in other parts */
    char *key;
    JsonObject *object; /* NULL for a mark that `mark` describes in full */
    gsize serial;       /* keeps the order in which entries came */
} BvEntry;

static inline gboolean bv_part_holds_marks(BvWorkPart part)
{
    return part == BV_WORK_MARKS || part == BV_WORK_REJECTED;
}

/* Takes `object`, and gives it its key. */
BvEntry *bv_entry_new(BvWorkPart part, const char *key, JsonObject *object);
/* `more` (may be NULL) holds the members that we do not know; it is copied. */
BvEntry *bv_entry_of_mark(const BvMark *mark, JsonObject *more);
/* Both take NULL. */
BvEntry *bv_entry_ref(BvEntry *entry);
void bv_entry_unref(gpointer entry);
/* Random, so that two programs need not agree on it. */
BvMarkId bv_entry_new_id(void);

/* From key to BvEntry. Among waiting changes, NULL stands for a removal. */
GHashTable *bv_entries_new(void);
void bv_entries_apply(GHashTable *entries, GHashTable *changes);
gboolean bv_entry_equal(const BvEntry *a, const BvEntry *b);
/* What bv_entries_apply needs to turn `before` into `after`. */
GHashTable *bv_entries_changes(GHashTable *before, GHashTable *after);
/* By onset, and then as they came. The array holds references. */
GPtrArray *bv_entries_sorted(GHashTable *entries);
/* NULL if that part of the notebook at `path` is damaged. */
GHashTable *bv_entries_read(JsonObject *notebook, BvWorkPart part, const char *path,
                            GError **error);
guint bv_entries_count(JsonObject *notebook, BvWorkPart part);
void bv_entries_write(GHashTable *entries, JsonObject *notebook, BvWorkPart part);

gboolean bv_regrouping_is_whole(JsonObject *object);

/* A step holds the work's lock from its beginning to its end. `name` is static. */
void bv_step_begin(BvWork *work, const char *name);
void bv_step_end(BvWork *work);
/* Ends a step of one change. It joins the last step if that had its name and changed its entry. */
void bv_step_end_typing(BvWork *work);
/* Takes `entry`; NULL removes the key. */
void bv_step_put(BvWork *work, BvWorkPart part, const char *key, BvEntry *entry);
/* Copies the mark into a part that holds marks, under a new id, which it returns. `last` is the id
 * that this step added last, or 0: counting on from it is quicker than drawing one. */
BvMarkId bv_step_add_mark(BvWork *work, BvWorkPart part, BvMark mark, BvMarkId last);
void bv_step_rename_mark(BvWork *work, BvMarkId id, const char *text);
/* Multiplies the times of all marks, rejections, regroupings and cuts, and the report's. */
void bv_step_stretch_time(BvWork *work, double stretch);
void bv_step_stretch_regroupings(BvWork *work, double stretch);
void bv_step_stretch_report(BvWork *work, double stretch);
/* Borrowed; NULL if there is none. */
BvEntry *bv_step_find(BvWork *work, BvWorkPart part, const char *key);

/* As bv_entries_sorted, and shared until the part changes. */
GPtrArray *bv_work_entries(BvWork *work, BvWorkPart part);
