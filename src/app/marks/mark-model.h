/* The document's marks and annotations that match a search, as a list model. Items are made on
 * demand, so that 100,000 cost little. */
#pragma once

#include "app/viewer.h"

#define BV_TYPE_LISTED_NOTE (bv_listed_note_get_type())
G_DECLARE_FINAL_TYPE(BvListedNote, bv_listed_note, BV, LISTED_NOTE, GObject)

struct _BvListedNote {
    GObject parent;
    BvTimeline *timeline; /* keeps the two below alive */
    const BvAnnotation *note;
    const BvMark *mark; /* NULL if it is the file's own */
};

#define BV_TYPE_MARK_MODEL (bv_mark_model_get_type())
G_DECLARE_FINAL_TYPE(BvMarkModel, bv_mark_model, BV, MARK_MODEL, GObject)

BvMarkModel *bv_mark_model_new(BvViewer *viewer);
void bv_mark_model_search(BvMarkModel *self, const char *words);
/* The position of the first event at or after `time_s`; it may be the number of events. */
guint bv_mark_model_from(BvMarkModel *self, double time_s);
/* Pages to an event, and puts the cursor on it. */
void bv_mark_model_visit(BvMarkModel *self, guint position);
/* Visits the next event after the cursor, or with a negative `way` the one before. FALSE if there
 * is none. */
gboolean bv_mark_model_step(BvMarkModel *self, int way);
