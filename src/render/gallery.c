#include "render/gallery.h"

#include "base/error.h"
#include "render/label.h"

#define LEAST_TILE_WIDTH 146
#define LEAST_TILE_HEIGHT 156
#define LEFT (BV_CHAIN_LABELS_WIDTH + 4)
#define GAP 6
#define CAPTION_HEIGHT 20
#define FOOTER_HEIGHT 24
#define BOX_SIZE 11
#define LENGTH_S (BV_AVERAGE_BEFORE_S + BV_AVERAGE_AFTER_S)

BvGalleryLayout bv_gallery_layout(double width, double height)
{
    width = MAX(width - LEFT, 2 * GAP);
    height = MAX(height - FOOTER_HEIGHT - GAP, 2 * CAPTION_HEIGHT);
    int columns = CLAMP((int)(width / LEAST_TILE_WIDTH), 1, BV_MOST_TILE_COLUMNS),
        rows = CLAMP((int)(height / LEAST_TILE_HEIGHT), 1, BV_MOST_TILE_ROWS);
    return (BvGalleryLayout){columns, rows, floor(width / columns), floor(height / rows)};
}

BvRect bv_gallery_tile(const BvGalleryLayout *layout, int index)
{
    int column = index % layout->columns, row = index / layout->columns;
    return (BvRect){LEFT + column * layout->tile_width, GAP + row * layout->tile_height,
                    layout->tile_width - GAP, layout->tile_height - GAP};
}

static void outline(cairo_t *cr, BvRect rect, BvColour colour, double thickness)
{
    bv_set_colour(cr, colour, 1);
    cairo_set_line_width(cr, thickness);
    cairo_rectangle(cr, rect.x + thickness / 2, rect.y + thickness / 2, rect.width - thickness,
                    rect.height - thickness);
    cairo_stroke(cr);
}

/* The decision is in the sign as well as in the colour, as on the traces. */
static void draw_caption(cairo_t *cr, const BvGalleryTile *tile, BvRect rect,
                         const BvPalette *palette)
{
    double middle = rect.y + CAPTION_HEIGHT / 2.0 + 1;
    BvRect box = {rect.x + 6, floor(middle - BOX_SIZE / 2.0), BOX_SIZE, BOX_SIZE};
    outline(cr, box, tile->is_selected ? palette->ink : palette->ghost, 1);
    if (tile->is_selected)
        bv_fill_rect(cr, (BvRect){box.x + 2, box.y + 2, BOX_SIZE - 4, BOX_SIZE - 4}, palette->ink,
                     1);
    bv_label(cr, tile->time.text, box.x + BOX_SIZE + 5, middle,
             (BvLabelStyle){11, palette->dim_ink, 0, 0.5});
    g_autofree char *text = g_strdup_printf(tile->decision == BV_ACCEPTED   ? "✓ %s"
                                            : tile->decision == BV_REJECTED ? _("✕ %s")
                                                                            : _("%s?"),
                                            tile->electrode);
    const BvColour colours[] = {palette->beam, palette->mark, palette->dim_ink};
    bv_label(cr, text, rect.x + rect.width - 6, middle,
             (BvLabelStyle){11.5, colours[tile->decision], 1, 0.5, .is_bold = TRUE});
}

static BvChainPlot plot_in(const BvGalleryPage *page, BvRect rect)
{
    return (BvChainPlot){
        page->chains,
        page->palette,
        {rect.x + 3, rect.y + CAPTION_HEIGHT, rect.width - 6, rect.height - CAPTION_HEIGHT - 3},
        page->is_positive_up};
}

static void draw_tile(cairo_t *cr, const BvGalleryPage *page, const BvGalleryTile *tile,
                      BvRect rect)
{
    const BvPalette *palette = page->palette;
    BvChainPlot plot = plot_in(page, rect);
    if (tile->is_selected)
        bv_fill_rect(cr, rect, palette->cursor, 0.16);
    bv_fill_rect(cr,
                 (BvRect){floor(plot.plot.x + plot.plot.width * BV_AVERAGE_BEFORE_S / LENGTH_S),
                          plot.plot.y, 1, plot.plot.height},
                 palette->grid, 1);
    if (tile->waves)
        bv_chains_draw_waves(cr, &plot, tile->waves, 1,
                             tile->decision == BV_REJECTED ? &palette->ghost : NULL);
    else if (tile->problem)
        bv_label(cr, tile->problem, rect.x + rect.width / 2, rect.y + rect.height / 2,
                 (BvLabelStyle){11, palette->dim_ink, 0.5, 0.5, rect.width - 12, .wraps = TRUE});
    draw_caption(cr, tile, rect, palette);
    outline(cr, rect,
            tile->is_chosen                 ? palette->ink
            : tile->decision == BV_ACCEPTED ? palette->mark
                                            : palette->grid,
            tile->is_chosen ? 2 : 1);
}

void bv_gallery_draw(cairo_t *cr, const BvGalleryPage *page, double width, double height)
{
    BvGalleryLayout layout = bv_gallery_layout(width, height);
    bv_fill_rect(cr, (BvRect){0, 0, width, height}, page->palette->paper, 1);
    for (int i = 0; i < page->count; i++) {
        BvRect rect = bv_gallery_tile(&layout, i);
        draw_tile(cr, page, &page->tiles[i], rect);
        BvChainPlot plot = plot_in(page, rect);
        plot.plot.x = rect.x;
        if (page->chains && i % layout.columns == 0)
            bv_chains_draw_labels(cr, &plot);
        if (page->chains && i == 0)
            bv_chains_draw_scale(cr, &plot, LENGTH_S, width - GAP - 2, height - 4);
    }
    bv_label(cr, page->footnote, LEFT, height - 4,
             (BvLabelStyle){11.5, page->palette->dim_ink, 0, 1,
                            MAX(width - LEFT - LEAST_TILE_WIDTH, 1)});
}
