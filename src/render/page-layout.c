/* Where the parts of a page lie. */
#include "base/text.h"
#include "render/page.h"

#define MARKS_HEIGHT 20
#define AXIS_HEIGHT 22
#define FOOTER_HEIGHT 18
#define LEAST_PITCH 15.0
#define SCROLLED_PITCH 26.0 /* rows that must scroll anyway may as well have room */
#define CHAIN_GAP 0.4       /* rows */
#define EDGE_GAP 0.4        /* rows, above the first and below the last */
#define LABEL_REACH 5.0     /* from its baseline */
#define LANES_SHARE 0.2
#define LETTER_WIDTH 6.6
#define CONTACT_LETTER_WIDTH 7.8 /* their names are in capitals */

static double gutter_width(const BvMontage *montage)
{
    int longest = 0;
    for (guint i = 0; i < montage->rows->len; i++)
        longest = MAX(longest, bv_text_columns(bv_row_title(BV_MONTAGE_ROW(montage, i))));
    double letter = montage->wiring->contacts ? CONTACT_LETTER_WIDTH : LETTER_WIDTH;
    return round(CLAMP(18 + letter * longest, 66, 150));
}

static double gap_before(const BvPage *page, const BvPageLayout *layout, int row)
{
    if (layout->is_counted)
        return 0;
    return row == 0 ? EDGE_GAP : BV_MONTAGE_ROW(page->montage, row)->starts_chain ? CHAIN_GAP : 0;
}

static void find_rows_in_view(const BvPage *page, BvPageLayout *layout)
{
    double place = -0.5 - layout->scroll,
           margin = layout->most_scroll > 0 && !layout->is_counted ? LABEL_REACH : 0;
    for (int i = 0; i < (int)page->montage->rows->len; i++) {
        place += 1 + gap_before(page, layout, i);
        layout->first_row += place * layout->pitch < margin;
        layout->end_row += place * layout->pitch <= layout->rows.height - margin;
    }
    layout->end_row = MAX(layout->end_row, layout->first_row);
}

static void lay_out_rows(const BvPage *page, BvPageLayout *layout)
{
    int count = (int)page->montage->rows->len;
    layout->is_counted = page->rows_a_page > 0 && page->rows_a_page < count;
    double height = layout->rows.height, in_rows = layout->is_counted ? 0 : EDGE_GAP;
    for (int i = 0; i < count; i++)
        in_rows += 1 + gap_before(page, layout, i);
    gboolean fits = page->rows_a_page != 0 || height >= LEAST_PITCH * in_rows;
    double seen = layout->is_counted ? page->rows_a_page : fits ? in_rows : height / SCROLLED_PITCH;
    layout->pitch = fits ? height / seen : SCROLLED_PITCH;
    layout->most_scroll = in_rows - seen;
    layout->rows_height = height + layout->most_scroll * layout->pitch;
    layout->scroll =
        CLAMP(layout->is_counted ? round(page->scroll) : page->scroll, 0, layout->most_scroll);
    layout->rows_a_turn = layout->is_counted ? seen : MAX(seen - 1, 1);
    find_rows_in_view(page, layout);
}

BvPageLayout bv_page_layout(const BvPage *page)
{
    double left = gutter_width(page->montage),
           width = MAX(page->width - left - page->right_margin, 1);
    double lanes = page->has_lanes ? round(CLAMP(page->height * LANES_SHARE, 104, 180)) : 0;
    BvPageLayout layout = {
        .marks = {left, 0, width, MARKS_HEIGHT},
        .rows = {left, MARKS_HEIGHT, width,
                 MAX(page->height - MARKS_HEIGHT - FOOTER_HEIGHT - AXIS_HEIGHT - lanes, 1)},
        .footer = {left, page->height - AXIS_HEIGHT - lanes - FOOTER_HEIGHT, width, FOOTER_HEIGHT},
        .lanes = {left, page->height - AXIS_HEIGHT - lanes, width, lanes},
        .axis = {left, page->height - AXIS_HEIGHT, width, AXIS_HEIGHT},
        .px_per_s = page->seconds > 0 ? width / page->seconds : page->mm_per_s * page->px_per_mm,
    };
    lay_out_rows(page, &layout);
    layout.origin = left - round(page->start_s * layout.px_per_s);
    double length_s = page->seconds > 0 ? page->seconds : width / layout.px_per_s;
    layout.time = (BvInterval){page->start_s, page->start_s + length_s};
    return layout;
}

double *bv_page_baselines(const BvPage *page, const BvPageLayout *layout)
{
    double *baselines = g_new0(double, page->montage->rows->len + 1);
    double y = layout->rows.y - round(layout->scroll * layout->pitch);
    for (int i = 0; i < (int)page->montage->rows->len; i++) {
        y += layout->pitch * (1 + gap_before(page, layout, i));
        baselines[i] = floor(y - layout->pitch / 2) + 0.5;
    }
    return baselines;
}

int bv_page_row_at(const BvPage *page, double y)
{
    BvPageLayout layout = bv_page_layout(page);
    g_autofree double *baselines = bv_page_baselines(page, &layout);
    int nearest = -1;
    for (int i = layout.first_row; y >= layout.rows.y && y < layout.lanes.y && i < layout.end_row;
         i++)
        if (nearest < 0 || fabs(baselines[i] - y) < fabs(baselines[nearest] - y))
            nearest = i;
    return nearest;
}
