#include "stimulation/summary.h"

#include "base/error.h"
#include "head/backdrop.h"
#include "recording/prefilter.h"

#define RARE 0.05
/* What a simple head model alone may put between two waveforms or orientations from one place. */
#define MODEL_ERROR_MM 10.0

char *bv_comparison_verdict(const BvComparison *comparison)
{
    double mm = comparison->distance_mm, chance = comparison->chance;
    if (isnan(chance))
        return g_strdup_printf(_("The centres are %.0f mm apart. There are too few events to tell "
                                 "that from their scatter."),
                               mm);
    if (chance >= RARE)
        return g_strdup_printf(
            _("The centres are %.0f mm apart, which their scatter explains (p = %.2f)."), mm,
            chance);
    return g_strdup_printf(
        mm < MODEL_ERROR_MM
            ? _("The centres are %.0f mm apart: more than their scatter explains (p = %.3f), but "
                "within the error of the head model.")
            : _("The centres are %.0f mm apart, more than their scatter explains (p = %.3f)."),
        mm, chance);
}

static BvShortText whole(double value)
{
    return bv_text_amount((double)lround(value));
}

static char *describe_group(const BvComparison *comparison, int index)
{
    const BvComparedGroup *group = &comparison->groups[index];
    g_autofree char *where = bv_head_describe(comparison->head, group->centre);
    BvVec3 at = group->centre;
    gboolean is_mni = bv_wiring_mni(bv_head_wiring(comparison->head), at, &at);
    g_autofree char *place =
        g_strdup_printf(is_mni ? _("MNI %s, %s, %s (%s)") : _("%s, %s, %s mm (%s)"),
                        whole(at.x).text, whole(at.y).text, whole(at.z).text, where);
    guint count = group->events->len;
    return count == 1
               ? g_strdup_printf(_("%s: one event, at %s."), group->name, place)
               : g_strdup_printf(ngettext("%s: %u event around %s, half of them within %.0f mm.",
                                          "%s: %u events around %s, half of them within %.0f mm.",
                                          count),
                                 group->name, count, place, group->spread_mm);
}

static char *describe_likeness(const BvComparison *comparison)
{
    BvLikeness likeness = comparison->likeness;
    return isnan(likeness.asci)
               ? g_strdup(_("A group’s average has no peak, so the waveforms cannot be compared."))
               : g_strdup_printf(_("The waveforms’ likeness is %.2f by ASCI and %.2f by "
                                   "correlation, where 1 is the same shape."),
                                 likeness.asci, likeness.correlation);
}

char *bv_comparison_describe_groups(const BvComparison *comparison)
{
    g_autofree char *first = describe_group(comparison, 0), *second = describe_group(comparison, 1),
                    *likeness = describe_likeness(comparison);
    return g_strjoin("\n", first, second, likeness, NULL);
}

char *bv_comparison_join_warnings(const BvComparison *comparison)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < comparison->warnings->len; i++)
        g_string_append_printf(text, "%s%s", i ? " " : "",
                               (const char *)comparison->warnings->pdata[i]);
    return g_string_free(text, FALSE);
}

char *bv_comparison_describe_method(const BvComparison *comparison)
{
    static const char *const templates[] = {
        [BV_TEMPLATE_OWN] = N_("Template: each group’s own average."),
        [BV_TEMPLATE_FIRST] = N_("Template: the first group’s average."),
        [BV_TEMPLATE_SECOND] = N_("Template: the second group’s average."),
        [BV_TEMPLATE_EVENT] = N_("Template: one chosen event."),
        [BV_TEMPLATE_GIVEN] = N_("Template: from a file.")};
    GString *text = g_string_new(NULL);
    if (comparison->wiring->recording->is_synthetic)
        g_string_append_printf(text, "%s ", _("Synthetic data, not a patient’s."));
    g_autofree char *filters = bv_prefilter_caption(
        comparison->wiring->recording, comparison->filters, comparison->wiring->rate_hz);
    g_string_append_printf(text,
                           bv_head_is_scalp(comparison->head)
                               ? _("Estimates in a spherical head. Method: %s. Filters: %s.")
                               : _("Estimates in an unbounded conductor. Method: %s. Filters: %s."),
                           _(bv_localizer_choices[comparison->method].title), filters);
    if (bv_localizer_takes_template(comparison->method))
        g_string_append_printf(text, " %s", _(templates[comparison->template_choice]));
    if (comparison->n_stimuli > 0)
        g_string_append_printf(
            text, " %s",
            _("Stimulus artefacts are replaced by a straight line, and the stimulated contacts are "
              "left out. This has been tested only on simulations."));
    return g_string_free(text, FALSE);
}
