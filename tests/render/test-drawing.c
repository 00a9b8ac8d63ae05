#include "render/figure.h"
#include "render/map-set.h"
#include "render/polyline.h"
#include "render/sheets.h"
#include "signal/standard-montages.h"
#include "simulate/planting.h"
#include "support/support.h"

#define WHITE 0xFFFFFF

static cairo_t *white_image(int width, int height)
{
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    cairo_t *cr = cairo_create(image);
    cairo_surface_destroy(image);
    bv_fill_rect(cr, (BvRect){0, 0, width, height}, WHITE, 1);
    g_test_queue_destroy((GDestroyNotify)cairo_destroy, cr);
    return cr;
}

static BvColour pixel(cairo_t *cr, double x, double y)
{
    cairo_surface_t *image = cairo_get_target(cr);
    cairo_surface_flush(image);
    return ((const guint32 *)(cairo_image_surface_get_data(image) +
                              (gsize)y * cairo_image_surface_get_stride(image)))[(int)x] &
           WHITE;
}

/* From 0 for white to 1 for black. */
static double ink(cairo_t *cr, double x, double y)
{
    return 1 - (pixel(cr, x, y) >> 8 & 0xFF) / 255.0;
}

static BvWiring *wiring_of(BvRecording *recording)
{
    BvWiring *wiring = bv_wiring_new(recording, NULL);
    bv_recording_unref(recording);
    g_test_queue_destroy((GDestroyNotify)bv_wiring_unref, wiring);
    return wiring;
}

static void columns_look_like_a_stroke(void)
{
    double samples[300], difference = 0, total = 0;
    cairo_t *ours = white_image(400, 100), *stroked = white_image(400, 100);
    for (int i = 0; i < 300; i++) {
        samples[i] = sin(i * 0.13) + 0.5 * sin(i * 0.41);
        cairo_line_to(stroked, 5 + 1.3 * i, 50 + 25 * samples[i]);
    }
    bv_set_colour(stroked, 0, 1);
    cairo_set_line_width(stroked, 1);
    cairo_stroke(stroked);
    bv_polyline_draw(ours, &(BvPolyline){samples, 300, 5, 1.3, 50, 25, 1, 0},
                     (BvRect){0, 0, 400, 100});
    for (int y = 0; y < 100; y++) {
        for (int x = 0; x < 400; x++) {
            difference += fabs(ink(ours, x, y) - ink(stroked, x, y));
            total += ink(stroked, x, y);
        }
    }
    g_assert_cmpfloat(difference / total, <, 0.2);
}

static void one_sample_in_a_thousand_still_shows(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (int k = 0; k < 20; k++) {
        g_autofree double *samples = g_new0(double, 100000);
        int at = g_rand_int_range(random, 1000, 99000);
        samples[at] = 1;
        samples[at + 1] = k % 2 ? 1e300 : 0; /* and one far off the page stays in its clip */
        cairo_t *cr = white_image(100, 60);
        bv_polyline_draw(cr, &(BvPolyline){samples, 100000, 0, 0.001, 50, -30, 1, 0},
                         (BvRect){0, 10, 100, 50});
        g_assert_cmpfloat(ink(cr, at * 0.001, 21), >, 0.6);
        g_assert_cmpfloat(ink(cr, at * 0.001, 9), ==, 0);
    }
}

static BvPage page_of(const BvMontage *montage)
{
    return (BvPage){montage,           BV_NO_FILTERS,  0, 30, 7, 4, 700, 500, 0,
                    &bv_light_palette, .cursor_s = NAN};
}

