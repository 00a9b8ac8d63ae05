#include "review/review.h"

#include "base/error.h"
#include "base/text.h"
#include "review/moments.h"
#include "review/naming.h"
#include "review/regrouping.h"

#include <math.h>

#define ENOUGH_SEARCHED 0.9

static const char *finder_of(const BvReview *review)
{
    return isnan(review->of.like_s) ? "detector" : "likeness";
}

/* Adds the names that accepted events bring, as bv_naming_claim does. */
static void take_decisions(BvReview *review, const BvDecisions *decisions, GHashTable *names)
{
    GArray *events = review->regrouped;
    g_autofree const BvMark **accepted = g_new(const BvMark *, events->len + 1);
    for (int i = 0; i < (int)events->len; i++) {
        const BvMark *mark;
        review->decisions[i] = bv_decisions_at(decisions, bv_events_moment(events, i), &mark);
        accepted[i] = review->decisions[i] == BV_ACCEPTED ? mark : NULL;
    }
    bv_naming_claim(events, accepted, finder_of(review), names);
    /* A wave's likes are one group, whatever they were accepted as. */
    review->events =
        isnan(review->of.like_s) ? bv_naming_regroup(events, accepted, names) : g_array_ref(events);
}

static void name_groups(BvReview *review, GHashTable *names, BvWork *work)
{
    g_autoptr(GHashTable) taken = bv_naming_taken(work);
    for (BvReviewGroup *group = review->groups; group < review->groups + review->n_groups;
         group++) {
        const char *name = g_hash_table_lookup(names, GINT_TO_POINTER(group->events->id));
        group->has_saved_name = name != NULL;
        if (group->events->id == BV_UNGROUPED)
            name = _("Others (ungrouped)");
        group->name = name ? g_strdup(name)
                           : bv_naming_new(group->events->electrode, review->of.like_s, taken);
        g_hash_table_add(taken, g_strdup(group->name));
    }
}

static void fill_group(BvReview *review, BvReviewGroup *group, const BvEventGroup *events)
{
    group->events = events;
    group->listed = bv_event_group_in_order(events, review->events, review->of.order);
    for (guint k = 0; k < group->listed->len; k++) {
        group->counts[review->decisions[BV_MEMBER(group, k)]]++;
        review->counts[review->decisions[BV_MEMBER(group, k)]]++;
    }
    g_autoptr(GArray) peaks_s = bv_review_peaks(review, group);
    group->runs = bv_runs_find(events->id == BV_UNGROUPED ? g_array_set_size(peaks_s, 0) : peaks_s);
}

BvReview *bv_review_new(BvSuggestions suggestions, BvWork *work)
{
    BvReview *review = g_atomic_rc_box_new0(BvReview);
    review->of = suggestions;
    g_array_ref(suggestions.events);
    review->decisions = g_new0(guint8, suggestions.events->len + 1);
    g_autoptr(BvDecisions) decisions = bv_work_decisions(work);
    g_autoptr(GArray) regroupings = bv_work_regroupings(work);
    g_autoptr(GHashTable) names = g_hash_table_new(NULL, NULL);
    review->regrouped = isnan(suggestions.like_s)
                            ? bv_regroupings_apply(regroupings, suggestions.events, names)
                            : g_array_ref(suggestions.events);
    take_decisions(review, decisions, names);
    review->held_groups = bv_event_groups(review->events, suggestions.threshold);
    review->n_groups = (int)review->held_groups->len;
    review->groups = g_new0(BvReviewGroup, review->n_groups + 1);
    for (int g = 0; g < review->n_groups; g++)
        fill_group(review, &review->groups[g],
                   &g_array_index(review->held_groups, BvEventGroup, g));
    name_groups(review, names, work);
    return review;
}

BvReview *bv_review_ref(BvReview *review)
{
    return g_atomic_rc_box_acquire(review);
}

static void clear_review(gpointer data)
{
    BvReview *review = data;
    for (int g = 0; g < review->n_groups; g++) {
        g_free(review->groups[g].name);
        g_array_unref(review->groups[g].listed);
        g_array_unref(review->groups[g].runs);
    }
    g_free(review->groups);
    g_free(review->decisions);
    g_array_unref(review->held_groups);
    g_array_unref(review->events);
    g_array_unref(review->regrouped);
    g_array_unref(review->of.events);
}

void bv_review_unref(BvReview *review)
{
    g_atomic_rc_box_release_full(review, clear_review);
}

char *bv_review_describe_coverage(const BvRecording *recording, double searched_s)
{
    double recorded_s = 0;
    for (int s = 0; s < recording->n_segments; s++)
        recorded_s += recording->segments[s].duration_s;
    if (searched_s >= ENOUGH_SEARCHED * recorded_s)
        return NULL;
    return g_strdup_printf(
        _("Only %.0f of %.0f s could be searched: the rest is flat, railed or too short."),
        searched_s, recorded_s);
}

gboolean bv_review_shows(const BvReview *review, int event)
{
    return BV_REVIEW_EVENT(review, event)->score >= review->of.threshold;
}

