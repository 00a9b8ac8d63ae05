#include "inverse/beamformer/verdict.h"

#include "base/error.h"
#include "head/place-names.h"
#include "head/reach.h"
#include "inverse/rhythm-wording.h"
#include "inverse/wording.h"
#include "judge/model.h"

#define CANCELLED_BELOW 0.5 /* of the wave */

/* The paper's rules pass whatever has the aim's field, so for them the fit must tell. */
gboolean bv_beam_misses_wave(const BvBeam *beam)
{
    return !beam->aim.is_estimate &&
           (beam->aim.method == BV_METHOD_AUTO
                ? beam->share < CANCELLED_BELOW
                : beam->explained < CANCELLED_BELOW * beam->beamformer->estimate->explained);
}

BvVerdict bv_verdict_at_aim(const BvBeam *beam)
{
    BvVerdict own = bv_beam_epoch(beam)->judgement.verdict;
    return own != BV_VERDICT_ARTEFACT && bv_beam_misses_wave(beam) ? BV_VERDICT_BACKGROUND : own;
}

char *bv_verdict_headline(const BvBeam *beam)
{
    const BvEpoch *epoch = bv_beam_epoch(beam);
    if (bv_verdict_at_aim(beam) != epoch->judgement.verdict)
        return g_strdup(_("Not from this place"));
    return epoch->rhythm ? g_strdup_printf(_("%.1f Hz rhythm"), epoch->rhythm->hz)
                         : bv_judgement_say(epoch->judgement);
}

char *bv_verdict_reasons(const BvBeam *beam)
{
    const BvEpoch *epoch = bv_beam_epoch(beam);
    if (epoch->rhythm)
        return g_strdup_printf(
            _("This wave is one cycle of a rhythm that has %.0f times the background’s power and "
              "was not there before. So the rhythm of the %.0f s around it is shown and placed. A "
              "rhythm need not be a seizure, and the criteria are for single discharges."),
            epoch->rhythm->prominence, bv_interval_length(epoch->rhythm->interval));
    g_autoptr(GError) unfit = NULL;
    g_autofree char *own = bv_judgement_say(epoch->judgement),
                    *artefact = bv_artefact_say(epoch->judgement.artefact);
    GString *text = g_string_new(NULL);
    if (bv_verdict_at_aim(beam) != epoch->judgement.verdict)
        g_string_append_printf(text, _("The wave comes from elsewhere. Its own verdict: %s. "),
                               own);
    if (artefact && bv_head_is_scalp(epoch->head))
        g_string_append_printf(text, "%s ", artefact);
    if (!bv_judge_check(bv_head_wiring(epoch->head), &unfit))
        g_string_append_printf(text, "%s. ", unfit->message);
    else if (isnan(epoch->judgement.score))
        g_string_append_printf(text, "%s ", _("It is too near a gap, an end or a flat stretch."));
    else
        g_string_append_printf(
            text, _("The model (%s) scores it %.2f; from %.2f a wave is discharge-like. "),
            bv_model_in_use()->name ? bv_model_in_use()->name : _("built-in"),
            epoch->judgement.score, bv_discharge_like_score(epoch->judgement.artefact));
    g_string_append(text, _("The criteria are measured against the average reference, and do not "
                            "set the verdict. Neither is a diagnosis."));
    return g_string_free(text, FALSE);
}

char *bv_verdict_place(const BvBeam *beam)
{
    const BvEstimate *estimate = beam->beamformer->estimate;
    return beam->n_places > 1 || beam->aim.is_estimate
               ? bv_estimate_name_place(estimate)
               : bv_head_describe(estimate->head, beam->aim.place);
}

char *bv_verdict_aim(const BvWiring *wiring, BvAim aim)
{
    int region = aim.region || wiring->contacts ? aim.region : bv_place_region(aim.place);
    return region ? bv_region_name(region) : bv_reach_describe(wiring, aim.place);
}

