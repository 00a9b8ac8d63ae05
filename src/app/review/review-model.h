/* A window's review: its searches, the one that is shown, and the chosen event.
 * It has one signal, "changed". */
#pragma once

#include "app/review/search.h"
#include "app/viewer.h"

/* Both are kept, so that looking for one wave's likes does not cost a day's detection. */
typedef enum { BV_SEARCH_DETECTED, BV_SEARCH_ALIKE, BV_N_SEARCHES } BvSearchKind;

#define BV_TYPE_REVIEW_MODEL (bv_review_model_get_type())
G_DECLARE_FINAL_TYPE(BvReviewModel, bv_review_model, BV, REVIEW_MODEL, GObject)

BvReviewModel *bv_review_model_new(BvViewer *viewer);
BvViewer *bv_review_model_viewer(BvReviewModel *self);

/* Whether its panel is shown. Opening it starts the detector, if nothing has been searched for. */
gboolean bv_review_model_is_open(BvReviewModel *self);
void bv_review_model_set_open(BvReviewModel *self, gboolean is_open);

/* Starts a search as bv_search_new does, in place of the last of its kind, and shows it. */
void bv_review_model_start(BvReviewModel *self, double like_s);
/* Shows the other search. The detector is started if it has not run. */
void bv_review_model_show(BvReviewModel *self, BvSearchKind kind);
/* Drops both searches; the decisions stay. */
void bv_review_model_clear(BvReviewModel *self);
BvSearchKind bv_review_model_kind(BvReviewModel *self);
gboolean bv_review_model_has(BvReviewModel *self, BvSearchKind kind);

/* Each of these is NULL or −1 if there is none, and valid until the next change. */
BvSearch *bv_review_model_search(BvReviewModel *self);
const BvReview *bv_review_model_review(BvReviewModel *self);
const BvReviewGroup *bv_review_model_group(BvReviewModel *self);
int bv_review_model_event(BvReviewModel *self);

/* Differs from one group to another, across both searches. */
int bv_review_model_group_key(BvReviewModel *self);
/* In words: the event at this position of a group. */
char *bv_review_model_describe(BvReviewModel *self, const BvReviewGroup *group, int position);

BvOrder bv_review_model_order(BvReviewModel *self);
void bv_review_model_set_order(BvReviewModel *self, BvOrder order);

/* The gallery takes the traces' place while the panel is open and an event is chosen. */
gboolean bv_review_model_shows_gallery(BvReviewModel *self);
void bv_review_model_show_gallery(BvReviewModel *self, gboolean shows);
/* Events of the chosen group are selected in the gallery, until it closes or shows another. */
void bv_review_model_select(BvReviewModel *self, const int *events, guint count, gboolean selects);
void bv_review_model_select_none(BvReviewModel *self);
gboolean bv_review_model_is_selected(BvReviewModel *self, int event);
/* Of int. */
GArray *bv_review_model_selection(BvReviewModel *self);

/* Chooses an event that is shown, and pages to it. */
void bv_review_model_visit(BvReviewModel *self, int event);
/* Its first undecided event, or else its first. */
void bv_review_model_visit_group(BvReviewModel *self, const BvReviewGroup *group);
/* A reference to the review, or NULL; and a visit to the first event decided otherwise since. */
BvReview *bv_review_model_hold(BvReviewModel *self);
void bv_review_model_visit_change(BvReviewModel *self, const BvReview *held);
