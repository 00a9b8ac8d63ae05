#include "render/head-views.h"

#include "base/error.h"
#include "head/medium.h"
#include "head/reach.h"
#include "recording/electrodes/array-shape.h"
#include "render/cut.h"
#include "render/label.h"
#include "render/markers.h"

#define CAPTION_HEIGHT 16
#define REACH_MM 102.0 /* the nose's tip */
#define HANDLE_MM 40.0
#define HANDLE_GRIP 7
#define PLACE_GRIP 5
#define IMAGE_SPAN_MM 214.0 /* the template's head is this long */
#define NEAR_MM 8.0         /* to a slice, for what is drawn as lying in it */
#define CAPTION_SIZE 11.5
#define LEAST_CAPTION_SIZE 10
#define CONTACT_ROOM_MM 22.0 /* that is shown around the contacts */

BvHeadScene bv_head_scene_of(const BvEstimate *estimate)
{
    const BvSource *sources = estimate->sources;
    return (BvHeadScene){bv_head_wiring(estimate->head),
                         estimate,
                         TRUE,
                         sources->position,
                         sources->orientation,
                         estimate->n_sources > 1 ? sources + 1 : NULL,
                         !bv_estimate_is_focal(estimate)};
}

BvHeadScene bv_head_scene_of_beam(const BvBeam *beam)
{
    BvHeadScene scene = bv_head_scene_of(beam->beamformer->estimate);
    scene.place = beam->aim.place;
    scene.orientation = beam->orientation;
    scene.second = beam->n_places > 1 ? scene.second : NULL;
    scene.is_widespread &= beam->aim.is_estimate;
    return scene;
}

static gboolean has_contacts(const BvHeadScene *scene)
{
    return scene->wiring && scene->wiring->contacts;
}

static gboolean is_lone_grid(const BvHeadScene *scene)
{
    const BvImplant *implant = has_contacts(scene) ? scene->wiring->implant : NULL;
    return implant && implant->n_arrays == 1 && implant->arrays->kind == BV_ARRAY_GRID;
}

/* A lone grid is seen face on and from two edges, which shows depth under it best. */
static BvViewAxes axes_of(const BvHeadScene *scene, int view)
{
    if (!is_lone_grid(scene))
        return bv_standard_axes[view];
    BvArrayFace face = bv_array_face(scene->wiring->implant->arrays);
    const BvViewAxes of_grid[BV_N_HEAD_VIEWS] = {
        {face.right, face.up, face.outward},
        {face.right, face.outward, bv_vec3_scale(face.up, -1)},
        {face.up, face.outward, face.right},
    };
    return of_grid[view];
}

/* The three views share one scale. Sheets need room on the brain's side alone. */
static void fit_contacts(BvProjection *frame, const BvWiring *wiring)
{
    const BvVec3 axes[] = {frame->axes.right, frame->axes.up, frame->axes.towards_viewer};
    const BvImplant *implant = wiring->implant;
    double widest = 2 * BV_MEDIUM_REACH_MM;
    for (int k = 0; implant && k < 3; k++) {
        double low = INFINITY, high = -INFINITY;
        for (const BvContact *contact = implant->contacts;
             contact < implant->contacts + implant->n_contacts; contact++) {
            double at = bv_vec3_dot(contact->place, axes[k]);
            double deep =
                at + (BV_MEDIUM_REACH_MM - CONTACT_ROOM_MM) * bv_vec3_dot(contact->inward, axes[k]);
            low = MIN(low, MIN(at, deep) - CONTACT_ROOM_MM);
            high = MAX(high, MAX(at, deep) + CONTACT_ROOM_MM);
        }
        frame->centre = bv_vec3_add(frame->centre, (low + high) / 2, axes[k]);
        widest = MAX(widest, high - low);
    }
    frame->px_per_mm = MIN(frame->box.width, frame->box.height) / widest;
    frame->centre = bv_drawn_point(&frame->backdrop, frame->centre);
}

