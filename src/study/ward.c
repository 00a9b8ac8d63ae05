#include "study/ward.h"

#include "base/error.h"
#include "base/parallel.h"

#define POINT(study, i) (&g_array_index((study)->points, BvWardPoint, i))

const BvMethod bv_ward_methods[] = {BV_METHOD_LMS,   BV_METHOD_NLMS,  BV_METHOD_RLS,
                                    BV_METHOD_BLOCK, BV_METHOD_FIXED, BV_METHOD_AUTO};

/* One scene on one data set. Jobs write to different outcomes, so they need no lock. */
typedef struct {
    const BvWardStudy *study;
    const BvWardScene *scene;
    int set;
    GError *error;
} Job;

BvBeamformer *bv_ward_prepare(const BvWardRequest *request, int background,
                              const BvWardScene *scene, BvShape shape, GError **error)
{
    const BvWardBackground *chosen = request->backgrounds->pdata[background];
    g_autoptr(BvWiring) wiring =
        bv_ward_plant(chosen, request->skull_ratio, scene, shape, request->strength, error);
    if (!wiring)
        return NULL;
    g_autoptr(BvHead) head = bv_head_new(wiring, request->skull_ratio);
    BvEpochRequest epoch = {chosen->filters, &chosen->event_s, 1, .input = scene->input,
                            .skips_model = TRUE};
    return bv_beamformer_new(head, &epoch, NULL, error);
}

static BvWardOutcome measure(BvBeamformer *beamformer, const BvWardCase *plan)
{
    BvAim aim = {bv_ward_place(plan->aim), bv_ward_orientation(plan->aim)};
    if (plan->searches)
        aim = (BvAim){bv_beamformer_search(beamformer, (BvScope){BV_SCOPE_AROUND, aim.place})};
    BvWardOutcome outcome = {TRUE};
    for (aim.method = 0; aim.method < BV_N_METHODS; aim.method++) {
        g_autoptr(BvBeam) beam = bv_beam_new(beamformer, aim);
        outcome.input_snr = beam->input_snr;
        outcome.er[aim.method] = beam->er;
        outcome.mean_er[aim.method] = beam->mean_er;
    }
    return outcome;
}

static gboolean belongs(const BvWardPoint *point, const Job *job)
{
    return bv_ward_scene_equal(&point->plan.scene, job->scene) &&
           (point->plan.shape == BV_WARD_BOTH_SHAPES ||
            point->plan.shape == job->set % BV_WARD_N_SHAPES);
}

static void run_job(Job *job)
{
    const BvWardStudy *study = job->study;
    g_autoptr(BvBeamformer) beamformer =
        bv_ward_prepare(&study->request, job->set / BV_WARD_N_SHAPES, job->scene,
                        job->set % BV_WARD_N_SHAPES, &job->error);
    for (guint i = 0; beamformer && i < study->points->len; i++)
        if (belongs(POINT(study, i), job))
            POINT(study, i)->outcomes[job->set] = measure(beamformer, &POINT(study, i)->plan);
}

static void add_points(BvWardStudy *study, BvWardExperimentId id)
{
    const BvWardExperiment *experiment = &bv_ward_experiments[id];
    for (int variant = 0; experiment->variants[variant].id; variant++) {
        for (int i = 0; i < experiment->n_steps; i++) {
            double x = experiment->first + i * experiment->step;
            BvWardPoint point = {id, variant, x, bv_ward_case(id, variant, x),
                                 g_new0(BvWardOutcome, study->n_sets)};
            g_array_append_val(study->points, point);
        }
    }
}

static GArray *plan_jobs(const BvWardStudy *study)
{
    GArray *jobs = g_array_new(FALSE, FALSE, sizeof(Job));
    for (int set = 0; set < study->n_sets; set++) {
        for (guint i = 0; i < study->points->len; i++) {
            Job job = {study, &POINT(study, i)->plan.scene, set};
            guint first = 0;
            while (first <= i && !belongs(POINT(study, first), &job))
                first++;
            if (first == i)
                g_array_append_val(jobs, job);
        }
    }
    return jobs;
}

