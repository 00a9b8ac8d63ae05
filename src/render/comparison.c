#include "render/comparison.h"

#include "base/error.h"
#include "render/caption.h"
#include "render/cut.h"
#include "render/head-views.h"
#include "render/label.h"
#include "stimulation/summary.h"

#define WIDTH 1120.0
#define DRAWING_HEIGHT 330.0
#define MARGIN 14.0
#define TEXT_SIZE 12.0
#define LEGEND_HEIGHT 28.0
#define WAVES_SHARE 0.27 /* of the width */
#define AXIS_HEIGHT 18.0
#define DOT_RADIUS 3.2
#define CROSS_RADIUS 9.0
#define TICK_S 0.1
#define SCALE_MM 20

/* Shapes and dashes tell the groups apart too. */
static BvColour colour_of(int group, const BvPalette *palette)
{
    return group == 0 ? palette->beam : palette->cursor;
}

static void draw_dot(cairo_t *cr, int group, double x, double y, const BvPalette *palette)
{
    double side = 2.6 * DOT_RADIUS;
    cairo_new_path(cr);
    if (group == 0)
        bv_circle(cr, x, y, DOT_RADIUS);
    else
        cairo_rectangle(cr, x - side / 2, y - side / 2, side, side);
    bv_set_colour(cr, palette->paper, 0.7); /* a halo, against an image's greys */
    cairo_set_line_width(cr, group == 0 ? 1.6 : 2.8);
    cairo_stroke_preserve(cr);
    bv_set_colour(cr, colour_of(group, palette), 0.9);
    cairo_set_line_width(cr, 1.2);
    (group == 0 ? cairo_fill : cairo_stroke)(cr);
}

/* Upright for the first group and slanted for the second, so that neither hides the other. */
static void draw_centre(cairo_t *cr, int group, double x, double y, const BvPalette *palette)
{
    for (int arm = 0; arm < 4; arm++) {
        double angle = (arm + group / 2.0) * G_PI / 2;
        cairo_move_to(cr, x + 0.8 * CROSS_RADIUS * cos(angle), y + 0.8 * CROSS_RADIUS * sin(angle));
        cairo_rel_line_to(cr, CROSS_RADIUS * cos(angle), CROSS_RADIUS * sin(angle));
    }
    bv_set_colour(cr, palette->paper, 0.8);
    cairo_set_line_width(cr, 4);
    cairo_stroke_preserve(cr);
    bv_set_colour(cr, colour_of(group, palette), 1);
    cairo_set_line_width(cr, 2);
    cairo_stroke(cr);
}

/* A stray place is drawn at the edge of its own view, and not in the next. */
static void locate(const BvHeadScene *scene, BvRect rect, int view, BvVec3 place, double *x,
                   double *y)
{
    double width = rect.width / BV_N_HEAD_VIEWS, left = rect.x + view * width;
    bv_head_views_locate(scene, rect, view, place, x, y);
    *x = fmin(fmax(*x, left + CROSS_RADIUS), left + width - CROSS_RADIUS);
    *y = fmin(fmax(*y, rect.y + CROSS_RADIUS), rect.y + rect.height - AXIS_HEIGHT - DOT_RADIUS);
}

static void draw_scale(cairo_t *cr, const BvHeadScene *scene, BvRect rect, const BvPalette *palette)
{
    BvProjection frame = bv_head_views_frame(scene, rect, 0);
    BvRect bar = {rect.x + 10, round(rect.y + rect.height - AXIS_HEIGHT - 6),
                  SCALE_MM * frame.px_per_mm, 2};
    palette = bv_cut_palette(&frame, palette);
    g_autofree char *text = g_strdup_printf(_("%d mm"), SCALE_MM);
    bv_fill_rect(cr, bar, palette->dim_ink, 1);
    bv_label(cr, text, bar.x, bar.y - 1,
             (BvLabelStyle){10.5, palette->dim_ink, 0, 1, .backing = &palette->paper});
}

static void draw_clouds(cairo_t *cr, const BvComparison *comparison, BvRect rect,
                        const BvPalette *palette)
{
    BvHeadScene scene = {
        comparison->wiring,
        .place = bv_vec3_scale(
            bv_vec3_add(comparison->groups[0].centre, 1, comparison->groups[1].centre), 0.5),
        .takes_projections = TRUE};
    bv_head_views_draw(cr, &scene, rect, palette);
    draw_scale(cr, &scene, rect, palette);
    for (int view = 0; view < BV_N_HEAD_VIEWS; view++) {
        double x, y;
        for (int group = 0; group < 2; group++) {
            const GArray *events = comparison->groups[group].events;
            for (guint i = 0; i < events->len; i++) {
                locate(&scene, rect, view, g_array_index(events, BvPlacedEvent, i).position, &x,
                       &y);
                draw_dot(cr, group, x, y, palette);
            }
        }
        for (int group = 0; group < 2; group++) {
            locate(&scene, rect, view, comparison->groups[group].centre, &x, &y);
            draw_centre(cr, group, x, y, palette);
        }
    }
}

static void stroke_wave(cairo_t *cr, int group, const BvPalette *palette)
{
    bv_set_colour(cr, colour_of(group, palette), 1);
    cairo_set_line_width(cr, 1.8);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_dash(cr, (double[]){5, 3}, group == 0 ? 0 : 2, 0);
    cairo_stroke(cr);
    cairo_set_dash(cr, NULL, 0, 0);
}

static double x_of(BvRect plot, double since_s)
{
    return plot.x + plot.width * (0.5 + since_s / BV_SEGMENT_S);
}

