#include "render/head-views.h"

#include "base/error.h"
#include "head/medium.h"
#include "head/reach.h"
#include "recording/electrodes/array-shape.h"
#include "render/label.h"

#define CAPTION_HEIGHT 16
#define REACH_MM 102.0 /* the nose's tip */
#define HANDLE_MM 40.0
#define HANDLE_GRIP 7
#define PLACE_GRIP 5
#define FAINTEST_HEAT 0.01
#define CONTACT_ROOM_MM 22.0 /* that is shown around the contacts */

typedef struct {
    BvVec3 right, up, towards_viewer;
    const char *caption;
} View;

static const View views[BV_N_HEAD_VIEWS] = {
    {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, N_("Top")},
    {{1, 0, 0}, {0, 0, 1}, {0, -1, 0}, N_("Back")},
    {{0, -1, 0}, {0, 0, 1}, {-1, 0, 0}, N_("Left side")},
};

typedef struct {
    View view;
    BvVec3 centre;
    double half_width, half_height; /* in pixels */
    double x, y, px_per_mm;
} Frame;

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

/* A lone grid is seen face on and from two edges, which shows depth under it best. */
static View view_of_contacts(const BvWiring *wiring, int view)
{
    const BvImplant *implant = wiring->implant;
    if (!implant || implant->n_arrays > 1 || implant->arrays->kind != BV_ARRAY_GRID)
        return views[view];
    BvArrayFace face = bv_array_face(implant->arrays);
    const View of_grid[BV_N_HEAD_VIEWS] = {
        {face.right, face.up, face.outward, N_("Face on")},
        {face.right, face.outward, bv_vec3_scale(face.up, -1), N_("Lower edge")},
        {face.up, face.outward, face.right, N_("Right edge")},
    };
    return of_grid[view];
}

/* The three views share one scale. Sheets need room on the brain's side alone. */
static void fit_contacts(Frame *frame, const BvWiring *wiring)
{
    const BvVec3 axes[] = {frame->view.right, frame->view.up, frame->view.towards_viewer};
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
    frame->px_per_mm = 2 * MIN(frame->half_width, frame->half_height) / widest;
}

static Frame frame_of(const BvHeadScene *scene, BvRect rect, int view)
{
    double width = rect.width / BV_N_HEAD_VIEWS, height = rect.height - CAPTION_HEIGHT;
    Frame frame = {has_contacts(scene) ? view_of_contacts(scene->wiring, view) : views[view],
                   {0},
                   MAX(width / 2 - 3, 1),
                   MAX(height / 2 - 1, 1),
                   rect.x + (view + 0.5) * width,
                   rect.y + height / 2,
                   MAX(MIN(width, height) / 2 - 1, 1) / REACH_MM};
    if (has_contacts(scene))
        fit_contacts(&frame, scene->wiring);
    return frame;
}

static double x_of(const Frame *frame, BvVec3 place)
{
    return frame->x +
           frame->px_per_mm * bv_vec3_dot(bv_vec3_add(place, -1, frame->centre), frame->view.right);
}

static double y_of(const Frame *frame, BvVec3 place)
{
    return frame->y -
           frame->px_per_mm * bv_vec3_dot(bv_vec3_add(place, -1, frame->centre), frame->view.up);
}

/* In the view's plane through the centre. */
static BvVec3 place_at(const Frame *frame, double x, double y)
{
    return bv_vec3_add(
        bv_vec3_add(frame->centre, (x - frame->x) / frame->px_per_mm, frame->view.right),
        (frame->y - y) / frame->px_per_mm, frame->view.up);
}

static double handle_mm(const BvHeadScene *scene)
{
    return has_contacts(scene) ? HANDLE_MM * 0.6 : HANDLE_MM;
}

static BvVec3 handle_of(const BvHeadScene *scene)
{
    return bv_vec3_add(scene->place, handle_mm(scene), scene->orientation);
}

void bv_head_views_locate(const BvHeadScene *scene, BvRect rect, int view, BvVec3 place, double *x,
                          double *y)
{
    Frame frame = frame_of(scene, rect, view);
    *x = x_of(&frame, place);
    *y = y_of(&frame, place);
}

