#include "epochs/bands.h"

#include "base/parallel.h"
#include "dsp/fft.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

#define FIRST_CENTRE_HZ 1.0
#define NARROWEST_HZ 2.4
#define GROWTH 0.27
#define HIGHEST_RESOLVED_HZ 100.0
/* Independent samples that a band should have for each component. */
#define SAMPLES_PER_COMPONENT 5
#define LOADING 2e-4
/* With over so many components for each second, as under a grid in a short clip, the smallest
 * eigenvalues are chance. Tuned on spikes planted under one real grid. */
#define SCARCE_FROM 5
#define SCARCE_LOADING 0.01
#define DISTRUSTING_LOADING 1
/* Of the density near FLOOR_HZ. A band that a filter has emptied would otherwise seem noiseless. */
#define NOISE_FLOOR 1e-3
#define FLOOR_HZ 20.0
#define NEARBY_WEIGHT 2
#define NEARBY_S 3.0
#define PLAIN_OVER_BACKGROUND 3
#define WIDENING 0.01 /* of the power beyond that; tuned on nine patients */

BvMatrix *bv_spectrum_of(const BvMatrix *signals)
{
    int length = bv_fft_length(signals->cols);
    BvMatrix *spectrum = bv_matrix_new(2 * signals->rows, length / 2 + 1);
    g_autofree double *padded = g_new0(double, length);
    g_autofree BvComplex *bins = g_new(BvComplex, spectrum->cols);
    for (int row = 0; row < signals->rows; row++) {
        memcpy(padded, BV_ROW(signals, row), sizeof(double) * signals->cols);
        bv_fft_forward(length, padded, bins);
        for (int i = 0; i < spectrum->cols; i++) {
            BV_AT(spectrum, row, i) = creal(bins[i]);
            BV_AT(spectrum, signals->rows + row, i) = cimag(bins[i]);
        }
    }
    return spectrum;
}

BvMatrix *bv_spectrum_synthesise(const BvMatrix *spectrum, const double *gains, int count)
{
    int rows = spectrum->rows / 2, length = 2 * (spectrum->cols - 1);
    BvMatrix *signals = bv_matrix_new(rows, count);
    g_autofree BvComplex *bins = g_new(BvComplex, spectrum->cols);
    g_autofree double *padded = g_new(double, length);
    for (int row = 0; row < rows; row++) {
        for (int i = 0; i < spectrum->cols; i++)
            bins[i] = (gains ? gains[i] : 1) * (1.0 / length) *
                      (BV_AT(spectrum, row, i) + I * BV_AT(spectrum, rows + row, i));
        bv_fft_backward(length, bins, padded);
        memcpy(BV_ROW(signals, row), padded, sizeof(double) * count);
    }
    return signals;
}

BvMatrix *bv_complex_form(const BvMatrix *real, const BvMatrix *imaginary)
{
    int rows = real->rows, cols = real->cols;
    BvMatrix *form = bv_matrix_new(2 * rows, 2 * cols);
    for (int i = 0; i < rows; i++) {
        for (int j = 0; j < cols; j++) {
            BV_AT(form, i, j) = BV_AT(form, rows + i, cols + j) = BV_AT(real, i, j);
            BV_AT(form, rows + i, j) = imaginary ? BV_AT(imaginary, i, j) : 0;
            BV_AT(form, i, cols + j) = -BV_AT(form, rows + i, j);
        }
    }
    return form;
}

/* √hₖ: a quarter sine up from the centre below, and down to the centre above. */
static double root_at(const BvBandModel *model, int k, double hz)
{
    double centre_hz = model->bands[k].centre_hz;
    int other = hz < centre_hz ? k - 1 : k + 1;
    if (other < 0 || other == model->count)
        return 1;
    double share = (hz - centre_hz) / (model->bands[other].centre_hz - centre_hz);
    return share < 1 ? cos(G_PI_2 * share) : 0;
}

double bv_band_share(const BvBandModel *model, int k, double hz)
{
    double root = root_at(model, k, hz);
    return root * root;
}

