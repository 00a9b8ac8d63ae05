#include "study/contest.h"

#include "base/error.h"
#include "base/parallel.h"
#include "simulate/grid-simulator.h"
#include "simulate/planting.h"

#define RATE_HZ 256

/* Turns write to different outcomes; the lock is for the rest. */
typedef struct {
    BvContest *contest;
    guint32 *seeds;
    GMutex lock;
    int n_done, n_run;
    GError *error; /* the first */
} Loop;

static void note_turn(Loop *loop, const GError *error)
{
    BvContest *contest = loop->contest;
    g_mutex_lock(&loop->lock);
    loop->n_run += !error;
    if (error && !loop->error)
        loop->error = g_error_copy(error);
    if (contest->request.progress)
        contest->request.progress(++loop->n_done, (int)contest->points->len * contest->n_cases,
                                  contest->request.progress_data);
    g_mutex_unlock(&loop->lock);
}

static void take_turn(int index, gpointer data)
{
    Loop *loop = data;
    const BvContest *contest = loop->contest;
    const BvContestRequest *request = &contest->request;
    const BvContestPoint *point =
        &g_array_index(contest->points, BvContestPoint, index / contest->n_cases);
    int which = index % contest->n_cases;
    BvTrial trial = {request->backgrounds->pdata[which],
                     request->skull_ratio,
                     request->filters,
                     request->strength,
                     loop->seeds[which],
                     point->experiment,
                     request->rules->experiments[point->experiment].x[point->step]};
    g_autoptr(GError) error = NULL;
    BvTrialOutcome *outcome = &point->outcomes[which];
    if (!request->rules->run(&trial, outcome, &error)) {
        for (int i = 0; i < BV_MOST_CONTENDERS; i++)
            outcome->errors_mm[i] = NAN;
        for (int i = 0; i < BV_MOST_READINGS; i++)
            outcome->readings[i] = NAN;
    }
    note_turn(loop, error);
}

static void clear_point(gpointer point)
{
    g_free(((BvContestPoint *)point)->outcomes);
}

static void add_points(BvContest *contest)
{
    const BvExperiment *experiments = contest->request.rules->experiments;
    g_array_set_clear_func(contest->points, clear_point);
    for (int e = 0; experiments[e].id; e++) {
        for (int step = 0; contest->request.experiments >> e & 1 && step < experiments[e].n_steps;
             step++) {
            BvContestPoint point = {e, step, g_new0(BvTrialOutcome, contest->n_cases)};
            g_array_append_val(contest->points, point);
        }
    }
}

BvContest *bv_contest_run(const BvContestRequest *request, GError **error)
{
    g_autoptr(BvContest) contest = g_new(BvContest, 1);
    *contest = (BvContest){*request, (int)request->backgrounds->len,
                           g_array_new(FALSE, FALSE, sizeof(BvContestPoint)),
                           g_ptr_array_new_with_free_func(g_free)};
    add_points(contest);
    g_autoptr(GRand) random = g_rand_new_with_seed_array((guint32[]){request->seed, 1}, 2);
    g_autofree guint32 *seeds = g_new(guint32, contest->n_cases);
    for (int i = 0; i < contest->n_cases; i++)
        seeds[i] = g_rand_int(random);
    Loop loop = {contest, seeds};
    int total = (int)contest->points->len * contest->n_cases;
    g_mutex_init(&loop.lock);
    bv_parallel_for(total, take_turn, &loop);
    g_mutex_clear(&loop.lock);
    g_autoptr(GError) first = loop.error;
    if (first && loop.n_run == 0) {
        g_propagate_error(error, g_steal_pointer(&first));
        return NULL;
    }
    if (first)
        g_ptr_array_add(contest->refusals,
                        g_strdup_printf(_("%d of %d cases could not be run. One cause: %s."),
                                        total - loop.n_run, total, first->message));
    return g_steal_pointer(&contest);
}

void bv_contest_free(BvContest *contest)
{
    g_array_unref(contest->points);
    g_ptr_array_unref(contest->refusals);
    g_free(contest);
}

/* Between the two nearest values, as there may be few. */
static double quantile(int count, const double *values, double share)
{
    double rank = share * (count - 1),
           under = bv_quantile(count, values, floor(rank) / MAX(count - 1, 1)),
           over = bv_quantile(count, values, ceil(rank) / MAX(count - 1, 1));
    return under + (rank - floor(rank)) * (over - under);
}

static BvContestScore score(const BvContest *contest, const BvContestPoint *point, int column,
                            gboolean is_reading)
{
    g_autofree double *values = g_new0(double, contest->n_cases);
    int count = 0;
    for (int i = 0; i < contest->n_cases; i++) {
        const BvTrialOutcome *outcome = &point->outcomes[i];
        values[count] = is_reading ? outcome->readings[column] : outcome->errors_mm[column];
        count += !isnan(values[count]);
    }
    if (count == 0)
        return (BvContestScore){0, NAN, NAN, NAN, NAN};
    return (BvContestScore){count, bv_mean(count, values), quantile(count, values, 0.25),
                            quantile(count, values, 0.5), quantile(count, values, 0.75)};
}

BvContestScore bv_contest_errors(const BvContest *contest, const BvContestPoint *point,
                                 int contender)
{
    return score(contest, point, contender, FALSE);
}

BvContestScore bv_contest_readings(const BvContest *contest, const BvContestPoint *point,
                                   int reading)
{
    return score(contest, point, reading, TRUE);
}

BvPublishedError bv_contest_published(const BvContest *contest, const BvContestPoint *point,
                                      int contender)
{
    const BvContestRules *rules = contest->request.rules;
    return rules->published ? rules->published(point->experiment, point->step, contender)
                            : (BvPublishedError){NAN, NAN, NAN};
}

BvTrialBackground *bv_contest_simulate_background(const BvContestRules *rules, guint32 seed,
                                                  BvFilterSettings filters, GError **error)
{
    g_autoptr(BvRecording) scalp = rules->head == BV_HEAD_SCALP
                                       ? bv_recording_simulate(BV_TRIAL_STRETCH_S, RATE_HZ, seed)
                                       : NULL;
    g_autoptr(BvWiring) wiring = scalp ? bv_wiring_new(scalp, NULL)
                                       : bv_wiring_simulate_grid(BV_TRIAL_STRETCH_S, RATE_HZ, seed);
    BvTrialBackground *background = bv_trial_background_cut(wiring, 0, filters, error);
    if (background) {
        g_free(background->name);
        background->name = g_strdup_printf(_("Simulated, seed %u"), seed);
    }
    return background;
}
