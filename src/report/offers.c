/* Measured values as sentences that the reader may take over and change. */
#include "report/ongoing-wording.h"
#include "report/sections.h"

#define MOST_OFFERED 8

static void offer_groups(GString *text, const GPtrArray *groups)
{
    for (guint i = 0; i < MIN(groups->len, MOST_OFFERED); i++) {
        const BvReportGroup *group = groups->pdata[i];
        const BvAverage *average = group->average;
        guint count = group->times_s->len;
        g_string_append(text, i ? "\n" : "");
        g_string_append_printf(text, ngettext("%s: %u event.", "%s: %u events.", count),
                               bv_report_name(group->name), count);
        if (!average)
            continue;
        g_string_append_c(text, ' ');
        g_string_append_printf(text, _("The maximum is at %s, with %s µV."),
                               average->wiring->names[average->electrode],
                               bv_text_amount(average->field[average->electrode]).text);
    }
}

static void offer_episodes(GString *text, const GPtrArray *episodes, GDateTime *clock)
{
    double shortest_s = INFINITY, longest_s = 0;
    for (guint i = 0; i < episodes->len; i++) {
        shortest_s = MIN(shortest_s, ((const BvMark *)episodes->pdata[i])->duration_s);
        longest_s = MAX(longest_s, ((const BvMark *)episodes->pdata[i])->duration_s);
    }
    BvShortText first = bv_clock_text(clock, ((const BvMark *)episodes->pdata[0])->onset_s, 0);
    if (episodes->len == 1)
        g_string_printf(text, _("One episode is marked. It starts at %s and lasts %s s."),
                        first.text, bv_text_amount(longest_s).text);
    else
        g_string_printf(
            text,
            ngettext("%u episode is marked, lasting %s to %s s. The first starts at %s.",
                     "%u episodes are marked, lasting %s to %s s. The first starts at %s.",
                     episodes->len),
            episodes->len, bv_text_amount(shortest_s).text, bv_text_amount(longest_s).text,
            first.text);
}

char *bv_findings_offer(const BvFindings *findings, BvReportField field, GDateTime *clock)
{
    const BvOngoing *background = findings->background;
    if (field == BV_FIELD_BACKGROUND && background &&
        background->rhythm.outcome != BV_RHYTHM_NO_ELECTRODES)
        return bv_ongoing_say_rhythm(background);
    GString *text = g_string_new(NULL);
    if (field == BV_FIELD_INTERICTAL)
        offer_groups(text, findings->interictal);
    if (field == BV_FIELD_EPISODES && findings->episodes->len > 0)
        offer_episodes(text, findings->episodes, clock);
    return g_string_free(text, text->len == 0);
}
