/* The reader's work on one recording, with undo. Any thread may call any of this.
 *
 * A change takes effect in memory at once, and is one step to undo. It waits there until
 * bv_work_sync has saved it, so call that after each change: on a worker thread, in a window.
 * What the getters return is the caller's, and no later change alters it. */
#pragma once

#include "base/interval.h"
#include "notebook/mark.h"
#include "notebook/places.h"
#include "recording/annotations.h"

typedef struct BvWork BvWork;

typedef enum {
    BV_WORK_MARKS,
    BV_WORK_REJECTED, /* suggested events; the accepted ones are marks */
    BV_WORK_REGROUPINGS,
    BV_WORK_CUTS,
    BV_WORK_PLACES,
    BV_WORK_ROWS, /* hidden rows and row order */
    BV_WORK_REPORT,
    BV_WORK_ADOPTED, /* the recordings whose work has been taken over */
    /* After a change in one of these three, open the recording again. */
    BV_WORK_BAD_CHANNELS,
    BV_WORK_ELECTRODES,
    BV_WORK_CORRECTIONS,
    BV_N_WORK_PARTS,
} BvWorkPart;

/* Empty until its first bv_work_sync. With a NULL path it lives in memory alone. */
BvWork *bv_work_new(const char *recording_path);
BvWork *bv_work_ref(BvWork *work);
/* Saves nothing: sync first. */
void bv_work_unref(BvWork *work);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvWork, bv_work_unref)

/* Saves the waiting changes, and takes in what other programs have saved. On failure the changes
 * go on waiting. Other calls are not held up while it reads and writes. */
gboolean bv_work_sync(BvWork *work, GError **error);
gboolean bv_work_is_unsaved(BvWork *work);
/* Whether the file has changed since the last sync. Cheap enough to poll. */
gboolean bv_work_is_stale(BvWork *work);
/* Rises whenever that part changes: by an edit, by undo, or by a sync. */
guint bv_work_revision(BvWork *work, BvWorkPart part);

/* Each gives the step's name, such as "Add mark", or NULL if there is no step. */
const char *bv_work_undo(BvWork *work);
const char *bv_work_redo(BvWork *work);

/* Of const BvMark, by onset. Shared: do not change it. */
GPtrArray *bv_work_marks(BvWork *work);
/* Copies the mark under a new id, which it returns. */
BvMarkId bv_work_add_mark(BvWork *work, const BvMark *mark);
/* Edits or moves the mark that has this id, and keeps its `found`. FALSE if it is gone. */
gboolean bv_work_change_mark(BvWork *work, const BvMark *mark);
/* Each of these gives the number of marks affected. */
guint bv_work_remove_marks(BvWork *work, const BvMarkId *ids, guint count);
/* Of BvAnnotation. Leaves out those that are marked already. */
guint bv_work_import_marks(BvWork *work, const GArray *annotations);

/* Of BvInterval, in order and apart: what saved copies leave out. */
GArray *bv_work_cuts(BvWork *work);
void bv_work_cut(BvWork *work, BvInterval interval);
void bv_work_uncut(BvWork *work, BvInterval interval);

/* Of BvNamedPlace. */
GArray *bv_work_places(BvWork *work);
/* Those that mean something in that head. */
GArray *bv_work_places_for(BvWork *work, BvHeadKind head);
void bv_work_set_place(BvWork *work, const BvNamedPlace *place);
void bv_work_remove_place(BvWork *work, const char *name);

/* Row labels, for bv_montage_arrange. Never NULL. */
GStrv bv_work_hidden_rows(BvWork *work, const char *montage_id);
GStrv bv_work_row_order(BvWork *work, const char *montage_id);
void bv_work_hide_row(BvWork *work, const char *montage_id, const char *label, gboolean hidden);
/* Replaces both lists; NULL empties one. */
void bv_work_set_rows(BvWork *work, const char *montage_id, const char *const *hidden,
                      const char *const *order);

/* Recorded labels. Never NULL. */
GStrv bv_work_bad_channels(BvWork *work);
void bv_work_set_bad(BvWork *work, const char *const *labels, gboolean is_bad);

/* Label, electrode, label, electrode, … Never NULL. */
GStrv bv_work_channel_electrodes(BvWork *work);
/* "" says that the channel is no electrode; NULL goes back to what its label says. */
void bv_work_set_channel_electrode(BvWork *work, const char *label, const char *electrode);

gboolean bv_work_is_inverted(BvWork *work);
void bv_work_set_inverted(BvWork *work, gboolean is_inverted);

/* NULL or 0 stands for no correction. */
char *bv_work_unit(BvWork *work);
double bv_work_rate(BvWork *work);
char *bv_work_electrode_file(BvWork *work);
void bv_work_set_unit(BvWork *work, const char *unit);
/* The samples then lie `stretch` times as late as before, and marks and cuts move with them. */
void bv_work_set_rate(BvWork *work, double rate_hz, double stretch);
void bv_work_set_electrode_file(BvWork *work, const char *path);
