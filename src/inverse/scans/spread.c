/* `spread`: LCMV on stacks of successive samples, whose field is H, (aI + bA)H, (aI + bA)²H, … */
#include "base/error.h"
#include "inverse/scans/adjacency.h"
#include "inverse/scans/method.h"

#define DEFAULT_STEPS 3
#define STANDS_OUT 4 /* times the background's power */
#define MUSCLE_HZ 30.0
#define DRIVE_WEIGHT 0.01
#define ROUNDS 8
#define MOST_STACKED 1024 /* signals */

/* From the correlation of successive samples, which is cos(2πf / rate) at one frequency. */
static gboolean is_muscle(const BvMatrix *stacked, double rate_hz)
{
    int rank = stacked->rows / 2;
    g_autoptr(BvMatrix) lagged = bv_matrix_slice(stacked, 0, rank, rank, rank);
    return 2 * bv_matrix_trace(lagged) <
           cos(2 * G_PI * MIN(MUSCLE_HZ / rate_hz, 0.25)) * bv_matrix_trace(stacked);
}

/* Of two successive samples: the components that stand out from the background, less its share.
 * Otherwise a and b would describe the background. All of it, if nothing stands out. */
static BvMatrix *excess_covariance(const BvSignals *signals)
{
    int count, n_background;
    g_autoptr(BvMatrix) stacked = bv_signals_covariance(signals, BV_OF_SUBJECTS, 2, &count);
    g_autoptr(BvMatrix) noise = bv_signals_covariance(signals, BV_OF_BACKGROUND, 2, &n_background);
    if (n_background < 2 * noise->rows)
        return g_steal_pointer(&stacked);
    bv_matrix_load_diagonal(noise, 1e-6);
    g_autoptr(BvMatrix) whitener = bv_matrix_whitener(noise),
                        across = bv_matrix_transpose(whitener);
    g_autofree double *values = g_new0(double, noise->rows);
    g_autoptr(BvMatrix) white = bv_matrix_atba(across, stacked),
                        vectors = bv_matrix_eigen(white, values);
    if (!(values[0] > STANDS_OUT))
        return g_steal_pointer(&stacked);
    for (int k = 0; k < vectors->rows; k++)
        bv_matrix_scale_row(vectors, k, values[k] > STANDS_OUT ? sqrt(values[k] - 1) : 0);
    g_autoptr(BvMatrix) colouring = bv_matrix_ab(noise, across),
                        components = bv_matrix_abt(colouring, vectors);
    g_autoptr(BvMatrix) excess = bv_matrix_aat(components, 1);
    /* A seizure that fills its background too leaves only muscle standing out. */
    if (is_muscle(excess, signals->epoch->timebase->rate_hz))
        return g_steal_pointer(&stacked);
    return g_steal_pointer(&excess);
}

/* Three matrices that take a stack of two samples to xₜ₋₁, A xₜ₋₁ and xₜ. The reference is unknown,
 * and A turns it into a field of its own, so the directions in which that could lie are left out.
 */
static GPtrArray *regression_terms(const BvMatrix *mixing, const BvMatrix *adjacency)
{
    int rank = mixing->rows;
    g_autoptr(BvMatrix) across = bv_matrix_transpose(mixing), unseen = bv_matrix_complement(across);
    g_autoptr(BvMatrix) spreading = bv_matrix_ab(mixing, adjacency),
                        leaks = bv_matrix_abt(spreading, unseen);
    g_autoptr(BvMatrix) kept = bv_matrix_complement(leaks), back = bv_matrix_pseudo_inverse(mixing);
    g_autoptr(BvMatrix) within = bv_matrix_ab(spreading, back),
                        spread_kept = bv_matrix_ab(kept, within);
    GPtrArray *terms = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i < 3; i++) {
        BvMatrix *term = bv_matrix_new(kept->rows, 2 * rank);
        for (int row = 0; row < kept->rows; row++)
            bv_axpy(rank, 1, BV_ROW(i == 1 ? spread_kept : kept, row),
                    &BV_AT(term, row, i == 2 ? rank : 0));
        g_ptr_array_add(terms, term);
    }
    return terms;
}

/* 2 × 3: the normal equations of xₜ = a xₜ₋₁ + b A xₜ₋₁, with the errors weighed by `weighting`. */
static BvMatrix *normal_equations(const GPtrArray *terms, const BvMatrix *covariance,
                                  const BvMatrix *weighting)
{
    BvMatrix *sums = bv_matrix_new(2, 3);
    for (int i = 0; i < 2; i++) {
        g_autoptr(BvMatrix) weighed = bv_matrix_ab(weighting, terms->pdata[i]),
                            product = bv_matrix_ab(weighed, covariance);
        for (int j = 0; j < 3; j++)
            BV_AT(sums, i, j) = bv_dot(product->rows * product->cols, product->data,
                                       ((BvMatrix *)terms->pdata[j])->data);
    }
    return sums;
}

