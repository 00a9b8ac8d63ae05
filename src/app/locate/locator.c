#include "app/locate/locator.h"

#include "anatomy/atlas.h"
#include "app/jobs.h"
#include "head/reach.h"
#include "render/relief.h"

#include <string.h>

/* All that a scan needs. It never changes once made. */
typedef struct {
    BvHead *head;
    BvLocalizeRequest request;
    BvWaveform *template;
    double *times_s;
} Subject;

typedef struct {
    Subject *subject;
    BvLocalizer method;
} Job;

struct _BvLocator {
    GObject parent;
    BvViewer *viewer;
    Subject *subject;
    guint methods;
    BvEstimate *results[BV_N_LOCALIZERS];
    GError *error;
    BvJob *job;
    gboolean has_crossing, has_turn;
    BvVec3 crossing;
    BvViewpoint turn;
};

G_DEFINE_FINAL_TYPE(BvLocator, bv_locator, G_TYPE_OBJECT)

static void clear_subject(gpointer data)
{
    Subject *subject = data;
    bv_head_unref(subject->head);
    g_clear_pointer(&subject->template, bv_waveform_free);
    g_free(subject->times_s);
}

static void unref_subject(gpointer subject)
{
    g_atomic_rc_box_release_full(subject, clear_subject);
}

static Subject *new_subject(BvViewer *viewer, const BvLocalizeRequest *request)
{
    const BvWaveform *template = request->template;
    Subject *subject = g_atomic_rc_box_new0(Subject);
    *subject =
        (Subject){bv_head_ref(bv_viewer_head(viewer)), *request,
                  template ? bv_waveform_new(template->rate_hz, template->count) : NULL,
                  g_memdup2(request->epoch.times_s, sizeof(double) * request->epoch.n_times)};
    if (template)
        bv_axpy(template->count, 1, template->samples, subject->template->samples);
    subject->request.template = subject->template;
    subject->request.epoch.times_s = subject->times_s;
    subject->request.epoch.filters = bv_viewer_page(viewer)->filters;
    return subject;
}

static gboolean are_same_numbers(const double *a, const double *b, int count)
{
    for (int i = 0; i < count; i++)
        if (a[i] != b[i])
            return FALSE;
    return TRUE;
}

#define N_SETTINGS 19
static void list_settings(const Subject *subject, double settings[N_SETTINGS])
{
    const BvLocalizeRequest *r = &subject->request;
    const double all[N_SETTINGS] = {r->epoch.snaps,
                                    r->epoch.averages,
                                    r->epoch.input,
                                    r->epoch.background.from_s,
                                    r->epoch.background.to_s,
                                    r->epoch.filters.highpass_hz,
                                    r->epoch.filters.lowpass_hz,
                                    r->epoch.filters.notch_hz,
                                    r->epoch.filters.style,
                                    r->epoch.filters.reduced,
                                    r->epoch.n_times,
                                    r->epoch.interval.from_s,
                                    r->epoch.interval.to_s,
                                    r->grid_mm,
                                    r->spread.steps,
                                    r->spread.is_given,
                                    r->spread.a,
                                    r->spread.b,
                                    r->template ? r->template->count : 0};
    memcpy(settings, all, sizeof all);
}

static gboolean is_same_subject(const Subject *a, const Subject *b)
{
    double of_a[N_SETTINGS], of_b[N_SETTINGS];
    list_settings(a, of_a);
    list_settings(b, of_b);
    return a->head == b->head && a->request.epoch.row[0] == b->request.epoch.row[0] &&
           a->request.epoch.row[1] == b->request.epoch.row[1] &&
           are_same_numbers(of_a, of_b, N_SETTINGS) &&
           are_same_numbers(a->times_s, b->times_s, a->request.epoch.n_times) &&
           (!a->template || !b->template ||
            (a->template->rate_hz == b->template->rate_hz &&
             are_same_numbers(a->template->samples, b->template->samples, a->template->count)));
}

static void free_job(gpointer job)
{
    unref_subject(((Job *)job)->subject);
    g_free(job);
}

void bv_locator_prepare_pictures(const BvHead *head)
{
    BvBackdrop backdrop = bv_backdrop_of(bv_head_wiring(head), TRUE);
    if (backdrop.is_template)
        bv_atlas();
    if (backdrop.brain)
        bv_relief_prepare(backdrop.brain);
}

static gpointer work(gpointer data, const BvProgress *progress, GError **error)
{
    const Job *job = data;
    BvLocalizeRequest request = job->subject->request;
    request.method = job->method;
    bv_locator_prepare_pictures(job->subject->head);
    return bv_localize(job->subject->head, &request, progress, error);
}

static void run_next(BvLocator *self);

static void on_done(gpointer owner, BvJobOutcome *outcome)
{
    BvLocator *self = owner;
    BvEstimate *found = g_steal_pointer(&outcome->result);
    if (found)
        self->results[found->method] = found;
    self->error = g_steal_pointer(&outcome->error);
    run_next(self);
}

