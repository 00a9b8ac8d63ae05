#include "head/interpolation.h"
#include "recording/electrodes/sites.h"
#include "simulate/simulator.h"
#include "support/support.h"

#define N BV_N_TEN_TWENTY

static void ten_twenty(BvVec3 *sites)
{
    for (int i = 0; i < N; i++)
        sites[i] = bv_site_find(bv_ten_twenty[i])->direction;
}

static BvVec3 upper_direction(GRand *random)
{
    BvVec3 direction = bv_random_direction(random);
    direction.z = fabs(direction.z);
    return direction;
}

static BvMatrix *deep_field(const BvVec3 *sites, int count)
{
    BvSphere sphere = bv_sphere_new(BV_DEFAULT_SKULL_RATIO);
    g_autoptr(BvMatrix) lead_field =
        bv_sphere_lead_field(&sphere, sites, count, (BvVec3){15, 10, 25});
    return bv_lead_field_along(lead_field, (BvVec3){300, -100, 200}); /* up to about 30 µV */
}

static void the_spline_is_exact_at_the_electrodes(void)
{
    BvVec3 sites[N];
    ten_twenty(sites);
    g_autoptr(BvMatrix) weights = bv_spline_weights(sites, N, sites, N),
                        identity = bv_matrix_identity(N);
    g_assert_cmpfloat(test_distance(weights, identity), <, 2e-3);
}

static void the_spline_keeps_constants_and_follows_a_dipole(void)
{
    BvVec3 sites[N];
    ten_twenty(sites);
    g_autoptr(BvMatrix) values = deep_field(sites, N);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int k = 0; k < 100; k++) {
        BvVec3 target = upper_direction(random);
        g_autoptr(BvMatrix) weights = bv_spline_weights(sites, N, &target, 1),
                            truth = deep_field(&target, 1);
        g_assert_cmpfloat_with_epsilon(N * bv_mean(N, weights->data), 1, 1e-8);
        g_assert_cmpfloat_with_epsilon(bv_dot(N, weights->data, values->data), truth->data[0], 1);
    }
}

static void two_electrodes_at_one_site_share_it(void)
{
    BvVec3 sites[N + 1];
    ten_twenty(sites);
    sites[N] = sites[0];
    g_autoptr(BvMatrix) weights = bv_spline_weights(sites, N + 1, sites, 1);
    g_assert_cmpfloat_with_epsilon(weights->data[0], 0.5, 2e-3);
    g_assert_cmpfloat_with_epsilon(weights->data[N], 0.5, 2e-3);
}

static void the_four_nearest_weigh_by_inverse_distance(void)
{
    BvVec3 sites[N];
    ten_twenty(sites);
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (int trial = 0; trial < 100; trial++) {
        BvVec3 target = upper_direction(random);
        BvNearest nearest = bv_nearest_weights(sites, N, target);
        double distances[N], sum = 0;
        for (int i = 0; i < N; i++)
            distances[i] = bv_vec3_distance(sites[i], target);
        for (int k = 0; k < BV_NEAREST; k++) {
            double distance = distances[nearest.sites[k]];
            g_assert_cmpfloat(distance, ==, bv_quantile(N, distances, k / (N - 1.0)));
            g_assert_cmpfloat_with_epsilon(nearest.weights[k] * distance,
                                           nearest.weights[0] * distances[nearest.sites[0]], 1e-6);
            sum += nearest.weights[k];
        }
        g_assert_cmpfloat_with_epsilon(sum, 1, 1e-6);
    }
    for (int i = 0; i < N; i++) {
        BvNearest nearest = bv_nearest_weights(sites, N, sites[i]);
        g_assert_cmpint(nearest.sites[0], ==, i);
        g_assert_cmpfloat_with_epsilon(nearest.weights[0], 1, 1e-6);
    }
}

static void levelling_finds_the_offsets_between_chains(void)
{
    BvVec3 sites[N];
    ten_twenty(sites);
    int groups[N];
    g_autoptr(BvMatrix) truth = deep_field(sites, N), shifted = bv_matrix_copy(truth);
    for (int i = 0; i < N; i++) {
        groups[i] = (int)bv_site_find(bv_ten_twenty[i])->side - BV_SIDE_LEFT;
        shifted->data[i] += 100 * groups[i] * groups[i] - 40;
    }
    g_autoptr(BvMatrix) levelling = bv_spline_levelling(sites, groups, N, 3);
    g_autoptr(BvMatrix) levelled = bv_matrix_ab(levelling, shifted),
                        unshifted = bv_matrix_ab(levelling, truth);
    bv_matrix_centre_columns(truth);
    g_assert_cmpfloat(test_distance(levelled, unshifted), <, 1e-6);
    g_assert_cmpfloat(test_distance(levelled, truth), <, 1);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/interpolation/spline-at-sites", the_spline_is_exact_at_the_electrodes);
    g_test_add_func("/interpolation/spline-between",
                    the_spline_keeps_constants_and_follows_a_dipole);
    g_test_add_func("/interpolation/coinciding-sites", two_electrodes_at_one_site_share_it);
    g_test_add_func("/interpolation/nearest", the_four_nearest_weigh_by_inverse_distance);
    g_test_add_func("/interpolation/levelling", levelling_finds_the_offsets_between_chains);
    return g_test_run();
}
