/* The lanes that show the trends. */
#include "render/overview.h"

#include "base/error.h"
#include "render/label.h"

#define SHADES 256
#define SAMPLED_LEVELS 2000
#define LEAST_RANGE 1.5 /* decades */
#define FULL_RHYTHMICITY_DB 8
#define FULL_ASYMMETRY 0.9
#define TICK_HZ 10
#define LEAST_TICK_SPACING 10
#define HIGHEST_AMPLITUDE_UV 500

/* Values over time and frequency, as colours. */
typedef struct {
    gsize offset; /* of the lowest bin's float in a BvTrendColumn */
    int first_bin, n_bins;
    gboolean is_logarithmic; /* then `low` and `high` are in decades */
    double low, high;
    const BvColour *stops;
    int n_stops;
} Heat;

static cairo_surface_t *paint_heat(const BvTrends *trends, const Heat *heat, BvColour unknown)
{
    guint32 shades[SHADES];
    for (int i = 0; i < SHADES; i++)
        shades[i] = 0xFF000000 | bv_ramp(heat->stops, heat->n_stops, i / (SHADES - 1.0));
    double scale = SHADES / (heat->high - heat->low);
    float gain = (float)(heat->is_logarithmic ? scale * log10(2) : scale),
          offset = (float)(scale * heat->low);
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, trends->n_columns, heat->n_bins);
    cairo_surface_flush(image);
    guint32 *pixels = (guint32 *)cairo_image_surface_get_data(image);
    gsize stride = cairo_image_surface_get_stride(image) / sizeof(guint32);
    for (int column = 0; column < trends->n_columns; column++) {
        const float *values = G_STRUCT_MEMBER_P(&trends->columns[column], heat->offset);
        for (int k = 0; k < heat->n_bins; k++) {
            float shade = (heat->is_logarithmic ? log2f(values[k]) : values[k]) * gain - offset;
            pixels[(heat->n_bins - 1 - k) * stride + column] =
                isnan(values[k]) ? 0xFF000000 | unknown
                                 : shades[shade > 0 ? (int)MIN(shade, SHADES - 1) : 0];
        }
    }
    cairo_surface_mark_dirty(image);
    return image;
}

/* Clips to a lane, and makes x count columns. */
static void enter_columns(cairo_t *cr, const BvStrip *strip, BvRect lane)
{
    double px_per_s = lane.width / bv_interval_length(strip->span);
    bv_clip_rect(cr, lane);
    cairo_translate(cr, lane.x + (strip->trends->from_s - strip->span.from_s) * px_per_s, lane.y);
    cairo_scale(cr, strip->trends->column_s * px_per_s, 1);
}

static void draw_tick(cairo_t *cr, const BvStrip *strip, BvRect lane, double y, const char *text)
{
    BvColour colour = strip->page->palette->dim_ink;
    bv_fill_rect(cr, (BvRect){lane.x + lane.width, floor(y), 3, 1}, colour, 1);
    bv_label(cr, text, lane.x + lane.width + 5, y, (BvLabelStyle){9, colour, 0, 0.5});
}

static void draw_heat(cairo_t *cr, const BvStrip *strip, const Heat *heat, BvRect lane)
{
    cairo_surface_t *image = paint_heat(strip->trends, heat, strip->page->palette->shade);
    cairo_save(cr);
    enter_columns(cr, strip, lane);
    cairo_scale(cr, 1, lane.height / heat->n_bins);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_PAD);
    cairo_rectangle(cr, 0, 0, strip->trends->n_columns, heat->n_bins);
    cairo_fill(cr);
    cairo_restore(cr);
    cairo_surface_destroy(image);
    double range_hz = heat->n_bins * BV_SPECTRUM_STEP_HZ, px_per_hz = lane.height / range_hz,
           foot_hz = bv_spectrum_hz(heat->first_bin) - BV_SPECTRUM_STEP_HZ / 2;
    for (int hz = TICK_HZ; strip->is_tall && hz < foot_hz + range_hz - 1; hz += TICK_HZ) {
        g_autofree char *text = g_strdup_printf(_("%d Hz"), hz);
        if (hz == TICK_HZ || TICK_HZ * px_per_hz >= LEAST_TICK_SPACING)
            draw_tick(cr, strip, lane, lane.y + lane.height - (hz - foot_hz) * px_per_hz, text);
    }
}

