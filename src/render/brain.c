#include "render/brain.h"

#include "base/error.h"
#include "render/label.h"
#include "render/markers.h"
#include "render/relief.h"
#include "render/slices.h"

#define SPAN_MM 236.0  /* holds the scalp's electrodes and their names */
#define FAR_SIDE_MM 12 /* behind the middle */
#define SIDE_ON 0.85   /* the cosine of the angle within which only one hemisphere is seen */
#define MOST_NAMES 40

static const BvVec3 middle = {0, -17, 10};

gboolean bv_brain_is_shown(const BvEstimate *found)
{
    return bv_drawn_backdrop(bv_head_wiring(found->head)).brain != NULL;
}

BvViewpoint bv_brain_facing(const BvEstimate *found)
{
    BvBackdrop backdrop = bv_drawn_backdrop(bv_head_wiring(found->head));
    BvVec3 out = bv_vec3_add(bv_drawn_point(&backdrop, found->sources[0].position), -1, middle);
    /* The views that an atlas has are the easiest to read. */
    if (!bv_marks_place(found) || (out.z > 0 && fabs(out.x) < 0.6 * out.z) || fabs(out.x) < 8)
        return (BvViewpoint){0, 90};
    return (BvViewpoint){copysign(90, out.x), out.z > 30 ? 30 : 0};
}

BvViewpoint bv_brain_turned(BvViewpoint turn, double right, double down)
{
    return (BvViewpoint){remainder(turn.around - right, 360), CLAMP(turn.up + down, -90, 90)};
}

static BvViewAxes axes_of(BvViewpoint turn)
{
    double around = bv_radians(turn.around), up = bv_radians(turn.up);
    BvVec3 level = {sin(around), -cos(around), 0}, vertex = {0, 0, 1};
    return (BvViewAxes){{cos(around), sin(around), 0},
                        bv_vec3_add(bv_vec3_scale(vertex, cos(up)), -sin(up), level),
                        bv_vec3_add(bv_vec3_scale(level, cos(up)), sin(up), vertex)};
}

const char *bv_brain_say_turn(BvViewpoint turn)
{
    BvVec3 eye = axes_of(turn).towards_viewer;
    if (fabs(eye.z) > MAX(fabs(eye.x), fabs(eye.y)))
        return eye.z > 0 ? _("From above") : _("From below");
    if (fabs(eye.x) > fabs(eye.y))
        return eye.x < 0 ? _("From the left") : _("From the right");
    return eye.y > 0 ? _("From the front") : _("From behind");
}

static gboolean is_on_near_side(const BvProjection *view, BvVec3 point)
{
    /* Seen from the side, the midline parts the near from the far. */
    return bv_projection_nearness(view, point, middle) >
           -FAR_SIDE_MM * (1.2 - fabs(view->axes.towards_viewer.x));
}

/* Its shadow along the line of sight, which is paler where it lies in the far half. */
static void draw_region(cairo_t *cr, const BvProjection *view, const BvEstimate *found,
                        const BvPalette *palette)
{
    const BvGrid *grid = found->grid;
    double spacing = grid->spacing_mm * view->px_per_mm,
           cell = MAX(spacing / 3, view->box.width / 150), radius = 0.71 * MAX(spacing, cell);
    g_auto(BvLayer) shadow = bv_layer_new(view->box, cell), tint = bv_layer_new(view->box, cell);
    for (guint p = 0; p < grid->places->len; p++) {
        if (!found->region[p])
            continue;
        BvVec3 point = bv_drawn_point(&view->backdrop, BV_GRID_PLACE(grid, p));
        double x = bv_projection_x(view, point), y = bv_projection_y(view, point);
        bv_layer_raise(&shadow, x, y, radius, 1);
        bv_layer_raise(&tint, x, y, radius, is_on_near_side(view, point) ? 1 : 0.25);
    }
    bv_layer_blur(&shadow, 6);
    bv_layer_blur(&tint, 6);
    bv_layer_tint(cr, &tint, palette->beam, 0.35);
    bv_mark_region(cr, view, &shadow, palette);
}

static gboolean is_from_the_side(const BvProjection *view)
{
    return fabs(view->axes.towards_viewer.x) > SIDE_ON;
}

/* L and R stand at the rim, where their axis points. Seen end on, the caption names the side. */
static void draw_sides(cairo_t *cr, const BvProjection *view, const BvPalette *palette)
{
    BvRect box = view->box;
    double size = box.width < BV_NAMED_SIZE ? 11 : 14, right = view->axes.right.x,
           up = view->axes.up.x;
    if (is_from_the_side(view)) {
        bv_mark_sides(cr, view, size, palette);
        return;
    }
    double reach = MIN((box.width / 2 - 7) / fabs(right), (box.height / 2 - 24) / fabs(up));
    for (int side = -1; side <= 1; side += 2)
        bv_label(cr, bv_side_letter((BvVec3){side}), box.x + box.width / 2 + side * reach * right,
                 box.y + box.height / 2 - side * reach * up,
                 (BvLabelStyle){size, palette->ink, 0.5, 0.5, .is_bold = TRUE,
                                .backing = &palette->paper});
}

static void draw_caption(cairo_t *cr, const BvProjection *view, BvViewpoint turn,
                         const BvPalette *palette)
{
    const char *hemisphere =
        view->axes.towards_viewer.x < 0 ? _("Left hemisphere") : _("Right hemisphere");
    bv_slices_draw_caption(cr, view->box,
                           is_from_the_side(view) ? hemisphere : bv_brain_say_turn(turn), palette);
    bv_slices_draw_owner(cr, view, palette);
}

void bv_brain_draw(cairo_t *cr, const BvEstimate *found, BvViewpoint turn, BvRect cell,
                   const BvPalette *palette)
{
    const BvWiring *wiring = bv_head_wiring(found->head);
    BvRect box = bv_slices_box(cell);
    BvProjection view = {bv_drawn_backdrop(wiring), axes_of(turn), box, middle,
                         box.width / SPAN_MM};
    if (!view.backdrop.brain)
        return;
    bv_relief_draw(cr, &view, palette);
    if (bv_estimate_is_focal(found))
        draw_region(cr, &view, found, palette);
    bv_mark_electrodes(
        cr, &view, found,
        (BvElectrodeLook){middle, FAR_SIDE_MM, INFINITY, .shows_others = wiring->contacts != NULL,
                          .has_names = !wiring->contacts && box.width >= BV_NAMED_SIZE &&
                                       wiring->n_electrodes <= MOST_NAMES,
                          .has_plates = TRUE},
        palette);
    for (int i = 0; bv_marks_place(found) && i < found->n_sources; i++)
        bv_mark_dipole(
            cr, &view, &found->sources[i],
            is_on_near_side(&view, bv_drawn_point(&view.backdrop, found->sources[i].position)),
            palette);
    if (!bv_marks_place(found))
        bv_mark_no_place(cr, &view, found, palette);
    draw_sides(cr, &view, palette);
    draw_caption(cr, &view, turn, palette);
}
