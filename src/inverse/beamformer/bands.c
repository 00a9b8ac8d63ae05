#include "inverse/beamformer/bands.h"

#include "dsp/fft.h"
#include "dsp/filter.h"

#include <math.h>
#include <string.h>

#define PADDING_S 1.5
#define FIRST_CENTRE_HZ 1.0
#define NARROWEST_HZ 2.4
#define GROWTH 0.27
#define HIGHEST_RESOLVED_HZ 100.0
/* Independent samples that a band should have for each component. */
#define SAMPLES_PER_COMPONENT 5
#define LOADING 2e-4
/* Of the density near FLOOR_HZ. A band that a filter has emptied would otherwise seem noiseless. */
#define NOISE_FLOOR 1e-3
#define FLOOR_HZ 20.0
#define NEARBY_WEIGHT 2
#define NEARBY_S 3.0
#define PLAIN_OVER_BACKGROUND 3
#define MODEL_ERROR 0.02 /* a share of the power */

BvBandPlan bv_band_plan(double rate_hz, int rank, double background_s)
{
    BvBandPlan plan = {0};
    double least_hz = MAX(NARROWEST_HZ, SAMPLES_PER_COMPONENT * rank / background_s);
    double hz = MIN(FIRST_CENTRE_HZ, rate_hz / 4);
    do {
        plan.centres_hz[plan.count++] = hz;
        hz += MAX(least_hz, hz * (hz < HIGHEST_RESOLVED_HZ ? GROWTH : 2));
    } while (hz < 0.9 * rate_hz / 2 && plan.count < BV_MOST_BANDS);
    return plan;
}

/* √hₖ: a quarter sine up from the centre below, and down to the centre above. */
static double root_at(const BvBandPlan *plan, int k, double hz)
{
    const double *centres = plan->centres_hz;
    int other = hz < centres[k] ? k - 1 : k + 1;
    if (other < 0 || other == plan->count)
        return 1;
    return cos(G_PI_2 * MIN((hz - centres[k]) / (centres[other] - centres[k]), 1));
}

double bv_band_split_hz(const BvBandSplit *split, int bin)
{
    return bin * split->rate_hz / split->length;
}

static void lay_out_band(BvBandSplit *split, int k, int rank)
{
    const BvBandPlan *plan = &split->plan;
    double bins_per_hz = split->length / split->rate_hz;
    BvBandBins *band = &split->bands[k];
    band->first_bin = k == 0 ? 0 : (int)ceil(plan->centres_hz[k - 1] * bins_per_hz);
    int last =
        k == plan->count - 1 ? split->length / 2 : (int)(plan->centres_hz[k + 1] * bins_per_hz);
    band->bins = bv_matrix_new(2 * rank, last + 1 - band->first_bin);
    band->roots = g_new(double, band->bins->cols + 1);
    for (int i = 0; i < band->bins->cols; i++)
        band->roots[i] = root_at(plan, k, bv_band_split_hz(split, band->first_bin + i));
    band->width = bv_dot(band->bins->cols, band->roots, band->roots);
}

/* Mirrored and faded out, so that the transform's wrap-around makes no step. */
static void pad(const BvBandSplit *split, const double *samples, int count, double *padded)
{
    int padding = split->padding;
    memcpy(padded + padding, samples, sizeof(double) * count);
    bv_mirror(padded + padding, count, padding, padding);
    for (int i = 0; i < padding; i++) {
        double x = (double)i / padding, fade = x * x * (3 - 2 * x);
        padded[i] *= fade;
        padded[count + 2 * padding - 1 - i] *= fade;
    }
}

BvBandSplit *bv_band_split_new(const BvStretch *stretch, const BvBandPlan *plan)
{
    const BvMatrix *data = stretch->data;
    int padding = (int)(PADDING_S * stretch->rate_hz);
    BvBandSplit *split = g_new0(BvBandSplit, 1);
    *split = (BvBandSplit){*plan, stretch->start_s - padding / stretch->rate_hz, stretch->rate_hz,
                           bv_fft_length(data->cols + 2 * padding), .padding = padding};
    for (int k = 0; k < plan->count; k++)
        lay_out_band(split, k, data->rows);
    g_autofree double *padded = g_new0(double, split->length);
    g_autofree BvComplex *spectrum = g_new(BvComplex, split->length / 2 + 1);
    for (int row = 0; row < data->rows; row++) {
        pad(split, BV_ROW(data, row), data->cols, padded);
        bv_fft_forward(split->length, padded, spectrum);
        for (BvBandBins *band = split->bands; band < split->bands + plan->count; band++) {
            for (int i = 0; i < band->bins->cols; i++) {
                BV_AT(band->bins, row, i) = band->roots[i] * creal(spectrum[band->first_bin + i]);
                BV_AT(band->bins, data->rows + row, i) =
                    band->roots[i] * cimag(spectrum[band->first_bin + i]);
            }
        }
    }
    return split;
}

