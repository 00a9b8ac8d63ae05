#include "render/figure.h"

#include "anatomy/mni.h"
#include "base/error.h"
#include "inverse/beamformer/verdict.h"
#include "recording/file-names.h"
#include "recording/prefilter.h"
#include "render/ifcn.h"
#include "render/label.h"
#include "render/page-rows.h"

#define MARGIN 12
#define MAP_WIDTH 400
#define MAP_HEIGHT 440
#define SIDE_WIDTH 470 /* of the maps beside a page */
#define HEADS_HEIGHT 150
#define LEAST_PAGE_HEIGHT 640
#define MOST_SIDE_HEIGHT 900

static gboolean shows_beam(const BvFigure *figure)
{
    gboolean shown = figure->page != NULL;
    for (int i = 0; i < figure->n_maps; i++)
        shown |= figure->maps[i].request.origin != BV_ORIGIN_MEASURED;
    return figure->beam && shown;
}

static gboolean shows_criteria(const BvFigure *figure)
{
    return figure->page && figure->beam && figure->n_maps > 0;
}

static void describe_beam(const BvFigure *figure, GString *text)
{
    const BvBeam *beam = figure->beam;
    BvVec3 place = beam->aim.place, mni = bv_mni_of_place(place);
    g_autofree char *aim = bv_verdict_aim(figure->wiring, beam->aim);
    g_autofree char *region = beam->aim.is_estimate ? bv_verdict_place(beam)
                                                    : g_strdup_printf(_("aimed at %s"), aim),
                    *gain = bv_verdict_gain(beam), *explained = bv_verdict_explained(beam);
    g_string_append_c(text, '\n');
    g_autofree char *headline = bv_verdict_headline(beam);
    g_string_append_printf(text, _("Verdict: %s. "), headline);
    if (shows_criteria(figure)) {
        g_autoptr(BvIfcn) criteria = bv_ifcn_measure(beam->beamformer);
        g_autofree char *count = bv_ifcn_say_count(criteria), *reasons = bv_verdict_reasons(beam);
        g_string_append_printf(text, "%s. %s\n", count, reasons);
    }
    const char *method = _(bv_method_choices[beam->aim.method].title);
    BvShortText time = bv_clock_text(figure->page ? figure->page->clock : figure->maps->clock,
                                     bv_beam_epoch(beam)->time_s, 3);
    if (beam->n_places > 1 || bv_beam_is_widespread(beam))
        g_string_append_printf(text, _("Beamformer (%s) at %s, an estimate: %s."), method,
                               time.text, region);
    else if (figure->wiring->contacts)
        g_string_append_printf(text,
                               _("Beamformer (%s) at %s, estimated in an unbounded conductor: %s, "
                                 "at %.0f, %.0f, %.0f mm."),
                               method, time.text, region, place.x, place.y, place.z);
    else
        g_string_append_printf(
            text, _("Beamformer (%s) at %s, estimated on a spherical head: %s, at MNI %s, %s, %s."),
            method, time.text, region, bv_text_whole(mni.x).text, bv_text_whole(mni.y).text,
            bv_text_whole(mni.z).text);
    g_autofree char *repeats = bv_verdict_repeats(bv_beam_epoch(beam));
    g_string_append_printf(text, " %s. %s. %s.", gain, explained, repeats);
    if (bv_beam_epoch(beam)->n_subjects > 1)
        g_string_append_printf(text, " %s",
                               _("The estimate is of the average of the wave and its repeats."));
    if (figure->chance && !bv_beam_epoch(beam)->rhythm) {
        g_autofree char *count = bv_verdict_count(*figure->chance);
        g_string_append_printf(text, " %s (%s).", bv_verdict_chance(*figure->chance), count);
    }
    g_autoptr(GPtrArray) warnings = bv_verdict_warnings(beam);
    for (guint i = 0; i < warnings->len; i++)
        g_string_append_printf(text, " %s", (const char *)warnings->pdata[i]);
}

