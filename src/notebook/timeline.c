#include "notebook/timeline.h"

BvTimeline *bv_timeline_new(GPtrArray *marks, GArray *annotations)
{
    BvTimeline *timeline = g_atomic_rc_box_new(BvTimeline);
    timeline->held_marks = marks = marks ? g_ptr_array_ref(marks) : g_ptr_array_new();
    timeline->held_annotations = annotations =
        annotations ? g_array_ref(annotations) : bv_annotations_new();
    guint count = marks->len + annotations->len;
    timeline->annotations = g_array_sized_new(FALSE, FALSE, sizeof(BvAnnotation), count);
    timeline->marks = g_new0(const BvMark *, count + 1);
    for (guint m = 0, a = 0; m + a < count;) {
        const BvMark *mark = m < marks->len ? marks->pdata[m] : NULL;
        BvAnnotation next;
        if (mark && (a == annotations->len ||
                     mark->onset_s < g_array_index(annotations, BvAnnotation, a).onset_s)) {
            next = (BvAnnotation){mark->onset_s, mark->duration_s, (char *)mark->text};
            timeline->marks[m++ + a] = mark;
        } else {
            next = g_array_index(annotations, BvAnnotation, a++);
        }
        g_array_append_val(timeline->annotations, next);
    }
    return timeline;
}

BvTimeline *bv_timeline_ref(BvTimeline *timeline)
{
    return g_atomic_rc_box_acquire(timeline);
}

static void clear_timeline(gpointer data)
{
    BvTimeline *timeline = data;
    g_array_unref(timeline->annotations);
    g_free(timeline->marks);
    g_ptr_array_unref(timeline->held_marks);
    g_array_unref(timeline->held_annotations);
}

void bv_timeline_unref(BvTimeline *timeline)
{
    g_atomic_rc_box_release_full(timeline, clear_timeline);
}

int bv_timeline_find(const BvTimeline *timeline, BvMarkId id)
{
    for (guint i = 0; i < timeline->annotations->len; i++)
        if (timeline->marks[i] && timeline->marks[i]->id == id)
            return (int)i;
    return -1;
}
