#include "review/regrouping.h"

#include "base/error.h"
#include "review/moments.h"
#include "review/naming.h"

#define MOST_WITNESSES 40
#define EVENT(events, i) (&g_array_index(events, BvEvent, i))

/* The group that holds over half of the events at these peaks; otherwise BV_UNGROUPED. */
static int group_of_most(const GArray *events, const GArray *peaks_s, int last_group)
{
    g_autofree int *counts = g_new0(int, last_group + 1);
    int found = 0, most = BV_UNGROUPED;
    for (guint k = 0; k < peaks_s->len; k++) {
        int event = bv_events_at(events, g_array_index(peaks_s, double, k));
        int group = event < 0 ? BV_UNGROUPED : EVENT(events, event)->group;
        if (group == BV_UNGROUPED)
            continue;
        found++;
        if (++counts[group] > counts[most])
            most = group;
    }
    return 2 * counts[most] > found ? most : BV_UNGROUPED;
}

static int group_named(GHashTable *names, char *name)
{
    GHashTableIter iter;
    gpointer group, text;
    for (g_hash_table_iter_init(&iter, names); g_hash_table_iter_next(&iter, &group, &text);)
        if (g_str_equal(text, name))
            return GPOINTER_TO_INT(group);
    return BV_UNGROUPED;
}

static void merge(const BvRegrouping *regrouping, GArray *events, GHashTable *names, int last_group)
{
    int group = group_of_most(events, regrouping->peaks_s, last_group),
        home = group_named(names, regrouping->name);
    if (group == BV_UNGROUPED || group == home)
        return;
    if (home == BV_UNGROUPED) {
        g_hash_table_insert(names, GINT_TO_POINTER(group), regrouping->name);
        return;
    }
    g_hash_table_remove(names, GINT_TO_POINTER(group));
    for (guint i = 0; i < events->len; i++)
        if (EVENT(events, i)->group == group)
            EVENT(events, i)->group = home;
}

static void split(const BvRegrouping *regrouping, GArray *events, GHashTable *names,
                  int *last_group)
{
    int home = group_named(names, regrouping->name);
    for (guint k = 0; k < regrouping->peaks_s->len; k++) {
        int event = bv_events_at(events, g_array_index(regrouping->peaks_s, double, k));
        if (event < 0)
            continue;
        if (home == BV_UNGROUPED) {
            home = ++*last_group;
            g_hash_table_insert(names, GINT_TO_POINTER(home), regrouping->name);
        }
        EVENT(events, event)->group = home;
    }
}

GArray *bv_regroupings_apply(const GArray *regroupings, GArray *events, GHashTable *names)
{
    if (regroupings->len == 0)
        return g_array_ref(events);
    GArray *sorted = g_array_copy(events);
    int last_group = bv_naming_last_group(events);
    for (guint i = 0; i < regroupings->len; i++) {
        const BvRegrouping *regrouping = &g_array_index(regroupings, BvRegrouping, i);
        if (regrouping->takes_group)
            merge(regrouping, sorted, names, last_group);
        else
            split(regrouping, sorted, names, &last_group);
    }
    return sorted;
}

static gboolean require_detected(const BvReview *review, GError **error)
{
    return isnan(review->of.like_s) ||
           bv_fail(error, BV_ERROR_INPUT,
                   _("The waves that are like a chosen one are always one group. Only the "
                     "detector’s groups can be merged or split"));
}

/* Peaks by which a later run knows the group. Those that only a mark's name holds there would stand
 * for another. */
static GArray *witnesses_of(const BvReview *review, const BvReviewGroup *group)
{
    g_autoptr(GArray) ranked =
        bv_event_group_in_order(group->events, review->events, BV_ORDER_BEST);
    GArray *peaks_s = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint k = 0; k < ranked->len && peaks_s->len < MOST_WITNESSES; k++) {
        const BvEvent *event = EVENT(review->regrouped, g_array_index(ranked, int, k));
        if (event->group == group->events->id)
            g_array_append_val(peaks_s, event->peak_s);
    }
    return peaks_s;
}

gboolean bv_review_merge(const BvReview *review, BvWork *work, const BvReviewGroup *group,
                         const BvReviewGroup *into, GError **error)
{
    if (!require_detected(review, error))
        return FALSE;
    if (group == into)
        return bv_fail(error, BV_ERROR_INPUT, _("A merge needs two different groups"));
    if (group->events->id == BV_UNGROUPED || into->events->id == BV_UNGROUPED)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The ungrouped events cannot be merged as a whole. Split off those that "
                         "are alike first"));
    g_autoptr(GArray) peaks_s = witnesses_of(review, into),
                      old_peaks_s = witnesses_of(review, group);
    bv_work_merge_groups(work, into->name, peaks_s, group->name, old_peaks_s);
    return TRUE;
}

gboolean bv_review_split(const BvReview *review, BvWork *work, const int *events, guint count,
                         GError **error)
{
    if (!require_detected(review, error))
        return FALSE;
    g_autoptr(BvDecisions) decisions = bv_work_decisions(work);
    g_autoptr(GArray) peaks_s = g_array_new(FALSE, FALSE, sizeof(double)),
                      accepted = g_array_new(FALSE, FALSE, sizeof(BvMarkId));
    int id = count ? BV_REVIEW_EVENT(review, events[0])->group : BV_UNGROUPED;
    for (guint k = 0; k < count; k++) {
        BvMoment moment = bv_events_moment(review->events, events[k]);
        const BvMark *mark;
        g_array_append_val(peaks_s, moment.peak_s);
        if (bv_decisions_at(decisions, moment, &mark) == BV_ACCEPTED)
            g_array_append_val(accepted, mark->id);
        if (BV_REVIEW_EVENT(review, events[k])->group != id)
            id = BV_UNGROUPED;
    }
    if (count == 0 || (id != BV_UNGROUPED && count == bv_review_group(review, id)->listed->len))
        return bv_fail(error, BV_ERROR_INPUT,
                       _("To split a group, choose some of its events, but not all"));
    g_autoptr(GHashTable) taken = bv_naming_taken(work);
    for (int g = 0; g < review->n_groups; g++)
        g_hash_table_add(taken, g_strdup(review->groups[g].name));
    g_autofree char *name =
        bv_naming_new(bv_events_commonest_electrode(review->events, events, count), NAN, taken);
    bv_work_split_group(work, name, peaks_s, accepted);
    return TRUE;
}

gboolean bv_review_restore(BvWork *work, const BvReviewGroup *group, GError **error)
{
    return bv_work_restore_group(work, group->name) ||
           bv_fail(error, BV_ERROR_INPUT, _("No merge or split has made this group"));
}
