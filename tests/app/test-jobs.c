/* The job runner, with work that waits until the test lets it end. */
#include "app/driver.h"
#include "app/jobs.h"
#include "base/error.h"

#include <sys/resource.h>
#include <unistd.h>

#define LOWEST_PRIORITY 19

/* A job's data and its result alike, and what became of them. */
typedef struct {
    int has_begun, may_end; /* atomic */
    gboolean fails, saw_cancel;
    GThread *worker;
    int niceness;
    int n_done, n_data_freed, n_results_freed;
    gboolean had_error;
} Probe;

static GThread *main_thread;
static BvJob *slot;
static double ticked_share;

static gpointer work(gpointer data, const BvProgress *progress, GError **error)
{
    Probe *probe = data;
    probe->worker = g_thread_self();
    probe->niceness = getpriority(PRIO_PROCESS, gettid());
    bv_progress_step(progress, 0.25, NULL);
    g_atomic_int_set(&probe->has_begun, TRUE);
    while (!g_atomic_int_get(&probe->may_end))
        g_usleep(1000);
    probe->saw_cancel = !bv_progress_step(progress, 1, NULL);
    return probe->fails ? bv_refuse(error, "It failed") : probe;
}

static void on_done(gpointer owner, BvJobOutcome *outcome)
{
    Probe *probe = outcome->data;
    g_assert_true(g_thread_self() == main_thread && G_IS_OBJECT(owner));
    g_assert_null(slot);
    g_assert_true(outcome->result == (probe->fails ? NULL : probe));
    probe->had_error = outcome->error != NULL;
    probe->n_done++;
}

static void free_data(gpointer probe)
{
    g_assert_true(g_thread_self() == main_thread);
    ((Probe *)probe)->n_data_freed++;
}

static void free_result(gpointer probe)
{
    g_assert_true(g_thread_self() == main_thread);
    ((Probe *)probe)->n_results_freed++;
}

static void on_tick(gpointer owner, double share)
{
    g_assert_nonnull(slot);
    ticked_share = share;
}

static const BvJobKind plain = {work, on_done, free_data, free_result, on_tick};

static GObject *new_owner(void)
{
    return g_object_new(G_TYPE_OBJECT, NULL);
}

static void begin(const BvJobKind *kind, gpointer owner, Probe *probe)
{
    bv_job_start(&slot, kind, owner, probe);
    WAIT_UNTIL(g_atomic_int_get(&probe->has_begun));
}

static void end(Probe *probe)
{
    g_atomic_int_set(&probe->may_end, TRUE);
    bv_jobs_wait();
    g_assert_cmpint(probe->n_data_freed, ==, 1);
}

static void assert_was_cancelled(const Probe *probe)
{
    g_assert_true(probe->saw_cancel);
    g_assert_cmpint(probe->n_done, ==, 0);
    g_assert_cmpint(probe->n_results_freed, ==, 1);
}

static void work_gives_way_and_reports(void)
{
    g_autoptr(GObject) owner = new_owner();
    Probe probe = {0};
    ticked_share = 0;
    begin(&plain, owner, &probe);
    g_assert_true(bv_job_data(slot) == &probe);
    g_assert_cmpfloat(bv_job_share(slot), ==, 0.25);
    WAIT_UNTIL(ticked_share == 0.25);
    end(&probe);
    g_assert_true(probe.worker != main_thread);
    g_assert_cmpint(probe.niceness, >=,
                    MIN(getpriority(PRIO_PROCESS, getpid()) + 1, LOWEST_PRIORITY));
    g_assert_cmpint(probe.n_done, ==, 1);
    g_assert_false(probe.had_error || probe.saw_cancel);
    g_assert_cmpint(probe.n_results_freed, ==, 1);
    g_assert_cmpfloat(bv_job_share(slot), ==, 0);
}