/* In words too, for a print without colour. */
static void describe_cancelling(const BvFigure *figure, GString *text)
{
    const BvPage *page = figure->page;
    g_autofree char *label = bv_mranc_describe(page->mranc);
    int count = 0, last = 0;
    for (int row = 0; row < (int)page->montage->rows->len; row++) {
        count += bv_mranc_cancels(page->mranc, row);
        last = bv_mranc_cancels(page->mranc, row) ? row : last;
    }
    g_string_append_printf(text, " %s. ", label);
    if (count == 1)
        g_string_append_printf(text, _("That applies to the row %s alone (MRANC)."),
                               bv_row_title(BV_MONTAGE_ROW(page->montage, last)));
    else
        g_string_append(text, _("That applies to the EEG rows alone (MRANC)."));
}

char *bv_figure_caption(const BvFigure *figure)
{
    const BvRecording *recording = figure->wiring->recording;
    GString *text = g_string_new(NULL);
    if (recording->is_synthetic)
        g_string_append_printf(text, "%s ", _("SYNTHETIC DATA."));
    if (figure->names_patient)
        g_string_append_printf(text, "%s%s%s. ", recording->patient ? recording->patient : "",
                               recording->patient ? ", " : "", recording->name);
    g_autofree char *filters =
        bv_prefilter_caption(recording, figure->filters, figure->wiring->rate_hz);
    g_string_append_printf(text, _("Filters: %s."), filters);
    if (figure->page) {
        g_string_append_c(text, ' ');
        g_string_append_printf(text,
                               figure->page->is_positive_up ? _("Traces: %s, positive up.")
                                                            : _("Traces: %s, negative up."),
                               figure->page->montage->title);
        bv_page_append_caption(figure->page, text);
    }
    if (figure->page && figure->page->mranc)
        describe_cancelling(figure, text);
    if (figure->n_maps > 0) {
        gboolean is_uniform = TRUE;
        for (int i = 1; i < figure->n_maps; i++)
            is_uniform &= figure->maps[i].interpolation == figure->maps[0].interpolation;
        g_string_append_c(text, ' ');
        g_string_append(
            text,
            figure->wiring->n_groups > 1
                ? _("Maps: average reference, estimated from channels with no common reference.")
                : _("Maps: average reference."));
        if (figure->wiring->contacts)
            g_string_append_printf(
                text, " %s",
                _("Grids are seen from outside; arrays are laid side by side, not to scale."));
        g_string_append_printf(text, " %s", _("Interpolation:"));
        for (int i = 0; i < (is_uniform ? 1 : figure->n_maps); i++)
            g_string_append_printf(
                text, "%s %s", i ? "," : "",
                _(bv_interpolation_choices[figure->maps[i].interpolation].title));
        g_string_append_c(text, '.');
    }
    if (shows_beam(figure))
        describe_beam(figure, text);
    return g_string_free(text, FALSE);
}

/* Tall enough for every row, however small the window was, unless the reader has counted them. */
static BvPage whole_page(const BvFigure *figure)
{
    BvPage page = bv_page_for_paper(figure->page);
    page.height = MAX(page.height, LEAST_PAGE_HEIGHT);
    for (int pass = 0; pass < 3 && page.rows_a_page == 0;
         pass++) { /* the lanes grow with the page */
        BvPageLayout layout = bv_page_layout(&page);
        page.height += ceil(layout.rows_height - layout.rows.height);
    }
    return page;
}

static BvRect content_of(const BvFigure *figure)
{
    if (figure->page)
        return (BvRect){MARGIN, MARGIN,
                        figure->page->width + (figure->n_maps ? SIDE_WIDTH + MARGIN : 0),
                        whole_page(figure).height +
                            (shows_criteria(figure) ? MARGIN + BV_IFCN_PANEL_HEIGHT : 0)};
    int columns = figure->n_maps == BV_MOST_MAPS ? 2 : MAX(figure->n_maps, 1),
        rows = figure->n_maps / columns;
    return (BvRect){MARGIN, MARGIN, columns * MAP_WIDTH, rows * MAP_HEIGHT};
}

