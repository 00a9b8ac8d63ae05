#include "inverse/scans/template.h"

#include "base/error.h"
#include "inverse/scans/whitening.h"

#define MOST_LAG_S 0.1
#define PEAK_S 0.02
#define TAPER_S 0.03

/* The channel of the events' average that stands highest above its own background at the peak, or
 * over the whole of an interval. */
static BvWaveform *best_channel(const BvExtract *extract)
{
    g_autoptr(BvMatrix) average = bv_extract_average(extract, NULL),
                        channels = bv_matrix_atb(extract->basis, average);
    g_autoptr(BvMatrix) noise = bv_extract_noise(extract, 1),
                        levels = bv_matrix_atba(extract->basis, noise);
    int middle = channels->cols / 2,
        reach = extract->is_interval ? middle : (int)(PEAK_S * extract->rate_hz);
    g_autofree double *ratios = g_new0(double, channels->rows);
    bv_matrix_centre_rows(channels);
    for (int i = 0; i < channels->rows; i++) {
        const double *peak = &BV_AT(channels, i, middle - reach);
        ratios[i] = bv_dot(2 * reach + 1, peak, peak) / MAX(BV_AT(levels, i, i), G_MINFLOAT);
    }
    BvWaveform *wave = bv_waveform_new(extract->rate_hz, channels->cols);
    const double *best = BV_ROW(channels, bv_index_of_largest(channels->rows, ratios));
    /* Away from the peak a channel holds only background, whose own field would join the event's.
     */
    for (int i = 0; i < wave->count; i++)
        wave->samples[i] =
            best[i] * (extract->is_interval
                           ? 1
                           : exp(-pow((i - middle) / extract->rate_hz / TAPER_S, 2) / 2));
    return wave;
}

/* The given template, at the data's rate, and no longer than a span. */
static BvWaveform *fit_given(const BvScanInput *input, const BvExtract *extract)
{
    const BvWaveform *given = input->request->template;
    double given_s = given->count / given->rate_hz, span_s = BV_SPAN(extract, 0)->length_s;
    if (fabs(given->rate_hz / input->extract->rate_hz - 1) > 0.01)
        g_ptr_array_add(
            input->warnings,
            g_strdup_printf(
                _("The template was resampled from %.4g Hz to the recording’s %.4g Hz."),
                given->rate_hz, input->extract->rate_hz));
    if (given_s > 1.1 * span_s)
        g_ptr_array_add(
            input->warnings,
            g_strdup_printf(_("The template lasts %.3g s, and only its middle %.3g s were used."),
                            given_s, span_s));
    return bv_waveform_fit(given, extract->rate_hz,
                           2 * (int)(MIN(given_s, span_s) / 2 * extract->rate_hz) + 1);
}

BvTemplate *bv_template_new(const BvScanInput *input, GError **error)
{
    g_autoptr(BvExtract) thinned = bv_extract_thin(input->extract);
    g_autoptr(BvWaveform) wave =
        input->request->template ? fit_given(input, thinned) : best_channel(thinned);
    g_autoptr(BvMatrix) taps = bv_whitening_common_taps(thinned),
                        white = bv_matrix_new(wave->count, 1);
    double change = 0;
    for (int i = 0; i < wave->count; i++) {
        change += fabs(wave->samples[i] - wave->samples[0]);
        for (int k = 0; k < taps->cols; k++)
            white->data[i] +=
                taps->data[k] * wave->samples[CLAMP(i + taps->cols / 2 - k, 0, wave->count - 1)];
    }
    if (!(change > 0))
        return bv_refuse(error, _("The template is flat, or too short for the recording’s rate"));
    /* Within an interval the wave may lie anywhere. */
    int span_reach = (int)(BV_SPAN(thinned, 0)->length_s / 2 * thinned->rate_hz);
    BvTemplate *template = g_new(BvTemplate, 1);
    *template = (BvTemplate){bv_extract_filter(thinned, taps, 1), g_steal_pointer(&white),
                             !thinned->is_interval      ? (int)(MOST_LAG_S * thinned->rate_hz)
                             : input->request->template ? span_reach
                                                        : 0};
    return template;
}

void bv_template_free(BvTemplate *template)
{
    bv_extract_free(template->extract);
    bv_matrix_free(template->wave);
    g_free(template);
}

BvMatrix *bv_template_overlaps(const BvTemplate *template, int span, int most_lag)
{
    int length = template->wave->rows;
    g_autoptr(BvMatrix) cut = bv_extract_cut(template->extract, span, 0, MIN(most_lag, length));
    BvMatrix *overlaps = bv_matrix_new(cut->rows, 2 * most_lag + 1);
    int first = (cut->cols - length) / 2 - most_lag;
    for (int row = 0; row < cut->rows; row++)
        for (int i = MAX(-first, 0); i < overlaps->cols && first + i + length <= cut->cols; i++)
            BV_AT(overlaps, row, i) =
                bv_dot(length, &BV_AT(cut, row, first + i), template->wave->data);
    return overlaps;
}

void bv_template_plan(const BvTemplate *template, BvMatrix *precision, BvMatrix *pull,
                      BvScanPlan *plan)
{
    /* Each span's overlap has the covariance uᵀu R. */
    const BvMatrix *wave = template->wave;
    g_autoptr(BvMatrix) of_pull = bv_matrix_new(precision->rows, precision->cols);
    bv_matrix_add(of_pull,
                  1 / (template->extract->spans->len * bv_dot(wave->rows, wave->data, wave->data)),
                  precision);
    plan->criterion = bv_criterion_of_field(template->extract->mixing, pull, of_pull);
    plan->precision = precision;
    plan->pull = pull;
}
