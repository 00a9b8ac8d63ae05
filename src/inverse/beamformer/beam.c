#include "inverse/beamformer/beam.h"

#include "dsp/resampler.h"
#include "inverse/beamformer/robust.h"

#define GUARD_S 0.1
#define LEAST_INPUT_SNR 0.7 /* for the mean ER, as in Ward et al. */
#define KERNEL_REACH 8      /* samples, in going back to the recording's rate */

double bv_snr(const double *samples, int count, int peak, double rate_hz)
{
    int reach = (int)lround(BV_EVENT_REACH_S * rate_hz), guard = (int)lround(GUARD_S * rate_hz),
        half = bv_peak_reach(rate_hz);
    double signal = 0, noise = 0;
    int n_signal = 0, n_noise = 0;
    for (int i = MAX(peak - reach, 0); i <= MIN(peak + reach, count - 1); i++) {
        if (ABS(i - peak) <= half) {
            signal += samples[i] * samples[i];
            n_signal++;
        } else if (ABS(i - peak) > guard) {
            noise += samples[i] * samples[i];
            n_noise++;
        }
    }
    return noise > 0 && n_signal > 0 ? sqrt(signal / n_signal / (noise / n_noise)) : 0;
}

static BvMatrix *column_of(BvVec3 vector)
{
    BvMatrix *column = bv_matrix_new(3, 1);
    column->data[0] = vector.x;
    column->data[1] = vector.y;
    column->data[2] = vector.z;
    return column;
}

/* N⁻¹q / qᵀN⁻¹q, with N the covariance of the moment away from the wave. */
static BvMatrix *source_weights(const BvEpoch *epoch, const BvMatrix *moment, BvVec3 orientation)
{
    g_autoptr(BvMatrix) noise = epoch->is_background_chosen
                                    ? bv_matrix_aat(moment, 1)
                                    : bv_background_covariance(epoch->background, moment);
    bv_matrix_load_diagonal(noise, 1e-6);
    g_autoptr(BvMatrix) direction = column_of(orientation), inverse = bv_matrix_inverse(noise);
    BvMatrix *weights = bv_matrix_atb(direction, inverse);
    bv_matrix_scale_row(weights, 0, 1 / MAX(bv_dot(3, weights->data, direction->data), 1e-300));
    return weights;
}

/* If it fits the orientation, it sets `to_source`: 1 × 3. */
static BvFiltered run_canceller(const BvEpoch *epoch, BvAim aim, BvMatrix **to_source)
{
    BvFiltered filtered = {bv_epoch_lead_field(epoch, aim.place), bv_matrix_identity(3),
                           .share = 1};
    g_autoptr(BvCanceller) canceller = bv_canceller_new(filtered.fields);
    filtered.courses = bv_canceller_run(canceller, epoch, aim.method);
    g_autoptr(BvMatrix) at_peak = bv_epoch_average(epoch, filtered.courses, 0, 0);
    gboolean is_given = bv_vec3_length(aim.orientation) > 0;
    filtered.orientation =
        bv_vec3_unit(is_given ? aim.orientation : bv_vec3_from_array(at_peak->data));
    if (!is_given)
        *to_source = source_weights(epoch, filtered.courses, filtered.orientation);
    return filtered;
}

/* The dipoles' fields at every electrode, plus what the data's own fields have beyond those. So an
 * electrode that was left out gets the model's value. */
static BvMatrix *electrode_fields(const BvBeam *beam, const BvFiltered *filtered)
{
    const BvEpoch *epoch = bv_beam_epoch(beam);
    g_autoptr(BvMatrix) gain =
        bv_head_gain(epoch->head, BV_HEAD_AS_SET, beam->places, beam->n_places);
    BvMatrix *fields = bv_matrix_atb(gain, filtered->moments);
    g_autoptr(BvMatrix) miss = bv_matrix_ab(epoch->subspace->mixing, fields);
    bv_matrix_add(miss, -1, filtered->fields);
    g_autoptr(BvMatrix) beyond = bv_matrix_ab(epoch->subspace->unmixing, miss);
    bv_matrix_add(fields, -1, beyond);
    return fields;
}

static void take_courses(BvBeam *beam, const BvMatrix *courses)
{
    const BvEpoch *epoch = bv_beam_epoch(beam);
    const BvTimebase *timebase = epoch->timebase;
    const BvPiece *piece = bv_timebase_piece(timebase, BV_WAVE(epoch, 0));
    int before = BV_WAVE(epoch, 0) - piece->first, after = piece->count - 1 - before;
    if (epoch->n_subjects > 1) {
        before = MIN(before, bv_timebase_count(timebase, BV_AVERAGE_BEFORE_S));
        after = MIN(after, bv_timebase_count(timebase, BV_AVERAGE_AFTER_S));
    }
    beam->peak = before;
    beam->courses = (BvStretch){
        bv_timebase_time(timebase, BV_WAVE(epoch, 0) - before), timebase->rate_hz,
        bv_columns_average(courses, &BV_WAVE(epoch, 0), epoch->n_subjects, before, after)};
}