static void regress(const GPtrArray *terms, const BvMatrix *covariance, const BvMatrix *weighting,
                    BvSpread *spread)
{
    g_autoptr(BvMatrix) sums = normal_equations(terms, covariance, weighting);
    g_autoptr(BvMatrix) normal = bv_matrix_slice(sums, 0, 2, 0, 2),
                        right = bv_matrix_slice(sums, 0, 2, 2, 1);
    g_autoptr(BvMatrix) inverse = bv_matrix_pseudo_inverse(normal),
                        solution = bv_matrix_ab(inverse, right);
    spread->a = solution->data[0];
    spread->b = solution->data[1];
}

/* The projector onto the strongest component of `term`. */
static BvMatrix *strongest_of(const BvMatrix *term, const BvMatrix *covariance)
{
    g_autofree double *values = g_new0(double, term->rows);
    g_autoptr(BvMatrix) across = bv_matrix_transpose(term),
                        own = bv_matrix_atba(across, covariance),
                        vectors = bv_matrix_eigen(own, values);
    g_autoptr(BvMatrix) first = bv_matrix_slice(vectors, 0, 1, 0, term->rows);
    return bv_matrix_atb(first, first);
}

static void estimate(const BvSignals *signals, const BvMatrix *adjacency, BvSpread *spread)
{
    g_autoptr(GPtrArray) terms = regression_terms(signals->epoch->subspace->mixing, adjacency);
    int size = ((BvMatrix *)terms->pdata[0])->rows;
    if (size == 0)
        return;
    g_autoptr(BvMatrix) covariance = excess_covariance(signals),
                        weighting = bv_matrix_identity(size);
    /* The source keeps feeding its own field in, which hides b. That field is the largest part of
     * what the model leaves, and counts little in the next round. */
    for (int round = 0; round < ROUNDS; round++) {
        regress(terms, covariance, weighting, spread);
        g_autoptr(BvMatrix) errors = bv_matrix_copy(terms->pdata[2]);
        bv_matrix_add(errors, -spread->a, terms->pdata[0]);
        bv_matrix_add(errors, -spread->b, terms->pdata[1]);
        g_autoptr(BvMatrix) drive = strongest_of(errors, covariance);
        bv_matrix_free(weighting);
        weighting = bv_matrix_identity(size);
        bv_matrix_add(weighting, DRIVE_WEIGHT - 1, drive);
    }
    /* The rest may be muscle, whose short memory would tune the scan to muscle. So a is taken from
     * the strongest field alone. */
    g_autoptr(BvMatrix) strongest = strongest_of(terms->pdata[0], covariance),
                        sums = normal_equations(terms, covariance, strongest);
    if (sums->data[0] > 0)
        spread->a = (sums->data[2] - spread->b * sums->data[1]) / sums->data[0];
}

/* (steps · rank) × electrodes */
static BvMatrix *stacked_model(const BvMatrix *mixing, const BvMatrix *adjacency, BvSpread spread)
{
    BvMatrix *model = bv_matrix_new(spread.steps * mixing->rows, mixing->cols);
    g_autoptr(BvMatrix) block = bv_matrix_copy(mixing);
    int size = mixing->rows * mixing->cols;
    for (int step = 0; step < spread.steps; step++) {
        g_autoptr(BvMatrix) neighbours = bv_matrix_ab(block, adjacency);
        bv_axpy(size, 1, block->data, BV_ROW(model, step * mixing->rows));
        for (int i = 0; i < size; i++)
            block->data[i] = spread.a * block->data[i] + spread.b * neighbours->data[i];
    }
    return model;
}

gboolean bv_scan_spread(const BvScanInput *input, BvScanPlan *plan, GError **error)
{
    const BvMatrix *mixing = input->signals.epoch->subspace->mixing;
    BvSpread spread = input->request->spread;
    int most = MAX(MOST_STACKED / mixing->rows, 1);
    if (spread.steps > most)
        return bv_fail(error, BV_ERROR_INPUT,
                       _("With so many channels, spreading can be followed for at most %d steps"),
                       most);
    spread.steps = spread.steps > 0 ? spread.steps : MIN(DEFAULT_STEPS, most);
    g_autoptr(BvMatrix) adjacency = bv_adjacency_new(input->signals.epoch->head);
    if (!spread.is_given)
        estimate(&input->signals, adjacency, &spread);
    g_autoptr(BvMatrix) model = stacked_model(mixing, adjacency, spread);
    plan->criterion = bv_scan_lcmv_criterion(input, model);
    plan->spread = spread;
    return TRUE;
}
