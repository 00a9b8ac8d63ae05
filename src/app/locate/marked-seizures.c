#include "app/locate/marked-seizures.h"

#include "notebook/mark-topics.h"

GArray *bv_marked_seizures(BvViewer *viewer)
{
    const GArray *all = bv_document_timeline(bv_viewer_document(viewer))->annotations;
    GArray *seizures = g_array_new(FALSE, FALSE, sizeof(BvAnnotation));
    for (guint i = 0; i < all->len; i++) {
        const BvAnnotation *note = &g_array_index(all, BvAnnotation, i);
        if (note->duration_s > 0 && bv_mark_topic(note->text) == BV_TOPIC_SEIZURE)
            g_array_append_vals(seizures, note, 1);
    }
    return seizures;
}

BvInterval bv_marked_seizure_span(const GArray *seizures, int index)
{
    const BvAnnotation *note = &g_array_index(seizures, BvAnnotation, index);
    return (BvInterval){note->onset_s, note->onset_s + note->duration_s};
}

int bv_marked_seizure_at_hand(BvViewer *viewer, const GArray *seizures)
{
    double instant_s = bv_viewer_instant(viewer),
           least_s = instant_s == bv_viewer_page(viewer)->cursor_s ? 0 : INFINITY;
    int nearest = -1;
    for (int i = 0; i < (int)seizures->len; i++) {
        BvInterval span = bv_marked_seizure_span(seizures, i);
        double away_s = fabs(CLAMP(instant_s, span.from_s, span.to_s) - instant_s);
        if (away_s <= least_s) {
            least_s = away_s;
            nearest = i;
        }
    }
    return nearest;
}
