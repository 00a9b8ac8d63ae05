#include "report/paper.h"

#include "base/error.h"

#include <cairo-pdf.h>
#include <math.h>
#include <pango/pangocairo.h>

#define POINTS_PER_PIXEL 0.75
#define MARGIN 57
#define LANDSCAPE_MARGIN 38
#define FOOTER_HEIGHT 20
#define PARAGRAPH_GAP 5
#define HEADING_GAP 16
#define CELL_GAP 10
#define ROW_PADDING 2.5
#define MOST_CELL_LINES 8

static BvColour colour_of(BvTextStyle style)
{
    const BvPalette *palette = &bv_light_palette;
    return style == BV_TEXT_NOTE       ? palette->dim_ink
           : style == BV_TEXT_ESTIMATE ? palette->beam
           : style == BV_TEXT_WARNING  ? palette->warning
                                       : palette->ink;
}

static PangoLayout *lay_out(BvPaper *paper, BvTextStyle style, const char *text, double width)
{
    double size = style == BV_TEXT_TITLE     ? 26
                  : style == BV_TEXT_HEADING ? 16
                  : style == BV_TEXT_NOTE    ? 11.5
                                             : 12.5;
    gboolean is_bold = style != BV_TEXT_BODY && style != BV_TEXT_NOTE && style != BV_TEXT_ESTIMATE;
    PangoLayout *layout = pango_layout_new(paper->context);
    g_autoptr(PangoFontDescription) font = pango_font_description_from_string("Cantarell, Sans");
    pango_font_description_set_absolute_size(font, size * PANGO_SCALE);
    pango_font_description_set_weight(font, is_bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
    pango_layout_set_font_description(layout, font);
    pango_layout_set_width(layout, pango_units_from_double(width));
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    pango_layout_set_text(layout, valid, -1);
    paper->lacks_glyphs |= pango_layout_get_unknown_glyphs_count(layout) > 0;
    return layout;
}

static double height_of(PangoLayout *layout)
{
    int height;
    pango_layout_get_size(layout, NULL, &height);
    return pango_units_to_double(height);
}

static void show(const BvPaper *paper, PangoLayout *layout, BvTextStyle style, double x, double y)
{
    if (!paper->cr)
        return;
    bv_set_colour(paper->cr, colour_of(style), 1);
    cairo_move_to(paper->cr, x, y);
    pango_cairo_show_layout(paper->cr, layout);
    cairo_new_path(paper->cr);
}

static void rule(const BvPaper *paper, double y)
{
    if (paper->cr)
        bv_fill_rect(paper->cr, (BvRect){paper->body.x, y, paper->body.width, 0.6},
                     bv_light_palette.grid, 1);
}

static void open_preview(BvPaper *paper, double width, double height)
{
    double scale = paper->preview_width / width;
    paper->preview = cairo_image_surface_create(CAIRO_FORMAT_RGB24, paper->preview_width,
                                                (int)ceil(scale * height));
    paper->cr = cairo_create(paper->preview);
    bv_set_colour(paper->cr, bv_light_palette.paper, 1);
    cairo_paint(paper->cr);
    cairo_scale(paper->cr, scale, scale);
}

static void open_page(BvPaper *paper, gboolean is_landscape)
{
    double width = is_landscape ? paper->long_side : paper->short_side;
    double height = is_landscape ? paper->short_side : paper->long_side;
    double margin = is_landscape ? LANDSCAPE_MARGIN : MARGIN;
    paper->page++;
    paper->body = (BvRect){margin, margin, width - 2 * margin, height - 2 * margin - FOOTER_HEIGHT};
    paper->y = margin;
    if (paper->pdf) {
        paper->cr = cairo_reference(paper->pdf);
        cairo_pdf_surface_set_size(cairo_get_target(paper->cr), width * POINTS_PER_PIXEL,
                                   height * POINTS_PER_PIXEL);
    } else if (paper->page == paper->preview_page) {
        open_preview(paper, width, height);
    }
}

static void close_page(BvPaper *paper)
{
    BvRect body = paper->body;
    paper->least_fill = MIN(paper->least_fill, (paper->y - body.y) / body.height);
    if (!paper->cr)
        return;
    g_autofree char *number = g_strdup_printf(_("Page %d of %d"), paper->page, paper->n_pages);
    g_autoptr(PangoLayout) left = lay_out(paper, BV_TEXT_NOTE, paper->footer, 0.8 * body.width);
    g_autoptr(PangoLayout) right = lay_out(paper, BV_TEXT_NOTE, number, body.width);
    pango_layout_set_ellipsize(left, PANGO_ELLIPSIZE_END);
    pango_layout_set_alignment(right, PANGO_ALIGN_RIGHT);
    double y = body.y + body.height + FOOTER_HEIGHT / 2.0;
    show(paper, left, BV_TEXT_NOTE, body.x, y);
    show(paper, right, BV_TEXT_NOTE, body.x, y);
    cairo_show_page(paper->cr);
    g_clear_pointer(&paper->cr, cairo_destroy);
}

void bv_paper_begin(BvPaper *paper)
{
    paper->context = pango_font_map_create_context(pango_cairo_font_map_get_default());
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    pango_cairo_context_set_font_options(paper->context, options);
    cairo_font_options_destroy(options);
    pango_context_set_round_glyph_positions(paper->context, FALSE);
    if (paper->pdf)
        cairo_scale(paper->pdf, POINTS_PER_PIXEL, POINTS_PER_PIXEL);
    paper->page = 0;
    paper->least_fill = 1;
    open_page(paper, FALSE);
}

void bv_paper_end(BvPaper *paper)
{
    close_page(paper);
    g_clear_object(&paper->context);
}

void bv_paper_turn(BvPaper *paper, gboolean is_landscape)
{
    close_page(paper);
    open_page(paper, is_landscape);
}

void bv_paper_keep(BvPaper *paper, double height)
{
    if (paper->y > paper->body.y &&
        paper->y + height > paper->body.y + paper->page_share * paper->body.height)
        bv_paper_turn(paper, FALSE);
}

BvRect bv_paper_take(BvPaper *paper, double height)
{
    bv_paper_keep(paper, height);
    paper->y += height;
    return (BvRect){paper->body.x, paper->y - height, paper->body.width, height};
}

void bv_paper_text(BvPaper *paper, BvTextStyle style, const char *text)
{
    g_autoptr(PangoLayout) layout = lay_out(paper, style, text, paper->body.width);
    g_autoptr(PangoLayoutIter) line = pango_layout_get_iter(layout);
    do {
        PangoRectangle box;
        pango_layout_iter_get_line_extents(line, NULL, &box);
        BvRect room = bv_paper_take(paper, pango_units_to_double(box.height));
        if (!paper->cr)
            continue;
        bv_set_colour(paper->cr, colour_of(style), 1);
        cairo_move_to(paper->cr, room.x + pango_units_to_double(box.x),
                      room.y + pango_units_to_double(pango_layout_iter_get_baseline(line) - box.y));
        pango_cairo_show_layout_line(paper->cr, pango_layout_iter_get_line_readonly(line));
        cairo_new_path(paper->cr);
    } while (pango_layout_iter_next_line(line));
    paper->y += PARAGRAPH_GAP;
}

void bv_paper_printf(BvPaper *paper, BvTextStyle style, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    bv_paper_text(paper, style, text);
}

double bv_paper_measure(BvPaper *paper, const char *text)
{
    g_autoptr(PangoLayout) layout = lay_out(paper, BV_TEXT_BODY, text, paper->body.width);
    return height_of(layout);
}

void bv_paper_heading(BvPaper *paper, const char *text, double following)
{
    g_autoptr(PangoLayout) layout = lay_out(paper, BV_TEXT_HEADING, text, paper->body.width);
    bv_paper_keep(paper, HEADING_GAP + height_of(layout) + PARAGRAPH_GAP + following);
    if (paper->y > paper->body.y)
        paper->y += HEADING_GAP;
    bv_paper_text(paper, BV_TEXT_HEADING, text);
}

void bv_paper_row(BvPaper *paper, const BvCell *cells, int count)
{
    g_autoptr(GPtrArray) layouts = g_ptr_array_new_with_free_func(g_object_unref);
    double height = 0;
    for (int i = 0; i < count; i++) {
        PangoLayout *layout = lay_out(paper, cells[i].style, cells[i].text,
                                      cells[i].share * paper->body.width - CELL_GAP);
        pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
        pango_layout_set_height(layout, -MOST_CELL_LINES);
        height = MAX(height, height_of(layout));
        g_ptr_array_add(layouts, layout);
    }
    BvRect room = bv_paper_take(paper, height + 2 * ROW_PADDING);
    rule(paper, room.y + room.height);
    for (int i = 0; i < count; i++) {
        show(paper, layouts->pdata[i], cells[i].style, room.x, room.y + ROW_PADDING);
        room.x += cells[i].share * room.width;
    }
}

void bv_paper_sign(BvPaper *paper, const BvCell *cells, const char *const *titles, int count,
                   double height)
{
    BvRect room = bv_paper_take(paper, height);
    double x = room.x, line_y = room.y + height - FOOTER_HEIGHT;
    for (int i = 0; i < count; i++) {
        double width = cells[i].share * room.width - (i < count - 1 ? 2 * CELL_GAP : 0);
        g_autoptr(PangoLayout) text = lay_out(paper, cells[i].style, cells[i].text, width),
                               title = lay_out(paper, BV_TEXT_NOTE, titles[i], width);
        pango_layout_set_ellipsize(text, PANGO_ELLIPSIZE_END);
        pango_layout_set_height(text, pango_units_from_double(line_y - room.y));
        show(paper, text, cells[i].style, x, line_y - ROW_PADDING - height_of(text));
        show(paper, title, BV_TEXT_NOTE, x, line_y + ROW_PADDING);
        if (paper->cr)
            bv_fill_rect(paper->cr, (BvRect){x, line_y, width, 0.8}, bv_light_palette.ink, 1);
        x += cells[i].share * room.width;
    }
}
