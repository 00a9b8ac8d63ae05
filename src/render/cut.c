#include "render/cut.h"

#include "render/layer.h"
#include "render/markers.h"

#define TEMPLATE_WHITE                                                               \
    150.0        /* its white matter is near 115, and only fat is brighter than this \
                  */
#define AIR 12.0 /* the template's noise is under this, and its skin over the next */
#define SKIN 40.0
#define MOST_CELLS 400 /* across an image */
#define PRINTED_SCALE 2
#define FAINTEST_HEAT 0.01
#define HEAT_OVER_IMAGE 0.62 /* its opacity, so that the anatomy shows through */
#define CORTEX_GREY 0x969696
#define WASH_CELL_MM 2.0

static gboolean fills_box(const BvProjection *view)
{
    return view->backdrop.image && view->backdrop.wiring->contacts;
}

const BvPalette *bv_cut_palette(const BvProjection *view, const BvPalette *palette)
{
    return fills_box(view) ? &bv_dark_palette : palette;
}

static BvVec3 point_of_cell(const BvProjection *view, const BvLayer *layer, int row, int col,
                            BvVec3 through)
{
    return bv_projection_point(view, layer->x + col * layer->cell, layer->y + row * layer->cell,
                               through);
}

static BvLayer sample(const BvProjection *view, const BvVolume *volume, BvVec3 through, double cell)
{
    BvLayer layer = bv_layer_new(view->box, cell);
    for (int row = 0; row < layer.values->rows; row++) {
        BvVec3 first = point_of_cell(view, &layer, row, 0, through);
        for (int col = 0; col < layer.values->cols; col++)
            BV_AT(layer.values, row, col) = bv_volume_interpolate(
                volume, bv_vec3_add(first, col * cell / view->px_per_mm, view->axes.right));
    }
    return layer;
}

static void lower_to_brightest_passed(const double *values, double *cover, gssize stride, int count)
{
    double brightest = 0;
    for (gssize i = 0; i < count; i++) {
        brightest = MAX(brightest, values[i * stride]);
        cover[i * stride] = MIN(cover[i * stride], brightest);
    }
}

/* Bone is as dark as air. But from inside the head, there is skin in all four directions. */
static BvMatrix *find_cover(const BvMatrix *values)
{
    int rows = values->rows, cols = values->cols;
    BvMatrix *cover = bv_matrix_new(rows, cols);
    for (int i = 0; i < rows * cols; i++)
        cover->data[i] = SKIN;
    for (int row = 0; row < rows; row++) {
        lower_to_brightest_passed(BV_ROW(values, row), BV_ROW(cover, row), 1, cols);
        lower_to_brightest_passed(BV_ROW(values, row) + cols - 1, BV_ROW(cover, row) + cols - 1, -1,
                                  cols);
    }
    for (int col = 0; col < cols; col++) {
        lower_to_brightest_passed(values->data + col, cover->data + col, cols, rows);
        lower_to_brightest_passed(BV_ROW(values, rows - 1) + col, BV_ROW(cover, rows - 1) + col,
                                  -cols, rows);
    }
    return cover;
}

typedef struct {
    double white;
    const BvMatrix *cover; /* NULL if all is opaque */
} Greys;

static guint32 grey_pixel(const BvLayer *layer, int cell, gconstpointer data)
{
    const Greys *greys = data;
    guint32 grey = (guint32)(235 * MIN(layer->values->data[cell] / greys->white, 1));
    return bv_translucent(grey * 0x010101,
                          greys->cover ? (greys->cover->data[cell] - AIR) / (SKIN - AIR) : 1);
}

void bv_cut_draw_image(cairo_t *cr, const BvProjection *view, BvVec3 through)
{
    const BvBackdrop *backdrop = &view->backdrop;
    double pixel = 1 / (bv_is_raster(cr) ? bv_pixel_scale(cr) : PRINTED_SCALE),
           finest = backdrop->is_template ? view->px_per_mm : view->box.width / MOST_CELLS;
    /* Two samples to a pixel, or a small head would sparkle. */
    g_auto(BvLayer) layer = sample(view, backdrop->image, through, MAX(pixel / 2, finest));
    g_autoptr(BvMatrix) cover = fills_box(view) ? NULL : find_cover(layer.values);
    cairo_save(cr);
    bv_clip_rect(cr, view->box);
    bv_layer_paint(cr, &layer, grey_pixel,
                   &(Greys){backdrop->is_template ? TEMPLATE_WHITE : G_MAXUINT8, cover});
    cairo_restore(cr);
}

void bv_cut_draw_wash(cairo_t *cr, const BvProjection *view, BvVec3 through,
                      const BvPalette *palette)
{
    if (!view->backdrop.brain || fills_box(view)) {
        bv_fill_rect(cr, view->box, palette->beam, 0.25);
        return;
    }
    g_auto(BvLayer) layer =
        sample(view, view->backdrop.brain, through, WASH_CELL_MM * view->px_per_mm);
    bv_layer_tint(cr, &layer, palette->beam, 0.3);
}

