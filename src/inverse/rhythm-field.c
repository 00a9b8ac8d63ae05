#include "inverse/rhythm-field.h"

#include "inverse/scans/interval.h"

#define REACH_HZ 1.0
/* However long the interval, other activity in the band tilts the field by this share of its own.
 */
#define OVERLAP 0.25
#define BLINK_FALL_DEGREES 30.0 /* from between the eyes, for a factor of e */
#define LEAST_LAGGING 0.15      /* of the field's power, for a second component */
#define SLOWEST_PASSED 0.6      /* times the rhythm's frequency */
#define FASTEST_PASSED 4.0
#define LOADING 0.2 /* so that the filter does not cancel a rhythm whose field wavers */

/* The phase of a wave that follows the rhythm's frequency, and the gain, at each column. */
static BvMatrix *carrier_of(const BvEpoch *epoch)
{
    const BvRhythm *rhythm = epoch->rhythm;
    BvMatrix *carrier = bv_matrix_new(3, epoch->data->cols); /* cosine, sine and gain */
    double phase = 0;
    for (int i = 0; i < carrier->cols; i++) {
        double time_s = bv_timebase_time(epoch->timebase, i);
        const BvRhythmFrame *last = bv_rhythm_frame_at(rhythm, time_s - BV_RHYTHM_STEP_S / 2),
                            *next = bv_rhythm_frame_at(rhythm, time_s + BV_RHYTHM_STEP_S / 2);
        double share = CLAMP((time_s - last->time_s) / BV_RHYTHM_STEP_S, 0, 1);
        gboolean is_within = bv_interval_holds(rhythm->interval, time_s);
        phase += 2 * G_PI * (is_within ? last->hz + share * (next->hz - last->hz) : rhythm->hz) /
                 epoch->timebase->rate_hz;
        BV_AT(carrier, 0, i) = cos(phase);
        BV_AT(carrier, 1, i) = sin(phase);
        BV_AT(carrier, 2, i) =
            is_within ? last->is_present + share * (next->is_present - last->is_present) : 1;
    }
    return carrier;
}

/* Complex demodulation: the rhythm is moved to 0 Hz, low-passed, and moved back. */
BvMatrix *bv_rhythm_isolate(const BvEpoch *epoch)
{
    BvMatrix *data = bv_interval_steady(epoch, epoch->rhythm->interval);
    g_autoptr(BvMatrix) carrier = carrier_of(epoch), parts = bv_matrix_new(2, data->cols);
    BvFilter filter =
        bv_filter_design((BvFilterSettings){.lowpass_hz = REACH_HZ}, epoch->timebase->rate_hz);
    for (int row = 0; row < data->rows; row++) {
        double *samples = BV_ROW(data, row), *both[] = {BV_ROW(parts, 0), BV_ROW(parts, 1)};
        for (int k = 0; k < 2; k++)
            for (int i = 0; i < data->cols; i++)
                both[k][i] = samples[i] * BV_AT(carrier, k, i);
        bv_filter_apply_rows(&filter, both, 2, data->cols);
        for (int i = 0; i < data->cols; i++)
            samples[i] = 2 * BV_AT(carrier, 2, i) *
                         (both[0][i] * BV_AT(carrier, 0, i) + both[1][i] * BV_AT(carrier, 1, i));
    }
    return data;
}

static int middle_of(const BvEpoch *epoch)
{
    BvInterval interval = epoch->rhythm->interval;
    return bv_timebase_column(epoch->timebase, (interval.from_s + interval.to_s) / 2);
}

static BvMatrix *cut_interval(const BvEpoch *epoch, const BvMatrix *signals)
{
    int reach = (int)(bv_interval_length(epoch->rhythm->interval) / 2 * epoch->timebase->rate_hz);
    return bv_columns_around(signals, middle_of(epoch), reach, reach);
}

