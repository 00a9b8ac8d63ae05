#include "inverse/scans/answer.h"

#include "base/error.h"

/* The template's pull on the weights, against the field's own. More would copy it to the output. */
#define PULL_SHARE 0.1
#define PEAK_REACH_S 0.03
#define PEAK_S 0.008
#define WELL_EXPLAINED 0.65
/* One source is doubted if it leaves more than noise would, and more than a real head's shape. */
#define WORST_MISFIT 3.0
#define MOST_UNEXPLAINED 0.1
#define ANYWHERE_MM 50.0
#define ASTRAY_MM 10.0 /* past the region; methods differ by this much when all is well */
#define LEAST_BACKGROUND_S 2.0

static double whitened_product(const BvMatrix *a, const BvMatrix *precision, const BvMatrix *b)
{
    g_autoptr(BvMatrix) weighted = bv_matrix_ab(precision, b);
    return bv_dot(a->rows, a->data, weighted->data);
}

static BvMatrix *weights_for(const BvScanPlan *plan, const BvMatrix *noise, const BvMatrix *field)
{
    g_autoptr(BvMatrix) own = plan->precision ? NULL : bv_matrix_inverse(noise);
    const BvMatrix *precision = plan->precision ? plan->precision : own;
    double ratio = 0,
           pull_power = plan->pull ? whitened_product(plan->pull, precision, plan->pull) : 0;
    if (pull_power > 0)
        ratio = copysign(PULL_SHARE * sqrt(whitened_product(field, precision, field) / pull_power),
                         whitened_product(field, precision, plan->pull));
    return bv_scan_weights(precision, field, plan->pull, ratio);
}

/* The sample at which the course is largest, near the middle if it is of events. */
static int find_peak(const BvWaveform *course, gboolean is_interval)
{
    int middle = course->count / 2, peak = middle;
    int reach = is_interval ? middle : MIN((int)(PEAK_REACH_S * course->rate_hz), middle);
    for (int i = middle - reach; i <= middle + reach; i++)
        if (fabs(course->samples[i]) > fabs(course->samples[peak]))
            peak = i;
    return peak;
}

/* By least squares, with the orientation free at each sample. */
static double share_explained(const BvMatrix *lead_field, const BvMatrix *measured)
{
    g_autoptr(BvMatrix) span = bv_matrix_range(lead_field), fitted = bv_matrix_ab(span, measured);
    double all = bv_dot(measured->rows * measured->cols, measured->data, measured->data);
    return all > 0 ? bv_dot(fitted->rows * fitted->cols, fitted->data, fitted->data) / all : 0;
}

static double background_s(const BvExtract *extract)
{
    int count = 0;
    for (guint i = 0; i < extract->pieces->len; i++)
        for (int k = 0; k < BV_PIECE(extract, i)->data->cols; k++)
            count += BV_PIECE(extract, i)->is_background[k] != 0;
    return count / extract->rate_hz;
}

static void warn(BvLocalization *result, const BvScanInput *input, const BvPattern *pattern)
{
    const char *sentence = NULL;
    double least_radius = bv_posterior_radius(input->posterior, input->posterior->mean);
    if (background_s(input->extract) < LEAST_BACKGROUND_S)
        g_ptr_array_add(result->warnings,
                        g_strdup(_("There is too little background to learn from, so the "
                                   "confidence region is not to be trusted.")));
    result->is_one_source = input->posterior->misfit <= WORST_MISFIT ||
                            input->posterior->unexplained <= MOST_UNEXPLAINED;
    if (!result->is_one_source)
        sentence = _("One source does not explain this field. There may be several, a wide one, or "
                     "an artefact, and then neither the place nor its region holds.");
    else if (pattern->is_faint || least_radius > ANYWHERE_MM)
        sentence =
            _("Little stands out from the background here, so the place may be that of noise.");
    else if (bv_vec3_distance(result->position, input->posterior->mean) > least_radius + ASTRAY_MM)
        sentence = _("This place lies well outside the confidence region, so the method may have "
                     "followed the background.");
    else if (result->explained < WELL_EXPLAINED)
        sentence = _("One source at this place leaves much of the measured field unexplained. The "
                     "rest may be background, or another source.");
    if (sentence)
        g_ptr_array_add(result->warnings, g_strdup(sentence));
}

void bv_answer_complete(BvLocalization *result, const BvScanInput *input, const BvExtract *recorded,
                        const BvScanPlan *plan, const BvPattern *pattern)
{
    const BvExtract *extract = input->extract;
    g_autofree int *shifts = g_new0(int, extract->spans->len);
    for (guint i = 0; extract->spans->len > 1 && i < extract->spans->len; i++)
        shifts[i] = (int)lround(pattern->shifts_s[i] * extract->rate_hz);
    g_autoptr(BvMatrix) average = bv_extract_average(recorded, shifts),
                        noise = bv_extract_noise(extract, 1);
    g_autoptr(BvMatrix) potentials = bv_head_lead_field(result->head, result->position),
                        lead_field = bv_matrix_ab(extract->mixing, potentials);
    g_autoptr(BvMatrix) field = bv_lead_field_along(lead_field, result->orientation);
    g_autoptr(BvMatrix) weights = weights_for(plan, noise, field),
                        output = bv_matrix_atb(weights, average);
    BvWaveform *course = &result->course;
    *course = (BvWaveform){extract->rate_hz, output->cols,
                           g_memdup2(output->data, sizeof(double) * output->cols)};
    int peak = find_peak(course, extract->is_interval), middle = course->count / 2;
    double sign = course->samples[peak] < 0 ? -1 : 1,
           middle_s = BV_SPAN(extract, pattern->clearest)->middle_s;
    for (int i = 0; i < course->count; i++)
        course->samples[i] *= sign;
    result->orientation = bv_vec3_scale(result->orientation, sign);
    result->peak_nam = course->samples[peak];
    result->course_start_s = (extract->is_interval ? middle_s : 0) - middle / extract->rate_hz;
    result->time_s = middle_s + (extract->is_interval ? (peak - middle) / extract->rate_hz : 0);
    int reach = MIN((int)(PEAK_S * extract->rate_hz), MIN(peak, course->count - 1 - peak));
    g_autoptr(BvMatrix) at_peak =
        bv_matrix_slice(average, 0, average->rows, peak - reach, 2 * reach + 1);
    result->explained = share_explained(lead_field, extract->is_interval ? average : at_peak);
    warn(result, input, pattern);
}
