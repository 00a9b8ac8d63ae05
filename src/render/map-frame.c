#include "render/map-frame.h"

#include "base/error.h"
#include "render/label.h"

#define NAMES_FROM_WIDTH 330
#define NAME_ROOM 50 /* pixels that a name may reach past the nose and ears */
/* In pixels from one contact to the next. */
#define END_NAMES_FROM_PITCH 7
#define ALL_NAMES_FROM_PITCH 44

/* They lie on the map's colours, whatever the theme. */
static const BvColour white = 0xFFFFFF, black = 0x1A1A1A;

static void draw_head(cairo_t *cr, BvRect disc, BvColour colour)
{
    double r = disc.width / 2, x = disc.x + r, y = disc.y + r;
    bv_circle(cr, x, y, r);
    cairo_move_to(cr, x - 0.11 * r, y - 0.994 * r);
    cairo_line_to(cr, x, y - (1 + BV_MAP_NOSE) * r);
    cairo_line_to(cr, x + 0.11 * r, y - 0.994 * r);
    for (int side = -1; side <= 1; side += 2) {
        cairo_move_to(cr, x + side * 0.99 * r, y - 0.14 * r);
        cairo_curve_to(cr, x + side * (1 + 1.4 * BV_MAP_EAR) * r, y - 0.22 * r,
                       x + side * (1 + 1.2 * BV_MAP_EAR) * r, y + 0.2 * r, x + side * 0.986 * r,
                       y + 0.17 * r);
    }
    bv_set_colour(cr, colour, 1);
    cairo_set_line_width(cr, CLAMP(r / 90, 1.1, 2.2));
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(cr);
}

static void name_sides(cairo_t *cr, BvRect rect, const BvPalette *palette)
{
    BvLabelStyle side = {11.5, palette->dim_ink, 0.5, .align_y = 0.5};
    bv_label(cr, C_("side", "L"), rect.x + 0.03 * rect.width, rect.y + 0.1 * rect.height, side);
    bv_label(cr, C_("side", "R"), rect.x + 0.97 * rect.width, rect.y + 0.1 * rect.height, side);
}

static BvPoint on_screen(BvRect rect, BvPoint point)
{
    return (BvPoint){rect.x + (1 + point.x) * rect.width / 2,
                     rect.y + (1 + point.y) * rect.height / 2};
}

static void draw_electrodes(cairo_t *cr, const BvDisc *disc, BvRect rect, double radius)
{
    for (int pass = 0; pass < 2; pass++) {
        bv_set_colour(cr, pass ? black : white, pass ? 1 : 0.8);
        for (int i = 0; i < bv_disc_wiring(disc)->n_electrodes; i++) {
            BvPoint at = on_screen(rect, bv_disc_site(disc, i));
            bv_circle(cr, at.x, at.y, pass ? radius : radius + MIN(radius / 1.4, 1));
            cairo_fill(cr);
        }
    }
}

static void name_electrodes(cairo_t *cr, const BvDisc *disc, BvRect rect, double radius)
{
    const BvWiring *wiring = bv_disc_wiring(disc);
    for (int i = 0; i < wiring->n_electrodes; i++) {
        BvPoint at = on_screen(rect, bv_disc_site(disc, i));
        gboolean is_low = wiring->contacts || at.y > rect.y + 0.55 * rect.height;
        double towards_middle = wiring->contacts ? 0.5 : (at.x - rect.x) / rect.width;
        bv_label(cr, wiring->names[i], at.x, at.y + (is_low ? -1 : 1) * (radius + 3),
                 (BvLabelStyle){wiring->contacts ? 10 : 11.5, black, towards_middle, is_low,
                                .backing = &white});
    }
}

static void trace_tile(cairo_t *cr, const BvTile *tile, BvRect rect, double margin)
{
    const BvPoint *hull = (const BvPoint *)tile->hull->data;
    guint count = tile->hull->len;
    cairo_new_sub_path(cr);
    for (guint i = 0; i < count; i++) {
        BvPoint before = hull[(i + count - 1) % count], after = hull[(i + 1) % count],
                at = on_screen(rect, hull[i]);
        double from = atan2(before.x - hull[i].x, hull[i].y - before.y),
               to = atan2(hull[i].x - after.x, after.y - hull[i].y);
        cairo_arc(cr, at.x, at.y, margin, from, count > 1 ? to : from + 2 * G_PI);
    }
    cairo_close_path(cr);
}

/* The member that lies furthest towards a corner. */
static int member_towards(const BvTile *tile, int x, int y)
{
    int best = 0;
    for (int i = 1; i < tile->array->count; i++)
        if (x * (tile->points[i].x - tile->points[best].x) +
                y * (tile->points[i].y - tile->points[best].y) >
            0)
            best = i;
    return best;
}

/* A member's point, moved up (−1) or down (1) past the members within `reach` to its sides. */
static BvPoint corner_by(const BvTile *tile, int member, int way, double reach)
{
    BvPoint at = tile->points[member];
    for (int i = 0; i < tile->array->count; i++)
        if (fabs(tile->points[i].x - at.x) < reach && way * (tile->points[i].y - at.y) > 0)
            at.y = tile->points[i].y;
    return at;
}

