/* The 95% region holds the source about as often as it claims, or more. Sources are planted off
 * the grid, through another head than the solver's. `--verbose` prints the figures. */
#include "inverse/scanning.h"
#include "simulate/other-head.h"
#include "study/trial.h"

#define N_CASES 200
#define N_AVERAGED 8
#define STRENGTHS 2.5, 8 /* the peak over the background's RMS */

typedef struct {
    int in_region, in_radius;
    double errors_mm[N_CASES], radii_mm[N_CASES];
} Tally;

static void run_case(const BvTrialBackground *background, int n_events, int index, Tally *tally)
{
    g_autoptr(BvHead) head = bv_head_new(background->wiring, BV_DEFAULT_SKULL_RATIO);
    g_autoptr(GRand) random = g_rand_new_with_seed(1000 * n_events + index);
    BvVec3 way = bv_random_direction(random);
    way.z = way.z < -0.2 ? -way.z : way.z;
    BvVec3 place = bv_vec3_scale(way, g_rand_double_range(random, 25, 72));
    g_autoptr(BvMatrix) field =
                            bv_other_head_field(head, index, place, bv_random_direction(random)),
                        activity = bv_matrix_new(field->rows, background->samples->cols);
    double times_s[N_AVERAGED], rate_hz = background->wiring->rate_hz;
    for (int i = 0; i < n_events; i++) {
        times_s[i] =
            n_events > 1 ? 2 + 2 * i + g_rand_double(random) : g_rand_double_range(random, 2, 18);
        bv_simulate_discharge(activity, rate_hz, field->data, index % 4, times_s[i]);
    }
    double gain = g_rand_double_range(random, STRENGTHS) * bv_trial_unit_gain(background, field);
    g_autoptr(BvWiring) wiring = bv_trial_plant(background, activity, gain, 0);
    BvLocalizeRequest request = of_events(BV_LOCALIZER_AUTO, times_s, n_events);
    request.grid_mm = g_test_thorough() ? 0 : 7;
    g_autoptr(BvEstimate) found = scan(wiring, request);
    int cell = bv_grid_find(found->grid, place);
    tally->errors_mm[index] = bv_vec3_distance(found->sources[0].position, place);
    tally->radii_mm[index] = found->sources[0].confidence_mm;
    tally->in_region += cell >= 0 && found->region[cell];
    tally->in_radius += tally->errors_mm[index] <= found->sources[0].confidence_mm;
}

static void check_coverage(GPtrArray *backgrounds)
{
    for (int n_events = 1; n_events <= N_AVERAGED; n_events += N_AVERAGED - 1) {
        Tally tally = {0};
        for (int i = 0; i < N_CASES; i++)
            run_case(backgrounds->pdata[i % backgrounds->len], n_events, i, &tally);
        double region = 100.0 * tally.in_region / N_CASES, ball = 100.0 * tally.in_radius / N_CASES;
        g_test_message("%d at a time: in the region %.1f%%, within the radius %.1f%%; "
                       "median error %.1f mm, and radius %.1f mm",
                       n_events, region, ball, bv_quantile(N_CASES, tally.errors_mm, 0.5),
                       bv_quantile(N_CASES, tally.radii_mm, 0.5));
        g_assert_cmpfloat(MIN(region, ball), >=, 85);
        /* The region allows for patches and real heads, so it holds nearly all of these points.
         * Its size is bounded instead. */
        g_assert_cmpfloat(bv_quantile(N_CASES, tally.radii_mm, 0.5), <=, 32);
    }
}

static GPtrArray *new_backgrounds(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)bv_trial_background_free);
}

static void in_simulated_background(void)
{
    g_autoptr(GPtrArray) backgrounds = new_backgrounds();
    for (guint32 seed = 1; seed <= 11; seed++) {
        g_autoptr(Scene) scene = scene_new(SCENE_TEN_TWENTY, SCAN_HZ, BV_TRIAL_STRETCH_S, seed);
        g_autoptr(BvWiring) wiring = scene_wiring(scene);
        g_ptr_array_add(backgrounds, bv_trial_background_cut(wiring, 0, BV_USUAL_FILTERS, NULL));
    }
    check_coverage(backgrounds);
}

static void in_real_background(void)
{
    static const char *const names[] = {
        "background/eegmat/Subject00_1.edf", "background/eegmat/Subject01_1.edf",
        "background/eegmat/Subject02_1.edf", "background/eegmat/Subject03_1.edf",
        "background/eegmat/Subject05_1.edf", "epilepsy/siena/PN09-1_first60s.edf",
        "epilepsy/siena/PN14-1_first60s.edf"};
    g_autoptr(GPtrArray) backgrounds = new_backgrounds();
    for (gsize i = 0; i < 3 * G_N_ELEMENTS(names); i++) {
        const char *path = test_data(names[i / 3]);
        if (!path)
            return;
        g_autoptr(BvWiring) wiring = wiring_open(path);
        g_ptr_array_add(backgrounds, bv_trial_background_cut(wiring, 0.45 * (double)(i % 3),
                                                             BV_USUAL_FILTERS, NULL));
    }
    check_coverage(backgrounds);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/coverage/simulated", in_simulated_background);
    g_test_add_func("/coverage/real", in_real_background);
    return g_test_run();
}
