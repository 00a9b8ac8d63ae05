#include "render/ifcn.h"

#include "base/error.h"
#include "render/label.h"

#define GAP 8.0
#define TITLE_HEIGHT 22.0
#define VALUE_HEIGHT 20.0
#define BAR_ROOM 10.0 /* under the trace, for what is measured along time */
#define CLOSE_REACH_S 0.2

typedef struct {
    cairo_t *cr;
    const BvIfcn *criteria;
    BvIfcnLook look;
    BvRect plot;
    BvInterval time;
    double low_uv, high_uv;
} Panel;

static double x_of(const Panel *panel, double time_s)
{
    return panel->plot.x +
           panel->plot.width * (time_s - panel->time.from_s) / bv_interval_length(panel->time);
}

/* Of the trace, between its samples too. */
static double y_at(const Panel *panel, double time_s)
{
    const BvStretch *trace = &panel->criteria->trace;
    double place = CLAMP((time_s - trace->start_s) * trace->rate_hz, 0, trace->data->cols - 1);
    const double *x = trace->data->data + (int)place;
    double uv = place > floor(place) ? x[0] + (x[1] - x[0]) * (place - floor(place)) : x[0];
    double share = (uv - panel->low_uv) / MAX(panel->high_uv - panel->low_uv, 1e-9);
    return panel->plot.y +
           (panel->plot.height - BAR_ROOM) * (panel->look.is_positive_up ? 1 - share : share);
}

static void draw_trace(const Panel *panel, BvInterval part, BvColour colour, double thickness)
{
    const BvStretch *trace = &panel->criteria->trace;
    part = bv_interval_overlap(bv_interval_overlap(part, panel->time), bv_stretch_interval(trace));
    if (bv_interval_length(part) <= 0)
        return;
    cairo_move_to(panel->cr, x_of(panel, part.from_s), y_at(panel, part.from_s));
    for (int k = 0; k < trace->data->cols; k++) {
        double time_s = trace->start_s + k / trace->rate_hz;
        if (bv_interval_holds(part, time_s))
            cairo_line_to(panel->cr, x_of(panel, time_s), y_at(panel, time_s));
    }
    cairo_line_to(panel->cr, x_of(panel, part.to_s), y_at(panel, part.to_s));
    bv_set_colour(panel->cr, colour, 1);
    cairo_set_line_width(panel->cr, thickness);
    cairo_stroke(panel->cr);
}

/* A stretch that was measured: shaded, in a heavier line, and with a bar beneath. */
static void mark_span(const Panel *panel, BvInterval span, BvColour colour)
{
    span = bv_interval_overlap(span, panel->time);
    double left = x_of(panel, span.from_s), width = x_of(panel, span.to_s) - left;
    if (width <= 0)
        return;
    BvRect plot = panel->plot;
    bv_fill_rect(panel->cr, (BvRect){left, plot.y, width, plot.height}, colour, 0.1);
    bv_fill_rect(panel->cr, (BvRect){left, plot.y + plot.height - 3, width, 3}, colour, 1);
    draw_trace(panel, span, colour, 1.8);
}

static void mark_point(const Panel *panel, double time_s, BvColour colour)
{
    bv_circle(panel->cr, x_of(panel, time_s), y_at(panel, time_s), 3);
    bv_set_colour(panel->cr, colour, 1);
    cairo_fill(panel->cr);
}

static void mark_measurement(const Panel *panel, BvIfcnCriterion which)
{
    const BvIfcn *criteria = panel->criteria;
    BvWaveShape wave = criteria->wave, usual = criteria->nearest_usual;
    BvColour own = panel->look.palette->mark, other = panel->look.palette->warning;
    if (criteria->outcomes[which] == BV_UNKNOWN)
        return;
    if (which <= BV_IFCN_DURATION)
        mark_span(panel, (BvInterval){wave.onset_s, wave.end_s}, own);
    if (which == BV_IFCN_POINTED)
        mark_point(panel, 0, own);
    if (which == BV_IFCN_DURATION && usual.height_uv > 0)
        mark_span(panel, (BvInterval){usual.onset_s, usual.end_s}, other);
    if (which == BV_IFCN_ASYMMETRY) {
        mark_span(panel, (BvInterval){wave.onset_s, 0}, own);
        mark_span(panel, (BvInterval){0, wave.end_s}, other);
    }
    if (which == BV_IFCN_SLOW_WAVE && criteria->slow_wave_uv != 0) {
        mark_span(panel, bv_interval_around(criteria->slow_wave_s, 0.05), own);
        mark_point(panel, criteria->slow_wave_s, own);
    }
    if (which == BV_IFCN_DISRUPTION)
        mark_span(panel, criteria->aftermath, own);
}

