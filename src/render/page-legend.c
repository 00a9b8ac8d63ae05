/* What tells the reader how to read a page's rows: their labels, scale bars and badges. */
#include "render/caption.h"
#include "render/page-rows.h"

#include "base/error.h"
#include "render/label.h"

#include <string.h>

#define LABEL_SIZE 12.5
#define LEAST_LABEL_SIZE 9.0
#define THINNED_LABEL_SIZE 10.0
#define LABEL_SHARE 0.9 /* of the pitch */
#define SCALE_BAR_MM 7
#define SCALE_BAR_ROOM 130 /* of the footer's width */
#define ROW_BAR_SPACING 15
#define BADGE_GAP 14

/* A chain, or a run of labels that differ only in their numbers, as a shaft's do. */
static gboolean starts_series(const BvMontage *montage, int index)
{
    const BvMontageRow *row = BV_MONTAGE_ROW(montage, index);
    if (index == 0 || row->starts_chain)
        return TRUE;
    gsize stem = strcspn(row->label, "0123456789");
    return stem != strcspn(row[-1].label, "0123456789") ||
           strncmp(row->label, row[-1].label, stem) != 0;
}

/* Where not all labels fit, those that go first are the chosen row's, those of the rows that differ
 * from the page, and the first of each series. The rest fill the room that is left. */
static int rank_of(const BvPage *page, int index)
{
    const BvMontageRow *row = BV_MONTAGE_ROW(page->montage, index);
    BvRowLook look = bv_page_row_look(page, index);
    return g_strcmp0(row->label, page->chosen_row) == 0   ? 0
           : look.sensitivity > 0 || look.has_own_filters ? 1
           : starts_series(page->montage, index)          ? 2
                                                          : 3;
}

gboolean *bv_page_labelled_rows(const BvPage *page, const BvPageLayout *layout,
                                const double *baselines)
{
    gboolean *labelled = g_new0(gboolean, page->montage->rows->len + 1);
    gboolean all_fit = layout->pitch >= LEAST_LABEL_SIZE;
    for (int rank = 0; rank <= (all_fit ? 0 : 3); rank++) {
        for (int i = layout->first_row; i < layout->end_row; i++) {
            if (!all_fit && rank_of(page, i) != rank)
                continue;
            gboolean has_room = TRUE;
            for (int k = layout->first_row; !all_fit && has_room && k < layout->end_row; k++)
                has_room =
                    !labelled[k] || fabs(baselines[k] - baselines[i]) >= THINNED_LABEL_SIZE + 1;
            labelled[i] = has_room;
        }
    }
    return labelled;
}

static void draw_labels(cairo_t *cr, const BvPage *page, const BvPageLayout *layout,
                        const double *baselines)
{
    g_autofree gboolean *labelled = bv_page_labelled_rows(page, layout, baselines);
    gboolean is_thinned = layout->pitch < LEAST_LABEL_SIZE;
    double left = layout->rows.x, size = is_thinned
                                             ? THINNED_LABEL_SIZE
                                             : CLAMP(floor(2 * LABEL_SHARE * layout->pitch) / 2,
                                                     LEAST_LABEL_SIZE, LABEL_SIZE);
    for (int i = layout->first_row; i < layout->end_row; i++) {
        const BvMontageRow *row = BV_MONTAGE_ROW(page->montage, i);
        BvColour colour = bv_page_row_colour(page, i);
        BvRowLook look = bv_page_row_look(page, i);
        gboolean is_chosen = g_strcmp0(row->label, page->chosen_row) == 0,
                 differs = look.sensitivity > 0 || look.has_own_filters;
        if (labelled[i])
            bv_label(cr, bv_row_title(row), left - 8, baselines[i],
                     (BvLabelStyle){size, is_chosen ? page->palette->paper : colour, 1, 0.5,
                                    left - 10, .backing = is_chosen ? &colour : NULL});
        if (differs)
            bv_label(cr, "*", left - 3, baselines[i] + 1,
                     (BvLabelStyle){15, page->palette->warning, 0.5, 0.5, .is_bold = TRUE});
        else if (labelled[i] && is_thinned) /* a tick says which trace it names */
            bv_fill_rect(cr, (BvRect){left - 6, baselines[i] - 0.5, 5, 1}, colour, 1);
    }
}

static void draw_scale(cairo_t *cr, const BvPage *page, const BvPageLayout *layout)
{
    double px_per_unit = bv_page_px_per_unit(page),
           amount = bv_round_nicely(SCALE_BAR_MM * page->px_per_mm / px_per_unit),
           seconds = bv_round_nicely(25 * page->px_per_mm / layout->px_per_s);
    g_autofree char *text =
        g_strdup_printf("%s s, %s %s", bv_text_amount(seconds).text, bv_text_amount(amount).text,
                        page->montage->nam_per_uv > 0 ? "nA·m" : "µV");
    BvRect footer = layout->footer;
    bv_page_draw_scale_bar(cr, page->palette, footer.x + footer.width - 12,
                           footer.y + footer.height - 5, seconds * layout->px_per_s,
                           amount * px_per_unit, text);
}

/* In ink and with serifs, so that it cannot be taken for a spike. */
static void draw_row_scale(cairo_t *cr, const BvPage *page, int row, BvRect footer, double baseline,
                           double height, const char *text)
{
    const BvPalette *palette = page->palette;
    double x = footer.x + footer.width - 22, top = round(baseline - height / 2),
           length = round(height);
    gboolean is_above = baseline + ROW_BAR_SPACING > footer.y;
    bv_label(cr, text, x - 8, baseline + (is_above ? -1 : 1),
             (BvLabelStyle){10.5, bv_page_row_colour(page, row), 1, is_above,
                            .backing = &palette->paper});
    bv_fill_rect(cr, (BvRect){x - 3, top, 7, length}, palette->paper, 0.8);
    bv_fill_rect(cr, (BvRect){x, top, 1, length}, palette->ink, 1);
    bv_fill_rect(cr, (BvRect){x - 3, top, 7, 1}, palette->ink, 1);
    bv_fill_rect(cr, (BvRect){x - 3, top + length - 1, 7, 1}, palette->ink, 1);
}

