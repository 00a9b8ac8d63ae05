#include "render/overview.h"

#include "base/error.h"
#include "render/label.h"

#define SEIZURES_HEIGHT 16
#define RATE_HEIGHT 26
#define MARKS_HEIGHT 7
#define LOW_HEIGHT 62
#define AXIS_HEIGHT 16
#define LANE_GAP 4
#define RIGHT_MARGIN 6
#define TALL_LEFT_MARGIN 132
#define TALL_RIGHT_MARGIN 44
#define TITLE_WIDTH 88
#define LEAST_BIN_WIDTH 4
#define LEAST_SEIZURE_WIDTH 6
#define LEAST_TIME_SPACING 84
#define PICTURE_WIDTH 1100
#define PICTURE_STRIP_HEIGHT 560
#define PICTURE_MARGIN 12

static const BvRecording *recording_of(const BvStrip *strip)
{
    return strip->page->montage->wiring->recording;
}

int bv_strip_low_height(const BvStrip *strip)
{
    return LOW_HEIGHT + (strip->seizures ? SEIZURES_HEIGHT : 0) +
           (strip->page->review ? RATE_HEIGHT : 0);
}

BvStripLayout bv_strip_layout(const BvStrip *strip)
{
    BvRect rect = strip->rect;
    double left = strip->is_tall ? TALL_LEFT_MARGIN : bv_page_layout(strip->page).rows.x,
           width = MAX(rect.width - left - (strip->is_tall ? TALL_RIGHT_MARGIN : RIGHT_MARGIN), 1),
           x = rect.x + left, y = rect.y;
    BvStripLayout layout = {0};
    if (strip->seizures) {
        layout.lanes[BV_LANE_SEIZURES] = (BvRect){x, y + 2, width, SEIZURES_HEIGHT - 2};
        y += SEIZURES_HEIGHT;
    }
    if (strip->page->review || strip->is_tall) {
        layout.lanes[BV_LANE_RATE] = (BvRect){x, y + 2, width, RATE_HEIGHT - 2};
        y += RATE_HEIGHT;
    }
    y += MARKS_HEIGHT;
    double height = rect.y + rect.height - y - (strip->is_tall ? AXIS_HEIGHT : 2);
    layout.plot = layout.lanes[BV_LANE_SPECTROGRAM] = (BvRect){x, y, width, height};
    static const double ends[] = {0.34, 0.61, 0.77, 1}; /* as shares of the plot */
    for (gsize i = 0; strip->is_tall && i < G_N_ELEMENTS(ends); i++) {
        double next = layout.plot.y + round(ends[i] * (height + LANE_GAP));
        layout.lanes[BV_LANE_SPECTROGRAM + i] = (BvRect){x, y, width, next - y - LANE_GAP};
        y = next;
    }
    return layout;
}

BvRect bv_strip_rect(const BvStrip *strip, BvRect lane, BvInterval interval)
{
    BvInterval span = strip->span;
    if (interval.to_s < span.from_s || interval.from_s > span.to_s)
        return (BvRect){lane.x, lane.y, 0, lane.height};
    double length_s = MAX(bv_interval_length(span), 1e-9);
    double left = floor(lane.width * CLAMP((interval.from_s - span.from_s) / length_s, 0, 1)),
           right = floor(lane.width * CLAMP((interval.to_s - span.from_s) / length_s, 0, 1));
    return (BvRect){lane.x + left, lane.y, MAX(right - left, 1), lane.height};
}

void bv_strip_draw_title(cairo_t *cr, const BvStrip *strip, BvRect lane, const char *title,
                         const char *scale, BvColour colour)
{
    double x = strip->is_tall ? strip->rect.x + 8 : lane.x - 8, y = lane.y + lane.height / 2,
           align_x = strip->is_tall ? 0 : 1;
    bv_label(cr, title, x, y + (scale ? 1 : 0),
             (BvLabelStyle){11.5, colour, align_x, scale ? 1 : 0.5, TITLE_WIDTH});
    if (scale)
        bv_label(cr, scale, x, y - 1, (BvLabelStyle){9.5, strip->page->palette->dim_ink, align_x});
}

void bv_strip_draw_hint(cairo_t *cr, const BvStrip *strip, BvRect lane, const char *hint)
{
    bv_label(cr, hint, lane.x + lane.width / 2, lane.y + lane.height / 2,
             (BvLabelStyle){10.5, strip->page->palette->dim_ink, 0.5, 0.5, lane.width});
}

