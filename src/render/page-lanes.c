/* The lanes under a page's rows: the beamformer's source, its x, y and z, and its background. */
#include "render/page.h"

#include "base/error.h"
#include "render/label.h"
#include "render/polyline.h"

#define SOURCE_SHARE 0.52
#define USE_STRIP_HEIGHT 4
#define SCALED_OVER_S 2.0
#define SCALE_BAR_ROOM 100

static double largest_near_event(const BvBeam *beam, const BvMatrix *signals)
{
    double start_s, largest = 1e-9;
    g_autoptr(BvMatrix) near = bv_beam_cut(
        beam, signals, bv_interval_around(bv_beam_epoch(beam)->time_s, SCALED_OVER_S), &start_s);
    for (int i = 0; i < near->rows * near->cols; i++)
        largest = MAX(largest, fabs(near->data[i]));
    return largest;
}

static void draw_lane(cairo_t *cr, const BvPage *page, const BvPageLayout *layout,
                      const BvMatrix *signals, int row, BvPolyline line)
{
    const BvStretch *stretch = &page->beam->courses;
    line.samples = BV_ROW(signals, row);
    line.count = signals->cols;
    line.x = bv_page_x(layout, stretch->start_s);
    line.step = layout->px_per_s / stretch->rate_hz;
    line.colour = page->palette->beam;
    bv_polyline_draw(cr, &line, layout->lanes);
}

static void draw_background_use(cairo_t *cr, const BvPage *page, const BvPageLayout *layout)
{
    const BvBackground *background = page->beam->beamformer->epoch->background;
    bv_label(cr, _("background"), layout->lanes.x - 4, layout->axis.y + 1,
             (BvLabelStyle){10, page->palette->polygraphy, 1, 1, .max_width = layout->lanes.x - 4});
    BvInterval run;
    BvUse use;
    for (int block = 0; bv_background_next_run(background, &block, &run, &use);) {
        run = bv_interval_overlap(run, layout->time);
        if (use <= BV_USE_RESIDUAL && bv_interval_length(run) > 0)
            bv_fill_rect(cr,
                         (BvRect){bv_page_x(layout, run.from_s), layout->axis.y - USE_STRIP_HEIGHT,
                                  bv_interval_length(run) * layout->px_per_s, USE_STRIP_HEIGHT},
                         page->palette->used, use == BV_USE_RESIDUAL ? 0.3 : 0.75);
    }
}

void bv_page_draw_lanes(cairo_t *cr, const BvPage *page, const BvPageLayout *layout)
{
    const BvBeam *beam = page->beam;
    BvRect lanes = layout->lanes;
    gboolean is_seen = beam && bv_interval_length(bv_interval_overlap(
                                   bv_stretch_interval(&beam->courses), layout->time)) > 0;
    if (!is_seen) {
        if (page->lanes_hint)
            bv_label(cr, page->lanes_hint, lanes.x + lanes.width / 2, lanes.y + lanes.height / 2,
                     (BvLabelStyle){14, page->palette->dim_ink, 0.5, 0.5, lanes.width - 40,
                                    .wraps = TRUE, .backing = &page->palette->shade});
        return;
    }
    double source_height = lanes.height * SOURCE_SHARE,
           pitch = (lanes.height - source_height - 3 * USE_STRIP_HEIGHT) / 3;
    double peak = largest_near_event(beam, beam->source), gain = source_height * 0.56 / peak;
    double source_y = lanes.y + source_height * 0.62;
    BvLabelStyle style = {12.5, page->palette->beam, 1, 1, lanes.x - 10, .is_bold = TRUE};
    draw_background_use(cr, page, layout);
    draw_lane(cr, page, layout, beam->source, 0,
              (BvPolyline){.y = source_y, .gain = -gain, .thickness = 1.35});
    bv_label(cr, _("Source"), lanes.x - 8, source_y + 2, style);
    style = (BvLabelStyle){11, page->palette->beam, 1, 0.5, .max_width = style.max_width};
    bv_label(cr, _("estimate"), lanes.x - 8, source_y + 8, style);

    static const char *const axes[] = {"x", "y", "z"};
    double axis_gain = 0.75 * pitch / largest_near_event(beam, beam->moment);
    for (int axis = 0; axis < 3; axis++) {
        double y = lanes.y + source_height + (axis + 0.6) * pitch;
        draw_lane(cr, page, layout, beam->moment, axis,
                  (BvPolyline){.y = y, .gain = -axis_gain, .thickness = 0.8});
        bv_label(cr, axes[axis], lanes.x - 8, y, style);
    }
    double amount = bv_round_nicely(peak / 2);
    g_autofree char *text = g_strdup_printf("%s nA·m", bv_text_amount(amount).text);
    double bar_x = lanes.x + lanes.width - 12;
    double past_wave = bar_x - bv_page_x(layout, bv_beam_epoch(beam)->time_s);
    if (past_wave > -SCALE_BAR_ROOM / 4.0 && past_wave < SCALE_BAR_ROOM)
        bar_x = lanes.x + SCALE_BAR_ROOM; /* it would hide the very wave */
    bv_page_draw_scale_bar(cr, page->palette, bar_x, lanes.y + 5 + MAX(amount * gain, 18), 0,
                           amount * gain, text);
}
