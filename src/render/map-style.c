#include "render/map-style.h"

#include "base/error.h"
#include "base/wide.h"
#include "render/map-dots.h"

#include <string.h>
#include <wchar.h>

#define SHADES 256
#define CONTOURS 10
#define CONTOUR_DARKNESS 90 /* of 256 */
#define ZERO_LINE_COLOUR 0x3A3A3A
#define EDGE_WIDTH 0.75F /* pixels to each side of a level's edge */
#define TOP_POSITION 0.9999F

const BvChoice bv_map_style_choices[] = {{"red-green", N_("Red-green")},
                                         {"dots", N_("Dot density")},
                                         {"smooth", N_("Smooth")},
                                         {NULL, NULL}};

typedef struct {
    int levels; /* bands of one colour, or between contours */
    gboolean is_stepped;
    BvColour shades[SHADES];
    const BvDotTiles *tiles;                /* in place of the shades; may be NULL */
    float line_widths[BV_RED_GREEN_LEVELS]; /* in pixels, under each level; the widest is halfway */
    BvColour line_colour;
} Scale;

static Scale scale_for(BvMapStyle style, gboolean is_signed)
{
    /* The green leans to blue, which those who confuse green with red can still tell from it. */
    static const BvColour red_green[] = {0x00493F, 0x007A66, 0x2FAE92, 0x97DCC3, 0xF6F8E2,
                                         0xFDC27E, 0xF47A48, 0xD7301F, 0x8A0A14};
    static const BvColour blue_red[] = {0x123A75, 0x2F74B5, 0x82B9DA, 0xD3E6F0, 0xF8F7F5,
                                        0xFBDCC8, 0xEE9A78, 0xCB4A3E, 0x7E0F22};
    static const BvColour dark_light[] = {0x2A1655, 0x3F3C88, 0x32648E, 0x26858D, 0x23A585,
                                          0x4FC26A, 0xA2D93E, 0xE4E42F, 0xFDF3A0};
    Scale scale = {style == BV_STYLE_SMOOTH ? CONTOURS : BV_RED_GREEN_LEVELS,
                   .is_stepped = style != BV_STYLE_SMOOTH};
    const BvColour *stops = scale.is_stepped ? red_green : is_signed ? blue_red : dark_light;
    int count = scale.is_stepped ? scale.levels : SHADES;
    for (int i = 0; i < count; i++)
        scale.shades[i] = 0xFF000000 | bv_ramp(stops, G_N_ELEMENTS(red_green), i / (count - 1.0));
    return scale;
}

/* Within the pattern of any level, the row that a pixel row takes. */
static const guint32 *tile_row(const BvDotTiles *tiles, int row)
{
    return tiles->pixels + (gsize)(row % tiles->side) * tiles->side;
}

static guint32 plain_colour(const Scale *scale, float position, int col, int row)
{
    const BvDotTiles *tiles = scale->tiles;
    int shade = (int)(CLAMP(position, 0.0F, TOP_POSITION) *
                      (float)(scale->is_stepped ? scale->levels : SHADES));
    return tiles ? tile_row(tiles, row)[shade * tiles->side * tiles->side + col % tiles->side]
                 : scale->shades[shade];
}

/* Where a level's edge crosses a pixel, the edge is smoothed or drawn over its `plain` colour.
 * `next` is the row under `here`. */
static inline guint32 with_edge(const Scale *scale, const float *here, const float *next, int col,
                                guint32 plain)
{
    float levels = (float)scale->levels, along = CLAMP(here[col], 0.0F, TOP_POSITION) * levels,
          across = (here[col ? col - 1 : 1] - here[col]) * levels,
          down = (next[col] - here[col]) * levels, slope = fabsf(across) + fabsf(down);
    int edge = (int)(along + 0.5F);
    if (edge == 0 || edge == scale->levels || slope < BV_FLAT_SLOPE)
        return plain;
    float beyond = along - (float)edge, width = scale->line_widths[edge];
    if (width > 0) {
        float cover = (width + 1) / 2 - fabsf(beyond) / sqrtf(across * across + down * down);
        return bv_blend(plain, scale->line_colour, (guint32)(256 * CLAMP(cover, 0, MIN(width, 1))));
    }
    float nearness = beyond / (slope * EDGE_WIDTH);
    if (fabsf(nearness) >= 1 || scale->tiles)
        return plain;
    if (scale->is_stepped)
        return bv_blend(scale->shades[edge - 1], scale->shades[edge],
                        (guint32)(128 + 128 * nearness));
    return bv_blend(plain, 0, (guint32)(CONTOUR_DARKNESS * (1 - fabsf(nearness))));
}

