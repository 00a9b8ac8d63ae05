/* Seconds and rows a page, each row's own sensitivity and filters, and clipping. */
#include "render/figure.h"
#include "render/page-rows.h"
#include "render/sheets.h"
#include "signal/made.h"
#include "support/pictures.h"

#define ECG ((BvRowTarget){"ecg", TRUE})
#define PX_PER_MM 4

/* 70 µV at 2 Hz on every channel but Pz, which has it at 40 Hz. */
static double sines(int channel, double time_s)
{
    return 70 * sin(2 * G_PI * (channel == 1 ? 40 : 2) * time_s);
}

static BvPage page_of(const BvMontage *montage)
{
    GArray *settings = bv_row_settings_new();
    g_test_queue_destroy((GDestroyNotify)g_array_unref, settings);
    return (BvPage){.montage = montage,
                    .seconds = 2,
                    .uv_per_mm = 7,
                    .px_per_mm = PX_PER_MM,
                    .width = 700,
                    .height = 800,
                    .palette = &bv_light_palette,
                    .cursor_s = NAN,
                    .row_settings = settings};
}

static BvPage four_rows(void)
{
    return page_of(made_montage(made_edf("a.edf", (Made){"Cz,Pz,EKG1,EKG2", sines, 4, {800}}),
                                BV_MONTAGE_RECORDED));
}

/* Ten shafts of ten contacts. */
static BvPage hundred_rows(void)
{
    g_autoptr(GPtrArray) labels = g_ptr_array_new_with_free_func(g_free);
    BvMatrix *samples = bv_matrix_new(100, 2000);
    for (int i = 0; i < 100; i++)
        g_ptr_array_add(labels, g_strdup_printf("L%c%d", 'A' + i / 10, i % 10 + 1));
    for (int i = 0; i < samples->rows * samples->cols; i++)
        samples->data[i] = 20 * sin(0.3 * i);
    g_autoptr(BvRecording) recording =
        bv_recording_new_synthetic("depths", (const char **)labels->pdata, 100, samples, NULL);
    g_autoptr(BvWiring) wiring = bv_wiring_new(recording, NULL);
    BvMontage *montage = bv_montage_standard(wiring, BV_MONTAGE_RECORDED, NULL);
    g_test_queue_destroy((GDestroyNotify)bv_montage_unref, montage);
    for (int i = 0; i < 100; i += 20)
        BV_MONTAGE_ROW(montage, i)->starts_chain = TRUE;
    return page_of(montage);
}

static void set(BvPage *page, BvRowTarget target, BvRowField field, double value)
{
    bv_row_settings_put((GArray *)page->row_settings, target, field, value);
}

/* How far dark ink reaches above a row's baseline, looking no further than `most` pixels. */
static double drawn_reach(const BvPage *page, int row, int most)
{
    g_autoptr(cairo_surface_t) image =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)page->width, (int)page->height);
    cairo_t *cr = cairo_create(image);
    g_assert_true(bv_page_draw(cr, page, NULL));
    cairo_destroy(cr);
    cairo_surface_flush(image);
    BvPageLayout layout = bv_page_layout(page);
    g_autofree double *baselines = bv_page_baselines(page, &layout);
    for (int up = most; up > 0; up--) {
        const guint8 *line = cairo_image_surface_get_data(image) +
                             (gsize)(baselines[row] - up) * cairo_image_surface_get_stride(image);
        for (int x = 200; x < 500; x++)
            if ((((const guint32 *)line)[x] >> 16 & 0xFF) < 0x90)
                return up;
    }
    return 0;
}

static void a_page_has_its_seconds_at_any_width(void)
{
    BvPage page = four_rows();
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int k = 0; k < 100; k++) {
        page.seconds = g_rand_int_range(random, 1, 61);
        page.width = g_rand_int_range(random, 300, 4000);
        page.start_s = g_rand_int_range(random, 0, 80000);
        BvPageLayout layout = bv_page_layout(&page);
        g_assert_cmpfloat(layout.time.to_s, ==, page.start_s + page.seconds);
        g_assert_cmpfloat_with_epsilon(bv_page_x(&layout, layout.time.to_s), page.width, 0.501);
    }
}

static void a_row_comes_before_its_kind_and_the_page(void)
{
    BvPage page = four_rows();
    set(&page, ECG, BV_ROW_SENSITIVITY, 14);
    set(&page, (BvRowTarget){"EKG2"}, BV_ROW_SENSITIVITY, 5);
    set(&page, (BvRowTarget){"Cz"}, BV_ROW_SENSITIVITY, 10);
    static const double uv_per_mm[] = {10, 7, 14, 5};
    for (int row = 0; row < 4; row++)
        g_assert_cmpfloat_with_epsilon(drawn_reach(&page, row, 70), 70 / uv_per_mm[row] * PX_PER_MM,
                                       1.1);
}

