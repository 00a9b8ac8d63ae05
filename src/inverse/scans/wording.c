#include "inverse/scans/wording.h"

#include "base/error.h"

char *bv_localization_say_place(const BvLocalization *found)
{
    g_autofree char *region = bv_head_describe(found->head, found->position);
    char capital[8] = {0};
    g_unichar_to_utf8(g_unichar_totitle(g_utf8_get_char(region)), capital);
    g_autofree char *title = g_strconcat(capital, g_utf8_next_char(region), NULL);
    return g_strdup_printf(_("%s, at %s, %s, %s mm"), title, bv_text_whole(found->position.x).text,
                           bv_text_whole(found->position.y).text,
                           bv_text_whole(found->position.z).text);
}

char *bv_localization_say_facts(const BvLocalization *found)
{
    GString *text = g_string_new(NULL);
    g_string_append_printf(text, _("Within %.0f mm of there, with 95%% probability"),
                           ceil(found->confidence_mm));
    g_string_append_c(text, '\n');
    g_string_append_printf(text, _("Explains %.0f%% of the measured field"),
                           100 * found->explained);
    if (found->method == BV_LOCALIZER_ABMC || found->method == BV_LOCALIZER_SPREAD)
        g_string_append_c(text, '\n');
    if (found->method == BV_LOCALIZER_ABMC)
        g_string_append_printf(text, _("The template fits best at a lag of %s ms"),
                               bv_text_whole(1e3 * found->lag_s).text);
    if (found->method == BV_LOCALIZER_SPREAD)
        g_string_append_printf(text,
                               _("Each sample keeps %.3f, and takes %.3f from each neighbour"),
                               found->spread.a, found->spread.b);
    return g_string_free(text, FALSE);
}

char *bv_localization_say_subject(const BvLocalization *found)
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
                               ngettext("%d event from %s to %s, as one source.",
                                        "%d events from %s to %s, as one source.", found->n_events),
                               found->n_events, from.text, to.text);
    g_string_append_c(text, ' ');
    g_string_append_printf(
        text,
        found->head->kind == BV_HEAD_SCALP
            ? _("An estimate: one dipole in a spherical head, from %d electrodes.")
            : _("An estimate: one dipole in an unbounded conductor, from %d contacts."),
        found->head->n_electrodes);
    return g_string_free(text, FALSE);
}

/* The names of the methods that give `warning`; NULL if all do. */
static char *methods_that_warn(const GPtrArray *results, const char *warning)
{
    g_autoptr(GString) names = g_string_new(NULL);
    guint count = 0;
    for (guint i = 0; i < results->len; i++) {
        const BvLocalization *found = results->pdata[i];
        if (g_ptr_array_find_with_equal_func(found->warnings, warning, g_str_equal, NULL))
            g_string_append_printf(names, "%s%s", count++ ? ", " : "",
                                   _(bv_localizer_choices[found->method].title));
    }
    return count < results->len ? g_strdup(names->str) : NULL;
}

char *bv_localizations_say_warnings(const GPtrArray *results)
{
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < results->len; i++) {
        const GPtrArray *warnings = ((const BvLocalization *)results->pdata[i])->warnings;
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
        N_("The most probable place, given the background. The most accurate in our trials."),
        N_("Where a minimum-variance beamformer passes most power, against the background’s."),
        N_("Where a beamformer’s output can be nearest to a template, with no shift in time."),
        N_("Where the output best matches a template at any lag, with a covariance by sparse "
           "Bayesian learning."),
        N_("LCMV for activity that spreads to neighbouring electrodes, such as a seizure.")};
    return _(summaries[method]);
}
