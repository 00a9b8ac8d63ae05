/* A report has no PNG to compare with. Linked into beamview-cli in place of cairo's PDF writer,
 * this draws its sheets on pixels, as 1.png, 2.png, … in the folder BEAMVIEW_SHEETS. The
 * footer's time is BEAMVIEW_NOW, in ISO 8601. */
#include "support/pictures.h"

#include <cairo-pdf.h>
#include <math.h>

#define PIXELS_PER_POINT (PICTURE_SCALE / 0.75)

cairo_t *__real_cairo_create(cairo_surface_t *target);
__typeof__(cairo_create) __wrap_cairo_create;
__typeof__(cairo_show_page) __wrap_cairo_show_page;
__typeof__(cairo_pdf_surface_create_for_stream) __wrap_cairo_pdf_surface_create_for_stream;
__typeof__(cairo_pdf_surface_set_size) __wrap_cairo_pdf_surface_set_size;
__typeof__(cairo_pdf_surface_set_metadata) __wrap_cairo_pdf_surface_set_metadata;
__typeof__(g_date_time_new_now_local) __wrap_g_date_time_new_now_local;

static struct {
    cairo_surface_t *image; /* square, to hold a sheet either way up */
    int width, height, number;
} sheet;

static void wipe(void)
{
    cairo_t *cr = __real_cairo_create(sheet.image);
    cairo_set_source_rgb(cr, 1, 1, 1);
    cairo_paint(cr);
    cairo_destroy(cr);
}

cairo_surface_t *__wrap_cairo_pdf_surface_create_for_stream(cairo_write_func_t write, void *closure,
                                                            double width, double height)
{
    int side = (int)ceil(MAX(width, height) * PIXELS_PER_POINT);
    sheet.image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, side, side);
    wipe();
    return sheet.image;
}

void __wrap_cairo_pdf_surface_set_size(cairo_surface_t *surface, double width, double height)
{
    sheet.width = (int)ceil(width * PIXELS_PER_POINT);
    sheet.height = (int)ceil(height * PIXELS_PER_POINT);
}

void __wrap_cairo_pdf_surface_set_metadata(cairo_surface_t *surface, cairo_pdf_metadata_t metadata,
                                           const char *text)
{
}

cairo_t *__wrap_cairo_create(cairo_surface_t *target)
{
    cairo_t *cr = __real_cairo_create(target);
    if (target == sheet.image)
        cairo_scale(cr, PIXELS_PER_POINT, PIXELS_PER_POINT);
    return cr;
}

void __wrap_cairo_show_page(cairo_t *cr)
{
    cairo_surface_flush(sheet.image);
    g_autoptr(cairo_surface_t) used = cairo_image_surface_create_for_data(
        cairo_image_surface_get_data(sheet.image), CAIRO_FORMAT_RGB24, sheet.width, sheet.height,
        cairo_image_surface_get_stride(sheet.image));
    g_autofree char *path =
        g_strdup_printf("%s/%d.png", g_getenv("BEAMVIEW_SHEETS"), ++sheet.number);
    g_assert_cmpint(cairo_surface_write_to_png(used, path), ==, CAIRO_STATUS_SUCCESS);
    wipe();
}

GDateTime *__wrap_g_date_time_new_now_local(void)
{
    return g_date_time_new_from_iso8601(g_getenv("BEAMVIEW_NOW"), NULL);
}
