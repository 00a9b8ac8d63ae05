#include "render/markers.h"

#include "base/error.h"
#include "render/label.h"

#define ARROW 24
#define NAME_SIZE 10

gboolean bv_marks_place(const BvEstimate *found)
{
    /* A scan that the reader chose by name is shown whatever it is worth. */
    return bv_estimate_is_focal(found) ||
           (found->method != BV_LOCALIZER_AUTO && found->extent != BV_EXTENT_ARTEFACT);
}

void bv_mark_no_place(cairo_t *cr, const BvProjection *view, const BvEstimate *found,
                      const BvPalette *palette)
{
    bv_label(cr, found->extent == BV_EXTENT_ARTEFACT ? _("Artefact") : _("No focus"),
             bv_projection_x(view, view->centre), bv_projection_y(view, view->centre),
             (BvLabelStyle){12, palette->beam, 0.5, 0.5, .backing = &palette->paper});
}

void bv_mark_region(cairo_t *cr, const BvProjection *view, const BvLayer *region,
                    const BvPalette *palette)
{
    /* Half its height, so that a small region which the blur has flattened is not lost. */
    double peak = 0.5, width = CLAMP(view->box.width / 140, 1, 1.8);
    for (int i = 0; i < region->values->rows * region->values->cols; i++)
        peak = MAX(peak, region->values->data[i]);
    cairo_save(cr);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    bv_layer_trace(cr, region, peak / 2);
    bv_set_colour(cr, palette->paper, 0.7);
    cairo_set_line_width(cr, 1.9 * width);
    cairo_stroke_preserve(cr);
    bv_set_colour(cr, palette->beam, 1);
    cairo_set_line_width(cr, width);
    cairo_stroke(cr);
    cairo_restore(cr);
}

void bv_mark_dipole(cairo_t *cr, const BvProjection *view, const BvSource *source, gboolean is_here,
                    const BvPalette *palette)
{
    BvVec3 point = bv_drawn_point(&view->backdrop, source->position),
           way = bv_drawn_direction(&view->backdrop, source->position, source->orientation);
    double x = bv_projection_x(view, point), y = bv_projection_y(view, point);
    double arrow = MIN(ARROW, view->box.width / 7);
    double dx = arrow * bv_vec3_dot(way, view->axes.right),
           dy = -arrow * bv_vec3_dot(way, view->axes.up);
    double length = hypot(dx, dy), barb = length > 9 ? 5 / length : 0;
    cairo_save(cr);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    for (int pass = 0; pass < 2; pass++) { /* on a halo */
        bv_set_colour(cr, pass ? palette->beam : palette->paper, is_here ? 1 : 0.6);
        cairo_set_line_width(cr, pass ? 2 : 4);
        cairo_move_to(cr, x, y);
        cairo_rel_line_to(cr, dx, dy);
        cairo_move_to(cr, x + dx - barb * (dx + 0.7 * dy), y + dy - barb * (dy - 0.7 * dx));
        cairo_line_to(cr, x + dx, y + dy);
        cairo_rel_line_to(cr, -barb * (dx - 0.7 * dy), -barb * (dy + 0.7 * dx));
        bv_circle(cr, x, y, 3);
        cairo_stroke(cr);
    }
    bv_set_colour(cr, is_here ? palette->beam : palette->paper, 1);
    bv_circle(cr, x, y, 2.2);
    cairo_fill(cr);
    cairo_restore(cr);
}

static gboolean overlaps(BvRect box, const GArray *taken)
{
    for (guint i = 0; i < taken->len; i++) {
        const BvRect *other = &g_array_index(taken, BvRect, i);
        if (box.x < other->x + other->width + 2 && other->x < box.x + box.width + 2 &&
            box.y < other->y + other->height && other->y < box.y + box.height)
            return TRUE;
    }
    return FALSE;
}

static gboolean is_within(BvRect box, BvRect outer)
{
    return box.x >= outer.x - 2 && box.x + box.width <= outer.x + outer.width + 2 &&
           box.y >= outer.y - 2 && box.y + box.height <= outer.y + outer.height + 2;
}

static void take(GArray *taken, const BvProjection *view, BvVec3 point, double radius)
{
    BvRect square = {bv_projection_x(view, point) - radius, bv_projection_y(view, point) - radius,
                     2 * radius, 2 * radius};
    g_array_append_val(taken, square);
}

/* Outwards, where the heat is not, unless the scalp's outline would strike it through; and only
 * where it covers nothing that is `taken`. */