typedef struct {
    const BvWardRequest *request;
    GArray *jobs;
    GMutex lock; /* of the progress */
    int n_done;
} Loop;

static void take_turn(int index, gpointer data)
{
    Loop *loop = data;
    run_job(&g_array_index(loop->jobs, Job, index));
    g_mutex_lock(&loop->lock);
    if (loop->request->progress)
        loop->request->progress(++loop->n_done, (int)loop->jobs->len, loop->request->progress_data);
    g_mutex_unlock(&loop->lock);
}

static void run_jobs(const BvWardRequest *request, GArray *jobs)
{
    Loop loop = {request, jobs};
    g_mutex_init(&loop.lock);
    bv_parallel_for((int)jobs->len, take_turn, &loop);
    g_mutex_clear(&loop.lock);
}

static void note_refusal(BvWardStudy *study, const Job *job)
{
    const BvWardBackground *background =
        study->request.backgrounds->pdata[job->set / BV_WARD_N_SHAPES];
    g_autofree char *sentence =
        g_strdup_printf(_("%s: cases with %d electrodes were left out. %s."), background->name,
                        job->scene->n_electrodes, job->error->message);
    if (!g_ptr_array_find_with_equal_func(study->refusals, sentence, g_str_equal, NULL))
        g_ptr_array_add(study->refusals, g_steal_pointer(&sentence));
}

BvWardStudy *bv_ward_run(const BvWardRequest *request, GError **error)
{
    g_autoptr(BvWardStudy) study = g_new(BvWardStudy, 1);
    *study = (BvWardStudy){*request, (int)request->backgrounds->len * BV_WARD_N_SHAPES,
                           g_array_new(FALSE, FALSE, sizeof(BvWardPoint)),
                           g_ptr_array_new_with_free_func(g_free)};
    g_ptr_array_ref(request->backgrounds);
    for (int id = 0; id < BV_WARD_N_EXPERIMENTS; id++)
        if (request->experiments & 1U << id)
            add_points(study, id);
    g_autoptr(GArray) jobs = plan_jobs(study);
    run_jobs(request, jobs);
    guint n_refused = 0;
    for (guint i = 0; i < jobs->len; i++) {
        Job *job = &g_array_index(jobs, Job, i);
        if (job->error) {
            note_refusal(study, job);
            g_clear_error(&job->error);
            n_refused++;
        }
    }
    if (n_refused > 0 && n_refused == jobs->len)
        return bv_refuse(error, _("No case could be run. %s"), (char *)study->refusals->pdata[0]);
    return g_steal_pointer(&study);
}

void bv_ward_study_free(BvWardStudy *study)
{
    for (guint i = 0; i < study->points->len; i++)
        g_free(POINT(study, i)->outcomes);
    g_array_unref(study->points);
    g_ptr_array_unref(study->refusals);
    g_ptr_array_unref(study->request.backgrounds);
    g_free(study);
}

const BvWardPoint *bv_ward_curve(const BvWardStudy *study, BvWardExperimentId experiment,
                                 int variant)
{
    for (guint i = 0; i < study->points->len; i++)
        if (POINT(study, i)->experiment == experiment && POINT(study, i)->variant == variant)
            return POINT(study, i);
    return NULL;
}

BvWardSpread bv_ward_spread(const BvWardStudy *study, const BvWardPoint *point, BvMethod method,
                            gboolean is_projected)
{
    BvWardSpread spread = {0, NAN, NAN, NAN};
    double sum = 0;
    for (int set = 0; set < study->n_sets; set++) {
        const BvWardOutcome *outcome = &point->outcomes[set];
        if (!outcome->was_run)
            continue;
        double value = is_projected ? outcome->mean_er[method] : outcome->er[method];
        sum += value;
        spread.count++;
        spread = (BvWardSpread){spread.count, sum / spread.count, fmin(spread.least, value),
                                fmax(spread.most, value)};
    }
    return spread;
}
