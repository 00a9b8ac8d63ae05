#include "report/ongoing-wording.h"

#include "base/error.h"
#include "render/clock.h"

char *bv_ongoing_say_rhythm(const BvOngoing *ongoing)
{
    const BvRhythmSide *left = &ongoing->rhythm.sides[0], *right = &ongoing->rhythm.sides[1];
    const char *const *names = ongoing->wiring->names;
    if (ongoing->rhythm.outcome == BV_RHYTHM_NO_ELECTRODES)
        return g_strdup(_("The posterior rhythm cannot be measured without a left and a right "
                          "electrode at the back of the scalp, such as O1 and O2."));
    const char *left_name = names[left->electrode], *right_name = names[right->electrode];
    if (ongoing->rhythm.outcome == BV_RHYTHM_NO_PEAK)
        return g_strdup_printf(
            _("No posterior rhythm stands out: %s and %s have no clear peak from %g to %g Hz."),
            left_name, right_name, BV_RHYTHM_BAND.low_hz, BV_RHYTHM_BAND.high_hz);
    if (ongoing->rhythm.outcome == BV_RHYTHM_NOT_POSTERIOR)
        return g_strdup_printf(_("No posterior rhythm stands out: the rhythm at %s and %s is "
                                 "larger further forward."),
                               left_name, right_name);
    if (isnan(right->hz))
        return g_strdup_printf(_("The posterior rhythm is %.1f Hz and %.0f µV on the left (%s). "
                                 "None stands out on the right (%s)."),
                               left->hz, left->uv, left_name, right_name);
    if (isnan(left->hz))
        return g_strdup_printf(_("The posterior rhythm is %.1f Hz and %.0f µV on the right (%s). "
                                 "None stands out on the left (%s)."),
                               right->hz, right->uv, right_name, left_name);
    return g_strdup_printf(_("The posterior rhythm is %.1f Hz and %.0f µV on the left (%s), and "
                             "%.1f Hz and %.0f µV on the right (%s)."),
                           left->hz, left->uv, left_name, right->hz, right->uv, right_name);
}

char *bv_ongoing_say_sides(const BvOngoing *ongoing, BvBand band)
{
    g_autofree BvField *power = bv_ongoing_power(ongoing, band, NULL);
    g_autoptr(GArray) pairs = power ? bv_ongoing_compare_sides(ongoing, power) : NULL;
    if (!pairs || pairs->len == 0)
        return NULL;
    BvMirrorPair most = g_array_index(pairs, BvMirrorPair, 0);
    for (guint i = 1; i < pairs->len; i++)
        if (fabs(g_array_index(pairs, BvMirrorPair, i).percent) > fabs(most.percent))
            most = g_array_index(pairs, BvMirrorPair, i);
    g_autofree char *name = bv_band_describe(band);
    const char *left = ongoing->wiring->names[most.left],
               *right = ongoing->wiring->names[most.right];
    return g_strdup_printf(
        _("%s: the sides differ most at %s, whose amplitude is %.0f%% lower than that of %s."),
        name, most.percent < 0 ? left : right, fabs(most.percent), most.percent < 0 ? right : left);
}

/* The map shows no difference at these, although none was measured. */
static char *say_unpaired(const BvOngoing *ongoing)
{
    const BvWiring *wiring = ongoing->wiring;
    g_autofree BvField *power = bv_ongoing_power(ongoing, BV_ALL_BANDS, NULL);
    g_autoptr(GArray) pairs = bv_ongoing_compare_sides(ongoing, power);
    g_autofree gboolean *is_paired = g_new0(gboolean, wiring->n_electrodes);
    for (guint i = 0; i < pairs->len; i++) {
        BvMirrorPair pair = g_array_index(pairs, BvMirrorPair, i);
        is_paired[pair.left] = is_paired[pair.right] = TRUE;
    }
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (int e = 0; pairs->len > 0 && e < wiring->n_electrodes; e++)
        if (!is_paired[e] && fabs(wiring->directions[e].x) > BV_MIDLINE_X)
            g_ptr_array_add(names, (char *)wiring->names[e]);
    return bv_describe_labels(_("Not compared, for lack of an electrode on the other side"), names);
}

char *bv_ongoing_say_basis(const BvOngoing *ongoing, GDateTime *clock)
{
    GString *text = g_string_new(NULL);
    g_string_printf(
        text,
        ongoing->is_sampled ? _("Measured on %.0f s of %.0f s taken evenly from %s to %s.")
                            : _("Measured on %.0f s of the %.0f s from %s to %s."),
        ongoing->used_s, ongoing->is_sampled ? ongoing->examined_s : ongoing->recorded_s,
        bv_clock_text(clock, ongoing->interval.from_s, 0).text,
        bv_clock_text(clock, ongoing->interval.to_s, 0).text);
    if (ongoing->examined_s - ongoing->used_s > 0.5)
        g_string_append_printf(text, " %s",
                               _("The rest holds artefacts, other sudden large waves or marked "
                                 "seizures."));
    double gaps_s = bv_interval_length(ongoing->interval) - ongoing->recorded_s;
    if (gaps_s > 0.5) {
        g_string_append_c(text, ' ');
        g_string_append_printf(text, _("Gaps of %.0f s in all were not recorded."), gaps_s);
    }
    if (ongoing->rhythm.outcome == BV_RHYTHM_FOUND)
        g_string_append_printf(text, " %s",
                               _("The rhythm’s size is peak to peak and averaged over that time, "
                                 "so it is lower if the eyes were open for some of it."));
    g_string_append_printf(
        text, " %s",
        ongoing->wiring->n_groups > 1
            ? _("The average reference is estimated from channels with no common reference.")
            : _("All values are against the average reference."));
    g_autofree char *unpaired = say_unpaired(ongoing);
    if (unpaired)
        g_string_append_printf(text, " %s", unpaired);
    return g_string_free(text, FALSE);
}