static void an_error_reaches_the_owner(void)
{
    g_autoptr(GObject) owner = new_owner();
    Probe probe = {.fails = TRUE};
    begin(&plain, owner, &probe);
    end(&probe);
    g_assert_true(probe.had_error);
    g_assert_cmpint(probe.n_results_freed, ==, 0);
}

static void a_new_job_does_not_wait_for_the_old(void)
{
    g_autoptr(GObject) owner = new_owner();
    Probe old = {0}, new = {.may_end = TRUE};
    begin(&plain, owner, &old);
    bv_job_start(&slot, &plain, owner, &new);
    WAIT_UNTIL(new.n_done == 1);
    g_assert_cmpint(old.n_data_freed, ==, 0);
    end(&old);
    assert_was_cancelled(&old);
}

static void an_old_job_leaves_the_new_one_its_slot(void)
{
    g_autoptr(GObject) owner = new_owner();
    Probe old = {0}, new = {0};
    begin(&plain, owner, &old);
    begin(&plain, owner, &new);
    g_atomic_int_set(&old.may_end, TRUE);
    WAIT_UNTIL(old.n_data_freed == 1);
    g_assert_true(bv_job_data(slot) == &new);
    end(&new);
    g_assert_cmpint(new.n_done, ==, 1);
}

static void a_result_on_its_way_is_cancelled_too(void)
{
    g_autoptr(GObject) owner = new_owner();
    Probe probe = {.may_end = TRUE};
    bv_job_start(&slot, &plain, owner, &probe);
    while (bv_job_share(slot) < 1)
        g_usleep(1000);
    bv_job_cancel(&slot);
    g_assert_null(slot);
    end(&probe);
    g_assert_cmpint(probe.n_done, ==, 0);
    g_assert_cmpint(probe.n_results_freed, ==, 1);
}

static void a_dead_owner_cancels(void)
{
    GObject *owner = new_owner();
    Probe probe = {0};
    begin(&plain, owner, &probe);
    g_assert_finalize_object(owner);
    g_assert_null(slot);
    end(&probe);
    assert_was_cancelled(&probe);
}

static void a_job_that_must_finish_keeps_its_owner(void)
{
    gpointer owner = new_owner();
    Probe probe = {0};
    g_object_add_weak_pointer(owner, &owner);
    bv_job_start(NULL, &(BvJobKind){work, on_done, free_data, .must_finish = TRUE}, owner, &probe);
    g_object_unref(owner);
    g_assert_nonnull(owner);
    end(&probe);
    g_assert_cmpint(probe.n_done, ==, 1);
    g_assert_null(owner);
}

static void steal_and_go_on(gpointer owner, BvJobOutcome *outcome)
{
    Probe *first = g_steal_pointer(&outcome->result);
    bv_job_start(&slot, &plain, owner, first + 1);
}

static void waiting_covers_a_job_that_another_starts(void)
{
    g_autoptr(GObject) owner = new_owner();
    Probe probes[] = {{0}, {.may_end = TRUE}};
    begin(&(BvJobKind){work, steal_and_go_on, free_data, free_result}, owner, probes);
    end(probes);
    g_assert_cmpint(probes[0].n_results_freed, ==, 0);
    g_assert_cmpint(probes[1].n_done, ==, 1);
}

int main(int argc, char **argv)
{
    driver_init(&argc, &argv);
    main_thread = g_thread_self();
    g_test_add_func("/jobs/work", work_gives_way_and_reports);
    g_test_add_func("/jobs/error", an_error_reaches_the_owner);
    g_test_add_func("/jobs/replace", a_new_job_does_not_wait_for_the_old);
    g_test_add_func("/jobs/slot", an_old_job_leaves_the_new_one_its_slot);
    g_test_add_func("/jobs/late-cancel", a_result_on_its_way_is_cancelled_too);
    g_test_add_func("/jobs/dead-owner", a_dead_owner_cancels);
    g_test_add_func("/jobs/must-finish", a_job_that_must_finish_keeps_its_owner);
    g_test_add_func("/jobs/chain", waiting_covers_a_job_that_another_starts);
    return driver_run();
}
