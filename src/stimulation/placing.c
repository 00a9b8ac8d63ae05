#include "stimulation/placing.h"

#include "base/error.h"
#include "base/parallel.h"

typedef struct {
    BvPlacedEvent event;
    GError *error;
} Outcome;

/* Turns write to different outcomes, so they need no lock. */
typedef struct {
    const BvPlacing *placing;
    const GArray *times_s;
    const BvProgress *progress;
    Outcome *outcomes;
    int n_done;
} Loop;

static void exclude_others(BvClearedEvent *cleared, const GArray *others_s, double time_s)
{
    for (guint i = 0; i < others_s->len; i++) {
        double other_s = g_array_index(others_s, double, i);
        BvInterval segment = bv_interval_around(other_s - cleared->offset_s, BV_SEGMENT_S / 2);
        if (fabs(other_s - time_s) > BV_SEGMENT_S)
            g_array_append_val(cleared->unusable, segment);
    }
}

static gboolean place(const BvPlacing *placing, GCancellable *cancellable, BvPlacedEvent *event,
                      GError **error)
{
    g_auto(BvClearedEvent) cleared = {0};
    if (g_cancellable_set_error_if_cancelled(cancellable, error) ||
        !bv_cleared_event_read(&cleared, placing->wiring, placing->stimuli, event->time_s, error))
        return FALSE;
    exclude_others(&cleared, placing->other_times_s, event->time_s);
    double time_s = event->time_s - cleared.offset_s;
    BvLocalizeRequest request = placing->scan;
    request.epoch.times_s = &time_s;
    request.epoch.n_times = 1;
    request.epoch.skips_model = TRUE;
    request.epoch.unusable = cleared.unusable;
    g_autoptr(BvHead) head = bv_head_new(cleared.wiring, placing->skull_ratio);
    g_autoptr(BvEstimate) found = bv_localize(head, &request, &(BvProgress){cancellable}, error);
    if (found)
        *event =
            (BvPlacedEvent){event->time_s, found->sources[0].position, found->explained,
                            found->sources[0].confidence_mm, g_ptr_array_ref(cleared.left_out)};
    return found != NULL;
}

static void take_turn(int index, gpointer data)
{
    Loop *loop = data;
    Outcome *outcome = &loop->outcomes[index];
    outcome->event.time_s = g_array_index(loop->times_s, double, index);
    place(loop->placing, loop->progress ? loop->progress->cancellable : NULL, &outcome->event,
          &outcome->error);
    bv_progress_step(loop->progress,
                     (g_atomic_int_add(&loop->n_done, 1) + 1.0) / loop->times_s->len, NULL);
}

static void clear_event(gpointer event)
{
    g_ptr_array_unref(((BvPlacedEvent *)event)->left_out);
}

GArray *bv_events_place(const BvPlacing *placing, const GArray *times_s, GPtrArray *warnings,
                        const BvProgress *progress, GError **error)
{
    g_autofree Outcome *outcomes = g_new0(Outcome, times_s->len);
    bv_parallel_for((int)times_s->len, take_turn, &(Loop){placing, times_s, progress, outcomes});
    g_autoptr(GArray) events = g_array_new(FALSE, FALSE, sizeof(BvPlacedEvent));
    g_array_set_clear_func(events, clear_event);
    g_autoptr(GError) first = NULL;
    for (Outcome *outcome = outcomes; outcome < outcomes + times_s->len; outcome++) {
        if (!outcome->error)
            g_array_append_val(events, outcome->event);
        else if (!first)
            first = g_steal_pointer(&outcome->error);
        g_clear_error(&outcome->error);
    }
    if (!bv_progress_step(progress, 1, error))
        return NULL;
    if (events->len == 0) {
        g_propagate_error(error, g_steal_pointer(&first));
        return NULL;
    }
    if (first)
        g_ptr_array_add(warnings,
                        g_strdup_printf(_("%u of %u events could not be scanned. The first: %s."),
                                        times_s->len - events->len, times_s->len, first->message));
    return g_steal_pointer(&events);
}
