/* The reader's merges and splits of suggested groups. They go by the times of peaks, as decisions
 * do, and so outlast a run. */
#pragma once

#include "notebook/work.h"

/* Some events go to the group of a name. */
typedef struct {
    char *name;
    GArray *peaks_s;      /* double */
    gboolean takes_group; /* the peaks stand for the whole group that holds most of them */
} BvRegrouping;

/* Of BvRegrouping, in the order in which they were made and are to be applied. */
GArray *bv_work_regroupings(BvWork *work);

/* Each of these is one step to undo. */

/* The groups for which the two lists of peaks stand get `name`, and so do the accepted events that
 * had `old_name`. A list is empty for a group that only its accepted events' name holds together.
 */
void bv_work_merge_groups(BvWork *work, const char *name, const GArray *peaks_s,
                          const char *old_name, const GArray *old_peaks_s);
/* The events at these peaks get `name`. `accepted` (BvMarkId) holds the marks among them. */
void bv_work_split_group(BvWork *work, const char *name, const GArray *peaks_s,
                         const GArray *accepted);
/* Takes back the merges and splits that gave this name. FALSE if there are none. */
gboolean bv_work_restore_group(BvWork *work, const char *name);
/* Gives the number of accepted events, merges and splits that had the old name. */
guint bv_work_rename_group(BvWork *work, const char *old_name, const char *name);
