/* The comparison that the exports are held to notices one small fault on a large page. */
#include "render/polyline.h"
#include "support/pictures.h"

#define WIDTH 1200
#define HEIGHT 640
#define ROWS 20

typedef struct {
    double y, gain; /* the first is added to the trace's own */
    BvColour colour;
} Look;

/* The tenth trace has this look, and the others are plain. */
static cairo_surface_t *page_with(Look tenth)
{
    double samples[WIDTH];
    for (int i = 0; i < WIDTH; i++)
        samples[i] = sin(i * 0.05);
    cairo_t *cr = picture_begin(WIDTH, HEIGHT);
    for (int row = 1; row <= ROWS; row++) {
        Look look = row == 10 ? tenth : (Look){0, 8, bv_light_palette.ink};
        bv_polyline_draw(
            cr, &(BvPolyline){samples, WIDTH, 0, 1, 30 * row + look.y, look.gain, 1, look.colour},
            (BvRect){0, 0, WIDTH, HEIGHT});
    }
    g_test_queue_destroy((GDestroyNotify)cairo_destroy, cr);
    return cairo_get_target(cr);
}

static double difference(Look one, Look other)
{
    double share = picture_difference(page_with(one), page_with(other)).share;
    g_test_message("It differs by %.3f", share);
    return share;
}

static void one_wrong_trace_is_noticed(void)
{
    const BvPalette *palette = &bv_light_palette;
    Look plain = {0, 8, palette->ink}, missing = {0, 8, palette->paper};
    const Look pairs[][2] = {
        {plain, missing},
        {{0, 8, palette->ghost}, missing},
        {plain, {0, -8, palette->ink}},
        {plain, {0, 2, palette->ink}},
        {plain, {6, 8, palette->ink}},
        {{0, 8, palette->sides[BV_SIDE_LEFT]}, {0, 8, palette->sides[BV_SIDE_RIGHT]}}};
    for (gsize i = 0; i < G_N_ELEMENTS(pairs); i++)
        g_assert_cmpfloat(difference(pairs[i][0], pairs[i][1]), >, PICTURE_MOST_DIFFERENCE);
}

static void a_pixel_of_rounding_is_not(void)
{
    BvColour ink = bv_light_palette.ink;
    g_assert_cmpfloat(difference((Look){0, 8, ink}, (Look){1.0 / PICTURE_SCALE, 8, ink}), <,
                      PICTURE_MOST_DIFFERENCE / 2);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/comparing/wrong-trace", one_wrong_trace_is_noticed);
    g_test_add_func("/comparing/rounding", a_pixel_of_rounding_is_not);
    return g_test_run();
}
