#include "app/toolkit/canvas.h"

GdkTexture *bv_texture_of(cairo_surface_t *image)
{
    cairo_surface_flush(image);
    int height = cairo_image_surface_get_height(image);
    gsize stride = cairo_image_surface_get_stride(image);
    guint32 *data = (guint32 *)cairo_image_surface_get_data(image);
    if (cairo_image_surface_get_format(image) == CAIRO_FORMAT_RGB24) /* its alpha is undefined */
        for (gsize i = 0; i < stride * height / sizeof *data; i++)
            data[i] |= 0xFF000000;
    g_autoptr(GBytes) pixels =
        g_bytes_new_with_free_func(data, stride * height, (GDestroyNotify)cairo_surface_destroy,
                                   cairo_surface_reference(image));
    return gdk_memory_texture_new(cairo_image_surface_get_width(image), height, GDK_MEMORY_DEFAULT,
                                  pixels, stride);
}

static GskRenderNode *as_texture(cairo_surface_t *image, const graphene_rect_t *bounds)
{
    g_autoptr(GdkTexture) texture = bv_texture_of(image);
    return gsk_texture_node_new(texture, bounds);
}

/* The cairo renderer would convert a texture pixel by pixel, which costs more than all the drawing.
 */
static GskRenderNode *as_surface(cairo_surface_t *image, const graphene_rect_t *bounds, int scale)
{
    GskRenderNode *node = gsk_cairo_node_new(bounds);
    cairo_t *cr = gsk_cairo_node_get_draw_context(node);
    cairo_scale(cr, 1.0 / scale, 1.0 / scale);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_set_operator(cr, CAIRO_OPERATOR_SOURCE); /* a copy, onto a layer of its own */
    cairo_paint(cr);
    /* cairo would copy the pixels if the image went before the node's record of it. */
    static const cairo_user_data_key_t key;
    cairo_surface_set_user_data(cairo_get_target(cr), &key, cairo_surface_reference(image),
                                (cairo_destroy_func_t)cairo_surface_destroy);
    cairo_destroy(cr);
    return node;
}

static GskRenderNode *draw_node(GtkWidget *widget, const BvCanvas *canvas, BvDrawFunc draw)
{
    cairo_surface_t *image = cairo_image_surface_create(
        CAIRO_FORMAT_ARGB32, canvas->width * canvas->scale, canvas->height * canvas->scale);
    cairo_t *cr = cairo_create(image);
    cairo_scale(cr, canvas->scale, canvas->scale);
    draw(widget, cr);
    cairo_destroy(cr);
    cairo_surface_flush(image);
    graphene_rect_t bounds = GRAPHENE_RECT_INIT(0, 0, (float)canvas->width, (float)canvas->height);
    gboolean is_cairo =
        GSK_IS_CAIRO_RENDERER(gtk_native_get_renderer(gtk_widget_get_native(widget)));
    GskRenderNode *node =
        is_cairo ? as_surface(image, &bounds, canvas->scale) : as_texture(image, &bounds);
    cairo_surface_destroy(image);
    return node;
}

void bv_canvas_snapshot(GtkWidget *widget, GtkSnapshot *snapshot, BvCanvas *canvas, BvDrawFunc draw)
{
    BvCanvas wanted = {NULL, gtk_widget_get_width(widget), gtk_widget_get_height(widget),
                       gtk_widget_get_scale_factor(widget)};
    if (wanted.width < 1 || wanted.height < 1)
        return;
    if (!canvas->node || canvas->width != wanted.width || canvas->height != wanted.height ||
        canvas->scale != wanted.scale) {
        bv_canvas_clear(canvas);
        wanted.node = draw_node(widget, &wanted, draw);
        *canvas = wanted;
    }
    gtk_snapshot_append_node(snapshot, canvas->node);
}

void bv_canvas_invalidate(GtkWidget *widget, BvCanvas *canvas)
{
    bv_canvas_clear(canvas);
    gtk_widget_queue_draw(widget);
}

void bv_canvas_clear(BvCanvas *canvas)
{
    g_clear_pointer(&canvas->node, gsk_render_node_unref);
}
