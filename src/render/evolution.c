#include "render/evolution.h"

#include "base/error.h"
#include "inverse/wording.h"
#include "render/clock.h"
#include "render/head-views.h"
#include "render/label.h"
#include "render/map.h"

#define STRIP_HEIGHT 20 /* of the stages' numbers */
#define CHART_HEIGHT 52
#define CHART_GAP 17
#define TIME_AXIS_HEIGHT 24
#define TICK_SPACING 64
#define TICKS_WIDTH 44
#define MAP_HEIGHT 196
#define PLACE_HEIGHT 22
#define HEADS_HEIGHT 80
#define STAGE_GAP 10
#define NARROWEST_STAGE 160
#define WIDEST_STAGE 260
#define TEXT_SIZE 11.5

typedef enum { FREQUENCY, SIZE, SIDE, N_CHARTS } Chart;

typedef struct {
    cairo_t *cr;
    const BvEvolution *evolution;
    BvEvolutionLook look;
    BvRect charts; /* around all their plots */
} Drawing;

static double x_of(const Drawing *drawing, double time_s)
{
    BvInterval interval = drawing->evolution->rhythm->interval;
    return drawing->charts.x +
           drawing->charts.width * (time_s - interval.from_s) / bv_interval_length(interval);
}

/* NaN where there is no rhythm. The left side is drawn at the top, as on the page. */
static double value_of(const BvRhythm *rhythm, Chart chart, int t)
{
    const BvRhythmFrame *frame = &rhythm->frames[t];
    if (chart == SIDE)
        return -bv_rhythm_asymmetry_at(rhythm, t);
    return !frame->is_present ? NAN : chart == FREQUENCY ? frame->hz : frame->size_uv;
}

static const char *title_of(Chart chart)
{
    return chart == FREQUENCY ? _("Frequency (Hz)") : chart == SIZE ? _("Size (µV)") : _("Side");
}

static double top_of(const BvRhythm *rhythm, Chart chart)
{
    double most = 1;
    for (int t = 0; t < rhythm->count; t++)
        most = fmax(most, value_of(rhythm, chart, t));
    return chart == SIDE ? 1 : chart == FREQUENCY ? 2 * ceil(most / 2) : bv_ceil_nicely(most);
}

static void draw_scale(const Drawing *drawing, Chart chart, BvRect plot, double top)
{
    const BvPalette *palette = drawing->look.palette;
    const char *sides[] = {C_("side", "Left"), C_("side", "Equal"), C_("side", "Right")};
    if (chart == SIDE)
        bv_fill_rect(drawing->cr,
                     (BvRect){plot.x, plot.y + plot.height * (1 - BV_LEAST_ASYMMETRY) / 2,
                              plot.width, plot.height * BV_LEAST_ASYMMETRY},
                     palette->ink, 0.08);
    for (int i = 0; i < 3; i++) {
        double y = round(plot.y + plot.height * i / 2);
        bv_fill_rect(drawing->cr, (BvRect){plot.x, y, plot.width, 1}, palette->grid, 1);
        bv_label(drawing->cr, chart == SIDE ? sides[i] : bv_text_amount(top * (2 - i) / 2).text,
                 plot.x - 5, y, (BvLabelStyle){10.5, palette->dim_ink, 1, 0.5});
    }
    bv_label(drawing->cr, title_of(chart), 0, plot.y + plot.height / 2,
             (BvLabelStyle){TEXT_SIZE, palette->ink, 0, 0.5});
}

/* The frequency is dotted, since it may leap to a harmonic. */
static void draw_chart(const Drawing *drawing, Chart chart)
{
    cairo_t *cr = drawing->cr;
    const BvRhythm *rhythm = drawing->evolution->rhythm;
    BvRect plot = drawing->charts;
    plot.y += chart * (CHART_HEIGHT + CHART_GAP);
    plot.height = CHART_HEIGHT;
    double top = top_of(rhythm, chart), bottom = chart == SIDE ? -1 : 0;
    draw_scale(drawing, chart, plot, top);
    cairo_save(cr);
    cairo_new_path(cr);
    for (int t = 0; t < rhythm->count; t++) {
        double value = value_of(rhythm, chart, t), x = x_of(drawing, rhythm->frames[t].time_s),
               y = plot.y + plot.height * (top - value) / (top - bottom);
        if (isnan(value))
            continue;
        if (chart == FREQUENCY || t == 0 || !rhythm->frames[t - 1].is_present)
            cairo_move_to(cr, x, y);
        cairo_line_to(cr, x, y);
    }
    bv_set_colour(cr, drawing->look.palette->beam, 1);
    cairo_set_line_width(cr, chart == FREQUENCY ? 3.2 : 1.8);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(cr);
    cairo_restore(cr);
}