static void draw_marks(cairo_t *cr, const BvStrip *strip, BvRect plot)
{
    const BvPage *page = strip->page;
    for (int own = 0; own < 2; own++) {
        double drawn_to = -1;
        for (guint i = 0; page->annotations && i < page->annotations->len; i++) {
            if ((page->marks && page->marks[i]) != own)
                continue;
            const BvAnnotation *note = &g_array_index(page->annotations, BvAnnotation, i);
            BvRect span = bv_strip_rect(
                strip, plot, (BvInterval){note->onset_s, note->onset_s + note->duration_s});
            if (span.width == 0 || span.x + span.width <= drawn_to)
                continue;
            drawn_to = span.x + span.width;
            cairo_rectangle(cr, span.x, plot.y - 3, span.width, 2);
            cairo_rectangle(cr, span.x, plot.y - MARKS_HEIGHT + 1, 1 + own, MARKS_HEIGHT - 2);
        }
        bv_set_colour(cr, own ? page->palette->mark : page->palette->dim_ink, 1);
        cairo_fill(cr);
    }
}

/* The shortest round time that takes this many pixels. */
static double round_step_s(const BvStrip *strip, BvRect lane, double least_px)
{
    static const double steps_s[] = {5,    10,   30,   60,    120,   300,   600,
                                     1800, 3600, 7200, 10800, 21600, 43200, 86400};
    double least_s = least_px * bv_interval_length(strip->span) / lane.width;
    for (gsize i = 0; i < G_N_ELEMENTS(steps_s); i++)
        if (steps_s[i] >= least_s)
            return steps_s[i];
    return 86400 * ceil(least_s / 86400);
}

/* Bars of the accepted events, with the undecided on top of them. */
static void draw_rate(cairo_t *cr, const BvStrip *strip, BvRect lane)
{
    const BvPalette *palette = strip->page->palette;
    const BvReview *review = strip->page->review;
    const char *title = strip->is_tall ? _("Discharges") : _("Rate");
    bv_fill_rect(cr, lane, palette->shade, 1);
    if (!review) {
        bv_strip_draw_title(cr, strip, lane, title, NULL, palette->dim_ink);
        bv_strip_draw_hint(cr, strip, lane, strip->rate_hint);
        return;
    }
    double bin_s = round_step_s(strip, lane, LEAST_BIN_WIDTH),
           from_s = bin_s * floor(strip->span.from_s / bin_s);
    int n_bins = (int)((strip->span.to_s - from_s) / bin_s) + 1, most = 0;
    g_autofree int *counts = g_new0(int, (gsize)n_bins *BV_N_DECISIONS);
    for (int i = bv_review_from(review, from_s); i < (int)review->events->len; i++) {
        double bin = (BV_REVIEW_EVENT(review, i)->peak_s - from_s) / bin_s;
        if (bin >= n_bins)
            break;
        int *count = counts + (gsize)bin * BV_N_DECISIONS;
        count[review->decisions[i]] += bv_review_shows(review, i);
        most = MAX(most, count[BV_ACCEPTED] + count[BV_UNDECIDED]);
    }
    for (int bin = 0; most > 0 && bin < n_bins; bin++) {
        const int *count = counts + (gsize)bin * BV_N_DECISIONS;
        BvRect bar = bv_strip_rect(strip, lane,
                                   (BvInterval){from_s + bin * bin_s, from_s + (bin + 1) * bin_s});
        double accepted = ceil(lane.height * count[BV_ACCEPTED] / most),
               all = ceil(lane.height * (count[BV_ACCEPTED] + count[BV_UNDECIDED]) / most),
               foot = lane.y + lane.height;
        bv_fill_rect(cr, (BvRect){bar.x, foot - all, bar.width - 1, all - accepted}, palette->beam,
                     0.55);
        bv_fill_rect(cr, (BvRect){bar.x, foot - accepted, bar.width - 1, accepted}, palette->mark,
                     1);
    }
    g_autofree char *scale = g_strdup_printf(_("0–%s/min"), bv_text_amount(most * 60 / bin_s).text);
    bv_strip_draw_title(cr, strip, lane, isnan(review->of.like_s) ? title : _("Rate"), scale,
                        palette->beam);
}

static void draw_seizures(cairo_t *cr, const BvStrip *strip, BvRect lane)
{
    const BvPalette *palette = strip->page->palette;
    const BvColour colours[BV_N_DECISIONS] = {palette->beam, palette->mark, palette->ghost};
    bv_fill_rect(cr, lane, palette->shade, 1);
    bv_strip_draw_title(cr, strip, lane, _("Seizures?"), NULL, palette->beam);
    for (guint i = 0; i < strip->seizures->len; i++) {
        const BvReviewedSeizure *seizure = BV_SEIZURE(strip->seizures, i);
        BvRect bar = bv_strip_rect(strip, lane, seizure->span);
        if (bar.width == 0)
            continue;
        double widening = floor(MAX(LEAST_SEIZURE_WIDTH - bar.width, 0) / 2);
        bv_fill_rect(
            cr, (BvRect){bar.x - widening, bar.y + 2, bar.width + 2 * widening, bar.height - 4},
            colours[seizure->decision], seizure->decision == BV_ACCEPTED ? 1 : 0.7);
    }
}