/* Most pixels just take one of the scale's shades. This finds the shades, and the other pixels,
 * many at once. It reads `here` from the pixel before. */
BV_WIDE_VECTORS
static void find_shades(const Scale *scale, const float *restrict here, const float *restrict next,
                        int count, int *restrict shades, wchar_t *restrict is_on_edge)
{
    int middle = scale->levels / 2;
    float levels = (float)scale->levels, n_shades = scale->is_stepped ? levels : SHADES;
    float reach = MAX((scale->line_widths[middle + 1] + 1) / 2, EDGE_WIDTH),
          middle_reach = MAX((scale->line_widths[middle] + 1) / 2, EDGE_WIDTH);
    for (int col = 0; col < count; col++) {
        float position = MIN(MAX(here[col], 0.0F), TOP_POSITION), along = position * levels;
        float slope = (fabsf(here[col - 1] - here[col]) + fabsf(next[col] - here[col])) * levels;
        int edge = (int)(along + 0.5F);
        shades[col] = (int)(position * n_shades);
        is_on_edge[col] =
            fabsf(along - (float)edge) < slope * (edge == middle ? middle_reach : reach);
    }
}

static void lay_shades(const Scale *scale, const int *shades, int count, guint32 *out)
{
#pragma GCC unroll 8
    for (int i = 0; i < count; i++)
        out[i] = scale->shades[shades[i]];
}

static void lay_patterns(const BvDotTiles *tiles, const int *shades, int count, int col, int row,
                         guint32 *out)
{
    const guint32 *patterns = tile_row(tiles, row);
    gssize side = tiles->side, area = side * side;
    for (gssize i = 0, across = col % side; i < count; across = 0) {
        gssize run = MIN(count - i, side - across);
#pragma GCC unroll 8
        for (gssize k = 0; k < run; k++)
            out[i + k] = patterns[shades[i + k] * area + across + k];
        i += run;
    }
}

/* The end of the run of `cover[col]`'s value. */
static int end_of_run(const guint8 *cover, int col, int size)
{
    int end = col + 1;
    while (end + 8 <= size && memcmp(cover + end - 1, cover + end, 8) == 0)
        end += 8;
    while (end < size && cover[end] == cover[col])
        end++;
    return end;
}

/* `shades` and `is_on_edge` have room for a row. The flags are as wide as floats, which spares
 * packing them, and wmemchr finds the few that are set. */
static void colour_row(const Scale *scale, BvDiscPixels pixels, int row, int *shades,
                       wchar_t *is_on_edge, guint32 *out)
{
    int size = pixels.size;
    const float *here = pixels.values + (gsize)row * size,
                *next = row + 1 < size ? here + size : here - size;
    const guint8 *cover = pixels.cover + (gsize)row * size;
    for (int col = 0, end; col < size; col = end) {
        end = col > 0 && (cover[col] == 0 || cover[col] == 255) ? end_of_run(cover, col, size)
                                                                : col + 1;
        if (cover[col] == 0)
            continue;
        if (end == col + 1) {
            guint32 colour =
                with_edge(scale, here, next, col, plain_colour(scale, here[col], col, row));
            out[col] = bv_over(out[col], bv_fade(colour, cover[col]));
            continue;
        }
        int count = end - col;
        find_shades(scale, here + col, next + col, count, shades, is_on_edge);
        if (scale->tiles)
            lay_patterns(scale->tiles, shades, count, col, row, out + col);
        else
            lay_shades(scale, shades, count, out + col);
        for (const wchar_t *at = is_on_edge; (at = wmemchr(at, 1, is_on_edge + count - at)); at++) {
            int i = col + (int)(at - is_on_edge);
            out[i] = with_edge(scale, here, next, i, out[i]);
        }
    }
}

