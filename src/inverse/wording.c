#include "inverse/wording.h"

#include "anatomy/mni.h"
#include "base/error.h"
#include "inverse/rhythm-wording.h"

char *bv_source_name_place(const BvHead *head, const BvSource *source)
{
    if (!bv_head_is_scalp(head))
        return bv_head_describe(head, source->position);
    return source->name.side || source->name.lobe
               ? bv_lobe_name(source->name.side, source->name.lobe)
               : g_strdup(_("side and lobe unclear"));
}

char *bv_source_say_regions(const BvHead *head, const BvSource *source)
{
    if (!bv_head_is_scalp(head) || !(source->name.side || source->name.lobe))
        return NULL;
    g_autofree char *lobe = bv_source_name_place(head, source), *title = bv_text_capitalise(lobe);
    GString *text = g_string_new(NULL);
    g_string_printf(text, _("%s, with %.0f%% probability"), title,
                    MIN(100 * source->name.probability, 99));
    for (int i = 0; i < source->name.n_regions; i++) {
        g_autofree char *region = bv_region_name(source->name.regions[i].region);
        g_string_append(text, i ? ", " : _(". Likeliest: "));
        g_string_append_printf(text, _("%s %.0f%%"), region,
                               100 * source->name.regions[i].probability);
    }
    return g_string_free(text, FALSE);
}

static gboolean has_only_side(const BvEstimate *found)
{
    return found->extent == BV_EXTENT_WIDESPREAD && found->rhythm && found->rhythm->side;
}

char *bv_estimate_name_place(const BvEstimate *found)
{
    if (has_only_side(found))
        return bv_lobe_name(found->rhythm->side, BV_LOBE_NONE);
    if (found->extent == BV_EXTENT_BOTH_SIDES)
        return g_strdup(_("both sides"));
    if (found->extent == BV_EXTENT_NO_RHYTHM)
        return g_strdup(_("no rhythm stands out"));
    if (found->extent == BV_EXTENT_ARTEFACT)
        return g_strdup(_("artefact"));
    if (!bv_estimate_is_focal(found))
        return g_strdup(found->extent == BV_EXTENT_GENERALISED ? _("generalised")
                                                               : _("widespread"));
    g_autofree char *first = bv_source_name_place(found->head, &found->sources[0]);
    if (found->n_sources == 1)
        return g_steal_pointer(&first);
    g_autofree char *second = bv_source_name_place(found->head, &found->sources[1]);
    return g_strdup_printf(_("%s and %s"), first, second);
}

char *bv_source_say(const BvHead *head, const BvSource *source)
{
    g_autofree char *region = bv_source_name_place(head, source);
    BvVec3 at = bv_head_is_scalp(head) ? bv_mni_of_place(source->position) : source->position;
    return g_strdup_printf(
        bv_head_is_scalp(head) ? _("%s, at MNI %s, %s, %s") : _("%s, at %s, %s, %s mm"), region,
        bv_text_whole(at.x).text, bv_text_whole(at.y).text, bv_text_whole(at.z).text);
}

char *bv_estimate_say_place(const BvEstimate *found)
{
    if (found->extent == BV_EXTENT_ARTEFACT)
        return bv_judgement_say(found->judgement);
    if (!bv_estimate_is_focal(found)) {
        g_autofree char *name = bv_estimate_name_place(found);
        return bv_text_capitalise(name);
    }
    g_autofree char *first = bv_source_say(found->head, &found->sources[0]);
    if (found->n_sources == 1)
        return bv_text_capitalise(first);
    g_autofree char *second = bv_source_say(found->head, &found->sources[1]);
    return g_strdup_printf(_("Two places: %s; and %s"), first, second);
}

char *bv_estimate_say_confidence(const BvEstimate *found)
{
    const BvSource *sources = found->sources;
    if (found->extent == BV_EXTENT_ARTEFACT)
        return g_strdup(_("It does not seem to come from the brain, so no place is named"));
    if (found->extent == BV_EXTENT_NO_RHYTHM)
        return g_strdup(_("No side or place is named. That does not rule out a seizure"));
    if (found->extent == BV_EXTENT_BOTH_SIDES)
        return g_strdup(_("Neither side is clearly larger, so no place is named"));
    if (has_only_side(found))
        return g_strdup(
            _("No single place on that side accounts for it, so only the side is named"));
    if (found->rhythm && found->extent == BV_EXTENT_ONE)
        return g_strdup_printf(_("Probably within %.0f mm of there, if it has one small source"),
                               ceil(sources[0].confidence_mm));
    if (!bv_estimate_is_focal(found))
        return g_strdup(found->extent == BV_EXTENT_GENERALISED
                            ? _("It covers both hemispheres, so no place is named")
                            : _("No one or two places account for it, so none is named"));
    return found->n_sources == 1
               ? g_strdup_printf(_("Within %.0f mm of there, with 95%% probability"),
                                 ceil(sources[0].confidence_mm))
               : g_strdup_printf(_("Within %.0f and %.0f mm of those, with 95%% probability"),
                                 ceil(sources[0].confidence_mm), ceil(sources[1].confidence_mm));
}