/* 1 × samples, of power 1: the largest component of the bipolar rows on the rhythm's side. */
static BvMatrix *leading_signal(const BvEpoch *epoch, const BvMatrix *cut)
{
    g_autoptr(BvMontage) rows = bv_rhythm_rows(epoch->subspace->wiring);
    g_autoptr(BvMatrix) derivation = bv_montage_derivation(rows, bv_head_wiring(epoch->head)),
                        weights = bv_matrix_ab(derivation, epoch->subspace->unmixing);
    for (int row = 0; epoch->rhythm->side && row < weights->rows; row++)
        bv_matrix_scale_row(weights, row, BV_MONTAGE_ROW(rows, row)->side == epoch->rhythm->side);
    g_autofree double *values = g_new0(double, weights->rows);
    g_autoptr(BvMatrix) signals = bv_matrix_ab(weights, cut),
                        covariance = bv_matrix_aat(signals, 1.0 / cut->cols);
    g_autoptr(BvMatrix) vectors = bv_matrix_eigen(covariance, values),
                        first = bv_matrix_slice(vectors, 0, 1, 0, vectors->cols);
    bv_matrix_scale_row(first, 0, 1 / sqrt(MAX(values[0], G_MINFLOAT)));
    return bv_matrix_ab(first, signals);
}

/* Rank × 1: the RMS that goes with `signal`, by least squares. */
static BvMatrix *field_of(const BvMatrix *cut, const BvMatrix *signal)
{
    g_autoptr(BvMatrix) products = bv_matrix_abt(cut, signal);
    BvMatrix *field = bv_matrix_new(cut->rows, 1);
    double energy = MAX(bv_dot(signal->cols, signal->data, signal->data), G_MINFLOAT);
    bv_matrix_add(field, 1 / sqrt(energy * cut->cols), products);
    return field;
}

/* As much of the field as is shaped like a blink's may be the eyes', so it counts as error. */
static void allow_for_eyes(BvPattern *pattern, const BvEpoch *epoch)
{
    const BvWiring *wiring = bv_head_wiring(epoch->head);
    g_autoptr(BvMatrix) potentials = bv_matrix_new(wiring->n_electrodes, 1);
    for (int i = 0; i < wiring->n_electrodes; i++)
        potentials->data[i] =
            exp(-bv_degrees(acos(CLAMP(wiring->directions[i].y, -1, 1))) / BLINK_FALL_DEGREES);
    g_autoptr(BvMatrix) blink = bv_matrix_ab(epoch->subspace->mixing, potentials);
    double size = bv_dot(blink->rows, blink->data, pattern->field->data) /
                  MAX(bv_dot(blink->rows, blink->data, blink->data), G_MINFLOAT);
    g_autoptr(BvMatrix) error = bv_matrix_aat(blink, size * size);
    bv_matrix_add(pattern->covariance, 1, error);
}

BvPattern bv_rhythm_pattern(const BvEpoch *epoch, const BvMatrix *isolated)
{
    BvPattern pattern = {.course = cut_interval(epoch, isolated), .is_rhythm = TRUE};
    g_autoptr(BvMatrix) signal = leading_signal(epoch, pattern.course),
                        rms = field_of(pattern.course, signal),
                        rest = bv_matrix_copy(pattern.course), fitted = bv_matrix_ab(rms, signal);
    bv_matrix_add(rest, -1, fitted);
    double present_s = 0;
    for (int t = 0; t < epoch->rhythm->count; t++)
        present_s += epoch->rhythm->frames[t].is_present * BV_RHYTHM_STEP_S;
    /* A sine wave's peak is √2 of its RMS, and the silent moments do not count. */
    double to_peak = sqrt(2 * epoch->rhythm->count * BV_RHYTHM_STEP_S / present_s),
           n_independent = 2 * (2 * REACH_HZ) * present_s;
    pattern.field = bv_matrix_new(rms->rows, 1);
    bv_matrix_add(pattern.field, to_peak, rms);
    pattern.covariance = bv_matrix_aat(
        rest, to_peak * to_peak * (1 / n_independent + OVERLAP * OVERLAP) / rest->cols);
    bv_matrix_load_diagonal(pattern.covariance, 1e-6);
    if (bv_head_is_scalp(epoch->head))
        allow_for_eyes(&pattern, epoch);
    return pattern;
}