static void draw_time_axis(const Drawing *drawing)
{
    static const double steps_s[] = {1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800};
    const BvPalette *palette = drawing->look.palette;
    BvInterval interval = drawing->evolution->rhythm->interval;
    BvRect charts = drawing->charts;
    gsize i = 0;
    while (i + 1 < G_N_ELEMENTS(steps_s) &&
           steps_s[i] * charts.width < TICK_SPACING * bv_interval_length(interval))
        i++;
    for (gint64 tick = (gint64)ceil(interval.from_s / steps_s[i]);
         (double)tick * steps_s[i] <= interval.to_s; tick++) {
        double time_s = (double)tick * steps_s[i], x = round(x_of(drawing, time_s)),
               y = charts.y + charts.height;
        BvShortText text = bv_clock_text(drawing->look.clock, time_s, 0);
        BvLabelStyle style = {10.5, palette->dim_ink, 0.5};
        double half = bv_label(NULL, text.text, 0, 0, style).width / 2;
        bv_fill_rect(drawing->cr, (BvRect){MIN(x, charts.x + charts.width - 1), y, 1, 4},
                     palette->dim_ink, 1);
        bv_label(drawing->cr, text.text, MIN(x, charts.x + charts.width - half), y + 5, style);
    }
}

static void draw_stage_bands(const Drawing *drawing)
{
    const BvPalette *palette = drawing->look.palette;
    for (int i = 0; i < drawing->evolution->n_stages; i++) {
        BvInterval interval = drawing->evolution->stages[i]->interval;
        double from = round(x_of(drawing, interval.from_s)),
               to = round(x_of(drawing, interval.to_s));
        bv_fill_rect(
            drawing->cr,
            (BvRect){from, 0, MAX(to - from - 2, 1), STRIP_HEIGHT + drawing->charts.height},
            palette->beam, 0.07);
        bv_label(drawing->cr, bv_text_whole(i + 1).text, (from + to) / 2 - 1, STRIP_HEIGHT / 2.0,
                 (BvLabelStyle){TEXT_SIZE, palette->beam, 0.5, 0.5, .is_bold = TRUE});
    }
}

static void draw_map(const Drawing *drawing, int index, BvDisc *disc, BvRect rect)
{
    const BvEstimate *stage = drawing->evolution->stages[index];
    int count = bv_head_wiring(stage->head)->n_electrodes;
    g_autofree BvField *field = g_malloc0(sizeof(BvField) + sizeof(double) * count);
    field->count = count;
    if (stage->field_uv)
        bv_axpy(count, 1, stage->field_uv, field->values);
    g_autofree char *title = g_strdup_printf(
        "%d · %s–%s", index + 1, bv_clock_text(drawing->look.clock, stage->interval.from_s, 0).text,
        bv_clock_text(drawing->look.clock, stage->interval.to_s, 0).text);
    g_autofree char *subtitle =
        g_strdup_printf(_("%.1f Hz, %.0f µV"), stage->rhythm->hz, stage->rhythm->size_uv);
    BvMap map = {.request.origin = BV_ORIGIN_BEAMFORMED,
                 .field = stage->field_uv ? field : NULL,
                 .message = _("No rhythm"),
                 .style = drawing->look.style,
                 .interpolation = drawing->look.interpolation,
                 .title = title,
                 .subtitle = stage->field_uv ? subtitle : ""};
    bv_maps_fit_limits(&map, 1, FALSE);
    bv_map_draw(drawing->cr, &map, disc, rect, drawing->look.palette);
}

