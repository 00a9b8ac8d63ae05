/* The words that go with an evolution's drawing, and its export. */
#include "base/error.h"
#include "inverse/wording.h"
#include "recording/prefilter.h"
#include "render/caption.h"
#include "render/clock.h"
#include "render/evolution.h"
#include "render/label.h"
#include "render/slices.h"

#define MARGIN 16
#define WIDTH 1200

/* The first stage whose side is not that of the first; NULL if there is none. */
static const BvEstimate *first_change(const BvEstimate *const *stages, int count)
{
    for (int i = 1; i < count; i++)
        if (stages[i]->rhythm->side != stages[0]->rhythm->side)
            return stages[i];
    return NULL;
}

char *bv_evolution_say(const BvEvolution *evolution, GDateTime *clock)
{
    const BvEstimate *stages[BV_MOST_STAGES];
    int count = 0;
    for (int i = 0; i < evolution->n_stages; i++)
        if (evolution->stages[i]->rhythm->stands_out)
            stages[count++] = evolution->stages[i];
    BvInterval span = count ? bv_rhythm_span(evolution->rhythm) : evolution->rhythm->interval;
    BvShortText from = bv_clock_text(clock, span.from_s, 0),
                to = bv_clock_text(clock, span.to_s, 0);
    if (count == 0)
        return g_strdup_printf(_("No rhythm stands out from %s to %s."), from.text, to.text);
    const BvEstimate *change = first_change(stages, count);
    double first_hz = stages[0]->rhythm->hz, last_hz = stages[count - 1]->rhythm->hz;
    g_autofree char *first = bv_estimate_name_place(stages[0]),
                    *next = change ? bv_estimate_name_place(change) : NULL;
    if (count == 1)
        return g_strdup_printf(
            _("A rhythm of %.1f Hz stands out from %s to %s; its estimated place is “%s”."),
            first_hz, from.text, to.text, first);
    if (!change)
        return g_strdup_printf(_("A rhythm stands out from %s to %s and goes from %.1f to %.1f Hz; "
                                 "its first estimated place is “%s”."),
                               from.text, to.text, first_hz, last_hz, first);
    return g_strdup_printf(_("A rhythm stands out from %s to %s and goes from %.1f to %.1f Hz; its "
                             "estimated place is “%s” at first, and “%s” from %s."),
                           from.text, to.text, first_hz, last_hz, first, next,
                           bv_clock_text(clock, change->interval.from_s, 0).text);
}

char *bv_evolution_caption(const BvEvolution *evolution)
{
    const BvWiring *wiring = bv_head_wiring(evolution->head);
    g_autofree char *filters =
        bv_prefilter_caption(wiring->recording, evolution->filters, wiring->rate_hz);
    const char *credit = bv_slices_credit(evolution->head);
    GString *text = g_string_new(NULL);
    if (wiring->recording->is_synthetic)
        g_string_append_printf(text, "%s ", _("SYNTHETIC DATA."));
    if (evolution->n_stages > 0)
        g_string_append_printf(
            text, "%s %s %s%s",
            _("The charts are blank where no rhythm stands out. Size is from peak to trough, in "
              "the largest bipolar row. Each map shows the rhythm alone at its negative peak, "
              "against the average reference, on its own scale."),
            wiring->contacts ? _("Places are estimates in an unbounded conductor.")
                             : _("Places are estimates on a spherical head. A seizure may start "
                                 "earlier, and elsewhere, than its first rhythm on the scalp."),
            credit, *credit ? " " : "");
    if (evolution->n_stages > 1 && !wiring->contacts)
        g_string_append_printf(
            text, "%s ",
            _("Eye movements can pass for spread, so check each stage in the traces."));
    g_string_append_printf(text, _("Filters: %s."), filters);
    return g_string_free(text, FALSE);
}

/* Returns where it ends. */
static double lay_out(cairo_t *cr, const BvEvolutionFigure *figure)
{
    const BvEvolution *evolution = figure->evolution;
    const BvPalette *palette = figure->look.palette;
    g_autofree char *summary = bv_evolution_say(evolution, figure->look.clock),
                    *identity = bv_caption_identity(bv_head_wiring(evolution->head)->recording,
                                                    figure->names_patient),
                    *own = bv_evolution_caption(evolution),
                    *caption = g_strconcat(identity, own, NULL);
    BvLabelStyle style = {14, palette->ink, 0, 0, WIDTH, TRUE, TRUE};
    double y = ceil(MARGIN + bv_label(cr, summary, MARGIN, MARGIN, style).height + MARGIN);
    if (cr) {
        cairo_save(cr);
        cairo_translate(cr, MARGIN, y);
    }
    y += bv_evolution_draw(cr, evolution, WIDTH, figure->look) + MARGIN / 2.0;
    if (cr)
        cairo_restore(cr);
    style = (BvLabelStyle){12, palette->warning, 0, 0, WIDTH, .wraps = TRUE};
    for (guint i = 0; i < evolution->warnings->len; i++)
        y += bv_label(cr, evolution->warnings->pdata[i], MARGIN, y, style).height + 2;
    style.colour = palette->ink;
    return y + bv_label(cr, caption, MARGIN, y, style).height;
}

static gboolean draw_figure(cairo_t *cr, gconstpointer data, GError **error)
{
    const BvEvolutionFigure *figure = data;
    bv_set_colour(cr, figure->look.palette->paper, 1);
    cairo_paint(cr);
    lay_out(cr, figure);
    return TRUE;
}

BvPicture bv_evolution_picture(const BvEvolutionFigure *figure)
{
    return (BvPicture){WIDTH + 2 * MARGIN, ceil(lay_out(NULL, figure)) + MARGIN, draw_figure,
                       figure};
}