/* The names at a tile's corners tell which array it is, and which way round it lies. */
static void name_ends(cairo_t *cr, const BvContactPlan *plan, const BvTile *tile, BvRect rect,
                      const BvPalette *palette)
{
    double pitch = plan->pitch * rect.width / 2;
    BvLabelStyle style = {CLAMP(0.85 * pitch, 8, 11.5), palette->dim_ink};
    for (int y = -1; y <= (tile->array->kind == BV_ARRAY_GRID ? 1 : -1); y += 2) {
        double room = (tile->high.x - tile->low.x) * rect.width / 2 + pitch;
        for (int x = -1; x <= 1; x += 2) {
            int member = member_towards(tile, x, y);
            const char *name = plan->wiring->implant->contacts[tile->array->members[member]].name;
            room -= bv_label(NULL, name, 0, 0, style).width;
            if (x > 0 && (room < 4 || tile->array->count == 1))
                break;
            style.align_x = x > 0;
            style.align_y = y < 0 ? 0.9 : 0.1;
            BvPoint at = on_screen(rect, corner_by(tile, member, y, 1.5 * plan->pitch));
            bv_label(cr, name, at.x + x * BV_TILE_MARGIN * pitch, at.y + y * BV_TILE_MARGIN * pitch,
                     style);
        }
    }
}

/* A contact that is bad or was not recorded: its colour is only that of its neighbours. */
static void cross_out_unwired(cairo_t *cr, const BvContactPlan *plan, const BvTile *tile,
                              BvRect rect, double size)
{
    for (int i = 0; tile->n_wired < tile->array->count && i < tile->array->count; i++) {
        if (bv_wiring_find(plan->wiring,
                           plan->wiring->implant->contacts[tile->array->members[i]].name) >= 0)
            continue;
        BvPoint at = on_screen(rect, tile->points[i]);
        for (int way = -1; way <= 1; way += 2) {
            cairo_move_to(cr, at.x - size, at.y - way * size);
            cairo_line_to(cr, at.x + size, at.y + way * size);
        }
    }
    for (int pass = 0; pass < 2; pass++) {
        bv_set_colour(cr, pass ? black : white, 1);
        cairo_set_line_width(cr, pass ? 1.2 : 3);
        cairo_stroke_preserve(cr);
    }
    cairo_new_path(cr);
}

static void draw_implant(cairo_t *cr, const BvDisc *disc, BvRect rect, gboolean has_field,
                         const BvPalette *palette)
{
    const BvContactPlan *plan = bv_disc_plan(disc);
    double pitch = plan->pitch * rect.width / 2, radius = CLAMP(pitch / 12, 0.7, 3.2);
    for (const BvTile *tile = plan->tiles; tile < plan->tiles + plan->n_tiles; tile++)
        trace_tile(cr, tile, rect, BV_TILE_MARGIN * pitch);
    bv_set_colour(cr, has_field ? palette->ink : palette->ghost, has_field ? 1 : 0.5);
    cairo_set_line_width(cr, CLAMP(pitch / 14, 0.6, 1.6));
    cairo_stroke(cr);
    if (!has_field)
        return;
    for (const BvTile *tile = plan->tiles; tile < plan->tiles + plan->n_tiles; tile++)
        cross_out_unwired(cr, plan, tile, rect, radius + 1);
    draw_electrodes(cr, disc, rect, radius);
    if (pitch >= ALL_NAMES_FROM_PITCH)
        name_electrodes(cr, disc, rect, radius);
    else if (pitch >= END_NAMES_FROM_PITCH)
        for (const BvTile *tile = plan->tiles; tile < plan->tiles + plan->n_tiles; tile++)
            name_ends(cr, plan, tile, rect, palette);
}

static void draw_frame(cairo_t *cr, const BvDisc *disc, BvRect rect, gboolean has_field,
                       const BvPalette *palette)
{
    if (bv_disc_plan(disc)) {
        draw_implant(cr, disc, rect, has_field, palette);
        return;
    }
    double radius = CLAMP(rect.width / 110, 1.4, 3.2);
    if (has_field)
        draw_electrodes(cr, disc, rect, radius);
    if (has_field &&
        rect.width >= NAMES_FROM_WIDTH * sqrt(MAX(bv_disc_wiring(disc)->n_electrodes / 25.0, 1)))
        name_electrodes(cr, disc, rect, radius);
    draw_head(cr, rect, has_field ? palette->ink : palette->ghost);
    name_sides(cr, rect, palette);
}

typedef struct {
    gint16 x, y;    /* from the corner of the disc's square */
    guint32 colour; /* premultiplied */
} Pixel;

