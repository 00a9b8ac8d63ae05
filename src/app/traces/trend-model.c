#include "app/traces/trend-model.h"

#include "app/jobs.h"

#define MOST_COLUMNS 10800 /* 8 s each for a day, in 22 MB */
#define SHORTEST_SPAN_S 30
#define GREATEST_ZOOM 256

struct _BvTrendModel {
    GObject parent;
    BvViewer *viewer;
    BvOverview *overview;
    BvSeizureFinder *finder; /* the overview's */
    BvJob *filling;
    char *problem;
    int n_holds;
    gboolean is_behind; /* the recording has more than has been asked for */
    gboolean is_paused, has_ended;
    double from_s, length_s; /* of the span; the length is infinite for the whole recording */
};

G_DEFINE_FINAL_TYPE(BvTrendModel, bv_trend_model, G_TYPE_OBJECT)

typedef struct {
    BvOverview *overview;
    BvWiring *wiring;
} Job;

static void free_job(gpointer data)
{
    Job *job = data;
    bv_overview_unref(job->overview);
    bv_wiring_unref(job->wiring);
    g_free(job);
}

static gpointer fill(gpointer data, const BvProgress *progress, GError **error)
{
    const Job *job = data;
    bv_overview_fill(job->overview, job->wiring, progress, error);
    return NULL;
}

static void catch_up(BvTrendModel *self);

static void on_partly_filled(gpointer self, double share)
{
    g_signal_emit_by_name(self, "changed");
}

static void on_filled(gpointer owner, BvJobOutcome *outcome)
{
    BvTrendModel *self = owner;
    g_free(self->problem);
    self->problem = outcome->error ? g_strdup(outcome->error->message) : NULL;
    self->has_ended = TRUE;
    catch_up(self);
    g_signal_emit_by_name(self, "changed");
}

static void catch_up(BvTrendModel *self)
{
    if (self->filling || !self->is_behind || self->is_paused || self->n_holds == 0)
        return;
    self->is_behind = FALSE;
    Job *job = g_new(Job, 1);
    *job = (Job){bv_overview_ref(self->overview),
                 bv_wiring_ref(bv_document_wiring(bv_viewer_document(self->viewer)))};
    bv_job_start(&self->filling, &(BvJobKind){fill, on_filled, free_job, .tick = on_partly_filled},
                 self, job);
}

static void on_grown(BvTrendModel *self)
{
    self->is_behind = TRUE;
    catch_up(self);
}

static void start_afresh(BvTrendModel *self)
{
    bv_job_cancel(&self->filling);
    g_clear_pointer(&self->overview, bv_overview_unref);
    g_clear_pointer(&self->problem, g_free);
    self->overview = bv_overview_new(MOST_COLUMNS);
    self->finder = bv_seizure_finder_new(BV_DEFAULT_RISE);
    bv_overview_share(self->overview, bv_seizure_finder_take, self->finder,
                      (GDestroyNotify)bv_seizure_finder_free);
    self->has_ended = self->is_paused = FALSE;
    on_grown(self);
    g_signal_emit_by_name(self, "changed");
}

BvViewer *bv_trend_model_viewer(BvTrendModel *self)
{
    return self->viewer;
}

void bv_trend_model_hold(BvTrendModel *self)
{
    self->n_holds++;
    catch_up(self);
}

void bv_trend_model_release(BvTrendModel *self)
{
    self->n_holds--;
}

void bv_trend_model_pause(BvTrendModel *self, gboolean pauses)
{
    self->is_paused = pauses && !self->has_ended;
    if (self->is_paused)
        bv_job_cancel(&self->filling);
    on_grown(self);
    g_signal_emit_by_name(self, "changed");
}

gboolean bv_trend_model_is_paused(BvTrendModel *self)
{
    return self->is_paused;
}

gboolean bv_trend_model_is_busy(BvTrendModel *self)
{
    return !self->has_ended && !self->is_paused;
}

const char *bv_trend_model_problem(BvTrendModel *self)
{
    return self->problem;
}

BvOverview *bv_trend_model_overview(BvTrendModel *self)
{
    return self->overview;
}

BvSeizureFinder *bv_trend_model_finder(BvTrendModel *self)
{
    return self->finder;
}

static double duration_of(BvTrendModel *self)
{
    return bv_document_recording(bv_viewer_document(self->viewer))->duration_s;
}

BvInterval bv_trend_model_span(BvTrendModel *self)
{
    double length_s = MIN(self->length_s, duration_of(self)),
           from_s = CLAMP(self->from_s, 0, duration_of(self) - length_s);
    return (BvInterval){from_s, from_s + length_s};
}

void bv_trend_model_zoom(BvTrendModel *self, double factor, double fixed_s)
{
    BvInterval span = bv_trend_model_span(self);
    double old_s = MAX(bv_interval_length(span), 1e-9),
           length_s =
               fmax(old_s * factor, fmax(SHORTEST_SPAN_S, duration_of(self) / GREATEST_ZOOM));
    gboolean is_whole = length_s >= duration_of(self) - 1e-6;
    self->from_s = is_whole ? 0 : fixed_s - (fixed_s - span.from_s) * length_s / old_s;
    self->length_s = is_whole ? INFINITY : length_s;
    g_signal_emit_by_name(self, "zoomed");
}

void bv_trend_model_pan(BvTrendModel *self, double by_s)
{
    self->from_s = bv_trend_model_span(self).from_s + by_s;
    g_signal_emit_by_name(self, "zoomed");
}

static void follow_page(BvTrendModel *self, BvChange change)
{
    if (!(change & BV_CHANGED_TIME) || isinf(self->length_s))
        return;
    BvInterval span = bv_trend_model_span(self), time = bv_viewer_time(self->viewer);
    if (bv_interval_length(bv_interval_overlap(span, time)) == 0)
        bv_trend_model_pan(self, (time.from_s + time.to_s - span.from_s - span.to_s) / 2);
}

BvTrendModel *bv_trend_model_new(BvViewer *viewer)
{
    BvTrendModel *self = g_object_new(BV_TYPE_TREND_MODEL, NULL);
    self->viewer = g_object_ref(viewer);
    start_afresh(self);
    g_signal_connect_object(viewer, "changed", G_CALLBACK(follow_page), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(bv_viewer_document(viewer), "recording-changed",
                            G_CALLBACK(start_afresh), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(bv_viewer_document(viewer), "grown", G_CALLBACK(on_grown), self,
                            G_CONNECT_SWAPPED);
    return self;
}

static void finalize(GObject *object)
{
    BvTrendModel *self = BV_TREND_MODEL(object);
    bv_overview_unref(self->overview);
    g_free(self->problem);
    g_object_unref(self->viewer);
    G_OBJECT_CLASS(bv_trend_model_parent_class)->finalize(object);
}

static void bv_trend_model_class_init(BvTrendModelClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("changed", BV_TYPE_TREND_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
    g_signal_new("zoomed", BV_TYPE_TREND_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
}

static void bv_trend_model_init(BvTrendModel *self)
{
    self->length_s = INFINITY;
}