static void draw_wave(Panel *panel, BvIfcnCriterion which)
{
    const BvStretch *trace = &panel->criteria->trace;
    BvWaveShape wave = panel->criteria->wave;
    gboolean is_close = which == BV_IFCN_POINTED || which == BV_IFCN_ASYMMETRY;
    panel->time =
        is_close ? bv_interval_around(0, MAX(CLOSE_REACH_S, 1.2 * MAX(-wave.onset_s, wave.end_s)))
                 : bv_stretch_interval(trace);
    panel->low_uv = bv_quantile(trace->data->cols, trace->data->data, 0);
    panel->high_uv = bv_quantile(trace->data->cols, trace->data->data, 1);
    draw_trace(panel, panel->time, panel->look.palette->ink, 1);
    mark_measurement(panel, which);
    g_autofree char *length = g_strdup_printf(_("%.1f s"), bv_interval_length(panel->time));
    bv_label(panel->cr, length, panel->plot.x + panel->plot.width, panel->plot.y,
             (BvLabelStyle){9, panel->look.palette->dim_ink, 1, 0});
}

/* Seen from above, with the nose up. A disc's area is the voltage: filled if it is negative. */
static void draw_field(const Panel *panel)
{
    const BvWiring *wiring = panel->criteria->wiring;
    const BvMatrix *field = panel->criteria->field;
    cairo_t *cr = panel->cr;
    double radius = 0.42 * panel->plot.height, x = panel->plot.x + panel->plot.width / 2,
           y = panel->plot.y + 0.53 * panel->plot.height,
           most = MAX(-bv_quantile(field->rows, field->data, 0),
                      bv_quantile(field->rows, field->data, 1));
    if (wiring->contacts || most <= 0)
        return;
    cairo_set_line_width(cr, 1);
    bv_set_colour(cr, panel->look.palette->dim_ink, 1);
    bv_circle(cr, x, y, radius);
    cairo_move_to(cr, x - 5, y - radius);
    cairo_rel_line_to(cr, 5, -6);
    cairo_rel_line_to(cr, 5, 6);
    cairo_stroke(cr);
    bv_set_colour(cr, panel->look.palette->ink, 1);
    for (int i = 0; i < field->rows; i++) {
        BvVec3 way = wiring->directions[i];
        double out = radius * MIN(bv_vec3_theta(way) / 110, 1.1),
               phi = bv_radians(bv_vec3_phi(way));
        bv_circle(cr, x + out * cos(phi), y - out * sin(phi),
                  0.8 * radius * sqrt(fabs(field->data[i]) / most / field->rows));
        (field->data[i] < 0 ? cairo_fill : cairo_stroke)(cr);
    }
    BvLabelStyle style = {10, panel->look.palette->dim_ink, 0.5, 0.5};
    bv_label(cr, C_("side", "L"), x - radius - 10, y, style);
    bv_label(cr, C_("side", "R"), x + radius + 10, y, style);
    style.align_x = 1;
    bv_label(cr, "● −\n○ +", panel->plot.x + panel->plot.width, y + radius - 10, style);
}

static void draw_panel(Panel *panel, BvIfcnCriterion which, BvRect box)
{
    static const char *const signs[] = {[BV_UNKNOWN] = "?", [BV_MET] = "✓", [BV_NOT_MET] = "✕"};
    const BvPalette *palette = panel->look.palette;
    BvOutcome outcome = panel->criteria->outcomes[which];
    bv_fill_rect(panel->cr, box, palette->shade, 1);
    box = (BvRect){box.x + GAP, box.y + GAP / 2, box.width - 2 * GAP, box.height - GAP};
    g_autofree char *title = g_strdup_printf("%d  %s", which + 1, _(bv_ifcn_choices[which].title)),
                    *value = bv_ifcn_say(panel->criteria, which),
                    *status = g_strdup_printf("%s %s", signs[outcome],
                                              _(bv_outcome_choices[outcome].title));
    BvRect taken = bv_label(panel->cr, status, box.x + box.width, box.y + box.height,
                            (BvLabelStyle){11, outcome == BV_MET ? palette->ink : palette->dim_ink,
                                           1, 1, .is_bold = outcome == BV_MET});
    bv_label(panel->cr, title, box.x, box.y,
             (BvLabelStyle){12, palette->ink, 0, 0, box.width, TRUE});
    bv_label(panel->cr, value, box.x, box.y + box.height,
             (BvLabelStyle){11, palette->ink, 0, 1, box.width - taken.width - 4});
    panel->plot =
        (BvRect){box.x, box.y + TITLE_HEIGHT, box.width, box.height - TITLE_HEIGHT - VALUE_HEIGHT};
    if (which == BV_IFCN_FIELD)
        draw_field(panel);
    else
        draw_wave(panel, which);
}

void bv_ifcn_draw(cairo_t *cr, const BvIfcn *criteria, BvRect area, BvIfcnLook look)
{
    int rows = BV_N_CRITERIA / look.columns;
    double width = (area.width + GAP) / look.columns, height = (area.height + GAP) / rows;
    cairo_save(cr);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    for (int i = 0; i < BV_N_CRITERIA; i++) {
        int row = i / look.columns, column = i % look.columns;
        draw_panel(
            &(Panel){cr, criteria, look}, i,
            (BvRect){area.x + column * width, area.y + row * height, width - GAP, height - GAP});
    }
    cairo_restore(cr);
}
