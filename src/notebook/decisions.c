#include "notebook/decisions.h"

#include "base/error.h"
#include "notebook/entries.h"

#define SAME_MARK_S 0.2 /* the detector's events are never so close */

struct BvDecisions {
    GPtrArray *of[BV_N_DECISIONS]; /* of BvEntry, by onset; NULL for the undecided */
};

static BvWorkPart part_of(BvDecision decision)
{
    return decision == BV_ACCEPTED ? BV_WORK_MARKS : BV_WORK_REJECTED;
}

BvDecisions *bv_work_decisions(BvWork *work)
{
    BvDecisions *decisions = g_new0(BvDecisions, 1);
    decisions->of[BV_ACCEPTED] = bv_work_entries(work, BV_WORK_MARKS);
    decisions->of[BV_REJECTED] = bv_work_entries(work, BV_WORK_REJECTED);
    return decisions;
}

void bv_decisions_free(BvDecisions *decisions)
{
    g_ptr_array_unref(decisions->of[BV_ACCEPTED]);
    g_ptr_array_unref(decisions->of[BV_REJECTED]);
    g_free(decisions);
}

/* The first of the entries at or after a time. */
static guint first_from(const GPtrArray *entries, double time_s)
{
    guint low = 0, high = entries->len;
    while (low < high) {
        guint middle = low + (high - low) / 2;
        if (((const BvMark *)entries->pdata[middle])->onset_s < time_s)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The reader's own marks lie among the accepted events, and decide nothing. */
static const BvEntry *nearest(const GPtrArray *entries, BvMoment moment)
{
    const BvEntry *const *all = (const BvEntry *const *)entries->pdata, *best = NULL;
    for (guint i = first_from(entries, moment.wave.from_s);
         i < entries->len && all[i]->mark.onset_s < moment.wave.to_s; i++)
        if (all[i]->mark.found.by && (!best || fabs(all[i]->mark.onset_s - moment.peak_s) <
                                                   fabs(best->mark.onset_s - moment.peak_s)))
            best = all[i];
    return best;
}

const BvMark *bv_decisions_same_wave(const BvDecisions *decisions, const BvMark *mark)
{
    BvMoment moment = {mark->onset_s, bv_interval_around(mark->onset_s, SAME_MARK_S)};
    return mark->found.by || mark->duration_s > 0
               ? NULL
               : (const BvMark *)nearest(decisions->of[BV_ACCEPTED], moment);
}

BvDecision bv_decisions_at(const BvDecisions *decisions, BvMoment moment, const BvMark **mark)
{
    const BvEntry *accepted = nearest(decisions->of[BV_ACCEPTED], moment),
                  *rejected = nearest(decisions->of[BV_REJECTED], moment);
    /* Two programs may have decided one event both ways; the mark that can be seen wins a tie. */
    if (accepted && rejected &&
        fabs(rejected->mark.onset_s - moment.peak_s) < fabs(accepted->mark.onset_s - moment.peak_s))
        accepted = NULL;
    if (mark)
        *mark = (const BvMark *)(accepted ? accepted : rejected);
    return accepted ? BV_ACCEPTED : rejected ? BV_REJECTED : BV_UNDECIDED;
}

guint bv_decisions_count(const BvDecisions *decisions, BvDecision decision)
{
    const GPtrArray *entries = decisions->of[decision];
    guint count = 0;
    for (guint i = 0; entries && i < entries->len; i++)
        count += ((const BvMark *)entries->pdata[i])->found.by != NULL;
    return count;
}

void bv_work_add_decided_peaks(BvWork *work, BvDecision decision, GArray *peaks_s)
{
    g_autoptr(GPtrArray) marks =
        bv_work_entries(work, decision == BV_ACCEPTED ? BV_WORK_MARKS : BV_WORK_REJECTED);
    for (guint i = 0; i < marks->len; i++) {
        const BvMark *mark = marks->pdata[i];
        if (mark->found.by)
            g_array_append_vals(peaks_s, &mark->onset_s, 1);
    }
}

static const char *step_name(BvDecision decision, guint count)
{
    if (decision == BV_ACCEPTED)
        return g_dngettext(GETTEXT_PACKAGE, "Accept event", "Accept events", count);
    if (decision == BV_REJECTED)
        return g_dngettext(GETTEXT_PACKAGE, "Reject event", "Reject events", count);
    return g_dngettext(GETTEXT_PACKAGE, "Take back decision", "Take back decisions", count);
}

/* All of them, since an earlier run may have seen two events in one wave. */
static void remove_decided(BvWork *work, BvWorkPart part, const GPtrArray *entries, BvInterval wave)
{
    const BvEntry *const *all = (const BvEntry *const *)entries->pdata;
    for (guint i = first_from(entries, wave.from_s);
         i < entries->len && all[i]->mark.onset_s < wave.to_s; i++)
        if (all[i]->mark.found.by)
            bv_step_put(work, part, all[i]->key, NULL);
}

guint bv_work_decide(BvWork *work, BvDecision decision, const BvMark *events,
                     const BvMoment *moments, guint count)
{
    guint changed = 0;
    BvMarkId last = 0;
    bv_step_begin(work, step_name(decision, count));
    g_autoptr(BvDecisions) before = bv_work_decisions(work);
    for (guint i = 0; i < count; i++) {
        BvMoment moment = moments ? moments[i] : bv_moment_at(events[i].onset_s);
        if (bv_decisions_at(before, moment, NULL) == decision)
            continue;
        for (BvDecision other = BV_ACCEPTED; other <= BV_REJECTED; other++)
            remove_decided(work, part_of(other), before->of[other], moment.wave);
        if (decision != BV_UNDECIDED)
            last = bv_step_add_mark(work, part_of(decision), events[i], last);
        changed++;
    }
    bv_step_end(work);
    return changed;
}

static void free_group(gpointer data)
{
    BvAcceptedGroup *group = data;
    g_free(group->name);
    g_array_unref(group->peaks_s);
    g_free(group);
}

static int compare_sizes(gconstpointer a, gconstpointer b)
{
    guint x = (*(BvAcceptedGroup *const *)a)->peaks_s->len,
          y = (*(BvAcceptedGroup *const *)b)->peaks_s->len;
    return (x < y) - (x > y);
}

GPtrArray *bv_work_accepted_groups(BvWork *work)
{
    g_autoptr(GPtrArray) marks = bv_work_marks(work);
    g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
    GPtrArray *groups = g_ptr_array_new_with_free_func(free_group);
    for (guint i = 0; i < marks->len; i++) {
        const BvMark *mark = marks->pdata[i];
        if (!mark->found.by)
            continue;
        BvAcceptedGroup *group = g_hash_table_lookup(by_name, mark->text);
        if (!group) {
            group = g_new(BvAcceptedGroup, 1);
            *group =
                (BvAcceptedGroup){g_strdup(mark->text), g_array_new(FALSE, FALSE, sizeof(double))};
            g_hash_table_insert(by_name, group->name, group);
            g_ptr_array_add(groups, group);
        }
        g_array_append_val(group->peaks_s, mark->onset_s);
    }
    g_ptr_array_sort(groups, compare_sizes);
    return groups;
}
