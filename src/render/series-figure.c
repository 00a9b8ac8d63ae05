#include "render/series-figure.h"

#include "base/error.h"
#include "base/output.h"
#include "render/figure.h"
#include "render/label.h"
#include "render/map-key.h"
#include "render/series-trace.h"

#define MARGIN 16
#define SHEET_WIDTH 1100
#define FRAME_WIDTH 560
#define FRAME_MAP_HEIGHT 460
#define TRACE_TOP 62 /* under the heading and the maps' numbers */
#define TRACE_HEIGHT 130
#define MAPS_TOP (TRACE_TOP + TRACE_HEIGHT + 34)
#define WIDEST_CELL 270
#define KEY_WIDTH 420
#define TICK_ROOM 110 /* pixels for each time on the axis */
#define WELCH_SEGMENT_S 2

typedef struct {
    double width;
    BvRect plot;
    int columns;
    BvRect cell;  /* of the first map; the room for its key lies over the next row */
    double pitch; /* of the rows */
    double key_y, caption_y;
} Layout;

static Layout layout_of(const BvSeriesFigure *figure)
{
    int count = figure->is_frame ? 1 : figure->series->plan.count;
    double width = figure->is_frame ? FRAME_WIDTH : SHEET_WIDTH, room = width - 2 * MARGIN;
    int most = count <= 24   ? 6
               : count <= 48 ? 8
                             : 10,
        rows = (count + most - 1) / most, columns = (count + rows - 1) / rows;
    double cell = figure->is_frame ? room : MIN(floor(room / columns), WIDEST_CELL),
           height = figure->is_frame ? FRAME_MAP_HEIGHT : cell + 44,
           pitch = height - BV_MAP_KEY_HEIGHT + 6, key_y = MAPS_TOP + rows * pitch - 4;
    return (Layout){width,
                    {MARGIN + BV_SERIES_GUTTER, TRACE_TOP, room - BV_SERIES_GUTTER, TRACE_HEIGHT},
                    columns,
                    {round((width - columns * cell) / 2), MAPS_TOP, cell, height},
                    pitch,
                    key_y,
                    key_y + BV_MAP_KEY_HEIGHT + 12};
}

static double step_of(const BvMapSeries *series)
{
    return bv_interval_length(series->plan.span) /
           MAX(series->plan.count - series->is_of_instants, 1);
}

static int decimals_for(double step_s)
{
    return (int)CLAMP(ceil(-log10(step_s) - 1e-9), 0, 3);
}

static char *say_series(const BvMapSeries *series)
{
    int count = series->plan.count;
    double step_s = step_of(series);
    g_autofree char *step = step_s < 1
                                ? g_strdup_printf(_("%s ms"), bv_text_amount(1000 * step_s).text)
                                : g_strdup_printf(_("%s s"), bv_text_amount(step_s).text);
    if (!series->is_of_instants)
        return g_strdup_printf(ngettext("%d interval of %s", "%d intervals of %s", count), count,
                               step);
    return count == 1
               ? g_strdup(_("One instant"))
               : g_strdup_printf(ngettext("%d instant, %s apart", "%d instants, %s apart", count),
                                 count, step);
}

static char *caption_of(const BvSeriesFigure *figure)
{
    const BvMapSeries *series = figure->series;
    const BvMap *map = series->example;
    g_autofree char *common =
        bv_figure_caption(&(BvFigure){.wiring = series->wiring,
                                      .filters = series->sets[0]->filters,
                                      .maps = map,
                                      .n_maps = 1,
                                      .beam = series->sets[0]->beam,
                                      .names_patient = figure->names_patient});
    GString *text = g_string_new(common);
    g_string_append_printf(text, "\n%s ", _("All the maps have one scale."));
    g_string_append_printf(text,
                           isnan(series->plan.wave_s)
                               ? _("The trace is of %s, where they are largest.")
                               : _("The trace is of %s, where the wave is largest."),
                           series->wiring->names[series->electrode]);
    g_string_append_printf(text, " %s",
                           figure->is_positive_up ? _("Positive is up.") : _("Negative is up."));
    if (series->traces->rows > 1)
        g_string_append_printf(text, " %s", _("Other electrodes are drawn faintly."));
    if (series->is_of_instants && series->plan.count > 1 &&
        step_of(series) * series->wiring->rate_hz < 0.999)
        g_string_append_printf(text, " %s",
                               _("The instants are closer than the samples, so some maps repeat."));
    if (map->request.quantity >= BV_QUANTITY_POWER && step_of(series) < WELCH_SEGMENT_S)
        g_string_append_printf(text, " %s",
                               _("Intervals shorter than 2 s blur the limits of a band."));
    return g_string_free(text, FALSE);
}

