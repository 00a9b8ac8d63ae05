#include "train/results.h"

#include "detect/sweep.h"
#include "dsp/filter.h"

#define FOUND_WITHIN_S 0.15
#define OWN_WAVES_S 0.5 /* a second hit on one discharge is no false alarm */
#define SHARPEST_IN_EXCERPT 4
#define SHARP_BAND ((BvFilterSettings){5, 30})
#define SHARPEST_APART_S 1.0

typedef struct {
    double time_s, odds;
    BvJudgement judgement;
} Judged;

typedef struct {
    double hits, total;
} Share;

static gboolean is_discharge_like(BvJudgement judgement)
{
    return judgement.verdict == BV_VERDICT_DISCHARGE_LIKE;
}

static GArray *judge(const BvModel *model, const BvLesson *lesson)
{
    GArray *all = g_array_new(FALSE, FALSE, sizeof(Judged));
    for (guint k = 0; k < lesson->examples->len; k++) {
        const BvExample *example = &g_array_index(lesson->examples, BvExample, k);
        double odds = bv_network_run(&model->networks[lesson->excerpt->fold], example->features);
        Judged judged = {example->time_s, odds,
                         bv_judgement_of(bv_score_of_odds(odds), example->artefact)};
        if (!is_discharge_like(bv_judgement_of(1, example->artefact)))
            judged.odds = -INFINITY;
        g_array_append_val(all, judged);
    }
    return all;
}

/* The one that scores highest in an interval; background if there is none. */
static BvJudgement best_in(const GArray *judged, BvInterval interval)
{
    BvJudgement best = {BV_VERDICT_BACKGROUND};
    for (guint k = 0; k < judged->len; k++) {
        const Judged *one = &g_array_index(judged, Judged, k);
        if (bv_interval_holds(interval, one->time_s) && one->judgement.score > best.score)
            best = one->judgement;
    }
    return best;
}

static gboolean is_free(const BvExcerpt *excerpt, double time_s)
{
    return bv_labelled_is_reviewed(excerpt->labelled, time_s) &&
           !bv_times_near(excerpt->discharges_s, time_s, OWN_WAVES_S);
}

/* Appends the log odds of the events that the detector would list where no discharge is. */
static void add_alarms(const GArray *judged, const BvExcerpt *excerpt, GArray *odds)
{
    const Judged *all = (const Judged *)judged->data;
    for (int k = 0; k < (int)judged->len; k++) {
        gboolean is_best = is_free(excerpt, all[k].time_s);
        for (int i = k - 1; is_best && i >= 0 && all[k].time_s - all[i].time_s < BV_EVENT_GAP_S;
             i--)
            is_best = all[i].odds < all[k].odds;
        for (int i = k + 1;
             is_best && i < (int)judged->len && all[i].time_s - all[k].time_s < BV_EVENT_GAP_S; i++)
            is_best = all[i].odds <= all[k].odds;
        if (is_best)
            g_array_append_vals(odds, &all[k].odds, 1);
    }
}

double bv_odds_for_alarms(const BvModel *model, const GArray *lessons, double false_alarms)
{
    g_autoptr(GArray) odds = g_array_new(FALSE, FALSE, sizeof(double));
    double minutes = 0;
    for (guint i = 0; i < lessons->len; i++) {
        const BvLesson *lesson = &g_array_index(lessons, BvLesson, i);
        if (lesson->kind != BV_SCENE_RECORDED)
            continue;
        g_autoptr(GArray) judged = judge(model, lesson);
        add_alarms(judged, lesson->excerpt, odds);
        minutes += lesson->excerpt->reviewed_s / 60;
    }
    double share = 1 - false_alarms * minutes / MAX(odds->len, 1);
    double found = bv_quantile((int)odds->len, (const double *)odds->data, MAX(share, 0));
    return isfinite(found) ? found : 0;
}

