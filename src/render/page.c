/* A page's rows: the measured traces, and the beamformer's projection. */
#include "render/page-rows.h"

#include "base/error.h"
#include "recording/missing.h"
#include "render/label.h"
#include "render/polyline.h"

#define ROWS_BEYOND_EDGE 3 /* a tall wave reaches into view from rows that are out of it */
#define CLIPPED_REACH 0.75 /* of the way to the next baseline */
#define TICK 8.0
#define MISSING_HEIGHT 14.0
#define ALL_TIME ((BvInterval){-INFINITY, INFINITY})

const BvChoice bv_shown_choices[] = {{"measured", N_("Measured")},
                                     {"beamformed", N_("Beamformed")},
                                     {"both", N_("Both")},
                                     {NULL, NULL}};

typedef struct {
    cairo_t *cr;
    const BvPage *page;
    BvPageLayout layout;
    double *baselines;
    int first, end;       /* the rows in view */
    BvMatrix *projector;  /* NULL if no projection is in view */
    BvInterval projected; /* where it is */
} Drawing;

/* The projection has passed the page's filters, so a row with other filters could not be compared.
 */
static gboolean has_projection(const Drawing *drawing, int row)
{
    return drawing->projector && isfinite(BV_AT(drawing->projector, row, 0)) &&
           !bv_page_row_look(drawing->page, row).has_own_filters;
}

BvColour bv_page_row_colour(const BvPage *page, int row)
{
    const BvMontageRow *own = BV_MONTAGE_ROW(page->montage, row);
    if (page->mranc && bv_mranc_cancels(page->mranc, row))
        return page->awaits_mranc || page->awaits_cleaning ? page->palette->ghost
                                                           : page->palette->beam;
    if (own->is_bad || (page->awaits_cleaning && own->kind == BV_CHANNEL_EEG))
        return page->palette->ghost;
    return own->kind == BV_CHANNEL_EEG ? page->palette->sides[own->side]
                                       : page->palette->polygraphy;
}

static BvRect part_of_rows(const Drawing *drawing, BvInterval interval)
{
    BvRect clip = drawing->layout.rows;
    /* Tall waves may reach under the marks and the badges; rows that are scrolled away may not. */
    if (drawing->layout.is_counted || drawing->baselines[0] > clip.y) {
        clip.height += clip.y;
        clip.y = 0;
    }
    if (drawing->layout.is_counted ||
        drawing->baselines[MAX(drawing->page->montage->rows->len, 1) - 1] <
            drawing->layout.footer.y)
        clip.height += drawing->layout.footer.height;
    double right = MIN(round(bv_page_x(&drawing->layout, interval.to_s)), clip.x + clip.width);
    clip.x = MAX(round(bv_page_x(&drawing->layout, interval.from_s)), clip.x);
    clip.width = MAX(right - clip.x, 0);
    return clip;
}

/* A grey cap closes each wave that is cut off. In the trace's own colour, a flat top would look
 * like a saturated amplifier. */
static void draw_caps(const Drawing *drawing, const BvPolyline *line, double limit, int side,
                      BvRect clip)
{
    for (int i = 0; i < line->count; i++) {
        int first = i;
        while (i < line->count && side * (line->y + line->gain * line->samples[i] - limit) > 0)
            i++;
        double left = MAX(line->x + (first - 0.5) * line->step, clip.x),
               right = MIN(line->x + (i - 0.5) * line->step, clip.x + clip.width);
        if (i > first && right > left && limit >= clip.y && limit <= clip.y + clip.height)
            cairo_rectangle(drawing->cr, floor(left), limit - (side > 0), ceil(right) - floor(left),
                            1);
    }
    bv_set_colour(drawing->cr, drawing->page->palette->ghost, 1);
    cairo_fill(drawing->cr);
}

static void draw_line(const Drawing *drawing, int row, const BvPolyline *line, BvRect clip)
{
    if (drawing->page->clips_rows) {
        double reach = MAX(CLIPPED_REACH * drawing->layout.pitch, 1),
               top = round(drawing->baselines[row] - reach),
               bottom = round(drawing->baselines[row] + reach);
        draw_caps(drawing, line, top, -1, clip);
        draw_caps(drawing, line, bottom, 1, clip);
        bottom = MIN(bottom, clip.y + clip.height);
        clip.y = MAX(top, clip.y);
        clip.height = bottom - clip.y;
    }
    if (clip.height > 0)
        bv_polyline_draw(drawing->cr, line, clip);
}

