/* The montage in use. The source montage is learnt from the recording, so a job makes it, and until
 * then the page keeps another under that one's own name. */
#include "app/viewer-private.h"

#include "inverse/montages.h"
#include "inverse/source-montage.h"

/* A live file teaches more only once it is this many times as long. */
#define RELEARNING_GROWTH 2

typedef struct {
    BvHead *head;
    BvFilterSettings filters;
    GArray *places;
} Job;

static void free_job(gpointer data)
{
    Job *job = data;
    bv_head_unref(job->head);
    g_array_unref(job->places);
    g_free(job);
}

static gpointer learn(gpointer data, const BvProgress *progress, GError **error)
{
    const Job *job = data;
    BvMontageInputs inputs = {bv_head_wiring(job->head), job->head, job->filters, job->places};
    return bv_montage_named(BV_SOURCE_MONTAGE_ID, &inputs, error);
}

/* The montage in use stays. */
static void refuse(BvViewer *self, const GError *error)
{
    g_autofree char *kept = g_strdup(self->montage_id);
    bv_options_set(self->options, "montage", g_variant_new_string(kept));
    bv_viewer_tell(self, error->message);
}

static void on_learnt(gpointer owner, BvJobOutcome *outcome)
{
    BvViewer *self = owner;
    BvSourceLearning *sources = &self->sources;
    if (outcome->error && sources->is_asked_for) {
        refuse(self, outcome->error);
        return;
    }
    if (outcome->error && !sources->has_failed)
        bv_viewer_tell(self, outcome->error->message);
    g_clear_pointer(&sources->montage, bv_montage_unref);
    sources->montage = g_steal_pointer(&outcome->result);
    sources->has_failed = outcome->error != NULL;
    sources->is_asked_for = FALSE;
    bv_viewer_renew_montage(self);
}

static void start_learning(BvViewer *self, BvWiring *wiring)
{
    static const BvJobKind kind = {learn, on_learnt, free_job, (GDestroyNotify)bv_montage_unref};
    Job *job = g_new(Job, 1);
    *job = (Job){bv_head_ref(bv_viewer_head(self)), self->page.filters,
                 g_array_ref((GArray *)bv_document_places(self->document))};
    self->sources.is_current = TRUE;
    self->sources.learnt_from_s = wiring->recording->duration_s;
    bv_job_start(&self->sources.job, &kind, self, job);
}

/* The latest that fits the wiring, or NULL. It starts learning if that is not up to date. */
static BvMontage *latest_sources(BvViewer *self, BvWiring *wiring)
{
    BvSourceLearning *sources = &self->sources;
    if (sources->montage && !bv_wiring_is_like(sources->montage->wiring, wiring)) {
        g_clear_pointer(&sources->montage, bv_montage_unref);
        sources->is_current = FALSE;
    }
    if (!sources->is_current ||
        wiring->recording->duration_s > RELEARNING_GROWTH * sources->learnt_from_s)
        start_learning(self, wiring);
    if (!sources->montage)
        return NULL;
    BvMontage *copy = bv_montage_arrange(sources->montage, NULL, NULL);
    bv_wiring_unref(copy->wiring);
    copy->wiring = bv_wiring_ref(wiring); /* which may hold a longer recording */
    return copy;
}

void bv_viewer_forget_sources(BvViewer *self)
{
    bv_job_cancel(&self->sources.job);
    g_clear_pointer(&self->sources.montage, bv_montage_unref);
    self->sources = (BvSourceLearning){0};
}

static gboolean is_sources(const char *id)
{
    return g_strcmp0(id, BV_SOURCE_MONTAGE_ID) == 0;
}

gboolean bv_viewer_wants_sources(BvViewer *self)
{
    return is_sources(bv_options_text(self->options, "montage"));
}

/* NULL for no id, and for the one that must be learnt. */
static BvMontage *make_plain(const char *id, BvWiring *wiring, GError **error)
{
    return id && *id && !is_sources(id) ? bv_montage_named(id, &(BvMontageInputs){wiring}, error)
                                        : NULL;
}

static void use(BvViewer *self, const BvMontage *montage, const char *id)
{
    g_auto(GStrv) hidden = bv_work_hidden_rows(bv_document_work(self->document), id);
    g_auto(GStrv) order = bv_work_row_order(bv_document_work(self->document), id);
    char *copy = g_strdup(id); /* it may be the one that is freed */
    g_free(self->montage_id);
    self->montage_id = copy;
    g_clear_pointer(&self->montage, bv_montage_unref);
    self->page.montage = self->montage =
        bv_montage_arrange(montage, (const char *const *)hidden, (const char *const *)order);
    bv_viewer_read_row_settings(self);
    bv_viewer_renew_enhancer(self);
}

void bv_viewer_make_montage(BvViewer *self, gboolean is_asked_for)
{
    BvWiring *wiring = bv_document_wiring(self->document);
    const char *id = bv_options_text(self->options, "montage");
    g_autoptr(GError) error = NULL;
    g_autoptr(BvMontage) montage =
        is_sources(id) ? latest_sources(self, wiring) : make_plain(id, wiring, &error);
    if (error && is_asked_for) {
        refuse(self, error);
        return;
    }
    if (!is_sources(id)) {
        bv_viewer_forget_sources(self);
    } else if (!montage) {
        self->sources.is_asked_for |= is_asked_for;
        id = self->montage_id;
        montage = make_plain(id, wiring, NULL);
    }
    if (!montage) {
        id = bv_standard_montage_choices[bv_montage_suggest(wiring)].id;
        montage = make_plain(id, wiring, NULL);
    }
    gboolean is_news = g_strcmp0(self->montage_id, id) != 0;
    use(self, montage, id);
    if (error && is_news)
        bv_viewer_tell(self, error->message);
}

void bv_viewer_renew_montage(BvViewer *self)
{
    bv_viewer_make_montage(self, FALSE);
    bv_viewer_emit(self, BV_CHANGED_TRACES);
}

const char *bv_viewer_montage_id(BvViewer *self)
{
    return self->montage_id;
}

gboolean bv_viewer_is_learning_montage(BvViewer *self)
{
    return self->sources.job != NULL;
}