static const char *side_name(const BvStrip *strip, int side)
{
    return strip->trends->n_sides == 1 ? _("EEG") : side == 0 ? _("Left") : _("Right");
}

static BvColour side_colour(const BvStrip *strip, int side)
{
    return strip->page->palette->sides[strip->trends->n_sides == 1 ? BV_SIDE_NONE
                                       : side == 0                 ? BV_SIDE_LEFT
                                                                   : BV_SIDE_RIGHT];
}

static void name_side(cairo_t *cr, const BvStrip *strip, int side, double x, double y)
{
    bv_label(cr, side_name(strip, side), x - 6, y,
             (BvLabelStyle){10.5, side_colour(strip, side), 1, 0.5});
}

/* The left side above the right. `stride` is from one side's values to the other's. */
static void draw_sides(cairo_t *cr, const BvStrip *strip, Heat heat, gsize stride, BvRect lane)
{
    double height = floor((lane.height + 1) / strip->trends->n_sides);
    for (int side = 0; side < strip->trends->n_sides; side++, heat.offset += stride) {
        BvRect rect = {lane.x, lane.y + side * height, lane.width, height - 1};
        if (side > 0)
            bv_fill_rect(cr, (BvRect){rect.x, rect.y - 1, rect.width, 1},
                         strip->page->palette->paper, 1);
        draw_heat(cr, strip, &heat, rect);
        if (strip->is_tall)
            name_side(cr, strip, side, rect.x, rect.y + height / 2);
        else
            bv_strip_draw_title(cr, strip, rect, side_name(strip, side), _("0–30 Hz"),
                                side_colour(strip, side));
    }
}

/* One scale for both sides, so that they can be compared. */
static void find_range(const BvTrends *trends, Heat *heat)
{
    int per_column = trends->n_sides * BV_SPECTRUM_BINS, total = trends->n_columns * per_column,
        step = (total / SAMPLED_LEVELS / BV_SPECTRUM_BINS) * BV_SPECTRUM_BINS + 1;
    g_autoptr(GArray) levels = g_array_new(FALSE, FALSE, sizeof(double));
    for (int i = 0; i < total; i += step) {
        const BvSpectrum *sides = trends->columns[i / per_column].power;
        float power = sides[i % per_column / BV_SPECTRUM_BINS].at[i % BV_SPECTRUM_BINS];
        if (power > 0)
            g_array_append_val(levels, (double){log10f(power)});
    }
    heat->high = bv_quantile((int)levels->len, (const double *)levels->data, 0.995);
    heat->low = MIN(bv_quantile((int)levels->len, (const double *)levels->data, 0.05),
                    heat->high - LEAST_RANGE);
}

static void draw_spectrogram(cairo_t *cr, const BvStrip *strip, BvRect lane)
{
    static const BvColour stops[] = {0x14123A, 0x3B3A86, 0x2E6E8E, 0x22A087,
                                     0x6CCB5B, 0xE3E232, 0xFFF7C0};
    Heat heat = {offsetof(BvTrendColumn, power),
                 0,
                 BV_SPECTRUM_BINS,
                 TRUE,
                 .stops = stops,
                 G_N_ELEMENTS(stops)};
    find_range(strip->trends, &heat);
    draw_sides(cr, strip, heat, sizeof(BvSpectrum), lane);
}

static void draw_rhythmicity(cairo_t *cr, const BvStrip *strip, BvRect lane)
{
    const BvPalette *palette = strip->page->palette;
    const BvColour stops[] = {palette->shade, palette->used, palette->ink};
    Heat heat = {offsetof(BvTrendColumn, rhythmicity),
                 BV_FIRST_RHYTHM_BIN,
                 BV_RHYTHM_BINS,
                 .high = FULL_RHYTHMICITY_DB,
                 stops,
                 G_N_ELEMENTS(stops)};
    draw_sides(cr, strip, heat, sizeof(float) * BV_RHYTHM_BINS, lane);
}