/* The line breaks where samples are missing. */
static void draw_present(const Drawing *drawing, int row, BvPolyline line, const guint8 *missing,
                         BvInterval interval)
{
    BvRect clip = part_of_rows(drawing, interval);
    BvPolyline part = line;
    for (BvMissingRun run = {0}; bv_missing_next_run(missing, line.count, 0, &run);) {
        part.count = (int)(line.samples + run.first - part.samples);
        draw_line(drawing, row, &part, clip);
        part.samples = line.samples + run.end;
        part.x = line.x + run.end * line.step;
    }
    part.count = (int)(line.samples + line.count - part.samples);
    draw_line(drawing, row, &part, clip);
}

static void draw_missing(const Drawing *drawing, const BvTrace *trace, double baseline)
{
    cairo_t *cr = drawing->cr;
    BvColour colour = drawing->page->palette->dim_ink;
    double height = MIN(drawing->layout.pitch / 2, MISSING_HEIGHT);
    cairo_save(cr);
    bv_clip_rect(cr, drawing->layout.rows);
    for (BvMissingRun run = {0}; bv_missing_next_run(trace->missing, trace->count, 0, &run);) {
        double left =
                   bv_page_x(&drawing->layout, trace->start_s + (run.first - 0.5) / trace->rate_hz),
               width = (run.end - run.first) * drawing->layout.px_per_s / trace->rate_hz;
        cairo_rectangle(cr, left, baseline - height / 2, MAX(width, 1), height);
        bv_set_colour(cr, colour, 0.25);
        cairo_fill(cr);
        BvLabelStyle style = {10, colour, 0.5, 0.5};
        if (height >= style.size && width > 4 * style.size &&
            width > bv_label(NULL, _("missing"), 0, 0, style).width + 4)
            bv_label(cr, _("missing"), left + width / 2, baseline, style);
    }
    cairo_restore(cr);
}

static BvPolyline line_of(const Drawing *drawing, int index, const BvTrace *trace)
{
    const BvPage *page = drawing->page;
    const BvMontageRow *row = BV_MONTAGE_ROW(page->montage, index);
    double gain = bv_page_row_gain(page, &drawing->layout, index);
    gboolean keeps_offset =
        bv_page_row_look(page, index).filters.highpass_hz == 0 || row->kind == BV_CHANNEL_OTHER;
    return (BvPolyline){trace->samples,
                        trace->count,
                        bv_page_x(&drawing->layout, trace->start_s),
                        drawing->layout.px_per_s / trace->rate_hz,
                        drawing->baselines[index] -
                            (keeps_offset ? gain * bv_mean(trace->count, trace->samples) : 0),
                        gain,
                        1,
                        bv_page_row_colour(page, index)};
}

/* The rows as they were measured. They take the cleaned rows' offsets, so that the two differ only
 * where something was taken off. */
static gboolean draw_removed(const Drawing *drawing, int first, const GArray *cleaned, int segment,
                             BvInterval wanted, GError **error)
{
    const BvPage *page = drawing->page;
    g_autoptr(GArray) traces = bv_traces_read(
        page->montage, first, (int)cleaned->len,
        bv_filters_as_measured(bv_page_row_look(page, first).filters), segment, wanted, error);
    for (int i = 0; traces && i < (int)traces->len; i++) {
        const BvTrace *trace = &g_array_index(traces, BvTrace, i);
        BvPolyline line = line_of(drawing, first + i, &g_array_index(cleaned, BvTrace, i));
        line.samples = trace->samples;
        line.colour = page->palette->ghost;
        if (BV_MONTAGE_ROW(page->montage, first + i)->kind == BV_CHANNEL_EEG)
            draw_present(drawing, first + i, line, trace->missing, ALL_TIME);
    }
    return traces != NULL;
}

