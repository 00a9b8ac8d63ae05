/* One search of a whole recording, on a worker. The signal "changed" tells of its progress, of new
 * events and of its end. Dropping it stops it. */
#pragma once

#include "review/review.h"

typedef enum {
    BV_SEARCH_RUNNING,
    BV_SEARCH_DONE,
    BV_SEARCH_STOPPED,
    BV_SEARCH_FAILED
} BvSearchStage;

typedef struct {
    BvSearchStage stage;
    BvSuggestions suggestions; /* those found so far; the array is replaced, never changed */
    double share;              /* of the work that is done */
    double reached_s;
    char *coverage; /* as bv_review_describe_coverage gives it, once it is done */
    GError *error;  /* if it failed */
} BvSearchState;

#define BV_TYPE_SEARCH (bv_search_get_type())
G_DECLARE_FINAL_TYPE(BvSearch, bv_search, BV, SEARCH, GObject)

/* For waves like the one at `like_s`, or with NaN for discharges. */
BvSearch *bv_search_new(BvWiring *wiring, double like_s, double threshold);
const BvSearchState *bv_search_state(BvSearch *self);
void bv_search_set_threshold(BvSearch *self, double threshold);
/* What is found so far stays. */
void bv_search_stop(BvSearch *self);
