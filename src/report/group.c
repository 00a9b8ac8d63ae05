/* One group of events: its average, maps, place and times. */
#include "inverse/wording.h"
#include "render/average.h"
#include "render/head-views.h"
#include "render/label.h"
#include "report/sections.h"

#define MAPS_SHARE 0.6
#define AVERAGE_SHARE 0.46
#define STRIP_HEIGHT 34
#define TICK_HEIGHT 12
#define TEXT_HEIGHT 100
#define FIGURE_HEIGHT 300
#define GAP 8
#define LONGEST_RISE_S 0.1
#define UNLIKE 0.5

/* The column at which the largest electrode is half way up to its peak. */
static int half_rise(const BvAverage *average)
{
    const double *wave = BV_ROW(average->mean, average->electrode);
    int column = average->peak;
    int first = MAX(column - (int)(LONGEST_RISE_S * average->wiring->rate_hz), 0);
    while (column > first && wave[column] * wave[average->peak] > pow(wave[average->peak], 2) / 2)
        column--;
    return column;
}

/* The rise is mapped too, since by its peak a discharge may have spread. */
static void draw_maps(cairo_t *cr, const BvReportContents *contents, const BvAverage *average,
                      BvRect room)
{
    int columns[] = {half_rise(average), average->peak}, count = average->mean->rows;
    g_autofree char *rising = g_strdup_printf(
        _("%.0f ms before"), 1000 * (average->peak - columns[0]) / average->wiring->rate_hz);
    BvMap maps[2];
    BvField *fields[2];
    for (int i = 0; i < 2; i++) {
        fields[i] = g_malloc0(sizeof(BvField) + sizeof(double) * count);
        fields[i]->count = count;
        for (int e = 0; e < count; e++)
            fields[i]->values[e] = BV_AT(average->mean, e, columns[i]);
        maps[i] = (BvMap){.field = fields[i],
                          .style = contents->request->style,
                          .interpolation = contents->request->interpolation,
                          .title = i ? _("At the peak") : rising,
                          .subtitle = average->is_estimate ? _("estimate") : _("avg. ref.")};
    }
    bv_maps_fit_limits(maps, 2, TRUE);
    room.width /= 2;
    for (int i = 0; i < 2; i++, room.x += room.width) {
        bv_map_draw(cr, &maps[i], contents->disc, room, &bv_light_palette);
        g_free(fields[i]);
    }
}

static void draw_figure(cairo_t *cr, const BvReportContents *contents, const BvReportGroup *group,
                        BvRect room)
{
    BvRect left = {room.x, room.y, AVERAGE_SHARE * room.width, room.height};
    BvRect right = {left.x + left.width + GAP, room.y, room.width - left.width - GAP,
                    MAPS_SHARE * room.height};
    bv_average_draw(cr, group->average, contents->request->montage, left, &bv_light_palette,
                    contents->request->is_positive_up);
    if (contents->disc)
        draw_maps(cr, contents, group->average, right);
    if (!group->place)
        return;
    right.y += right.height;
    right.height = room.height - right.height;
    BvHeadScene scene = bv_head_scene_of(group->place);
    bv_head_views_draw(cr, &scene, right, &bv_light_palette);
}

/* The whole recording from left to right, with a tick for each event and a bar over each run. */
static void draw_times(cairo_t *cr, const BvReportContents *contents, const BvReportGroup *group,
                       BvRect room)
{
    const GArray *times_s = group->times_s;
    const BvPalette *palette = &bv_light_palette;
    const BvRecording *recording = contents->wiring->recording;
    double scale = room.width / recording->duration_s, top = room.y + 4, last_x = -1;
    for (int s = 0; s < recording->n_segments; s++)
        bv_fill_rect(cr,
                     (BvRect){room.x + scale * recording->segments[s].start_s, top,
                              scale * recording->segments[s].duration_s, TICK_HEIGHT},
                     palette->grid, 1);
    for (guint i = 0; i < times_s->len; i++) {
        double x = room.x + CLAMP(scale * g_array_index(times_s, double, i), 0, room.width);
        if (x - last_x < 0.5)
            continue;
        bv_fill_rect(cr, (BvRect){x - 0.5, top, 1, TICK_HEIGHT}, palette->ink, 1);
        last_x = x;
    }
    for (guint i = 0; i < group->runs->len; i++) {
        BvInterval span = g_array_index(group->runs, BvRun, i).span;
        double from = CLAMP(scale * span.from_s, 0, room.width),
               to = CLAMP(scale * span.to_s, 0, room.width);
        bv_fill_rect(cr, (BvRect){room.x + from - 0.5, top - 2, to - from + 1, 2}, palette->ink, 1);
    }
    GDateTime *clock = contents->request->clock;
    const BvShortText first = bv_clock_text(clock, 0, 0),
                      last = bv_clock_text(clock, recording->duration_s, 0);
    const char *texts[] = {first.text,
                           group->runs->len ? _("When they occur; a bar joins a run")
                                            : _("When they occur"),
                           last.text};
    for (int i = 0; i < 3; i++)
        bv_label(cr, texts[i], room.x + room.width * i / 2, top + TICK_HEIGHT + 1,
                 (BvLabelStyle){10.5, palette->dim_ink, i / 2.0});
}