static void draw_measured(const Drawing *drawing, int index, const BvTrace *trace)
{
    const BvPage *page = drawing->page;
    BvPolyline line = line_of(drawing, index, trace);
    if (trace->missing)
        draw_missing(drawing, trace, drawing->baselines[index]);
    if (!has_projection(drawing, index)) {
        draw_present(drawing, index, line, trace->missing, ALL_TIME);
        return;
    }
    draw_present(drawing, index, line, trace->missing,
                 (BvInterval){-INFINITY, drawing->projected.from_s});
    draw_present(drawing, index, line, trace->missing,
                 (BvInterval){drawing->projected.to_s, INFINITY});
    line.colour = page->palette->dim_ink;
    if (page->shown == BV_SHOW_BOTH)
        draw_present(drawing, index, line, trace->missing, drawing->projected);
}

/* Neighbours with the same filters are read together. */
static gboolean draw_segment(const Drawing *drawing, int segment, BvInterval wanted, GError **error)
{
    const BvPage *page = drawing->page;
    for (int first = drawing->first, end = first; first < drawing->end; first = end) {
        BvRowLook look = bv_page_row_look(page, first);
        while (end < drawing->end &&
               bv_filter_settings_equal(bv_page_row_look(page, end).filters, look.filters))
            end++;
        BvFilterSettings filters = bv_page_drawn_filters(page, look.filters);
        g_autoptr(GArray) traces =
            page->mranc && !page->awaits_mranc && !page->awaits_cleaning && !look.has_own_filters
                ? bv_mranc_read(page->mranc, first, end - first, segment, wanted, NULL, error)
                : bv_traces_read(page->montage, first, end - first, filters, segment, wanted,
                                 error);
        if (!traces || (page->shows_removed && filters.reduced &&
                        !draw_removed(drawing, first, traces, segment, wanted, error)))
            return FALSE;
        for (int i = first; i < end; i++)
            draw_measured(drawing, i, &g_array_index(traces, BvTrace, i - first));
    }
    return TRUE;
}

static gboolean draw_all_measured(const Drawing *drawing, GError **error)
{
    const BvPage *page = drawing->page;
    const BvRecording *recording = page->montage->wiring->recording;
    double margin_s = 2 / drawing->layout.px_per_s;
    for (int i = drawing->first; i < drawing->end; i++)
        margin_s = MAX(margin_s, 1 / BV_MONTAGE_ROW(page->montage, i)->rate_hz);
    BvInterval wanted = {drawing->layout.time.from_s - margin_s,
                         drawing->layout.time.to_s + 2 * margin_s};
    for (int s = bv_recording_segment_from(recording, wanted.from_s);
         s < recording->n_segments && recording->segments[s].start_s < wanted.to_s; s++)
        if (!draw_segment(drawing, s, wanted, error))
            return FALSE;
    return TRUE;
}

static void draw_projection(const Drawing *drawing)
{
    const BvPage *page = drawing->page;
    const BvStretch *courses = &page->beam->courses;
    double rate_hz = courses->rate_hz;
    int first = CLAMP(bv_stretch_index(courses, drawing->layout.time.from_s) - 2, 0,
                      courses->data->cols),
        end = CLAMP(bv_stretch_index(courses, drawing->layout.time.to_s) + 2, first,
                    courses->data->cols);
    double start_s = courses->start_s + first / rate_hz;
    g_autoptr(BvMatrix) in_view =
        bv_matrix_slice(courses->data, 0, courses->data->rows, first, end - first);
    for (int i = drawing->first; i < drawing->end; i++) {
        if (!has_projection(drawing, i))
            continue;
        g_autoptr(BvMatrix) weights = bv_matrix_slice(drawing->projector, i, 1, 0, in_view->rows),
                            trace = bv_matrix_ab(weights, in_view);
        BvPolyline line = {trace->data,
                           trace->cols,
                           bv_page_x(&drawing->layout, start_s),
                           drawing->layout.px_per_s / rate_hz,
                           drawing->baselines[i],
                           bv_page_row_gain(page, &drawing->layout, i),
                           page->shown == BV_SHOW_BOTH ? 1.5 : 1.1,
                           page->palette->beam};
        draw_line(drawing, i, &line, part_of_rows(drawing, drawing->projected));
    }
}