void bv_rhythm_single_out(const BvEpoch *epoch, BvMatrix *isolated)
{
    g_autoptr(BvMatrix) cut = cut_interval(epoch, isolated), signal = leading_signal(epoch, cut),
                        field = field_of(cut, signal);
    for (int row = 0; row < cut->rows; row++) {
        double *samples = &BV_AT(isolated, row, middle_of(epoch) - cut->cols / 2);
        bv_axpy(cut->cols, OVERLAP - 1, BV_ROW(cut, row), samples);
        bv_axpy(cut->cols, (1 - OVERLAP) * field->data[row], signal->data, samples);
    }
}

/* Rank × 1 or 2. A rhythm that travels has a second field, a quarter of a cycle later. */
static BvMatrix *fields_of(const BvEpoch *epoch, const BvMatrix *cut)
{
    g_autoptr(BvMatrix) signal = leading_signal(epoch, cut), slope = bv_matrix_new(1, cut->cols);
    for (int i = 1; i + 1 < cut->cols; i++)
        slope->data[i] = signal->data[i + 1] - signal->data[i - 1];
    g_autoptr(BvMatrix) main = field_of(cut, signal), lagging = field_of(cut, slope);
    int rank = cut->rows;
    double power = MAX(bv_dot(rank, main->data, main->data), G_MINFLOAT);
    bv_matrix_add(lagging, -bv_dot(rank, main->data, lagging->data) / power, main);
    BvMatrix *fields = bv_matrix_new(
        rank, 1 + (bv_dot(rank, lagging->data, lagging->data) > LEAST_LAGGING * power));
    for (int row = 0; row < rank; row++)
        for (int k = 0; k < fields->cols; k++)
            BV_AT(fields, row, k) = (k ? lagging : main)->data[row];
    return fields;
}

static double gain_at(double hz, double rhythm_hz)
{
    double low = pow(hz / (SLOWEST_PASSED * rhythm_hz), 6),
           high = pow(hz / (FASTEST_PASSED * rhythm_hz), 6);
    return low / (1 + low) / (1 + high);
}

BvComponents *bv_rhythm_components(const BvEpoch *epoch)
{
    const BvBandModel *model = epoch->model;
    g_autoptr(BvMatrix) isolated = bv_rhythm_isolate(epoch);
    BvComponents *components = g_new0(BvComponents, 1);
    components->pattern = bv_rhythm_pattern(epoch, isolated);
    components->fields = fields_of(epoch, components->pattern.course);
    g_autofree double *gains = g_new0(double, epoch->spectrum->cols);
    for (int i = 0; i < epoch->spectrum->cols; i++)
        gains[i] = gain_at(i * model->bin_hz, epoch->rhythm->hz);
    g_autoptr(BvMatrix) passed = bv_spectrum_synthesise(epoch->spectrum, gains, epoch->data->cols),
                        near = cut_interval(epoch, passed), covariance = bv_matrix_aat(near, 1);
    bv_matrix_load_diagonal(covariance, LOADING);
    g_autoptr(BvMatrix) precision = bv_matrix_inverse(covariance),
                        weights = bv_moment_weights(components->fields, precision),
                        form = bv_complex_form(weights, NULL);
    components->courses = bv_matrix_ab(weights, passed);
    for (int k = 0; k < model->count; k++) {
        components->weights[k] = bv_matrix_new(form->rows, form->cols);
        bv_matrix_add(components->weights[k], gain_at(model->bands[k].centre_hz, epoch->rhythm->hz),
                      form);
    }
    return components;
}
