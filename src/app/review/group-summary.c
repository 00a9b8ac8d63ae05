#include "app/review/group-summary.h"

#include "app/jobs.h"
#include "head/backdrop.h"

#include <string.h>

struct _BvGroupSummary {
    GObject parent;
    BvSummaryState state;
    BvJob *job;
};

G_DEFINE_FINAL_TYPE(BvGroupSummary, bv_group_summary, G_TYPE_OBJECT)

static BvSummaryRequest hold_request(BvSummaryRequest request)
{
    bv_head_ref(request.head);
    g_array_ref(request.peaks_s);
    return request;
}

static void clear_request(BvSummaryRequest *request)
{
    bv_head_unref(request->head);
    g_array_unref(request->peaks_s);
}

static void free_request(gpointer request)
{
    clear_request(request);
    g_free(request);
}

static gpointer find_average(gpointer data, const BvProgress *progress, GError **error)
{
    const BvSummaryRequest *request = data;
    bv_backdrop_of(bv_head_wiring(request->head), TRUE); /* so that it is there to draw on */
    return bv_average_new(bv_head_wiring(request->head), request->filters,
                          (const double *)request->peaks_s->data, (int)request->peaks_s->len,
                          progress, error);
}

static gpointer find_source(gpointer data, const BvProgress *progress, GError **error)
{
    const BvSummaryRequest *request = data;
    BvLocalizeRequest events = {
        BV_LOCALIZER_AUTO,
        {request->filters, (const double *)request->peaks_s->data, (int)request->peaks_s->len}};
    return bv_localize(request->head, &events, progress, error);
}

static void start_next(BvGroupSummary *self);

static void on_done(gpointer owner, BvJobOutcome *outcome)
{
    BvGroupSummary *self = owner;
    self->state.error = g_steal_pointer(&outcome->error);
    if (self->state.average)
        self->state.source = g_steal_pointer(&outcome->result);
    else
        self->state.average = g_steal_pointer(&outcome->result);
    if (!bv_group_summary_is_done(self))
        start_next(self);
    g_signal_emit_by_name(self, "changed");
}

static void start_next(BvGroupSummary *self)
{
    static const BvJobKind averaging = {find_average, on_done, free_request,
                                        (GDestroyNotify)bv_average_free};
    static const BvJobKind locating = {find_source, on_done, free_request,
                                       (GDestroyNotify)bv_estimate_unref};
    BvSummaryRequest *request = g_new(BvSummaryRequest, 1);
    *request = hold_request(self->state.request);
    bv_job_start(&self->job, self->state.average ? &locating : &averaging, self, request);
}

BvGroupSummary *bv_group_summary_new(BvSummaryRequest request)
{
    BvGroupSummary *self = g_object_new(BV_TYPE_GROUP_SUMMARY, NULL);
    self->state.request = hold_request(request);
    start_next(self);
    return self;
}

const BvSummaryState *bv_group_summary_state(BvGroupSummary *self)
{
    return &self->state;
}

gboolean bv_group_summary_is_done(BvGroupSummary *self)
{
    const BvSummaryState *state = &self->state;
    return state->error || state->source || (state->average && !state->request.has_source);
}

gboolean bv_group_summary_answers(BvGroupSummary *self, const BvSummaryRequest *request)
{
    const BvSummaryRequest *own = &self->state.request;
    return own->head == request->head && own->has_source == request->has_source &&
           bv_filter_settings_equal(own->filters, request->filters) &&
           own->peaks_s->len == request->peaks_s->len &&
           memcmp(own->peaks_s->data, request->peaks_s->data, own->peaks_s->len * sizeof(double)) ==
               0;
}

static void finalize(GObject *object)
{
    BvGroupSummary *self = BV_GROUP_SUMMARY(object);
    clear_request(&self->state.request);
    g_clear_pointer(&self->state.average, bv_average_free);
    g_clear_pointer(&self->state.source, bv_estimate_unref);
    g_clear_error(&self->state.error);
    G_OBJECT_CLASS(bv_group_summary_parent_class)->finalize(object);
}

static void bv_group_summary_class_init(BvGroupSummaryClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("changed", BV_TYPE_GROUP_SUMMARY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 0);
}

static void bv_group_summary_init(BvGroupSummary *self)
{
}