/* A voltage that the page's scale bar does not measure gets a bar of its own. */
static void draw_row_scales(cairo_t *cr, const BvPage *page, const BvPageLayout *layout,
                            const double *baselines)
{
    double height = CLAMP(0.7 * layout->pitch, 10, SCALE_BAR_MM * page->px_per_mm),
           last = -INFINITY;
    for (int i = layout->first_row; i < layout->end_row; i++) {
        const BvMontageRow *row = BV_MONTAGE_ROW(page->montage, i);
        gboolean is_fitted = row->kind == BV_CHANNEL_PHYSIOLOGY && layout->pitch >= ROW_BAR_SPACING;
        if ((!is_fitted && bv_page_row_look(page, i).sensitivity == 0) ||
            baselines[i] - last < ROW_BAR_SPACING)
            continue;
        last = baselines[i];
        double gain = fabs(bv_page_row_gain(page, layout, i)),
               amount = bv_round_nicely(height / gain);
        g_autofree char *text = g_strdup_printf("%s %s", bv_text_amount(amount).text, row->unit);
        draw_row_scale(cr, page, i, layout->footer, baselines[i], amount * gain, text);
    }
}

/* Says what is not plain measured EEG. Gives the x at which the badges end. */
static double draw_badges(cairo_t *cr, const BvPage *page, BvRect footer, gboolean is_projected)
{
    const BvPalette *palette = page->palette;
    BvLabelStyle style = {12,   palette->paper,           0, 1, footer.width - SCALE_BAR_ROOM,
                          TRUE, .backing = &palette->beam};
    double x = footer.x + 8, y = footer.y + footer.height - 1;
    if (page->montage->nam_per_uv > 0)
        x += bv_label(cr, page->montage->title, x, y, style).width + BADGE_GAP;
    if (page->filters.reduced) {
        const char *what = bv_reduction_describe(page->filters.reduced);
        g_autofree char *text =
            page->awaits_cleaning ? g_strdup(_("Reducing artefacts… Measured EEG in grey"))
            : page->shows_removed ? g_strdup_printf(_("Processed: %s. Measured EEG in grey"), what)
                                  : bv_caption_processed(page->filters);
        x += bv_label(cr, text, x, y, style).width + BADGE_GAP;
    }
    if (page->mranc) {
        g_autofree char *text = page->awaits_mranc
                                    ? g_strdup(_("Cancelling the background… Measured EEG in grey"))
                                    : bv_mranc_describe(page->mranc);
        x += bv_label(cr, text, x, y, style).width + BADGE_GAP;
    }
    if (is_projected) {
        int count = bv_beam_epoch(page->beam)->n_subjects;
        g_autofree char *what = count > 1
                                    ? g_strdup_printf(_("Beamformed average of %d waves"), count)
                                    : g_strdup(_("Beamformed estimate"));
        g_autofree char *text = page->shown != BV_SHOW_BOTH ? g_strdup(what)
                                : page->filters.reduced
                                    ? g_strdup_printf(_("%s, over cleaned EEG in grey"), what)
                                    : g_strdup_printf(_("%s, over measured EEG in grey"), what);
        x += bv_label(cr, text, x, y, style).width + BADGE_GAP;
    }
    style.backing = &palette->warning;
    if (page->is_positive_up)
        x += bv_label(cr, _("Positive up"), x, y, style).width + BADGE_GAP;
    if (page->clips_rows)
        x += bv_label(cr, _("Tall waves clipped"), x, y, style).width + BADGE_GAP;
    if (page->montage->wiring->recording->is_synthetic)
        x += bv_label(cr, _("Synthetic"), x, y, style).width + BADGE_GAP;
    return x;
}

/* Which rows these are, and what their stars mean. */
static void draw_notes(cairo_t *cr, const BvPage *page, const BvPageLayout *layout, double x)
{
    BvRect footer = layout->footer;
    BvLabelStyle style = {12, page->palette->dim_ink, 0, 1, .backing = &page->palette->paper};
    double y = footer.y + footer.height - 1;
    if (layout->is_counted) {
        g_autofree char *range = g_strdup_printf(_("Rows %d to %d of %u"), layout->first_row + 1,
                                                 layout->end_row, page->montage->rows->len);
        x += bv_label(cr, range, x, y, style).width + BADGE_GAP;
    }
    g_autofree char *note = bv_page_describe_rows(page, layout);
    double room = footer.x + footer.width - SCALE_BAR_ROOM - x;
    if (!note || room < 4 * style.size)
        return;
    /* Half a list could end in half a number. */
    gboolean fits = bv_label(NULL, note, 0, 0, style).width <= room;
    style.colour = page->palette->warning;
    style.max_width = fits ? 0 : room;
    bv_label(cr, fits ? note : _("* These rows have their own sensitivity or filters"), x, y,
             style);
}

void bv_page_draw_legend(cairo_t *cr, const BvPage *page, const BvPageLayout *layout,
                         const double *baselines, gboolean is_projected)
{
    draw_labels(cr, page, layout, baselines);
    draw_row_scales(cr, page, layout, baselines);
    draw_scale(cr, page, layout);
    draw_notes(cr, page, layout, draw_badges(cr, page, layout->footer, is_projected));
}