/* A triangle above the rows for each repeat of the clicked wave. */
static void draw_repeats(const Drawing *drawing)
{
    const BvEpoch *epoch = bv_beam_epoch(drawing->page->beam);
    for (int i = epoch->n_asked; i < (int)epoch->waves->len; i++) {
        double time_s = bv_timebase_time(epoch->timebase, BV_WAVE(epoch, i));
        if (!bv_interval_holds(drawing->layout.time, time_s))
            continue;
        cairo_move_to(drawing->cr, bv_page_x(&drawing->layout, time_s),
                      drawing->layout.rows.y + TICK / 2);
        cairo_rel_line_to(drawing->cr, -TICK / 2, -TICK);
        cairo_rel_line_to(drawing->cr, TICK, 0);
        bv_set_colour(drawing->cr, drawing->page->palette->beam, 1);
        cairo_fill(drawing->cr);
    }
}

/* Counted rows have no gaps between their chains. */
static void draw_chain_breaks(const Drawing *drawing)
{
    const BvPageLayout *layout = &drawing->layout;
    for (int i = layout->first_row + 1; layout->is_counted && i < layout->end_row; i++)
        if (BV_MONTAGE_ROW(drawing->page->montage, i)->starts_chain)
            bv_fill_rect(drawing->cr,
                         (BvRect){0, floor(drawing->baselines[i] - layout->pitch / 2),
                                  drawing->page->width, 1},
                         drawing->page->palette->grid, 1);
}

/* Over the measured EEG it spans the clicked wave alone, so that the rest of the page stays plain.
 */
static BvInterval projected_interval(const BvPage *page)
{
    if (!page->beam || page->shown == BV_SHOW_MEASURED || page->montage->nam_per_uv > 0 ||
        page->mranc)
        return (BvInterval){0};
    double time_s = bv_beam_epoch(page->beam)->time_s;
    BvInterval whole = bv_stretch_interval(&page->beam->courses),
               wave = {time_s - BV_AVERAGE_BEFORE_S, time_s + BV_AVERAGE_AFTER_S};
    if (bv_beam_epoch(page->beam)->rhythm)
        wave = bv_beam_epoch(page->beam)->rhythm->interval;
    return page->shown == BV_SHOW_BOTH ? bv_interval_overlap(whole, wave) : whole;
}

gboolean bv_page_draw(cairo_t *cr, const BvPage *page, GError **error)
{
    BvPageLayout layout = bv_page_layout(page);
    g_autofree double *baselines = bv_page_baselines(page, &layout);
    int beyond = layout.is_counted ? 0 : ROWS_BEYOND_EDGE;
    Drawing drawing = {cr,
                       page,
                       layout,
                       baselines,
                       MAX(layout.first_row - beyond, 0),
                       .end = MIN(layout.end_row + beyond, (int)page->montage->rows->len)};
    drawing.projected = projected_interval(page);
    g_autoptr(BvMatrix) projector =
        bv_interval_length(bv_interval_overlap(drawing.projected, layout.time)) > 0
            ? bv_beam_projector(page->beam, page->montage)
            : NULL;
    drawing.projector = projector;

    bv_page_draw_backdrop(cr, page, &layout);
    draw_chain_breaks(&drawing);
    gboolean was_read = draw_all_measured(&drawing, error);
    if (page->beam && projector)
        draw_projection(&drawing);
    if (page->beam)
        draw_repeats(&drawing);
    if (page->has_lanes)
        bv_page_draw_lanes(cr, page, &layout);
    bv_page_draw_marks(cr, page, &layout);
    if (page->review)
        bv_page_draw_suggestions(cr, page, &layout);
    bv_page_draw_legend(cr, page, &layout, baselines, projector != NULL);
    return was_read;
}

BvPage bv_page_for_paper(const BvPage *page)
{
    BvPage copy = *page;
    copy.palette = &bv_light_palette;
    copy.has_lanes = page->has_lanes && page->beam;
    copy.right_margin = 0;
    copy.lanes_hint = NULL;
    copy.chosen_mark = 0;
    copy.chosen_row = NULL;
    copy.review = NULL;
    copy.awaits_mranc = copy.awaits_cleaning = FALSE;
    return copy;
}
