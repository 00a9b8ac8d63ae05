#include "detect/groups.h"

#define EVENT(events, i) (&g_array_index(events, BvEvent, i))

static void clear_group(gpointer group)
{
    g_array_unref(((BvEventGroup *)group)->members);
}

static int compare_groups(gconstpointer first, gconstpointer second)
{
    const BvEventGroup *a = first, *b = second;
    if ((a->id == BV_UNGROUPED) != (b->id == BV_UNGROUPED))
        return a->id == BV_UNGROUPED ? 1 : -1;
    int larger = (int)b->members->len - (int)a->members->len;
    return larger ? larger : a->id - b->id;
}

static void summarise(BvEventGroup *group, const GArray *events)
{
    g_autoptr(GHashTable) counts = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    int most = 0;
    for (guint k = 0; k < group->members->len; k++) {
        int index = g_array_index(group->members, int, k);
        const BvEvent *event = EVENT(events, index);
        int *count = g_hash_table_lookup(counts, event->electrode);
        if (!count) {
            count = g_new0(int, 1);
            g_hash_table_insert(counts, (gpointer)event->electrode, count);
        }
        if (++*count > most) {
            most = *count;
            group->electrode = event->electrode;
        }
        if (event->score > EVENT(events, group->best)->score)
            group->best = index;
    }
}

GArray *bv_event_groups(const GArray *events, double threshold)
{
    GArray *groups = g_array_new(FALSE, FALSE, sizeof(BvEventGroup));
    g_array_set_clear_func(groups, clear_group);
    g_autoptr(GPtrArray) members_by_id = g_ptr_array_new();
    for (int i = 0; i < (int)events->len; i++) {
        int id = EVENT(events, i)->group;
        if (EVENT(events, i)->score < threshold)
            continue;
        g_ptr_array_set_size(members_by_id, MAX((int)members_by_id->len, id + 1));
        if (!members_by_id->pdata[id]) {
            members_by_id->pdata[id] = g_array_new(FALSE, FALSE, sizeof(int));
            g_array_append_val(groups, ((BvEventGroup){id, members_by_id->pdata[id], i}));
        }
        g_array_append_val(members_by_id->pdata[id], i);
    }
    for (guint i = 0; i < groups->len; i++)
        summarise(&g_array_index(groups, BvEventGroup, i), events);
    g_array_sort(groups, compare_groups);
    return groups;
}