char *bv_verdict_explained(const BvBeam *beam)
{
    return bv_say_explained(beam->beamformer->estimate, beam->explained,
                            !bv_beam_is_widespread(beam));
}

char *bv_verdict_repeats(const BvEpoch *epoch)
{
    if (epoch->rhythm)
        return g_strdup_printf(_("%.0f times the background’s power"), epoch->rhythm->prominence);
    int count = bv_epoch_count_repeats(epoch);
    double searched_s = bv_timebase_seconds(epoch->timebase);
    BvRegularity run = bv_regularity_of(epoch->timebase, epoch->waves);
    if (count == 0)
        return g_strdup_printf(_("No repeats found in %.0f s"), searched_s);
    g_autofree char *repeats = g_strdup_printf(
        ngettext("%d repeat in %.0f s", "%d repeats in %.0f s", count), count, searched_s);
    if (run.is_regular)
        return g_strdup_printf(_("%s, regular at %.1f Hz"), repeats, 1 / run.interval_s);
    return count >= BV_FEWEST_REGULAR ? g_strdup_printf(_("%s, irregular"), repeats)
                                      : g_steal_pointer(&repeats);
}

/* The aim is broad, so that it passes a wave is no sign that the wave starts there. */
static gboolean is_beside_source(const BvBeam *beam)
{
    const BvEstimate *estimate = beam->beamformer->estimate;
    int cell = bv_grid_find(estimate->grid, beam->aim.place);
    return !beam->aim.is_estimate && !bv_beam_misses_wave(beam) &&
           bv_head_is_scalp(estimate->head) && bv_estimate_is_focal(estimate) && cell >= 0 &&
           !estimate->region[cell];
}

GPtrArray *bv_verdict_warnings(const BvBeam *beam)
{
    const BvEpoch *epoch = bv_beam_epoch(beam);
    const GPtrArray *own = epoch->warnings;
    GPtrArray *warnings = g_ptr_array_new_with_free_func(g_free);
    if (beam->share < CANCELLED_BELOW)
        g_ptr_array_add(warnings, g_strdup(_("The wave does not fit this aim, so most of it is "
                                             "cancelled.")));
    if (is_beside_source(beam))
        g_ptr_array_add(
            warnings, g_strdup(_("This aim passes the wave, but lies outside its likely region.")));
    const char *caveat = epoch->rhythm ? bv_rhythm_caveat(epoch->rhythm) : NULL;
    if (caveat)
        g_ptr_array_add(warnings, g_strdup(caveat));
    for (guint i = 0; i < own->len; i++)
        g_ptr_array_add(warnings, g_strdup(own->pdata[i]));
    return warnings;
}

char *bv_verdict_gain(const BvBeam *beam)
{
    const BvRhythm *rhythm = bv_beam_epoch(beam)->rhythm;
    if (rhythm) /* its other cycles would count as noise */
        return g_strdup_printf(_("%.0f µV in the largest bipolar row"), rhythm->size_uv);
    if (beam->er >= 1.05)
        return g_strdup_printf(_("%.1f× clearer than the best electrode"), beam->er);
    return g_strdup_printf(_("No clearer than the best electrode (%.1f×)"), beam->er);
}

const char *bv_verdict_chance(BvChance chance)
{
    if (isnan(chance.chance))
        return _("Too little background to tell it from chance");
    if (chance.chance <= BV_UNUSUAL)
        return _("Unusual for this recording");
    return chance.chance <= BV_BORDERLINE ? _("Borderline: could be chance")
                                          : _("No more than chance");
}

char *bv_verdict_count(BvChance chance)
{
    if (isnan(chance.chance))
        return g_strdup_printf(_("Only %d of the %d background moments needed"), chance.n_moments,
                               BV_FEWEST_MOMENTS);
    return g_strdup_printf(ngettext("%d of %d background moments scores as high",
                                    "%d of %d background moments score as high", chance.n_as_high),
                           chance.n_as_high, chance.n_moments);
}
