/* Slices, small heads and the shaded brain, on the template and on outlines. */
#include "anatomy/atlas.h"
#include "anatomy/template.h"
#include "inverse/scene.h"
#include "render/brain.h"
#include "render/head-views.h"
#include "render/slices.h"
#include "support/support.h"

#define CELL 300
#define ROW ((BvRect){0, 0, 3 * CELL, CELL})

static cairo_t *blank_image(void)
{
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, 3 * CELL, CELL);
    cairo_t *cr = cairo_create(image);
    cairo_surface_destroy(image);
    bv_fill_rect(cr, ROW, bv_light_palette.paper, 1);
    g_test_queue_destroy((GDestroyNotify)cairo_destroy, cr);
    return cr;
}

static BvColour pixel(cairo_t *cr, int x, int y)
{
    cairo_surface_t *image = cairo_get_target(cr);
    cairo_surface_flush(image);
    return ((const guint32 *)(cairo_image_surface_get_data(image) +
                              (gsize)y * cairo_image_surface_get_stride(image)))[x] &
           0xFFFFFF;
}

/* The mean column of the estimate's colour in a cell, from −1 at its left edge to 1. */
static double side_of_purple(cairo_t *cr, int cell)
{
    double sum = 0, count = 0;
    for (int y = 0; y < CELL; y++) {
        for (int x = 0; x < CELL; x++) {
            gboolean is_purple = pixel(cr, cell * CELL + x, y) == bv_light_palette.beam;
            sum += is_purple * (2.0 * x / CELL - 1);
            count += is_purple;
        }
    }
    g_assert_cmpfloat(count, >, 10);
    return sum / count;
}

static BvEstimate *locate_under(const char *electrode)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 20, 1);
    BvVec3 out = bv_site_find(electrode)->direction;
    scene_plant(scene, (Dipole){bv_vec3_scale(out, 58), bv_vec3_scale(out, -900), BV_SHAPE_SPIKE},
                10);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    BvEstimate *found = bv_localize(head, &(BvLocalizeRequest){.epoch = click_at(10)}, NULL, NULL);
    g_assert_true(found && bv_estimate_is_focal(found));
    return found;
}

static void assert_drawn_on_side(const BvEstimate *found, double sign)
{
    cairo_t *slices = blank_image(), *heads = blank_image();
    BvHeadScene scene = bv_head_scene_of(found);
    bv_slices_draw(slices, found, scene.place, (BvSliceGrid){ROW}, &bv_light_palette);
    bv_head_views_draw(heads, &scene, ROW, &bv_light_palette);
    for (int view = 0; view < 2; view++) {
        g_assert_cmpfloat(sign * side_of_purple(slices, view), >, 0.2);
        g_assert_cmpfloat(sign * side_of_purple(heads, view), >, 0.2);
    }
}

static gboolean lacks_template(void)
{
    if (bv_template_problem())
        g_test_skip(bv_template_problem());
    return bv_template_problem() != NULL;
}

