#include "app/traces/enhancer.h"

#include "app/jobs.h"

#define MARGIN_SHARE 0.02 /* a page is drawn from samples a little beyond its edges */

struct _BvEnhancer {
    GObject parent;
    BvMranc *mranc;
    BvInterval wanted;
    int stage; /* of the work on `wanted`: itself, the page after, the page before */
    BvJob *working;
    BvInterval worked_on;
    GError *problem;
};

G_DEFINE_FINAL_TYPE(BvEnhancer, bv_enhancer, G_TYPE_OBJECT)

typedef struct {
    BvMranc *mranc;
    BvInterval interval;
    gboolean is_in_view;
} Job;

static void free_job(gpointer job)
{
    bv_mranc_unref(((Job *)job)->mranc);
    g_free(job);
}

static gpointer prepare(gpointer data, const BvProgress *progress, GError **error)
{
    const Job *job = data;
    bv_mranc_prepare(job->mranc, job->interval, progress->cancellable, error);
    return NULL;
}

static void advance(BvEnhancer *self);

static void on_prepared(gpointer owner, BvJobOutcome *outcome)
{
    BvEnhancer *self = owner;
    if (((Job *)outcome->data)->is_in_view)
        self->problem = g_steal_pointer(&outcome->error);
    advance(self);
    g_signal_emit_by_name(self, "ready");
}

static void advance(BvEnhancer *self)
{
    static const int pages_on[] = {0, 1, -1};
    while (!self->working && !self->problem && self->stage < (int)G_N_ELEMENTS(pages_on)) {
        double shift_s = pages_on[self->stage++] * bv_interval_length(self->wanted);
        self->worked_on = (BvInterval){self->wanted.from_s + shift_s, self->wanted.to_s + shift_s};
        if (bv_mranc_is_ready(self->mranc, self->worked_on))
            continue;
        Job *job = g_new(Job, 1);
        *job = (Job){bv_mranc_ref(self->mranc), self->worked_on, shift_s == 0};
        bv_job_start(&self->working, &(BvJobKind){prepare, on_prepared, free_job}, self, job);
    }
}

gboolean bv_enhancer_want(BvEnhancer *self, BvInterval page)
{
    double margin_s = MARGIN_SHARE * bv_interval_length(page) + 0.05;
    page = (BvInterval){page.from_s - margin_s, page.to_s + margin_s};
    if (page.from_s != self->wanted.from_s || page.to_s != self->wanted.to_s) {
        self->wanted = page;
        self->stage = 0;
    }
    gboolean is_ready = bv_mranc_is_ready(self->mranc, page);
    if (!is_ready && bv_interval_length(bv_interval_overlap(page, self->worked_on)) == 0)
        bv_job_cancel(&self->working);
    if (!is_ready && !self->working)
        self->stage = 0;
    advance(self);
    return is_ready;
}

BvEnhancer *bv_enhancer_new(BvMranc *mranc)
{
    BvEnhancer *self = g_object_new(BV_TYPE_ENHANCER, NULL);
    self->mranc = mranc;
    return self;
}

const char *bv_enhancer_problem(BvEnhancer *self)
{
    return self->problem ? self->problem->message : NULL;
}

static void finalize(GObject *object)
{
    BvEnhancer *self = BV_ENHANCER(object);
    bv_mranc_unref(self->mranc);
    g_clear_error(&self->problem);
    G_OBJECT_CLASS(bv_enhancer_parent_class)->finalize(object);
}

static void bv_enhancer_class_init(BvEnhancerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("ready", BV_TYPE_ENHANCER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void bv_enhancer_init(BvEnhancer *self)
{
}
