#include "notebook/seizure-decisions.h"

#include "base/error.h"
#include "notebook/entries.h"
#include "notebook/mark-topics.h"

#define LABEL N_("Seizure")

static BvInterval span_of(const BvMark *mark)
{
    return (BvInterval){mark->onset_s, mark->onset_s + mark->duration_s};
}

/* A rejection may have been made in another language, so its text does not count. */
static double overlap_s(const BvMark *mark, BvWorkPart part, BvInterval suggested)
{
    double length_s = bv_interval_length(bv_interval_overlap(span_of(mark), suggested));
    return length_s > 0 && (part == BV_WORK_MARKS ? bv_mark_is_episode(mark) : !mark->found.by)
               ? length_s
               : 0;
}

/* The one that overlaps it most, or NULL. Unref it. */
static BvEntry *find(BvWork *work, BvWorkPart part, BvInterval suggested)
{
    g_autoptr(GPtrArray) entries = bv_work_entries(work, part);
    BvEntry *best = NULL;
    double most_s = 0;
    for (guint i = 0; i < entries->len; i++) {
        BvEntry *entry = entries->pdata[i];
        double length_s = overlap_s(&entry->mark, part, suggested);
        if (length_s > most_s) {
            most_s = length_s;
            best = entry;
        }
    }
    return bv_entry_ref(best);
}

BvDecision bv_work_seizure_decision(BvWork *work, BvInterval *span)
{
    BvEntry *accepted = find(work, BV_WORK_MARKS, *span),
            *rejected = find(work, BV_WORK_REJECTED, *span);
    BvDecision decision = accepted ? BV_ACCEPTED : rejected ? BV_REJECTED : BV_UNDECIDED;
    if (accepted)
        *span = span_of(&accepted->mark);
    bv_entry_unref(accepted);
    bv_entry_unref(rejected);
    return decision;
}

static void remove_decided(BvWork *work, BvWorkPart part, BvInterval suggested)
{
    g_autoptr(GPtrArray) entries = bv_work_entries(work, part);
    for (guint i = 0; i < entries->len; i++) {
        const BvEntry *entry = entries->pdata[i];
        if (overlap_s(&entry->mark, part, suggested) > 0)
            bv_step_put(work, part, entry->key, NULL);
    }
}

static void add_decided(BvWork *work, BvWorkPart part, BvInterval span)
{
    bv_step_add_mark(work, part, (BvMark){0, span.from_s, bv_interval_length(span), _(LABEL)}, 0);
}

gboolean bv_work_decide_seizure(BvWork *work, BvInterval suggested, BvDecision decision)
{
    bv_step_begin(work, decision == BV_ACCEPTED   ? _("Accept seizure")
                        : decision == BV_REJECTED ? _("Reject seizure")
                                                  : _("Take back decision"));
    BvInterval span = suggested;
    gboolean changes = bv_work_seizure_decision(work, &span) != decision;
    if (changes) {
        remove_decided(work, BV_WORK_MARKS, suggested);
        remove_decided(work, BV_WORK_REJECTED, suggested);
        if (decision != BV_UNDECIDED)
            add_decided(work, decision == BV_ACCEPTED ? BV_WORK_MARKS : BV_WORK_REJECTED,
                        suggested);
    }
    bv_step_end(work);
    return changes;
}

void bv_work_move_seizure(BvWork *work, BvInterval suggested, BvInterval span)
{
    bv_step_begin(work, _("Move seizure"));
    BvEntry *old = find(work, BV_WORK_MARKS, suggested);
    if (old) {
        BvMark mark = old->mark;
        mark.onset_s = span.from_s;
        mark.duration_s = bv_interval_length(span);
        bv_step_put(work, BV_WORK_MARKS, old->key, bv_entry_of_mark(&mark, old->object));
    } else {
        remove_decided(work, BV_WORK_REJECTED, suggested);
        add_decided(work, BV_WORK_MARKS, span);
    }
    bv_entry_unref(old);
    bv_step_end(work);
}
