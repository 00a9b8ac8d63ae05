/* A page's rows: the measured traces, and the beamformer's projection. */
#include "render/page.h"

#include "base/error.h"
#include "recording/missing.h"
#include "render/label.h"
#include "render/polyline.h"

#define ROWS_BEYOND_EDGE 3 /* a tall wave reaches into view from rows that are out of it */
#define TICK 8.0
#define MISSING_HEIGHT 14.0
#define OWN_RANGE_ROWS 1.1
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

static gboolean has_projection(const Drawing *drawing, int row)
{
    return drawing->projector && isfinite(BV_AT(drawing->projector, row, 0));
}

static double px_per_unit(const BvPage *page)
{
    return page->px_per_mm / page->uv_per_mm /
           (page->montage->nam_per_uv > 0 ? page->montage->nam_per_uv : 1);
}

/* The screen's y runs downwards, so a positive gain puts negative up. */
static double eeg_gain(const BvPage *page)
{
    return page->is_positive_up ? -px_per_unit(page) : px_per_unit(page);
}

static BvColour colour_of(const BvPage *page, int index)
{
    const BvMontageRow *row = BV_MONTAGE_ROW(page->montage, index);
    if (page->mranc && bv_mranc_cancels(page->mranc, index))
        return page->awaits_mranc ? page->palette->ghost : page->palette->beam;
    if (row->is_bad)
        return page->palette->ghost;
    return row->kind == BV_CHANNEL_EEG ? page->palette->sides[row->side]
                                       : page->palette->polygraphy;
}

static BvRect part_of_rows(const Drawing *drawing, BvInterval interval)
{
    BvRect clip = drawing->layout.rows;
    /* Tall waves may reach under the marks and the badges; rows that are scrolled away may not. */
    if (drawing->baselines[0] > clip.y) {
        clip.height += clip.y;
        clip.y = 0;
    }
    if (drawing->baselines[MAX(drawing->page->montage->rows->len, 1) - 1] <
        drawing->layout.footer.y)
        clip.height += drawing->layout.footer.height;
    double right = MIN(round(bv_page_x(&drawing->layout, interval.to_s)), clip.x + clip.width);
    clip.x = MAX(round(bv_page_x(&drawing->layout, interval.from_s)), clip.x);
    clip.width = MAX(right - clip.x, 0);
    return clip;
}

/* The line breaks where samples are missing. */
static void draw_present(const Drawing *drawing, BvPolyline line, const guint8 *missing,
                         BvRect clip)
{
    BvPolyline part = line;
    for (BvMissingRun run = {0}; bv_missing_next_run(missing, line.count, 0, &run);) {
        part.count = (int)(line.samples + run.first - part.samples);
        bv_polyline_draw(drawing->cr, &part, clip);
        part.samples = line.samples + run.end;
        part.x = line.x + run.end * line.step;
    }
    part.count = (int)(line.samples + line.count - part.samples);
    bv_polyline_draw(drawing->cr, &part, clip);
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

static void draw_measured(const Drawing *drawing, int index, const BvTrace *trace)
{
    const BvPage *page = drawing->page;
    const BvMontageRow *row = BV_MONTAGE_ROW(page->montage, index);
    /* Everything but EEG is drawn positive up. */
    double gain = row->own_range > 0
                      ? -OWN_RANGE_ROWS * MIN(drawing->layout.pitch, 90) / row->own_range
                      : eeg_gain(page) / MAX(row->reduction, 1);
    gboolean keeps_offset = page->filters.highpass_hz == 0 || row->kind == BV_CHANNEL_OTHER;
    BvPolyline line = {trace->samples,
                       trace->count,
                       bv_page_x(&drawing->layout, trace->start_s),
                       drawing->layout.px_per_s / trace->rate_hz,
                       drawing->baselines[index] -
                           (keeps_offset ? gain * bv_mean(trace->count, trace->samples) : 0),
                       gain,
                       1,
                       colour_of(page, index)};
    if (trace->missing)
        draw_missing(drawing, trace, drawing->baselines[index]);
    if (!has_projection(drawing, index)) {
        draw_present(drawing, line, trace->missing, part_of_rows(drawing, ALL_TIME));
        return;
    }
    draw_present(drawing, line, trace->missing,
                 part_of_rows(drawing, (BvInterval){-INFINITY, drawing->projected.from_s}));
    draw_present(drawing, line, trace->missing,
                 part_of_rows(drawing, (BvInterval){drawing->projected.to_s, INFINITY}));
    line.colour = page->palette->dim_ink;
    if (page->shown == BV_SHOW_BOTH)
        draw_present(drawing, line, trace->missing, part_of_rows(drawing, drawing->projected));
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
         s < recording->n_segments && recording->segments[s].start_s < wanted.to_s; s++) {
        int count = drawing->end - drawing->first;
        g_autoptr(GArray) traces =
            page->mranc && !page->awaits_mranc
                ? bv_mranc_read(page->mranc, drawing->first, count, s, wanted, NULL, error)
                : bv_traces_read(page->montage, drawing->first, count, page->filters, s, wanted,
                                 error);
        if (!traces)
            return FALSE;
        for (int i = drawing->first; i < drawing->end; i++)
            draw_measured(drawing, i, &g_array_index(traces, BvTrace, i - drawing->first));
    }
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
                           eeg_gain(page),
                           page->shown == BV_SHOW_BOTH ? 1.5 : 1.1,
                           page->palette->beam};
        bv_polyline_draw(drawing->cr, &line, part_of_rows(drawing, drawing->projected));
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