BvProjection bv_head_views_frame(const BvHeadScene *scene, BvRect rect, int view)
{
    double cell = rect.width / BV_N_HEAD_VIEWS, width = MAX(cell - 6, 2),
           height = MAX(rect.height - CAPTION_HEIGHT - 2, 2);
    BvProjection frame = {bv_drawn_backdrop(scene->wiring),
                          axes_of(scene, view),
                          {rect.x + (view + 0.5) * cell - width / 2, rect.y + 1, width, height},
                          .px_per_mm = MAX(MIN(cell - 2, height), 2) / (2 * REACH_MM)};
    if (has_contacts(scene)) {
        fit_contacts(&frame, scene->wiring);
    } else if (frame.backdrop.image) {
        BvBox span = bv_drawn_box(frame.backdrop.image);
        frame.centre = bv_vec3_scale(bv_vec3_add(span.low, 1, span.high), 0.5);
        frame.px_per_mm = MIN(width, height) / IMAGE_SPAN_MM;
    }
    return frame;
}

/* Where an image is cut. */
static BvVec3 point_of(const BvProjection *frame, const BvHeadScene *scene)
{
    gboolean is_unset = !scene->has_place && bv_vec3_length(scene->place) == 0;
    return is_unset && has_contacts(scene) ? frame->centre
                                           : bv_drawn_point(&frame->backdrop, scene->place);
}

static double handle_mm(const BvHeadScene *scene)
{
    return has_contacts(scene) ? HANDLE_MM * 0.6 : HANDLE_MM;
}

static BvVec3 handle_of(const BvProjection *frame, const BvHeadScene *scene)
{
    return bv_vec3_add(point_of(frame, scene), handle_mm(scene),
                       bv_drawn_direction(&frame->backdrop, scene->place, scene->orientation));
}

void bv_head_views_locate(const BvHeadScene *scene, BvRect rect, int view, BvVec3 place, double *x,
                          double *y)
{
    BvProjection frame = bv_head_views_frame(scene, rect, view);
    *x = bv_projection_x(&frame, bv_drawn_point(&frame.backdrop, place));
    *y = bv_projection_y(&frame, bv_drawn_point(&frame.backdrop, place));
}

int bv_head_views_pick(BvRect rect, double x)
{
    return (int)CLAMP((x - rect.x) * BV_N_HEAD_VIEWS / rect.width, 0, BV_N_HEAD_VIEWS - 1);
}

BvVec3 bv_head_views_move(const BvHeadScene *scene, BvRect rect, int view, double x, double y)
{
    BvProjection frame = bv_head_views_frame(scene, rect, view);
    if (frame.backdrop.image || has_contacts(scene)) {
        BvVec3 through = frame.backdrop.image ? point_of(&frame, scene)
                                              : bv_reach_limit(scene->wiring, scene->place);
        return bv_reach_limit(
            scene->wiring,
            bv_drawn_place(&frame.backdrop, bv_projection_point(&frame, x, y, through)));
    }
    BvVec3 flat =
        bv_place_limit(bv_projection_point(&frame, x, y, frame.centre), BV_BRAIN_RADIUS_MM);
    double room = sqrt(MAX(BV_BRAIN_RADIUS_MM * BV_BRAIN_RADIUS_MM - bv_vec3_dot(flat, flat), 0));
    double depth = bv_vec3_dot(scene->place, frame.axes.towards_viewer);
    return bv_vec3_add(flat, CLAMP(depth, -room, room), frame.axes.towards_viewer);
}

gboolean bv_head_views_hit_handle(const BvHeadScene *scene, BvRect rect, int view, double x,
                                  double y)
{
    BvProjection frame = bv_head_views_frame(scene, rect, view);
    BvVec3 base = point_of(&frame, scene), handle = handle_of(&frame, scene);
    return scene->has_place && !scene->is_widespread &&
           hypot(x - bv_projection_x(&frame, handle), y - bv_projection_y(&frame, handle)) <=
               HANDLE_GRIP &&
           hypot(x - bv_projection_x(&frame, base), y - bv_projection_y(&frame, base)) > PLACE_GRIP;
}

