#include "inverse/pattern.h"

/* The whitening is learnt from EEG that is not quite steady, so it promises too much. */
#define NOISE_ALLOWANCE 1.7
/* Times the model's error, of each contact's own value: a millimetre counts there. */
#define CONTACT_ERROR 1.9
#define DAMPING 1e-4
#define PEAK_S 0.025

void bv_pattern_clear(BvPattern *pattern)
{
    g_clear_pointer(&pattern->course, bv_matrix_free);
    g_clear_pointer(&pattern->field, bv_matrix_free);
    g_clear_pointer(&pattern->covariance, bv_matrix_free);
}

BvMatrix *bv_pattern_error(const BvPattern *pattern, const BvEpoch *epoch, double model_error)
{
    const BvSubspace *subspace = epoch->subspace;
    g_autoptr(BvMatrix) errors = bv_matrix_copy(subspace->mixing),
                        values = bv_matrix_ab(subspace->unmixing, pattern->field);
    /* Over the rank, so that a dense cap's errors, which are alike in neighbours, do not cancel. */
    double power = bv_dot(values->rows, values->data, values->data) / errors->rows;
    for (int i = 0; i < errors->cols; i++) {
        double own = bv_head_is_scalp(epoch->head) ? 0 : CONTACT_ERROR * values->data[i];
        for (int row = 0; row < errors->rows; row++)
            BV_AT(errors, row, i) *= model_error * sqrt(power + own * own);
    }
    BvMatrix *covariance = bv_matrix_aat(errors, 1);
    bv_matrix_add(covariance, NOISE_ALLOWANCE, pattern->covariance);
    return covariance;
}

BvMatrix *bv_moment_weights(const BvMatrix *lead_field, const BvMatrix *precision)
{
    g_autoptr(BvMatrix) weighted = bv_matrix_atb(lead_field, precision),
                        gram = bv_matrix_ab(weighted, lead_field);
    bv_matrix_load_diagonal(gram, DAMPING);
    g_autoptr(BvMatrix) inverse = bv_matrix_inverse(gram);
    return bv_matrix_ab(inverse, weighted);
}

double bv_misfit(const BvMatrix *field, const BvMatrix *lead_field, const BvMatrix *precision)
{
    g_autoptr(BvMatrix) weights = bv_moment_weights(lead_field, precision),
                        moments = bv_matrix_ab(weights, field);
    g_autoptr(BvMatrix) miss = bv_matrix_ab(lead_field, moments);
    bv_matrix_add(miss, -1, field);
    g_autoptr(BvMatrix) square = bv_matrix_atba(miss, precision);
    return square->data[0];
}

int bv_peak_reach(double rate_hz)
{
    return (int)lround((PEAK_S * rate_hz - 1) / 2);
}

double bv_share_fitted(const BvEpoch *epoch, const BvMatrix *measured, const BvVec3 *places,
                       int count)
{
    g_autoptr(BvMatrix) gain = bv_head_gain(epoch->head, BV_HEAD_AS_SET, places, count),
                        potentials = bv_matrix_transpose(gain);
    g_autoptr(BvMatrix) modelled = bv_subspace_modelled(epoch->subspace, potentials),
                        span = bv_matrix_range(modelled), fitted = bv_matrix_ab(span, measured);
    double all = bv_dot(measured->rows * measured->cols, measured->data, measured->data);
    return all > 0 ? bv_dot(fitted->rows * fitted->cols, fitted->data, fitted->data) / all : 0;
}

double bv_explained(const BvEpoch *epoch, const BvPattern *pattern, const BvVec3 *places, int count)
{
    if (pattern->is_rhythm) {
        g_autoptr(BvMatrix) potentials = bv_matrix_ab(epoch->subspace->unmixing, pattern->course),
                            own = bv_subspace_modelled(epoch->subspace, potentials);
        return bv_share_fitted(epoch, own, places, count);
    }
    int reach = bv_peak_reach(epoch->timebase->rate_hz);
    g_autoptr(BvMatrix) at_peak =
        epoch->n_subjects > 0 ? bv_columns_around(epoch->potentials.data, epoch->peak, reach, reach)
                              : NULL;
    return bv_share_fitted(epoch, at_peak ? at_peak : epoch->potentials.data, places, count);
}
