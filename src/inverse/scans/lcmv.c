/* `lcmv`: the output power of W = (HᵀC⁻¹H)⁻¹HᵀC⁻¹ over the same for noise (Van Veen et al. 1997).
 * The raw power would grow towards the centre of the head, where H is small. */
#include "base/error.h"
#include "inverse/scans/method.h"

#define LEAST_SHRINKAGE 0.05
/* Of the strongest power. A long, strong rhythm's peak would otherwise slip through the grid. */
#define BLUNTING 0.004
/* The template's pull on the weights, against the field's own. More would copy it to the output. */
#define PULL_SHARE 0.1

BvMatrix *bv_scan_data_covariance(const BvScanInput *input, const BvSignals *signals,
                                  const BvMatrix *noise)
{
    int count;
    BvMatrix *covariance = bv_signals_covariance(
        signals, BV_OF_SUBJECTS, noise->rows / signals->epoch->subspace->mixing->rows, &count);
    if (count < 2 * noise->rows)
        g_ptr_array_add(input->warnings,
                        g_strdup_printf(_("There are only %d samples for a covariance of %d "
                                          "signals, so it leans on the background’s."),
                                        count, noise->rows));
    /* The noise is scaled to the data, as it has no size of its own where there is no background.
     */
    g_autoptr(BvMatrix) whitener = bv_matrix_whitener(noise),
                        across = bv_matrix_transpose(whitener),
                        white = bv_matrix_atba(across, covariance);
    g_autofree double *values = g_new0(double, noise->rows);
    bv_matrix_free(bv_matrix_eigen(white, values));
    double level =
        MAX(values[MIN(signals->epoch->subspace->mixing->rows, count) / 2], 1e-6 * values[0]);
    double shrinkage = level * (LEAST_SHRINKAGE + (double)noise->rows / MAX(count, 1));
    bv_matrix_add(covariance, shrinkage + (signals->is_sustained ? BLUNTING * values[0] : 0),
                  noise);
    return covariance;
}

BvCriterion *bv_scan_lcmv_criterion(const BvScanInput *input, const BvMatrix *model)
{
    g_autoptr(BvMatrix) noise = bv_signals_noise(
        &input->signals, model->rows / input->signals.epoch->subspace->mixing->rows);
    g_autoptr(BvMatrix) covariance = bv_scan_data_covariance(input, &input->signals, noise);
    g_autoptr(BvMatrix) of_noise = bv_matrix_inverse(noise),
                        of_data = bv_matrix_inverse(covariance);
    return bv_criterion_new(BV_CRITERION_RATIO, model, of_noise, of_data, NULL);
}

gboolean bv_scan_lcmv(const BvScanInput *input, BvScanPlan *plan, GError **error)
{
    plan->criterion = bv_scan_lcmv_criterion(input, input->signals.epoch->subspace->mixing);
    return TRUE;
}

BvMatrix *bv_scan_weights(const BvMatrix *precision, const BvMatrix *field, const BvMatrix *pull,
                          double ratio)
{
    g_autoptr(BvMatrix) aim = bv_matrix_copy(field);
    if (pull)
        bv_matrix_add(aim, ratio, pull);
    g_autoptr(BvMatrix) unscaled = bv_matrix_ab(precision, aim);
    BvMatrix *weights = bv_matrix_new(field->rows, 1);
    bv_matrix_add(weights, 1 / bv_dot(field->rows, field->data, unscaled->data), unscaled);
    return weights;
}

static double whitened_product(const BvMatrix *a, const BvMatrix *precision, const BvMatrix *b)
{
    g_autoptr(BvMatrix) weighted = bv_matrix_ab(precision, b);
    return bv_dot(a->rows, a->data, weighted->data);
}

BvMatrix *bv_scan_course(const BvSignals *signals, const BvScanPlan *plan, const BvMatrix *field)
{
    g_autoptr(BvMatrix) noise = plan->precision ? NULL : bv_signals_noise(signals, 1),
                        own = noise ? bv_matrix_inverse(noise) : NULL;
    const BvMatrix *precision = plan->precision ? plan->precision : own;
    double ratio = 0,
           pull_power = plan->pull ? whitened_product(plan->pull, precision, plan->pull) : 0;
    if (pull_power > 0)
        ratio = copysign(PULL_SHARE * sqrt(whitened_product(field, precision, field) / pull_power),
                         whitened_product(field, precision, plan->pull));
    BvSignals shown = {signals->epoch, signals->is_rhythm ? signals->data : signals->epoch->data};
    g_autoptr(BvMatrix) weights = bv_scan_weights(precision, field, plan->pull, ratio),
                        average = bv_signals_average(&shown);
    return bv_matrix_atb(weights, average);
}
