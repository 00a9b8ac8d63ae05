#include "app/review/actions-seizures.h"

#include "base/error.h"

static BvSeizureModel *model_of(gpointer view)
{
    return bv_reading_view_seizures(view);
}

/* NULL, and a word to the reader, if there is none. */
static const BvReviewedSeizure *require_seizure(gpointer view)
{
    gboolean is_open = bv_seizure_model_is_open(model_of(view));
    const BvReviewedSeizure *seizure = is_open ? bv_seizure_model_chosen(model_of(view)) : NULL;
    if (!seizure)
        bv_viewer_tell(viewer_of(view), is_open ? _("No seizure is suggested")
                                                : _("Find seizures with Ctrl+Shift+D first"));
    return seizure;
}

static void tell_decided(gpointer view, BvDecision before, BvDecision decision)
{
    if (before == BV_ACCEPTED && decision != BV_ACCEPTED)
        bv_viewer_tell(viewer_of(view), _("The seizure’s mark is deleted. Ctrl+Z undoes it."));
    else if (decision != BV_UNDECIDED && bv_seizure_model_next_undecided(model_of(view)) < 0)
        bv_viewer_tell(viewer_of(view), _("Every suggested seizure is decided"));
}

/* An accepted seizure stays in view, since its onset and end are to be checked next. */
void bv_seizures_decide(BvReadingView *view, BvDecision decision)
{
    BvSeizureModel *model = model_of(view);
    const BvReviewedSeizure *seizure = require_seizure(view);
    if (!seizure)
        return;
    if (bv_reading_view_enlarge(view, -1) >= 0 ||
        bv_interval_length(bv_interval_overlap(seizure->span, bv_viewer_time(viewer_of(view)))) ==
            0) {
        bv_seizure_model_visit(model, bv_seizure_model_index(model));
        bv_viewer_tell(viewer_of(view), _("The suggestion was out of view, so nothing was decided. "
                                          "Repeat the command to apply it."));
        return;
    }
    BvDecision before = seizure->decision;
    bv_work_decide_seizure(bv_document_work(document_of(view)), seizure->suggested.span, decision);
    bv_document_commit(document_of(view));
    tell_decided(view, before, decision);
    if (decision == BV_REJECTED && bv_seizure_model_next_undecided(model) >= 0)
        bv_seizure_model_visit(model, bv_seizure_model_next_undecided(model));
}

void bv_seizures_step(BvReadingView *view, int way)
{
    BvSeizureModel *model = model_of(view);
    if (!require_seizure(view))
        return;
    int index = bv_seizure_model_index(model) + way,
        last = (int)bv_seizure_model_list(model)->len - 1;
    bv_seizure_model_visit(model, CLAMP(index, 0, last));
    if (index < 0 || index > last)
        bv_viewer_tell(viewer_of(view), way > 0 ? _("This is the last suggested seizure")
                                                : _("This is the first suggested seizure"));
}

BV_ACTION(on_seizures)
{
    bv_seizure_model_set_open(model_of(view), g_variant_get_boolean(parameter));
}

/* −1 stands for the onset, and 1 for the end. */
static double *bound_of(BvInterval *span, int which)
{
    return which < 0 ? &span->from_s : &span->to_s;
}

BV_ACTION(on_show_bound)
{
    const BvReviewedSeizure *seizure = require_seizure(view);
    if (!seizure)
        return;
    BvInterval span = seizure->span;
    bv_viewer_reveal(viewer_of(view), *bound_of(&span, g_variant_get_int32(parameter)));
}

BV_ACTION(on_bound_at_cursor)
{
    const BvReviewedSeizure *seizure = require_seizure(view);
    if (!seizure || !bv_require_cursor(viewer_of(view)))
        return;
    BvInterval span = seizure->span;
    *bound_of(&span, g_variant_get_int32(parameter)) = bv_viewer_page(viewer_of(view))->cursor_s;
    bv_seizure_model_move(model_of(view), span);
}

BV_ACTION(on_nudge)
{
    const BvReviewedSeizure *seizure = require_seizure(view);
    if (!seizure)
        return;
    BvInterval span = seizure->span;
    double *bound_s =
        bound_of(&span, g_str_equal(g_action_get_name(G_ACTION(action)), "nudge-onset") ? -1 : 1);
    *bound_s += g_variant_get_int32(parameter) > 0 ? 1 : -1;
    if (bv_seizure_model_move(model_of(view), span))
        bv_viewer_reveal(viewer_of(view), *bound_s);
}

BV_ACTION(on_localize)
{
    const BvReviewedSeizure *seizure = require_seizure(view);
    if (!seizure)
        return;
    bv_viewer_select(viewer_of(view), seizure->span, -1);
    gtk_widget_activate_action(view, "win.localize", NULL);
}

BV_ACTION(on_pause)
{
    BvTrendModel *trends = bv_seizure_model_trends(model_of(view));
    bv_trend_model_pause(trends, !bv_trend_model_is_paused(trends));
}

static void zoom(gpointer view, double factor)
{
    BvTrendModel *trends = bv_seizure_model_trends(model_of(view));
    BvInterval time = bv_viewer_time(viewer_of(view)), span = bv_trend_model_span(trends);
    double page_s = (time.from_s + time.to_s) / 2;
    bv_options_set(options_of(view), "trends", g_variant_new_boolean(TRUE));
    bv_trend_model_zoom(trends, factor,
                        bv_interval_holds(span, page_s) ? page_s : (span.from_s + span.to_s) / 2);
}

BV_ACTION(on_zoom)
{
    zoom(view, g_variant_get_int32(parameter) > 0 ? 0.5 : 2);
}

BV_ACTION(on_whole)
{
    zoom(view, INFINITY);
}

/* The two reviews share a place and their keys, so opening one closes the other. */
static void on_seizures_changed(BvReadingView *view)
{
    if (bv_seizure_model_is_open(model_of(view)) &&
        bv_review_model_is_open(bv_reading_view_review(view)))
        bv_review_model_set_open(bv_reading_view_review(view), FALSE);
}

static void on_review_changed(BvReadingView *view)
{
    if (bv_review_model_is_open(bv_reading_view_review(view)))
        bv_seizure_model_set_open(model_of(view), FALSE);
}

static void show_open(BvSeizureModel *model, GSimpleAction *action)
{
    g_simple_action_set_state(action, g_variant_new_boolean(bv_seizure_model_is_open(model)));
}

void bv_seizure_actions_add(GActionMap *map, BvReadingView *view)
{
    static const GActionEntry entries[] = {
        {"seizures", NULL, NULL, "false", on_seizures},
        {"show-seizure-bound", on_show_bound, "i"},
        {"seizure-bound-at-cursor", on_bound_at_cursor, "i"},
        {"nudge-onset", on_nudge, "i"},
        {"nudge-end", on_nudge, "i"},
        {"localize-seizure", on_localize},
        {"pause-sweep", on_pause},
        {"zoom-trends", on_zoom, "i"},
        {"whole-trends", on_whole},
    };
    g_action_map_add_action_entries(map, entries, G_N_ELEMENTS(entries), view);
    g_signal_connect_object(model_of(view), "changed", G_CALLBACK(show_open),
                            g_action_map_lookup_action(map, "seizures"), 0);
    g_signal_connect_object(model_of(view), "changed", G_CALLBACK(on_seizures_changed), view,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(bv_reading_view_review(view), "changed", G_CALLBACK(on_review_changed),
                            view, G_CONNECT_SWAPPED);
}
