/* Suggested events at one threshold, in named groups, with what the reader has made of them. It
 * never changes once made, and is quick enough to make anew for each decision. */
#pragma once

#include "detect/groups.h"
#include "detect/runs.h"
#include "notebook/decisions.h"

/* How near a click or a typed time must be to an event. */
#define BV_SAME_EVENT_S 0.1

typedef struct {
    GArray *events; /* BvEvent, in time order; nobody changes it afterwards */
    double like_s;  /* the wave that they are like; NaN if they are the detector's */
    double threshold;
    BvOrder order; /* of a group's events */
} BvSuggestions;

typedef struct {
    const BvEventGroup *events;
    /* The text of its accepted events' marks: that which they have already, or a new one. */
    char *name;
    gboolean has_saved_name;
    GArray *listed; /* int: its members, in the review's order */
    GArray *runs;   /* BvRun, among the peaks that stand for it; none for BV_UNGROUPED */
    int counts[BV_N_DECISIONS];
} BvReviewGroup;

typedef struct {
    BvSuggestions of;
    GArray *regrouped; /* the events of `of`, after the reader's merges and splits */
    GArray *events;    /* those, with each accepted one in the group that its mark names */
    guint8 *decisions; /* a BvDecision for each event, even under the threshold */
    int n_groups;
    BvReviewGroup *groups; /* in the order of bv_event_groups */
    int counts[BV_N_DECISIONS];
    GArray *held_groups;
} BvReview;

#define BV_REVIEW_EVENT(review, i) (&g_array_index((review)->events, BvEvent, i))
#define BV_MEMBER(group, k) g_array_index((group)->listed, int, k)

BvReview *bv_review_new(BvSuggestions suggestions, BvWork *work);
BvReview *bv_review_ref(BvReview *review);
void bv_review_unref(BvReview *review);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvReview, bv_review_unref)

static inline int bv_review_total(const int counts[BV_N_DECISIONS])
{
    return counts[BV_UNDECIDED] + counts[BV_ACCEPTED] + counts[BV_REJECTED];
}

/* A sentence if much of the recording could not be searched, so that an empty list does not read as
 * a clear one. Otherwise NULL. */
char *bv_review_describe_coverage(const BvRecording *recording, double searched_s);

/* Whether the event reaches the threshold. */
gboolean bv_review_shows(const BvReview *review, int event);
/* The first event at or after a time, shown or not; it may be the number of events. */
int bv_review_from(const BvReview *review, double time_s);
/* The nearest event that is shown, within BV_SAME_EVENT_S; otherwise −1. */
int bv_review_event_at(const BvReview *review, double time_s);
/* By BvEvent.group; NULL if none of its events is shown. */
const BvReviewGroup *bv_review_group(const BvReview *review, int id);
/* Of one of its members. */
int bv_review_position(const BvReviewGroup *group, int event);
/* Of double: the peaks that stand for a group in time order, which are those not rejected, if there
 * are any. */
GArray *bv_review_peaks(const BvReview *review, const BvReviewGroup *group);
/* Of int, in the review's order: the members that are in the same run as this one, or that are
 * largest at the same electrode. */
GArray *bv_review_run_of(const BvReview *review, int event);
GArray *bv_review_at_electrode(const BvReview *review, const BvReviewGroup *group,
                               const char *electrode);
/* The next undecided event of this one's group, round to its start, and then of the groups that
 * follow. −1 if all are decided. */
int bv_review_next_undecided(const BvReview *review, int event);

/* Each is one step to undo, and gives the number of events that changed. The events are shown. */
guint bv_review_decide(const BvReview *review, BvWork *work, BvDecision decision, const int *events,
                       guint count);
/* Accepting or rejecting a group leaves its decided events as they are. */
guint bv_review_decide_group(const BvReview *review, BvWork *work, BvDecision decision,
                             const BvReviewGroup *group);
