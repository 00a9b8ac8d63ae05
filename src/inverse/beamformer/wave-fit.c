#include "inverse/beamformer/wave-fit.h"

#define STIFFNESS 8.0 /* 1 / κ² */
#define ROUNDS 4

static BvBandParts parts_at(const BvBandSplit *split, const BvBandModel *model, double width_s,
                            double time_s, double noise)
{
    int rank = model->precisions[0]->rows / 2;
    BvBandParts out = {bv_matrix_new(2 * model->count, rank)};
    double scale = 2 / (split->length * noise);
    for (int k = 0; k < model->count; k++) {
        const BvBandBins *band = &split->bands[k];
        g_autofree double *gains = g_new0(double, band->bins->cols + 1);
        for (int i = 0; i < band->bins->cols; i++)
            gains[i] = band->roots[i] *
                       bv_peak_spectrum(width_s, bv_band_split_hz(split, band->first_bin + i));
        out.energies[k] = scale * bv_dot(band->bins->cols, gains, gains);
        g_autoptr(BvMatrix) value = bv_band_value_at(split, k, gains, time_s),
                            part = bv_matrix_ab(model->precisions[k], value);
        bv_axpy(2 * rank, scale, part->data, BV_ROW(out.parts, 2 * k));
    }
    return out;
}

BvWave *bv_wave_new(const BvBandSplit *split, const BvBandModel *model, const BvMatch *match,
                    const BvEvidence evidence[BV_N_WIDTHS])
{
    int rank = model->precisions[0]->rows / 2;
    BvWave *wave = g_new0(BvWave, 1);
    wave->n_bands = model->count;
    wave->precisions = bv_matrix_new(model->count * rank, rank);
    for (int k = 0; k < model->count; k++)
        for (int i = 0; i < rank; i++)
            bv_axpy(rank, 1, BV_ROW(model->precisions[k], i),
                    BV_ROW(wave->precisions, k * rank + i));
    for (int w = 0; w < BV_N_WIDTHS; w++) {
        const BvStretch *output = &match->filters[w].event;
        wave->widths[w] =
            parts_at(split, model, bv_widths_s[w],
                     output->start_s + evidence[w].sample / output->rate_hz, evidence[w].noise);
    }
    return wave;
}

void bv_wave_free(BvWave *wave)
{
    for (int w = 0; w < BV_N_WIDTHS; w++)
        bv_matrix_free(wave->widths[w].parts);
    bv_matrix_free(wave->precisions);
    g_free(wave);
}

/* Bands × axes²: Gᵀ Re Cₖ⁻¹ G. */
static BvMatrix *grams_of(const BvWave *wave, const BvMatrix *field)
{
    int rank = field->rows, axes = field->cols;
    g_autoptr(BvMatrix) weighted = bv_matrix_ab(wave->precisions, field);
    BvMatrix *grams = bv_matrix_new(wave->n_bands, axes * axes);
    for (int k = 0; k < wave->n_bands; k++)
        for (int i = 0; i < rank; i++)
            for (int a = 0; a < axes; a++)
                for (int b = 0; b < axes; b++)
                    BV_AT(grams, k, a * axes + b) +=
                        BV_AT(field, i, a) * BV_AT(weighted, k * rank + i, b);
    return grams;
}

static double factor_power(const BvWaveFit *fit, int k)
{
    const double *c = fit->factors + 2 * (gsize)k;
    return c[0] * c[0] + c[1] * c[1];
}

/* Least squares for the moment, with the factors held. `overlaps` is the parts times the field. */
static void fit_moment(BvWaveFit *fit, const double *energies, const BvMatrix *grams,
                       const BvMatrix *overlaps)
{
    int axes = overlaps->cols;
    double overlap[3] = {0};
    g_autoptr(BvMatrix) gram = bv_matrix_new(axes, axes);
    for (int k = 0; k < grams->rows; k++)
        for (int i = 0; i < grams->cols; i++)
            gram->data[i] += factor_power(fit, k) * energies[k] * BV_AT(grams, k, i);
    for (int row = 0; row < overlaps->rows; row++)
        for (int a = 0; a < axes; a++)
            overlap[a] += fit->factors[row] * BV_AT(overlaps, row, a);
    bv_matrix_load_diagonal(gram, BV_GRAM_LOADING);
    g_autoptr(BvMatrix) inverse = bv_matrix_inverse(gram);
    for (int a = 0; a < axes; a++)
        fit->moment[a] = bv_dot(axes, BV_ROW(inverse, a), overlap);
    fit->score = bv_dot(axes, fit->moment, overlap) - fit->cost;
}

/* The same for the factors, with the moment held. */
static void fit_factors(BvWaveFit *fit, const double *energies, const BvMatrix *grams,
                        const BvMatrix *overlaps)
{
    int axes = overlaps->cols;
    fit->cost = 0;
    for (int k = 0; k < grams->rows; k++) {
        double response = 0, re = 0, im = 0, *c = fit->factors + 2 * (gsize)k;
        for (int a = 0; a < axes; a++) {
            re += fit->moment[a] * BV_AT(overlaps, 2 * k, a);
            im += fit->moment[a] * BV_AT(overlaps, 2 * k + 1, a);
            for (int b = 0; b < axes; b++)
                response += fit->moment[a] * BV_AT(grams, k, a * axes + b) * fit->moment[b];
        }
        c[0] = (re + STIFFNESS) / (energies[k] * response + STIFFNESS);
        c[1] = im / (energies[k] * response + STIFFNESS);
        fit->cost += STIFFNESS * ((c[0] - 1) * (c[0] - 1) + c[1] * c[1]);
    }
}

BvWaveFit bv_wave_fit(const BvWave *wave, const BvMatrix *field)
{
    g_autoptr(BvMatrix) grams = grams_of(wave, field);
    BvWaveFit best = {0};
    for (int w = 0; w < BV_N_WIDTHS; w++) {
        const BvBandParts *parts = &wave->widths[w];
        g_autoptr(BvMatrix) overlaps = bv_matrix_ab(parts->parts, field);
        BvWaveFit fit = {w};
        for (int round = 0; round <= ROUNDS; round++) {
            fit_factors(&fit, parts->energies, grams, overlaps); /* all 1 while the moment is 0 */
            fit_moment(&fit, parts->energies, grams, overlaps);
        }
        if (w == 0 || fit.score > best.score)
            best = fit;
    }
    return best;
}

BvMatrix *bv_wave_filter(const BvWave *wave, const BvWaveFit *fit, const BvMatrix *mixing,
                         BvMatrix **vector)
{
    int rank = mixing->rows;
    const BvBandParts *parts = &wave->widths[fit->width];
    g_autoptr(BvMatrix) response = bv_matrix_new(rank, rank), output = bv_matrix_new(1, rank);
    for (int k = 0; k < wave->n_bands; k++)
        bv_axpy(rank * rank, factor_power(fit, k) * parts->energies[k],
                BV_ROW(wave->precisions, k * rank), response->data);
    for (int row = 0; row < parts->parts->rows; row++)
        bv_axpy(rank, fit->factors[row], BV_ROW(parts->parts, row), output->data);
    g_autoptr(BvMatrix) whitener = bv_matrix_whitener(response),
                        root = bv_matrix_ab(whitener, response);
    *vector = bv_matrix_abt(output, whitener);
    return bv_matrix_ab(root, mixing);
}
