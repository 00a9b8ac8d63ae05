/* Artefact reduction. */
#include "app/actions.h"

#include <string.h>

#define MUSCLE (BV_REDUCE_MUSCLE | BV_REDUCE_ALL_MUSCLE)

/* The one that an action such as "reduce-eyes" names, or 0. */
static BvReduction kind_of(GSimpleAction *action)
{
    const char *dash = strchr(g_action_get_name(G_ACTION(action)), '-');
    int index = dash ? bv_choice_find(bv_reduction_choices, dash + 1, NULL) : -1;
    return index < 0 ? 0 : 1U << index;
}

BV_ACTION(on_reduce_kind)
{
    BvReduction kind = kind_of(action), now = bv_viewer_page(viewer_of(view))->filters.reduced;
    BvReduction others = now & ~(kind & MUSCLE ? MUSCLE : kind);
    bv_viewer_reduce(viewer_of(view), g_variant_get_boolean(parameter) ? others | kind : others);
}

BV_ACTION(on_reduce)
{
    if (g_variant_get_boolean(parameter) != (bv_viewer_page(viewer_of(view))->filters.reduced != 0))
        bv_viewer_swap_reduction(viewer_of(view));
}

BV_ACTION(on_show_removed)
{
    bv_viewer_show_removed(viewer_of(view), g_variant_get_boolean(parameter));
}

static void show_state(BvViewer *viewer, BvChange change, GSimpleAction *action)
{
    const BvPage *page = bv_viewer_page(viewer);
    BvReduction kind = kind_of(action);
    gboolean is_on = kind ? (page->filters.reduced & kind) != 0 : page->filters.reduced != 0;
    if (g_str_equal(g_action_get_name(G_ACTION(action)), "show-removed"))
        is_on = is_on && page->shows_removed;
    g_simple_action_set_state(action, g_variant_new_boolean(is_on));
}

void bv_cleaning_actions_add(GActionMap *map, BvReadingView *view)
{
    static const GActionEntry entries[] = {
        {"reduce", NULL, NULL, "false", on_reduce},
        {"reduce-eyes", NULL, NULL, "false", on_reduce_kind},
        {"reduce-heart", NULL, NULL, "false", on_reduce_kind},
        {"reduce-muscle", NULL, NULL, "false", on_reduce_kind},
        {"reduce-all-muscle", NULL, NULL, "false", on_reduce_kind},
        {"show-removed", NULL, NULL, "false", on_show_removed}};
    g_action_map_add_action_entries(map, entries, G_N_ELEMENTS(entries), view);
    for (gsize i = 0; i < G_N_ELEMENTS(entries); i++)
        g_signal_connect_object(viewer_of(view), "changed", G_CALLBACK(show_state),
                                g_action_map_lookup_action(map, entries[i].name), 0);
}