/* The waves that a reader would doubt: the largest at 5–30 Hz. */
static void count_sharpest(const GArray *judged, const BvExcerpt *excerpt, Share *called)
{
    g_autoptr(BvMatrix) sharp = bv_matrix_copy(excerpt->potentials),
                        sizes = bv_matrix_new(1, sharp->cols);
    BvFilter filter = bv_filter_design(SHARP_BAND, excerpt->rate_hz);
    int apart = (int)(SHARPEST_APART_S * excerpt->rate_hz);
    for (int row = 0; row < sharp->rows; row++) {
        bv_filter_apply(&filter, BV_ROW(sharp, row), sharp->cols);
        for (int k = apart / 2; k < sharp->cols - apart / 2; k++)
            sizes->data[k] = MAX(sizes->data[k], fabs(BV_AT(sharp, row, k)));
    }
    for (int k = 0; k < sizes->cols; k++)
        sizes->data[k] *= is_free(excerpt, excerpt->interval.from_s + k / excerpt->rate_hz);
    for (int i = 0; i < SHARPEST_IN_EXCERPT; i++) {
        int peak = bv_index_of_largest_size(sizes->cols, sizes->data);
        if (sizes->data[peak] == 0)
            return;
        double time_s = excerpt->interval.from_s + peak / excerpt->rate_hz;
        called->hits +=
            is_discharge_like(best_in(judged, bv_interval_around(time_s, BV_JUDGED_WITHIN_S)));
        called->total++;
        for (int k = MAX(peak - apart, 0); k < MIN(peak + apart, sizes->cols); k++)
            sizes->data[k] = 0;
    }
}

static gboolean is_suggested(BvJudgement judgement)
{
    return judgement.score >= BV_DEFAULT_THRESHOLD;
}

static gboolean is_artefact(BvJudgement judgement)
{
    return judgement.verdict == BV_VERDICT_ARTEFACT;
}

/* The discharges whose best judgement within `reach_s` counts. */
static void count_verdicts(const GArray *judged, const GArray *planted, double reach_s,
                           gboolean (*counts)(BvJudgement), Share *share)
{
    for (guint p = 0; p < planted->len; p++) {
        const BvPlanted *truth = &g_array_index(planted, BvPlanted, p);
        BvInterval near = {truth->peak_s - reach_s, truth->last_peak_s + reach_s};
        share->hits += truth->weight * counts(best_in(judged, near));
        share->total += truth->weight;
    }
}

static double ratio(Share share)
{
    return share.total > 0 ? share.hits / share.total : NAN;
}

BvResults bv_results_of(const BvModel *model, const GArray *lessons, const char *data_set)
{
    BvResults results = {data_set};
    Share found[BV_N_SCENE_KINDS] = {0}, clicked = {0}, as_artefact = {0}, sharpest = {0},
          alarms = {0};
    g_autoptr(GHashTable) people = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) odds = g_array_new(FALSE, FALSE, sizeof(double));
    for (guint i = 0; i < lessons->len; i++) {
        const BvLesson *lesson = &g_array_index(lessons, BvLesson, i);
        const BvLabelled *labelled = lesson->excerpt->labelled;
        if (lesson->kind == BV_SCENE_TRAINING || (data_set && labelled->data_set != data_set))
            continue;
        g_autoptr(GArray) judged = judge(model, lesson);
        count_verdicts(judged, lesson->planted, FOUND_WITHIN_S, is_suggested, &found[lesson->kind]);
        if (lesson->kind != BV_SCENE_RECORDED)
            continue;
        count_verdicts(judged, lesson->planted, BV_JUDGED_WITHIN_S, is_discharge_like, &clicked);
        count_verdicts(judged, lesson->planted, BV_JUDGED_WITHIN_S, is_artefact, &as_artefact);
        count_sharpest(judged, lesson->excerpt, &sharpest);
        add_alarms(judged, lesson->excerpt, odds);
        g_hash_table_add(people, (gpointer)labelled->person);
        results.licence = data_set ? labelled->licence : NULL;
        results.n_discharges += (int)lesson->planted->len;
        results.reviewed_s += lesson->excerpt->reviewed_s;
    }
    for (guint k = 0; k < odds->len; k++)
        alarms.hits += g_array_index(odds, double, k) >= 0;
    alarms.total = results.reviewed_s / 60;
    for (int kind = 0; kind < BV_N_SCENE_KINDS; kind++)
        results.planted_found[kind] = ratio(found[kind]);
    results.n_people = (int)g_hash_table_size(people);
    results.found = ratio(found[BV_SCENE_RECORDED]);
    results.discharge_like = ratio(clicked);
    results.as_artefact = ratio(as_artefact);
    results.false_alarms = ratio(alarms);
    results.sharpest_called = ratio(sharpest);
    return results;
}
