#include "render/scan-figure.h"

#include "base/error.h"
#include "inverse/wording.h"
#include "recording/prefilter.h"
#include "render/label.h"

#define MARGIN 16
#define SLICES_WIDTH 720
#define FACTS_WIDTH 330
#define BRAIN_WIDTH 240
#define COURSE_HEIGHT 110
#define TITLE_HEIGHT 18
#define AXIS_HEIGHT 15

/* One stroke for each pixel column, from its least sample to its greatest, so no peak is lost. */
static void trace_course(cairo_t *cr, const BvWaveform *course, BvRect plot, double limit)
{
    int group = MAX(course->count / (int)MAX(2 * plot.width, 1), 1);
    for (int first = 0; first < course->count; first += group) {
        double low = INFINITY, high = -INFINITY,
               x = plot.x + plot.width * first / (course->count - 1);
        for (int i = first; i < MIN(first + group, course->count); i++) {
            low = MIN(low, course->samples[i]);
            high = MAX(high, course->samples[i]);
        }
        cairo_line_to(cr, x, plot.y + plot.height * (1 - low / limit) / 2);
        cairo_line_to(cr, x, plot.y + plot.height * (1 - high / limit) / 2);
    }
}

void bv_course_draw(cairo_t *cr, const BvEstimate *found, BvRect rect, const BvPalette *palette)
{
    if (bv_estimate_is_empty(found))
        return;
    const BvWaveform *course = &found->course;
    BvRect plot = {rect.x, rect.y + TITLE_HEIGHT, rect.width,
                   rect.height - TITLE_HEIGHT - AXIS_HEIGHT};
    double limit = G_MINFLOAT,
           end_s = found->course_start_s + (course->count - 1) / course->rate_hz;
    for (int i = 0; i < course->count; i++)
        limit = MAX(limit, fabs(course->samples[i]));
    bv_fill_rect(cr, (BvRect){plot.x, plot.y + plot.height / 2 - 0.5, plot.width, 1}, palette->grid,
                 1);
    if (found->n_events)
        bv_fill_rect(cr, (BvRect){plot.x + plot.width / 2 - 0.5, plot.y, 1, plot.height},
                     palette->grid, 1);
    cairo_save(cr);
    cairo_new_path(cr);
    trace_course(cr, course, plot, limit);
    bv_set_colour(cr, palette->beam, 1);
    cairo_set_line_width(cr, found->n_events ? 1.5 : 1);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_BEVEL);
    cairo_stroke(cr);
    cairo_restore(cr);
    g_autofree char *title =
        g_strdup_printf(found->n_events > 1 ? _("Estimated source, averaged; peak %s nA·m")
                        : found->field_uv && !found->n_events
                            ? _("Estimated source, the rhythm’s band alone; peak %s nA·m")
                            : _("Estimated source; peak %s nA·m"),
                        bv_text_amount(found->sources[0].peak_nam).text);
    g_autofree char *brief =
        g_strdup_printf(_("Peak %s nA·m"), bv_text_amount(found->sources[0].peak_nam).text);
    gboolean fits = bv_label(NULL, title, 0, 0, (BvLabelStyle){11}).width <= rect.width;
    bv_label(cr, fits ? title : brief, rect.x, rect.y,
             (BvLabelStyle){11, palette->dim_ink, 0, 0, rect.width});
    for (int end = 0; end < 2; end++) {
        double time_s = end ? end_s : found->course_start_s;
        g_autofree char *text = found->n_events
                                    ? g_strdup_printf(_("%s ms"), bv_text_whole(1e3 * time_s).text)
                                    : g_strdup(bv_text_time(time_s, 1).text);
        bv_label(cr, text, rect.x + end * rect.width, rect.y + rect.height,
                 (BvLabelStyle){10, palette->dim_ink, end, 1});
    }
}

static double pictures_width(const BvScanFigure *figure)
{
    return SLICES_WIDTH + (bv_brain_is_shown(figure->results->pdata[0]) ? BRAIN_WIDTH : 0);
}

static double width_of(const BvScanFigure *figure)
{
    return pictures_width(figure) + FACTS_WIDTH + 3 * MARGIN;
}