static void draw_stage(const Drawing *drawing, int index, BvDisc *disc, BvRect cell)
{
    const BvEstimate *stage = drawing->evolution->stages[index];
    draw_map(drawing, index, disc, (BvRect){cell.x, cell.y, cell.width, MAP_HEIGHT});
    if (bv_estimate_is_empty(stage))
        return;
    g_autofree char *place = bv_estimate_name_place(stage), *title = bv_text_capitalise(place);
    bv_label(drawing->cr, title, cell.x + cell.width / 2, cell.y + MAP_HEIGHT + 2,
             (BvLabelStyle){12.5, drawing->look.palette->beam, 0.5, 0, cell.width - 8, TRUE});
    double y = cell.y + MAP_HEIGHT + PLACE_HEIGHT;
    if (bv_estimate_is_focal(stage)) {
        BvHeadScene scene = bv_head_scene_of(stage);
        bv_head_views_draw(drawing->cr, &scene,
                           (BvRect){cell.x + 6, y, cell.width - 12, HEADS_HEIGHT},
                           drawing->look.palette);
    } else {
        bv_label(drawing->cr, _("No single place"), cell.x + cell.width / 2, y,
                 (BvLabelStyle){TEXT_SIZE, drawing->look.palette->dim_ink, 0.5, 0, cell.width - 8});
    }
}

/* Of the row of stages that starts with `first`. */
static double row_height(const BvEvolution *evolution, int first, int across)
{
    gboolean has_place = FALSE;
    for (int i = first; i < MIN(first + across, evolution->n_stages); i++)
        has_place |= bv_estimate_is_focal(evolution->stages[i]);
    return MAP_HEIGHT + PLACE_HEIGHT + (has_place ? HEADS_HEIGHT : PLACE_HEIGHT);
}

static double titles_width(void)
{
    double width = 0;
    for (int chart = 0; chart < N_CHARTS; chart++)
        width = fmax(width, bv_label(NULL, title_of(chart), 0, 0, (BvLabelStyle){TEXT_SIZE}).width);
    return ceil(width);
}

static double draw_charts(Drawing *drawing, double width)
{
    int count = drawing->evolution->rhythm->has_sides ? N_CHARTS : SIDE;
    double left = titles_width() + TICKS_WIDTH;
    drawing->charts =
        (BvRect){left, STRIP_HEIGHT, width - left, count * (CHART_HEIGHT + CHART_GAP) - CHART_GAP};
    if (drawing->cr) {
        draw_stage_bands(drawing);
        for (int chart = 0; chart < count; chart++)
            draw_chart(drawing, chart);
        draw_time_axis(drawing);
    }
    return STRIP_HEIGHT + drawing->charts.height + TIME_AXIS_HEIGHT;
}

/* The stages take as few rows as they can, and share them evenly. */
static double draw_stages(const Drawing *drawing, int row, double width)
{
    const BvEvolution *evolution = drawing->evolution;
    double n_rows = ceil(evolution->n_stages / MAX(floor(width / NARROWEST_STAGE), 1));
    int across = (int)ceil(evolution->n_stages / n_rows), first = row * across,
        count = MIN(across, evolution->n_stages - first);
    if (count <= 0)
        return 0;
    double cell_width = floor(MIN(width / across, WIDEST_STAGE)),
           x = round((width - count * cell_width) / 2);
    g_autoptr(BvDisc) disc = drawing->cr ? bv_disc_new(bv_head_wiring(evolution->head)) : NULL;
    for (int i = 0; drawing->cr && i < count; i++)
        draw_stage(drawing, first + i, disc, (BvRect){x + i * cell_width, STAGE_GAP, cell_width});
    return STAGE_GAP + row_height(evolution, first, across);
}

double bv_evolution_draw_part(cairo_t *cr, const BvEvolution *evolution, int part, BvRect place,
                              BvEvolutionLook look)
{
    if (evolution->n_stages == 0)
        return 0;
    Drawing drawing = {cr, evolution, look};
    if (cr) {
        cairo_save(cr);
        cairo_translate(cr, place.x, place.y);
    }
    double height = part == 0 ? draw_charts(&drawing, place.width)
                              : draw_stages(&drawing, part - 1, place.width);
    if (cr)
        cairo_restore(cr);
    return height;
}

double bv_evolution_draw(cairo_t *cr, const BvEvolution *evolution, double width,
                         BvEvolutionLook look)
{
    double y = 0;
    for (int part = 0; part <= evolution->n_stages; part++)
        y += bv_evolution_draw_part(cr, evolution, part, (BvRect){0, y, width}, look);
    return y;
}
