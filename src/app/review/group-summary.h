/* A group's average and then its source, worked out on a worker. The signal "changed" follows
 * each. Dropping it stops the work. */
#pragma once

#include "inverse/estimate.h"
#include "review/average.h"

typedef struct {
    BvHead *head;
    BvFilterSettings filters;
    GArray *peaks_s;     /* double */
    gboolean has_source; /* the events are alike, so that one source may be sought */
} BvSummaryRequest;

typedef struct {
    BvSummaryRequest request;
    BvAverage *average; /* NULL until made */
    BvEstimate *source; /* likewise */
    GError *error;      /* why the first of them that is missing will not come */
} BvSummaryState;

#define BV_TYPE_GROUP_SUMMARY (bv_group_summary_get_type())
G_DECLARE_FINAL_TYPE(BvGroupSummary, bv_group_summary, BV, GROUP_SUMMARY, GObject)

BvGroupSummary *bv_group_summary_new(BvSummaryRequest request);
const BvSummaryState *bv_group_summary_state(BvGroupSummary *self);
gboolean bv_group_summary_answers(BvGroupSummary *self, const BvSummaryRequest *request);
gboolean bv_group_summary_is_done(BvGroupSummary *self);
