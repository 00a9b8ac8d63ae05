/* How one document is being viewed: the state that all its views share.
 * Signals: "changed" with BvChange flags, and "message" with a sentence for the reader. */
#pragma once

#include "app/beam/beam-runner.h"
#include "app/document.h"
#include "app/holdings.h"
#include "app/options.h"
#include "render/page-rows.h"

typedef enum {
    BV_CHANGED_RECORDING = 1 << 0,
    BV_CHANGED_TRACES = 1 << 1, /* montage, filters, scales or colours */
    BV_CHANGED_TIME = 1 << 2,
    BV_CHANGED_POINTERS = 1 << 3, /* the cursor or the selection */
    BV_CHANGED_MARKS = 1 << 4,
    BV_CHANGED_BEAM = 1 << 5,
    BV_CHANGED_CHOICE = 1 << 6,     /* of a mark */
    BV_CHANGED_ROW = 1 << 7,        /* the chosen one */
    BV_CHANGED_REVIEW = 1 << 8,     /* the suggestions, or a decision on them */
    BV_CHANGED_SUGGESTION = 1 << 9, /* the chosen one */
    BV_CHANGED_PREPARED = 1 << 10,  /* the page's cleaned or cancelled traces have come */
} BvChange;

#define BV_TYPE_VIEWER (bv_viewer_get_type())
G_DECLARE_FINAL_TYPE(BvViewer, bv_viewer, BV, VIEWER, GObject)

BvViewer *bv_viewer_new(BvDocument *document, BvOptions *options);

BvDocument *bv_viewer_document(BvViewer *self);
/* The document's, for this window's skull. */
BvHead *bv_viewer_head(BvViewer *self);
BvOptions *bv_viewer_options(BvViewer *self);
BvBeamRunner *bv_viewer_runner(BvViewer *self);
const BvBeamState *bv_viewer_beam(BvViewer *self);
const BvPage *bv_viewer_page(BvViewer *self);
/* The page as it goes on paper, which stays as it is now, for a worker to draw. */
const BvPage *bv_viewer_hold_page(BvViewer *self, BvHoldings *holdings);
/* Of the montage in use, which is not the option's while that one is learnt, or where the recording
 * cannot make it. */
const char *bv_viewer_montage_id(BvViewer *self);
gboolean bv_viewer_is_learning_montage(BvViewer *self);

/* After its definition has changed. */
void bv_viewer_renew_montage(BvViewer *self);

/* Replaces the page's row settings, and remembers them. */
void bv_viewer_set_row_settings(BvViewer *self, const GArray *settings);
/* Sets one of them; NaN takes it away. A kind's setting replaces those of its rows. */
void bv_viewer_set_row_field(BvViewer *self, BvRowTarget target, BvRowField field, double value);

/* The time that the page spans. */
BvInterval bv_viewer_time(BvViewer *self);
/* The cursor if it is on the page; otherwise the page's middle. */
double bv_viewer_instant(BvViewer *self);
/* The selection, or else the page. */
BvInterval bv_viewer_interval(BvViewer *self);

/* `px_per_mm` is the monitor's own figure, before the reader's calibration. */
void bv_viewer_set_size(BvViewer *self, double width, double height, double px_per_mm);
void bv_viewer_set_right_margin(BvViewer *self, double margin);
/* In rows. */
void bv_viewer_set_scroll(BvViewer *self, double scroll);
void bv_viewer_go_to(BvViewer *self, double start_s);
/* Pages to a time, unless it is well within view. */
void bv_viewer_reveal(BvViewer *self, double time_s);
/* Sets the cursor and runs the beamformer there. NaN clears both. */
void bv_viewer_point(BvViewer *self, double time_s, gboolean snaps);
/* The same for a click on a row, or on none if that is −1. */
void bv_viewer_click(BvViewer *self, double time_s, int row, gboolean snaps);
/* Runs the beamformer at a cursor that is on the page, and got there without a click. */
void bv_viewer_point_at_cursor(BvViewer *self);
/* Pages to a time and sets the cursor there, but leaves the traces as they were measured. */
void bv_viewer_look_at(BvViewer *self, double time_s);
/* Moves the cursor a little. The beamformer comes along if it is on this page already. */
void bv_viewer_step_cursor(BvViewer *self, double time_s, gboolean snaps);
/* `row` is the one that is measured; −1 for none. */
void bv_viewer_select(BvViewer *self, BvInterval selection, int row);
int bv_viewer_selected_row(BvViewer *self);
/* The mark that editing acts on; 0 for none. */
void bv_viewer_choose_mark(BvViewer *self, BvMarkId id);
/* NULL if none is chosen. Valid until the marks change. */
const BvMark *bv_viewer_mark(BvViewer *self);
/* Of length 0 for the automatic choice. */
void bv_viewer_set_background(BvViewer *self, BvInterval background);
/* The row that keys act on, by its label; NULL for none. */
void bv_viewer_choose_row(BvViewer *self, const char *label);
/* −1 if the page has no such row, or `label` is NULL. */
int bv_viewer_find_row(BvViewer *self, const char *label);
/* `review` may be NULL, and `chosen_s` NaN. */
void bv_viewer_show_review(BvViewer *self, BvReview *review, double chosen_s);

/* Cancels the background in the row with this label, with "" in every row, and with NULL in none.
 */
void bv_viewer_enhance(BvViewer *self, const char *label);
const char *bv_viewer_enhanced(BvViewer *self);

/* Reduces those of these artefacts that the recording allows, and tells of the others. */
void bv_viewer_reduce(BvViewer *self, BvReduction kinds);
/* Before and after: none, or those that were last reduced. */
void bv_viewer_swap_reduction(BvViewer *self);
void bv_viewer_show_removed(BvViewer *self, gboolean shows);

void bv_viewer_tell(BvViewer *self, const char *sentence);
