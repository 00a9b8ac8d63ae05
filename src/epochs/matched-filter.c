#include "epochs/matched-filter.h"

#include "base/parallel.h"

#include <math.h>

#define NEIGHBOURS_FROM_S 0.12
#define NEIGHBOURS_TO_S 0.6
#define NEIGHBOUR_STEP_S 0.01
/* For a normal variable, the median square is this share of the variance. */
#define MEDIAN_SQUARE 0.455
#define OWN_FIELD_SHARE 0.4

const double bv_peak_widths_s[BV_N_PEAK_WIDTHS] = {0.009, 0.018, 0.036};

double bv_peak_spectrum(double width_s, double hz)
{
    double x = 2 * G_PI * hz * width_s;
    return x < 12 ? exp(-x * x / 2) : 0; /* short of the slow subnormal numbers */
}

/* A = Σ T(f)² Re C(f)⁻¹: both the filter's response to a peak, and its covariance on background. */
static BvMatrix *response_of(const BvBandModel *model, const double *gains)
{
    int rank = model->bands[0].precision->rows / 2;
    BvMatrix *response = bv_matrix_new(rank, rank);
    for (const BvCovarianceBand *band = model->bands; band < model->bands + model->count; band++) {
        double energy = 0;
        for (int i = 0; i < band->n_bins; i++)
            energy += pow(band->roots[i] * gains[band->first_bin + i], 2);
        g_autoptr(BvMatrix) real_part = bv_matrix_slice(band->precision, 0, rank, 0, rank);
        bv_matrix_add(response, 2 * energy / model->length, real_part);
    }
    return response;
}

typedef struct {
    BvMatchedFilter *filters;
    const BvBandModel *model;
    const BvMatrix *weighed;
    const BvTimebase *timebase;
} Run;

static void run_filter(int width, gpointer data)
{
    const Run *run = data;
    g_autofree double *gains = g_new0(double, run->weighed->cols);
    for (int i = 0; i < run->weighed->cols; i++)
        gains[i] = bv_peak_spectrum(bv_peak_widths_s[width], i * run->model->bin_hz);
    g_autoptr(BvMatrix) response = response_of(run->model, gains),
                        whitener = bv_matrix_whitener(response);
    g_autoptr(BvMatrix) filtered = bv_spectrum_synthesise(
        run->weighed, gains, run->timebase->n_blocks * run->timebase->block_length);
    run->filters[width] = (BvMatchedFilter){
        run->timebase->rate_hz, bv_matrix_ab(whitener, response), bv_matrix_ab(whitener, filtered)};
}

void bv_matched_filters_run(BvMatchedFilter *filters, const BvBandModel *model,
                            const BvMatrix *weighed, const BvTimebase *timebase)
{
    bv_parallel_for(BV_N_PEAK_WIDTHS, run_filter, &(Run){filters, model, weighed, timebase});
}

void bv_matched_filters_clear(BvMatchedFilter *filters)
{
    for (int w = 0; w < BV_N_PEAK_WIDTHS; w++) {
        g_clear_pointer(&filters[w].root, bv_matrix_free);
        g_clear_pointer(&filters[w].output, bv_matrix_free);
    }
}

/* Rank × samples: the output on both sides of a column, clear of its own peak. */
static BvMatrix *neighbours_of(const BvMatchedFilter *filter, int column)
{
    int each_side = (int)((NEIGHBOURS_TO_S - NEIGHBOURS_FROM_S) / NEIGHBOUR_STEP_S);
    const BvMatrix *output = filter->output;
    BvMatrix *neighbours = bv_matrix_new(output->rows, 2 * each_side);
    for (int row = 0; row < output->rows; row++) {
        for (int i = 0; i < each_side; i++) {
            int lag = (int)((NEIGHBOURS_FROM_S + i * NEIGHBOUR_STEP_S) * filter->rate_hz);
            BV_AT(neighbours, row, i) = BV_AT(output, row, MAX(column - lag, 0));
            BV_AT(neighbours, row, each_side + i) =
                BV_AT(output, row, MIN(column + lag, output->cols - 1));
        }
    }
    return neighbours;
}

double bv_matched_filter_noise(const BvMatchedFilter *filter, int column)
{
    g_autoptr(BvMatrix) neighbours = neighbours_of(filter, column),
                        powers = bv_matrix_column_powers(neighbours);
    return MAX(bv_quantile(powers->cols, powers->data, 0.5) / neighbours->rows, 1e-12);
}

BvEvidence bv_evidence_at(const BvMatchedFilter *filter, int column, double reach_s)
{
    int reach = (int)lround(reach_s * filter->rate_hz);
    g_autoptr(BvMatrix) nearby = bv_columns_around(filter->output, column, reach, reach),
                        powers = bv_matrix_column_powers(nearby);
    int best = bv_index_of_largest(powers->cols, powers->data);
    BvEvidence evidence = {bv_matrix_new(1, nearby->rows), column - reach + best};
    evidence.noise = bv_matched_filter_noise(filter, evidence.column);
    for (int row = 0; row < nearby->rows; row++)
        evidence.vector->data[row] = BV_AT(nearby, row, best) / sqrt(evidence.noise);
    return evidence;
}

double bv_evidence_contrast(const BvMatchedFilter *filter, const BvEvidence *evidence,
                            const BvMatrix *fit)
{
    double power = bv_dot(fit->cols, fit->data, fit->data);
    if (power <= 0)
        return 0;
    g_autoptr(BvMatrix) neighbours = neighbours_of(filter, evidence->column);
    g_autoptr(BvMatrix) along = bv_matrix_ab(fit, neighbours),
                        squares = bv_matrix_column_powers(along);
    double own =
        bv_quantile(squares->cols, squares->data, 0.5) / (MEDIAN_SQUARE * power * evidence->noise);
    return power / (1 - OWN_FIELD_SHARE + OWN_FIELD_SHARE * own);
}