static void lay_out_bands(BvBandModel *model, double rate_hz, double least_hz)
{
    double hz = MIN(FIRST_CENTRE_HZ, rate_hz / 4);
    do {
        model->bands[model->count++].centre_hz = hz;
        hz += MAX(least_hz, hz * (hz < HIGHEST_RESOLVED_HZ ? GROWTH : 2));
    } while (hz < 0.9 * rate_hz / 2 && model->count < BV_MOST_BANDS);
    for (int k = 0; k < model->count; k++) {
        BvCovarianceBand *band = &model->bands[k];
        int last =
            k == model->count - 1 ? model->length / 2 : (int)(band[1].centre_hz / model->bin_hz);
        band->first_bin = k == 0 ? 0 : (int)ceil(band[-1].centre_hz / model->bin_hz);
        band->n_bins = last + 1 - band->first_bin;
        band->roots = g_new0(double, band->n_bins + 1);
        for (int i = 0; i < band->n_bins; i++)
            band->roots[i] = root_at(model, k, (band->first_bin + i) * model->bin_hz);
        band->width = bv_dot(band->n_bins, band->roots, band->roots);
    }
}

BvMatrix *bv_band_take(const BvBandModel *model, int k, const BvMatrix *weights,
                       const BvMatrix *spectrum)
{
    const BvCovarianceBand *band = &model->bands[k];
    BvMatrix *bins =
        weights ? bv_matrix_new(weights->rows, band->n_bins)
                : bv_matrix_slice(spectrum, 0, spectrum->rows, band->first_bin, band->n_bins);
    if (weights)
        cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, bins->rows, bins->cols,
                    weights->cols, 1, weights->data, weights->cols,
                    spectrum->data + band->first_bin, spectrum->cols, 1, bins->data, bins->cols);
    for (int row = 0; row < bins->rows; row++)
        for (int i = 0; i < bins->cols; i++)
            BV_AT(bins, row, i) *= band->roots[i];
    return bins;
}

BvMatrix *bv_band_envelope(const BvMatrix *bins)
{
    int rows = bins->rows / 2, length = bv_fft_length(bins->cols);
    BvMatrix *envelope = bv_matrix_new(bins->rows, length);
    g_autofree BvComplex *in = g_new0(BvComplex, length);
    g_autofree BvComplex *out = g_new(BvComplex, length);
    for (int row = 0; row < rows; row++) {
        for (int i = 0; i < bins->cols; i++)
            in[i] = BV_AT(bins, row, i) + I * BV_AT(bins, rows + row, i);
        bv_fft_backward_complex(length, in, out);
        for (int i = 0; i < length; i++) {
            BV_AT(envelope, row, i) = creal(out[i]);
            BV_AT(envelope, rows + row, i) = cimag(out[i]);
        }
    }
    return envelope;
}

void bv_band_put(const BvBandModel *model, int k, const BvMatrix *bins, double gain,
                 BvMatrix *spectrum)
{
    const BvCovarianceBand *band = &model->bands[k];
    for (int row = 0; row < bins->rows; row++)
        for (int i = 0; i < bins->cols; i++)
            BV_AT(spectrum, row, band->first_bin + i) +=
                gain * band->roots[i] * BV_AT(bins, row, i);
}

BvMatrix *bv_bands_filter(const BvBandModel *model, BvMatrix *const *weights,
                          const BvMatrix *spectrum)
{
    BvMatrix *filtered = bv_matrix_new(weights[0]->rows, spectrum->cols);
    for (int k = 0; k < model->count; k++) {
        g_autoptr(BvMatrix) bins = bv_band_take(model, k, weights[k], spectrum);
        bv_band_put(model, k, bins, 1, filtered);
    }
    return filtered;
}

BvMatrix *bv_bands_weigh(const BvBandModel *model, const BvMatrix *spectrum)
{
    BvMatrix *precisions[BV_MOST_BANDS] = {model->bands[0].precision};
    for (int k = 1; k < model->count; k++)
        precisions[k] = model->bands[k].precision;
    return bv_bands_filter(model, precisions, spectrum);
}

/* From the products of stacked parts to the real form of Σ z zᴴ. */
static void make_hermitian(BvMatrix *c)
{
    int n = c->rows / 2;
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            double re = BV_AT(c, i, j) + BV_AT(c, n + i, n + j),
                   im = BV_AT(c, n + i, j) - BV_AT(c, i, n + j);
            BV_AT(c, i, j) = BV_AT(c, n + i, n + j) = re;
            BV_AT(c, n + i, j) = im;
            BV_AT(c, i, n + j) = -im;
        }
    }
}

typedef struct {
    BvBandModel *model;
    const BvMatrix *spectrum;
    const BvBackground *background;
    int column;
    double loading, floor;
} Learning;