static void run_next(BvLocator *self)
{
    for (int method = 0; !self->job && !self->error && method < BV_N_LOCALIZERS; method++) {
        if (!(self->methods & 1U << method) || self->results[method])
            continue;
        Job *job = g_new(Job, 1);
        *job = (Job){g_atomic_rc_box_acquire(self->subject), method};
        bv_job_start(&self->job,
                     &(BvJobKind){work, on_done, free_job, (GDestroyNotify)bv_estimate_unref}, self,
                     job);
    }
    g_signal_emit_by_name(self, "changed");
}

static void cancel(BvLocator *self)
{
    bv_job_cancel(&self->job);
    g_clear_error(&self->error);
}

static void forget(BvLocator *self)
{
    cancel(self);
    g_clear_pointer(&self->subject, unref_subject);
    for (int method = 0; method < BV_N_LOCALIZERS; method++)
        g_clear_pointer(&self->results[method], bv_estimate_unref);
    self->has_crossing = self->has_turn = FALSE;
}

void bv_locator_start(BvLocator *self, const BvLocalizeRequest *request, guint methods)
{
    Subject *subject = new_subject(self->viewer, request);
    if (self->subject && is_same_subject(self->subject, subject)) {
        unref_subject(subject);
        if (methods == self->methods)
            return;
        cancel(self);
    } else {
        forget(self);
        self->subject = subject;
    }
    self->methods = methods;
    run_next(self);
}

void bv_locator_stop(BvLocator *self)
{
    cancel(self);
    for (int method = 0; method < BV_N_LOCALIZERS; method++)
        self->methods &= self->results[method] ? ~0U : ~(1U << method);
    g_signal_emit_by_name(self, "changed");
}

void bv_locator_clear(BvLocator *self)
{
    forget(self);
    g_signal_emit_by_name(self, "changed");
}

gboolean bv_locator_is_busy(BvLocator *self)
{
    return self->job != NULL;
}

double bv_locator_share(BvLocator *self)
{
    double done = bv_job_share(self->job), wanted = 0;
    for (int method = 0; method < BV_N_LOCALIZERS; method++) {
        gboolean is_wanted = (self->methods & 1U << method) != 0;
        wanted += is_wanted;
        done += is_wanted && self->results[method];
    }
    return done / MAX(wanted, 1);
}

GPtrArray *bv_locator_results(BvLocator *self)
{
    GPtrArray *results = g_ptr_array_new_with_free_func((GDestroyNotify)bv_estimate_unref);
    for (int method = 0; method < BV_N_LOCALIZERS; method++)
        if (self->methods & 1U << method && self->results[method])
            g_ptr_array_add(results, bv_estimate_ref(self->results[method]));
    return results;
}

const char *bv_locator_problem(BvLocator *self)
{
    return self->error ? self->error->message : NULL;
}

BvFilterSettings bv_locator_filters(BvLocator *self)
{
    return self->subject ? self->subject->request.epoch.filters : BV_NO_FILTERS;
}

const BvVec3 *bv_locator_crossing(BvLocator *self)
{
    return self->has_crossing ? &self->crossing : NULL;
}

void bv_locator_cross_at(BvLocator *self, const BvVec3 *place)
{
    self->has_crossing = place != NULL;
    self->crossing = place ? *place : (BvVec3){0};
    g_signal_emit_by_name(self, "moved");
}

const BvViewpoint *bv_locator_turn(BvLocator *self)
{
    return self->has_turn ? &self->turn : NULL;
}

void bv_locator_turn_to(BvLocator *self, const BvViewpoint *turn)
{
    self->has_turn = turn != NULL;
    self->turn = turn ? *turn : (BvViewpoint){0};
    g_signal_emit_by_name(self, "turned");
}

void bv_locator_aim(BvLocator *self, const BvEstimate *found, BvVec3 place)
{
    double time_s = found->time_s;
    bv_options_set(bv_viewer_options(self->viewer), "beamformer", g_variant_new_boolean(TRUE));
    bv_beam_runner_pin_place(bv_viewer_runner(self->viewer),
                             bv_reach_limit(bv_head_wiring(found->head), place));
    bv_viewer_reveal(self->viewer, time_s);
    bv_viewer_point(self->viewer, time_s, FALSE);
}

BvViewer *bv_locator_viewer(BvLocator *self)
{
    return self->viewer;
}

BvLocator *bv_locator_new(BvViewer *viewer)
{
    BvLocator *self = g_object_new(BV_TYPE_LOCATOR, NULL);
    self->viewer = g_object_ref(viewer);
    return self;
}

static void finalize(GObject *object)
{
    forget(BV_LOCATOR(object));
    g_object_unref(BV_LOCATOR(object)->viewer);
    G_OBJECT_CLASS(bv_locator_parent_class)->finalize(object);
}

static void bv_locator_class_init(BvLocatorClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("changed", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
    g_signal_new("turned", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
    g_signal_new("moved", G_TYPE_FROM_CLASS(class), G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
}

static void bv_locator_init(BvLocator *self)
{
}
