/* Searching, and deciding what is suggested. */
#include "app/review/actions-seizures.h"

#include "base/error.h"

static const BvChoice verbs[] = {{"reset"}, {"accept"}, {"reject"}, {NULL}}; /* by BvDecision */
static const BvChoice kinds[] = {{"detected"}, {"alike"}, {NULL}};           /* by BvSearchKind */

static BvReviewModel *model_of(gpointer view)
{
    return bv_reading_view_review(view);
}

static gboolean reviews_seizures(gpointer view)
{
    return bv_seizure_model_is_open(bv_reading_view_seizures(view));
}

BV_ACTION(on_review)
{
    bv_review_model_set_open(model_of(view), g_variant_get_boolean(parameter));
}

BV_ACTION(on_suggestions)
{
    bv_review_model_show(model_of(view),
                         bv_choice_or_first(kinds, g_variant_get_string(parameter, NULL)));
}

BV_ACTION(on_search_again)
{
    BvSearch *search = bv_review_model_search(model_of(view));
    bv_review_model_start(model_of(view),
                          search ? bv_search_state(search)->suggestions.like_s : NAN);
}

BV_ACTION(on_stop)
{
    if (bv_review_model_search(model_of(view)))
        bv_search_stop(bv_review_model_search(model_of(view)));
}

BV_ACTION(on_clear)
{
    bv_review_model_clear(model_of(view));
}

BV_ACTION(on_find_like)
{
    if (parameter)
        bv_viewer_point(viewer_of(view), g_variant_get_double(parameter), TRUE);
    if (bv_require_cursor(viewer_of(view)))
        bv_review_model_start(model_of(view), bv_viewer_page(viewer_of(view))->cursor_s);
}

gboolean bv_require_suggestion(BvReadingView *view)
{
    gboolean has_one = bv_review_model_event(model_of(view)) >= 0;
    if (!has_one)
        bv_viewer_tell(viewer_of(view), bv_review_model_search(model_of(view))
                                            ? _("Nothing is suggested")
                                            : _("Find discharges with Ctrl+D first"));
    return has_one;
}

/* A key acts on nothing that the reader cannot see: it first pages to the chosen event. */
static gboolean is_in_view(gpointer view)
{
    BvReviewModel *model = model_of(view);
    if (bv_review_model_shows_gallery(model))
        return TRUE;
    int event = bv_review_model_event(model);
    double peak_s = BV_REVIEW_EVENT(bv_review_model_review(model), event)->peak_s;
    gboolean was_covered = bv_reading_view_enlarge(view, -1) >= 0;
    if (!was_covered && bv_interval_holds(bv_viewer_time(viewer_of(view)), peak_s))
        return TRUE;
    bv_review_model_visit(model, event);
    return FALSE;
}

/* Gives whether anything is left to decide. */
static gboolean commit_and_move_on(gpointer view, int event, BvDecision decision)
{
    BvReviewModel *model = model_of(view);
    bv_document_commit(document_of(view));
    int next = decision == BV_UNDECIDED
                   ? event
                   : bv_review_next_undecided(bv_review_model_review(model), event);
    bv_review_model_visit(model, next < 0 ? event : next);
    return next >= 0;
}

static char *describe_decided(BvDecision decision, guint count)
{
    if (count == 0)
        return g_strdup(decision == BV_UNDECIDED
                            ? _("No event of this group is decided")
                            : _("This group is decided already. Shift+U takes that back."));
    if (decision == BV_ACCEPTED)
        return g_strdup_printf(ngettext("Accepted %u event. Ctrl+Z undoes it.",
                                        "Accepted %u events. Ctrl+Z undoes it.", count),
                               count);
    if (decision == BV_REJECTED)
        return g_strdup_printf(ngettext("Rejected %u event. Ctrl+Z undoes it.",
                                        "Rejected %u events. Ctrl+Z undoes it.", count),
                               count);
    return g_strdup_printf(
        ngettext("%u event is undecided again", "%u events are undecided again", count), count);
}

/* The choice stays where it is, since the reader is looking at that page of the gallery. */
static void decide_selected(gpointer view, BvDecision decision, const GArray *events)
{
    guint count = bv_review_decide(bv_review_model_review(model_of(view)),
                                   bv_document_work(document_of(view)), decision,
                                   (const int *)events->data, events->len);
    bv_review_model_select_none(model_of(view));
    bv_document_commit(document_of(view));
    g_autofree char *message = count ? describe_decided(decision, count) : NULL;
    bv_viewer_tell(viewer_of(view),
                   message ? message : _("That changes none of the selected events"));
}