static void a_row_is_drawn_through_its_own_filters(void)
{
    BvPage page = four_rows();
    set(&page, (BvRowTarget){"Pz"}, BV_ROW_LOWPASS, 40); /* 3 dB down */
    g_assert_cmpfloat_with_epsilon(drawn_reach(&page, 1, 70), 40 / G_SQRT2, 2);
    g_assert_cmpfloat_with_epsilon(drawn_reach(&page, 0, 70), 40, 1.1);

    page.filters = (BvFilterSettings){50, 100, 60};
    BvFilterSettings own = bv_page_row_look(&page, 1).filters;
    g_assert_true(bv_filter_settings_equal(own, (BvFilterSettings){0, 40, 60}));
}

static void captions_name_the_rows_that_differ(void)
{
    BvPage page = four_rows();
    page.filters = (BvFilterSettings){1, 70, 50};
    BvFigure figure = {page.montage->wiring, page.filters, &page};
    set(&page, (BvRowTarget){"Cz"}, BV_ROW_SENSITIVITY, 7);
    g_autofree char *plain = bv_figure_caption(&figure);
    g_assert_null(strchr(plain, '*'));
    set(&page, ECG, BV_ROW_SENSITIVITY, 100);
    set(&page, (BvRowTarget){"Pz"}, BV_ROW_NOTCH, 0);
    page.uv_per_mm = 10;
    g_autofree char *caption = bv_figure_caption(&figure);
    assert_holds(caption, "* Cz: 7 µV/mm; Pz: 1–70 Hz, no notch; EKG1, EKG2: 100 µV/mm.");
}

static void clipping_stops_short_of_the_next_baseline(void)
{
    BvPage page = four_rows();
    page.uv_per_mm = 1e5;
    set(&page, ECG, BV_ROW_SENSITIVITY, 1e5);
    set(&page, (BvRowTarget){"EKG2"}, BV_ROW_SENSITIVITY, 1); /* 280 pixels */
    double pitch = bv_page_layout(&page).pitch;
    g_assert_cmpfloat(drawn_reach(&page, 2, 70), ==, 70);
    page.clips_rows = TRUE;
    g_assert_cmpfloat(drawn_reach(&page, 2, 70), ==, 0);
    g_assert_cmpfloat_with_epsilon(drawn_reach(&page, 3, (int)pitch - 2), 0.75 * pitch, 2.1);
}

static void counted_rows_are_whole_at_any_height(void)
{
    BvPage page = hundred_rows();
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (int k = 0; k < 200; k++) {
        page.rows_a_page = g_rand_int_range(random, 1, 100);
        page.height = g_rand_int_range(random, 300, 2000);
        page.scroll = g_rand_double_range(random, 0, 100);
        BvPageLayout layout = bv_page_layout(&page);
        g_assert_cmpint(layout.end_row - layout.first_row, ==, page.rows_a_page);
        g_assert_cmpint(layout.first_row, ==, MIN(lround(page.scroll), 100 - page.rows_a_page));
        g_assert_cmpint(bv_page_row_at(&page, layout.rows.y), ==, layout.first_row);
        g_assert_cmpint(bv_page_row_at(&page, layout.lanes.y - 1), ==, layout.end_row - 1);
    }
}

static void labels_thin_out_but_name_every_shaft(void)
{
    BvPage page = hundred_rows();
    page.rows_a_page = BV_ALL_ROWS;
    page.chosen_row = "LD6";
    for (int height = 300; height <= 1200; height += 100) {
        page.height = height;
        BvPageLayout layout = bv_page_layout(&page);
        g_autofree double *baselines = bv_page_baselines(&page, &layout);
        g_autofree gboolean *labelled = bv_page_labelled_rows(&page, &layout, baselines);
        g_assert_cmpint(layout.end_row - layout.first_row, ==, 100);
        g_assert_true(labelled[35]);
        double last = -INFINITY;
        for (int i = 0; i < 100; i++) {
            g_assert_true(labelled[i] || (i % 10 != 0 && height < 1000));
            g_assert_true(!labelled[i] || baselines[i] - last >= 9);
            last = labelled[i] ? baselines[i] : last;
        }
    }
}

static void sheets_hold_the_seconds_and_rows_of_a_page(void)
{
    BvPage page = hundred_rows();
    BvSheets sheets = {&page, {0.1, 0.1 + 3 * 2.2}, 280, 190};
    page.seconds = 2.2;
    page.rows_a_page = 25;
    g_assert_cmpint(bv_sheets_count(&sheets), ==, 12);
    page.rows_a_page = BV_ALL_ROWS;
    g_assert_cmpint(bv_sheets_count(&sheets), ==, 3);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/page/seconds", a_page_has_its_seconds_at_any_width);
    g_test_add_func("/page/own-sensitivity", a_row_comes_before_its_kind_and_the_page);
    g_test_add_func("/page/own-filters", a_row_is_drawn_through_its_own_filters);
    g_test_add_func("/page/caption", captions_name_the_rows_that_differ);
    g_test_add_func("/page/clipping", clipping_stops_short_of_the_next_baseline);
    g_test_add_func("/page/counted-rows", counted_rows_are_whole_at_any_height);
    g_test_add_func("/page/labels", labels_thin_out_but_name_every_shaft);
    g_test_add_func("/page/sheets", sheets_hold_the_seconds_and_rows_of_a_page);
    return g_test_run();
}
