#include "inverse/scans/template.h"

#include "base/error.h"

#define MOST_LAG_S 0.1
#define PEAK_S 0.02
#define TAPER_S 0.03
#define MEMORY_S 0.05 /* of the whitening filter */
/* Of the power of a sample's step, or a band that a filter has emptied would seem noiseless. */
#define NOISE_FLOOR 0.02

/* The taps of one prediction-error filter for all channels, the latest sample's first. It leaves
 * every field as it is. Each component's autocorrelation counts alike, as after spatial whitening.
 */
static BvMatrix *whitening_taps(const BvSignals *signals)
{
    const BvMatrix *data = signals->data;
    int order = MAX(bv_timebase_count(signals->epoch->timebase, MEMORY_S), 1);
    g_autoptr(BvMatrix) toeplitz = bv_matrix_new(order + 1, order + 1);
    g_autofree double *kept = g_new0(double, data->cols + order), *sums = g_new0(double, order + 1);
    for (int row = 0; row < data->rows; row++) {
        for (int i = 0; i < data->cols; i++)
            kept[i] = bv_background_holds(signals->epoch->background, i) ? BV_AT(data, row, i) : 0;
        double power = bv_dot(data->cols, kept, kept);
        for (int lag = 0; power > 0 && lag <= order; lag++)
            sums[lag] += bv_dot(data->cols, kept, kept + lag) / power;
    }
    if (sums[0] == 0)
        return bv_matrix_identity(1);
    sums[0] += NOISE_FLOOR * 2 * fabs(sums[0] - sums[1]);
    for (int i = 0; i <= order; i++)
        for (int j = 0; j <= order; j++)
            BV_AT(toeplitz, i, j) = sums[ABS(i - j)];
    g_autoptr(BvMatrix) inverse = bv_matrix_inverse(toeplitz);
    BvMatrix *taps = bv_matrix_slice(inverse, 0, 1, 0, order + 1);
    bv_matrix_scale_row(taps, 0, 1 / taps->data[0]);
    return taps;
}

/* Before its start each row holds its first value. */
static BvMatrix *run_taps(const BvMatrix *taps, const BvMatrix *signals)
{
    g_autoptr(BvMatrix) padded = bv_columns_around(signals, 0, taps->cols - 1, signals->cols - 1);
    BvMatrix *out = bv_matrix_new(signals->rows, signals->cols);
    for (int row = 0; row < out->rows; row++)
        for (int lag = 0; lag < taps->cols; lag++)
            bv_axpy(out->cols, taps->data[lag], &BV_AT(padded, row, taps->cols - 1 - lag),
                    BV_ROW(out, row));
    return out;
}

/* The channel of the events' average that stands highest above its own background at the peak, or
 * over the whole of an interval. */
static BvWaveform *best_channel(const BvSignals *signals)
{
    const BvEpoch *epoch = signals->epoch;
    const BvMatrix *basis = epoch->subspace->basis;
    double rate_hz = epoch->timebase->rate_hz;
    gboolean is_interval = epoch->n_subjects == 0;
    g_autoptr(BvMatrix) average = bv_signals_average(signals),
                        channels = bv_matrix_atb(basis, average);
    g_autoptr(BvMatrix) noise = bv_signals_noise(signals, 1), levels = bv_matrix_atba(basis, noise);
    int middle = channels->cols / 2, reach = is_interval ? middle : (int)(PEAK_S * rate_hz);
    g_autofree double *ratios = g_new0(double, channels->rows);
    bv_matrix_centre_rows(channels);
    for (int i = 0; i < channels->rows; i++) {
        const double *peak = &BV_AT(channels, i, middle - reach);
        ratios[i] = bv_dot(2 * reach + 1, peak, peak) / MAX(BV_AT(levels, i, i), G_MINFLOAT);
    }
    BvWaveform *wave = bv_waveform_new(rate_hz, channels->cols);
    const double *best = BV_ROW(channels, bv_index_of_largest(channels->rows, ratios));
    /* Away from the peak a channel holds only background, whose own field would join the event's.
     */
    for (int i = 0; i < wave->count; i++)
        wave->samples[i] =
            best[i] * (is_interval ? 1 : exp(-pow((i - middle) / rate_hz / TAPER_S, 2) / 2));
    return wave;
}

/* The given template, at the data's rate, and no longer than a subject. */
static BvWaveform *fit_given(const BvScanInput *input)
{
    const BvEpoch *epoch = input->signals.epoch;
    const BvWaveform *given = input->request->template;
    double given_s = given->count / given->rate_hz, span_s = bv_subject_length_s(epoch),
           rate_hz = epoch->timebase->rate_hz, recorded_hz = bv_head_wiring(epoch->head)->rate_hz;
    if (fabs(given->rate_hz / recorded_hz - 1) > 0.01)
        g_ptr_array_add(
            input->warnings,
            g_strdup_printf(
                _("The template was resampled from %.4g Hz to the recording’s %.4g Hz."),
                given->rate_hz, recorded_hz));
    if (given_s > 1.1 * span_s)
        g_ptr_array_add(
            input->warnings,
            g_strdup_printf(_("The template lasts %.3g s, and only its middle %.3g s were used."),
                            given_s, span_s));
    return bv_waveform_fit(given, rate_hz, 2 * (int)(MIN(given_s, span_s) / 2 * rate_hz) + 1);
}

BvTemplate *bv_template_new(const BvScanInput *input, GError **error)
{
    const BvEpoch *epoch = input->signals.epoch;
    g_autoptr(BvWaveform) wave =
        input->request->template ? fit_given(input) : best_channel(&input->signals);
    g_autoptr(BvMatrix) plain = bv_matrix_new(1, wave->count);
    double change = 0;
    for (int i = 0; i < wave->count; i++) {
        change += fabs(wave->samples[i] - wave->samples[0]);
        plain->data[i] = wave->samples[i];
    }
    if (!(change > 0))
        return bv_refuse(error, _("The template is flat, or too short for the recording’s rate"));
    g_autoptr(BvMatrix) taps = whitening_taps(&input->signals), white = run_taps(taps, plain);
    /* Within an interval a given wave may lie anywhere. */
    double most_lag_s = epoch->n_subjects > 0      ? MOST_LAG_S
                        : input->request->template ? bv_subject_length_s(epoch) / 2
                                                   : 0;
    BvTemplate *template = g_new(BvTemplate, 1);
    *template =
        (BvTemplate){input->signals, run_taps(taps, input->signals.data),
                     bv_matrix_transpose(white), (int)(most_lag_s * epoch->timebase->rate_hz)};
    template->signals.data = template->whitened;
    return template;
}

void bv_template_free(BvTemplate *template)
{
    bv_matrix_free(template->whitened);
    bv_matrix_free(template->wave);
    g_free(template);
}

BvMatrix *bv_template_overlaps(const BvTemplate *template, int subject, int most_lag)
{
    int length = template->wave->rows;
    g_autoptr(BvMatrix) cut = bv_signals_cut(&template->signals, subject, MIN(most_lag, length));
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
    /* Each subject's overlap has the covariance uᵀu R. */
    const BvMatrix *wave = template->wave;
    g_autoptr(BvMatrix) of_pull = bv_matrix_new(precision->rows, precision->cols);
    bv_matrix_add(of_pull,
                  1 / (bv_count_subjects(template->signals.epoch) *
                       bv_dot(wave->rows, wave->data, wave->data)),
                  precision);
    plan->criterion =
        bv_criterion_of_field(template->signals.epoch->subspace->mixing, pull, of_pull);
    plan->precision = precision;
    plan->pull = pull;
}