static void colour_image(const Scale *scale, BvDiscPixels pixels, cairo_surface_t *image, int left,
                         int top)
{
    g_autofree int *shades = g_new0(int, pixels.size);
    g_autofree wchar_t *is_on_edge = g_new0(wchar_t, pixels.size);
    cairo_surface_flush(image);
    guint32 *data = (guint32 *)cairo_image_surface_get_data(image);
    gsize stride = cairo_image_surface_get_stride(image) / sizeof(guint32);
    for (int row = 0; data && row < pixels.size; row++)
        colour_row(scale, pixels, row, shades, is_on_edge, data + (top + row) * stride + left);
    cairo_surface_mark_dirty(image);
}

static gboolean is_unclipped(cairo_t *cr, BvRect rect)
{
    double left, top, right, bottom;
    cairo_clip_extents(cr, &left, &top, &right, &bottom);
    return rect.x >= left && rect.y >= top && rect.x + rect.width <= right &&
           rect.y + rect.height <= bottom;
}

/* Pixel for pixel where that can be, as dots would shimmer if they were resampled. */
static void paint_pixels(cairo_t *cr, const Scale *scale, BvDiscPixels pixels, BvRect rect)
{
    if (bv_is_on_pixels(cr, rect) && rect.width * bv_pixel_scale(cr) == pixels.size &&
        is_unclipped(cr, rect)) {
        cairo_user_to_device(cr, &rect.x, &rect.y);
        colour_image(scale, pixels, cairo_get_target(cr), (int)rect.x, (int)rect.y);
        return;
    }
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, pixels.size, pixels.size);
    colour_image(scale, pixels, image, 0, 0);
    cairo_save(cr);
    if (bv_is_raster(cr)) {
        cairo_user_to_device(cr, &rect.x, &rect.y);
        cairo_identity_matrix(cr);
        cairo_translate(cr, round(rect.x), round(rect.y));
    } else {
        cairo_translate(cr, rect.x, rect.y);
        cairo_scale(cr, rect.width / pixels.size, rect.height / pixels.size);
    }
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_rectangle(cr, 0, 0, pixels.size, pixels.size);
    cairo_fill(cr);
    cairo_restore(cr);
    cairo_surface_destroy(image);
}

static void paint_dots(cairo_t *cr, gboolean is_signed, BvDiscPixels pixels, BvRect rect,
                       const BvPalette *palette)
{
    G_STATIC_ASSERT(BV_DOT_STEPS <= BV_RED_GREEN_LEVELS);
    double density = bv_pixel_scale(cr);
    const BvDotTiles *tiles = bv_dot_tiles(is_signed, rect.width, density, palette);
    Scale scale = {BV_DOT_STEPS, TRUE, .tiles = tiles, .line_colour = palette->ink};
    for (int step = 0; step < BV_DOT_STEPS; step++)
        scale.line_widths[step] =
            (float)(density * bv_dots_line_width(is_signed, step, rect.width));
    paint_pixels(cr, &scale, pixels, rect);
}

void bv_map_style_paint(cairo_t *cr, BvMapStyle style, gboolean is_signed, BvDiscPixels pixels,
                        BvRect rect, const BvPalette *palette)
{
    if (style == BV_STYLE_DOTS) {
        (bv_is_raster(cr) ? paint_dots : bv_dots_stroke)(cr, is_signed, pixels, rect, palette);
        return;
    }
    Scale scale = scale_for(style, is_signed);
    if (style == BV_STYLE_RED_GREEN && is_signed) {
        scale.line_colour = ZERO_LINE_COLOUR;
        scale.line_widths[scale.levels / 2] =
            (float)(CLAMP(rect.width / 260, 0.8, 1.6) * pixels.size / rect.width);
    }
    paint_pixels(cr, &scale, pixels, rect);
}

void bv_map_style_paint_key(cairo_t *cr, BvMapStyle style, gboolean is_signed, BvRect rect)
{
    Scale scale = scale_for(style, is_signed);
    int steps = scale.is_stepped ? scale.levels : SHADES / 4;
    for (int i = 0; i < steps; i++) {
        /* Each runs to the end, so that no seams show. */
        double left = round(rect.x + rect.width * i / steps);
        bv_fill_rect(cr, (BvRect){left, rect.y, rect.x + rect.width - left, rect.height},
                     scale.shades[scale.is_stepped ? i : 4 * i + 2], 1);
    }
    if (style == BV_STYLE_RED_GREEN && is_signed)
        bv_fill_rect(cr, (BvRect){round(rect.x + rect.width / 2), rect.y, 1, rect.height},
                     ZERO_LINE_COLOUR, 1);
}
