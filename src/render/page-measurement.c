/* The card beside a selection: its length and, for one row, its size and spectrum. */
#include "render/page-rows.h"

#include "base/error.h"
#include "render/label.h"

#define CARD_WIDTH 216
#define CARD_HEIGHT 122
#define PADDING 9
#define SHOWN_HZ 40.0

/* Amplitude, not power, so that a weaker rhythm still shows beside the strongest. */
static void draw_spectrum(cairo_t *cr, const BvPalette *palette, const BvMeasurement *measurement,
                          BvRect plot)
{
    double top_hz = measurement->peak_hz > SHOWN_HZ ? bv_ceil_nicely(1.1 * measurement->peak_hz)
                                                    : SHOWN_HZ,
           largest = 1e-300;
    int count = MIN((int)(top_hz / measurement->step_hz) + 1, measurement->n_bins);
    for (int k = 1; k < count; k++)
        largest = MAX(largest, measurement->power[k]);
    double step = plot.width * measurement->step_hz / top_hz, floor_y = plot.y + plot.height;
    cairo_move_to(cr, plot.x + step, floor_y);
    for (int k = 1; k < count; k++)
        cairo_line_to(cr, plot.x + k * step,
                      floor_y - plot.height * sqrt(measurement->power[k] / largest));
    cairo_line_to(cr, plot.x + (count - 1) * step, floor_y);
    bv_set_colour(cr, palette->sides[BV_SIDE_LEFT], 0.6);
    cairo_fill(cr);
    bv_fill_rect(cr, (BvRect){plot.x, floor_y, plot.width, 1}, palette->dim_ink, 1);
    for (int tick = 0; tick <= 4; tick++) {
        g_autofree char *text = g_strdup_printf(tick == 4 ? "%g Hz" : "%g", top_hz * tick / 4);
        double x = round(plot.x + plot.width * tick / 4);
        bv_fill_rect(cr, (BvRect){x - (tick == 4), floor_y, 1, 3}, palette->dim_ink, 1);
        bv_label(cr, text, x, floor_y + 3,
                 (BvLabelStyle){10.5, palette->dim_ink,
                                .align_x = tick == 0   ? 0
                                           : tick == 4 ? 1
                                                       : 0.5});
    }
}

/* Beside the selection where there is room, and in the half of the page that the row is not in. */
static BvRect place_card(const BvPage *page, int row)
{
    BvPageLayout layout = bv_page_layout(page);
    g_autofree double *baselines = bv_page_baselines(page, &layout);
    double x = bv_page_x(&layout, page->selection.to_s) + PADDING,
           rightmost = page->width - CARD_WIDTH - PADDING;
    if (x > rightmost)
        x = bv_page_x(&layout, page->selection.from_s) - CARD_WIDTH - PADDING;
    gboolean is_high = baselines[row] < layout.rows.y + layout.rows.height / 2;
    return (BvRect){round(CLAMP(x, layout.rows.x + PADDING, rightmost)),
                    is_high ? layout.footer.y - CARD_HEIGHT - PADDING : layout.rows.y + PADDING,
                    CARD_WIDTH, CARD_HEIGHT};
}

void bv_page_draw_measurement(cairo_t *cr, const BvPage *page, int row,
                              const BvMeasurement *measurement)
{
    const BvPalette *palette = page->palette;
    const BvMontageRow *measured = BV_MONTAGE_ROW(page->montage, row);
    BvRect card = place_card(page, row);
    bv_fill_rect(cr, (BvRect){card.x - 1, card.y - 1, card.width + 2, card.height + 2},
                 palette->ghost, 1);
    bv_fill_rect(cr, card, palette->paper, 1);
    g_autofree char *title = g_strconcat(
        bv_row_title(measured), bv_page_row_look(page, row).has_own_filters ? "*" : "", NULL);
    g_autofree char *size =
        g_strdup_printf(_("%s: %s %s peak to peak"), title,
                        bv_text_amount(measurement->peak_to_peak).text, measured->unit);
    g_autofree char *rhythm =
        isnan(measurement->peak_hz)
            ? g_strdup(_("Flat"))
            : g_strdup_printf(_("Amplitude spectrum, peak at %.1f Hz"), measurement->peak_hz);
    double width = card.width - 2 * PADDING;
    bv_label(cr, size, card.x + PADDING, card.y + 6,
             (BvLabelStyle){12, palette->ink, .max_width = width, .is_bold = TRUE});
    bv_label(cr, rhythm, card.x + PADDING, card.y + 23,
             (BvLabelStyle){11.5, palette->dim_ink, .max_width = width});
    draw_spectrum(cr, palette, measurement,
                  (BvRect){card.x + PADDING, card.y + 43, width, card.height - 43 - 21});
}
