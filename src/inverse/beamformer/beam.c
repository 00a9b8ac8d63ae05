#include "inverse/beamformer/beam.h"

#include "inverse/beamformer/band-filter.h"

#define PEAK_S 0.025
#define GUARD_S 0.1
#define LEAST_INPUT_SNR 0.7 /* for the mean ER, as in Ward et al. */

static int peak_reach(double rate_hz)
{
    return (int)lround((PEAK_S * rate_hz - 1) / 2);
}

double bv_snr(const double *samples, int count, int peak, double rate_hz)
{
    int reach = (int)lround(BV_EVENT_REACH_S * rate_hz), guard = (int)lround(GUARD_S * rate_hz),
        half = peak_reach(rate_hz);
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

static BvMatrix *cut_around_peak(const BvEpoch *epoch, const BvMatrix *signals, int reach)
{
    int first = MAX(epoch->peak - reach, 0), end = MIN(epoch->peak + reach + 1, signals->cols);
    return bv_matrix_slice(signals, 0, signals->rows, first, end - first);
}

static BvMatrix *column_of(BvVec3 vector)
{
    BvMatrix *column = bv_matrix_new(3, 1);
    column->data[0] = vector.x;
    column->data[1] = vector.y;
    column->data[2] = vector.z;
    return column;
}

static void run_auto(BvBeam *beam, const BvMatrix *field, const BvDipoleFit *fit)
{
    beam->orientation = fit->orientation;
    g_autoptr(BvMatrix) direction = column_of(fit->orientation),
                        along = bv_matrix_ab(field, direction);
    beam->source = bv_band_filter_run(beam->beamformer, along, fit->width_s);
    beam->moment = bv_matrix_ab(direction, beam->source);
}

/* N⁻¹q / qᵀN⁻¹q, with N the covariance of the moment away from the event. */
static BvMatrix *source_weights(const BvBeam *beam)
{
    const BvEpoch *epoch = beam->beamformer->epoch;
    gboolean is_chosen = bv_interval_length(epoch->request.background) > 0;
    g_autoptr(BvMatrix) noise = is_chosen
                                    ? bv_matrix_aat(beam->moment, 1)
                                    : bv_background_covariance(epoch->background, beam->moment);
    bv_matrix_load_diagonal(noise, 1e-6);
    g_autoptr(BvMatrix) direction = column_of(beam->orientation),
                        inverse = bv_matrix_inverse(noise);
    g_autoptr(BvMatrix) weights = bv_matrix_ab(inverse, direction);
    BvMatrix *scaled = bv_matrix_new(3, 1);
    bv_matrix_add(scaled, 1 / MAX(bv_dot(3, weights->data, direction->data), 1e-300), weights);
    return scaled;
}

static void run_canceller(BvBeam *beam, const BvMatrix *field)
{
    const BvEpoch *epoch = beam->beamformer->epoch;
    g_autoptr(BvCanceller) canceller = bv_canceller_new(field);
    beam->moment = bv_canceller_run(canceller, epoch, beam->aim.method);
    gboolean is_given = bv_vec3_length(beam->aim.orientation) > 0;
    g_autoptr(BvMatrix) at_peak = cut_around_peak(epoch, beam->moment, 0);
    beam->orientation =
        bv_vec3_unit(is_given ? beam->aim.orientation : bv_vec3_from_array(at_peak->data));
    g_autoptr(BvMatrix) weights = is_given ? column_of(beam->orientation) : source_weights(beam);
    beam->source = bv_matrix_atb(weights, beam->moment);
}

static void measure_gain(BvBeam *beam, const BvMatrix *projector)
{
    const BvEpoch *epoch = beam->beamformer->epoch;
    double rate_hz = epoch->stretch.rate_hz, sum = 0;
    int reach = (int)lround(BV_EVENT_REACH_S * rate_hz), n_summed = 0;
    g_autoptr(BvMatrix) moment = cut_around_peak(epoch, beam->moment, reach),
                        projected = bv_matrix_ab(projector, moment);
    for (int row = 0; row < projected->rows; row++) {
        double before =
            bv_snr(BV_ROW(epoch->channels, row), epoch->channels->cols, epoch->peak, rate_hz);
        if (before > beam->input_snr) {
            beam->input_snr = before;
            beam->best_input = row;
        }
        if (before >= LEAST_INPUT_SNR) {
            sum +=
                bv_snr(BV_ROW(projected, row), projected->cols, MIN(epoch->peak, reach), rate_hz) /
                before;
            n_summed++;
        }
    }
    beam->snr = bv_snr(beam->source->data, beam->source->cols, epoch->peak, rate_hz);
    beam->er = beam->input_snr > 0 ? beam->snr / beam->input_snr : 0;
    beam->mean_er = n_summed > 0 ? sum / n_summed : beam->er;
}

static double share_explained(const BvBeam *beam, const BvMatrix *projector)
{
    const BvEpoch *epoch = beam->beamformer->epoch;
    int reach = peak_reach(epoch->stretch.rate_hz);
    g_autoptr(BvMatrix) measured = cut_around_peak(epoch, epoch->channels, reach);
    g_autoptr(BvMatrix) moment = cut_around_peak(epoch, beam->moment, reach),
                        miss = bv_matrix_ab(projector, moment);
    bv_matrix_add(miss, -1, measured);
    int n = measured->rows * measured->cols;
    double total = bv_dot(n, measured->data, measured->data);
    return total > 0 ? MAX(1 - bv_dot(n, miss->data, miss->data) / total, 0) : 0;
}

BvBeam *bv_beam_new(BvBeamformer *beamformer, BvAim aim)
{
    BvBeam *beam = g_atomic_rc_box_new0(BvBeam);
    beam->beamformer = bv_beamformer_ref(beamformer);
    beam->aim = aim;
    beam->lead_field = bv_head_lead_field(beamformer->head, aim.place);
    g_autoptr(BvMatrix) field = bv_matrix_ab(beamformer->epoch->mixing, beam->lead_field);
    BvDipoleFit fit = bv_beamformer_fit(beamformer, aim.place, aim.orientation);
    beam->contrast = fit.contrast;
    if (aim.method == BV_METHOD_AUTO)
        run_auto(beam, field, &fit);
    else
        run_canceller(beam, field);
    g_autoptr(BvMatrix) projector = bv_matrix_ab(beamformer->epoch->derivation, beam->lead_field);
    measure_gain(beam, projector);
    beam->explained = share_explained(beam, projector);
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
    bv_matrix_free(beam->lead_field);
    bv_matrix_free(beam->source);
    bv_matrix_free(beam->moment);
}

void bv_beam_unref(BvBeam *beam)
{
    g_atomic_rc_box_release_full(beam, clear_beam);
}

BvMatrix *bv_beam_projector(const BvBeam *beam, const BvMontage *montage)
{
    /* The montage's own wiring, as a channel that is flat at the event still has a projection. */
    const BvWiring *wiring = montage->wiring;
    g_autoptr(BvMatrix) derivation = bv_montage_derivation(montage, wiring);
    g_autoptr(BvMatrix) lead_field =
        bv_beamformer_lead_field(beam->beamformer, wiring, beam->aim.place);
    return bv_matrix_ab(derivation, lead_field);
}

BvMatrix *bv_beam_cut(const BvBeam *beam, const BvMatrix *signals, BvInterval interval,
                      double *start_s)
{
    const BvStretch *stretch = &beam->beamformer->epoch->stretch;
    BvSegment whole = {stretch->start_s, signals->cols / stretch->rate_hz};
    int first = (int)bv_segment_index(&whole, stretch->rate_hz, interval.from_s);
    int end = (int)MAX(bv_segment_index(&whole, stretch->rate_hz, interval.to_s), first);
    *start_s = stretch->start_s + first / stretch->rate_hz;
    return bv_matrix_slice(signals, 0, signals->rows, first, end - first);
}