static BvRect draw_caption(cairo_t *cr, const BvSeriesFigure *figure, const Layout *layout)
{
    g_autofree char *caption = caption_of(figure);
    return bv_label(cr, caption, layout->width / 2, layout->caption_y,
                    (BvLabelStyle){12, bv_light_palette.ink, 0.5, 0, layout->width - 2 * MARGIN,
                                   .wraps = TRUE});
}

static void draw_heading(cairo_t *cr, const BvMapSeries *series)
{
    const BvPalette *palette = &bv_light_palette;
    g_autofree char *title = bv_map_title(series->example), *detail = say_series(series);
    BvColour colour =
        series->example->request.origin == BV_ORIGIN_MEASURED ? palette->ink : palette->beam;
    BvRect box =
        bv_label(cr, title, MARGIN, 24, (BvLabelStyle){15, colour, 0, 0.5, .is_bold = TRUE});
    bv_label(cr, detail, box.x + box.width + 12, 25, (BvLabelStyle){13, palette->dim_ink, 0, 0.5});
}

/* A step between ticks that is round on a clock too. */
static double tick_step_s(double least_s)
{
    double unit_s = least_s > 2400 ? 3600 : least_s > 40 ? 60 : 1;
    return unit_s == 1 && least_s > 22 ? 30 : unit_s * bv_round_nicely(least_s / unit_s);
}

static void draw_axis(cairo_t *cr, const BvMapSeries *series, BvRect plot)
{
    const BvPalette *palette = &bv_light_palette;
    double foot = plot.y + plot.height,
           origin_s = isnan(series->plan.wave_s) ? 0 : series->plan.wave_s,
           step_s = tick_step_s(bv_interval_length(series->traced) * TICK_ROOM / plot.width),
           first_s = origin_s + step_s * ceil((series->traced.from_s - origin_s) / step_s - 1e-9);
    bv_fill_rect(cr, (BvRect){plot.x, foot, plot.width, 1}, palette->ghost, 1);
    for (int i = 0; first_s + i * step_s <= series->traced.to_s; i++) {
        double time_s = first_s + i * step_s, x = bv_series_trace_x(series, plot, time_s);
        if (time_s < 0)
            continue;
        bv_fill_rect(cr, (BvRect){x - 0.5, foot, 1, 4}, palette->ghost, 1);
        bv_label(cr, bv_series_time_text(series, time_s, decimals_for(step_s)).text, x, foot + 5,
                 (BvLabelStyle){11, palette->dim_ink, x > plot.x + plot.width - 20 ? 0.8 : 0.5, 0});
    }
}

/* A line at an instant, or a shade over an interval, with its map's number. */
static void mark_time(cairo_t *cr, const BvMapSeries *series, BvRect plot, int index,
                      gboolean is_numbered, BvColour colour)
{
    BvInterval time = bv_map_series_time(series, index);
    double left = bv_series_trace_x(series, plot, time.from_s),
           right = bv_series_trace_x(series, plot, time.to_s);
    if (series->is_of_instants)
        bv_fill_rect(cr, (BvRect){left - 0.5, plot.y - 3, 1, plot.height + 3}, colour, 0.8);
    else
        bv_fill_rect(cr, (BvRect){left, plot.y - 3, right - left, plot.height + 3}, colour, 0.2);
    if (is_numbered)
        bv_label(cr, bv_text_whole(index + 1).text, (left + right) / 2, plot.y - 4,
                 (BvLabelStyle){11, bv_light_palette.ink, 0.5, 1, .is_bold = TRUE});
}

static void mark_times(cairo_t *cr, const BvMapSeries *series, BvRect plot)
{
    int count = series->plan.count;
    double pitch = plot.width * step_of(series) / bv_interval_length(series->traced),
           room = count < 100 ? 20 : 30;
    int every =
        count == 1 || pitch >= room ? 1 : (int)bv_round_nicely(MIN(1.6 * room / pitch, count));
    for (int i = 0; i < count; i++) {
        gboolean is_numbered = (i + 1) % every == 0;
        if (series->is_of_instants && (is_numbered || pitch >= 6))
            mark_time(cr, series, plot, i, is_numbered, bv_light_palette.ghost);
        else if (!series->is_of_instants)
            mark_time(cr, series, plot, i, is_numbered,
                      i % 2 ? bv_light_palette.ghost : bv_light_palette.paper);
    }
}

