/* All that a window shows of one document: marks, traces, overview, maps and the beamformer. */
#pragma once

#include "app/beam/beam-panel.h"
#include "app/maps/map-model.h"
#include "app/marks/mark-model.h"
#include "app/review/review-model.h"
#include "app/review/seizure-model.h"

#define BV_TYPE_READING_VIEW (bv_reading_view_get_type())
G_DECLARE_FINAL_TYPE(BvReadingView, bv_reading_view, BV, READING_VIEW, GtkWidget)

BvReadingView *bv_reading_view_new(BvDocument *document, BvOptions *options);

BvViewer *bv_reading_view_viewer(BvReadingView *self);
BvMapModel *bv_reading_view_maps(BvReadingView *self);
BvBeamPanel *bv_reading_view_beam_panel(BvReadingView *self);
BvMarkModel *bv_reading_view_events(BvReadingView *self);
BvReviewModel *bv_reading_view_review(BvReadingView *self);
BvSeizureModel *bv_reading_view_seizures(BvReadingView *self);

/* Shows one map in place of the traces; −1 goes back. Returns the one that was shown before. */
int bv_reading_view_enlarge(BvReadingView *self, int index);
void bv_reading_view_play(BvReadingView *self, gboolean plays);
gboolean bv_reading_view_is_playing(BvReadingView *self);
/* The menu of what lies at a pixel of the traces. */
void bv_reading_view_pop_up_menu(BvReadingView *self, double x, double y);
void bv_reading_view_focus_traces(BvReadingView *self);
void bv_reading_view_focus_search(BvReadingView *self);
