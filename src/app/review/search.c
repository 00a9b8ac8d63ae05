#include "app/review/search.h"

#include "app/jobs.h"

#include <math.h>

typedef struct {
    BvWiring *wiring;
    double like_s;
    double searched_s; /* the worker's, until it ends */
    GMutex lock;       /* of what follows */
    GArray *fresh;
    double reached_s;
} Job;

struct _BvSearch {
    GObject parent;
    BvSearchState state;
    BvJob *job;
};

G_DEFINE_FINAL_TYPE(BvSearch, bv_search, G_TYPE_OBJECT)

static void free_job(gpointer data)
{
    Job *job = data;
    bv_wiring_unref(job->wiring);
    g_array_unref(job->fresh);
    g_mutex_clear(&job->lock);
    g_free(job);
}

static void note_events(const BvEvent *events, int count, double reached_s, gpointer data)
{
    Job *job = data;
    g_mutex_lock(&job->lock);
    g_array_append_vals(job->fresh, events, count);
    job->reached_s = reached_s;
    g_mutex_unlock(&job->lock);
}

static gpointer run(gpointer data, const BvProgress *progress, GError **error)
{
    Job *job = data;
    BvWatch watch = {*progress, note_events, job, .searched_s = &job->searched_s};
    return isnan(job->like_s) ? bv_detect(job->wiring, &watch, error)
                              : bv_detect_like(job->wiring, job->like_s, &watch, error);
}

static void take_events(BvSearch *self, GArray *events)
{
    g_array_unref(self->state.suggestions.events);
    self->state.suggestions.events = events;
}

static void collect(BvSearch *self, Job *job)
{
    g_mutex_lock(&job->lock);
    if (job->fresh->len > 0) {
        take_events(self, g_array_append_vals(g_array_copy(self->state.suggestions.events),
                                              job->fresh->data, job->fresh->len));
        g_array_set_size(job->fresh, 0);
    }
    self->state.reached_s = job->reached_s;
    g_mutex_unlock(&job->lock);
}

static void on_progress(gpointer owner, double share)
{
    BvSearch *self = owner;
    collect(self, bv_job_data(self->job));
    self->state.share = MAX(self->state.share, share); /* its threads report in any order */
    g_signal_emit_by_name(self, "changed");
}

static void on_done(gpointer owner, BvJobOutcome *outcome)
{
    BvSearch *self = owner;
    Job *job = outcome->data;
    collect(self, job);
    self->state.stage = outcome->result ? BV_SEARCH_DONE : BV_SEARCH_FAILED;
    self->state.error = g_steal_pointer(&outcome->error);
    if (outcome->result) {
        take_events(self, g_steal_pointer(&outcome->result));
        self->state.share = 1;
        self->state.reached_s = job->wiring->recording->duration_s;
        self->state.coverage = bv_review_describe_coverage(job->wiring->recording, job->searched_s);
    }
    g_signal_emit_by_name(self, "changed");
}

BvSearch *bv_search_new(BvWiring *wiring, double like_s, double threshold)
{
    BvSearch *self = g_object_new(BV_TYPE_SEARCH, NULL);
    self->state.suggestions =
        (BvSuggestions){g_array_new(FALSE, FALSE, sizeof(BvEvent)), like_s, threshold};
    Job *job = g_new(Job, 1);
    *job =
        (Job){bv_wiring_ref(wiring), like_s, .fresh = g_array_new(FALSE, FALSE, sizeof(BvEvent))};
    g_mutex_init(&job->lock);
    bv_job_start(&self->job,
                 &(BvJobKind){run, on_done, free_job, (GDestroyNotify)g_array_unref, on_progress},
                 self, job);
    return self;
}

const BvSearchState *bv_search_state(BvSearch *self)
{
    return &self->state;
}

void bv_search_set_threshold(BvSearch *self, double threshold)
{
    if (threshold == self->state.suggestions.threshold)
        return;
    self->state.suggestions.threshold = threshold;
    g_signal_emit_by_name(self, "changed");
}

void bv_search_stop(BvSearch *self)
{
    if (!self->job)
        return;
    collect(self, bv_job_data(self->job));
    bv_job_cancel(&self->job);
    self->state.stage = BV_SEARCH_STOPPED;
    g_signal_emit_by_name(self, "changed");
}

static void finalize(GObject *object)
{
    BvSearch *self = BV_SEARCH(object);
    g_array_unref(self->state.suggestions.events);
    g_free(self->state.coverage);
    g_clear_error(&self->state.error);
    G_OBJECT_CLASS(bv_search_parent_class)->finalize(object);
}

static void bv_search_class_init(BvSearchClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("changed", BV_TYPE_SEARCH, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void bv_search_init(BvSearch *self)
{
}
