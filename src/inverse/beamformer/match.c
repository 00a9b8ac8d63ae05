#include "inverse/beamformer/match.h"

#include "dsp/fft.h"

/* The narrowest peak has nothing above half of this, so faster recordings are thinned. */
#define FASTEST_OUTPUT_HZ 300.0
#define NEIGHBOURS_FROM_S 0.12
#define NEIGHBOURS_TO_S 0.6
#define NEIGHBOUR_STEP_S 0.01
/* For a normal variable, the median square is this share of the variance. */
#define MEDIAN_SQUARE 0.455
#define OWN_FIELD_SHARE 0.4

const double bv_widths_s[BV_N_WIDTHS] = {0.009, 0.018, 0.036};

double bv_peak_spectrum(double width_s, double hz)
{
    double x = 2 * G_PI * hz * width_s;
    return exp(-x * x / 2);
}

static int output_length(const BvBandSplit *split)
{
    return MIN(split->length,
               bv_fft_length((int)(split->length * FASTEST_OUTPUT_HZ / split->rate_hz)));
}

/* C(f)⁻¹ X(f) */
static BvMatrix *whitened_twice(const BvBandModel *model, const BvBandSplit *split)
{
    BvMatrix *spectrum = bv_matrix_new(model->precisions[0]->rows, output_length(split) / 2 + 1);
    for (int k = 0; k < model->count && split->bands[k].first_bin < spectrum->cols; k++) {
        g_autoptr(BvMatrix) bins = bv_matrix_ab(model->precisions[k], split->bands[k].bins);
        bv_band_accumulate(&split->bands[k], bins, 1, spectrum);
    }
    return spectrum;
}

/* A = Σ T(f)² Re C(f)⁻¹: both the filter's response to a peak, and its covariance on background. */
static BvMatrix *response_of(const BvBandModel *model, const BvBandSplit *split, double width_s)
{
    int rank = model->precisions[0]->rows / 2;
    BvMatrix *response = bv_matrix_new(rank, rank);
    for (int k = 0; k < model->count; k++) {
        const BvBandBins *band = &split->bands[k];
        double energy = 0;
        for (int i = 0; i < band->bins->cols; i++)
            energy +=
                pow(band->roots[i] *
                        bv_peak_spectrum(width_s, bv_band_split_hz(split, band->first_bin + i)),
                    2);
        g_autoptr(BvMatrix) real_part = bv_matrix_slice(model->precisions[k], 0, rank, 0, rank);
        bv_matrix_add(response, 2 * energy / split->length, real_part);
    }
    return response;
}

static BvStretch output_of(const BvBandSplit *split, const BvMatrix *spectrum, double width_s,
                           const BvMatrix *whitener)
{
    int length = output_length(split);
    g_autofree double *gains = g_new(double, spectrum->cols);
    for (int i = 0; i < spectrum->cols; i++)
        gains[i] = bv_peak_spectrum(width_s, bv_band_split_hz(split, i));
    g_autoptr(BvMatrix) filtered = bv_band_synthesise(split, spectrum, gains, length);
    return (BvStretch){split->start_s, split->rate_hz * length / split->length,
                       bv_matrix_ab(whitener, filtered)};
}

BvMatch *bv_match_new(const BvBandModel *model, const BvMatrix *mixing, const BvBandSplit *event,
                      const BvBandSplit *background)
{
    BvMatch *match = g_new0(BvMatch, 1);
    g_autoptr(BvMatrix) of_event = whitened_twice(model, event);
    g_autoptr(BvMatrix) of_background =
        background == event ? NULL : whitened_twice(model, background);
    for (int w = 0; w < BV_N_WIDTHS; w++) {
        BvMatchedFilter *filter = &match->filters[w];
        g_autoptr(BvMatrix) response = response_of(model, event, bv_widths_s[w]),
                            whitener = bv_matrix_whitener(response);
        g_autoptr(BvMatrix) root = bv_matrix_ab(whitener, response);
        filter->fields = bv_matrix_ab(root, mixing);
        filter->event = output_of(event, of_event, bv_widths_s[w], whitener);
        filter->background = of_background
                                 ? output_of(background, of_background, bv_widths_s[w], whitener)
                                 : filter->event;
    }
    return match;
}

void bv_match_free(BvMatch *match)
{
    for (BvMatchedFilter *filter = match->filters; filter < match->filters + BV_N_WIDTHS;
         filter++) {
        if (filter->background.data != filter->event.data)
            bv_matrix_free(filter->background.data);
        bv_matrix_free(filter->event.data);
        bv_matrix_free(filter->fields);
    }
    g_free(match);
}

/* Rank × samples: the output on both sides of a sample, clear of its own peak. */
static BvMatrix *neighbours_of(const BvStretch *output, int sample)
{
    int each_side = (int)((NEIGHBOURS_TO_S - NEIGHBOURS_FROM_S) / NEIGHBOUR_STEP_S);
    const BvMatrix *data = output->data;
    BvMatrix *neighbours = bv_matrix_new(data->rows, 2 * each_side);
    for (int i = 0; i < each_side; i++) {
        int lag = (int)((NEIGHBOURS_FROM_S + i * NEIGHBOUR_STEP_S) * output->rate_hz);
        for (int row = 0; row < data->rows; row++) {
            BV_AT(neighbours, row, i) = BV_AT(data, row, MAX(sample - lag, 0));
            BV_AT(neighbours, row, each_side + i) =
                BV_AT(data, row, MIN(sample + lag, data->cols - 1));
        }
    }
    return neighbours;
}

BvEvidence bv_evidence_at(const BvStretch *output, double time_s, double reach_s)
{
    int rank = output->data->rows, last = output->data->cols - 1;
    int from = CLAMP(bv_stretch_index(output, time_s - reach_s), 0, last);
    int to = CLAMP(bv_stretch_index(output, time_s + reach_s), from, last);
    g_autoptr(BvMatrix) nearby = bv_matrix_slice(output->data, 0, rank, from, to + 1 - from);
    g_autoptr(BvMatrix) powers = bv_matrix_column_powers(nearby);
    int best = 0;
    for (int i = 1; i < powers->cols; i++)
        if (powers->data[i] > powers->data[best])
            best = i;
    g_autoptr(BvMatrix) neighbours = neighbours_of(output, from + best),
                        usual = bv_matrix_column_powers(neighbours);
    BvEvidence evidence = {bv_matrix_new(1, rank), from + best,
                           MAX(bv_quantile(usual->cols, usual->data, 0.5) / rank, 1e-12)};
    for (int row = 0; row < rank; row++)
        evidence.vector->data[row] = BV_AT(nearby, row, best) / sqrt(evidence.noise);
    return evidence;
}

double bv_evidence_contrast(const BvStretch *output, const BvEvidence *evidence,
                            const BvMatrix *fit)
{
    double power = bv_dot(fit->cols, fit->data, fit->data);
    if (power <= 0)
        return 0;
    g_autoptr(BvMatrix) neighbours = neighbours_of(output, evidence->sample);
    g_autoptr(BvMatrix) along = bv_matrix_ab(fit, neighbours),
                        squares = bv_matrix_column_powers(along);
    double own =
        bv_quantile(squares->cols, squares->data, 0.5) / (MEDIAN_SQUARE * power * evidence->noise);
    return power / (1 - OWN_FIELD_SHARE + OWN_FIELD_SHARE * own);
}
