/* Merging and splitting the groups of a review. */
#pragma once

#include "notebook/regroupings.h"
#include "review/review.h"

/* Each is one step to undo, and fails with the reason for the reader. */

/* `group` joins `into`, and takes its name. So do its events that are under the threshold. */
gboolean bv_review_merge(const BvReview *review, BvWork *work, const BvReviewGroup *group,
                         const BvReviewGroup *into, GError **error);
/* The events, which are shown, become a new group. */
gboolean bv_review_split(const BvReview *review, BvWork *work, const int *events, guint count,
                         GError **error);
/* Takes back the merges and splits that made this group. */
gboolean bv_review_restore(BvWork *work, const BvReviewGroup *group, GError **error);

/* The events in the groups that the regroupings give them; a new reference to `events` if there are
 * none. Adds those groups' names, which are borrowed, to `names` by BvEvent.group. */
GArray *bv_regroupings_apply(const GArray *regroupings, GArray *events, GHashTable *names);
