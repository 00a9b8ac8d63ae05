#include "judge/weigh.h"

#include "base/error.h"
#include "base/parallel.h"

#define SLOWEST_RATE_HZ 127.5 /* 128 Hz, by a slow clock */
#define MOST_JUDGED 3
#define UNCERTAIN_ARTEFACT_SCORE 0.1 /* lower, since an artefact's place is withheld */
/* A wave that looks like an artefact scores no more, however like a discharge it is. */
#define CONFIRMED_ARTEFACT_SCORE 0.01
#define SUSPECTED_ARTEFACT_SCORE 0.45

gboolean bv_judge_check(const BvWiring *wiring, GError **error)
{
    if (wiring->head != BV_HEAD_SCALP)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The detector was trained on scalp EEG alone, and this recording is "
                         "intracranial"));
    if (!bv_wiring_require(wiring, BV_FEWEST_SENSORS, _("The detector"), error))
        return FALSE;
    return wiring->rate_hz >= SLOWEST_RATE_HZ ||
           bv_fail(error, BV_ERROR_INPUT,
                   _("The detector needs at least %d samples a second, and this recording has %g"),
                   BV_DETECTOR_RATE_HZ, wiring->rate_hz);
}

double bv_discharge_like_score(BvArtefact artefact)
{
    return artefact.kind ? BV_DEFAULT_THRESHOLD : BV_DISCHARGE_LIKE_SCORE;
}

BvJudgement bv_judgement_of(double score, BvArtefact artefact)
{
    if (artefact.is_confirmed)
        return (BvJudgement){BV_VERDICT_ARTEFACT, MIN(score, CONFIRMED_ARTEFACT_SCORE), artefact};
    if (isnan(score))
        return (BvJudgement){BV_VERDICT_UNCERTAIN, score, artefact};
    if (score >= BV_DEFAULT_THRESHOLD && artefact.is_telling)
        return (BvJudgement){BV_VERDICT_UNCERTAIN, SUSPECTED_ARTEFACT_SCORE, artefact};
    if (score >= bv_discharge_like_score(artefact))
        return (BvJudgement){BV_VERDICT_DISCHARGE_LIKE, score};
    if (score >= (artefact.kind ? UNCERTAIN_ARTEFACT_SCORE : BV_UNCERTAIN_SCORE))
        return (BvJudgement){BV_VERDICT_UNCERTAIN, score, artefact};
    return (BvJudgement){artefact.kind ? BV_VERDICT_ARTEFACT : BV_VERDICT_BACKGROUND, score,
                         artefact};
}

BvJudgement bv_judge_candidate(const BvAnalysis *analysis, BvCandidate candidate)
{
    float features[BV_N_FEATURES];
    bv_features_of(analysis, candidate, features);
    double score = bv_model_score(bv_model_in_use(), features);
    return bv_judgement_of(score, score >= BV_LOWEST_SCORE ? bv_artefact_at(analysis, candidate)
                                                           : (BvArtefact){0});
}

/* The width at which a moment stands out most. */
static BvCandidate candidate_at(const BvAnalysis *analysis, int sample)
{
    double energies[BV_N_WIDTHS];
    for (int s = 0; s < BV_N_WIDTHS; s++)
        energies[s] = analysis->scales[s]->energy->data[sample];
    return (BvCandidate){sample, bv_index_of_largest_size(BV_N_WIDTHS, energies)};
}

/* The best of the detector's own candidates nearby. A wave that is none has a score of 0. */
static BvJudgement judge_moment(const BvBlock *block, int sample)
{
    g_autoptr(BvAnalysis) analysis = bv_analysis_new(block);
    int reach = (int)lround(BV_JUDGED_WITHIN_S * BV_DETECTOR_RATE_HZ);
    g_autoptr(GArray) candidates =
        bv_candidates_find(block, analysis->scales, sample - reach, sample + reach + 1);
    BvJudgement best = {BV_VERDICT_BACKGROUND};
    for (guint i = 0; i < candidates->len; i++) {
        BvJudgement own = bv_judge_candidate(analysis, g_array_index(candidates, BvCandidate, i));
        best = own.score > best.score ? own : best;
    }
    if (best.verdict == BV_VERDICT_DISCHARGE_LIKE || best.artefact.kind)
        return best;
    BvArtefact artefact = bv_artefact_at(analysis, candidate_at(analysis, sample));
    return bv_judgement_of(best.score, artefact);
}

typedef struct {
    const BvSensors *sensors;
    double time_s;
    BvJudgement judgement;
    GError **error;
} Hearing;

static void hear(int index, gpointer data)
{
    Hearing *hearing = (Hearing *)data + index;
    g_autoptr(BvBlock) block = bv_block_read_at(hearing->sensors, hearing->time_s, hearing->error);
    int sample = block ? (int)lround((hearing->time_s - block->start_s) * BV_DETECTOR_RATE_HZ) : -1;
    hearing->judgement = sample >= 0 && sample < block->samples->cols && block->usable[sample]
                             ? judge_moment(block, sample)
                             : bv_judgement_of(NAN, (BvArtefact){0});
}

/* The middle one by score, which is no artefact unless most are. */
static BvJudgement middle_of(const Hearing *hearings, int count)
{
    double scores[MOST_JUDGED];
    int n_scored = 0, n_artefacts = 0;
    for (int i = 0; i < count; i++) {
        if (!isnan(hearings[i].judgement.score))
            scores[n_scored++] = hearings[i].judgement.score;
        n_artefacts += hearings[i].judgement.artefact.kind != BV_ARTEFACT_NONE;
    }
    BvArtefact artefact = {0};
    for (int i = 0; 2 * n_artefacts > n_scored && !artefact.kind; i++)
        artefact = hearings[i].judgement.artefact;
    return count == 1
               ? hearings->judgement
               : bv_judgement_of(n_scored ? bv_quantile(n_scored, scores, 0.5) : NAN, artefact);
}

gboolean bv_judge(BvJudgement *judgement, BvWiring *wiring, const double *times_s, int count,
                  GError **error)
{
    g_autoptr(BvSensors) sensors = bv_sensors_new(wiring);
    Hearing hearings[MOST_JUDGED] = {0};
    GError *errors[MOST_JUDGED] = {0};
    int n_judged = MIN(count, MOST_JUDGED);
    for (int i = 0; i < n_judged; i++)
        hearings[i] =
            (Hearing){sensors, times_s[(2 * i + 1) * count / (2 * n_judged)], .error = &errors[i]};
    bv_parallel_for(n_judged, hear, hearings);
    *judgement = middle_of(hearings, n_judged);
    return bv_errors_first(errors, n_judged, error);
}
