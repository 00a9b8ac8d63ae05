#include "render/map-dots.h"

#include "render/layer.h"

/* Marks stand on a lattice of cells, and lengths here are in cells. */
#define CELLS_ACROSS 260 /* a map, unless they would be smaller than a logical pixel */
#define TILE_CELLS 24
#define DOT_WIDTH 1.13 /* it has a cell's area */
#define DENSE_DOTS 14  /* from this many in sixteen, they must swell to close their gaps */
#define DENSE_DOT_WIDTH 1.35
#define PLUS_REACH 1.5
#define CONTOUR_PIXELS 2 /* between the points of a stroked line */

/* Dots; or plus signs, which tell a positive voltage from a negative one without colour. */
typedef struct {
    int dots;           /* in sixteen cells */
    int spacing;        /* of the plus signs in a row */
    double weight;      /* of their strokes */
    gboolean is_square; /* otherwise staggered rows lie between */
} Pattern;

static Pattern pattern_of(gboolean is_signed, int step)
{
    static const Pattern voltages[BV_DOT_STEPS] = {
        {14}, {8}, {4}, {2}, {0}, {0}, {0, 8, 0.55}, {0, 6, 0.7}, {0, 4, 1, TRUE}, {0, 4, 1.1}};
    static const int powers[BV_DOT_STEPS] = {0, 0, 1, 2, 4, 6, 8, 10, 12, 15};
    return is_signed ? voltages[step] : (Pattern){powers[step]};
}

static gboolean has_mark(Pattern pattern, int col, int row)
{
    static const int bayer[4][4] = {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}};
    if (pattern.spacing == 0)
        return bayer[row % 4][col % 4] < pattern.dots;
    if (pattern.is_square)
        return row % pattern.spacing == 1 && col % pattern.spacing == 1;
    int half = pattern.spacing / 2;
    return row % half == 1 && col % pattern.spacing == 1 + row / half % 2 * half;
}

static double dot_width(Pattern pattern)
{
    return pattern.dots < DENSE_DOTS ? DOT_WIDTH : DENSE_DOT_WIDTH;
}

static double cell_for(double width)
{
    return MAX(width / CELLS_ACROSS, 1);
}

double bv_dots_line_width(gboolean is_signed, int step, double width)
{
    double thin = CLAMP(width / 330, 0.8, 1.1);
    if (is_signed && step == BV_DOT_STEPS / 2)
        return 2.4 * thin;
    return step > (is_signed ? 0 : 1) && step < BV_DOT_STEPS ? thin : 0;
}

/* The share of a pixel, whose middle is `offset` from a stroke's, that the stroke covers. */
static double share_under(double offset, double half_width)
{
    return CLAMP(MIN(offset + 0.5, half_width) - MAX(offset - 0.5, -half_width), 0, 1);
}

/* The same for a mark, with `cell` pixels to a cell. The smallest dots are whole pixels. */
static double share_under_mark(Pattern pattern, double x, double y, int cell)
{
    if (pattern.spacing == 0)
        return cell <= 2 ? 1
                         : CLAMP(dot_width(pattern) * cell / 2 + 0.5 - sqrt(x * x + y * y), 0, 1);
    double arm = PLUS_REACH * cell, half = pattern.weight * cell / 2;
    return MAX(share_under(x, arm) * share_under(y, half),
               share_under(x, half) * share_under(y, arm));
}

static void fill_tile(Pattern pattern, int cell, const BvPalette *palette, guint32 *tile)
{
    int side = TILE_CELLS * cell, span = pattern.spacing ? 3 * cell : cell,
        back = (span - cell) / 2;
    g_autofree guint32 *stamp = g_new0(guint32, (gsize)span * span);
    for (int y = 0; y < span; y++)
        for (int x = 0; x < span; x++)
            stamp[y * span + x] = (guint32)(256 * share_under_mark(pattern, x - (span - 1) / 2.0,
                                                                   y - (span - 1) / 2.0, cell));
    for (int i = 0; i < side * side; i++)
        tile[i] = 0xFF000000 | palette->paper;
    for (int at = 0; at < TILE_CELLS * TILE_CELLS; at++) {
        int col = at % TILE_CELLS, row = at / TILE_CELLS;
        for (int i = 0; has_mark(pattern, col, row) && i < span * span; i++) {
            guint32 *pixel = &tile[(row * cell - back + i / span) % side * side +
                                   (col * cell - back + i % span) % side];
            *pixel = bv_blend(*pixel, palette->ink, stamp[i]);
        }
    }
}

/* Making them costs as much as painting a map with them, so the last are kept. */
const BvDotTiles *bv_dot_tiles(gboolean is_signed, double width, double scale,
                               const BvPalette *palette)
{
    static GPrivate voltages = G_PRIVATE_INIT(g_free), powers = G_PRIVATE_INIT(g_free);
    GPrivate *kept = is_signed ? &voltages : &powers;
    int cell = (int)MAX(lround(cell_for(width) * scale), 1), side = TILE_CELLS * cell;
    BvDotTiles *tiles = g_private_get(kept);
    if (tiles && tiles->side == side && tiles->ink == palette->ink &&
        tiles->paper == palette->paper)
        return tiles;
    tiles = g_malloc(sizeof *tiles + sizeof(guint32) * BV_DOT_STEPS * side * side);
    *tiles = (BvDotTiles){side, palette->ink, palette->paper};
    for (int step = 0; step < BV_DOT_STEPS; step++)
        fill_tile(pattern_of(is_signed, step), cell, palette,
                  tiles->pixels + (gsize)step * side * side);
    g_private_replace(kept, tiles);
    return tiles;
}

