#include "app/review/review-model.h"

#include "base/error.h"
#include "review/moments.h"

struct _BvReviewModel {
    GObject parent;
    BvViewer *viewer;
    gboolean is_open;
    BvSearch *searches[BV_N_SEARCHES];
    BvSearchKind kind;
    BvReview *review;
    int event;
    /* The peak that the reader chose last in each search, which outlasts the events' numbers. Until
     * there is one it is NaN, and the choice follows the best group. */
    double chosen_s[BV_N_SEARCHES];
    BvOrder order;
    gboolean shows_gallery;
    GHashTable *selected; /* a set of peaks, which outlast the events' numbers too */
    int selected_group_key;
    double start_s, cursor_s; /* as last seen */
    gboolean is_waiting;      /* the reader has stayed put since the detector started */
};

G_DEFINE_FINAL_TYPE(BvReviewModel, bv_review_model, G_TYPE_OBJECT)

BvViewer *bv_review_model_viewer(BvReviewModel *self)
{
    return self->viewer;
}

gboolean bv_review_model_is_open(BvReviewModel *self)
{
    return self->is_open;
}

BvSearchKind bv_review_model_kind(BvReviewModel *self)
{
    return self->kind;
}

gboolean bv_review_model_has(BvReviewModel *self, BvSearchKind kind)
{
    return self->searches[kind] != NULL;
}

BvSearch *bv_review_model_search(BvReviewModel *self)
{
    return self->searches[self->kind];
}

const BvReview *bv_review_model_review(BvReviewModel *self)
{
    return self->review;
}

int bv_review_model_event(BvReviewModel *self)
{
    return self->event;
}

const BvReviewGroup *bv_review_model_group(BvReviewModel *self)
{
    return self->event < 0
               ? NULL
               : bv_review_group(self->review, BV_REVIEW_EVENT(self->review, self->event)->group);
}

int bv_review_model_group_key(BvReviewModel *self)
{
    return self->event < 0 || self->kind == BV_SEARCH_ALIKE
               ? -1
               : BV_REVIEW_EVENT(self->review, self->event)->group;
}

char *bv_review_model_describe(BvReviewModel *self, const BvReviewGroup *group, int position)
{
    int event = BV_MEMBER(group, position);
    const BvEvent *described = BV_REVIEW_EVENT(self->review, event);
    BvDecision decision = self->review->decisions[event];
    return g_strdup_printf(
        decision == BV_ACCEPTED   ? _("Accepted: event %d of %d · %s · score %.2f")
        : decision == BV_REJECTED ? _("Rejected: event %d of %d · %s · score %.2f")
                                  : _("Event %d of %d · %s · score %.2f"),
        position + 1, bv_review_total(group->counts),
        bv_clock_text(bv_viewer_page(self->viewer)->clock, described->peak_s, 1).text,
        described->score);
}

static void tell_of_change(BvReviewModel *self)
{
    self->shows_gallery &= self->is_open && self->event >= 0;
    if (!self->shows_gallery || bv_review_model_group_key(self) != self->selected_group_key)
        g_hash_table_remove_all(self->selected);
    self->selected_group_key = bv_review_model_group_key(self);
    g_signal_emit_by_name(self, "changed");
}

gboolean bv_review_model_shows_gallery(BvReviewModel *self)
{
    return self->shows_gallery && self->event >= 0;
}

void bv_review_model_show_gallery(BvReviewModel *self, gboolean shows)
{
    if (shows == self->shows_gallery)
        return;
    self->shows_gallery = shows;
    self->is_open |= shows;
    tell_of_change(self);
}

void bv_review_model_select(BvReviewModel *self, const int *events, guint count, gboolean selects)
{
    for (guint k = 0; k < count; k++) {
        const double *peak_s = &BV_REVIEW_EVENT(self->review, events[k])->peak_s;
        if (selects)
            g_hash_table_add(self->selected, g_memdup2(peak_s, sizeof *peak_s));
        else
            g_hash_table_remove(self->selected, peak_s);
    }
    tell_of_change(self);
}

void bv_review_model_select_none(BvReviewModel *self)
{
    g_hash_table_remove_all(self->selected);
    tell_of_change(self);
}

gboolean bv_review_model_is_selected(BvReviewModel *self, int event)
{
    return g_hash_table_contains(self->selected, &BV_REVIEW_EVENT(self->review, event)->peak_s);
}

GArray *bv_review_model_selection(BvReviewModel *self)
{
    GArray *events = g_array_new(FALSE, FALSE, sizeof(int));
    const BvReviewGroup *group =
        g_hash_table_size(self->selected) ? bv_review_model_group(self) : NULL;
    for (guint k = 0; group && k < group->listed->len; k++)
        if (bv_review_model_is_selected(self, BV_MEMBER(group, k)))
            g_array_append_val(events, BV_MEMBER(group, k));
    return events;
}

