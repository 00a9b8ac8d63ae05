/* Suggested events on a page. They are dashed, hollow and purple, so that none looks like a mark.
 */
#include "render/page.h"

#include "base/error.h"
#include "render/label.h"

#define LEAST_WIDTH 14
#define LEAST_LABEL_SPACING 46
#define LABEL_HEIGHT 13
#define RUN_TICK 5
#define RUN_LANES 2
#define LABEL_REACH 18 /* pixels to each side */

static void draw_outline(cairo_t *cr, BvRect box, BvColour colour, gboolean is_chosen)
{
    cairo_save(cr);
    cairo_set_dash(cr, (const double[]){4, 4}, 2, 0);
    cairo_set_line_width(cr, 1);
    bv_set_colour(cr, colour, is_chosen ? 1 : 0.5);
    cairo_rectangle(cr, box.x + 0.5, box.y + 0.5, box.width, box.height);
    cairo_stroke(cr);
    cairo_restore(cr);
}

/* An annotation's text runs to the right of its time, in the same strip as a suggestion's. */
static gboolean is_on_annotation(const BvPage *page, const BvPageLayout *layout, double time_s)
{
    double reach_s = LABEL_REACH / layout->px_per_s;
    guint next = page->annotations ? bv_annotations_from(page->annotations, time_s + reach_s) : 0;
    if (next == 0)
        return FALSE;
    const BvAnnotation *note = &g_array_index(page->annotations, BvAnnotation, next - 1);
    double width = bv_label(NULL, note->text, 0, 0, (BvLabelStyle){12, .is_bold = TRUE}).width;
    return note->onset_s + width / layout->px_per_s + 2 * reach_s > time_s;
}

/* A line under the rows with a tick at each event, and the rate on it. */
static void draw_run(cairo_t *cr, const BvPage *page, const BvPageLayout *layout,
                     const BvReviewGroup *group, const BvRun *run, double y)
{
    const BvReview *review = page->review;
    BvInterval seen = bv_interval_overlap(run->span, layout->time);
    gboolean is_open = group->counts[BV_UNDECIDED] > 0;
    BvColour colour = is_open ? page->palette->beam : page->palette->mark;
    double left = floor(bv_page_x(layout, seen.from_s)),
           right = floor(bv_page_x(layout, seen.to_s));
    bv_fill_rect(cr, (BvRect){left, y, right - left + 1, 1}, colour, 1);
    for (int i = bv_review_from(review, seen.from_s);
         i < (int)review->events->len && BV_REVIEW_EVENT(review, i)->peak_s <= seen.to_s; i++)
        if (BV_REVIEW_EVENT(review, i)->group == group->events->id && bv_review_shows(review, i) &&
            review->decisions[i] != BV_REJECTED)
            bv_fill_rect(cr,
                         (BvRect){floor(bv_page_x(layout, BV_REVIEW_EVENT(review, i)->peak_s)),
                                  y - RUN_TICK, 1, RUN_TICK},
                         colour, 1);
    g_autofree char *text = g_strdup_printf(_("%s: run of %d at %.1f Hz"), group->events->electrode,
                                            run->count, run->rate_hz);
    BvLabelStyle style = {11.5, colour, 0.5, 0, .backing = &page->palette->paper};
    if (bv_label(NULL, text, 0, 0, style).width < right - left)
        bv_label(cr, text, (left + right) / 2, y + 1, style);
}

/* Of the best two groups that have any on the page. */
static void draw_runs(cairo_t *cr, const BvPage *page, const BvPageLayout *layout)
{
    int lane = 0;
    for (int g = 0; g < page->review->n_groups && lane < RUN_LANES; g++) {
        const BvReviewGroup *group = &page->review->groups[g];
        gboolean is_seen = FALSE;
        for (guint i = 0;
             group->counts[BV_REJECTED] < (int)group->listed->len && i < group->runs->len; i++) {
            const BvRun *run = &g_array_index(group->runs, BvRun, i);
            if (bv_interval_length(bv_interval_overlap(run->span, layout->time)) == 0)
                continue;
            draw_run(cr, page, layout, group, run,
                     floor(layout->footer.y) - lane * (LABEL_HEIGHT + 2 * RUN_TICK));
            is_seen = TRUE;
        }
        lane += is_seen;
    }
}

static gboolean is_in_run(const BvReview *review, const BvEvent *event)
{
    return bv_runs_at(bv_review_group(review, event->group)->runs, event->peak_s) != NULL;
}

void bv_page_draw_suggestions(cairo_t *cr, const BvPage *page, const BvPageLayout *layout)
{
    const BvReview *review = page->review;
    int end = bv_review_from(review, layout->time.to_s),
        chosen = bv_review_event_at(review, page->chosen_suggestion_s);
    draw_runs(cr, page, layout);
    double outlined_to = -INFINITY, labelled_x = -INFINITY;
    for (int i = bv_review_from(review, layout->time.from_s); i < end; i++) {
        const BvEvent *event = BV_REVIEW_EVENT(review, i);
        if (!bv_review_shows(review, i) || review->decisions[i] == BV_ACCEPTED)
            continue;
        double x = bv_page_x(layout, event->peak_s),
               left = floor(MIN(bv_page_x(layout, event->span.from_s), x - LEAST_WIDTH / 2.0)),
               right = ceil(MAX(bv_page_x(layout, event->span.to_s), x + LEAST_WIDTH / 2.0));
        gboolean is_open = review->decisions[i] == BV_UNDECIDED;
        BvColour colour = is_open ? page->palette->beam : page->palette->ghost;
        gboolean is_labelled = x - labelled_x >= LEAST_LABEL_SPACING || i == chosen,
                 steps_down = is_labelled && is_on_annotation(page, layout, event->peak_s);
        double drop = steps_down ? LABEL_HEIGHT : 0;
        if (is_open && (i == chosen || (left > outlined_to && !is_in_run(review, event)))) {
            draw_outline(
                cr, (BvRect){left, layout->rows.y + drop, right - left, layout->rows.height - drop},
                colour, i == chosen);
            outlined_to = right;
        }
        if (!is_labelled)
            continue;
        g_autofree char *text = g_strdup_printf(is_open ? _("%s?") : _("✕ %s"), event->electrode);
        /* Below the strip it has no backing, which would hide the EEG. */
        bv_label(cr, text, x, layout->rows.y + drop - 1,
                 (BvLabelStyle){11.5, colour, 0.5, 1, .is_bold = i == chosen,
                                .backing = steps_down ? NULL : &page->palette->paper});
        labelled_x = x;
    }
}
