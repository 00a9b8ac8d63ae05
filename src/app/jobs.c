#include "app/jobs.h"

#include <sys/resource.h>
#include <unistd.h>

#define NICER_BY 5
#define TICK_MS 200

struct BvJob {
    BvJobKind kind;
    GObject *owner;
    BvJob **slot;
    guint tick_timeout;
    GCancellable *cancellable;
    BvGauge gauge;
    BvJobOutcome outcome; /* the worker's, until it ends */
};

static int n_running;

/* A job may fill every core, and the window must not wait its turn. On Linux each thread has its
 * own priority, which the threads that it starts inherit. */
static void give_way_and_work(GTask *task, gpointer source, gpointer data,
                              GCancellable *cancellable)
{
    BvJob *job = data;
    BvProgress progress = bv_gauge_progress(&job->gauge, job->cancellable);
    setpriority(PRIO_PROCESS, gettid(), getpriority(PRIO_PROCESS, getpid()) + NICER_BY);
    if (!g_cancellable_is_cancelled(job->cancellable))
        job->outcome.result = job->kind.work(job->outcome.data, &progress, &job->outcome.error);
    g_task_return_boolean(task, TRUE);
}

static gboolean tick(gpointer data)
{
    BvJob *job = data;
    job->kind.tick(job->owner, bv_job_share(job));
    return G_SOURCE_CONTINUE;
}

static void leave_slot(BvJob *job)
{
    g_clear_handle_id(&job->tick_timeout, g_source_remove);
    if (job->slot)
        *job->slot = NULL;
}

static void abandon(gpointer data, GObject *owner)
{
    BvJob *job = data;
    leave_slot(job);
    g_cancellable_cancel(job->cancellable);
}

static void deliver(BvJob *job)
{
    /* `done` may drop the last other reference. */
    g_autoptr(GObject) owner = job->kind.must_finish ? job->owner : g_object_ref(job->owner);
    if (!job->kind.must_finish)
        g_object_weak_unref(owner, abandon, job);
    leave_slot(job);
    if (job->kind.done)
        job->kind.done(owner, &job->outcome);
}

static void on_ended(GObject *source, GAsyncResult *task, gpointer data)
{
    g_autofree BvJob *job = data;
    if (!g_cancellable_is_cancelled(job->cancellable))
        deliver(job);
    if (job->outcome.result && job->kind.free_result)
        job->kind.free_result(job->outcome.result);
    if (job->outcome.data && job->kind.free_data)
        job->kind.free_data(job->outcome.data);
    g_clear_error(&job->outcome.error);
    g_object_unref(job->cancellable);
    n_running--;
}

void bv_job_start(BvJob **slot, const BvJobKind *kind, gpointer owner, gpointer data)
{
    g_return_if_fail(G_IS_OBJECT(owner) && (slot || kind->must_finish));
    BvJob *job = g_new(BvJob, 1);
    *job = (BvJob){*kind, owner, slot, .cancellable = g_cancellable_new(), .outcome = {data}};
    if (slot) {
        bv_job_cancel(slot);
        *slot = job;
    }
    if (kind->must_finish)
        g_object_ref(owner);
    else
        g_object_weak_ref(owner, abandon, job);
    if (kind->tick)
        job->tick_timeout = g_timeout_add(TICK_MS, tick, job);
    n_running++;
    /* The task owns nothing, since the worker may hold the last reference to it. */
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_ended, job);
    g_task_set_task_data(task, job, NULL);
    g_task_run_in_thread(task, give_way_and_work);
}

void bv_job_cancel(BvJob **slot)
{
    BvJob *job = *slot;
    if (!job)
        return;
    g_return_if_fail(!job->kind.must_finish);
    g_object_weak_unref(job->owner, abandon, job);
    abandon(job, job->owner);
}

double bv_job_share(const BvJob *job)
{
    return job ? bv_gauge_share(&job->gauge) : 0;
}

gpointer bv_job_data(const BvJob *job)
{
    return job->outcome.data;
}

void bv_jobs_wait(void)
{
    while (n_running > 0)
        g_main_context_iteration(NULL, TRUE);
}
