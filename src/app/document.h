/* An open recording with the reader's work on it, apart from how it is viewed.
 *
 * Signals: "recording-changed" (opened again with other corrections), "grown" (a live file),
 * "marks-changed" (cuts too), "places-changed", "rows-changed", "state-changed" (saving,
 * following or the file's fate), and "problem" with a sentence. */
#pragma once

#include "app/files/opening.h"
#include "head/head.h"
#include "notebook/timeline.h"

#define BV_TYPE_DOCUMENT (bv_document_get_type())
G_DECLARE_FINAL_TYPE(BvDocument, bv_document, BV, DOCUMENT, GObject)

/* Takes `opening`. */
BvDocument *bv_document_new(BvOpening *opening);

BvWiring *bv_document_wiring(BvDocument *self);
/* Of that wiring. It is kept, with its forward models, until the wiring or the ratio changes. */
BvHead *bv_document_head(BvDocument *self, double skull_ratio);
BvRecording *bv_document_recording(BvDocument *self);
/* What was assumed or found wrong, as sentences. Unref it. */
GPtrArray *bv_document_notices(BvDocument *self);

BvFirstLook bv_document_first_look(BvDocument *self);
/* Why a channel looks faulty, or NULL. */
const char *bv_document_suspicion(BvDocument *self, int channel);

/* Each is valid until its signal. The file's own annotations join once they have been read. */
BvTimeline *bv_document_timeline(BvDocument *self);
const BvMark *bv_document_mark(BvDocument *self, BvMarkId id);
const GArray *bv_document_cuts(BvDocument *self);
const GArray *bv_document_places(BvDocument *self);

/* Whether the timeline still lacks the file's own annotations. */
gboolean bv_document_is_reading(BvDocument *self);

/* After changing the work, call bv_document_commit: it tells the views, and saves in the
 * background. */
BvWork *bv_document_work(BvDocument *self);
void bv_document_commit(BvDocument *self);
void bv_document_move_mark(BvDocument *self, BvMarkId id, double onset_s);
/* Takes in what other windows and programs have saved, or have done to the file. */
void bv_document_catch_up(BvDocument *self);
/* Saves now. FALSE if changes would be lost by closing. */
gboolean bv_document_flush(BvDocument *self, GError **error);
/* Why the work cannot be read or saved, or NULL. */
const char *bv_document_save_problem(BvDocument *self);

/* What has become of the file since it was opened. One that is renamed is opened again there. */
BvFate bv_document_fate(BvDocument *self);
/* Whether it has been renamed or moved while it was open, and been followed there. */
gboolean bv_document_has_moved(BvDocument *self);

/* Watches for records that another program appends. A file that grows as it is opened is followed
 * unasked. */
void bv_document_follow(BvDocument *self, gboolean follows);
gboolean bv_document_is_following(BvDocument *self);