/* Small values stay pale, since any second differs a little from side to side. */
static void draw_asymmetry(cairo_t *cr, const BvStrip *strip, BvRect lane)
{
    gboolean is_known = FALSE;
    for (int i = 0; i < strip->trends->n_columns; i++)
        is_known |= !isnan(strip->trends->columns[i].asymmetry[0]);
    if (!is_known) {
        bv_strip_draw_hint(cr, strip, lane, _("No matching left and right channels work here"));
        return;
    }
    BvColour plain = strip->page->palette->shade, left = side_colour(strip, 0),
             right = side_colour(strip, 1);
    const BvColour stops[] = {left, bv_blend(plain, left, 70) & 0xFFFFFF, plain,
                              bv_blend(plain, right, 70) & 0xFFFFFF, right};
    Heat heat = {offsetof(BvTrendColumn, asymmetry),
                 0,
                 BV_ASYMMETRY_BINS,
                 .low = -FULL_ASYMMETRY,
                 FULL_ASYMMETRY,
                 stops,
                 G_N_ELEMENTS(stops)};
    draw_heat(cr, strip, &heat, lane);
    for (int side = 0; side < 2; side++)
        name_side(cr, strip, side, lane.x, lane.y + lane.height / 2 + (side ? 6 : -6));
}

/* The customary scale: linear up to 10 µV, and logarithmic above, with 10 µV as high as a decade.
 */
static double amplitude_y(BvRect lane, double uv)
{
    double height = uv <= 10 ? uv / 10 : log10(uv);
    return lane.height * (1 - MIN(height / log10(HIGHEST_AMPLITUDE_UV), 1));
}

static void draw_amplitude(cairo_t *cr, const BvStrip *strip, BvRect lane)
{
    for (int uv = 10; uv <= 100; uv *= 10) {
        g_autofree char *text = g_strdup_printf(_("%d µV"), uv);
        double y = lane.y + amplitude_y(lane, uv);
        bv_fill_rect(cr, (BvRect){lane.x, floor(y), lane.width, 1}, strip->page->palette->ghost,
                     0.5);
        draw_tick(cr, strip, lane, y, text);
    }
    int n_sides = strip->trends->n_sides;
    for (int side = 0; side < n_sides; side++) {
        cairo_save(cr);
        enter_columns(cr, strip, lane);
        for (int i = 0; i < strip->trends->n_columns; i++) {
            const BvTrendColumn *column = &strip->trends->columns[i];
            if (isnan(column->upper_uv[side]))
                continue;
            double top = amplitude_y(lane, column->upper_uv[side]);
            cairo_rectangle(cr, i, top - 1, 1, amplitude_y(lane, column->lower_uv[side]) - top + 2);
        }
        bv_set_colour(cr, side_colour(strip, side), 0.55);
        cairo_fill(cr);
        cairo_restore(cr);
        name_side(cr, strip, side, lane.x,
                  lane.y + lane.height / 2 + 12 * side - 6 * (n_sides - 1));
    }
}

void bv_strip_draw_trends(cairo_t *cr, const BvStrip *strip, const BvStripLayout *layout)
{
    const struct {
        const char *title, *scale;
        void (*draw)(cairo_t *cr, const BvStrip *strip, BvRect lane);
    } lanes[] = {{_("Spectrogram"), _("0–30 Hz"), draw_spectrogram},
                 {_("Rhythmicity"), _("2–20 Hz"), draw_rhythmicity},
                 {_("Asymmetry"), _("0–20 Hz"), draw_asymmetry},
                 {_("aEEG"), _("2–15 Hz"), draw_amplitude}};
    for (gsize i = 0; i < (strip->is_tall ? G_N_ELEMENTS(lanes) : 1); i++) {
        BvRect lane = layout->lanes[BV_LANE_SPECTROGRAM + i];
        bv_fill_rect(cr, lane, strip->page->palette->shade, 1);
        if (strip->is_tall)
            bv_strip_draw_title(cr, strip, lane, lanes[i].title, lanes[i].scale,
                                strip->page->palette->ink);
        if (strip->trends && strip->trends->n_sides > 0 && strip->trends->n_columns > 0 &&
            lane.height >= 4)
            lanes[i].draw(cr, strip, lane);
    }
}
