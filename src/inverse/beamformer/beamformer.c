#include "inverse/beamformer/beamformer.h"

/* The peak of the matched output may lie this far from the scalp's. */
#define EVENT_REACH_S 0.012

static BvBeamformer *prepare(BvWiring *wiring, const BvSphere *sphere,
                             const BvEpochRequest *request, GError **error)
{
    BvEpoch *epoch = bv_epoch_read(wiring, request, error);
    if (!epoch)
        return NULL;
    BvBeamformer *beamformer = g_atomic_rc_box_new0(BvBeamformer);
    beamformer->head = bv_head_new(epoch->wiring, sphere);
    beamformer->epoch = epoch;
    BvBandPlan plan = bv_band_plan(wiring->rate_hz, epoch->mixing->rows, epoch->background->used_s);
    beamformer->split = bv_band_split_new(&epoch->stretch, &plan);
    g_autoptr(BvBandSplit) chosen = bv_interval_length(request->background) > 0
                                        ? bv_band_split_new(&epoch->background->stretch, &plan)
                                        : NULL;
    const BvBandSplit *background = chosen ? chosen : beamformer->split;
    beamformer->model = bv_band_model_new(background, epoch->background, epoch->request.time_s);
    bv_band_model_widen(beamformer->model, beamformer->split, epoch->request.time_s);
    beamformer->match =
        bv_match_new(beamformer->model, epoch->mixing, beamformer->split, background);
    for (int w = 0; w < BV_N_WIDTHS; w++)
        beamformer->evidence[w] = bv_evidence_at(&beamformer->match->filters[w].event,
                                                 epoch->request.time_s, EVENT_REACH_S);
    beamformer->wave =
        bv_wave_new(beamformer->split, beamformer->model, beamformer->match, beamformer->evidence);
    return beamformer;
}

static double strongest_peak_s(const BvBeamformer *beamformer)
{
    const BvEpoch *epoch = beamformer->epoch;
    double time_s = epoch->request.time_s, most = 0;
    for (int w = 0; w < BV_N_WIDTHS; w++) {
        const BvStretch *output = &beamformer->match->filters[w].event;
        BvEvidence evidence = bv_evidence_at(output, epoch->request.time_s, BV_SNAP_S);
        g_autoptr(BvMatrix) vector = evidence.vector;
        double power = bv_dot(vector->cols, vector->data, vector->data);
        if (power > most) {
            most = power;
            time_s = output->start_s + evidence.sample / output->rate_hz;
        }
    }
    BvInterval recorded = bv_stretch_interval(&epoch->stretch);
    return CLAMP(time_s, recorded.from_s, recorded.to_s - 1 / epoch->stretch.rate_hz);
}

BvBeamformer *bv_beamformer_new(BvWiring *wiring, const BvSphere *sphere,
                                const BvEpochRequest *request, GError **error)
{
    g_autoptr(BvBeamformer) first = prepare(wiring, sphere, request, error);
    if (!first || !request->snaps)
        return g_steal_pointer(&first);
    BvEpochRequest moved = *request;
    moved.time_s = strongest_peak_s(first);
    if (bv_stretch_index(&first->epoch->stretch, moved.time_s) == first->epoch->peak)
        return g_steal_pointer(&first);
    /* Afresh, as what looks like the wave depends on where its peak is. */
    return prepare(wiring, sphere, &moved, error);
}

BvBeamformer *bv_beamformer_ref(BvBeamformer *beamformer)
{
    return g_atomic_rc_box_acquire(beamformer);
}

static void clear_beamformer(gpointer data)
{
    BvBeamformer *beamformer = data;
    for (int w = 0; w < BV_N_WIDTHS; w++)
        bv_matrix_free(beamformer->evidence[w].vector);
    bv_wave_free(beamformer->wave);
    bv_match_free(beamformer->match);
    bv_band_model_free(beamformer->model);
    bv_band_split_free(beamformer->split);
    bv_epoch_free(beamformer->epoch);
    bv_head_free(beamformer->head);
}