static int first_to_see(const BvReview *review, const BvReviewGroup *group)
{
    for (int k = 0; k < bv_review_total(group->counts); k++)
        if (review->decisions[BV_MEMBER(group, k)] == BV_UNDECIDED)
            return BV_MEMBER(group, k);
    return BV_MEMBER(group, 0);
}

/* If the threshold now hides the chosen event, another of its group stands in. */
static int find_chosen(const BvReview *review, double chosen_s)
{
    if (review->n_groups == 0)
        return -1;
    int event = isnan(chosen_s) ? -1 : bv_events_at(review->events, chosen_s);
    if (event >= 0 && bv_review_shows(review, event))
        return event;
    int hidden = isnan(chosen_s) ? G_MAXINT : event >= 0 ? event : bv_review_from(review, chosen_s);
    const BvReviewGroup *group =
        hidden < (int)review->of.events->len
            ? bv_review_group(review, BV_REVIEW_EVENT(review, hidden)->group)
            : NULL;
    if (group)
        return first_to_see(review, group);
    event = first_to_see(review, review->groups);
    return review->counts[BV_UNDECIDED] > 0 && review->decisions[event] != BV_UNDECIDED
               ? bv_review_next_undecided(review, event)
               : event;
}

static void publish(BvReviewModel *self)
{
    BvReview *review = self->review;
    self->event = review ? find_chosen(review, self->chosen_s[self->kind]) : -1;
    bv_viewer_show_review(self->viewer, review,
                          self->event < 0 ? NAN : BV_REVIEW_EVENT(review, self->event)->peak_s);
    tell_of_change(self);
}

static void renew(BvReviewModel *self)
{
    BvSearch *search = bv_review_model_search(self);
    const BvSearchState *state = search ? bv_search_state(search) : NULL;
    if (state && state->stage == BV_SEARCH_FAILED && state->suggestions.events->len == 0)
        state = NULL;
    g_clear_pointer(&self->review, bv_review_unref);
    if (state) {
        BvSuggestions suggestions = state->suggestions;
        suggestions.order = self->order;
        self->review =
            bv_review_new(suggestions, bv_document_work(bv_viewer_document(self->viewer)));
    }
    publish(self);
}

BvOrder bv_review_model_order(BvReviewModel *self)
{
    return self->order;
}

void bv_review_model_set_order(BvReviewModel *self, BvOrder order)
{
    self->order = order;
    renew(self);
    if (self->event >= 0)
        bv_review_model_visit_group(self, bv_review_model_group(self));
}

void bv_review_model_visit(BvReviewModel *self, int event)
{
    self->cursor_s = self->chosen_s[self->kind] = BV_REVIEW_EVENT(self->review, event)->peak_s;
    self->is_waiting = FALSE;
    publish(self);
    bv_viewer_look_at(self->viewer, self->cursor_s);
}

void bv_review_model_visit_group(BvReviewModel *self, const BvReviewGroup *group)
{
    bv_review_model_visit(self, first_to_see(self->review, group));
}

BvReview *bv_review_model_hold(BvReviewModel *self)
{
    return self->review ? bv_review_ref(self->review) : NULL;
}

void bv_review_model_visit_change(BvReviewModel *self, const BvReview *held)
{
    if (!held || !self->review || held->of.events != self->review->of.events)
        return;
    for (int i = 0; i < (int)held->of.events->len; i++) {
        if (held->decisions[i] != self->review->decisions[i] && bv_review_shows(self->review, i)) {
            bv_review_model_visit(self, i);
            return;
        }
    }
}

static void on_search_changed(BvReviewModel *self, BvSearch *search)
{
    if (search != bv_review_model_search(self))
        return;
    const BvSearchState *state = bv_search_state(search);
    if (state->stage == BV_SEARCH_RUNNING && self->review &&
        self->review->of.events == state->suggestions.events &&
        self->review->of.threshold == state->suggestions.threshold) {
        g_signal_emit_by_name(self, "changed"); /* only its progress */
        return;
    }
    renew(self);
    if (state->stage == BV_SEARCH_RUNNING)
        return;
    if (self->is_waiting && self->event >= 0)
        bv_review_model_visit(self, self->event);
    self->is_waiting = FALSE;
}

static void start_search(BvReviewModel *self, BvSearchKind kind, double like_s)
{
    g_autoptr(BvSearch) old = self->searches[kind];
    self->searches[kind] =
        bv_search_new(bv_document_wiring(bv_viewer_document(self->viewer)), like_s,
                      old ? bv_search_state(old)->suggestions.threshold : BV_DEFAULT_THRESHOLD);
    self->chosen_s[kind] = like_s;
    g_signal_connect_object(self->searches[kind], "changed", G_CALLBACK(on_search_changed), self,
                            G_CONNECT_SWAPPED);
}