int bv_head_views_pick(BvRect rect, double x)
{
    return (int)CLAMP((x - rect.x) * BV_N_HEAD_VIEWS / rect.width, 0, BV_N_HEAD_VIEWS - 1);
}

BvVec3 bv_head_views_move(const BvHeadScene *scene, BvRect rect, int view, double x, double y)
{
    Frame frame = frame_of(scene, rect, view);
    if (has_contacts(scene)) {
        BvVec3 present = bv_reach_limit(scene->wiring, scene->place);
        double depth =
            bv_vec3_dot(bv_vec3_add(present, -1, frame.centre), frame.view.towards_viewer);
        return bv_reach_limit(
            scene->wiring, bv_vec3_add(place_at(&frame, x, y), depth, frame.view.towards_viewer));
    }
    BvVec3 flat = bv_place_limit(place_at(&frame, x, y), BV_BRAIN_RADIUS_MM);
    double room = sqrt(MAX(BV_BRAIN_RADIUS_MM * BV_BRAIN_RADIUS_MM - bv_vec3_dot(flat, flat), 0));
    double depth = bv_vec3_dot(scene->place, frame.view.towards_viewer);
    return bv_vec3_add(flat, CLAMP(depth, -room, room), frame.view.towards_viewer);
}

gboolean bv_head_views_hit_handle(const BvHeadScene *scene, BvRect rect, int view, double x,
                                  double y)
{
    Frame frame = frame_of(scene, rect, view);
    BvVec3 handle = handle_of(scene);
    return scene->has_place && !scene->is_widespread &&
           hypot(x - x_of(&frame, handle), y - y_of(&frame, handle)) <= HANDLE_GRIP &&
           hypot(x - x_of(&frame, scene->place), y - y_of(&frame, scene->place)) > PLACE_GRIP;
}

BvVec3 bv_head_views_turn(const BvHeadScene *scene, BvRect rect, int view, double x, double y)
{
    Frame frame = frame_of(scene, rect, view);
    BvVec3 base = place_at(&frame, x_of(&frame, scene->place), y_of(&frame, scene->place));
    BvVec3 flat = bv_place_limit(
        bv_vec3_scale(bv_vec3_add(place_at(&frame, x, y), -1, base), 1 / handle_mm(scene)), 1);
    double out = copysign(sqrt(MAX(1 - bv_vec3_dot(flat, flat), 0)),
                          bv_vec3_dot(scene->orientation, frame.view.towards_viewer));
    return bv_vec3_add(flat, out, frame.view.towards_viewer);
}

/* Along each line of sight, the hottest place's heat. */
static void draw_heat(cairo_t *cr, const Frame *frame, const BvEstimate *estimate)
{
    static const BvColour ramp[] = {0xFCE49A, 0xFBB040, 0xE8541E};
    const BvGrid *grid = estimate->grid;
    double cell = grid->spacing_mm * frame->px_per_mm;
    int middle = (int)(MAX(frame->half_width, frame->half_height) / cell) + 1,
        size = 2 * middle + 1;
    /* The cells are centred on a place of the grid. */
    double x = frame->x + remainder(x_of(frame, BV_GRID_PLACE(grid, 0)) - frame->x, cell);
    double y = frame->y + remainder(y_of(frame, BV_GRID_PLACE(grid, 0)) - frame->y, cell);
    g_autoptr(BvMatrix) cells = bv_matrix_new(size, size);
    for (guint p = 0; p < grid->places->len; p++) {
        if (estimate->heat[p] < FAINTEST_HEAT)
            continue;
        long col = middle + lround((x_of(frame, BV_GRID_PLACE(grid, p)) - x) / cell);
        long row = middle + lround((y_of(frame, BV_GRID_PLACE(grid, p)) - y) / cell);
        if (MIN(col, row) >= 0 && MAX(col, row) < size)
            BV_AT(cells, row, col) = MAX(BV_AT(cells, row, col), estimate->heat[p]);
    }
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, size, size);
    cairo_surface_flush(image);
    for (int row = 0; row < size; row++) {
        guint32 *out = (guint32 *)(cairo_image_surface_get_data(image) +
                                   (gsize)row * cairo_image_surface_get_stride(image));
        for (int col = 0; col < size; col++) {
            double heat = BV_AT(cells, row, col);
            guint32 alpha = (guint32)(235 * MIN(1.8 * heat, 1));
            out[col] = (bv_blend(0, bv_ramp(ramp, G_N_ELEMENTS(ramp), heat), alpha) & 0xFFFFFF) |
                       alpha << 24;
        }
    }
    cairo_surface_mark_dirty(image);
    cairo_translate(cr, x, y);
    cairo_scale(cr, cell, cell);
    bv_paint_smoothly(cr, image, -size / 2.0, -size / 2.0);
    cairo_surface_destroy(image);
}

