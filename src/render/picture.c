#include "render/picture.h"

#include "base/error.h"
#include "base/output.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <math.h>

#define POINTS_PER_PIXEL 0.75
#define TALLEST_IMAGE 32767 /* cairo's limit */

const BvChoice bv_picture_format_choices[] = {
    {"png", N_("PNG")}, {"svg", N_("SVG")}, {"pdf", N_("PDF")}, {NULL, NULL}};

static cairo_status_t append_bytes(void *bytes, const unsigned char *data, unsigned int length)
{
    g_byte_array_append(bytes, data, length);
    return CAIRO_STATUS_SUCCESS;
}

static cairo_surface_t *create_vectors(BvPictureFormat format, double width, double height,
                                       GByteArray *bytes)
{
    if (format == BV_FORMAT_PDF)
        return cairo_pdf_surface_create_for_stream(append_bytes, bytes, width, height);
    cairo_surface_t *surface =
        cairo_svg_surface_create_for_stream(append_bytes, bytes, width, height);
    cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PT);
    return surface;
}

static gboolean check_status(cairo_status_t status, GError **error)
{
    return status == CAIRO_STATUS_SUCCESS ||
           bv_fail(error, BV_ERROR_OUTPUT, _("The picture cannot be drawn: %s"),
                   cairo_status_to_string(status));
}

/* `scale` is the surface's units to a logical pixel. */
static gboolean draw_on(cairo_surface_t *surface, const BvPicture *picture, double scale,
                        GError **error)
{
    cairo_t *cr = cairo_create(surface);
    cairo_scale(cr, scale, scale);
    gboolean was_drawn =
        (cairo_status(cr) != CAIRO_STATUS_SUCCESS || picture->draw(cr, picture->data, error)) &&
        check_status(cairo_status(cr), error);
    cairo_destroy(cr);
    return was_drawn;
}

static gboolean check_width(int width, GError **error)
{
    return width == 0 || (width >= BV_SMALLEST_PNG && width <= BV_LARGEST_PNG) ||
           bv_fail(error, BV_ERROR_USAGE, _("A picture must be from %d to %d pixels wide"),
                   BV_SMALLEST_PNG, BV_LARGEST_PNG);
}

cairo_surface_t *bv_picture_rasterise(const BvPicture *picture, int width, GError **error)
{
    if (!check_width(width, error))
        return NULL;
    double largest_scale = TALLEST_IMAGE / picture->height;
    double scale = width ? width / picture->width : MIN(2, largest_scale);
    if (scale > largest_scale)
        return bv_refuse(error, _("This picture is so tall that it can be at most %d pixels wide"),
                         (int)(picture->width * largest_scale));
    cairo_surface_t *image = cairo_image_surface_create(
        CAIRO_FORMAT_RGB24, (int)lround(picture->width * scale), (int)(picture->height * scale));
    if (!draw_on(image, picture, scale, error))
        g_clear_pointer(&image, cairo_surface_destroy);
    return image;
}

GBytes *bv_picture_encode(const BvPicture *picture, BvPictureFormat format, int png_width,
                          GError **error)
{
    if (!check_width(png_width, error))
        return NULL;
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    cairo_surface_t *surface;
    gboolean is_done;
    if (format == BV_FORMAT_PNG) {
        surface = bv_picture_rasterise(picture, png_width, error);
        is_done =
            surface &&
            check_status(cairo_surface_write_to_png_stream(surface, append_bytes, bytes), error);
    } else {
        surface = create_vectors(format, picture->width * POINTS_PER_PIXEL,
                                 picture->height * POINTS_PER_PIXEL, bytes);
        is_done = draw_on(surface, picture, POINTS_PER_PIXEL, error);
    }
    cairo_surface_destroy(surface); /* SVG and PDF are written out here */
    return is_done ? g_byte_array_free_to_bytes(g_steal_pointer(&bytes)) : NULL;
}

int bv_picture_format_of(const char *path, GError **error)
{
    for (int i = 0; bv_picture_format_choices[i].id; i++)
        if (bv_path_has_extension(path, bv_picture_format_choices[i].id))
            return i;
    g_set_error(error, BV_ERROR, BV_ERROR_USAGE,
                _("The name of a picture must end in .png, .svg or .pdf"));
    return -1;
}

gboolean bv_picture_save(const BvPicture *picture, const char *path, const char *protected_path,
                         int png_width, GError **error)
{
    int format = bv_picture_format_of(path, error);
    g_autoptr(GBytes) bytes =
        format < 0 ? NULL : bv_picture_encode(picture, format, png_width, error);
    return bytes && bv_output_write_all(path, protected_path, bytes, error);
}
