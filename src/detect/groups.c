#include "detect/groups.h"

#include "base/error.h"

#define DOUBTING_EVENTS 2 /* at the default threshold, which every group's mean is given */
#define EVENT(events, i) (&g_array_index(events, BvEvent, i))

const BvChoice bv_order_choices[] = {
    {"time", N_("In time order")}, {"best", N_("Best first")}, {NULL}};

static void clear_group(gpointer group)
{
    g_array_unref(((BvEventGroup *)group)->members);
}

static int compare_groups(gconstpointer first, gconstpointer second)
{
    const BvEventGroup *a = first, *b = second;
    if ((a->id == BV_UNGROUPED) != (b->id == BV_UNGROUPED))
        return a->id == BV_UNGROUPED ? 1 : -1;
    return a->score != b->score ? (a->score < b->score) - (a->score > b->score) : a->id - b->id;
}

static int compare_scores(gconstpointer a, gconstpointer b, gpointer events)
{
    double x = EVENT((GArray *)events, *(const int *)a)->score,
           y = EVENT((GArray *)events, *(const int *)b)->score;
    return (x < y) - (x > y);
}

void bv_events_order(const GArray *events, GArray *indices, BvOrder order)
{
    if (order == BV_ORDER_BEST)
        g_array_sort_with_data(indices, compare_scores, (gpointer)events);
}

GArray *bv_event_group_in_order(const BvEventGroup *group, const GArray *events, BvOrder order)
{
    GArray *members = g_array_copy(group->members);
    bv_events_order(events, members, order);
    return members;
}

const char *bv_events_commonest_electrode(const GArray *events, const int *indices, guint count)
{
    g_autoptr(GHashTable) counts = g_hash_table_new(NULL, NULL);
    const char *commonest = NULL;
    int most = 0;
    for (guint k = 0; k < count; k++) {
        gpointer electrode = (gpointer)EVENT(events, indices[k])->electrode;
        int seen = GPOINTER_TO_INT(g_hash_table_lookup(counts, electrode)) + 1;
        g_hash_table_insert(counts, electrode, GINT_TO_POINTER(seen));
        if (seen > most) {
            most = seen;
            commonest = electrode;
        }
    }
    return commonest;
}

/* Weak members do not count, so that a lower threshold does not shuffle the groups. */
static void summarise(BvEventGroup *group, const GArray *events)
{
    const int *members = (const int *)group->members->data;
    group->electrode = bv_events_commonest_electrode(events, members, group->members->len);
    double sum = DOUBTING_EVENTS * BV_DEFAULT_THRESHOLD, count = DOUBTING_EVENTS;
    for (guint k = 0; k < group->members->len; k++) {
        double score = EVENT(events, members[k])->score;
        if (score > EVENT(events, group->best)->score)
            group->best = members[k];
        if (score >= BV_DEFAULT_THRESHOLD) {
            sum += score;
            count++;
        }
    }
    group->score = MIN(sum / count, EVENT(events, group->best)->score);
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