static void trace_brain(cairo_t *cr, const Frame *frame, const BvHeadScene *scene)
{
    if (has_contacts(scene))
        cairo_rectangle(cr, frame->x - frame->half_width, frame->y - frame->half_height,
                        2 * frame->half_width, 2 * frame->half_height);
    else
        bv_circle(cr, frame->x, frame->y, BV_BRAIN_RADIUS_MM * frame->px_per_mm);
}

static void draw_brain(cairo_t *cr, const Frame *frame, const BvHeadScene *scene,
                       const BvPalette *palette)
{
    cairo_save(cr);
    trace_brain(cr, frame, scene);
    bv_set_colour(cr, palette->grid, 0.55);
    cairo_fill_preserve(cr);
    cairo_clip(cr);
    if (scene->estimate && bv_estimate_is_focal(scene->estimate))
        draw_heat(cr, frame, scene->estimate);
    cairo_restore(cr);
}

static void draw_contacts(cairo_t *cr, const Frame *frame, const BvWiring *wiring,
                          const BvPalette *palette)
{
    for (int i = 0; i < wiring->n_electrodes; i++)
        bv_circle(cr, x_of(frame, wiring->contacts[i]), y_of(frame, wiring->contacts[i]),
                  CLAMP(1.5 * frame->px_per_mm, 1, 2.5));
    bv_set_colour(cr, palette->dim_ink, 1);
    cairo_fill(cr);
}

static void trace_path(cairo_t *cr, const Frame *frame, const BvVec3 *points, int count,
                       double mirror)
{
    cairo_new_sub_path(cr);
    for (int i = 0; i < count; i++) {
        BvVec3 point = {points[i].x * mirror, points[i].y, points[i].z};
        cairo_line_to(cr, x_of(frame, point), y_of(frame, point));
    }
}

static void draw_head(cairo_t *cr, const Frame *frame, const BvWiring *wiring,
                      const BvPalette *palette)
{
    static const BvVec3 nose[] = {{-11, 91.3, 4}, {0, REACH_MM, -26}, {11, 87, -32}},
                        nose_from_top[] = {{-11, 91.3, 0}, {0, REACH_MM, 0}, {11, 91.3, 0}};
    static const BvVec3 ear[] = {
        {91.3, 11, -8}, {97, 12, -7}, {98.5, -2, -18}, {94, -14, -36}, {86, -15, -36}};
    static const BvVec3 ear_from_top[] = {
        {91.3, 11, 0}, {97, 12, 0}, {98.5, -2, 0}, {95, -14, 0}, {91, -15, 0}};
    gboolean from_top = frame->view.towards_viewer.z > 0,
             from_side = frame->view.towards_viewer.x != 0;
    bv_circle(cr, frame->x, frame->y, BV_SCALP_RADIUS_MM * frame->px_per_mm);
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
        if (bv_vec3_dot(site, frame->view.towards_viewer) > -1)
            bv_circle(cr, x_of(frame, site), y_of(frame, site), 1.3);
    }
    cairo_fill(cr);
}

