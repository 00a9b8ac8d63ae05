#include "render/series-trace.h"

#include "base/error.h"
#include "render/clock.h"
#include "render/label.h"
#include "render/polyline.h"

#define FAINT_STRENGTH 90 /* of 256 */

double bv_series_trace_x(const BvMapSeries *series, BvRect plot, double time_s)
{
    return plot.x +
           plot.width * (time_s - series->traced.from_s) / bv_interval_length(series->traced);
}

BvShortText bv_series_time_text(const BvMapSeries *series, double time_s, int decimals)
{
    if (isnan(series->plan.wave_s))
        return bv_clock_text(series->clock, time_s, decimals);
    double ms = round(1e4 * (time_s - series->plan.wave_s)) / 10;
    g_autofree char *signed_ms = g_strconcat(ms > 0 ? "+" : "", bv_text_amount(ms).text, NULL);
    BvShortText text;
    g_snprintf(text.text, sizeof text.text, _("%s ms"), signed_ms);
    return text;
}

/* The line breaks at NaN. */
static void draw_row(cairo_t *cr, BvPolyline line, BvRect clip)
{
    for (int first = 0, end = 0; first < line.count; first = ++end) {
        while (end < line.count && !isnan(line.samples[end]))
            end++;
        BvPolyline part = line;
        part.samples += first;
        part.count = end - first;
        part.x += first * line.step;
        bv_polyline_draw(cr, &part, clip);
    }
}

void bv_series_trace_draw(cairo_t *cr, const BvMapSeries *series, BvRect plot,
                          gboolean is_positive_up, const BvPalette *palette)
{
    const BvMatrix *traces = series->traces;
    double least = NAN, most = NAN;
    for (int i = 0; i < traces->rows * traces->cols; i++) {
        least = fmin(least, traces->data[i]);
        most = fmax(most, traces->data[i]);
    }
    double range = fmax(most - least, 1e-3), middle = plot.y + plot.height / 2,
           gain = (is_positive_up ? -1 : 1) * (plot.height - 4) / range;
    BvColour colour =
        series->example->request.origin == BV_ORIGIN_MEASURED ? palette->ink : palette->beam;
    for (int row = traces->rows - 1; row >= 0; row--)
        draw_row(cr,
                 (BvPolyline){BV_ROW(traces, row), traces->cols, plot.x,
                              plot.width / (traces->cols - 1), middle - gain * (least + most) / 2,
                              gain, row == 0 && traces->rows > 1 ? 1.8 : 1,
                              row ? bv_blend(palette->paper, colour, FAINT_STRENGTH) & 0xFFFFFF
                                  : colour},
                 plot);
    double amount = bv_round_nicely(range / 3), height = round(amount * fabs(gain));
    g_autofree char *scale = g_strdup_printf("%s µV", bv_text_amount(amount).text);
    bv_fill_rect(cr, (BvRect){plot.x - 6, round(middle - height / 2), 2, height}, palette->ink, 1);
    bv_label(cr, series->wiring->names[series->electrode], plot.x - 10, middle,
             (BvLabelStyle){12, colour, 1, 1, BV_SERIES_GUTTER - 10, .is_bold = TRUE});
    bv_label(cr, scale, plot.x - 10, middle, (BvLabelStyle){10.5, palette->dim_ink, 1, 0});
}
