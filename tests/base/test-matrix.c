#include "support/support.h"

#include <math.h>

static BvMatrix *keep(BvMatrix *matrix)
{
    g_test_queue_destroy((GDestroyNotify)bv_matrix_free, matrix);
    return matrix;
}

static BvMatrix *random_matrix(int rows, int cols)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(100 * rows + cols);
    BvMatrix *a = keep(bv_matrix_new(rows, cols));
    for (int i = 0; i < rows * cols; i++)
        a->data[i] = g_rand_double_range(random, -1, 1);
    return a;
}

static BvMatrix *times(const BvMatrix *a, const BvMatrix *b)
{
    return keep(bv_matrix_ab(a, b));
}

static void expect_equal(const BvMatrix *a, const BvMatrix *b)
{
    g_assert_cmpfloat(test_distance(a, b), <, 1e-9);
}

static void test_products(void)
{
    const BvMatrix *a = random_matrix(3, 5), *b = random_matrix(5, 4),
                   *at = keep(bv_matrix_transpose(a));
    BvMatrix *product = keep(bv_matrix_new(3, 4));
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 4; j++)
            for (int k = 0; k < 5; k++)
                BV_AT(product, i, j) += BV_AT(a, i, k) * BV_AT(b, k, j);
    expect_equal(times(a, b), product);
    expect_equal(keep(bv_matrix_atb(at, b)), product);
    expect_equal(keep(bv_matrix_abt(a, keep(bv_matrix_transpose(b)))), product);
    expect_equal(keep(bv_matrix_aat(a, 1)), times(a, at));
}

static void test_inverses(void)
{
    const BvMatrix *full = keep(bv_matrix_aat(random_matrix(5, 20), 1)),
                   *identity = keep(bv_matrix_identity(5));
    expect_equal(times(full, keep(bv_matrix_inverse(full))), identity);
    const BvMatrix *whitener = keep(bv_matrix_whitener(full));
    expect_equal(keep(bv_matrix_abt(times(whitener, full), whitener)), identity);
    const BvMatrix *low = times(random_matrix(6, 2), random_matrix(2, 4));
    expect_equal(times(low, times(keep(bv_matrix_pseudo_inverse(low)), low)), low);
}

static void test_subspaces(void)
{
    const BvMatrix *low = times(random_matrix(6, 2), random_matrix(2, 4));
    const BvMatrix *range = keep(bv_matrix_range(low)), *rest = keep(bv_matrix_complement(low));
    expect_equal(keep(bv_matrix_aat(range, 1)), keep(bv_matrix_identity(2)));
    expect_equal(keep(bv_matrix_atb(range, times(range, low))), low);
    expect_equal(times(rest, low), keep(bv_matrix_new(4, 4)));

    BvMatrix *referenced = random_matrix(6, 50);
    bv_matrix_centre_columns(referenced);
    g_assert_cmpint(keep(bv_matrix_signal_space(keep(bv_matrix_aat(referenced, 1))))->rows, ==, 5);
}

static void test_eigen(void)
{
    const BvMatrix *a = keep(bv_matrix_aat(random_matrix(4, 9), 1));
    double values[4];
    BvMatrix *vectors = keep(bv_matrix_eigen(a, values)), *mapped = times(vectors, a);
    for (int i = 0; i < 4; i++) {
        g_assert_true(i == 0 || values[i] < values[i - 1]);
        bv_matrix_scale_row(vectors, i, values[i]);
    }
    expect_equal(mapped, vectors);
}

static void test_statistics(void)
{
    static const double values[] = {9, 1, 4, 2, 100};
    g_assert_cmpfloat(bv_quantile(5, values, 0.5), ==, 4);
    g_assert_cmpfloat(bv_quantile(5, values, 1), ==, 100);
    g_assert_cmpfloat(bv_mean(4, values), ==, 4);
}

/* By its definition, on noise, ties and slow waves. */
static void test_quantile(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    double values[200];
    for (int round = 0; round < 3000; round++) {
        int n = g_rand_int_range(random, 1, G_N_ELEMENTS(values)), below = 0, equal = 0;
        for (int i = 0; i < n; i++)
            values[i] = round % 3 == 0   ? g_rand_double(random)
                        : round % 3 == 1 ? g_rand_int_range(random, 0, 4)
                                         : sin(i * G_PI / n);
        int rank = g_rand_int_range(random, 0, n);
        double found = bv_quantile(n, values, (double)rank / MAX(n - 1, 1));
        for (int i = 0; i < n; i++) {
            below += values[i] < found;
            equal += values[i] == found;
        }
        g_assert_cmpint(below, <=, rank);
        g_assert_cmpint(below + equal, >, rank);
    }
}

static void test_failures(void)
{
    g_autoptr(BvMatrix) a = bv_matrix_new(2, 2), b = bv_matrix_new(2, 1);
    for (int i = 0; i < 4; i++)
        a->data[i] = 1;
    b->data[0] = b->data[1] = 6;
    g_autoptr(BvMatrix) least = bv_matrix_solve(a, b);
    g_assert_cmpfloat_with_epsilon(least->data[0], 3, 1e-12);
    g_assert_cmpfloat_with_epsilon(least->data[1], 3, 1e-12);

    a->data[0] = NAN;
    double values[] = {7, 7};
    g_autoptr(BvMatrix) vectors = bv_matrix_eigen(a, values), range = bv_matrix_range(a);
    g_assert_true(values[0] == 0 && values[1] == 0);
    g_assert_cmpfloat(bv_matrix_trace(vectors), ==, 2);
    g_assert_cmpint(range->rows, ==, 0);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/matrix/products", test_products);
    g_test_add_func("/matrix/inverses", test_inverses);
    g_test_add_func("/matrix/subspaces", test_subspaces);
    g_test_add_func("/matrix/eigen", test_eigen);
    g_test_add_func("/matrix/statistics", test_statistics);
    g_test_add_func("/matrix/quantile", test_quantile);
    g_test_add_func("/matrix/failures", test_failures);
    return g_test_run();
}