static void a_side_holds_from_electrode_to_pixel(gconstpointer electrode)
{
    if (lacks_template())
        return;
    gboolean is_left = g_str_equal(electrode, "T3");
    double sign = is_left ? -1 : 1;
    g_autoptr(BvEstimate) found = locate_under(electrode);
    BvBackdrop backdrop = bv_backdrop_of(bv_head_wiring(found->head), TRUE);
    BvVec3 place = found->sources[0].position, mni = bv_backdrop_point(&backdrop, place);
    g_assert_cmpfloat(sign * place.x, >, 40);
    g_assert_cmpfloat(sign * mni.x, >, 40);
    g_autofree char *name = bv_region_name(bv_atlas_nearest_cortex(bv_atlas(), mni));
    g_assert_true(g_str_has_prefix(name, is_left ? "left " : "right "));
    assert_drawn_on_side(found, sign);

    const BvViewpoint above = {0, 90}, behind = {0, 0}, front = {180, 0}, below = {180, -90};
    const BvViewpoint turns[] = {above, behind, front, below};
    for (gsize i = 0; i < G_N_ELEMENTS(turns); i++) {
        cairo_t *cr = blank_image();
        bv_brain_draw(cr, found, turns[i], (BvRect){0, 0, CELL, CELL}, &bv_light_palette);
        g_assert_cmpfloat((i < 2 ? sign : -sign) * side_of_purple(cr, 0), >, 0.2);
    }
    g_assert_cmpstr(bv_brain_say_turn(bv_brain_facing(found)), ==,
                    is_left ? "From the left" : "From the right");

    /* And back from a pixel on that side to a name. */
    BvProjection view = bv_slices_view(found->head, (BvSliceGrid){ROW}, 1);
    BvVec3 hippocampus = {sign * 28, -20, -14};
    double x = bv_projection_x(&view, hippocampus);
    g_assert_cmpfloat(sign * (x - 1.5 * CELL), >, 20);
    g_autofree char *crossing = bv_slices_say_crossing(
        found->head, bv_slices_move(found->head, bv_backdrop_place(&backdrop, (BvVec3){0, -20, 0}),
                                    (BvSliceGrid){ROW}, 1, x, bv_projection_y(&view, hippocampus)));
    g_assert_nonnull(strstr(crossing, is_left ? "left hippocampus, at MNI −28, −20, −14"
                                              : "right hippocampus, at MNI 28, −20, −14"));
}

/* The template is not quite symmetrical, so a mirrored picture of it would be told from a true one.
 */
static void the_image_is_not_mirrored(void)
{
    if (lacks_template())
        return;
    g_autoptr(BvEstimate) found = locate_under("Cz");
    BvProjection view = bv_slices_view(found->head, (BvSliceGrid){ROW}, 0);
    cairo_t *cr = blank_image();
    bv_slices_draw(cr, found, bv_backdrop_place(&view.backdrop, (BvVec3){0}), (BvSliceGrid){ROW},
                   &bv_light_palette);
    double agreement = 0;
    for (int x = 10; x < 50; x++) {
        for (int y = -70; y < 30; y++) {
            double greys[2], voxels[2];
            for (int side = 0; side < 2; side++) {
                BvVec3 point = {side ? x : -x, y, 0};
                greys[side] = pixel(cr, (int)bv_projection_x(&view, point),
                                    (int)bv_projection_y(&view, point)) &
                              0xFF;
                voxels[side] = bv_volume_nearest(view.backdrop.image, point);
            }
            agreement += (greys[1] - greys[0]) * (voxels[1] - voxels[0]) / (40 * 100);
        }
    }
    g_assert_cmpfloat(agreement, >, 100);
}

/* A ray that leaps past the surface ends in the dark, and a whole row of rays may do so. */
static void the_brain_has_no_dark_streaks(void)
{
    if (lacks_template())
        return;
    g_autoptr(BvEstimate) found = locate_under("Cz");
    for (int up = -90; up <= 90; up += 11) {
        cairo_t *cr = blank_image();
        bv_brain_draw(cr, found, (BvViewpoint){-90, up}, (BvRect){0, 0, CELL, CELL},
                      &bv_light_palette);
        for (int y = 0; y < CELL; y++) {
            int n_dark = 0;
            for (int x = 0; x < CELL; x++)
                n_dark += (pixel(cr, x, y) & 0xFF) < 0x58;
            g_assert_cmpint(n_dark, <, CELL / 3);
        }
    }
}

static void small_heads_undo_the_template_s_map(void)
{
    if (lacks_template())
        return;
    g_autoptr(BvEstimate) found = locate_under("C4");
    BvHeadScene scene = bv_head_scene_of(found);
    for (int view = 0; view < BV_N_HEAD_VIEWS; view++) {
        double x, y;
        bv_head_views_locate(&scene, ROW, view, scene.place, &x, &y);
        g_assert_cmpfloat(
            bv_vec3_distance(bv_head_views_move(&scene, ROW, view, x, y), scene.place), <, 1e-6);
        g_assert_cmpfloat(bv_vec3_length(bv_head_views_move(&scene, ROW, view, 1e4, y)), <=,
                          BV_BRAIN_RADIUS_MM + 1e-9);
    }
}