static void describe_events(BvPaper *paper, const BvReportContents *contents,
                            const BvReportGroup *group)
{
    guint count = group->times_s->len;
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(
        text,
        group->is_own
            ? ngettext("%u event, marked by the reader.", "%u events, marked by the reader.", count)
            : ngettext("%u event, suggested by Beamview and accepted.",
                       "%u events, suggested by Beamview and accepted.", count),
        count);
    if (group->n_marked > 0) {
        g_string_append_c(text, ' ');
        g_string_append_printf(
            text,
            ngettext("%u of the reader’s own marks is on these waves, and is not counted again.",
                     "%u of the reader’s own marks are on these waves, and are not counted again.",
                     group->n_marked),
            group->n_marked);
    }
    g_autofree char *periodic = bv_runs_describe(group->runs);
    if (periodic)
        g_string_append_printf(text, " %s", periodic);
    const BvAverage *average = group->average;
    if (average) {
        g_string_append_c(text, ' ');
        if (average->count > 1) {
            g_string_append_printf(
                text, ngettext("%d is averaged here.", "%d are averaged here.", average->count),
                average->count);
            g_string_append_c(text, ' ');
        }
        g_string_append_printf(
            text, _("The wave is largest at %s, with %s µV against the average reference."),
            contents->wiring->names[average->electrode],
            bv_text_amount(average->field[average->electrode]).text);
    }
    bv_paper_text(paper, BV_TEXT_BODY, text->str);
}

static void describe_place(BvPaper *paper, const BvReportGroup *group)
{
    const BvEstimate *place = group->place;
    if (!place) {
        bv_paper_printf(paper, BV_TEXT_BODY, _("No place is estimated. %s."), group->problem);
        return;
    }
    g_autofree char *summary = bv_estimate_say_summary(place);
    bv_paper_text(paper, BV_TEXT_ESTIMATE, summary);
    g_autoptr(GString) notes = g_string_new(
        bv_head_is_scalp(place->head)
            ? _("The head is modelled as a sphere, not from this patient’s images.")
            : _("The brain is modelled as an even conductor, not from this patient’s images."));
    if (group->likeness < UNLIKE)
        g_string_append_printf(notes, " %s",
                               _("The single events’ fields differ much from the average: they are "
                                 "faint, or do not share a source."));
    for (guint i = 0; i < place->warnings->len; i++)
        g_string_append_printf(notes, " %s", (const char *)place->warnings->pdata[i]);
    bv_paper_text(paper, BV_TEXT_NOTE, notes->str);
}

void bv_section_group(BvPaper *paper, const BvReportContents *contents, guint index)
{
    const BvReportGroup *group = contents->findings->interictal->pdata[index];
    g_autofree char *title = g_strdup_printf("%u. %s", index + 1, bv_report_name(group->name));
    double height = group->average ? round(paper->figure_scale * FIGURE_HEIGHT) : 0;
    bv_paper_keep(paper, GAP + height + STRIP_HEIGHT + TEXT_HEIGHT);
    paper->y += GAP;
    bv_paper_text(paper, BV_TEXT_STRONG, title);
    describe_events(paper, contents, group);
    BvRect figure = bv_paper_take(paper, height);
    if (paper->cr && group->average)
        draw_figure(paper->cr, contents, group, figure);
    BvRect strip = bv_paper_take(paper, STRIP_HEIGHT);
    if (paper->cr)
        draw_times(paper->cr, contents, group, strip);
    describe_place(paper, group);
}