BvVec3 bv_head_views_turn(const BvHeadScene *scene, BvRect rect, int view, double x, double y)
{
    BvProjection frame = bv_head_views_frame(scene, rect, view);
    BvVec3 base = bv_drawn_point(&frame.backdrop, scene->place);
    BvVec3 flat =
        bv_place_limit(bv_vec3_scale(bv_vec3_add(bv_projection_point(&frame, x, y, base), -1, base),
                                     1 / handle_mm(scene)),
                       1);
    double out = copysign(sqrt(MAX(1 - bv_vec3_dot(flat, flat), 0)),
                          bv_projection_nearness(&frame, handle_of(&frame, scene), base));
    BvVec3 tip = bv_vec3_add(bv_vec3_add(base, 1, flat), out, frame.axes.towards_viewer);
    return bv_vec3_unit(bv_vec3_add(bv_drawn_place(&frame.backdrop, tip), -1, scene->place));
}

static void trace_brain(cairo_t *cr, const BvProjection *frame, const BvHeadScene *scene)
{
    if (has_contacts(scene))
        cairo_rectangle(cr, frame->box.x, frame->box.y, frame->box.width, frame->box.height);
    else
        bv_circle(cr, bv_projection_x(frame, frame->centre), bv_projection_y(frame, frame->centre),
                  BV_BRAIN_RADIUS_MM * frame->px_per_mm);
}

static void draw_brain(cairo_t *cr, const BvProjection *frame, const BvHeadScene *scene,
                       const BvPalette *palette)
{
    cairo_save(cr);
    trace_brain(cr, frame, scene);
    bv_set_colour(cr, palette->grid, 0.55);
    cairo_fill_preserve(cr);
    cairo_clip(cr);
    if (scene->estimate && bv_estimate_is_focal(scene->estimate))
        bv_cut_draw_hottest(cr, frame, scene->estimate);
    cairo_restore(cr);
}

static void draw_contacts(cairo_t *cr, const BvProjection *frame, const BvWiring *wiring,
                          const BvPalette *palette)
{
    for (int i = 0; i < wiring->n_electrodes; i++)
        bv_circle(cr, bv_projection_x(frame, wiring->contacts[i]),
                  bv_projection_y(frame, wiring->contacts[i]),
                  CLAMP(1.5 * frame->px_per_mm, 1, 2.5));
    bv_set_colour(cr, palette->dim_ink, 1);
    cairo_fill(cr);
}

static void trace_path(cairo_t *cr, const BvProjection *frame, const BvVec3 *points, int count,
                       double mirror)
{
    cairo_new_sub_path(cr);
    for (int i = 0; i < count; i++) {
        BvVec3 point = {points[i].x * mirror, points[i].y, points[i].z};
        cairo_line_to(cr, bv_projection_x(frame, point), bv_projection_y(frame, point));
    }
}

static void draw_head(cairo_t *cr, const BvProjection *frame, const BvWiring *wiring,
                      const BvPalette *palette)
{
    static const BvVec3 nose[] = {{-11, 91.3, 4}, {0, REACH_MM, -26}, {11, 87, -32}},
                        nose_from_top[] = {{-11, 91.3, 0}, {0, REACH_MM, 0}, {11, 91.3, 0}};
    static const BvVec3 ear[] = {
        {91.3, 11, -8}, {97, 12, -7}, {98.5, -2, -18}, {94, -14, -36}, {86, -15, -36}};
    static const BvVec3 ear_from_top[] = {
        {91.3, 11, 0}, {97, 12, 0}, {98.5, -2, 0}, {95, -14, 0}, {91, -15, 0}};
    gboolean from_top = frame->axes.towards_viewer.z > 0,
             from_side = frame->axes.towards_viewer.x != 0;
    bv_circle(cr, bv_projection_x(frame, frame->centre), bv_projection_y(frame, frame->centre),
              BV_SCALP_RADIUS_MM * frame->px_per_mm);
    if (from_top || from_side)
        trace_path(cr, frame, from_top ? nose_from_top : nose, G_N_ELEMENTS(nose), 1);
    for (int side = -1; !from_side && side <= 1; side += 2)
        trace_path(cr, frame, from_top ? ear_from_top : ear, G_N_ELEMENTS(ear), side);
    bv_set_colour(cr, palette->dim_ink, 1);
    cairo_set_line_width(cr, 1.1);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_stroke(cr);
    for (int i = 0; i < wiring->n_electrodes; i++) {
        BvVec3 site = bv_vec3_scale(wiring->directions[i], BV_SCALP_RADIUS_MM);
        if (bv_vec3_dot(site, frame->axes.towards_viewer) > -1)
            bv_circle(cr, bv_projection_x(frame, site), bv_projection_y(frame, site), 1.3);
    }
    cairo_fill(cr);
}