static void outlines_do_without_the_template(void)
{
    if (!g_test_subprocess()) {
        g_test_trap_subprocess(NULL, 0, G_TEST_SUBPROCESS_DEFAULT);
        g_test_trap_assert_passed();
        return;
    }
    g_setenv("BEAMVIEW_TEMPLATES", test_path("none"), TRUE);
    g_autoptr(BvEstimate) found = locate_under("T3");
    g_assert_false(bv_brain_is_shown(found));
    g_assert_cmpstr(bv_slices_credit(found->head), ==, "");
    assert_drawn_on_side(found, -1);
}

static void slices_are_picked_in_a_row_and_in_a_square(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 1, 1);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvHead) head = bv_head_new(wiring, BV_DEFAULT_SKULL_RATIO);
    BvBackdrop backdrop = bv_drawn_backdrop(wiring);
    BvVec3 start = bv_drawn_place(&backdrop, (BvVec3){1, 2, 3});
    for (int is_square = 0; is_square < 2; is_square++) {
        BvSliceGrid grid = {{10, 20, 900, is_square ? 900 : 300}, is_square};
        BvVec3 moved[BV_N_SLICES];
        for (int slice = 0; slice < BV_N_SLICES; slice++) {
            BvRect cell = bv_slices_cell(grid, slice);
            double x = cell.x + 0.7 * cell.width, y = cell.y + 0.3 * cell.height;
            g_assert_cmpint(bv_slices_pick(grid, x, y), ==, slice);
            moved[slice] =
                bv_drawn_point(&backdrop, bv_slices_move(head, start, grid, slice, x, y));
        }
        g_assert_true(moved[0].x > 30 && moved[0].y > 15 && fabs(moved[0].z - 3) < 1e-6);
        g_assert_true(moved[1].x > 30 && fabs(moved[1].y - 2) < 1e-6 && moved[1].z > 30);
        g_assert_true(fabs(moved[2].x - 1) < 1e-6 && moved[2].y < -30 && moved[2].z > 30);
    }
    g_assert_cmpint(bv_slices_pick((BvSliceGrid){{0, 0, 400, 400}, TRUE}, 300, 300), ==,
                    BV_N_SLICES);
}

static void head_views_undo_their_own_drawing(void)
{
    BvRect rect = {0, 0, 600, 216};
    BvHeadScene scene = {.has_place = TRUE, .place = {10, 20, 30}, .orientation = {0, 0, 1}};
    BvVec3 from_top = bv_head_views_move(&scene, rect, 0, 130, 80),
           from_left = bv_head_views_move(&scene, rect, 2, 470, 80);
    g_assert_true(from_top.x > 25 && from_top.y > 15 && from_top.z == 30);
    g_assert_true(from_left.x == 10 && from_left.y > 25 && from_left.z > 15);
    g_assert_cmpfloat(bv_vec3_length(bv_head_views_move(&scene, rect, 1, 1e4, -1e4)), <=,
                      BV_BRAIN_RADIUS_MM + 1e-9);
    g_assert_cmpfloat(
        bv_vec3_angle(bv_head_views_turn(&scene, rect, 1, 1e6, 70), (BvVec3){1, 0, 0}), <, 0.1);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_data_func("/sides/left", "T3", a_side_holds_from_electrode_to_pixel);
    g_test_add_data_func("/sides/right", "T4", a_side_holds_from_electrode_to_pixel);
    g_test_add_func("/sides/image", the_image_is_not_mirrored);
    g_test_add_func("/sides/outlines", outlines_do_without_the_template);
    g_test_add_func("/brain/streaks", the_brain_has_no_dark_streaks);
    g_test_add_func("/slices/picking", slices_are_picked_in_a_row_and_in_a_square);
    g_test_add_func("/head-views/picking", head_views_undo_their_own_drawing);
    g_test_add_func("/head-views/template", small_heads_undo_the_template_s_map);
    return g_test_run();
}