static void learn_density(int k, gpointer data)
{
    const Learning *learning = data;
    BvBandModel *model = learning->model;
    double nearby = NEARBY_S * learning->background->timebase->rate_hz;
    g_autoptr(BvMatrix) bins = bv_band_take(model, k, NULL, learning->spectrum),
                        envelope = bv_band_envelope(bins);
    g_autofree double *roots = g_new0(double, envelope->cols);
    for (int i = 0; i < envelope->cols; i++) {
        int column = (int)((gint64)i * model->length / envelope->cols);
        double near = learning->column < 0 ? 0 : exp(-ABS(column - learning->column) / nearby);
        if (bv_background_holds(learning->background, column))
            roots[i] = sqrt(1 + NEARBY_WEIGHT * near);
    }
    for (int row = 0; row < envelope->rows; row++)
        for (int i = 0; i < envelope->cols; i++)
            BV_AT(envelope, row, i) *= roots[i];
    double weight = MAX(bv_dot(envelope->cols, roots, roots), 1);
    model->bands[k].density =
        bv_matrix_aat(envelope, 1 / (weight * model->bands[k].width * model->length));
    make_hermitian(model->bands[k].density);
}

static void invert_density(int k, gpointer data)
{
    const Learning *learning = data;
    BvCovarianceBand *band = &learning->model->bands[k];
    bv_matrix_load_diagonal(band->density, learning->loading);
    for (int i = 0; i < band->density->rows; i++)
        BV_AT(band->density, i, i) += learning->floor;
    band->precision = bv_matrix_inverse(band->density);
}

BvBandModel *bv_band_model_new(const BvMatrix *spectrum, const BvBackground *background, int column)
{
    double rate_hz = background->timebase->rate_hz, used_s = bv_background_seconds(background);
    g_autoptr(BvBackground) everything =
        used_s < BV_LEAST_BACKGROUND_S ? bv_background_new(background->timebase) : NULL;
    BvBandModel *model = g_new0(BvBandModel, 1);
    model->length = 2 * (spectrum->cols - 1);
    model->bin_hz = rate_hz / model->length;
    lay_out_bands(model, rate_hz,
                  MAX(NARROWEST_HZ, SAMPLES_PER_COMPONENT * spectrum->rows / 2.0 /
                                        MAX(used_s, BV_LEAST_BACKGROUND_S)));
    double loading = spectrum->rows / 2.0 > SCARCE_FROM * used_s ? SCARCE_LOADING : LOADING;
    Learning learning = {model, spectrum, everything ? everything : background, column,
                         everything ? DISTRUSTING_LOADING : loading};
    bv_parallel_for(model->count, learn_density, &learning);
    for (int k = 0; k < model->count; k++)
        learning.floor += NOISE_FLOOR * bv_band_share(model, k, FLOOR_HZ) *
                          bv_matrix_trace(model->bands[k].density) / spectrum->rows;
    if (learning.floor == 0) /* not one whole block was recorded */
        learning.floor = 1;
    bv_parallel_for(model->count, invert_density, &learning);
    return model;
}

typedef struct {
    BvBandModel *model;
    double powers[BV_MOST_BANDS];
} Widening;

static void widen_band(int k, gpointer data)
{
    const Widening *widening = data;
    BvCovarianceBand *band = &widening->model->bands[k];
    double level = bv_matrix_trace(band->density) / band->density->rows,
           excess = widening->powers[k] / level - PLAIN_OVER_BACKGROUND;
    if (excess <= 0)
        return;
    bv_matrix_load_diagonal(band->density, WIDENING * excess);
    bv_matrix_free(band->precision);
    band->precision = bv_matrix_inverse(band->density);
}

void bv_band_model_widen(BvBandModel *model, const BvMatrix *wave, double length)
{
    g_autoptr(BvMatrix) spectrum = bv_spectrum_of(wave), powers = bv_matrix_column_powers(spectrum);
    double bin_hz = model->bin_hz * model->length / (2 * (spectrum->cols - 1));
    Widening widening = {model};
    for (int k = 0; k < model->count; k++) {
        double sum = 0, width = G_MINFLOAT;
        for (int i = 0; i < powers->cols; i++) {
            double share = bv_band_share(model, k, i * bin_hz);
            sum += share * powers->data[i];
            width += share;
        }
        widening.powers[k] = sum / (width * length * wave->rows);
    }
    bv_parallel_for(model->count, widen_band, &widening);
}

void bv_band_model_free(BvBandModel *model)
{
    for (int k = 0; k < model->count; k++) {
        g_free(model->bands[k].roots);
        bv_matrix_free(model->bands[k].density);
        bv_matrix_free(model->bands[k].precision);
    }
    g_free(model);
}
