/* `abmc` (Shirani et al. 2024): a covariance by sparse Bayesian learning, and a constraint that the
 * output be like a template at its best lag. The paper's iteration settles at bv_scan_weights. */
#include "inverse/scans/sbl.h"
#include "inverse/scans/template.h"

#define MOST_STEPS 15
#define LAG_PER_VARIANCE_S 0.003 /* a far lag must be worth it, or noise would choose */
#define SETTLED 1e-3             /* the least fall in cost, for each signal, that is worth a step */

static BvMatrix *learn_precision(const BvScanInput *input, const BvSignals *signals, GError **error)
{
    int count;
    g_autoptr(BvMatrix) sample = bv_signals_covariance(signals, BV_OF_SUBJECTS, 1, &count);
    g_autoptr(BvSbl) sbl =
        bv_sbl_new(signals->epoch->head, input->places, signals->epoch->subspace->mixing, sample);
    double before = INFINITY;
    for (int step = 0; step < MOST_STEPS && before - bv_sbl_cost(sbl) > SETTLED * sample->rows;
         step++) {
        if (!bv_progress_step(input->progress, (double)step / MOST_STEPS, error))
            return NULL;
        before = bv_sbl_cost(sbl);
        bv_sbl_step(sbl);
    }
    return bv_matrix_inverse(bv_sbl_covariance(sbl));
}

/* The lag at which the data, whitened by the background, hold most of the template. With others'
 * overlaps summed in `so_far`, the lag at which they are also most like those. */
static int best_lag(const BvMatrix *overlaps, const BvMatrix *whitener, const BvMatrix *so_far,
                    double cost)
{
    g_autoptr(BvMatrix) joined = bv_matrix_copy(overlaps);
    for (int row = 0; row < joined->rows; row++)
        for (int i = 0; i < joined->cols; i++)
            BV_AT(joined, row, i) += so_far->data[row];
    g_autoptr(BvMatrix) white = bv_matrix_ab(whitener, joined),
                        powers = bv_matrix_column_powers(white);
    int middle = powers->cols / 2;
    for (int i = 0; i < powers->cols; i++)
        powers->data[i] -= cost * ABS(i - middle);
    return bv_index_of_largest(powers->cols, powers->data);
}

gboolean bv_scan_abmc(const BvScanInput *input, BvScanPlan *plan, GError **error)
{
    g_autoptr(BvTemplate) template = bv_template_new(input, error);
    BvMatrix *precision = template ? learn_precision(input, &template->signals, error) : NULL;
    if (!precision)
        return FALSE;
    const BvSignals *signals = &template->signals;
    g_autoptr(BvMatrix) noise = bv_signals_noise(signals, 1), whitener = bv_matrix_whitener(noise);
    BvMatrix *pull = bv_matrix_new(noise->rows, 1);
    /* Background alone gives each whitened overlap a variance of uᵀu. */
    double cost = signals->epoch->n_subjects == 0
                      ? 0
                      : bv_dot(template->wave->rows, template->wave->data, template->wave->data) /
                            (LAG_PER_VARIANCE_S * signals->epoch->timebase->rate_hz);
    for (int subject = 0; subject < bv_count_subjects(signals->epoch); subject++) {
        g_autoptr(BvMatrix) overlaps = bv_template_overlaps(template, subject, template->most_lag);
        int best = best_lag(overlaps, whitener, pull, cost);
        for (int row = 0; row < pull->rows; row++)
            pull->data[row] += BV_AT(overlaps, row, best);
        plan->lag_s += (best - template->most_lag) / signals->epoch->timebase->rate_hz /
                       bv_count_subjects(signals->epoch);
    }
    bv_template_plan(template, precision, pull, plan);
    return TRUE;
}
