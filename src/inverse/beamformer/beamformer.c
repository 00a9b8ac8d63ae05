#include "inverse/beamformer/beamformer.h"

#include "base/error.h"

/* The peak of the matched output may lie this far from the scalp's. */
#define EVENT_REACH_S 0.012

BvBeamformer *bv_beamformer_new(BvHead *head, const BvEpochRequest *request,
                                const BvProgress *progress, GError **error)
{
    g_assert(request->n_times == 1);
    BvStage stage;
    /* Three signals for the dipole, and one to cancel with. */
    g_autoptr(BvEpoch) epoch =
        bv_epoch_new(head, request, BV_BEAMFORMER_ELECTRODES - 1, _("The beamformer"),
                     bv_progress_stage(&stage, progress, 0, 0.6), error);
    if (!epoch)
        return NULL;
    double used_s = bv_background_seconds(epoch->background);
    if (used_s < BV_LEAST_BACKGROUND_S)
        return bv_refuse(
            error,
            _("There is too little background to learn from: %.1f s is usable, and %g s is needed"),
            used_s, BV_LEAST_BACKGROUND_S);
    g_autoptr(BvComponents) components = bv_components_new(epoch);
    BvEstimate *estimate =
        bv_estimate_new(epoch, components, &(BvLocalizeRequest){BV_LOCALIZER_AUTO},
                        bv_progress_stage(&stage, progress, 0.7, 1), error);
    if (!estimate)
        return NULL;
    BvBeamformer *beamformer = g_atomic_rc_box_new0(BvBeamformer);
    for (int w = 0; w < BV_N_PEAK_WIDTHS; w++)
        beamformer->evidence[w] =
            bv_evidence_at(&epoch->filters[w], BV_WAVE(epoch, 0), EVENT_REACH_S);
    beamformer->epoch = g_steal_pointer(&epoch);
    beamformer->components = g_steal_pointer(&components);
    beamformer->estimate = estimate;
    return beamformer;
}

BvBeamformer *bv_beamformer_ref(BvBeamformer *beamformer)
{
    return g_atomic_rc_box_acquire(beamformer);
}

static void clear_beamformer(gpointer data)
{
    BvBeamformer *beamformer = data;
    for (int w = 0; w < BV_N_PEAK_WIDTHS; w++)
        bv_matrix_free(beamformer->evidence[w].vector);
    bv_estimate_unref(beamformer->estimate);
    bv_components_free(beamformer->components);
    bv_epoch_free(beamformer->epoch);
}

void bv_beamformer_unref(BvBeamformer *beamformer)
{
    g_atomic_rc_box_release_full(beamformer, clear_beamformer);
}

BvVec3 bv_beamformer_search(const BvBeamformer *beamformer, BvScope scope)
{
    if (scope.kind == BV_SCOPE_PLACE)
        return scope.place;
    if (scope.kind == BV_SCOPE_HEAD && bv_vec3_length(scope.orientation) == 0)
        return beamformer->estimate->sources[0].position;
    const BvEpoch *epoch = beamformer->epoch;
    g_autoptr(BvDipoles) dipoles = bv_dipoles_new(epoch, bv_head_forward(epoch->head, 0, NULL),
                                                  &scope, &beamformer->components->pattern);
    return dipoles->posteriors[0]->mean;
}

/* The top of a parabola through the three log scores; the widths are an octave apart. */
static double width_between(const double *scores, int best)
{
    G_STATIC_ASSERT(BV_N_PEAK_WIDTHS == 3);
    double narrow = log(scores[0] / scores[1]), wide = log(scores[2] / scores[1]);
    if (!isfinite(narrow + wide) || narrow + wide >= 0)
        return bv_peak_widths_s[best];
    double octaves = (narrow - wide) / (2 * (narrow + wide));
    return bv_peak_widths_s[1] * exp2(CLAMP(octaves, -1, 1));
}

BvPeakMatch bv_beamformer_match(const BvBeamformer *beamformer, const BvMatrix *lead_field)
{
    BvPeakMatch match = {0};
    double scores[BV_N_PEAK_WIDTHS];
    int best = 0;
    for (int w = 0; w < BV_N_PEAK_WIDTHS; w++) {
        const BvMatchedFilter *filter = &beamformer->epoch->filters[w];
        const BvEvidence *evidence = &beamformer->evidence[w];
        g_autoptr(BvMatrix) white = bv_matrix_ab(filter->root, lead_field),
                            span = bv_matrix_range(white);
        g_autoptr(BvMatrix) parts = bv_matrix_abt(evidence->vector, span),
                            fit = bv_matrix_ab(parts, span);
        scores[w] = bv_dot(parts->cols, parts->data, parts->data);
        if (scores[w] >= scores[best]) {
            best = w;
            match.contrast = bv_evidence_contrast(filter, evidence, fit);
        }
    }
    match.width_s = width_between(scores, best);
    return match;
}