static void draw_dipole(cairo_t *cr, const BvProjection *frame, const BvHeadScene *scene,
                        const BvPalette *palette)
{
    double x = bv_projection_x(frame, point_of(frame, scene)),
           y = bv_projection_y(frame, point_of(frame, scene));
    double dot = frame->backdrop.image ? 3 : 4.5; /* it should hide little of the anatomy */
    double tip_x = bv_projection_x(frame, handle_of(frame, scene)),
           tip_y = bv_projection_y(frame, handle_of(frame, scene));
    for (int pass = 0; pass < 2; pass++) {
        double halo = pass ? 0 : 1.3;
        bv_set_colour(cr, pass ? palette->beam : palette->paper, 1);
        cairo_set_line_width(cr, 2 + 2 * halo);
        cairo_move_to(cr, x, y);
        cairo_line_to(cr, tip_x, tip_y);
        cairo_stroke(cr);
        bv_circle(cr, x, y, dot + halo);
        bv_circle(cr, tip_x, tip_y, 3.2 + halo);
        cairo_fill(cr);
    }
    bv_set_colour(cr, palette->paper, 1);
    if (hypot(tip_x - x, tip_y - y) > PLACE_GRIP)
        bv_circle(cr, tip_x, tip_y, 1.7);
    cairo_fill(cr);
}

/* It has no handle, since only the aim can be dragged. */
static void draw_second(cairo_t *cr, const BvProjection *frame, const BvHeadScene *scene,
                        const BvPalette *palette)
{
    const BvSource *second = scene->second;
    BvVec3 place = bv_drawn_point(&frame->backdrop, second->position),
           tip = bv_vec3_add(
               place, handle_mm(scene) / 2,
               bv_drawn_direction(&frame->backdrop, second->position, second->orientation));
    for (int pass = 0; pass < 2; pass++) {
        double halo = pass ? 0 : 1.3;
        bv_set_colour(cr, pass ? palette->beam : palette->paper, 1);
        cairo_set_line_width(cr, 1.5 + 2 * halo);
        cairo_move_to(cr, bv_projection_x(frame, place), bv_projection_y(frame, place));
        cairo_line_to(cr, bv_projection_x(frame, tip), bv_projection_y(frame, tip));
        cairo_stroke(cr);
        bv_circle(cr, bv_projection_x(frame, place), bv_projection_y(frame, place), 3.5 + halo);
        cairo_fill(cr);
    }
    if (frame->backdrop.image &&
        fabs(bv_projection_nearness(frame, place, point_of(frame, scene))) > NEAR_MM) {
        bv_set_colour(cr, palette->paper, 1); /* hollow, since it lies in another slice */
        bv_circle(cr, bv_projection_x(frame, place), bv_projection_y(frame, place), 2.2);
        cairo_fill(cr);
    }
}

/* A wash over the whole brain, and a ring that can still be dragged. */
static void draw_widespread(cairo_t *cr, const BvProjection *frame, const BvHeadScene *scene,
                            const BvPalette *palette)
{
    if (scene->estimate && scene->estimate->extent == BV_EXTENT_ARTEFACT)
        return;
    if (frame->backdrop.image) {
        bv_cut_draw_wash(cr, frame, point_of(frame, scene), palette);
    } else {
        trace_brain(cr, frame, scene);
        bv_set_colour(cr, palette->beam, 0.16);
        cairo_fill(cr);
    }
    bv_circle(cr, bv_projection_x(frame, point_of(frame, scene)),
              bv_projection_y(frame, point_of(frame, scene)), 4);
    bv_set_colour(cr, palette->beam, 0.7);
    cairo_set_line_width(cr, 1.2);
    cairo_stroke(cr);
}

