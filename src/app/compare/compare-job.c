#include "app/compare/compare-job.h"

typedef struct {
    BvHead *head;
    BvTimeline *timeline;
    BvCompareRequest request;
    char *texts[2], *template_path;
} Job;

static void free_job(gpointer data)
{
    Job *job = data;
    bv_head_unref(job->head);
    bv_timeline_unref(job->timeline);
    g_free(job->texts[0]);
    g_free(job->texts[1]);
    g_free(job->template_path);
    g_free(job);
}

static gpointer work(gpointer data, const BvProgress *progress, GError **error)
{
    Job *job = data;
    g_autoptr(BvWaveform) template = NULL;
    if (job->request.template_choice == BV_TEMPLATE_GIVEN) {
        template = bv_waveform_read(job->template_path, error);
        if (!template)
            return NULL;
    }
    job->request.template = template;
    return bv_compare(job->head, &job->request, progress, error);
}

void bv_compare_job_start(BvJob **slot, BvViewer *viewer, BvCompareRequest request,
                          const char *template_path, BvJobDone done, BvJobTick tick, gpointer owner)
{
    BvDocument *document = bv_viewer_document(viewer);
    Job *job = g_new(Job, 1);
    *job = (Job){bv_head_ref(bv_viewer_head(viewer)),
                 bv_timeline_ref(bv_document_timeline(document)),
                 request,
                 {g_strdup(request.texts[0]), g_strdup(request.texts[1])},
                 g_strdup(template_path)};
    job->request.texts[0] = job->texts[0];
    job->request.texts[1] = job->texts[1];
    job->request.stimuli.annotations = job->timeline->annotations;
    job->request.filters = bv_filters_as_measured(bv_viewer_page(viewer)->filters);
    job->request.template_s = bv_viewer_page(viewer)->cursor_s;
    bv_job_start(slot,
                 &(BvJobKind){work, done, free_job, (GDestroyNotify)bv_comparison_unref, tick},
                 owner, job);
}
