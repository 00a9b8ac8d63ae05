/* The gallery's selection, and naming, merging and splitting groups. */
#include "app/actions.h"

#include "app/toolkit/prompt.h"
#include "base/error.h"
#include "review/regrouping.h"

static BvReviewModel *model_of(gpointer view)
{
    return bv_reading_view_review(view);
}

/* The traces behind it are kept at the chosen event, which is where the reader returns. */
static void show_gallery(gpointer view, gboolean shows)
{
    BvReviewModel *model = model_of(view);
    if (shows == bv_review_model_shows_gallery(model))
        return;
    bv_reading_view_enlarge(view, -1);
    bv_review_model_visit(model, bv_review_model_event(model));
    bv_review_model_show_gallery(model, shows);
}

BV_ACTION(on_gallery)
{
    if (bv_require_suggestion(view))
        show_gallery(view, g_variant_get_boolean(parameter));
}

BV_ACTION(on_order)
{
    bv_review_model_set_order(
        model_of(view),
        bv_choice_or_first(bv_order_choices, g_variant_get_string(parameter, NULL)));
}

BV_ACTION(on_select)
{
    BvReviewModel *model = model_of(view);
    const char *which = g_variant_get_string(parameter, NULL);
    if (!bv_require_suggestion(view))
        return;
    show_gallery(view, TRUE);
    bv_reading_view_focus_traces(view); /* a menu would keep the arrow keys */
    bv_review_model_select_none(model);
    if (g_str_equal(which, "none"))
        return;
    const BvReview *review = bv_review_model_review(model);
    const BvReviewGroup *group = bv_review_model_group(model);
    int event = bv_review_model_event(model);
    g_autoptr(GArray) events =
        g_str_equal(which, "run") ? bv_review_run_of(review, event)
        : g_str_equal(which, "electrode")
            ? bv_review_at_electrode(review, group, BV_REVIEW_EVENT(review, event)->electrode)
            : g_array_ref(group->listed);
    bv_review_model_select(model, (const int *)events->data, events->len, TRUE);
    if (events->len == 0)
        bv_viewer_tell(viewer_of(view), _("This event is in no periodic run"));
}

/* The chosen event stays chosen, so the panel shows the group that it is in now. */
static void finish(gpointer view, const GError *error, const char *done)
{
    if (!error) {
        bv_review_model_select_none(model_of(view));
        bv_document_commit(document_of(view));
    }
    bv_viewer_tell(viewer_of(view), error ? error->message : done);
}

BV_ACTION(on_merge)
{
    if (!bv_require_suggestion(view))
        return;
    const BvReview *review = bv_review_model_review(model_of(view));
    const BvReviewGroup *into = bv_review_group(
        review, (int)g_ascii_strtoll(g_variant_get_string(parameter, NULL), NULL, 10));
    g_autoptr(GError) error = NULL;
    if (into)
        bv_review_merge(review, bv_document_work(document_of(view)),
                        bv_review_model_group(model_of(view)), into, &error);
    else
        g_set_error(&error, BV_ERROR, BV_ERROR_INPUT, _("That group is no longer there"));
    finish(view, error, _("The groups are merged. Ctrl+Z undoes it."));
}

BV_ACTION(on_split)
{
    BvReviewModel *model = model_of(view);
    if (!bv_require_suggestion(view))
        return;
    g_autoptr(GArray) events = bv_review_model_selection(model);
    if (events->len == 0) {
        show_gallery(view, TRUE);
        bv_viewer_tell(viewer_of(view),
                       _("Select the events for the new group, and then choose Split Off"));
        return;
    }
    g_autoptr(GError) error = NULL;
    if (bv_review_split(bv_review_model_review(model), bv_document_work(document_of(view)),
                        (const int *)events->data, events->len, &error))
        bv_review_model_visit(model, g_array_index(events, int, 0));
    finish(view, error, _("These events are a group of their own now. Ctrl+Z undoes it."));
}

BV_ACTION(on_restore)
{
    if (!bv_require_suggestion(view))
        return;
    g_autoptr(GError) error = NULL;
    bv_review_restore(bv_document_work(document_of(view)), bv_review_model_group(model_of(view)),
                      &error);
    finish(view, error,
           _("The merges and splits are undone. Accepted events keep their group’s name."));
}

/* Of the group that the dialog was opened for, since a running search may move the choice. */
#define OLD_NAME "renamed-group"

static gboolean accept_name(gpointer document, const char *answer, GError **error)
{
    if (!*answer)
        return bv_fail(error, BV_ERROR_USAGE, _("Type the group’s name"));
    bv_work_rename_group(bv_document_work(document), g_object_get_data(document, OLD_NAME), answer);
    bv_document_commit(document);
    return TRUE;
}

BV_ACTION(on_ask_name)
{
    const BvReviewGroup *group = bv_review_model_group(model_of(view));
    if (!group || !group->has_saved_name) {
        bv_viewer_tell(viewer_of(view), _("Choose a group that has accepted events first"));
        return;
    }
    g_object_set_data_full(G_OBJECT(document_of(view)), OLD_NAME, g_strdup(group->name), g_free);
    bv_prompt(view, _("Name the Group"),
              _("The name is used for the marks of its accepted events, and in the report"),
              group->name, accept_name, document_of(view));
}

static void show_state(BvReviewModel *model, GSimpleAction *action)
{
    g_simple_action_set_state(
        action, g_str_equal(g_action_get_name(G_ACTION(action)), "gallery")
                    ? g_variant_new_boolean(bv_review_model_shows_gallery(model))
                    : g_variant_new_string(bv_order_choices[bv_review_model_order(model)].id));
}

void bv_group_actions_add(GActionMap *map, BvReadingView *view)
{
    static const GActionEntry entries[] = {
        {"gallery", NULL, NULL, "false", on_gallery},
        {"event-order", NULL, "s", "'best'", on_order},
        {"select-events", on_select, "s"},
        {"merge-group", on_merge, "s"},
        {"split-group", on_split},
        {"restore-group", on_restore},
        {"ask-group-name", on_ask_name},
    };
    g_action_map_add_action_entries(map, entries, G_N_ELEMENTS(entries), view);
    for (const GActionEntry *entry = entries; entry->state; entry++)
        g_signal_connect_object(model_of(view), "changed", G_CALLBACK(show_state),
                                g_action_map_lookup_action(map, entry->name), 0);
}