void bv_band_split_free(BvBandSplit *split)
{
    for (int k = 0; k < split->plan.count; k++) {
        g_free(split->bands[k].roots);
        bv_matrix_free(split->bands[k].bins);
    }
    g_free(split);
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

BvMatrix *bv_band_value_at(const BvBandSplit *split, int k, const double *gains, double time_s)
{
    const BvBandBins *band = &split->bands[k];
    g_autoptr(BvMatrix) turns = bv_matrix_new(2, band->bins->cols);
    double radians = 2 * G_PI * bv_band_split_hz(split, 1) * (time_s - split->start_s);
    BvComplex step = cexp(I * radians), turn = cexp(I * radians * band->first_bin);
    for (int i = 0; i < turns->cols; i++) {
        BV_AT(turns, 0, i) = (gains ? gains[i] : 1) * creal(turn);
        BV_AT(turns, 1, i) = (gains ? gains[i] : 1) * cimag(turn);
        turn *= step;
    }
    g_autoptr(BvMatrix) sums = bv_matrix_abt(band->bins, turns);
    int rank = sums->rows / 2;
    BvMatrix *value = bv_matrix_new(2 * rank, 1);
    for (int i = 0; i < rank; i++) {
        value->data[i] = BV_AT(sums, i, 0) - BV_AT(sums, rank + i, 1);
        value->data[rank + i] = BV_AT(sums, i, 1) + BV_AT(sums, rank + i, 0);
    }
    return value;
}

void bv_band_accumulate(const BvBandBins *band, const BvMatrix *bins, double gain,
                        BvMatrix *spectrum)
{
    int count = MIN(bins->cols, spectrum->cols - band->first_bin);
    for (int row = 0; row < bins->rows; row++)
        for (int i = 0; i < count; i++)
            BV_AT(spectrum, row, band->first_bin + i) +=
                gain * band->roots[i] * BV_AT(bins, row, i);
}

BvMatrix *bv_band_synthesise(const BvBandSplit *split, const BvMatrix *spectrum,
                             const double *gains, int length)
{
    int rows = spectrum->rows / 2;
    BvMatrix *signals = bv_matrix_new(rows, length);
    g_autofree BvComplex *bins = g_new(BvComplex, length / 2 + 1);
    for (int row = 0; row < rows; row++) {
        for (int i = 0; i <= length / 2; i++)
            bins[i] = (gains ? gains[i] : 1) / split->length *
                      (BV_AT(spectrum, row, i) + I * BV_AT(spectrum, rows + row, i));
        bv_fft_backward(length, bins, BV_ROW(signals, row));
    }
    return signals;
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

static BvMatrix *density_of(const BvBandSplit *split, int k, const BvBackground *background,
                            double event_s)
{
    g_autoptr(BvMatrix) envelope = bv_band_envelope(split->bands[k].bins);
    g_autofree double *roots = g_new(double, envelope->cols);
    for (int i = 0; i < envelope->cols; i++) {
        double time_s =
            split->start_s + (double)i / envelope->cols * split->length / split->rate_hz;
        gboolean is_used = bv_background_use_at(background, time_s) == BV_USE_BACKGROUND;
        roots[i] = is_used ? sqrt(1 + NEARBY_WEIGHT * exp(-fabs(time_s - event_s) / NEARBY_S)) : 0;
    }
    for (int row = 0; row < envelope->rows; row++)
        for (int i = 0; i < envelope->cols; i++)
            BV_AT(envelope, row, i) *= roots[i];
    double weight = MAX(bv_dot(envelope->cols, roots, roots), 1);
    BvMatrix *density =
        bv_matrix_aat(envelope, 1 / (weight * split->bands[k].width * split->length));
    make_hermitian(density);
    return density;
}

BvBandModel *bv_band_model_new(const BvBandSplit *split, const BvBackground *background,
                               double event_s)
{
    BvBandModel *model = g_new0(BvBandModel, 1);
    model->count = split->plan.count;
    g_autoptr(GPtrArray) densities = g_ptr_array_new_with_free_func(g_free);
    double floor_level = 0;
    for (int k = 0; k < model->count; k++) {
        BvMatrix *density = density_of(split, k, background, event_s);
        g_ptr_array_add(densities, density);
        double share = pow(root_at(&split->plan, k, FLOOR_HZ), 2);
        for (int i = 0; i < density->rows; i++)
            floor_level += NOISE_FLOOR * share * BV_AT(density, i, i) / density->rows;
    }
    for (int k = 0; k < model->count; k++) {
        BvMatrix *density = densities->pdata[k];
        bv_matrix_load_diagonal(density, LOADING);
        for (int i = 0; i < density->rows; i++) {
            BV_AT(density, i, i) += floor_level;
            model->levels[k] += BV_AT(density, i, i) / density->rows;
        }
        model->precisions[k] = bv_matrix_inverse(density);
    }
    return model;
}

void bv_band_model_widen(BvBandModel *model, const BvBandSplit *split, double event_s)
{
    for (int k = 0; k < model->count; k++) {
        g_autoptr(BvMatrix) value = bv_band_value_at(split, k, NULL, event_s);
        g_autoptr(BvMatrix) weighted = bv_matrix_ab(model->precisions[k], value);
        double unit = split->bands[k].width * split->length * value->rows / 2;
        double plain = bv_dot(value->rows, value->data, value->data) / (unit * model->levels[k]);
        double white = bv_dot(value->rows, value->data, weighted->data) / unit;
        /* A burst of alpha or of one noisy channel is large too, but not once whitened. */
        double excess = MIN(plain, white) - PLAIN_OVER_BACKGROUND;
        if (excess <= 0)
            continue;
        g_autoptr(BvMatrix) density = bv_matrix_inverse(model->precisions[k]);
        bv_matrix_load_diagonal(density, MODEL_ERROR * excess);
        bv_matrix_free(model->precisions[k]);
        model->precisions[k] = bv_matrix_inverse(density);
    }
}

void bv_band_model_free(BvBandModel *model)
{
    for (int k = 0; k < model->count; k++)
        bv_matrix_free(model->precisions[k]);
    g_free(model);
}