static void a_page_is_to_scale_and_negative_up(void)
{
    /* −70 µV from 2 s to 3 s and +70 µV from 3 s to 4 s: 10 mm, or 40 pixels. */
    BvMatrix *samples = bv_matrix_new(1, 1000);
    for (int i = 200; i < 400; i++)
        samples->data[i] = i < 300 ? -70 : 70;
    samples->data[0] = 1e-3; /* so that it is not flat */
    g_autoptr(BvMontage) montage = bv_montage_standard(
        wiring_of(bv_recording_new_synthetic("step", (const char *[]){"Cz"}, 100, samples, NULL)),
        BV_MONTAGE_RECORDED, NULL);
    BvPage page = page_of(montage);
    BvPageLayout layout = bv_page_layout(&page);
    g_autofree double *baseline = bv_page_baselines(&page, &layout);
    for (int positive_up = 0; positive_up < 2; positive_up++) {
        cairo_t *cr = white_image(700, 500);
        page.is_positive_up = positive_up;
        g_assert_true(bv_page_draw(cr, &page, NULL));
        double x = layout.rows.x + 2.5 * 120, up = positive_up ? -40 : 40;
        g_assert_cmpfloat(ink(cr, x, *baseline - up), >, 0.6);
        g_assert_cmpfloat(ink(cr, x + 120, *baseline + up), >, 0.6);
        g_assert_cmpfloat(ink(cr, x, *baseline + up), ==, 0);
    }
}

static void scrolling_does_not_shimmer(void)
{
    g_autoptr(BvMontage) montage = bv_montage_standard(wiring_of(bv_recording_simulate(20, 256, 1)),
                                                       BV_MONTAGE_LONGITUDINAL, NULL);
    BvPage page = page_of(montage);
    page.filters = BV_USUAL_FILTERS;
    cairo_t *before = white_image(700, 500), *after = white_image(700, 500);
    page.start_s = 5;
    g_assert_true(bv_page_draw(before, &page, NULL));
    page.start_s = 5 + 37.3 / 120;
    g_assert_true(bv_page_draw(after, &page, NULL));
    for (int y = 30; y < 420; y++)
        for (int x = 120; x < 600; x++)
            g_assert_cmpfloat_with_epsilon(ink(after, x, y), ink(before, x + 37, y), 0.02);
}

static void the_disc_is_equal_area_and_nose_up(void)
{
    g_autoptr(BvDisc) disc = bv_disc_new(wiring_of(bv_recording_simulate(2, 128, 1)));
    g_assert_cmpfloat(bv_disc_project(disc, bv_site_find("Fz")->direction).y, <, 0);
    g_assert_cmpfloat(bv_disc_project(disc, bv_site_find("T3")->direction).x, <, 0);
    double equator = bv_disc_project(disc, bv_vec3_from_angles(90, 0)).x;
    for (int theta = 5; theta < 100; theta += 10) {
        BvVec3 direction = bv_vec3_from_angles(theta, 7 * theta);
        BvPoint point = bv_disc_project(disc, direction);
        g_assert_cmpfloat_with_epsilon(pow(hypot(point.x, point.y) / equator, 2), 1 - direction.z,
                                       1e-9);
        g_assert_cmpfloat(bv_vec3_distance(bv_disc_unproject(disc, point), direction), <, 1e-9);
    }
}

static void nothing_is_painted_far_from_electrodes(void)
{
    BvWiring *all = wiring_of(bv_recording_simulate(2, 128, 1));
    gboolean dropped[BV_N_TEN_TWENTY];
    for (int i = 0; i < BV_N_TEN_TWENTY; i++)
        dropped[i] = all->directions[i].y < -0.1;
    g_autoptr(BvWiring) front = bv_wiring_without(all, dropped);
    g_autoptr(BvDisc) disc = bv_disc_new(front);
    double values[BV_N_TEN_TWENTY] = {0};
    BvDiscPixels pixels = bv_disc_sample(disc, 100, BV_INTERPOLATION_SPLINE, values);
    g_assert_cmpint(pixels.cover[25 * 100 + 50], ==, 255);
    g_assert_cmpint(pixels.cover[75 * 100 + 50], ==, 0);
}

