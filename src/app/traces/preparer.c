#include "app/traces/preparer.h"

#include "app/jobs.h"
#include "base/error.h"

#define MARGIN_SHARE 0.02 /* a page is drawn from samples a little beyond its edges */

struct _BvPreparer {
    GObject parent;
    const BvPreparation *kind;
    gpointer subject;
    BvInterval wanted;
    int stage; /* of the work on `wanted`: itself, the page after, the page before */
    BvJob *working;
    BvInterval worked_on;
    GError *problem;
};

G_DEFINE_FINAL_TYPE(BvPreparer, bv_preparer, G_TYPE_OBJECT)

typedef struct {
    const BvPreparation *kind;
    gpointer subject;
    BvInterval interval;
    gboolean is_in_view;
} Job;

static void free_job(gpointer job)
{
    ((Job *)job)->kind->unref(((Job *)job)->subject);
    g_free(job);
}

static gpointer prepare(gpointer data, const BvProgress *progress, GError **error)
{
    const Job *job = data;
    job->kind->prepare(job->subject, job->interval, progress->cancellable, error);
    return NULL;
}

static void advance(BvPreparer *self);

static void on_prepared(gpointer owner, BvJobOutcome *outcome)
{
    BvPreparer *self = owner;
    if (((Job *)outcome->data)->is_in_view)
        self->problem = g_steal_pointer(&outcome->error);
    /* Otherwise it would be worked out again and again. */
    if (((Job *)outcome->data)->is_in_view && !self->problem &&
        !self->kind->is_ready(self->subject, self->worked_on))
        (void)bv_fail(&self->problem, BV_ERROR_INPUT,
                      _("This page holds too many samples to be processed. Show less time, or use "
                        "a higher high-pass filter."));
    advance(self);
    g_signal_emit_by_name(self, "ready");
}

static void advance(BvPreparer *self)
{
    static const int pages_on[] = {0, 1, -1};
    while (!self->working && !self->problem && self->stage < (int)G_N_ELEMENTS(pages_on)) {
        double shift_s = pages_on[self->stage++] * bv_interval_length(self->wanted);
        self->worked_on = (BvInterval){self->wanted.from_s + shift_s, self->wanted.to_s + shift_s};
        if (self->kind->is_ready(self->subject, self->worked_on))
            continue;
        Job *job = g_new(Job, 1);
        *job = (Job){self->kind, self->kind->ref(self->subject), self->worked_on, shift_s == 0};
        bv_job_start(&self->working, &(BvJobKind){prepare, on_prepared, free_job}, self, job);
    }
}

gboolean bv_preparer_want(BvPreparer *self, BvInterval page)
{
    double margin_s = MARGIN_SHARE * bv_interval_length(page) + 0.05;
    page = (BvInterval){page.from_s - margin_s, page.to_s + margin_s};
    if (page.from_s != self->wanted.from_s || page.to_s != self->wanted.to_s) {
        self->wanted = page;
        self->stage = 0;
    }
    gboolean is_ready = self->kind->is_ready(self->subject, page);
    if (!is_ready && bv_interval_length(bv_interval_overlap(page, self->worked_on)) == 0)
        bv_job_cancel(&self->working);
    if (!is_ready && !self->working)
        self->stage = 0;
    advance(self);
    return is_ready;
}

BvPreparer *bv_preparer_new(const BvPreparation *kind, gpointer subject)
{
    BvPreparer *self = g_object_new(BV_TYPE_PREPARER, NULL);
    self->kind = kind;
    self->subject = subject;
    return self;
}

const char *bv_preparer_problem(BvPreparer *self)
{
    return self->problem ? self->problem->message : NULL;
}

static void finalize(GObject *object)
{
    BvPreparer *self = BV_PREPARER(object);
    self->kind->unref(self->subject);
    g_clear_error(&self->problem);
    G_OBJECT_CLASS(bv_preparer_parent_class)->finalize(object);
}

static void bv_preparer_class_init(BvPreparerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("ready", BV_TYPE_PREPARER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void bv_preparer_init(BvPreparer *self)
{
}
