/* `ai-lcmv`: least output power plus λ‖wᵀX − u‖², with unit gain for the place.
 *
 * With C the sample covariance and c = X uᵀ, that cost is least at w ∝ C⁻¹(g + Pc). A template has
 * no scale of its own, and at the best one the cost falls as the match of g to c rises. */
#include "inverse/scans/template.h"

gboolean bv_scan_ai_lcmv(const BvScanInput *input, BvScanPlan *plan, GError **error)
{
    g_autoptr(BvTemplate) template = bv_template_new(input, error);
    if (!template)
        return FALSE;
    g_autoptr(BvMatrix) noise = bv_signals_noise(&template->signals, 1);
    g_autoptr(BvMatrix) covariance = bv_scan_data_covariance(input, &template->signals, noise);
    BvMatrix *pull = bv_matrix_new(noise->rows, 1);
    for (int subject = 0; subject < bv_count_subjects(template->signals.epoch); subject++) {
        g_autoptr(BvMatrix) overlap = bv_template_overlaps(template, subject, 0);
        bv_matrix_add(pull, 1, overlap);
    }
    bv_template_plan(template, bv_matrix_inverse(covariance), pull, plan);
    return TRUE;
}