/* Scaled to its own peak, which points up, as the likeness takes it. */
static void draw_wave(cairo_t *cr, const BvWaveform *wave, int group, BvRect plot,
                      const BvPalette *palette)
{
    double level, peak = bv_waveform_peak(wave, &level);
    int middle = wave->count / 2;
    for (int i = 0; peak != 0 && i < wave->count; i++)
        cairo_line_to(cr, x_of(plot, (i - middle) / wave->rate_hz),
                      plot.y + plot.height * (0.62 - 0.52 * (wave->samples[i] - level) / peak));
    stroke_wave(cr, group, palette);
}

static void draw_waves(cairo_t *cr, const BvComparison *comparison, BvRect rect,
                       const BvPalette *palette)
{
    BvRect plot = {rect.x, rect.y, rect.width, rect.height - 2 * AXIS_HEIGHT};
    double from = x_of(plot, BV_LIKENESS_SPAN.from_s), bottom = plot.y + plot.height;
    bv_fill_rect(cr, (BvRect){from, plot.y, x_of(plot, BV_LIKENESS_SPAN.to_s) - from, plot.height},
                 palette->shade, 1);
    bv_fill_rect(cr, (BvRect){plot.x, bottom, plot.width, 1}, palette->dim_ink, 1);
    BvLabelStyle style = {11.5, palette->dim_ink, 0.5, 0, rect.width};
    for (int tick = -2; tick <= 2; tick++) {
        double x = x_of(plot, tick * TICK_S);
        bv_fill_rect(cr, (BvRect){round(x), bottom, 1, 4}, palette->dim_ink, 1);
        bv_label(cr, bv_text_amount(1000 * tick * TICK_S).text, x, bottom + 4, style);
    }
    bv_label(cr, _("Averages, scaled to their peaks (ms)"), plot.x + plot.width / 2,
             bottom + AXIS_HEIGHT + 2, style);
    cairo_save(cr);
    bv_clip_rect(cr, plot);
    for (int group = 0; group < 2; group++)
        draw_wave(cr, &comparison->groups[group].average.waveform, group, plot, palette);
    cairo_restore(cr);
}

static void draw_legend(cairo_t *cr, const BvComparison *comparison, BvRect rect,
                        const BvPalette *palette)
{
    double x = rect.x, y = rect.y + TEXT_SIZE / 2;
    for (int group = 0; group < 2; group++) {
        const BvComparedGroup *shown = &comparison->groups[group];
        double level;
        g_autofree char *text = g_strdup_printf(
            _("%s: %s µV on %s"), shown->name,
            bv_text_amount(round(bv_waveform_peak(&shown->average.waveform, &level))).text,
            shown->average.channel);
        draw_dot(cr, group, x + 5, y, palette);
        cairo_move_to(cr, x + 15, y);
        cairo_rel_line_to(cr, 21, 0);
        stroke_wave(cr, group, palette);
        x += 42;
        x += bv_label(cr, text, x, y,
                      (BvLabelStyle){TEXT_SIZE + 1, palette->ink, 0, 0.5, rect.width / 2 - 60})
                 .width +
             2 * MARGIN;
    }
}

void bv_comparison_draw(cairo_t *cr, const BvComparison *comparison, BvRect area,
                        const BvPalette *palette)
{
    bv_fill_rect(cr, area, palette->paper, 1);
    double width = area.width - 3 * MARGIN, waves_width = WAVES_SHARE * width,
           heads_width = width - waves_width;
    /* Each view is square, over its caption. */
    double height = MIN(area.height - 2 * MARGIN - LEGEND_HEIGHT,
                        heads_width / BV_N_HEAD_VIEWS + AXIS_HEIGHT),
           left = area.x + MARGIN, top = area.y + (area.height - height + LEGEND_HEIGHT) / 2;
    draw_legend(cr, comparison, (BvRect){left, top - LEGEND_HEIGHT, width, LEGEND_HEIGHT}, palette);
    draw_clouds(cr, comparison, (BvRect){left, top, heads_width, height}, palette);
    draw_waves(cr, comparison, (BvRect){left + heads_width + MARGIN, top, waves_width, height},
               palette);
}

/* Returns the bottom. With a NULL `cr` it only measures. */
static double draw_caption(cairo_t *cr, const BvComparisonFigure *figure)
{
    const BvComparison *comparison = figure->comparison;
    const BvPalette *palette = &bv_light_palette;
    char *paragraphs[] = {
        bv_comparison_verdict(comparison), bv_comparison_describe_groups(comparison),
        bv_comparison_join_warnings(comparison), bv_comparison_describe_method(comparison),
        bv_caption_identity(comparison->wiring->recording, figure->names_patient)};
    const BvColour colours[] = {palette->ink, palette->ink, palette->warning, palette->dim_ink,
                                palette->dim_ink};
    double y = DRAWING_HEIGHT;
    for (gsize i = 0; i < G_N_ELEMENTS(paragraphs); i++) {
        BvLabelStyle style = {TEXT_SIZE + 1, colours[i], 0.5, 0, WIDTH - 2 * MARGIN, i == 0, TRUE};
        if (*paragraphs[i])
            y += bv_label(cr, paragraphs[i], WIDTH / 2, y, style).height + 4;
        g_free(paragraphs[i]);
    }
    return y;
}

static gboolean draw_picture(cairo_t *cr, gconstpointer data, GError **error)
{
    const BvComparisonFigure *figure = data;
    bv_set_colour(cr, bv_light_palette.paper, 1);
    cairo_paint(cr);
    bv_comparison_draw(cr, figure->comparison, (BvRect){0, 0, WIDTH, DRAWING_HEIGHT},
                       &bv_light_palette);
    draw_caption(cr, figure);
    return TRUE;
}

BvPicture bv_comparison_picture(const BvComparisonFigure *figure)
{
    return (BvPicture){WIDTH, ceil(draw_caption(NULL, figure) + MARGIN), draw_picture, figure};
}
