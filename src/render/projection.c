#include "render/projection.h"

#include "base/error.h"
#include "render/label.h"

const BvViewAxes bv_standard_axes[BV_N_STANDARD_AXES] = {
    {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
    {{1, 0, 0}, {0, 0, 1}, {0, -1, 0}},
    {{0, -1, 0}, {0, 0, 1}, {-1, 0, 0}},
};

gboolean bv_draws_for_window(void)
{
    return g_main_context_is_owner(g_main_context_default());
}

BvBackdrop bv_drawn_backdrop(const BvWiring *wiring)
{
    return wiring ? bv_backdrop_of(wiring, !bv_draws_for_window()) : (BvBackdrop){0};
}

BvVec3 bv_drawn_point(const BvBackdrop *backdrop, BvVec3 place)
{
    return backdrop->image ? bv_backdrop_point(backdrop, place) : place;
}

BvVec3 bv_drawn_place(const BvBackdrop *backdrop, BvVec3 point)
{
    return backdrop->image ? bv_backdrop_place(backdrop, point) : point;
}

BvVec3 bv_drawn_electrode(const BvBackdrop *backdrop, int electrode)
{
    const BvWiring *wiring = backdrop->wiring;
    return backdrop->image    ? bv_backdrop_electrode(backdrop, electrode)
           : wiring->contacts ? wiring->contacts[electrode]
                              : bv_vec3_scale(wiring->directions[electrode], BV_SCALP_RADIUS_MM);
}

BvVec3 bv_drawn_direction(const BvBackdrop *backdrop, BvVec3 place, BvVec3 orientation)
{
    BvVec3 step = bv_vec3_add(bv_drawn_point(backdrop, bv_vec3_add(place, 1, orientation)), -1,
                              bv_drawn_point(backdrop, place));
    return bv_vec3_scale(bv_vec3_unit(step), bv_vec3_length(orientation));
}

BvBox bv_drawn_box(const BvVolume *image)
{
    BvBox box = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (int corner = 0; corner < 8; corner++) {
        BvVec3 at = bv_affine_apply(&image->to_mm, (BvVec3){corner & 1 ? image->size[0] - 1 : 0,
                                                            corner & 2 ? image->size[1] - 1 : 0,
                                                            corner & 4 ? image->size[2] - 1 : 0});
        box = (BvBox){{MIN(box.low.x, at.x), MIN(box.low.y, at.y), MIN(box.low.z, at.z)},
                      {MAX(box.high.x, at.x), MAX(box.high.y, at.y), MAX(box.high.z, at.z)}};
    }
    return box;
}

const char *bv_drawn_owner(const BvBackdrop *backdrop, double size, double width)
{
    const char *whole =
        backdrop->is_template ? _("Template, not this patient") : _("The patient’s own image");
    if (bv_label(NULL, whole, 0, 0, (BvLabelStyle){size}).width <= width)
        return whole;
    return backdrop->is_template ? C_("brain", "Template") : _("Own image");
}

double bv_projection_x(const BvProjection *view, BvVec3 point)
{
    return view->box.x + view->box.width / 2 +
           view->px_per_mm * bv_vec3_dot(bv_vec3_add(point, -1, view->centre), view->axes.right);
}

double bv_projection_y(const BvProjection *view, BvVec3 point)
{
    return view->box.y + view->box.height / 2 -
           view->px_per_mm * bv_vec3_dot(bv_vec3_add(point, -1, view->centre), view->axes.up);
}

BvVec3 bv_projection_point(const BvProjection *view, double x, double y, BvVec3 through)
{
    BvVec3 across = bv_vec3_add(through, (x - bv_projection_x(view, through)) / view->px_per_mm,
                                view->axes.right);
    return bv_vec3_add(across, (bv_projection_y(view, through) - y) / view->px_per_mm,
                       view->axes.up);
}

double bv_projection_nearness(const BvProjection *view, BvVec3 point, BvVec3 other)
{
    return bv_vec3_dot(bv_vec3_add(point, -1, other), view->axes.towards_viewer);
}