static void draw_slice(cairo_t *cr, const BvProjection *frame, const BvHeadScene *scene,
                       const BvPalette *palette)
{
    BvVec3 through = point_of(frame, scene);
    bv_cut_draw_image(cr, frame, through);
    if (scene->estimate && bv_estimate_is_focal(scene->estimate))
        bv_cut_draw_scan(cr, frame, through, scene->estimate, palette);
    if (has_contacts(scene))
        bv_mark_electrodes(cr, frame, NULL, (BvElectrodeLook){through, NEAR_MM, NEAR_MM, TRUE},
                           palette);
}

static void name_view(cairo_t *cr, const BvProjection *frame, const BvHeadScene *scene, int view,
                      const BvPalette *palette)
{
    const char *const names[2][BV_N_HEAD_VIEWS] = {
        {_("Top"), _("Back"), _("Left side")}, {_("Face on"), _("Lower edge"), _("Right edge")}};
    const char *name = names[is_lone_grid(scene)][view];
    double x = bv_projection_x(frame, frame->centre), bottom = frame->box.y + frame->box.height;
    BvProjection close = *frame;
    if (!has_contacts(scene)) {
        double side = (frame->backdrop.image ? IMAGE_SPAN_MM : 2 * REACH_MM) * frame->px_per_mm,
               width = MIN(side + 8, frame->box.width + 4);
        close.box =
            (BvRect){x - width / 2, bv_projection_y(frame, frame->centre) - side / 2, width, side};
        bottom = close.box.y + side;
    }
    if (frame->backdrop.image || !is_lone_grid(scene))
        bv_mark_sides(cr, &close, 10.5, palette);
    if (!frame->backdrop.image)
        bv_label(cr, name, x, bottom + 1, (BvLabelStyle){CAPTION_SIZE, palette->dim_ink, 0.5, 0});
    else if (is_lone_grid(scene))
        bv_label(cr, name, x, bottom,
                 (BvLabelStyle){10, palette->ink, 0.5, 1, .backing = &palette->paper});
}

/* One line under all three: whose image it is, and where it is cut. */
static void name_image(cairo_t *cr, const BvHeadScene *scene, BvRect rect, const BvPalette *palette)
{
    BvProjection frame = bv_head_views_frame(scene, rect, 1);
    BvVec3 at = point_of(&frame, scene);
    BvLabelStyle style = {CAPTION_SIZE, palette->dim_ink, 0.5, 0};
    g_autofree char *where = g_strdup_printf(
        frame.backdrop.is_template ? _("cut at MNI %s, %s, %s") : _("cut at %s, %s, %s"),
        bv_text_whole(at.x).text, bv_text_whole(at.y).text, bv_text_whole(at.z).text);
    g_autofree char *rest = g_strconcat(" · ", where, scene->takes_projections ? " · " : NULL,
                                        _("places are projected from every depth"), NULL);
    double room = rect.width - bv_label(NULL, rest, 0, 0, style).width - 8;
    g_autofree char *text =
        g_strconcat(bv_drawn_owner(&frame.backdrop, style.size, room), rest, NULL);
    if (bv_label(NULL, text, 0, 0, style).width > rect.width)
        style.size = LEAST_CAPTION_SIZE;
    double height = has_contacts(scene) ? frame.box.height : IMAGE_SPAN_MM * frame.px_per_mm;
    bv_label(cr, text, rect.x + rect.width / 2,
             bv_projection_y(&frame, frame.centre) + height / 2 + 1, style);
}

void bv_head_views_draw(cairo_t *cr, const BvHeadScene *scene, BvRect rect,
                        const BvPalette *palette)
{
    for (int view = 0; view < BV_N_HEAD_VIEWS; view++) {
        BvProjection frame = bv_head_views_frame(scene, rect, view);
        const BvPalette *colours = bv_cut_palette(&frame, palette);
        if (frame.backdrop.image) {
            draw_slice(cr, &frame, scene, colours);
        } else {
            draw_brain(cr, &frame, scene, colours);
            (has_contacts(scene) ? draw_contacts : draw_head)(cr, &frame, scene->wiring, colours);
        }
        if (scene->second)
            draw_second(cr, &frame, scene, colours);
        if (scene->has_place)
            (scene->is_widespread ? draw_widespread : draw_dipole)(cr, &frame, scene, colours);
        name_view(cr, &frame, scene, view, colours);
        if (frame.backdrop.image && view == 0)
            name_image(cr, scene, rect, palette);
    }
}
