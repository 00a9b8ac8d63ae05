#include "detect/finding.h"

#define SPAN_WIDTHS 2.5
#define FAINT_POWER 2 /* times the background's */
#define SAME_PHASE 3  /* samples */

static void pack(int n, const double *values, gint8 *bytes)
{
    double size = bv_largest_size(n, values) + 1e-30;
    for (int i = 0; i < n; i++)
        bytes[i] = (gint8)lround(G_MAXINT8 * values[i] / size);
}

BvFinding bv_finding_at(const BvBlock *block, const BvScale *scale, int sample, const BvView *view)
{
    BvView measured;
    if (!view) {
        bv_column(scale->samples, sample, measured.field);
        bv_column(scale->samples, sample, measured.weights);
        view = &measured;
    }
    double around[3];
    bv_project(scale->samples, view->weights, sample - 1, 3, around);
    int top = bv_index_of_largest_size(block->samples->rows, view->field);
    double peak_s = block->start_s + (sample + bv_peak_offset(around)) / BV_DETECTOR_RATE_HZ;
    BvFinding finding = {
        {peak_s, bv_interval_around(peak_s, SPAN_WIDTHS * scale->width / BV_DETECTOR_RATE_HZ),
         .amplitude_uv = BV_AT(block->samples, top, sample),
         .electrode = block->wiring->names[top]}};
    pack(block->samples->rows, view->field, finding.field);
    pack(block->samples->rows, view->weights, finding.weights);
    return finding;
}

/* The waveform that the view's weights bring out, in the view's field. */
static BvMatrix *seen_through_view(const BvFinding *finding, const BvMatrix *wave)
{
    g_autoptr(BvMatrix) field = bv_matrix_new(wave->rows, 1),
                        weights = bv_matrix_new(1, wave->rows);
    for (int i = 0; i < wave->rows; i++) {
        field->data[i] = finding->field[i];
        weights->data[i] = finding->weights[i];
    }
    bv_matrix_scale_row(weights, 0, 1 / fmax(bv_dot(wave->rows, field->data, weights->data), 1));
    g_autoptr(BvMatrix) waveform = bv_matrix_ab(weights, wave);
    return bv_matrix_ab(field, waveform);
}

/* The loudest peaks of the wave's power, which lies around `sample`. */
static void note_phases(BvFinding *finding, const BvBlock *block, int sample, const BvMatrix *wave)
{
    g_autoptr(BvMatrix) powers = bv_matrix_column_powers(wave);
    const double *power = powers->data + BV_SIGNATURE_REACH;
    double peaks[2 * BV_MOST_LAG + 1] = {0}, field[BV_MOST_SENSORS];
    for (int lag = -BV_MOST_LAG; lag <= BV_MOST_LAG; lag++)
        if (power[lag] >= MAX(power[lag - 1], power[lag + 1]))
            peaks[BV_MOST_LAG + lag] = power[lag];
    for (finding->n_phases = 0; finding->n_phases < BV_MOST_PHASES; finding->n_phases++) {
        int loudest = bv_index_of_largest(G_N_ELEMENTS(peaks), peaks), lag = loudest - BV_MOST_LAG;
        if (peaks[loudest] == 0)
            break;
        peaks[loudest] = 0;
        bv_column(wave, BV_SIGNATURE_REACH + lag, field);
        int top = bv_index_of_largest_size(wave->rows, field);
        finding->phases[finding->n_phases] = (BvPhase){
            (float)BV_AT(block->samples, top, sample + lag), (gint8)lag, block->sensor_of[top]};
    }
}

/* From 0 for a wave that is no louder than the background, towards 1 for one that towers over it.
 */
static double plainness_of(const BvMatrix *weighted)
{
    g_autoptr(BvMatrix) powers = bv_matrix_column_powers(weighted);
    const double *near = powers->data + BV_SIGNATURE_REACH - BV_TEMPLATE_REACH;
    double power = bv_mean(2 * BV_TEMPLATE_REACH + 1, near);
    return fmax(1 - pow(FAINT_POWER / (power + 1e-30), 2), 0);
}

/* A plain wave is taken as measured. Around a faint one the background is louder than the wave, and
 * would be matched in its place, so that one is taken through its view. */
void bv_finding_sign(BvFinding *finding, const BvBlock *block, const BvMatrix *weights)
{
    G_STATIC_ASSERT(BV_MOST_LAG < BV_BLOCK_EDGE);
    int sample = (int)lround((finding->event.peak_s - block->start_s) * BV_DETECTOR_RATE_HZ);
    g_autoptr(BvMatrix) wave = bv_wave_around(block, sample),
                        measured = bv_matrix_ab(weights, wave),
                        seen = seen_through_view(finding, wave);
    bv_matrix_add(wave, -1, seen);
    bv_matrix_add(seen, plainness_of(measured), wave);
    g_autoptr(BvMatrix) weighted = bv_matrix_ab(weights, seen);
    finding->middle_s = block->start_s + (double)sample / BV_DETECTOR_RATE_HZ;
    finding->signature = bv_signature_of(weighted);
    note_phases(finding, block, sample, seen);
}

BvEvent bv_finding_moved(const BvFinding *finding, const BvSensors *sensors, double lag)
{
    BvEvent event = finding->event;
    event.peak_s = finding->middle_s + lag / BV_DETECTOR_RATE_HZ;
    event.span = bv_interval_around(event.peak_s, bv_interval_length(event.span) / 2);
    double nearest = MAX(fabs(lag), SAME_PHASE);
    for (const BvPhase *phase = finding->phases; phase < finding->phases + finding->n_phases;
         phase++) {
        if (fabs(phase->lag - lag) < nearest) {
            nearest = fabs(phase->lag - lag);
            event.amplitude_uv = phase->amplitude_uv;
            event.electrode = sensors->wiring->names[phase->sensor];
        }
    }
    return event;
}
