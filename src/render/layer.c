#include "render/layer.h"

BvLayer bv_layer_new(BvRect rect, double cell)
{
    return (BvLayer){
        bv_matrix_new((int)ceil(rect.height / cell) + 2, (int)ceil(rect.width / cell) + 2),
        rect.x - cell / 2, rect.y - cell / 2, cell};
}

void bv_layer_clear(BvLayer *layer)
{
    g_clear_pointer(&layer->values, bv_matrix_free);
}

void bv_layer_raise(BvLayer *layer, double x, double y, double radius, double value)
{
    BvMatrix *values = layer->values;
    double across = (x - layer->x) / layer->cell, down = (y - layer->y) / layer->cell,
           reach = radius / layer->cell;
    for (int row = (int)MAX(ceil(down - reach), 0); row < values->rows && row <= down + reach;
         row++)
        for (int col = (int)MAX(ceil(across - reach), 0);
             col < values->cols && col <= across + reach; col++)
            if ((row - down) * (row - down) + (col - across) * (col - across) <= reach * reach)
                BV_AT(values, row, col) = MAX(BV_AT(values, row, col), value);
}

static void blur_line(double *first, gsize stride, int count)
{
    double before = *first;
    for (int i = 0; i < count; i++) {
        double here = first[i * stride], after = i + 1 < count ? first[(i + 1) * stride] : here;
        first[i * stride] = (before + 2 * here + after) / 4;
        before = here;
    }
}

void bv_layer_blur(BvLayer *layer, int passes)
{
    BvMatrix *values = layer->values;
    for (int pass = 0; pass < passes; pass++) {
        for (int row = 0; row < values->rows; row++)
            blur_line(BV_ROW(values, row), 1, values->cols);
        for (int col = 0; col < values->cols; col++)
            blur_line(values->data + col, values->cols, values->rows);
    }
}

void bv_layer_paint(cairo_t *cr, const BvLayer *layer,
                    guint32 (*pixel_of)(const BvLayer *layer, int cell, gconstpointer data),
                    gconstpointer data)
{
    int rows = layer->values->rows, cols = layer->values->cols;
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, cols, rows);
    cairo_surface_flush(image);
    for (int row = 0; row < rows; row++) {
        guint32 *out = (guint32 *)(cairo_image_surface_get_data(image) +
                                   (gsize)row * cairo_image_surface_get_stride(image));
        for (int col = 0; col < cols; col++)
            out[col] = pixel_of(layer, row * cols + col, data);
    }
    cairo_surface_mark_dirty(image);
    cairo_save(cr);
    cairo_translate(cr, layer->x, layer->y);
    cairo_scale(cr, layer->cell, layer->cell);
    bv_paint_smoothly(cr, image, -0.5, -0.5);
    cairo_restore(cr);
    cairo_surface_destroy(image);
}

static guint32 tint_pixel(const BvLayer *layer, int cell, gconstpointer full)
{
    return bv_fade(*(const guint32 *)full, (guint32)(255 * CLAMP(layer->values->data[cell], 0, 1)));
}

void bv_layer_tint(cairo_t *cr, const BvLayer *layer, BvColour colour, double alpha)
{
    bv_layer_paint(cr, layer, tint_pixel, &(guint32){bv_translucent(colour, alpha)});
}

/* Marching squares: between four cells, join the sides that the contour crosses. */
void bv_layer_trace(cairo_t *cr, const BvLayer *layer, double level)
{
    static const int corners[5][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
    for (int row = 0; row + 1 < layer->values->rows; row++) {
        for (int col = 0; col + 1 < layer->values->cols; col++) {
            const double *above = &BV_AT(layer->values, row, col),
                         *below = above + layer->values->cols;
            if (isnan(above[0] + above[1] + below[0] + below[1]))
                continue;
            for (int k = 0, n_crossed = 0; k < 4; k++) {
                const int *from = corners[k], *to = corners[k + 1];
                double start = BV_AT(layer->values, row + from[1], col + from[0]) - level,
                       end = BV_AT(layer->values, row + to[1], col + to[0]) - level;
                if ((start > 0) == (end > 0))
                    continue;
                double share = start / (start - end);
                (n_crossed++ % 2 ? cairo_line_to : cairo_move_to)(
                    cr, layer->x + layer->cell * (col + from[0] + share * (to[0] - from[0])),
                    layer->y + layer->cell * (row + from[1] + share * (to[1] - from[1])));
            }
        }
    }
}