static BvRect draw_caption(cairo_t *cr, const BvFigure *figure)
{
    BvRect content = content_of(figure);
    BvPage page = figure->page ? whole_page(figure) : (BvPage){0};
    BvFigure drawn = *figure;
    drawn.page = figure->page ? &page : NULL;
    g_autofree char *caption = bv_figure_caption(&drawn);
    return bv_label(cr, caption, content.x + content.width / 2, content.y + content.height + MARGIN,
                    (BvLabelStyle){12, bv_light_palette.ink, 0.5, 0, content.width, .wraps = TRUE});
}

static gboolean draw_page(cairo_t *cr, const BvFigure *figure, GError **error)
{
    BvPage page = whole_page(figure);
    g_autoptr(GArray) unnamed =
        page.annotations && !figure->names_patient
            ? bv_file_names_hide_in_annotations(figure->wiring->recording, page.annotations,
                                                bv_page_layout(&page).time)
            : NULL;
    page.annotations = unnamed ? unnamed : page.annotations;
    cairo_save(cr);
    cairo_translate(cr, MARGIN, MARGIN);
    gboolean was_drawn = bv_page_draw(cr, &page, error);
    bv_page_draw_pointers(cr, &page);
    cairo_restore(cr);
    return was_drawn;
}

/* A map that still waits for the beamformer would only say "Click a wave" in print. */
static BvFigure without_waiting_maps(const BvFigure *figure, BvMap kept[BV_MOST_MAPS])
{
    BvFigure drawn = *figure;
    drawn.maps = kept;
    drawn.n_maps = 0;
    for (const BvMap *map = figure->maps; map && map < figure->maps + figure->n_maps; map++)
        if (map->field || figure->beam || map->request.origin == BV_ORIGIN_MEASURED)
            kept[drawn.n_maps++] = *map;
    return drawn.n_maps > 0 || figure->page ? drawn : *figure;
}

static gboolean draw_figure(cairo_t *cr, gconstpointer data, GError **error)
{
    BvMap kept[BV_MOST_MAPS];
    const BvFigure drawn = without_waiting_maps(data, kept), *figure = &drawn;
    bv_set_colour(cr, bv_light_palette.paper, 1);
    cairo_paint(cr);
    BvRect area = content_of(figure);
    if (shows_criteria(figure)) {
        area.height -= MARGIN + BV_IFCN_PANEL_HEIGHT;
        g_autoptr(BvIfcn) criteria = bv_ifcn_measure(figure->beam->beamformer);
        bv_ifcn_draw(
            cr, criteria,
            (BvRect){area.x, area.y + area.height + MARGIN, area.width, BV_IFCN_PANEL_HEIGHT},
            (BvIfcnLook){BV_N_CRITERIA, figure->page->is_positive_up, &bv_light_palette});
    }
    if (figure->page) {
        if (!draw_page(cr, figure, error))
            return FALSE;
        area = (BvRect){area.x + area.width - SIDE_WIDTH, area.y, SIDE_WIDTH,
                        MIN(area.height, MOST_SIDE_HEIGHT)};
    }
    if (figure->page && figure->beam && figure->n_maps > 0) {
        area.height -= HEADS_HEIGHT;
        BvHeadScene scene = bv_head_scene_of_beam(figure->beam);
        bv_head_views_draw(cr, &scene,
                           (BvRect){area.x, area.y + area.height + 6, area.width, HEADS_HEIGHT - 6},
                           &bv_light_palette);
    }
    g_autoptr(BvDisc) disc = figure->n_maps > 0 ? bv_disc_new(figure->wiring) : NULL;
    for (int i = 0; i < figure->n_maps; i++)
        bv_map_draw(cr, &figure->maps[i], disc, bv_maps_cell(area, figure->n_maps, i),
                    &bv_light_palette);
    draw_caption(cr, figure);
    return TRUE;
}

BvPicture bv_figure_picture(const BvFigure *figure)
{
    BvMap kept[BV_MOST_MAPS];
    BvFigure drawn = without_waiting_maps(figure, kept);
    BvRect content = content_of(&drawn), caption = draw_caption(NULL, &drawn);
    return (BvPicture){ceil(content.width + 2 * MARGIN), ceil(caption.y + caption.height + MARGIN),
                       draw_figure, figure};
}