static void draw_dipole(cairo_t *cr, const Frame *frame, const BvHeadScene *scene,
                        const BvPalette *palette)
{
    double x = x_of(frame, scene->place), y = y_of(frame, scene->place);
    double tip_x = x_of(frame, handle_of(scene)), tip_y = y_of(frame, handle_of(scene));
    for (int pass = 0; pass < 2; pass++) {
        double halo = pass ? 0 : 1.3;
        bv_set_colour(cr, pass ? palette->beam : palette->paper, 1);
        cairo_set_line_width(cr, 2 + 2 * halo);
        cairo_move_to(cr, x, y);
        cairo_line_to(cr, tip_x, tip_y);
        cairo_stroke(cr);
        bv_circle(cr, x, y, 4.5 + halo);
        bv_circle(cr, tip_x, tip_y, 3.2 + halo);
        cairo_fill(cr);
    }
    bv_set_colour(cr, palette->paper, 1);
    if (hypot(tip_x - x, tip_y - y) > PLACE_GRIP)
        bv_circle(cr, tip_x, tip_y, 1.7);
    cairo_fill(cr);
}

/* It has no handle, since only the aim can be dragged. */
static void draw_second(cairo_t *cr, const Frame *frame, const BvHeadScene *scene,
                        const BvPalette *palette)
{
    BvVec3 place = scene->second->position,
           tip = bv_vec3_add(place, handle_mm(scene) / 2, scene->second->orientation);
    for (int pass = 0; pass < 2; pass++) {
        double halo = pass ? 0 : 1.3;
        bv_set_colour(cr, pass ? palette->beam : palette->paper, 1);
        cairo_set_line_width(cr, 1.5 + 2 * halo);
        cairo_move_to(cr, x_of(frame, place), y_of(frame, place));
        cairo_line_to(cr, x_of(frame, tip), y_of(frame, tip));
        cairo_stroke(cr);
        bv_circle(cr, x_of(frame, place), y_of(frame, place), 3.5 + halo);
        cairo_fill(cr);
    }
}

/* A wash over the whole brain, and a ring that can still be dragged. */
static void draw_widespread(cairo_t *cr, const Frame *frame, const BvHeadScene *scene,
                            const BvPalette *palette)
{
    if (scene->estimate && scene->estimate->extent == BV_EXTENT_ARTEFACT)
        return;
    trace_brain(cr, frame, scene);
    bv_set_colour(cr, palette->beam, 0.16);
    cairo_fill(cr);
    bv_circle(cr, x_of(frame, scene->place), y_of(frame, scene->place), 4);
    bv_set_colour(cr, palette->beam, 0.7);
    cairo_set_line_width(cr, 1.2);
    cairo_stroke(cr);
}

static void name_view(cairo_t *cr, const Frame *frame, const BvHeadScene *scene,
                      const BvPalette *palette)
{
    double radius =
        has_contacts(scene) ? frame->half_height : BV_SCALP_RADIUS_MM * frame->px_per_mm;
    double aside = has_contacts(scene) ? frame->half_width - 8 : 0.92 * radius;
    BvLabelStyle style = {11.5, palette->dim_ink, 0.5, .align_y = 0.5};
    bv_label(cr, _(frame->view.caption), frame->x,
             frame->y + radius + CAPTION_HEIGHT * (has_contacts(scene) ? 0.55 : 0.7), style);
    if (frame->view.right.x == 1) {
        bv_label(cr, C_("side", "L"), frame->x - aside, frame->y - 0.84 * radius, style);
        bv_label(cr, C_("side", "R"), frame->x + aside, frame->y - 0.84 * radius, style);
    }
}

void bv_head_views_draw(cairo_t *cr, const BvHeadScene *scene, BvRect rect,
                        const BvPalette *palette)
{
    for (int view = 0; view < BV_N_HEAD_VIEWS; view++) {
        Frame frame = frame_of(scene, rect, view);
        draw_brain(cr, &frame, scene, palette);
        (has_contacts(scene) ? draw_contacts : draw_head)(cr, &frame, scene->wiring, palette);
        if (scene->second)
            draw_second(cr, &frame, scene, palette);
        if (scene->has_place)
            (scene->is_widespread ? draw_widespread : draw_dipole)(cr, &frame, scene, palette);
        name_view(cr, &frame, scene, palette);
    }
}
