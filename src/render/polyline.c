#include "render/polyline.h"

#include "base/wide.h"

#define SUBCOLUMNS 3
#define WIDEST_PEN 12 /* sub-columns on each side */
#define FAR_PIXELS 1e6
#define COLUMN_IN_PENS 0.5 /* a stroke keeps two samples in each such width */

typedef struct {
    float top, bottom;
} Span;

static float height_at(const BvPolyline *line, int i)
{
    double y = line->y + line->gain * line->samples[i];
    return (float)CLAMP(y, -FAR_PIXELS, FAR_PIXELS);
}

static inline void widen(Span *span, float y)
{
    span->top = MIN(span->top, y);
    span->bottom = MAX(span->bottom, y);
}

/* The heights that the line passes through in each of `count` sub-columns, the first of which
 * starts at `x`. */
static void find_spans(const BvPolyline *line, double x, int count, Span *spans)
{
    double per_sub = 1 / (line->step * SUBCOLUMNS), start = (x - line->x) / line->step,
           last = line->count - 1;
    double at = CLAMP(start, 0, last);
    int next =
        MIN((int)at + 1, line->count - 1); /* the line is between samples next − 1 and next */
    float before = height_at(line, next - 1), after = height_at(line, next);
    float edge = before + (after - before) * (float)(at - (next - 1));
    for (int k = 0; k < count; k++) {
        at = start + (k + 1) * per_sub;
        at = CLAMP(at, 0, last);
        Span span = {edge, edge};
        while (next < at) {
            widen(&span, after);
            before = after;
            after = height_at(line, ++next);
        }
        edge = before + (after - before) * (float)(at - (next - 1));
        widen(&span, edge);
        spans[k] = span;
    }
}

/* A round pen: each sub-column also takes in its neighbours, less of them the further they are. */
static void apply_pen(const Span *restrict spans, int count, int reach, double thickness,
                      Span *restrict inked)
{
    for (int k = 0; k < count; k++)
        inked[k] = spans[k + reach];
    for (int j = -reach; j <= reach; j++) {
        float rise = (float)sqrt(
            MAX(thickness * thickness / 4 - (double)j * j / (SUBCOLUMNS * SUBCOLUMNS), 0));
        for (int k = 0; k < count; k++) {
            inked[k].top = MIN(inked[k].top, spans[k + reach + j].top - rise);
            inked[k].bottom = MAX(inked[k].bottom, spans[k + reach + j].bottom + rise);
        }
    }
}

static inline void ink_column(guint32 *column, gsize stride, const Span *subs, Span limits,
                              BvColour colour)
{
    float top = MIN(subs[0].top, MIN(subs[1].top, subs[2].top));
    float bottom = MAX(subs[0].bottom, MAX(subs[1].bottom, subs[2].bottom));
    bottom = MIN(bottom, limits.bottom);
    for (int row = (int)MAX(top, limits.top); (float)row < bottom; row++) {
        float upper = (float)row, lower = upper + 1, cover = 0;
        for (int s = 0; s < SUBCOLUMNS; s++) {
            float overlap = MIN(subs[s].bottom, lower) - MAX(subs[s].top, upper);
            cover += MAX(overlap, 0);
        }
        column[row * stride] =
            bv_blend(column[row * stride], colour, (guint32)(cover * (256.0F / SUBCOLUMNS)));
    }
}

BV_WIDE_VECTORS
static void rasterise(cairo_t *cr, BvPolyline line, BvRect clip)
{
    cairo_surface_t *image = cairo_get_target(cr);
    double scale = bv_pixel_scale(cr);
    cairo_user_to_device(cr, &line.x, &line.y);
    cairo_user_to_device(cr, &clip.x, &clip.y);
    line.step *= scale;
    line.gain *= scale;
    double from = MAX(MAX(round(clip.x), 0), floor(line.x));
    double to = MIN(MIN(round(clip.x + clip.width * scale), cairo_image_surface_get_width(image)),
                    ceil(line.x + (line.count - 1) * line.step));
    Span limits = {(float)MAX(round(clip.y), 0), (float)MIN(round(clip.y + clip.height * scale),
                                                            cairo_image_surface_get_height(image))};
    if (to <= from)
        return;
    int first = (int)from, count = ((int)to - first) * SUBCOLUMNS;
    int reach = CLAMP((int)lround((line.thickness * scale * SUBCOLUMNS - 1) / 2), 0, WIDEST_PEN);
    g_autofree Span *spans = g_new0(Span, count + 2 * reach);
    g_autofree Span *inked = g_new0(Span, count);
    find_spans(&line, first - (double)reach / SUBCOLUMNS, count + 2 * reach, spans);
    apply_pen(spans, count, reach, line.thickness * scale, inked);

    cairo_surface_flush(image);
    guint32 *pixels = (guint32 *)cairo_image_surface_get_data(image);
    gsize stride = cairo_image_surface_get_stride(image) / sizeof(guint32);
    for (int k = 0; k < count; k += SUBCOLUMNS)
        ink_column(pixels + first + k / SUBCOLUMNS, stride, inked + k, limits, line.colour);
    cairo_surface_mark_dirty(image);
}

static void add_sample(cairo_t *cr, const BvPolyline *line, int i)
{
    cairo_line_to(cr, line->x + i * line->step, height_at(line, i));
}

/* The least and the greatest of the samples from `first` to before `end`, in their own order. */
static void add_extremes(cairo_t *cr, const BvPolyline *line, int first, int end)
{
    int least = first, greatest = first;
    for (int i = first + 1; i < end; i++) {
        least = line->samples[i] < line->samples[least] ? i : least;
        greatest = line->samples[i] > line->samples[greatest] ? i : greatest;
    }
    add_sample(cr, line, MIN(least, greatest));
    if (least != greatest)
        add_sample(cr, line, MAX(least, greatest));
}

/* A file's size and the time to write it follow the points, so samples that the pen would merge
 * are thinned. A coarser tolerance is no way to save time: cairo drops the stroke from a PDF. */
static void stroke(cairo_t *cr, const BvPolyline *line, BvRect clip)
{
    double before = floor((clip.x - line->x) / line->step),
           after = ceil((clip.x + clip.width - line->x) / line->step),
           in_column = floor(COLUMN_IN_PENS * line->thickness / line->step);
    int first = (int)CLAMP(before, 0, line->count - 1),
        last = (int)CLAMP(after, 0, line->count - 1), run = (int)CLAMP(in_column, 1, line->count);
    if (last <= first)
        return;
    cairo_save(cr);
    bv_clip_rect(cr, clip);
    add_sample(cr, line, first);
    for (int i = first + 1; i < last; i += run)
        add_extremes(cr, line, i, MIN(i + run, last));
    add_sample(cr, line, last);
    bv_set_colour(cr, line->colour, 1);
    cairo_set_line_width(cr, line->thickness);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(cr);
    cairo_restore(cr);
}

void bv_polyline_draw(cairo_t *cr, const BvPolyline *line, BvRect clip)
{
    if (line->count < 2)
        return;
    if (bv_is_raster(cr))
        rasterise(cr, *line, clip);
    else
        stroke(cr, line, clip);
}
