#include "inverse/beamformer/canceller.h"

#include "base/error.h"

#include <cblas.h>
#include <math.h>

#define BLOCK_LOADING 1e-3
/* Steps are given for this rate, and scaled so that adaptation takes the same time at any other. */
#define REFERENCE_RATE_HZ 200.0
#define LMS_STEP 0.03
#define NLMS_STEP 0.03
#define RLS_MEMORY_S 15.0
#define LEAST_RUN_UP_S 3.5

const BvChoice bv_method_choices[] = {{"auto", N_("Automatic")},
                                      {"fixed", N_("Fixed")},
                                      {"lms", N_("LMS")},
                                      {"nlms", N_("Normalised LMS")},
                                      {"rls", N_("RLS")},
                                      {"block", N_("Block LCMV")},
                                      {NULL, NULL}};

BvCanceller *bv_canceller_new(const BvMatrix *field)
{
    BvCanceller *canceller = g_new(BvCanceller, 1);
    *canceller = (BvCanceller){bv_matrix_pseudo_inverse(field), bv_matrix_complement(field)};
    return canceller;
}

void bv_canceller_free(BvCanceller *canceller)
{
    bv_matrix_free(canceller->quiescent);
    bv_matrix_free(canceller->blocking);
    g_free(canceller);
}

BvMatrix *bv_canceller_solve(const BvCanceller *canceller, const BvMatrix *covariance)
{
    /* W = W₀CBᵀ (BCBᵀ)⁻¹ */
    g_autoptr(BvMatrix) loaded = bv_matrix_copy(covariance);
    bv_matrix_load_diagonal(loaded, BLOCK_LOADING);
    g_autoptr(BvMatrix) leak = bv_matrix_abt(loaded, canceller->blocking),
                        blocked = bv_matrix_ab(canceller->blocking, leak);
    g_autoptr(BvMatrix) cross = bv_matrix_ab(canceller->quiescent, leak),
                        inverse = bv_matrix_inverse(blocked);
    g_autoptr(BvMatrix) adapted = bv_matrix_ab(cross, inverse),
                        cancelled = bv_matrix_ab(adapted, canceller->blocking);
    BvMatrix *weights = bv_matrix_copy(canceller->quiescent);
    bv_matrix_add(weights, -1, cancelled);
    return weights;
}

typedef struct {
    BvMethod rule;
    double power;      /* the mean of |u|² over the background */
    double pace;       /* REFERENCE_RATE_HZ over the rate */
    double forgetting; /* RLS */
    BvMatrix *inverse; /* RLS: of the weighted sum of uuᵀ; its upper half */
    BvMatrix *weights; /* axes × blocked */
    double *gain;      /* W += error · gainᵀ */
} Adapter;

/* Fills in `gain` up to a factor, which it returns. */
static double find_gain(Adapter *adapter, const double *u, int n)
{
    if (adapter->rule == BV_METHOD_RLS) {
        double *inverse = adapter->inverse->data;
        cblas_dsymv(CblasRowMajor, CblasUpper, n, 1, inverse, n, u, 1, 0, adapter->gain, 1);
        double factor = 1 / (adapter->forgetting + bv_dot(n, u, adapter->gain));
        cblas_dsyr(CblasRowMajor, CblasUpper, n, -factor, adapter->gain, 1, inverse, n);
        cblas_dscal(n * n, 1 / adapter->forgetting, inverse, 1);
        return factor;
    }
    cblas_dcopy(n, u, 1, adapter->gain, 1);
    double power = bv_dot(n, u, u);
    if (adapter->rule == BV_METHOD_NLMS)
        return MIN(NLMS_STEP * adapter->pace, 1) / (power + 0.01 * adapter->power);
    /* Past 1/|u|² a step overshoots, and an artefact would make the weights diverge. */
    return 1 / MAX(adapter->power / (LMS_STEP * adapter->pace), power);
}

/* Turns `output` from W₀v into the error, and learns from it. */
static void adapt(Adapter *adapter, const double *u, double *output)
{
    int n = adapter->weights->cols;
    double factor = find_gain(adapter, u, n);
    for (int axis = 0; axis < adapter->weights->rows; axis++) {
        output[axis] -= bv_dot(n, BV_ROW(adapter->weights, axis), u);
        bv_axpy(n, factor * output[axis], adapter->gain, BV_ROW(adapter->weights, axis));
    }
}

static BvMatrix *run_adaptive(const BvCanceller *canceller, const BvEpoch *epoch, BvMethod rule)
{
    const BvMatrix *data = epoch->data;
    const BvPiece *piece = bv_timebase_piece(epoch->timebase, BV_WAVE(epoch, 0));
    int peak = BV_WAVE(epoch, 0), end = piece->first + piece->count;
    g_autoptr(BvMatrix) blocking = bv_matrix_transpose(canceller->blocking),
                        quiescent = bv_matrix_transpose(canceller->quiescent);
    g_autoptr(BvMatrix) blocked = bv_matrix_atb(data, blocking),
                        output = bv_matrix_atb(data, quiescent); /* samples first */
    g_autoptr(BvMatrix) leak = bv_matrix_ab(canceller->blocking, epoch->covariance);
    g_autoptr(BvMatrix) inverse = bv_matrix_identity(blocked->cols),
                        weights = bv_matrix_new(output->cols, blocked->cols);
    g_autofree double *gain = g_new0(double, blocked->cols);
    double rate_hz = epoch->timebase->rate_hz;
    Adapter adapter = {rule,
                       bv_dot(leak->rows * leak->cols, leak->data, canceller->blocking->data),
                       REFERENCE_RATE_HZ / rate_hz,
                       exp(-1 / (RLS_MEMORY_S * rate_hz)),
                       inverse,
                       weights,
                       gain};
    for (int i = 0; i < inverse->rows; i++)
        BV_AT(inverse, i, i) = inverse->rows / adapter.power;

    /* An early event has no run-up, so learn backwards from what follows it. */
    if (peak - piece->first < LEAST_RUN_UP_S * rate_hz) {
        g_autoptr(BvMatrix) rehearsal = bv_matrix_copy(output);
        for (int i = end - 1; i > peak + BV_EVENT_REACH_S * rate_hz; i--)
            adapt(&adapter, BV_ROW(blocked, i), BV_ROW(rehearsal, i));
    }
    for (int i = piece->first; i < end; i++)
        adapt(&adapter, BV_ROW(blocked, i), BV_ROW(output, i));
    return bv_matrix_transpose(output);
}

BvMatrix *bv_canceller_run(const BvCanceller *canceller, const BvEpoch *epoch, BvMethod rule)
{
    if (rule == BV_METHOD_FIXED)
        return bv_matrix_ab(canceller->quiescent, epoch->data);
    if (rule != BV_METHOD_BLOCK)
        return run_adaptive(canceller, epoch, rule);
    g_autoptr(BvMatrix) weights = bv_canceller_solve(canceller, epoch->covariance);
    return bv_matrix_ab(weights, epoch->data);
}
