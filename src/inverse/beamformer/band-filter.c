#include "inverse/beamformer/band-filter.h"

#define TYPICAL_SPIKE_S 0.011
/* A band is halved where a spike's SNR is this share of its SNR over all bands. */
#define HALVED_AT 2
/* A band comes back as the wave's power in it passes this many times the background's. */
#define STANDS_OUT 8

/* 2 × bins: the band's output. Sets `noise` to its spectral density on background. */
static BvMatrix *filter_band(const BvBeamformer *beamformer, int k, const BvMatrix *field,
                             BvWaveRole role, double *noise)
{
    const BvEpoch *epoch = beamformer->epoch;
    g_autoptr(BvMatrix) form = bv_complex_form(field, NULL), kept = bv_matrix_copy(form);
    if (role == BV_WAVE_IS_INTERFERENCE) {
        /* Woodbury: (C + ASAᴴ)⁻¹g = C⁻¹(g − AWg), with W the components' Wiener filter. */
        g_autoptr(BvMatrix) fields = bv_complex_form(beamformer->components->fields, NULL),
                            taken = bv_matrix_ab(beamformer->components->weights[k], form),
                            shared = bv_matrix_ab(fields, taken);
        bv_matrix_add(kept, -1, shared);
    }
    g_autoptr(BvMatrix) weights = bv_matrix_atb(kept, epoch->model->bands[k].precision);
    *noise = 1 / MAX(bv_dot(field->rows, weights->data, field->data), 1e-300);
    bv_matrix_scale_row(weights, 0, *noise);
    bv_matrix_scale_row(weights, 1, *noise);
    return bv_band_take(epoch->model, k, weights, epoch->spectrum);
}

/* The output's power at the wave over its power on background. */
static double prominence_in_band(const BvEpoch *epoch, int k, const BvMatrix *output, double noise)
{
    const BvCovarianceBand *band = &epoch->model->bands[k];
    g_autoptr(BvMatrix) envelope = bv_band_envelope(output),
                        powers = bv_matrix_column_powers(envelope);
    BvStretch stretch = {-BV_WAVE(epoch, 0) / epoch->timebase->rate_hz,
                         epoch->model->bin_hz * powers->cols, powers};
    double period_s = 1 / band->centre_hz; /* a slow wave comes after its spike */
    int first = CLAMP(bv_stretch_index(&stretch, -0.02 - 0.1 * period_s), 0, powers->cols - 1);
    int last = CLAMP(bv_stretch_index(&stretch, 0.02 + 0.5 * period_s), first, powers->cols - 1);
    return bv_mean(last + 1 - first, powers->data + first) /
           (noise * band->width * epoch->model->length);
}

static void choose_gains(const BvBandModel *model, const double *noises, const double *prominences,
                         double *gains)
{
    double snr[BV_MOST_BANDS], weighted = 0, total = 0, largest = 0;
    for (int k = 0; k < model->count; k++) {
        double power = pow(bv_peak_spectrum(TYPICAL_SPIKE_S, model->bands[k].centre_hz), 2);
        snr[k] = power / noises[k];
        weighted += snr[k] * power * model->bands[k].width;
        total += power * model->bands[k].width;
    }
    for (int k = 0; k < model->count; k++) {
        gains[k] = snr[k] / (snr[k] + HALVED_AT * weighted / total);
        largest = MAX(largest, gains[k]);
    }
    for (int k = 0; k < model->count; k++)
        gains[k] = MAX(gains[k] / largest, 1 - STANDS_OUT / prominences[k]);
}

/* The height that a peak of `width_s` and height 1 has after the gains. */
static double peak_gain(const BvBandModel *model, const double *gains, double width_s)
{
    double kept = 0, total = 0;
    for (int k = 0; k < model->count; k++) {
        const BvCovarianceBand *band = &model->bands[k];
        for (int i = 0; i < band->n_bins; i++) {
            double part = band->roots[i] * band->roots[i] *
                          bv_peak_spectrum(width_s, (band->first_bin + i) * model->bin_hz);
            kept += gains[k] * part;
            total += part;
        }
    }
    return kept / total;
}

BvMatrix *bv_band_filter_run(const BvBeamformer *beamformer, const BvMatrix *field, double width_s,
                             BvWaveRole role)
{
    const BvEpoch *epoch = beamformer->epoch;
    const BvBandModel *model = epoch->model;
    double noises[BV_MOST_BANDS] = {0}, prominences[BV_MOST_BANDS] = {0},
           gains[BV_MOST_BANDS] = {0};
    g_autoptr(GPtrArray) outputs = g_ptr_array_new_with_free_func(g_free);
    for (int k = 0; k < model->count; k++) {
        g_ptr_array_add(outputs, filter_band(beamformer, k, field, role, &noises[k]));
        prominences[k] = prominence_in_band(epoch, k, outputs->pdata[k], noises[k]);
    }
    choose_gains(model, noises, prominences, gains);
    double scale = 1 / peak_gain(model, gains, width_s);
    g_autoptr(BvMatrix) spectrum = bv_matrix_new(2, epoch->spectrum->cols);
    for (int k = 0; k < model->count; k++)
        bv_band_put(model, k, outputs->pdata[k], scale * gains[k], spectrum);
    return bv_spectrum_synthesise(spectrum, NULL, epoch->data->cols);
}
