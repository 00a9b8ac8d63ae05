#include "signal/cleaning/qrs-filter.h"

#include "dsp/moving.h"

#define BAND ((BvFilterSettings){3, 40})
#define R_WAVE_S 0.011 /* the standard deviation of a bell of its shape */
#define N_LAGS 17
#define LAG_S 0.01
#define SHAPE_REACH_S 1.0
#define LOADING 0.003
#define LOUD_REACH_S 0.25
#define LOUD 1.3 /* times the median power */

void bv_turn_down_loud(const BvContext *context, BvMatrix *rows)
{
    g_autoptr(BvMatrix) gains = bv_matrix_column_powers(rows);
    bv_moving_mean(gains->data, gains->cols, bv_context_samples(context, LOUD_REACH_S));
    double loud = LOUD * bv_quantile(gains->cols, gains->data, 0.5) + G_MINFLOAT;
    for (int k = 0; k < gains->cols; k++)
        gains->data[k] = 1 / sqrt(MAX(gains->data[k] / loud, 1));
    for (int row = 0; row < rows->rows; row++)
        for (int k = 0; k < rows->cols; k++)
            BV_AT(rows, row, k) *= gains->data[k];
}

/* Orthonormal rows. Sets their powers. */
static BvMatrix *largest_directions(const BvContext *context, const BvMatrix *leads, double *powers)
{
    g_autoptr(BvMatrix) covariance = bv_context_covariance(context, leads, LOADING),
                        axes = bv_matrix_eigen(covariance, powers);
    return bv_matrix_slice(axes, 0, MIN(axes->rows, BV_MOST_QRS_DIRECTIONS), 0, axes->cols);
}

BvMatrix *bv_qrs_whitener(const BvContext *context, const BvMatrix *leads)
{
    g_autofree double *powers = g_new0(double, leads->rows);
    BvMatrix *whitener = largest_directions(context, leads, powers);
    for (int i = 0; i < whitener->rows; i++)
        bv_matrix_scale_row(whitener, i, powers[i] > 0 ? 1 / sqrt(powers[i]) : 0);
    return whitener;
}

/* In columns. */
static int lag_of(const BvContext *context, int index)
{
    int from_middle = index - N_LAGS / 2;
    return from_middle * bv_context_samples(context, LAG_S);
}

/* The rows at each lag in turn, at every `stride`th column. Beyond the ends they are 0. */
static BvMatrix *shift(const BvContext *context, const BvMatrix *rows, int first_lag, int n_lags,
                       int stride)
{
    BvMatrix *shifted = bv_matrix_new(n_lags * rows->rows, (rows->cols + stride - 1) / stride);
    for (int row = 0; row < shifted->rows; row++) {
        int lag = lag_of(context, first_lag + row / rows->rows);
        const double *own = BV_ROW(rows, row % rows->rows);
        for (int k = 0, from = lag; k < shifted->cols; k++, from += stride)
            BV_AT(shifted, row, k) = from >= 0 && from < rows->cols ? own[from] : 0;
    }
    return shifted;
}

/* S, for which S·field is that field's R wave at every lag. */
static BvMatrix *steering(const BvContext *context, int n)
{
    int reach = bv_context_samples(context, SHAPE_REACH_S);
    g_autoptr(BvMatrix) bell = bv_matrix_new(1, 2 * reach + 1);
    for (int k = -reach; k <= reach; k++)
        bell->data[reach + k] = exp(-0.5 * pow(k / context->rate_hz / R_WAVE_S, 2));
    g_autoptr(BvMatrix) shape = bv_context_filter(context, bell, BAND);
    BvMatrix *s = bv_matrix_new(N_LAGS * n, n);
    for (int row = 0; row < s->rows; row++)
        BV_AT(s, row, row % n) = shape->data[reach + lag_of(context, row / n)];
    return s;
}

/* The weights are (SᵀR⁻¹S)⁻¹·SᵀR⁻¹, where R is the covariance over directions and lags. */
BvMatrix *bv_qrs_filter(const BvContext *context)
{
    g_autoptr(BvMatrix) leads = bv_context_filter(context, context->read.samples, BAND);
    bv_turn_down_loud(context, leads);
    g_autofree double *powers = g_new0(double, leads->rows);
    g_autoptr(BvMatrix) axes = largest_directions(context, leads, powers),
                        rows = bv_matrix_ab(axes, leads);
    int n = rows->rows;
    g_autoptr(BvMatrix) lagged = shift(context, rows, 0, N_LAGS, lag_of(context, N_LAGS / 2 + 1)),
                        covariance = bv_matrix_aat(lagged, 1.0 / lagged->cols);
    for (int i = 0; i < covariance->rows; i++) /* by a median, lest a noisy reference set it */
        BV_AT(covariance, i, i) += 4 * LOADING * powers[n / 2];
    g_autoptr(BvMatrix) s = steering(context, n), solved = bv_matrix_solve(covariance, s),
                        gain = bv_matrix_atb(s, solved), inverse = bv_matrix_inverse(gain),
                        weights = bv_matrix_abt(inverse, solved);
    g_autoptr(BvMatrix) fields = bv_matrix_new(n, rows->cols);
    for (int lag = 0; lag < N_LAGS; lag++) {
        g_autoptr(BvMatrix) part = bv_matrix_slice(weights, 0, n, lag * n, n),
                            shifted = shift(context, rows, lag, 1, 1),
                            term = bv_matrix_ab(part, shifted);
        bv_matrix_add(fields, 1, term);
    }
    return bv_matrix_atb(axes, fields);
}