static void add_mark(cairo_t *cr, Pattern pattern, double x, double y, double cell)
{
    double reach = pattern.spacing ? PLUS_REACH * cell : 0;
    cairo_move_to(cr, x - reach, y);
    cairo_line_to(cr, x + reach, y);
    if (pattern.spacing) {
        cairo_move_to(cr, x, y - reach);
        cairo_line_to(cr, x, y + reach);
    }
}

/* A dot is a stroke of no length, which takes far less of a file than an arc. */
static void stroke_marks(cairo_t *cr, Pattern pattern, double cell)
{
    cairo_set_line_cap(cr, pattern.spacing ? CAIRO_LINE_CAP_BUTT : CAIRO_LINE_CAP_ROUND);
    cairo_set_line_width(cr, cell * (pattern.spacing ? pattern.weight : dot_width(pattern)));
    cairo_stroke(cr);
}

/* At logical pixels from the map's corner; NaN where nothing is painted. */
static double position_at(BvDiscPixels pixels, double width, double x, double y)
{
    double col = floor(x * pixels.size / width), row = floor(y * pixels.size / width);
    if (MIN(col, row) < 0 || MAX(col, row) >= pixels.size)
        return NAN;
    gsize i = (gsize)row * pixels.size + (gsize)col;
    return pixels.cover[i] > 127 ? pixels.values[i] : NAN;
}

static void stroke_lines(cairo_t *cr, gboolean is_signed, BvDiscPixels pixels, BvRect rect)
{
    g_auto(BvLayer) layer = bv_layer_new(rect, CONTOUR_PIXELS);
    for (int row = 0; row < layer.values->rows; row++) {
        for (int col = 0; col < layer.values->cols; col++) {
            double position = position_at(pixels, rect.width, layer.x - rect.x + col * layer.cell,
                                          layer.y - rect.y + row * layer.cell);
            BV_AT(layer.values, row, col) = position * BV_DOT_STEPS - BV_FLAT_SLOPE;
        }
    }
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    for (int step = 0; step < BV_DOT_STEPS; step++) {
        cairo_set_line_width(cr, bv_dots_line_width(is_signed, step, rect.width));
        if (cairo_get_line_width(cr) > 0)
            bv_layer_trace(cr, &layer, step);
        cairo_stroke(cr);
    }
}

void bv_dots_stroke(cairo_t *cr, gboolean is_signed, BvDiscPixels pixels, BvRect rect,
                    const BvPalette *palette)
{
    double cell = cell_for(rect.width);
    int across = (int)(rect.width / cell);
    cairo_save(cr);
    bv_set_colour(cr, palette->ink, 1);
    for (int step = 0; step < BV_DOT_STEPS; step++) {
        Pattern pattern = pattern_of(is_signed, step);
        for (int at = 0; at < across * across; at++) {
            int col = at % across, row = at / across;
            if (!has_mark(pattern, col, row))
                continue;
            double x = (col + 0.5) * cell, y = (row + 0.5) * cell,
                   along = position_at(pixels, rect.width, x, y) * BV_DOT_STEPS;
            if (!isnan(along) && (int)CLAMP(along, 0, BV_DOT_STEPS - 1) == step)
                add_mark(cr, pattern, rect.x + x, rect.y + y, cell);
        }
        stroke_marks(cr, pattern, cell);
    }
    stroke_lines(cr, is_signed, pixels, rect);
    cairo_restore(cr);
}

static void paint_swatch(cairo_t *cr, const BvDotTiles *tiles, int step, BvRect rect)
{
    int side = tiles->side;
    cairo_surface_t *tile = cairo_image_surface_create_for_data(
        (guchar *)(tiles->pixels + (gsize)step * side * side), CAIRO_FORMAT_ARGB32, side, side,
        side * (int)sizeof(guint32));
    cairo_rectangle(cr, rect.x, rect.y, rect.width, rect.height);
    cairo_user_to_device(cr, &rect.x, &rect.y);
    cairo_identity_matrix(cr);
    cairo_set_source_surface(cr, tile, round(rect.x), round(rect.y));
    cairo_pattern_set_extend(cairo_get_source(cr), CAIRO_EXTEND_REPEAT);
    cairo_fill(cr);
    cairo_surface_destroy(tile);
}

static void stroke_swatch(cairo_t *cr, Pattern pattern, double cell, BvRect rect)
{
    bv_clip_rect(cr, rect);
    for (int row = 0; row * cell < rect.height; row++)
        for (int col = 0; col * cell < rect.width; col++)
            if (has_mark(pattern, col, row))
                add_mark(cr, pattern, rect.x + (col + 0.5) * cell, rect.y + (row + 0.5) * cell,
                         cell);
    stroke_marks(cr, pattern, cell);
}

void bv_dots_paint_key(cairo_t *cr, gboolean is_signed, double width, BvRect rect,
                       const BvPalette *palette)
{
    const BvDotTiles *tiles =
        bv_is_raster(cr) ? bv_dot_tiles(is_signed, width, bv_pixel_scale(cr), palette) : NULL;
    BvRect swatch = {rect.x, rect.y, rect.width / BV_DOT_STEPS, rect.height};
    for (int step = 0; step < BV_DOT_STEPS; step++) {
        swatch.x = rect.x + step * swatch.width;
        cairo_save(cr);
        bv_set_colour(cr, palette->ink, 1);
        if (tiles)
            paint_swatch(cr, tiles, step, swatch);
        else
            stroke_swatch(cr, pattern_of(is_signed, step), cell_for(width), swatch);
        cairo_restore(cr);
        double line = ceil(bv_dots_line_width(is_signed, step, 0));
        bv_fill_rect(cr, (BvRect){swatch.x - floor(line / 2), rect.y, line, rect.height},
                     palette->ink, 1);
    }
    cairo_rectangle(cr, rect.x + 0.5, rect.y + 0.5, rect.width, rect.height - 1);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
}
