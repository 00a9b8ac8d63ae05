#include "inverse/scene.h"
#include "support/support.h"

static BvMatrix *white_noise(int rows, int cols)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    BvMatrix *noise = bv_matrix_new(rows, cols);
    for (int i = 0; i < rows * cols; i++)
        noise->data[i] = bv_random_normal(random);
    return noise;
}

/* Of white noise in one piece. Sets `data`, margins included. */
static BvBandModel *model_of(int rank, double rate_hz, double length_s, BvMatrix **data)
{
    g_autoptr(BvTimebase) timebase = bv_timebase_new(rate_hz);
    bv_timebase_append(timebase, 7, (int)(length_s * rate_hz));
    *data = white_noise(rank, timebase->n_blocks * timebase->block_length);
    bv_matrix_scale_row(*data, 1, 3);
    g_autoptr(BvBackground) background = bv_background_new(timebase);
    g_autoptr(BvMatrix) spectrum = bv_spectrum_of(*data);
    return bv_band_model_new(spectrum, background, -1);
}

static void the_bands_add_up_to_the_signal(void)
{
    static const double rates_hz[] = {64, 128, 199.5, 256, 1000, 5000};
    for (gsize r = 0; r < G_N_ELEMENTS(rates_hz); r++) {
        for (int rank = 2; rank <= 32; rank *= 4) {
            g_autoptr(BvMatrix) data = NULL;
            g_autoptr(BvBandModel) model = model_of(rank, rates_hz[r], 3.3, &data);
            BvMatrix *none[BV_MOST_BANDS] = {NULL};
            g_autoptr(BvMatrix) identity = bv_matrix_identity(2 * rank);
            for (int k = 0; k < model->count; k++)
                none[k] = identity;
            g_autoptr(BvMatrix) spectrum = bv_spectrum_of(data),
                                summed = bv_bands_filter(model, none, spectrum),
                                again = bv_spectrum_synthesise(summed, NULL, data->cols);
            g_assert_cmpfloat(test_distance(again, data), <, 1e-9);
        }
    }
}

static int count_bands(int rank, double length_s)
{
    g_autoptr(BvMatrix) data = NULL;
    g_autoptr(BvBandModel) model = model_of(rank, 256, length_s, &data);
    return model->count;
}

static void less_background_trains_fewer_bands(void)
{
    g_assert_cmpint(count_bands(18, 4), <, count_bands(18, 36));
    g_assert_cmpint(count_bands(63, 36), <, count_bands(18, 36));
}

static void white_noise_has_its_variance_in_every_band(void)
{
    g_autoptr(BvMatrix) data = NULL;
    g_autoptr(BvBandModel) model = model_of(2, 200, 1000, &data);
    for (int k = 0; k < model->count; k++) {
        g_assert_cmpfloat_with_epsilon(BV_AT(model->bands[k].precision, 0, 0), 1, 0.2);
        g_assert_cmpfloat_with_epsilon(9 * BV_AT(model->bands[k].precision, 1, 1), 1, 0.2);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/bands/sum-to-one", the_bands_add_up_to_the_signal);
    g_test_add_func("/bands/plan", less_background_trains_fewer_bands);
    g_test_add_func("/bands/density", white_noise_has_its_variance_in_every_band);
    return g_test_run();
}