static guint32 heat_pixel(const BvLayer *layer, int cell, gconstpointer opacity)
{
    static const BvColour ramp[] = {0xFCD060, 0xFBA030, 0xE8541E, 0xD02410};
    double heat = layer->values->data[cell];
    return heat < FAINTEST_HEAT ? 0
                                : bv_translucent(bv_ramp(ramp, G_N_ELEMENTS(ramp), heat),
                                                 *(const double *)opacity * MIN(2.5 * heat, 1));
}

typedef struct {
    double held, heat, region;
} Reading;

/* Between the eight nearest places, of which those that the head does not hold count as 0. */
static Reading read_scan(const BvEstimate *found, BvVec3 place)
{
    double spacing = found->grid->spacing_mm;
    BvVec3 steps = bv_vec3_scale(place, 1 / spacing),
           low = {floor(steps.x), floor(steps.y), floor(steps.z)},
           past = bv_vec3_add(steps, -1, low);
    Reading sum = {0};
    for (int corner = 0; corner < 8; corner++) {
        int x = corner & 1, y = corner >> 1 & 1, z = corner >> 2;
        int at = bv_grid_find(found->grid,
                              bv_vec3_scale(bv_vec3_add(low, 1, (BvVec3){x, y, z}), spacing));
        double weight =
            (x ? past.x : 1 - past.x) * (y ? past.y : 1 - past.y) * (z ? past.z : 1 - past.z);
        if (at >= 0)
            sum = (Reading){sum.held + weight, sum.heat + weight * found->heat[at],
                            sum.region + weight * (found->region[at] != 0)};
    }
    return sum;
}

/* Half the grid's spacing, unless that is finer than can be seen. */
static double cell_of(const BvProjection *view, const BvEstimate *found)
{
    return MAX(found->grid->spacing_mm * view->px_per_mm / 2, MAX(view->box.width / 100, 1.5));
}

void bv_cut_draw_scan(cairo_t *cr, const BvProjection *view, BvVec3 through,
                      const BvEstimate *found, const BvPalette *palette)
{
    double cell = cell_of(view, found);
    gboolean is_whole_head = view->backdrop.image && !fills_box(view);
    g_auto(BvLayer) held = bv_layer_new(view->box, cell), heat = bv_layer_new(view->box, cell),
                    region = bv_layer_new(view->box, cell);
    for (int row = 0; row < heat.values->rows; row++) {
        for (int col = 0; col < heat.values->cols; col++) {
            BvVec3 point = point_of_cell(view, &heat, row, col, through);
            Reading reading = read_scan(found, bv_drawn_place(&view->backdrop, point));
            if (reading.heat > 0 && is_whole_head &&
                bv_volume_nearest(view->backdrop.image, point) == 0)
                reading.heat = 0; /* the sphere reaches under the image */
            BV_AT(held.values, row, col) = reading.held;
            BV_AT(heat.values, row, col) = reading.heat;
            BV_AT(region.values, row, col) = reading.region;
        }
    }
    cairo_save(cr);
    bv_clip_rect(cr, view->box);
    if (!view->backdrop.image)
        bv_layer_tint(cr, &held, palette->shade, 1);
    bv_layer_blur(&heat, 1);
    bv_layer_paint(cr, &heat, heat_pixel, &(double){view->backdrop.image ? HEAT_OVER_IMAGE : 1});
    bv_layer_blur(&region, 3);
    if (bv_estimate_is_focal(found))
        bv_mark_region(cr, view, &region, palette);
    cairo_restore(cr);
}

void bv_cut_draw_heat_ramp(cairo_t *cr, const BvProjection *view, BvRect rect,
                           const BvPalette *palette)
{
    g_auto(BvLayer) heat = bv_layer_new(rect, 1);
    for (int i = 0, cols = heat.values->cols; i < heat.values->rows * cols; i++)
        heat.values->data[i] = i % cols / (cols - 1.0);
    cairo_save(cr);
    bv_clip_rect(cr, rect);
    bv_fill_rect(cr, rect, view->backdrop.image ? CORTEX_GREY : palette->shade, 1);
    bv_layer_paint(cr, &heat, heat_pixel, &(double){view->backdrop.image ? HEAT_OVER_IMAGE : 1});
    cairo_restore(cr);
}

void bv_cut_draw_hottest(cairo_t *cr, const BvProjection *view, const BvEstimate *found)
{
    const BvGrid *grid = found->grid;
    g_auto(BvLayer) heat = bv_layer_new(view->box, cell_of(view, found));
    double radius = 0.71 * MAX(grid->spacing_mm * view->px_per_mm, heat.cell);
    for (guint p = 0; p < grid->places->len; p++) {
        if (found->heat[p] < FAINTEST_HEAT)
            continue;
        BvVec3 point = bv_drawn_point(&view->backdrop, BV_GRID_PLACE(grid, p));
        bv_layer_raise(&heat, bv_projection_x(view, point), bv_projection_y(view, point), radius,
                       found->heat[p]);
    }
    bv_layer_blur(&heat, 1);
    bv_layer_paint(cr, &heat, heat_pixel, &(double){0.9});
}