static cairo_t *draw_slope(BvMapStyle style, BvInterpolation interpolation, BvRect *square)
{
    BvWiring *wiring = wiring_of(bv_recording_simulate(2, 128, 1));
    g_autofree BvField *field = g_malloc0(sizeof(BvField) + sizeof(double) * BV_N_TEN_TWENTY);
    field->count = BV_N_TEN_TWENTY;
    for (int i = 0; i < field->count; i++)
        field->values[i] = 50 * wiring->directions[i].x;
    BvMap map = {.field = field, .style = style, .interpolation = interpolation};
    bv_maps_fit_limits(&map, 1, FALSE);
    g_assert_cmpfloat(map.limit, ==, 50);
    g_autoptr(BvDisc) disc = bv_disc_new(wiring);
    cairo_t *cr = white_image(330, 380);
    bv_map_draw(cr, &map, disc, (BvRect){0, 0, 330, 380}, &bv_light_palette);
    *square = bv_map_disc_rect((BvRect){0, 0, 330, 380});
    return cr;
}

static void red_green_has_twelve_levels(void)
{
    for (int interpolation = 0; interpolation < 2; interpolation++) {
        BvRect disc;
        cairo_t *cr = draw_slope(BV_STYLE_RED_GREEN, interpolation, &disc);
        g_autoptr(GHashTable) colours = g_hash_table_new(NULL, NULL);
        double y = disc.y + disc.height / 2 + 9; /* clear of the electrodes */
        for (int x = (int)disc.x + 4; x < disc.x + disc.width - 6; x++)
            if (pixel(cr, x, y) == pixel(cr, x + 1, y) && pixel(cr, x, y) == pixel(cr, x + 2, y))
                g_hash_table_add(colours, GUINT_TO_POINTER(pixel(cr, x, y)));
        g_assert_cmpuint(g_hash_table_size(colours), ==, BV_RED_GREEN_LEVELS);
        BvColour negative = pixel(cr, disc.x + 20, y),
                 positive = pixel(cr, disc.x + disc.width - 20, y);
        g_assert_cmpuint(negative >> 16, <, negative >> 8 & 0xFF);
        g_assert_cmpuint(positive >> 16, >, positive >> 8 & 0xFF);
    }
}

static void a_caption_names_the_patient_only_if_asked(void)
{
    BvWiring *wiring = wiring_of(bv_recording_simulate(4, 256, 1));
    wiring->recording->patient = g_strdup("<Case & 7>");
    g_autoptr(BvFieldReader) reader = bv_field_reader_new(wiring, NULL);
    g_autoptr(BvMapSet) set = bv_map_set_new(&(BvMapLayout){.count = 1},
                                             &(BvMapMoment){reader, BV_USUAL_FILTERS, .time_s = 1});
    BvFigure figure = {wiring, BV_USUAL_FILTERS, NULL, set->maps, .n_maps = 1};
    g_autofree char *plain = bv_figure_caption(&figure);
    g_assert_true(strstr(plain, "SYNTHETIC") && strstr(plain, "1–70 Hz") &&
                  strstr(plain, "average reference"));
    g_assert_null(strstr(plain, "Case"));
    figure.names_patient = TRUE;
    g_autofree char *named = bv_figure_caption(&figure);
    g_assert_nonnull(strstr(named, "<Case & 7>"));

    BvPicture picture = bv_figure_picture(&figure);
    g_autoptr(GBytes) svg = bv_picture_encode(&picture, BV_FORMAT_SVG, 0, NULL);
    g_autoptr(GMarkupParseContext) parser =
        g_markup_parse_context_new(&(GMarkupParser){0}, 0, NULL, NULL);
    g_assert_true(g_markup_parse_context_parse(parser, g_bytes_get_data(svg, NULL),
                                               (gssize)g_bytes_get_size(svg), NULL));
    g_assert_true(g_markup_parse_context_end_parse(parser, NULL));
}

