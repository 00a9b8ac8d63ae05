#include "render/map-style.h"

#include "base/error.h"
#include "base/wide.h"

#include <string.h>
#include <wchar.h>

#define SHADES 256
#define CONTOURS 10
#define CONTOUR_DARKNESS 90 /* of 256 */
#define DOTS_ACROSS 81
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
} Scale;

static Scale scale_for(BvMapStyle style, gboolean is_signed)
{
    static const BvColour red_green[] = {0x07502B, 0x14803F, 0x4FB256, 0xA8DA7E, 0xFAF8D8,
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

/* `slope` is in levels a pixel. Where a level's edge crosses the pixel, the edge is smoothed or
 * drawn. */
static inline guint32 colour_at(const Scale *scale, float position, float slope)
{
    position = CLAMP(position, 0.0F, TOP_POSITION);
    float along = position * (float)scale->levels;
    int edge = (int)(along + 0.5F);
    float beyond = along - (float)edge;
    guint32 plain = scale->shades[(int)(scale->is_stepped ? along : position * SHADES)];
    if (fabsf(beyond) >= slope * EDGE_WIDTH || edge == 0 || edge == scale->levels)
        return plain;
    float nearness = beyond / (slope * EDGE_WIDTH);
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
    float levels = (float)scale->levels, n_shades = scale->is_stepped ? levels : SHADES;
    for (int col = 0; col < count; col++) {
        float position = MIN(MAX(here[col], 0.0F), TOP_POSITION), along = position * levels;
        float slope = (fabsf(here[col - 1] - here[col]) + fabsf(next[col] - here[col])) * levels;
        shades[col] = (int)(position * n_shades);
        is_on_edge[col] = fabsf(along - (float)(int)(along + 0.5F)) < slope * EDGE_WIDTH;
    }
}

static guint32 colour_of_pixel(const Scale *scale, const float *here, const float *next, int col)
{
    float slope = fabsf(here[col ? col - 1 : 1] - here[col]) + fabsf(next[col] - here[col]);
    return colour_at(scale, here[col], slope * (float)scale->levels);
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
            out[col] =
                bv_over(out[col], bv_fade(colour_of_pixel(scale, here, next, col), cover[col]));
            continue;
        }
        int count = end - col;
        find_shades(scale, here + col, next + col, count, shades, is_on_edge);
#pragma GCC unroll 8
        for (int i = 0; i < count; i++)
            out[col + i] = scale->shades[shades[i]];
        for (const wchar_t *at = is_on_edge; (at = wmemchr(at, 1, is_on_edge + count - at)); at++)
            out[col + (at - is_on_edge)] =
                colour_of_pixel(scale, here, next, col + (int)(at - is_on_edge));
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

static void paint_colours(cairo_t *cr, const Scale *scale, BvDiscPixels pixels, BvRect rect)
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
    cairo_translate(cr, rect.x, rect.y);
    cairo_scale(cr, rect.width / pixels.size, rect.height / pixels.size);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_rectangle(cr, 0, 0, pixels.size, pixels.size);
    cairo_fill(cr);
    cairo_restore(cr);
    cairo_surface_destroy(image);
}

/* Level k of nine puts k + 1 dots on each three by three, in this order. */
static gboolean has_dot(double position, int col, int row)
{
    static const int order[3][3] = {{6, 4, 1}, {2, 0, 7}, {5, 8, 3}};
    return (int)CLAMP(position * BV_DOT_LEVELS, 0, BV_DOT_LEVELS - 1) >= order[row % 3][col % 3];
}

/* On pixels one dot is drawn, and copied into a mask; thousands of arcs would be slow. */
typedef struct {
    cairo_t *cr;
    BvRect rect;
    double pitch;
    int side; /* of the stamp, in pixels */
    cairo_surface_t *stamp, *mask;
    const guint8 *from;
    guint8 *to;
    gsize from_stride, to_stride;
} Dots;

static Dots dots_begin(cairo_t *cr, BvRect rect, double wanted_pitch, BvColour colour)
{
    Dots dots = {cr, rect, wanted_pitch};
    bv_set_colour(cr, colour, 1);
    if (!bv_is_raster(cr))
        return dots;
    double scale = bv_pixel_scale(cr);
    int side = dots.side = (int)MAX(lround(wanted_pitch * scale), 2);
    dots.pitch = side / scale;
    dots.stamp = cairo_image_surface_create(CAIRO_FORMAT_A8, side, side);
    cairo_t *pen = cairo_create(dots.stamp);
    bv_circle(pen, side / 2.0, side / 2.0, 0.4 * side);
    cairo_fill(pen);
    cairo_destroy(pen);
    dots.mask = cairo_image_surface_create(CAIRO_FORMAT_A8, (int)(rect.width * scale) + side,
                                           (int)(rect.height * scale) + 3 * side);
    cairo_surface_flush(dots.stamp);
    cairo_surface_flush(dots.mask);
    dots.from = cairo_image_surface_get_data(dots.stamp);
    dots.from_stride = cairo_image_surface_get_stride(dots.stamp);
    dots.to = cairo_image_surface_get_data(dots.mask);
    dots.to_stride = cairo_image_surface_get_stride(dots.mask);
    return dots;
}

static void dots_add(const Dots *dots, int col, int row)
{
    if (!dots->to) {
        bv_circle(dots->cr, dots->rect.x + (col + 0.5) * dots->pitch,
                  dots->rect.y + (row + 0.5) * dots->pitch, 0.4 * dots->pitch);
        return;
    }
    guint8 *corner = dots->to + (row * dots->to_stride + col) * dots->side;
    for (int y = 0; y < dots->side; y++)
        memcpy(corner + y * dots->to_stride, dots->from + y * dots->from_stride, dots->side);
}

static void dots_end(const Dots *dots)
{
    if (dots->to) {
        double scale = bv_pixel_scale(dots->cr);
        cairo_surface_mark_dirty(dots->mask);
        cairo_surface_set_device_scale(dots->mask, scale, scale);
        cairo_mask_surface(dots->cr, dots->mask, dots->rect.x, dots->rect.y);
    } else {
        cairo_fill(dots->cr);
    }
    cairo_surface_destroy(dots->mask);
    cairo_surface_destroy(dots->stamp);
}

static void paint_dots(cairo_t *cr, BvDiscPixels pixels, BvRect rect, const BvPalette *palette)
{
    /* A whole pitch gives the screen and every export the same dots. */
    Dots dots = dots_begin(cr, rect, round(CLAMP(rect.width / DOTS_ACROSS, 3, 7)), palette->ink);
    int across = (int)(rect.width / dots.pitch);
    double to_pixels = dots.pitch * pixels.size / rect.width;
    for (int row = 0; row < across; row++) {
        for (int col = 0; col < across; col++) {
            gsize i =
                (gsize)((row + 0.5) * to_pixels) * pixels.size + (gsize)((col + 0.5) * to_pixels);
            if (pixels.cover[i] == 255 && has_dot(pixels.values[i], col, row))
                dots_add(&dots, col, row);
        }
    }
    dots_end(&dots);
}

void bv_map_style_paint(cairo_t *cr, BvMapStyle style, gboolean is_signed, BvDiscPixels pixels,
                        BvRect rect, const BvPalette *palette)
{
    if (style == BV_STYLE_DOTS) {
        paint_dots(cr, pixels, rect, palette);
        return;
    }
    Scale scale = scale_for(style, is_signed);
    paint_colours(cr, &scale, pixels, rect);
}

static void paint_dot_key(cairo_t *cr, BvRect rect, const BvPalette *palette)
{
    Dots dots = dots_begin(cr, rect, rect.height / 3, palette->ink);
    int across = (int)(rect.width / dots.pitch);
    for (int row = 0; row < 3; row++)
        for (int col = 0; col < across; col++)
            if (has_dot((col + 0.5) / across, col, row))
                dots_add(&dots, col, row);
    dots_end(&dots);
}

void bv_map_style_paint_key(cairo_t *cr, BvMapStyle style, gboolean is_signed, BvRect rect,
                            const BvPalette *palette)
{
    if (style == BV_STYLE_DOTS) {
        paint_dot_key(cr, rect, palette);
        return;
    }
    Scale scale = scale_for(style, is_signed);
    int steps = scale.is_stepped ? scale.levels : SHADES / 4;
    for (int i = 0; i < steps; i++) {
        double left = round(rect.x + rect.width * i /
                                         steps); /* each runs to the end, so that no seams show */
        bv_fill_rect(cr, (BvRect){left, rect.y, rect.x + rect.width - left, rect.height},
                     colour_at(&scale, ((float)i + 0.5F) / (float)steps, 0), 1);
    }
}