int bv_review_from(const BvReview *review, double time_s)
{
    return bv_events_from(review->events, time_s);
}

int bv_review_event_at(const BvReview *review, double time_s)
{
    int best = -1;
    double least_s = INFINITY;
    for (int i = bv_review_from(review, time_s - BV_SAME_EVENT_S);
         i < (int)review->of.events->len &&
         BV_REVIEW_EVENT(review, i)->peak_s <= time_s + BV_SAME_EVENT_S;
         i++) {
        double distance_s = fabs(BV_REVIEW_EVENT(review, i)->peak_s - time_s);
        if (bv_review_shows(review, i) && distance_s < least_s) {
            least_s = distance_s;
            best = i;
        }
    }
    return best;
}

const BvReviewGroup *bv_review_group(const BvReview *review, int id)
{
    for (int g = 0; g < review->n_groups; g++)
        if (review->groups[g].events->id == id)
            return &review->groups[g];
    return NULL;
}

int bv_review_position(const BvReviewGroup *group, int event)
{
    int position = 0;
    while (position < (int)group->events->members->len && BV_MEMBER(group, position) != event)
        position++;
    return position;
}

GArray *bv_review_peaks(const BvReview *review, const BvReviewGroup *group)
{
    GArray *peaks_s = g_array_new(FALSE, FALSE, sizeof(double));
    gboolean takes_all = group->counts[BV_REJECTED] == bv_review_total(group->counts);
    const int *members = (const int *)group->events->members->data;
    for (guint k = 0; k < group->events->members->len; k++)
        if (takes_all || review->decisions[members[k]] != BV_REJECTED)
            g_array_append_val(peaks_s, BV_REVIEW_EVENT(review, members[k])->peak_s);
    return peaks_s;
}

GArray *bv_review_run_of(const BvReview *review, int event)
{
    const BvReviewGroup *group = bv_review_group(review, BV_REVIEW_EVENT(review, event)->group);
    const BvRun *run = bv_runs_at(group->runs, BV_REVIEW_EVENT(review, event)->peak_s);
    GArray *events = g_array_new(FALSE, FALSE, sizeof(int));
    for (guint k = 0; run && k < group->listed->len; k++) {
        double peak_s = BV_REVIEW_EVENT(review, BV_MEMBER(group, k))->peak_s;
        if (peak_s >= run->span.from_s && peak_s <= run->span.to_s)
            g_array_append_val(events, BV_MEMBER(group, k));
    }
    return events;
}

GArray *bv_review_at_electrode(const BvReview *review, const BvReviewGroup *group,
                               const char *electrode)
{
    GArray *events = g_array_new(FALSE, FALSE, sizeof(int));
    for (guint k = 0; k < group->listed->len; k++)
        if (g_ascii_strcasecmp(BV_REVIEW_EVENT(review, BV_MEMBER(group, k))->electrode,
                               electrode) == 0)
            g_array_append_val(events, BV_MEMBER(group, k));
    return events;
}

int bv_review_next_undecided(const BvReview *review, int event)
{
    const BvReviewGroup *first = bv_review_group(review, BV_REVIEW_EVENT(review, event)->group);
    for (int step = 0; first && step < review->n_groups; step++) {
        const BvReviewGroup *group =
            &review->groups[(first - review->groups + step) % review->n_groups];
        int count = bv_review_total(group->counts),
            start = step == 0 ? bv_review_position(group, event) + 1 : 0;
        for (int k = 0; k < count; k++)
            if (review->decisions[BV_MEMBER(group, (start + k) % count)] == BV_UNDECIDED)
                return BV_MEMBER(group, (start + k) % count);
    }
    return -1;
}

guint bv_review_decide(const BvReview *review, BvWork *work, BvDecision decision, const int *events,
                       guint count)
{
    g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
    g_autofree BvMark *marks = g_new(BvMark, count + 1);
    g_autofree BvMoment *moments = g_new(BvMoment, count + 1);
    for (guint i = 0; i < count; i++) {
        moments[i] = bv_events_moment(review->events, events[i]);
        const BvEvent *event = BV_REVIEW_EVENT(review, events[i]);
        marks[i] = (BvMark){.onset_s = event->peak_s,
                            .text = bv_review_group(review, event->group)->name,
                            .found = {finder_of(review), round(1000 * event->score) / 1000}};
        /* Ungrouped events get separate texts, as one text would make them a group. */
        if (event->group == BV_UNGROUPED) {
            g_ptr_array_add(texts, bv_naming_single(event));
            marks[i].text = texts->pdata[texts->len - 1];
        }
    }
    return bv_work_decide(work, decision, marks, moments, count);
}

guint bv_review_decide_group(const BvReview *review, BvWork *work, BvDecision decision,
                             const BvReviewGroup *group)
{
    g_autofree int *events = g_new(int, group->events->members->len);
    guint count = 0;
    for (guint k = 0; k < group->events->members->len; k++)
        if ((review->decisions[BV_MEMBER(group, k)] == BV_UNDECIDED) != (decision == BV_UNDECIDED))
            events[count++] = BV_MEMBER(group, k);
    return bv_review_decide(review, work, decision, events, count);
}