static void draw_row_labels(const Drawing *drawing)
{
    BvRect rows = drawing->layout.rows;
    for (int i = drawing->first; i < drawing->end; i++) {
        const BvMontageRow *row = BV_MONTAGE_ROW(drawing->page->montage, i);
        BvColour colour = colour_of(drawing->page, i);
        gboolean is_chosen = g_strcmp0(row->label, drawing->page->chosen_row) == 0;
        if (drawing->baselines[i] > rows.y + 4 && drawing->baselines[i] < rows.y + rows.height - 6)
            bv_label(drawing->cr, bv_row_title(row), rows.x - 8, drawing->baselines[i],
                     (BvLabelStyle){12.5, is_chosen ? drawing->page->palette->paper : colour, 1,
                                    0.5, rows.x - 10, .backing = is_chosen ? &colour : NULL});
    }
}

static void draw_scale(const Drawing *drawing)
{
    const BvPage *page = drawing->page;
    double amount = bv_round_nicely(7 * page->px_per_mm / px_per_unit(page));
    double seconds = bv_round_nicely(25 / page->mm_per_s);
    g_autofree char *text =
        g_strdup_printf("%s s, %s %s", bv_text_amount(seconds).text, bv_text_amount(amount).text,
                        page->montage->nam_per_uv > 0 ? "nA·m" : "µV");
    BvRect rows = drawing->layout.footer;
    bv_page_draw_scale_bar(drawing->cr, page->palette, rows.x + rows.width - 12,
                           rows.y + rows.height - 5, seconds * drawing->layout.px_per_s,
                           amount * px_per_unit(page), text);
}

/* Says what is not plain measured EEG. */
static void draw_badges(const Drawing *drawing)
{
    const BvPage *page = drawing->page;
    const BvPalette *palette = page->palette;
    BvRect rows = drawing->layout.footer;
    BvLabelStyle style = {
        12, palette->paper, 0, 1, rows.width - 130, .is_bold = TRUE, .backing = &palette->beam};
    double x = rows.x + 8, y = rows.y + rows.height - 1;
    if (page->montage->nam_per_uv > 0)
        x += bv_label(drawing->cr, page->montage->title, x, y, style).width + 14;
    if (page->mranc) {
        g_autofree char *text = page->awaits_mranc
                                    ? g_strdup(_("Cancelling the background… Measured EEG in grey"))
                                    : bv_mranc_describe(page->mranc);
        x += bv_label(drawing->cr, text, x, y, style).width + 14;
    }
    if (drawing->projector) {
        int count = bv_beam_epoch(page->beam)->n_subjects;
        g_autofree char *what = count > 1
                                    ? g_strdup_printf(_("Beamformed average of %d waves"), count)
                                    : g_strdup(_("Beamformed estimate"));
        g_autofree char *text = page->shown == BV_SHOW_BOTH
                                    ? g_strdup_printf(_("%s, over measured EEG in grey"), what)
                                    : g_strdup(what);
        x += bv_label(drawing->cr, text, x, y, style).width + 14;
    }
    style.backing = &palette->warning;
    if (page->is_positive_up)
        x += bv_label(drawing->cr, _("Positive up"), x, y, style).width + 14;
    if (page->montage->wiring->recording->is_synthetic)
        bv_label(drawing->cr, _("Synthetic"), x, y, style);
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
    return page->shown == BV_SHOW_BOTH ? bv_interval_overlap(whole, wave) : whole;
}

gboolean bv_page_draw(cairo_t *cr, const BvPage *page, GError **error)
{
    BvPageLayout layout = bv_page_layout(page);
    g_autofree double *baselines = bv_page_baselines(page, &layout);
    Drawing drawing = {cr, page, layout, baselines, .end = (int)page->montage->rows->len};
    double beyond = ROWS_BEYOND_EDGE * layout.pitch;
    while (drawing.first < drawing.end && baselines[drawing.first] < layout.rows.y - beyond)
        drawing.first++;
    while (drawing.end > drawing.first &&
           baselines[drawing.end - 1] > layout.rows.y + layout.rows.height + beyond)
        drawing.end--;
    drawing.projected = projected_interval(page);
    g_autoptr(BvMatrix) projector =
        bv_interval_length(bv_interval_overlap(drawing.projected, layout.time)) > 0
            ? bv_beam_projector(page->beam, page->montage)
            : NULL;
    drawing.projector = projector;

    bv_page_draw_backdrop(cr, page, &layout);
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
    draw_row_labels(&drawing);
    draw_scale(&drawing);
    draw_badges(&drawing);
    return was_read;
}

BvPage bv_page_for_paper(const BvPage *page)
{
    BvPage copy = *page;
    copy.palette = &bv_light_palette;
    copy.has_lanes = page->has_lanes && page->beam;
    copy.lanes_hint = NULL;
    copy.chosen_mark = 0;
    copy.chosen_row = NULL;
    copy.review = NULL;
    copy.awaits_mranc = FALSE;
    return copy;
}
