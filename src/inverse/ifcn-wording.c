/* The criteria in plain words. */
#include "base/error.h"
#include "inverse/ifcn.h"

const BvChoice bv_ifcn_choices[] = {{"pointed", N_("Pointed, 20–200 ms")},
                                    {"duration", N_("Unlike the background")},
                                    {"asymmetry", N_("Asymmetric")},
                                    {"slow_wave", N_("Slow wave after it")},
                                    {"disruption", N_("Background disrupted")},
                                    {"field", N_("Field of a brain source")},
                                    {NULL, NULL}};

const BvChoice bv_outcome_choices[] = {
    {"unknown", N_("unknown")}, {"met", N_("met")}, {"not-met", N_("not met")}, {NULL, NULL}};

int bv_ifcn_count_met(const BvIfcn *criteria)
{
    int count = 0;
    for (int i = 0; i < BV_N_CRITERIA; i++)
        count += criteria->outcomes[i] == BV_MET;
    return count;
}

char *bv_ifcn_say_count(const BvIfcn *criteria)
{
    return g_strdup_printf(_("IFCN criteria met at %s: %d of %d"), criteria->electrode,
                           bv_ifcn_count_met(criteria), BV_N_CRITERIA);
}

char *bv_ifcn_say(const BvIfcn *criteria, BvIfcnCriterion which)
{
    BvWaveShape wave = criteria->wave;
    double duration_ms = 1e3 * (wave.end_s - wave.onset_s);
    if (which == BV_IFCN_FIELD && criteria->artefact)
        return g_strdup_printf(_("Looks like: %s"),
                               _(bv_artefact_choices[criteria->artefact].title));
    if (which == BV_IFCN_FIELD)
        return g_strdup_printf(_("A source explains %.0f%%"), 100 * criteria->explained);
    if (which != BV_IFCN_DISRUPTION && wave.height_uv == 0)
        return g_strdup(_("No peak here"));
    if (criteria->outcomes[which] == BV_UNKNOWN)
        return g_strdup(_("Too little EEG around it"));
    switch (which) {
    case BV_IFCN_POINTED:
        return g_strdup_printf(bv_wave_is_pointed(wave) ? _("%.0f ms, %.0f µV, pointed")
                                                        : _("%.0f ms, %.0f µV, rounded"),
                               duration_ms, wave.height_uv);
    case BV_IFCN_DURATION:
        return g_strdup_printf(_("%.0f ms; usually %.0f ms"), duration_ms,
                               1e3 * criteria->usual_duration_s);
    case BV_IFCN_ASYMMETRY:
        return g_strdup_printf(_("%.0f ms to the peak, %.0f ms back"), -1e3 * wave.onset_s,
                               1e3 * wave.end_s);
    case BV_IFCN_SLOW_WAVE:
        return criteria->slow_wave_uv == 0
                   ? g_strdup(_("None"))
                   : g_strdup_printf(_("%s µV, %.0f ms later"),
                                     bv_text_whole(criteria->slow_wave_uv).text,
                                     1e3 * criteria->slow_wave_s);
    default:
        return g_strdup_printf(_("%.1f× the usual fast activity"), criteria->aftermath_ratio);
    }
}
