#include "simulate/simulator.h"
#include "study/plot.h"
#include "support/support.h"

#define RED 0xFF0000

static void an_axis_holds_its_range_in_a_few_round_steps(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int k = 0; k < 500; k++) {
        double scale = pow(10, g_rand_double_range(random, -4, 4));
        double least = scale * bv_random_normal(random);
        double most = least + scale * g_rand_double_range(random, 0.01, 1);
        BvPlotAxis axis = bv_plot_axis(least, most);
        g_assert_cmpfloat(axis.least, <=, least);
        g_assert_cmpfloat(axis.most, >=, most);
        g_assert_cmpfloat((axis.most - axis.least) / axis.step, <, 12.5);
        g_assert_cmpfloat_with_epsilon(remainder(axis.least / axis.step, 1), 0, 1e-6);
    }
    BvPlotAxis empty = bv_plot_axis(NAN, NAN), single = bv_plot_axis(3, 3);
    g_assert_cmpfloat(empty.least, <, empty.most);
    g_assert_cmpfloat(single.least, <, single.most);
}

typedef struct {
    int count;
    double x, y; /* their centre */
} Ink;

/* The red pixels above the legend. */
static Ink find_red(BvLine line, const BvPlotPoint *points, int count)
{
    g_autoptr(BvPlot) plot = bv_plot_new("Title", "Caption", "x (s)", "y (µV)");
    bv_plot_add_panel(plot, "Panel");
    bv_plot_add_series(plot, "Frame", bv_plot_style(2), (BvPlotPoint[]){{0, 10}, {10, 10}}, 2);
    bv_plot_add_series(plot, "Red", (BvPlotStyle){RED, BV_MARKER_SQUARE, line}, points, count);
    BvPicture picture = bv_plot_picture(plot);
    int width = (int)picture.width, height = (int)(0.9 * picture.height);
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    cairo_t *cr = cairo_create(surface);
    g_assert_true(picture.draw(cr, picture.data, NULL));
    g_assert_cmpint(cairo_status(cr), ==, CAIRO_STATUS_SUCCESS);
    cairo_destroy(cr);
    cairo_surface_flush(surface);
    const guint32 *pixel = (const guint32 *)cairo_image_surface_get_data(surface);
    Ink ink = {0};
    for (int y = 0; y < height; y++)
        for (int x = 0; x < width; x++)
            if ((*pixel++ & 0xFFFFFF) == RED)
                ink = (Ink){ink.count + 1, ink.x + x, ink.y + y};
    cairo_surface_destroy(surface);
    return (Ink){ink.count, ink.x / ink.count, ink.y / ink.count};
}

static void points_are_placed_in_proportion_with_y_upwards(void)
{
    Ink low = find_red(BV_LINE_NONE, &(BvPlotPoint){1, 1}, 1);
    Ink quarter = find_red(BV_LINE_NONE, &(BvPlotPoint){3, 3}, 1);
    Ink high = find_red(BV_LINE_NONE, &(BvPlotPoint){9, 9}, 1);
    g_assert_cmpfloat(high.x, >, low.x + 100);
    g_assert_cmpfloat(high.y, <, low.y - 100);
    g_assert_cmpfloat_with_epsilon(quarter.x, low.x + (high.x - low.x) / 4, 1);
    g_assert_cmpfloat_with_epsilon(quarter.y, low.y + (high.y - low.y) / 4, 1);
}

static void a_missing_value_breaks_the_line(void)
{
    const BvPlotPoint whole[] = {{1, 1}, {9, 9}}, broken[] = {{1, 1}, {5, NAN}, {9, 9}};
    int markers = find_red(BV_LINE_NONE, whole, 2).count;
    g_assert_cmpint(find_red(BV_LINE_SOLID, whole, 2).count, >, markers);
    g_assert_cmpint(find_red(BV_LINE_SOLID, broken, 3).count, ==, markers);
    g_assert_cmpint(find_red(BV_LINE_SOLID, &broken[1], 1).count, ==, 0);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/plot/axis", an_axis_holds_its_range_in_a_few_round_steps);
    g_test_add_func("/plot/place", points_are_placed_in_proportion_with_y_upwards);
    g_test_add_func("/plot/missing", a_missing_value_breaks_the_line);
    return g_test_run();
}
