/* What the work's steps (work.c), its saving (work-sync.c) and its identity (identity.c) share. */
#pragma once

#include "notebook/entries.h"
#include "recording/file-watch.h"

typedef struct BvStep BvStep;

typedef struct {
    GHashTable *of[BV_N_WORK_PARTS];
} BvTables;

void bv_tables_clear(BvTables *tables);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(BvTables, bv_tables_clear)

/* What the last sync found on disk; see BvNotebook. */
typedef struct {
    gboolean is_known;
    guint n_candidates;
    char *fingerprint, *apart_path, *barred_path, *foreign_path, *foreign_fingerprint;
    guint n_foreign_marks;
} BvKeeping;

void bv_keeping_clear(BvKeeping *keeping);

struct BvWork {
    gboolean has_notebook;
    GMutex sync_lock; /* taken first; the next three change only under both locks */
    char *path;
    char *fingerprint;  /* NULL until it is identified */
    BvFileWatch *watch; /* likewise */
    GRecMutex lock;     /* of all that follows; never held while a file is read or written */
    BvTables entries, waiting;
    GPtrArray *sorted[BV_N_WORK_PARTS];
    guint revisions[BV_N_WORK_PARTS];
    BvStep *step;
    GQueue done, undone;
    BvKeeping keeping;
    guint64 seen_stamp;  /* of the files at the last sync */
    guint64 known_stamp; /* of the files that `entries` came from */
};

#define BV_HOLD_WORK(work) \
    G_GNUC_UNUSED g_autoptr(GRecMutexLocker) held = g_rec_mutex_locker_new(&(work)->lock)

/* With the lock held. */
void bv_work_note_change(BvWork *work, BvWorkPart part);