static void measure_gain(BvBeam *beam)
{
    const BvEpoch *epoch = bv_beam_epoch(beam);
    const BvMatrix *channels = epoch->channels.data, *courses = beam->courses.data;
    double rate_hz = beam->courses.rate_hz, sum = 0;
    int reach = bv_timebase_count(epoch->timebase, BV_EVENT_REACH_S), n_summed = 0,
        before = MIN(reach, beam->peak);
    g_autoptr(BvMatrix) near =
        bv_columns_around(courses, beam->peak, before, MIN(reach, courses->cols - 1 - beam->peak));
    g_autoptr(BvMatrix) projector = bv_matrix_ab(epoch->subspace->derivation, beam->fields),
                        projected = bv_matrix_ab(projector, near);
    for (int row = 0; row < projected->rows; row++) {
        double input = bv_snr(BV_ROW(channels, row), channels->cols, epoch->peak, rate_hz);
        if (input > beam->input_snr) {
            beam->input_snr = input;
            beam->best_input = row;
        }
        if (input >= LEAST_INPUT_SNR) {
            sum += bv_snr(BV_ROW(projected, row), projected->cols, before, rate_hz) / input;
            n_summed++;
        }
    }
    beam->snr = bv_snr(beam->source->data, beam->source->cols, beam->peak, rate_hz);
    beam->er = beam->input_snr > 0 ? beam->snr / beam->input_snr : 0;
    beam->mean_er = n_summed > 0 ? sum / n_summed : beam->er;
}

static void take_places(BvBeam *beam)
{
    const BvEstimate *estimate = beam->beamformer->estimate;
    BvAim *aim = &beam->aim;
    if (aim->is_estimate)
        aim->place = estimate->sources[0].position;
    beam->n_places = aim->is_estimate && aim->method == BV_METHOD_AUTO ? estimate->n_sources : 1;
    for (int i = 0; i < beam->n_places; i++)
        beam->places[i] = i == 0 ? aim->place : estimate->sources[i].position;
}

BvBeam *bv_beam_new(BvBeamformer *beamformer, BvAim aim)
{
    g_assert(!aim.is_estimate || bv_vec3_length(aim.orientation) == 0);
    const BvEpoch *epoch = beamformer->epoch;
    BvBeam *beam = g_atomic_rc_box_new0(BvBeam);
    *beam = (BvBeam){bv_beamformer_ref(beamformer), aim};
    take_places(beam);
    g_autoptr(BvMatrix) to_source = NULL;
    g_auto(BvFiltered) filtered =
        aim.method == BV_METHOD_AUTO
            ? bv_robust_filter(beamformer, beam->places, beam->n_places, aim.orientation)
            : run_canceller(epoch, beam->aim, &to_source);
    beam->orientation = filtered.orientation;
    beam->share = filtered.share;
    beam->fields = electrode_fields(beam, &filtered);
    take_courses(beam, filtered.courses);
    g_autoptr(BvMatrix) at_aim = bv_matrix_slice(filtered.moments, 0, 3, 0, filtered.moments->cols),
                        direction = column_of(beam->orientation);
    beam->moment = bv_matrix_ab(at_aim, beam->courses.data);
    beam->source =
        to_source ? bv_matrix_ab(to_source, beam->moment) : bv_matrix_atb(direction, beam->moment);
    measure_gain(beam);
    beam->explained =
        bv_explained(epoch, &beamformer->components->pattern, beam->places, beam->n_places);
    g_autoptr(BvMatrix) lead_field = bv_epoch_lead_field(epoch, beam->aim.place),
                        along = bv_matrix_ab(lead_field, direction);
    beam->contrast =
        bv_beamformer_match(beamformer, bv_vec3_length(aim.orientation) > 0 ? along : lead_field)
            .contrast;
    return beam;
}

BvBeam *bv_beam_ref(BvBeam *beam)
{
    return g_atomic_rc_box_acquire(beam);
}

static void clear_beam(gpointer data)
{
    BvBeam *beam = data;
    bv_beamformer_unref(beam->beamformer);
    bv_matrix_free(beam->fields);
    bv_matrix_free(beam->courses.data);
    bv_matrix_free(beam->source);
    bv_matrix_free(beam->moment);
}

void bv_beam_unref(BvBeam *beam)
{
    g_atomic_rc_box_release_full(beam, clear_beam);
}

BvMatrix *bv_beam_projector(const BvBeam *beam, const BvMontage *montage)
{
    g_autoptr(BvMatrix) derivation =
        bv_montage_derivation(montage, bv_head_wiring(bv_beam_epoch(beam)->head));
    return bv_matrix_ab(derivation, beam->fields);
}

BvMatrix *bv_beam_cut(const BvBeam *beam, const BvMatrix *signals, BvInterval interval,
                      double *start_s)
{
    const BvStretch *own = &beam->courses;
    double rate_hz = bv_head_wiring(bv_beam_epoch(beam)->head)->rate_hz;
    BvSegment whole = {own->start_s, signals->cols / own->rate_hz};
    int first = (int)bv_segment_index(&whole, rate_hz, interval.from_s);
    int count = (int)MAX(bv_segment_index(&whole, rate_hz, interval.to_s) - first, 0);
    *start_s = own->start_s + first / rate_hz;
    if (rate_hz == own->rate_hz)
        return bv_matrix_slice(signals, 0, signals->rows, first, count);
    g_autoptr(BvResampler) resampler =
        bv_resampler_new(own->rate_hz, rate_hz, own->rate_hz / 2, KERNEL_REACH / own->rate_hz);
    int from = (int)(first * resampler->step);
    g_autoptr(BvMatrix) padded = bv_columns_around(
        signals, from, resampler->reach, (int)(count * resampler->step) + 2 + resampler->reach);
    BvMatrix *cut = bv_matrix_new(signals->rows, count);
    for (int row = 0; row < cut->rows; row++)
        bv_resample(resampler, BV_ROW(padded, row),
                    resampler->reach + first * resampler->step - from, BV_ROW(cut, row), count);
    return cut;
}
