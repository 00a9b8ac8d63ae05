#include "render/sheets.h"

#include "base/error.h"
#include "render/figure.h"
#include "render/label.h"
#include "render/page-rows.h"

#define CAPTION_HEIGHT 50

typedef struct {
    BvPage page;
    double step_s, step_down;
    int along, down;
} Plan;

/* The caption also lists the rows that differ from the page. */
static double notes_height(BvPage page)
{
    page.rows_a_page = BV_ALL_ROWS;
    BvPageLayout layout = bv_page_layout(&page);
    g_autofree char *notes = bv_page_describe_rows(&page, &layout);
    BvLabelStyle style = {10.5, .max_width = page.width, .wraps = TRUE};
    return notes ? bv_label(NULL, notes, 0, 0, style).height : 0;
}

static Plan plan_of(const BvSheets *sheets)
{
    Plan plan = {.page = bv_page_for_paper(sheets->page)};
    plan.page.px_per_mm = BV_NOMINAL_PX_PER_MM;
    plan.page.width = floor(sheets->width_mm * BV_NOMINAL_PX_PER_MM);
    plan.page.height = floor(sheets->height_mm * BV_NOMINAL_PX_PER_MM) - CAPTION_HEIGHT;
    plan.page.height -= notes_height(plan.page);
    BvPageLayout layout = bv_page_layout(&plan.page);
    double length_s = bv_interval_length(layout.time),
           end_s = MIN(sheets->interval.to_s, plan.page.montage->wiring->recording->duration_s);
    plan.step_s = plan.page.seconds > 0 ? plan.page.seconds
                  : length_s > 2        ? floor(length_s)
                                        : length_s;
    plan.page.mm_per_s = layout.px_per_s / BV_NOMINAL_PX_PER_MM;
    plan.along =
        1 +
        (int)CLAMP(ceil((end_s - sheets->interval.from_s - length_s) / plan.step_s - 1e-9), 0, 1e5);
    plan.step_down = layout.rows_a_turn;
    plan.down = 1 + (int)ceil(layout.most_scroll / plan.step_down);
    return plan;
}

int bv_sheets_count(const BvSheets *sheets)
{
    Plan plan = plan_of(sheets);
    return plan.along * plan.down;
}

gboolean bv_sheets_draw(cairo_t *cr, const BvSheets *sheets, int index, GError **error)
{
    Plan plan = plan_of(sheets);
    BvPage *page = &plan.page;
    int along = index / plan.down;
    page->start_s = sheets->interval.from_s + along * plan.step_s;
    page->scroll = index % plan.down * plan.step_down;
    BvFigure figure = {page->montage->wiring, page->filters, page, .beam = page->beam,
                       .chance = sheets->chance};
    g_autofree char *caption = bv_figure_caption(&figure);
    g_autofree char *text = g_strdup_printf(
        _("Sheet %d of %d, at %g mm/s and %g µV/mm when printed at 100%%. %s"), index + 1,
        plan.along * plan.down, round(10 * page->mm_per_s) / 10, page->uv_per_mm, caption);
    cairo_save(cr);
    cairo_scale(cr, 1 / BV_NOMINAL_PX_PER_MM, 1 / BV_NOMINAL_PX_PER_MM);
    gboolean was_drawn = bv_page_draw(cr, page, error);
    bv_label(cr, text, page->width / 2, page->height + 4,
             (BvLabelStyle){10.5, page->palette->ink, 0.5, 0, page->width, .wraps = TRUE});
    cairo_restore(cr);
    return was_drawn;
}