/* Returns their height. With a NULL `cr` it only measures. */
static double draw_facts(cairo_t *cr, const BvEstimate *found, double x, double y)
{
    const BvPalette *palette = &bv_light_palette;
    g_autofree char *place = bv_estimate_say_place(found), *facts = bv_estimate_say_facts(found);
    BvRect box = bv_label(cr, _(bv_localizer_choices[found->method].title), x, y + 8,
                          (BvLabelStyle){15, palette->ink, .is_bold = TRUE});
    box = bv_label(cr, place, x, box.y + box.height + 2,
                   (BvLabelStyle){13, palette->beam, 0, 0, FACTS_WIDTH, TRUE, TRUE});
    box = bv_label(cr, facts, x, box.y + box.height + 2,
                   (BvLabelStyle){12, palette->ink, 0, 0, FACTS_WIDTH, .wraps = TRUE});
    return box.y + box.height - y;
}

static double row_height(const BvEstimate *found)
{
    return fmax(bv_slices_height(SLICES_WIDTH),
                draw_facts(NULL, found, 0, 0) + MARGIN / 2.0 + COURSE_HEIGHT);
}

static void draw_row(cairo_t *cr, const BvScanFigure *figure, const BvEstimate *found, double y)
{
    const BvPalette *palette = &bv_light_palette;
    double x = pictures_width(figure) + 2 * MARGIN, height = row_height(found);
    bv_slices_draw(cr, found, figure->crossing ? *figure->crossing : found->sources[0].position,
                   (BvSliceGrid){{MARGIN, y, SLICES_WIDTH, height}}, palette);
    bv_brain_draw(cr, found, figure->turn ? *figure->turn : bv_brain_facing(found),
                  (BvRect){MARGIN + SLICES_WIDTH, y, BRAIN_WIDTH, height}, palette);
    draw_facts(cr, found, x, y);
    bv_course_draw(cr, found, (BvRect){x, y + height - COURSE_HEIGHT, FACTS_WIDTH, COURSE_HEIGHT},
                   palette);
}

static double row_top(const BvScanFigure *figure, guint row)
{
    double top = MARGIN;
    for (guint i = 0; i < row; i++)
        top += row_height(figure->results->pdata[i]) + MARGIN;
    return top;
}

/* Returns where it ends. */
static double draw_caption(cairo_t *cr, const BvScanFigure *figure)
{
    const BvRecording *recording = figure->recording;
    const BvEstimate *first = figure->results->pdata[0];
    g_autofree char *subject = bv_estimate_say_subject(first),
                    *warnings = bv_estimates_say_warnings(figure->results);
    g_autofree char *filters =
        bv_prefilter_caption(figure->recording, figure->filters, first->course.rate_hz);
    g_autoptr(GString) text = g_string_new(NULL);
    if (recording->is_synthetic)
        g_string_append_printf(text, "%s ", _("SYNTHETIC DATA."));
    if (figure->names_patient)
        g_string_append_printf(text, "%s%s%s. ", recording->patient ? recording->patient : "",
                               recording->patient ? ", " : "", recording->name);
    g_string_append_printf(text, "%s ", subject);
    g_string_append_printf(text, _("Filters: %s."), filters);
    g_string_append_printf(text, " %s %s", bv_slices_legend(), bv_slices_credit(first->head));
    if (bv_brain_is_shown(first))
        g_string_append_printf(text, " %s",
                               _("The shaded brain shows the source and its region through the "
                                 "cortex, at whatever depth."));
    if (figure->crossing) {
        g_autofree char *crossing = bv_slices_say_crossing(first->head, *figure->crossing);
        g_string_append_printf(text, " %s.", crossing);
    }
    BvLabelStyle style = {12, bv_light_palette.warning,      0,
                          0,  width_of(figure) - 2 * MARGIN, .wraps = TRUE};
    double y = row_top(figure, figure->results->len);
    if (*warnings)
        y += bv_label(cr, warnings, MARGIN, y, style).height + MARGIN / 2.0;
    style.colour = bv_light_palette.ink;
    return y + bv_label(cr, text->str, MARGIN, y, style).height;
}

static gboolean draw_figure(cairo_t *cr, gconstpointer data, GError **error)
{
    const BvScanFigure *figure = data;
    bv_set_colour(cr, bv_light_palette.paper, 1);
    cairo_paint(cr);
    for (guint i = 0; i < figure->results->len; i++)
        draw_row(cr, figure, figure->results->pdata[i], row_top(figure, i));
    draw_caption(cr, figure);
    return TRUE;
}

BvPicture bv_scan_figure_picture(const BvScanFigure *figure)
{
    return (BvPicture){width_of(figure), ceil(draw_caption(NULL, figure)) + MARGIN, draw_figure,
                       figure};
}