static void name_electrode(cairo_t *cr, const BvProjection *view, int electrode, gboolean has_plate,
                           GArray *taken, const BvPalette *palette)
{
    const BvBackdrop *backdrop = &view->backdrop;
    const char *name = backdrop->wiring->names[electrode];
    BvVec3 point = bv_drawn_electrode(backdrop, electrode);
    double x = bv_projection_x(view, point), y = bv_projection_y(view, point);
    double dx = x - bv_projection_x(view, view->centre),
           dy = y - bv_projection_y(view, view->centre);
    double to_outline = BV_SCALP_RADIUS_MM * view->px_per_mm - hypot(dx, dy);
    gboolean is_hemmed =
        !backdrop->image && !backdrop->wiring->contacts && to_outline > 3 && to_outline < 24;
    for (int quarter = 0; quarter < 4; quarter++) {
        double angle = atan2(dy, dx) + (is_hemmed ? G_PI : 0) + quarter * G_PI / 2;
        BvLabelStyle style = {NAME_SIZE, palette->ink, 0.5 - 0.5 * CLAMP(2 * cos(angle), -1, 1),
                              0.5 - 0.5 * CLAMP(2 * sin(angle), -1, 1)};
        double at_x = x + 5 * cos(angle), at_y = y + 3 * sin(angle);
        BvRect box = bv_label(NULL, name, at_x, at_y, style);
        if (!is_within(box, view->box))
            continue;
        if (overlaps(box, taken))
            return;
        if (has_plate)
            bv_fill_rect(cr, (BvRect){box.x - 1, box.y + 1, box.width + 2, box.height - 2},
                         palette->paper, 0.75);
        bv_label(cr, name, at_x, at_y, style);
        g_array_append_val(taken, box);
        return;
    }
}

static gboolean is_solid(const BvProjection *view, BvVec3 point, const BvElectrodeLook *look)
{
    double nearness = bv_projection_nearness(view, point, look->through);
    return nearness >= -look->behind_mm && nearness <= look->before_mm;
}

void bv_mark_electrodes(cairo_t *cr, const BvProjection *view, const BvEstimate *found,
                        BvElectrodeLook look, const BvPalette *palette)
{
    const BvBackdrop *backdrop = &view->backdrop;
    double scale = CLAMP(view->box.width / BV_NAMED_SIZE, 0.65, 1);
    g_autoptr(GArray) taken = g_array_new(FALSE, FALSE, sizeof(BvRect));
    for (int i = 0; found && i < found->n_sources; i++)
        take(taken, view, bv_drawn_point(backdrop, found->sources[i].position), 5);
    for (int i = 0; i < backdrop->wiring->n_electrodes; i++) {
        BvVec3 point = bv_drawn_electrode(backdrop, i);
        gboolean is_near = is_solid(view, point, &look);
        double x = bv_projection_x(view, point), y = bv_projection_y(view, point);
        if (is_near)
            take(taken, view, point, 0.5);
        if (is_near && backdrop->image) {
            bv_set_colour(cr, palette->paper, 0.9);
            bv_circle(cr, x, y, 3.1 * scale);
            cairo_fill(cr);
        }
        if (is_near || look.shows_others) {
            bv_set_colour(cr, palette->ink, is_near ? 0.9 : backdrop->image ? 0.45 : 0.25);
            bv_circle(cr, x, y, (is_near ? 2 : 1.5) * scale);
            cairo_fill(cr);
        }
    }
    for (int i = 0; look.has_names && i < backdrop->wiring->n_electrodes; i++)
        if (is_solid(view, bv_drawn_electrode(backdrop, i), &look))
            name_electrode(cr, view, i, look.has_plates, taken, palette);
}

const char *bv_side_letter(BvVec3 direction)
{
    if (fabs(direction.z) > MAX(fabs(direction.x), fabs(direction.y)))
        return direction.z > 0 ? C_("superior", "S") : C_("inferior", "I");
    if (fabs(direction.x) > fabs(direction.y))
        return direction.x < 0 ? C_("left side", "L") : C_("right side", "R");
    return direction.y > 0 ? C_("anterior", "A") : C_("posterior", "P");
}

void bv_mark_sides(cairo_t *cr, const BvProjection *view, double size, const BvPalette *palette)
{
    BvRect box = view->box;
    gboolean is_on_image = view->backdrop.image && view->backdrop.wiring->contacts;
    double inset = MAX(0.07 * box.width, 0.65 * size);
    BvLabelStyle style = {size, palette->ink,    0.5,
                          0.5,  .is_bold = TRUE, .backing = is_on_image ? &palette->paper : NULL};
    for (int side = -1; side <= 1; side += 2)
        bv_label(cr, bv_side_letter(bv_vec3_scale(view->axes.right, side)),
                 box.x + box.width / 2 + side * (box.width / 2 - inset), box.y + inset, style);
}