static void a_figure_leaves_out_maps_that_wait_for_a_click(void)
{
    BvWiring *wiring = wiring_of(bv_recording_simulate(4, 256, 1));
    g_autoptr(BvFieldReader) reader = bv_field_reader_new(wiring, NULL);
    BvMapLayout layout = {.count = BV_MOST_MAPS};
    bv_map_layout_apply(&layout, BV_PRESET_EVENT);
    g_autoptr(BvMapSet) set = bv_map_set_new(
        &layout, &(BvMapMoment){reader, BV_USUAL_FILTERS, NULL, "Click a wave", 1, {0, 4}});
    const BvMap measured[] = {set->maps[0], set->maps[2]};
    const BvFigure figures[] = {{wiring, BV_USUAL_FILTERS, NULL, set->maps, BV_MOST_MAPS},
                                {wiring, BV_USUAL_FILTERS, NULL, measured, 2}};
    BvPicture all = bv_figure_picture(&figures[0]), two = bv_figure_picture(&figures[1]);
    g_autoptr(GBytes) of_all = bv_picture_encode(&all, BV_FORMAT_PNG, 400, NULL),
                      of_two = bv_picture_encode(&two, BV_FORMAT_PNG, 400, NULL);
    g_assert_true(g_bytes_equal(of_all, of_two));
}

static void sheets_cover_the_interval(void)
{
    g_autoptr(BvMontage) montage = bv_montage_standard(wiring_of(bv_recording_simulate(40, 128, 1)),
                                                       BV_MONTAGE_LONGITUDINAL, NULL);
    BvPage page = page_of(montage);
    /* 280 mm less the labels hold 8.75 s at 30 mm/s, and a sheet starts on a whole second. */
    g_assert_cmpint(bv_sheets_count(&(BvSheets){&page, {0, 8.5}, 280, 190}), ==, 1);
    g_assert_cmpint(bv_sheets_count(&(BvSheets){&page, {0, 1000}, 280, 190}), ==, 5);
    g_assert_cmpint(bv_sheets_count(&(BvSheets){&page, {0, 8.5}, 280, 90}), ==, 3);
}

static void clock_times_go_both_ways(void)
{
    g_autoptr(GDateTime) clock = g_date_time_new_utc(2020, 1, 1, 23, 59, 30);
    double time_s;
    g_assert_cmpstr(bv_clock_text(clock, 29.9996, 3).text, ==, "00:00:00.000");
    g_assert_cmpstr(bv_clock_text(NULL, 3725, 0).text, ==, "1:02:05");
    g_assert_true(bv_clock_parse(clock, "0:10", &time_s, NULL) && time_s == 630);
    g_assert_true(bv_clock_parse(NULL, "0:10", &time_s, NULL) && time_s == 10);
    g_assert_false(bv_clock_parse(NULL, "1:75", &time_s, NULL) ||
                   bv_clock_parse(NULL, "", &time_s, NULL));
}

static gboolean draw_nothing(cairo_t *cr, gconstpointer data, GError **error)
{
    return TRUE;
}

/* As tall as a page of 1,024 rows. */
static void a_tall_picture_is_scaled_to_fit(void)
{
    BvPicture tall = {120, 31000, draw_nothing};
    GError *error = NULL;
    cairo_surface_t *image = bv_picture_rasterise(&tall, 0, &error);
    g_assert_no_error(error);
    g_assert_cmpint(cairo_image_surface_get_height(image), >, 32000);
    cairo_surface_destroy(image);
    g_assert_null(bv_picture_rasterise(&tall, 400, &error));
    test_assert_refused(&error, "at most 126 pixels");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/polyline/like-a-stroke", columns_look_like_a_stroke);
    g_test_add_func("/polyline/keeps-spikes", one_sample_in_a_thousand_still_shows);
    g_test_add_func("/page/scale", a_page_is_to_scale_and_negative_up);
    g_test_add_func("/page/scrolling", scrolling_does_not_shimmer);
    g_test_add_func("/page/sheets", sheets_cover_the_interval);
    g_test_add_func("/page/clock", clock_times_go_both_ways);
    g_test_add_func("/map/projection", the_disc_is_equal_area_and_nose_up);
    g_test_add_func("/map/extent", nothing_is_painted_far_from_electrodes);
    g_test_add_func("/map/red-green", red_green_has_twelve_levels);
    g_test_add_func("/figure/caption", a_caption_names_the_patient_only_if_asked);
    g_test_add_func("/figure/waiting-maps", a_figure_leaves_out_maps_that_wait_for_a_click);
    g_test_add_func("/picture/tall", a_tall_picture_is_scaled_to_fit);
    return g_test_run();
}