void bv_review_model_start(BvReviewModel *self, double like_s)
{
    self->kind = isnan(like_s) ? BV_SEARCH_DETECTED : BV_SEARCH_ALIKE;
    self->is_open = TRUE;
    self->is_waiting = isnan(like_s);
    start_search(self, self->kind, like_s);
    renew(self);
}

void bv_review_model_show(BvReviewModel *self, BvSearchKind kind)
{
    if (self->searches[kind]) {
        self->kind = kind;
        self->is_waiting = FALSE;
        renew(self);
    } else if (kind == BV_SEARCH_DETECTED) {
        bv_review_model_start(self, NAN);
    }
}

void bv_review_model_set_open(BvReviewModel *self, gboolean is_open)
{
    self->is_open = is_open;
    self->is_waiting = FALSE;
    if (is_open && !bv_review_model_search(self))
        bv_review_model_start(self, NAN);
    else
        tell_of_change(self);
}

void bv_review_model_clear(BvReviewModel *self)
{
    for (int kind = 0; kind < BV_N_SEARCHES; kind++)
        g_clear_object(&self->searches[kind]);
    self->kind = BV_SEARCH_DETECTED;
    self->is_open = FALSE;
    renew(self);
}

/* What was found before a bad channel or a correction no longer holds. */
static void on_recording_changed(BvReviewModel *self)
{
    BvSearch *search = bv_review_model_search(self);
    if (!self->is_open || !search) {
        bv_review_model_clear(self);
        return;
    }
    g_clear_object(
        &self->searches[self->kind == BV_SEARCH_ALIKE ? BV_SEARCH_DETECTED : BV_SEARCH_ALIKE]);
    double chosen_s = self->chosen_s[self->kind];
    start_search(self, self->kind, bv_search_state(search)->suggestions.like_s);
    self->chosen_s[self->kind] = chosen_s;
    renew(self);
}

static void on_marks_changed(BvReviewModel *self)
{
    if (self->review)
        renew(self);
}

/* A click on a suggestion chooses it. A reader who goes to another time wants the traces. */
static void on_viewer_changed(BvReviewModel *self, BvChange change)
{
    double cursor_s = bv_viewer_page(self->viewer)->cursor_s;
    if (change & BV_CHANGED_TIME && bv_review_model_shows_gallery(self) &&
        bv_viewer_page(self->viewer)->start_s != self->start_s &&
        !bv_interval_holds(bv_viewer_time(self->viewer),
                           BV_REVIEW_EVENT(self->review, self->event)->peak_s))
        bv_review_model_show_gallery(self, FALSE);
    if (change & BV_CHANGED_POINTERS || bv_viewer_page(self->viewer)->start_s != self->start_s)
        self->is_waiting = FALSE;
    self->start_s = bv_viewer_page(self->viewer)->start_s;
    if (!(change & BV_CHANGED_POINTERS) || cursor_s == self->cursor_s)
        return;
    self->cursor_s = cursor_s;
    int event = self->review && !isnan(cursor_s) ? bv_review_event_at(self->review, cursor_s) : -1;
    if (event < 0)
        return;
    self->chosen_s[self->kind] = BV_REVIEW_EVENT(self->review, event)->peak_s;
    publish(self);
}

BvReviewModel *bv_review_model_new(BvViewer *viewer)
{
    BvReviewModel *self = g_object_new(BV_TYPE_REVIEW_MODEL, NULL);
    self->viewer = g_object_ref(viewer);
    g_signal_connect_object(viewer, "changed", G_CALLBACK(on_viewer_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(bv_viewer_document(viewer), "marks-changed",
                            G_CALLBACK(on_marks_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(bv_viewer_document(viewer), "recording-changed",
                            G_CALLBACK(on_recording_changed), self, G_CONNECT_SWAPPED);
    return self;
}

static void finalize(GObject *object)
{
    BvReviewModel *self = BV_REVIEW_MODEL(object);
    for (int kind = 0; kind < BV_N_SEARCHES; kind++)
        g_clear_object(&self->searches[kind]);
    g_clear_pointer(&self->review, bv_review_unref);
    g_hash_table_unref(self->selected);
    g_object_unref(self->viewer);
    G_OBJECT_CLASS(bv_review_model_parent_class)->finalize(object);
}

static void bv_review_model_class_init(BvReviewModelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("changed", BV_TYPE_REVIEW_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
}

static void bv_review_model_init(BvReviewModel *self)
{
    self->event = -1;
    self->cursor_s = NAN;
    self->order = BV_ORDER_BEST;
    self->selected = g_hash_table_new_full(g_double_hash, g_double_equal, g_free, NULL);
}
