#include "review/review.h"

#include "base/error.h"
#include "base/text.h"
#include "review/naming.h"

#include <math.h>

#define ENOUGH_SEARCHED 0.9

static const char *finder_of(const BvReview *review)
{
    return isnan(review->of.like_s) ? "detector" : "likeness";
}

/* Gives the names that accepted events bring, as bv_naming_claim does. */
static GHashTable *take_decisions(BvReview *review, const BvDecisions *decisions)
{
    GArray *events = review->of.events;
    g_autofree const BvMark **accepted = g_new(const BvMark *, events->len + 1);
    for (guint i = 0; i < events->len; i++) {
        const BvMark *mark;
        review->decisions[i] =
            bv_decisions_at(decisions, g_array_index(events, BvEvent, i).peak_s, &mark);
        accepted[i] = review->decisions[i] == BV_ACCEPTED ? mark : NULL;
    }
    GHashTable *names = bv_naming_claim(events, accepted, finder_of(review));
    /* A wave's likes are one group, whatever they were accepted as. */
    review->events =
        isnan(review->of.like_s) ? bv_naming_regroup(events, accepted, names) : g_array_ref(events);
    return names;
}

static char *new_name(const BvReview *review, const BvReviewGroup *group, GHashTable *taken)
{
    if (group->events->id == BV_UNGROUPED)
        return g_strdup(_("Others, like no group"));
    g_autofree char *stem =
        isnan(review->of.like_s)
            ? g_strdup_printf(_("Detected at %s"), group->events->electrode)
            : g_strdup_printf(_("Like %s at %s"), bv_text_time(review->of.like_s, 1).text,
                              group->events->electrode);
    char *name = g_strdup(stem);
    for (int number = 2; g_hash_table_contains(taken, name); number++) {
        g_free(name);
        name = g_strdup_printf("%s (%d)", stem, number);
    }
    return name;
}

static void name_groups(BvReview *review, GHashTable *names, const GPtrArray *marks)
{
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < marks->len; i++)
        g_hash_table_add(taken, (gpointer)((const BvMark *)marks->pdata[i])->text);
    for (BvReviewGroup *group = review->groups; group < review->groups + review->n_groups;
         group++) {
        const char *name = g_hash_table_lookup(names, GINT_TO_POINTER(group->events->id));
        group->name = name ? g_strdup(name) : new_name(review, group, taken);
        g_hash_table_add(taken, group->name);
    }
}

BvReview *bv_review_new(BvSuggestions suggestions, BvWork *work)
{
    BvReview *review = g_atomic_rc_box_new0(BvReview);
    review->of = suggestions;
    g_array_ref(suggestions.events);
    review->decisions = g_new0(guint8, suggestions.events->len + 1);
    g_autoptr(BvDecisions) decisions = bv_work_decisions(work);
    g_autoptr(GHashTable) names = take_decisions(review, decisions);
    review->held_groups = bv_event_groups(review->events, suggestions.threshold);
    review->n_groups = (int)review->held_groups->len;
    review->groups = g_new0(BvReviewGroup, review->n_groups + 1);
    for (int g = 0; g < review->n_groups; g++)
        review->groups[g].events = &g_array_index(review->held_groups, BvEventGroup, g);

    g_autoptr(GPtrArray) marks = bv_work_marks(work);
    name_groups(review, names, marks);
    for (BvReviewGroup *group = review->groups; group < review->groups + review->n_groups;
         group++) {
        for (guint k = 0; k < group->events->members->len; k++) {
            group->counts[review->decisions[BV_MEMBER(group, k)]]++;
            review->counts[review->decisions[BV_MEMBER(group, k)]]++;
        }
    }
    return review;
}

BvReview *bv_review_ref(BvReview *review)
{
    return g_atomic_rc_box_acquire(review);
}

static void clear_review(gpointer data)
{
    BvReview *review = data;
    for (int g = 0; g < review->n_groups; g++)
        g_free(review->groups[g].name);
    g_free(review->groups);
    g_free(review->decisions);
    g_array_unref(review->held_groups);
    g_array_unref(review->events);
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
    int low = 0, high = (int)review->of.events->len;
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (BV_REVIEW_EVENT(review, middle)->peak_s < time_s)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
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
    while (position < (int)group->events->members->len && BV_MEMBER(group, position) < event)
        position++;
    return position;
}

GArray *bv_review_peaks(const BvReview *review, const BvReviewGroup *group)
{
    GArray *peaks_s = g_array_new(FALSE, FALSE, sizeof(double));
    gboolean takes_all = group->counts[BV_REJECTED] == bv_review_total(group->counts);
    for (guint k = 0; k < group->events->members->len; k++)
        if (takes_all || review->decisions[BV_MEMBER(group, k)] != BV_REJECTED)
            g_array_append_val(peaks_s, BV_REVIEW_EVENT(review, BV_MEMBER(group, k))->peak_s);
    return peaks_s;
}

int bv_review_next_undecided(const BvReview *review, int event)
{
    const BvReviewGroup *first = bv_review_group(review, BV_REVIEW_EVENT(review, event)->group);
    for (int step = 0; first && step < review->n_groups; step++) {
        const BvReviewGroup *group =
            &review->groups[(first - review->groups + step) % review->n_groups];
        int count = bv_review_total(group->counts),
            start = step == 0 ? bv_review_position(group, event + 1) : 0;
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
    for (guint i = 0; i < count; i++) {
        const BvEvent *event = BV_REVIEW_EVENT(review, events[i]);
        marks[i] = (BvMark){.onset_s = event->peak_s,
                            .text = bv_review_group(review, event->group)->name,
                            .found = {finder_of(review), round(1000 * event->score) / 1000}};
        /* One text for them all would make a group of what is none. */
        if (event->group == BV_UNGROUPED) {
            g_ptr_array_add(texts, bv_naming_single(event));
            marks[i].text = texts->pdata[texts->len - 1];
        }
    }
    return bv_work_decide(work, decision, marks, count);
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