static GArray *pixels_of_frame(const BvDisc *disc, double width, double scale, gboolean has_field,
                               const BvPalette *palette)
{
    int margin = (int)((BV_MAP_NOSE * width / 2 + NAME_ROOM) * scale),
        side = (int)ceil(width * scale) + 2 * margin;
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, side, side);
    cairo_t *cr = cairo_create(image);
    cairo_translate(cr, margin, margin);
    cairo_scale(cr, scale, scale);
    draw_frame(cr, disc, (BvRect){0, 0, width, width}, has_field, palette);
    cairo_destroy(cr);
    cairo_surface_flush(image);
    const guint32 *data = (const guint32 *)cairo_image_surface_get_data(image);
    gsize stride = cairo_image_surface_get_stride(image) / sizeof(guint32);
    GArray *pixels = g_array_new(FALSE, FALSE, sizeof(Pixel));
    for (int y = 0; data && y < side; y++)
        for (int x = 0; x < side; x++)
            if (data[y * stride + x])
                g_array_append_val(pixels, ((Pixel){(gint16)(x - margin), (gint16)(y - margin),
                                                    data[y * stride + x]}));
    cairo_surface_destroy(image);
    return pixels;
}

static void lay_pixels(cairo_t *cr, const GArray *pixels, BvRect rect)
{
    double left, top, right, bottom;
    cairo_clip_extents(cr, &left, &top, &right, &bottom);
    cairo_user_to_device(cr, &left, &top);
    cairo_user_to_device(cr, &right, &bottom);
    cairo_user_to_device(cr, &rect.x, &rect.y);
    cairo_surface_t *image = cairo_get_target(cr);
    cairo_surface_flush(image);
    guint32 *data = (guint32 *)cairo_image_surface_get_data(image);
    gsize stride = cairo_image_surface_get_stride(image) / sizeof(guint32);
    for (guint i = 0; i < pixels->len; i++) {
        Pixel pixel = g_array_index(pixels, Pixel, i);
        int x = (int)rect.x + pixel.x, y = (int)rect.y + pixel.y;
        if (x >= (int)left && x < (int)right && y >= (int)top && y < (int)bottom)
            data[y * stride + x] = bv_over(data[y * stride + x], pixel.colour);
    }
    cairo_surface_mark_dirty(image);
}

/* Arcs and names cost more than the field does, and are the same in every drawing. */
void bv_map_frame_draw(cairo_t *cr, BvDisc *disc, BvRect rect, gboolean has_field,
                       const BvPalette *palette)
{
    if (!bv_is_on_pixels(cr, rect)) {
        draw_frame(cr, disc, rect, has_field, palette);
        return;
    }
    BvKeptFrame *kept = bv_disc_kept_frame(disc, has_field);
    double scale = bv_pixel_scale(cr);
    if (!kept->pixels || kept->width != rect.width || kept->scale != scale ||
        kept->palette != palette) {
        g_clear_pointer(&kept->pixels, g_array_unref);
        *kept = (BvKeptFrame){pixels_of_frame(disc, rect.width, scale, has_field, palette),
                              rect.width, scale, palette};
    }
    lay_pixels(cr, kept->pixels, rect);
}

void bv_map_frame_badge(cairo_t *cr, const BvDisc *disc, BvRect rect, int electrode, BvBadge badge)
{
    BvPoint at = on_screen(rect, bv_disc_site(disc, electrode));
    const BvContactPlan *plan = bv_disc_plan(disc);
    double room = plan ? plan->pitch * rect.width / 5 : rect.width / 28;
    double radius = CLAMP(room, 4.5, 7.5), arm = floor(0.62 * radius) + 0.5,
           half = radius < 6 ? 0.5 : 0.9, x = floor(at.x) + 0.5, y = floor(at.y) + 0.5;
    BvColour ink = badge == BV_BADGE_MINUS ? white : black;
    for (int pass = 0; pass < 2; pass++) {
        bv_circle(cr, x, y, radius + 1 - pass);
        bv_set_colour(cr, pass ? ink ^ white ^ black : ink, 1);
        cairo_fill(cr);
    }
    if (badge == BV_BADGE_PEAK) {
        cairo_move_to(cr, x, y - 0.7 * radius);
        cairo_line_to(cr, x + 0.65 * radius, y + 0.45 * radius);
        cairo_line_to(cr, x - 0.65 * radius, y + 0.45 * radius);
        bv_set_colour(cr, ink, 1);
        cairo_fill(cr);
        return;
    }
    bv_fill_rect(cr, (BvRect){x - arm, y - half, 2 * arm, 2 * half}, ink, 1);
    if (badge == BV_BADGE_PLUS)
        bv_fill_rect(cr, (BvRect){x - half, y - arm, 2 * half, 2 * arm}, ink, 1);
}

void bv_map_frame_mark(cairo_t *cr, const BvDisc *disc, BvRect rect, BvVec3 place)
{
    BvPoint at = on_screen(rect, bv_disc_locate(disc, place));
    for (int pass = 0; pass < 2; pass++) {
        bv_circle(cr, at.x, at.y, CLAMP(rect.width / 28, 8, 10));
        bv_set_colour(cr, pass ? bv_light_palette.beam : white, 1);
        cairo_set_line_width(cr, pass ? 2 : 4.5);
        cairo_stroke(cr);
    }
}
