#include "inverse/scene.h"
#include "signal/decimated.h"
#include "signal/standard-montages.h"
#include "support/support.h"

#define BLOCK 25

static void read_whole(BvDecimated *out, const BvWiring *wiring, BvFilterSettings filters,
                       BvInterval interval, int stride)
{
    g_autoptr(GError) error = NULL;
    bv_decimated_read(out, wiring, filters, 0, interval, stride, BLOCK, NULL, &error);
    g_assert_no_error(error);
}

static void the_rate_is_what_the_filters_leave(void)
{
    g_assert_cmpint(bv_decimation_stride(256, BV_USUAL_FILTERS), ==, 1);
    g_assert_cmpint(bv_decimation_stride(512, BV_USUAL_FILTERS), ==, 2);
    g_assert_cmpint(bv_decimation_stride(2000, BV_USUAL_FILTERS), ==, 8);
    g_assert_cmpint(bv_decimation_stride(2000, (BvFilterSettings){1, 15}), ==, 10);
    g_assert_cmpint(bv_decimation_stride(2000, (BvFilterSettings){1, 500}), ==, 1);
    g_assert_cmpint(bv_decimation_stride(2000, BV_NO_FILTERS), ==, 5);
}

static void a_stride_of_one_gives_the_traces(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 256, 20, 1);
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_autoptr(BvMontage) leads = bv_montage_of_leads(wiring);
    static const BvInterval intervals[] = {{0, 20}, {0.3, 4}, {8, 12.1}, {19, 20}};
    for (gsize i = 0; i < G_N_ELEMENTS(intervals); i++) {
        g_auto(BvDecimated) read = {0};
        read_whole(&read, wiring, BV_USUAL_FILTERS, intervals[i], 1);
        double start_s;
        g_autoptr(BvMatrix) traces =
            bv_traces_read_matrix(leads, BV_USUAL_FILTERS, 0, intervals[i], &start_s, NULL);
        g_assert_cmpfloat(read.start_s, ==, start_s);
        g_assert_cmpfloat(test_distance(read.samples, traces), <, 1e-9);
    }
}

/* Long enough to be read in several chunks. 230 Hz would fold to 20 Hz. */
static void slow_waves_pass_and_fast_ones_do_not_fold(void)
{
    g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, 2000, 60, 0);
    for (int i = 0; i < scene->samples->cols; i++) {
        scene_row(scene, "Fp1")[i] = 100 * sin(2 * G_PI * 20 * i / 2000);
        scene_row(scene, "Fp2")[i] = 100 * sin(2 * G_PI * 230 * i / 2000);
        for (int row = 2; row < scene->samples->rows; row++)
            BV_AT(scene->samples, row, i) = row == 2 && i >= 20000 && i < 24000 ? 7 : i % 977;
    }
    g_autoptr(BvWiring) wiring = scene_wiring(scene);
    g_auto(BvDecimated) read = {0};
    read_whole(&read, wiring, BV_NO_FILTERS, (BvInterval){1, 59}, 8);
    for (int i = 0; i < read.samples->cols; i++) {
        g_assert_cmpfloat_with_epsilon(BV_AT(read.samples, 0, i),
                                       100 * sin(2 * G_PI * 20 * (read.start_s + i / 250.0)), 1);
        g_assert_cmpfloat(fabs(BV_AT(read.samples, 1, i)), <, 1);
    }
    for (int b = 0; b < read.flat->cols; b++) /* 10 to 12 s, less the block at each end */
        g_assert_cmpint((int)BV_AT(read.flat, 2, b), ==, b > 90 && b < 109);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/decimated/stride", the_rate_is_what_the_filters_leave);
    g_test_add_func("/decimated/identity", a_stride_of_one_gives_the_traces);
    g_test_add_func("/decimated/sines", slow_waves_pass_and_fast_ones_do_not_fold);
    return g_test_run();
}
