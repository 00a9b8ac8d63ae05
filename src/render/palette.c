#include "render/palette.h"

#define SMOOTH_PIXELS 320 /* across a blended image in SVG and PDF, at least */

const BvPalette bv_light_palette = {
    .paper = 0xFFFFFF,
    .ink = 0x22252A,
    .dim_ink = 0x62676F,
    .grid = 0xDFE2E6,
    .shade = 0xF4F5F7,
    .sides = {0x2A2D33, 0x17478F, 0x2A2D33, 0x92261F},
    .polygraphy = 0x2C7350,
    .beam = 0x8A2BB8,
    .ghost = 0x9AA0AA,
    .cursor = 0xE2700B,
    .mark = 0x0B7F86,
    .warning = 0xA85A00,
    .used = 0x3FA66B,
};

const BvPalette bv_dark_palette = {
    .paper = 0x1C1D20,
    .ink = 0xE8E9EC,
    .dim_ink = 0xA1A6AE,
    .grid = 0x35383D,
    .shade = 0x25272B,
    .sides = {0xDADCE0, 0x8DB9F7, 0xDADCE0, 0xF5A199},
    .polygraphy = 0x7FD1A4,
    .beam = 0xD9A0FA,
    .ghost = 0x6E747E,
    .cursor = 0xFFA84D,
    .mark = 0x58D0D6,
    .warning = 0xF6C05C,
    .used = 0x4DBB7C,
};

void bv_set_colour(cairo_t *cr, BvColour colour, double alpha)
{
    cairo_set_source_rgba(cr, (colour >> 16 & 0xFF) / 255.0, (colour >> 8 & 0xFF) / 255.0,
                          (colour & 0xFF) / 255.0, alpha);
}

void bv_fill_rect(cairo_t *cr, BvRect rect, BvColour colour, double alpha)
{
    bv_set_colour(cr, colour, alpha);
    cairo_rectangle(cr, rect.x, rect.y, rect.width, rect.height);
    cairo_fill(cr);
}

void bv_clip_rect(cairo_t *cr, BvRect rect)
{
    cairo_rectangle(cr, rect.x, rect.y, rect.width, rect.height);
    cairo_clip(cr);
}

void bv_circle(cairo_t *cr, double x, double y, double radius)
{
    cairo_new_sub_path(cr);
    cairo_arc(cr, x, y, radius, 0, 2 * G_PI);
}

gboolean bv_is_raster(cairo_t *cr)
{
    return cairo_surface_get_type(cairo_get_target(cr)) == CAIRO_SURFACE_TYPE_IMAGE;
}

gboolean bv_is_on_pixels(cairo_t *cr, BvRect rect)
{
    cairo_user_to_device(cr, &rect.x, &rect.y);
    return bv_is_raster(cr) && rect.x == floor(rect.x) && rect.y == floor(rect.y);
}

double bv_pixel_scale(cairo_t *cr)
{
    double scale = 1, unused = 0;
    cairo_user_to_device_distance(cr, &scale, &unused);
    return scale;
}

static void paint_bilinear(cairo_t *cr, cairo_surface_t *image, double x, double y)
{
    cairo_set_source_surface(cr, image, x, y);
    cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_BILINEAR);
    cairo_paint(cr);
}

/* Left to a PDF viewer, the blending may be half a pixel out, and grey towards clear pixels. */
void bv_paint_smoothly(cairo_t *cr, cairo_surface_t *image, double x, double y)
{
    if (bv_is_raster(cr)) {
        paint_bilinear(cr, image, x, y);
        return;
    }
    /* The blend reaches past the image's edges. */
    int width = cairo_image_surface_get_width(image) + 2,
        height = cairo_image_surface_get_height(image) + 2;
    int factor = 1 + SMOOTH_PIXELS / MAX(width, height);
    cairo_surface_t *fine =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, factor * width, factor * height);
    cairo_t *on_fine = cairo_create(fine);
    cairo_scale(on_fine, factor, factor);
    paint_bilinear(on_fine, image, 1, 1);
    cairo_destroy(on_fine);
    cairo_save(cr);
    cairo_translate(cr, x - 1, y - 1);
    cairo_scale(cr, 1.0 / factor, 1.0 / factor);
    paint_bilinear(cr, fine, 0, 0);
    cairo_restore(cr);
    cairo_surface_destroy(fine);
}

BvColour bv_ramp(const BvColour *stops, int n_stops, double position)
{
    double along = CLAMP(position, 0, 1) * (n_stops - 1);
    int below = MIN((int)along, n_stops - 2);
    return bv_blend(stops[below], stops[below + 1], (guint32)lround((along - below) * 256)) &
           0xFFFFFF;
}
