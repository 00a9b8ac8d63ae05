/* The reader's marks and the file's own annotations as one list. It never changes once made. */
#pragma once

#include "notebook/mark.h"
#include "recording/annotations.h"

typedef struct {
    GArray *annotations;  /* BvAnnotation by onset, as a page draws them; its texts are borrowed */
    const BvMark **marks; /* one for each of those; NULL where it is the file's own */
    GPtrArray *held_marks;
    GArray *held_annotations;
} BvTimeline;

/* From bv_work_marks and bv_recording_read_annotations, which it keeps alive. Either may be NULL.
 */
BvTimeline *bv_timeline_new(GPtrArray *marks, GArray *annotations);
BvTimeline *bv_timeline_ref(BvTimeline *timeline);
void bv_timeline_unref(BvTimeline *timeline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvTimeline, bv_timeline_unref)

/* The index of that mark, or −1. */
int bv_timeline_find(const BvTimeline *timeline, BvMarkId id);