char *bv_say_explained(const BvEstimate *found, double share, gboolean is_focal)
{
    if (found->field_uv)
        return g_strdup_printf(is_focal
                                   ? _("Explains %.0f%% of the rhythm’s field")
                                   : _("One dipole would explain %.0f%% of the rhythm’s field"),
                               100 * share);
    return g_strdup_printf(is_focal ? _("Explains %.0f%% of the field")
                                    : _("One dipole would explain %.0f%% of the field"),
                           100 * share);
}

char *bv_estimate_say_summary(const BvEstimate *found)
{
    g_autofree char *place = bv_estimate_say_place(found),
                    *confidence = bv_estimate_say_confidence(found),
                    *explained =
                        bv_say_explained(found, found->explained, bv_estimate_is_focal(found));
    return g_strdup_printf(_("Estimate: %s. %s. %s."), place, confidence, explained);
}

char *bv_estimate_say_facts(const BvEstimate *found)
{
    g_autofree char *confidence = bv_estimate_say_confidence(found),
                    *explained =
                        bv_say_explained(found, found->explained, bv_estimate_is_focal(found));
    g_autofree char *rhythm = found->rhythm ? bv_rhythm_say(found->rhythm) : NULL,
                    *side = found->rhythm ? bv_rhythm_say_side(found->rhythm) : NULL;
    GString *text = g_string_new(NULL);
    if (rhythm)
        g_string_append_printf(text, "%s\n%s%s", rhythm, side ? side : "", side ? "\n" : "");
    for (int i = 0; bv_estimate_is_focal(found) && i < found->n_sources; i++) {
        g_autofree char *regions = bv_source_say_regions(found->head, &found->sources[i]);
        if (regions)
            g_string_append_printf(text, "%s\n", regions);
    }
    g_string_append(text, confidence);
    if (!bv_estimate_is_empty(found))
        g_string_append_printf(text, "\n%s", explained);
    if (found->method == BV_LOCALIZER_ABMC || found->method == BV_LOCALIZER_SPREAD)
        g_string_append_c(text, '\n');
    if (found->method == BV_LOCALIZER_ABMC)
        g_string_append_printf(text, _("The template fits best at a lag of %s ms"),
                               bv_text_whole(1e3 * found->lag_s).text);
    if (found->method == BV_LOCALIZER_SPREAD)
        g_string_append_printf(text,
                               _("Spreading model: an electrode’s next voltage is %.3f times its "
                                 "own, plus %.3f times each neighbour’s"),
                               found->spread.a, found->spread.b);
    return g_string_free(text, FALSE);
}

char *bv_estimate_say_subject(const BvEstimate *found)
{
    GString *text = g_string_new(NULL);
    BvShortText from = bv_text_time(found->interval.from_s, 1),
                to = bv_text_time(found->interval.to_s, 1);
    if (found->n_events == 0)
        g_string_append_printf(text, _("The interval from %s to %s."), from.text, to.text);
    else if (found->n_events == 1)
        g_string_append_printf(text, _("The event at %s."), bv_text_time(found->time_s, 3).text);
    else
        g_string_append_printf(text,
                               ngettext("%d event from %s to %s, taken together.",
                                        "%d events from %s to %s, taken together.",
                                        found->n_events),
                               found->n_events, from.text, to.text);
    g_string_append_c(text, ' ');
    g_string_append_printf(text,
                           bv_head_is_scalp(found->head)
                               ? _("An estimate in a spherical head, from %d electrodes.")
                               : _("An estimate in an unbounded conductor, from %d contacts."),
                           found->n_electrodes);
    return g_string_free(text, FALSE);
}

/* The names of the methods that give `warning`; NULL if all do. */
static char *methods_that_warn(const GPtrArray *results, const char *warning)
{
    g_autoptr(GString) names = g_string_new(NULL);
    guint count = 0;
    for (guint i = 0; i < results->len; i++) {
        const BvEstimate *found = results->pdata[i];
        if (g_ptr_array_find_with_equal_func(found->warnings, warning, g_str_equal, NULL))
            g_string_append_printf(names, "%s%s", count++ ? ", " : "",
                                   _(bv_localizer_choices[found->method].title));
    }
    return count < results->len ? g_strdup(names->str) : NULL;
}

char *bv_estimates_say_warnings(const GPtrArray *results)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < results->len; i++) {
        const GPtrArray *warnings = ((const BvEstimate *)results->pdata[i])->warnings;
        for (guint k = 0; k < warnings->len; k++) {
            if (g_strrstr(text->str, warnings->pdata[k]))
                continue;
            g_autofree char *methods = methods_that_warn(results, warnings->pdata[k]);
            g_string_append_printf(text, "%s%s%s%s", text->len ? " " : "", methods ? methods : "",
                                   methods ? ": " : "", (const char *)warnings->pdata[k]);
        }
    }
    return g_string_free(text, FALSE);
}

const char *bv_localizer_summary(BvLocalizer method)
{
    static const char *const summaries[BV_N_LOCALIZERS] = {
        N_("The most probable place of a wave, or of an interval’s rhythm. The most accurate in "
           "our trials."),
        N_("Where a minimum-variance beamformer passes most power, against the background’s."),
        N_("Where a beamformer’s output can be nearest to a template, with no shift in time."),
        N_("Where the output best matches a template at any lag, with a covariance by sparse "
           "Bayesian learning."),
        N_("LCMV for activity that spreads to neighbouring electrodes, such as a seizure.")};
    return _(summaries[method]);
}
