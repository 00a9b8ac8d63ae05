#include "signal/cleaning/context.h"

#include <string.h>

#define MOST_WITNESSES 4

BvMatrix *bv_context_filter(const BvContext *context, const BvMatrix *rows,
                            BvFilterSettings filters)
{
    BvMatrix *filtered = bv_matrix_copy(rows);
    BvFilter filter = bv_filter_design(filters, context->rate_hz);
    bv_filter_apply_matrix(&filter, filtered, filter.settling);
    return filtered;
}

/* It may have another rate than the leads. */
static gboolean read_witness(const BvContext *context, int channel, double *row, GError **error)
{
    BvRecording *recording = context->wiring->recording;
    BvWiring alone = {recording, recording->channels[channel].rate_hz, 1, &(BvLead){channel}};
    int stride = (int)MAX(alone.rate_hz / context->rate_hz, 1);
    g_auto(BvDecimated) read = {0};
    if (!bv_decimated_read(&read, &alone, BV_NO_FILTERS, context->segment, context->interval,
                           stride, G_MAXINT16, NULL, error))
        return FALSE;
    int last = read.samples->cols - 1;
    for (int k = 0; k < context->read.samples->cols; k++) {
        double time_s = context->read.start_s + k / context->rate_hz,
               place = CLAMP((time_s - read.start_s) * alone.rate_hz / stride, 0, last);
        int before = (int)place;
        const double *x = read.samples->data;
        row[k] = x[before] + (place - before) * (x[MIN(before + 1, last)] - x[before]);
    }
    return TRUE;
}

BvMatrix *bv_context_witnesses(const BvContext *context, BvPolygraphy kind, GError **error)
{
    const BvRecording *recording = context->wiring->recording;
    g_autoptr(BvMatrix) rows = bv_matrix_new(MOST_WITNESSES, context->read.samples->cols);
    int count = 0;
    for (int i = 0; i < recording->n_channels && count < MOST_WITNESSES; i++)
        if (bv_witness_kind(&recording->channels[i]) == kind &&
            !read_witness(context, i, BV_ROW(rows, count++), error))
            return NULL;
    return bv_matrix_slice(rows, 0, count, 0, rows->cols);
}

BvMatrix *bv_context_covariance(const BvContext *context, const BvMatrix *rows, double share)
{
    const BvWiring *wiring = context->wiring;
    BvMatrix *covariance = bv_matrix_aat(rows, 1.0 / rows->cols);
    /* Of the electrodes, so that a noisy reference does not count. */
    g_autoptr(BvMatrix) leads = bv_matrix_slice(covariance, 0, wiring->n_leads, 0, wiring->n_leads);
    g_autoptr(BvMatrix) mixed = bv_matrix_ab(wiring->potentials, leads);
    double variance = bv_dot(mixed->rows * mixed->cols, mixed->data, wiring->potentials->data) /
                      wiring->n_electrodes;
    for (int i = 0; i < covariance->rows; i++)
        BV_AT(covariance, i, i) += share * MAX(variance, 1);
    return covariance;
}

void bv_context_add_source(const BvContext *context, GArray *sources, const double *field,
                           const double *waveform)
{
    BvArtefactSource source = {g_memdup2(field, sizeof(double) * context->wiring->n_leads),
                               g_memdup2(waveform, sizeof(double) * context->read.samples->cols)};
    g_array_append_val(sources, source);
}