/* With a clock, the ticks fall on round times of day. */
static void draw_axis(cairo_t *cr, const BvStrip *strip, BvRect plot)
{
    GDateTime *clock = strip->page->clock;
    double step_s = round_step_s(strip, plot, LEAST_TIME_SPACING), y = plot.y + plot.height;
    double start_s = clock
                         ? 3600.0 * g_date_time_get_hour(clock) +
                               60.0 * g_date_time_get_minute(clock) + g_date_time_get_seconds(clock)
                         : 0;
    double first_s = step_s * ceil((strip->span.from_s + start_s) / step_s) - start_s;
    BvColour colour = strip->page->palette->dim_ink;
    for (int i = 0; first_s + i * step_s <= strip->span.to_s; i++) {
        double time_s = first_s + i * step_s,
               x = bv_strip_rect(strip, plot, (BvInterval){time_s, time_s}).x;
        bv_fill_rect(cr, (BvRect){x, y, 1, 3}, colour, 1);
        bv_label(cr, bv_clock_text(clock, time_s, 0).text, x, y + 2,
                 (BvLabelStyle){10, colour, 0.5});
    }
}

void bv_strip_draw(cairo_t *cr, const BvStrip *strip)
{
    const BvPage *page = strip->page;
    const BvRecording *recording = recording_of(strip);
    BvStripLayout layout = bv_strip_layout(strip);
    bv_fill_rect(cr, strip->rect, page->palette->paper, 1);
    bv_strip_draw_trends(cr, strip, &layout);
    for (int s = 1; s < recording->n_segments; s++) {
        BvInterval gap = {bv_segment_interval(&recording->segments[s - 1]).to_s,
                          recording->segments[s].start_s};
        bv_fill_rect(cr, bv_strip_rect(strip, layout.plot, gap), page->palette->ghost, 1);
    }
    for (guint i = 0; page->cuts && i < page->cuts->len; i++)
        bv_fill_rect(cr,
                     bv_strip_rect(strip, layout.plot, g_array_index(page->cuts, BvInterval, i)),
                     page->palette->paper, 0.7);
    draw_marks(cr, strip, layout.plot);
    if (layout.lanes[BV_LANE_RATE].height > 0)
        draw_rate(cr, strip, layout.lanes[BV_LANE_RATE]);
    if (strip->seizures)
        draw_seizures(cr, strip, layout.lanes[BV_LANE_SEIZURES]);
    if (strip->is_tall)
        draw_axis(cr, strip, layout.plot);
}

const char *bv_lane_explain(BvLane lane)
{
    static const char *const sentences[BV_N_LANES] = {
        N_("Suggested seizures are purple, accepted ones have the colour of marks, and rejected "
           "ones are grey."),
        N_("The rate is the number of suggested events a minute. Accepted ones have the colour of "
           "marks, and undecided ones are purple."),
        N_("The spectrogram runs from 0.5 Hz at the bottom to 30 Hz at the top, and is brighter "
           "for more power."),
        N_("Rhythmicity is strong where one frequency stands above its neighbours for several "
           "seconds. Normal alpha shows here too."),
        N_("Asymmetry is blue where the left side has more power at that frequency, and red where "
           "the right has."),
        N_("Amplitude-integrated EEG (aEEG) is the range of the peak-to-peak amplitude at 2–15 Hz "
           "in one row of each side, which is C3-P3 and C4-P4 if they are there.")};
    return _(sentences[lane]);
}

/* Gives its foot. With a NULL `cr` it only measures. */
static double draw_caption(cairo_t *cr, const BvStrip *strip)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int lane = 0; lane < BV_N_LANES; lane++)
        g_string_append_printf(text, "%s\n", bv_lane_explain(lane));
    g_string_append(text, bv_seizures_caution());
    BvRect box = bv_label(cr, text->str, strip->rect.x + 8,
                          strip->rect.y + strip->rect.height + PICTURE_MARGIN,
                          (BvLabelStyle){11, strip->page->palette->dim_ink,
                                         .max_width = strip->rect.width - 16, .wraps = TRUE});
    return box.y + box.height;
}

static gboolean draw_picture(cairo_t *cr, gconstpointer data, GError **error)
{
    const BvStrip *strip = data;
    bv_set_colour(cr, strip->page->palette->paper, 1);
    cairo_paint(cr);
    bv_strip_draw(cr, strip);
    draw_caption(cr, strip);
    return TRUE;
}

BvPicture bv_strip_picture(BvStrip *strip)
{
    strip->rect = (BvRect){PICTURE_MARGIN, PICTURE_MARGIN, PICTURE_WIDTH - 2 * PICTURE_MARGIN,
                           PICTURE_STRIP_HEIGHT};
    return (BvPicture){PICTURE_WIDTH, ceil(draw_caption(NULL, strip)) + PICTURE_MARGIN,
                       draw_picture, strip};
}