static void draw_map(cairo_t *cr, const BvMapSeries *series, int index, BvDisc *disc, BvRect cell)
{
    BvMap map = *bv_map_series_map(series, index);
    BvInterval time = bv_map_series_time(series, index);
    int decimals = MIN(decimals_for(step_of(series)) + (fmod(step_of(series), 1) > 1e-6), 3);
    g_autofree char *title =
        isnan(series->plan.wave_s)
            ? g_strdup_printf("%d", index + 1)
            : g_strdup_printf("%d: %s", index + 1,
                              bv_series_time_text(series, time.from_s, 3).text);
    g_autofree char *subtitle =
        series->is_of_instants
            ? g_strdup(time.from_s < 0 ? "" : bv_clock_text(series->clock, time.from_s, 3).text)
            : g_strdup_printf("%s–%s", bv_clock_text(series->clock, time.from_s, decimals).text,
                              bv_clock_text(series->clock, time.to_s, decimals).text);
    map.title = title;
    map.subtitle = subtitle;
    map.shares_key = TRUE;
    bv_map_draw(cr, &map, disc, cell, &bv_light_palette);
}

static gboolean draw_figure(cairo_t *cr, gconstpointer data, GError **error)
{
    const BvSeriesFigure *figure = data;
    const BvMapSeries *series = figure->series;
    const BvPalette *palette = &bv_light_palette;
    Layout layout = layout_of(figure);
    bv_set_colour(cr, palette->paper, 1);
    cairo_paint(cr);
    draw_heading(cr, series);
    if (figure->is_frame)
        mark_time(cr, series, layout.plot, figure->frame, TRUE, palette->cursor);
    else
        mark_times(cr, series, layout.plot);
    draw_axis(cr, series, layout.plot);
    bv_series_trace_draw(cr, series, layout.plot, figure->is_positive_up, palette);
    g_autoptr(BvDisc) disc = bv_disc_new(series->wiring);
    for (int i = 0; i < (figure->is_frame ? 1 : series->plan.count); i++) {
        int row = i / layout.columns;
        BvRect cell = layout.cell;
        cell.x += i % layout.columns * cell.width;
        cell.y += row * layout.pitch;
        draw_map(cr, series, figure->is_frame ? figure->frame : i, disc, cell);
    }
    bv_map_key_draw(cr, series->example,
                    (BvRect){(layout.width - KEY_WIDTH) / 2, layout.key_y, KEY_WIDTH},
                    bv_map_disc_rect(layout.cell).width, palette);
    draw_caption(cr, figure, &layout);
    return TRUE;
}

BvPicture bv_series_picture(const BvSeriesFigure *figure)
{
    Layout layout = layout_of(figure);
    BvRect caption = draw_caption(NULL, figure, &layout);
    return (BvPicture){layout.width, ceil(caption.y + caption.height + MARGIN), draw_figure,
                       figure};
}

char *bv_series_frame_path(const char *path, int index, int count)
{
    const char *dot = strrchr(path, '.');
    dot = dot ? dot : path + strlen(path);
    return g_strdup_printf("%.*s-%0*d%s", (int)(dot - path), path, count < 1000 ? 3 : 4, index + 1,
                           dot);
}

/* A draft that awaits its commit. */
static BvOutput *write_frame(const BvSeriesFigure *figure, const char *path, BvPictureFormat format,
                             int png_width, GError **error)
{
    if (!bv_recording_check_output(figure->series->wiring->recording, path, error))
        return NULL;
    BvPicture picture = bv_series_picture(figure);
    g_autoptr(GBytes) bytes = bv_picture_encode(&picture, format, png_width, error);
    g_autoptr(BvOutput) output = bytes ? bv_output_begin(path, NULL, error) : NULL;
    if (!output)
        return NULL;
    fwrite(g_bytes_get_data(bytes, NULL), 1, g_bytes_get_size(bytes), output->stream);
    return bv_output_set_aside(output, error) ? g_steal_pointer(&output) : NULL;
}

gboolean bv_series_save_frames(BvSeriesFigure figure, const char *path, int png_width,
                               const BvProgress *progress, GError **error)
{
    int format = bv_picture_format_of(path, error), count = figure.series->plan.count;
    if (format < 0)
        return FALSE;
    g_autoptr(GPtrArray) drafts = g_ptr_array_new_with_free_func((GDestroyNotify)bv_output_free);
    figure.is_frame = TRUE;
    for (figure.frame = 0; figure.frame < count; figure.frame++) {
        g_autofree char *own = bv_series_frame_path(path, figure.frame, count);
        BvOutput *draft = bv_progress_step(progress, (double)figure.frame / count, error)
                              ? write_frame(&figure, own, format, png_width, error)
                              : NULL;
        if (!draft)
            return FALSE;
        g_ptr_array_add(drafts, draft);
    }
    for (int i = 0; i < count; i++)
        if (!bv_output_commit(drafts->pdata[i], error))
            return FALSE;
    return TRUE;
}