BV_ACTION(on_decide)
{
    BvDecision decision = bv_choice_or_first(verbs, g_variant_get_string(parameter, NULL));
    if (reviews_seizures(view)) {
        bv_seizures_decide(view, decision);
        return;
    }
    if (!bv_require_suggestion(view))
        return;
    g_autoptr(GArray) selected = bv_review_model_selection(model_of(view));
    if (selected->len > 0) {
        decide_selected(view, decision, selected);
        return;
    }
    if (!is_in_view(view)) {
        bv_viewer_tell(viewer_of(view), _("The suggestion was out of view, so nothing was decided. "
                                          "Repeat the command to apply it."));
        return;
    }
    int event = bv_review_model_event(model_of(view));
    bv_review_decide(bv_review_model_review(model_of(view)), bv_document_work(document_of(view)),
                     decision, &event, 1);
    if (!commit_and_move_on(view, event, decision))
        bv_viewer_tell(viewer_of(view), _("Every suggestion at this sensitivity is decided"));
}

BV_ACTION(on_decide_group)
{
    BvDecision decision = bv_choice_or_first(verbs, g_variant_get_string(parameter, NULL));
    BvReviewModel *model = model_of(view);
    if (!bv_require_suggestion(view))
        return;
    if (!bv_review_model_is_open(model)) {
        bv_review_model_set_open(model, TRUE);
        bv_viewer_tell(viewer_of(view), _("The group was out of view, so nothing was decided. "
                                          "Repeat the command to apply it."));
        return;
    }
    guint count =
        bv_review_decide_group(bv_review_model_review(model), bv_document_work(document_of(view)),
                               decision, bv_review_model_group(model));
    if (count > 0)
        commit_and_move_on(view, bv_review_model_event(model), decision);
    g_autofree char *message = describe_decided(decision, count);
    bv_viewer_tell(viewer_of(view), message);
}

BV_ACTION(on_step_suggestion)
{
    BvReviewModel *model = model_of(view);
    if (reviews_seizures(view)) {
        bv_seizures_step(view, g_variant_get_int32(parameter) > 0 ? 1 : -1);
        return;
    }
    if (!bv_require_suggestion(view) || !is_in_view(view))
        return;
    const BvReviewGroup *group = bv_review_model_group(model);
    int way = g_variant_get_int32(parameter) > 0 ? 1 : -1,
        position = bv_review_position(group, bv_review_model_event(model)) + way;
    if (position >= 0 && position < bv_review_total(group->counts))
        bv_review_model_visit(model, BV_MEMBER(group, position));
    else
        bv_viewer_tell(viewer_of(view), way > 0 ? _("This is the group’s last event")
                                                : _("This is the group’s first event"));
}

BV_ACTION(on_step_group)
{
    BvReviewModel *model = model_of(view);
    if (!bv_require_suggestion(view))
        return;
    const BvReview *review = bv_review_model_review(model);
    gssize index = bv_review_model_group(model) - review->groups +
                   (g_variant_get_int32(parameter) > 0 ? 1 : review->n_groups - 1);
    bv_review_model_visit_group(model, &review->groups[index % review->n_groups]);
}

static void show_open(BvReviewModel *model, GSimpleAction *action)
{
    g_simple_action_set_state(action, g_variant_new_boolean(bv_review_model_is_open(model)));
}

static void show_kind(BvReviewModel *model, GSimpleAction *action)
{
    g_simple_action_set_state(action, g_variant_new_string(kinds[bv_review_model_kind(model)].id));
}

void bv_review_actions_add(GActionMap *map, BvReadingView *view)
{
    static const GActionEntry entries[] = {
        {"review", NULL, NULL, "false", on_review},
        {"suggestions", NULL, "s", "'detected'", on_suggestions},
        {"search-again", on_search_again},
        {"stop-search", on_stop},
        {"clear-suggestions", on_clear},
        {"find-like", on_find_like},
        {"find-like-at", on_find_like, "d"},
        {"decide", on_decide, "s"},
        {"decide-group", on_decide_group, "s"},
        {"step-suggestion", on_step_suggestion, "i"},
        {"step-group", on_step_group, "i"},
    };
    g_action_map_add_action_entries(map, entries, G_N_ELEMENTS(entries), view);
    bv_group_actions_add(map, view);
    bv_seizure_actions_add(map, view);
    g_signal_connect_object(model_of(view), "changed", G_CALLBACK(show_open),
                            g_action_map_lookup_action(map, "review"), 0);
    g_signal_connect_object(model_of(view), "changed", G_CALLBACK(show_kind),
                            g_action_map_lookup_action(map, "suggestions"), 0);
}
