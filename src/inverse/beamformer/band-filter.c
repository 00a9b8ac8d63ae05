#include "inverse/beamformer/band-filter.h"

#define TYPICAL_SPIKE_S 0.011
/* A band is halved where a spike's SNR is this share of its SNR over all bands. */
#define HALVED_AT 2
/* A band comes back as the event's power in it passes this many times the background's. */
#define STANDS_OUT 8

/* 2 × bins: the band's output. Sets `noise` to its spectral density on background. */
static BvMatrix *filter_band(const BvBandBins *band, const BvMatrix *precision,
                             const BvMatrix *field, double *noise)
{
    int rank = field->rows;
    g_autoptr(BvMatrix) fields = bv_matrix_new(2, 2 * rank);
    bv_axpy(rank, 1, field->data, &BV_AT(fields, 0, 0));
    bv_axpy(rank, 1, field->data, &BV_AT(fields, 1, rank));
    g_autoptr(BvMatrix) weights = bv_matrix_ab(fields, precision);
    *noise = 1 / MAX(bv_dot(rank, weights->data, field->data), 1e-300);
    bv_matrix_scale_row(weights, 0, *noise);
    bv_matrix_scale_row(weights, 1, *noise);
    return bv_matrix_ab(weights, band->bins);
}

/* The output's power at the event over its power on background. */
static double prominence_in_band(const BvBandSplit *split, int k, const BvMatrix *output,
                                 double noise, double time_s)
{
    g_autoptr(BvMatrix) envelope = bv_band_envelope(output);
    g_autoptr(BvMatrix) powers = bv_matrix_column_powers(envelope);
    BvStretch stretch = {split->start_s, split->rate_hz * powers->cols / split->length, powers};
    double period_s = 1 / split->plan.centres_hz[k]; /* a slow wave comes after its spike */
    int first =
        CLAMP(bv_stretch_index(&stretch, time_s - 0.02 - 0.1 * period_s), 0, powers->cols - 1);
    int last =
        CLAMP(bv_stretch_index(&stretch, time_s + 0.02 + 0.5 * period_s), first, powers->cols - 1);
    return bv_mean(last + 1 - first, powers->data + first) /
           (noise * split->bands[k].width * split->length);
}

static void choose_gains(const BvBandSplit *split, const double *noises, const double *prominences,
                         double *gains)
{
    int count = split->plan.count;
    double snr[BV_MOST_BANDS], weighted = 0, total = 0, largest = 0;
    for (int k = 0; k < count; k++) {
        double power = pow(bv_peak_spectrum(TYPICAL_SPIKE_S, split->plan.centres_hz[k]), 2);
        snr[k] = power / noises[k];
        weighted += snr[k] * power * split->bands[k].width;
        total += power * split->bands[k].width;
    }
    for (int k = 0; k < count; k++) {
        gains[k] = snr[k] / (snr[k] + HALVED_AT * weighted / total);
        largest = MAX(largest, gains[k]);
    }
    for (int k = 0; k < count; k++)
        gains[k] = MAX(gains[k] / largest, 1 - STANDS_OUT / prominences[k]);
}

/* The height that a peak of `width_s` and height 1 has after the gains. */
static double peak_gain(const BvBandSplit *split, const double *gains, double width_s)
{
    double kept = 0, total = 0;
    for (int k = 0; k < split->plan.count; k++) {
        const BvBandBins *band = &split->bands[k];
        for (int i = 0; i < band->bins->cols; i++) {
            double part = band->roots[i] * band->roots[i] *
                          bv_peak_spectrum(width_s, bv_band_split_hz(split, band->first_bin + i));
            kept += gains[k] * part;
            total += part;
        }
    }
    return kept / total;
}

BvMatrix *bv_band_filter_run(const BvBeamformer *beamformer, const BvMatrix *field, double width_s)
{
    const BvBandSplit *split = beamformer->split;
    const BvEpoch *epoch = beamformer->epoch;
    double noises[BV_MOST_BANDS] = {0}, prominences[BV_MOST_BANDS] = {0},
           gains[BV_MOST_BANDS] = {0};
    g_autoptr(GPtrArray) outputs = g_ptr_array_new_with_free_func(g_free);
    for (int k = 0; k < split->plan.count; k++) {
        g_ptr_array_add(outputs, filter_band(&split->bands[k], beamformer->model->precisions[k],
                                             field, &noises[k]));
        prominences[k] =
            prominence_in_band(split, k, outputs->pdata[k], noises[k], epoch->request.time_s);
    }
    choose_gains(split, noises, prominences, gains);
    double scale = 1 / peak_gain(split, gains, width_s);
    g_autoptr(BvMatrix) spectrum = bv_matrix_new(2, split->length / 2 + 1);
    for (int k = 0; k < split->plan.count; k++)
        bv_band_accumulate(&split->bands[k], outputs->pdata[k], scale * gains[k], spectrum);
    g_autoptr(BvMatrix) padded = bv_band_synthesise(split, spectrum, NULL, split->length);
    return bv_matrix_slice(padded, 0, 1, split->padding, epoch->stretch.data->cols);
}
