#include "app/maps/series-job.h"

typedef struct {
    BvHoldings *holdings;
    BvWiring *wiring;
    BvSeriesPlan plan;
    BvMapMoment moment;
} Job;

static void free_job(gpointer job)
{
    bv_holdings_free(((Job *)job)->holdings);
    g_free(job);
}

static gpointer read_series(gpointer data, const BvProgress *progress, GError **error)
{
    const Job *job = data;
    return bv_map_series_new(job->wiring, &job->plan, job->moment, progress, error);
}

void bv_series_job_start(BvJob **slot, BvMapModel *model, const BvSeriesPlan *plan, gpointer owner,
                         BvJobDone done, BvJobTick tick)
{
    Job *job = g_new(Job, 1);
    *job = (Job){bv_holdings_new(), .plan = *plan, .moment = bv_map_model_moment(model)};
    BvMapMoment *moment = &job->moment;
    job->wiring = BV_HOLD_REF(job->holdings, bv_wiring, moment->reader->potentials->wiring);
    BV_HOLD_REF(job->holdings, bv_beam, moment->beam);
    BV_HOLD_REF(job->holdings, g_date_time, moment->clock);
    /* A copy of the present maps, since a pinned estimate cannot be made again. */
    moment->previous = bv_hold(job->holdings, bv_map_set_new(bv_map_model_layout(model), moment),
                               (GDestroyNotify)bv_map_set_free);
    moment->finished = NULL;
    bv_job_start(
        slot, &(BvJobKind){read_series, done, free_job, (GDestroyNotify)bv_map_series_unref, tick},
        owner, job);
}