void bv_beamformer_unref(BvBeamformer *beamformer)
{
    g_atomic_rc_box_release_full(beamformer, clear_beamformer);
}

BvMatrix *bv_beamformer_lead_field(const BvBeamformer *beamformer, const BvWiring *wiring,
                                   BvVec3 place)
{
    g_autoptr(BvHead) head = bv_head_new(wiring, &beamformer->head->sphere);
    return bv_head_lead_field(head, place);
}

/* The top of a parabola through the three log scores; the widths are an octave apart. */
static double width_between(const double *scores, int best)
{
    G_STATIC_ASSERT(BV_N_WIDTHS == 3);
    double narrow = log(scores[0] / scores[1]), wide = log(scores[2] / scores[1]);
    if (!isfinite(narrow + wide) || narrow + wide >= 0)
        return bv_widths_s[best];
    double octaves = (narrow - wide) / (2 * (narrow + wide));
    return bv_widths_s[1] * exp2(CLAMP(octaves, -1, 1));
}

/* Electrodes × 3, or × 1 if the orientation is given. */
static BvMatrix *scalp_field(const BvBeamformer *beamformer, BvVec3 place, BvVec3 orientation)
{
    g_autoptr(BvMatrix) lead_field = bv_head_lead_field(beamformer->head, place);
    return bv_vec3_length(orientation) > 0 ? bv_lead_field_along(lead_field, orientation)
                                           : g_steal_pointer(&lead_field);
}

BvWaveFit bv_beamformer_fit_wave(const BvBeamformer *beamformer, BvVec3 place, BvVec3 orientation)
{
    g_autoptr(BvMatrix) scalp = scalp_field(beamformer, place, orientation),
                        field = bv_matrix_ab(beamformer->epoch->mixing, scalp);
    return bv_wave_fit(beamformer->wave, field);
}

/* 1 × rank: the least-squares part of a filter's evidence, G (GᵀG)⁻¹Gᵀz. */
static BvMatrix *explained_part(const BvBeamformer *beamformer, int width, const BvMatrix *scalp)
{
    g_autoptr(BvMatrix) field = bv_matrix_ab(beamformer->match->filters[width].fields, scalp);
    g_autoptr(BvMatrix) gram = bv_matrix_atb(field, field);
    bv_matrix_load_diagonal(gram, BV_GRAM_LOADING);
    g_autoptr(BvMatrix) inverse = bv_matrix_inverse(gram);
    g_autoptr(BvMatrix) overlap = bv_matrix_ab(beamformer->evidence[width].vector, field),
                        moment = bv_matrix_ab(overlap, inverse);
    return bv_matrix_abt(moment, field);
}

BvDipoleFit bv_beamformer_fit(const BvBeamformer *beamformer, BvVec3 place, BvVec3 orientation)
{
    BvWaveFit wave = bv_beamformer_fit_wave(beamformer, place, orientation);
    BvDipoleFit fit = {bv_vec3_unit(bv_vec3_length(orientation) > 0
                                        ? orientation
                                        : bv_vec3_from_array(wave.moment)),
                       .score = wave.score};
    /* The contrast keeps to the plain templates, as the background's moments do. */
    g_autoptr(BvMatrix) scalp = scalp_field(beamformer, place, orientation);
    double scores[BV_N_WIDTHS];
    for (int w = 0; w < BV_N_WIDTHS; w++) {
        g_autoptr(BvMatrix) part = explained_part(beamformer, w, scalp);
        scores[w] = bv_dot(part->cols, part->data, part->data);
        if (scores[w] >= scores[fit.width]) {
            fit.width = w;
            fit.contrast = bv_evidence_contrast(&beamformer->match->filters[w].event,
                                                &beamformer->evidence[w], part);
        }
    }
    fit.width_s = width_between(scores, fit.width);
    return fit;
}
