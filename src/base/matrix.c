#include "base/matrix.h"

#include <cblas.h>
#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Singular values under this share of the largest are rounding error. */
#define RANK_TOLERANCE 1e-10

static gsize element_count(const BvMatrix *a)
{
    return (gsize)a->rows * a->cols;
}

BvMatrix *bv_matrix_new(int rows, int cols)
{
    BvMatrix *matrix = g_malloc0(sizeof(BvMatrix) + sizeof(double) * rows * cols);
    matrix->rows = rows;
    matrix->cols = cols;
    return matrix;
}

void bv_matrix_free(BvMatrix *matrix)
{
    g_free(matrix);
}

BvMatrix *bv_matrix_identity(int size)
{
    BvMatrix *identity = bv_matrix_new(size, size);
    for (int i = 0; i < size; i++)
        BV_AT(identity, i, i) = 1;
    return identity;
}

BvMatrix *bv_matrix_copy(const BvMatrix *a)
{
    return g_memdup2(a, sizeof(BvMatrix) + sizeof(double) * element_count(a));
}

BvMatrix *bv_matrix_slice(const BvMatrix *a, int row, int rows, int col, int cols)
{
    g_assert(row >= 0 && col >= 0 && row + rows <= a->rows && col + cols <= a->cols);
    BvMatrix *slice = bv_matrix_new(rows, cols);
    for (int i = 0; i < rows; i++)
        memcpy(BV_ROW(slice, i), &BV_AT(a, row + i, col), sizeof(double) * cols);
    return slice;
}

BvMatrix *bv_matrix_transpose(const BvMatrix *a)
{
    BvMatrix *transposed = bv_matrix_new(a->cols, a->rows);
    for (int i = 0; i < a->rows; i++)
        for (int j = 0; j < a->cols; j++)
            BV_AT(transposed, j, i) = BV_AT(a, i, j);
    return transposed;
}

static BvMatrix *multiply(const BvMatrix *a, gboolean flip_a, const BvMatrix *b, gboolean flip_b)
{
    int inner = flip_a ? a->rows : a->cols;
    g_assert(inner == (flip_b ? b->cols : b->rows));
    BvMatrix *c = bv_matrix_new(flip_a ? a->cols : a->rows, flip_b ? b->rows : b->cols);
    if (inner > 0 && element_count(c) > 0)
        cblas_dgemm(CblasRowMajor, flip_a ? CblasTrans : CblasNoTrans,
                    flip_b ? CblasTrans : CblasNoTrans, c->rows, c->cols, inner, 1, a->data,
                    a->cols, b->data, b->cols, 1, c->data, c->cols);
    return c;
}

BvMatrix *bv_matrix_ab(const BvMatrix *a, const BvMatrix *b)
{
    return multiply(a, FALSE, b, FALSE);
}

BvMatrix *bv_matrix_atb(const BvMatrix *a, const BvMatrix *b)
{
    return multiply(a, TRUE, b, FALSE);
}

BvMatrix *bv_matrix_abt(const BvMatrix *a, const BvMatrix *b)
{
    return multiply(a, FALSE, b, TRUE);
}

static void mirror_upper_half(BvMatrix *a)
{
    for (int i = 0; i < a->rows; i++)
        for (int j = 0; j < i; j++)
            BV_AT(a, i, j) = BV_AT(a, j, i);
}

BvMatrix *bv_matrix_aat(const BvMatrix *a, double factor)
{
    BvMatrix *c = bv_matrix_new(a->rows, a->rows);
    if (element_count(a) > 0)
        cblas_dsyrk(CblasRowMajor, CblasUpper, CblasNoTrans, a->rows, a->cols, factor, a->data,
                    a->cols, 1, c->data, c->cols);
    mirror_upper_half(c);
    return c;
}

BvMatrix *bv_matrix_atba(const BvMatrix *a, const BvMatrix *b)
{
    g_autoptr(BvMatrix) right = bv_matrix_ab(b, a);
    return bv_matrix_atb(a, right);
}

void bv_matrix_add_aat(BvMatrix *sum, const BvMatrix *a)
{
    g_assert(sum->rows == a->rows && sum->cols == a->rows);
    if (element_count(a) > 0)
        cblas_dsyrk(CblasRowMajor, CblasUpper, CblasNoTrans, a->rows, a->cols, 1, a->data, a->cols,
                    1, sum->data, sum->cols);
    mirror_upper_half(sum);
}

double bv_matrix_trace(const BvMatrix *a)
{
    double trace = 0;
    for (int i = 0; i < a->rows; i++)
        trace += BV_AT(a, i, i);
    return trace;
}

double bv_matrix_log_determinant(const BvMatrix *a)
{
    g_autoptr(BvMatrix) root = bv_matrix_copy(a);
    double sum = LAPACKE_dpotrf(LAPACK_COL_MAJOR, 'L', a->rows, root->data, a->rows) ? NAN : 0;
    for (int i = 0; i < a->rows; i++)
        sum += 2 * log(BV_AT(root, i, i));
    return sum;
}

void bv_matrix_scale_row(BvMatrix *a, int row, double factor)
{
    cblas_dscal(a->cols, factor, BV_ROW(a, row), 1);
}

void bv_matrix_add(BvMatrix *a, double factor, const BvMatrix *b)
{
    g_assert(a->rows == b->rows && a->cols == b->cols);
    for (int i = 0; i < a->rows; i++)
        bv_axpy(a->cols, factor, BV_ROW(b, i), BV_ROW(a, i));
}

void bv_matrix_centre_columns(BvMatrix *a)
{
    g_autoptr(BvMatrix) mean = bv_matrix_new(1, a->cols);
    for (int i = 0; i < a->rows; i++)
        bv_axpy(a->cols, 1.0 / a->rows, BV_ROW(a, i), mean->data);
    for (int i = 0; i < a->rows; i++)
        bv_axpy(a->cols, -1, mean->data, BV_ROW(a, i));
}

void bv_matrix_load_diagonal(BvMatrix *a, double share)
{
    double trace = bv_matrix_trace(a);
    for (int i = 0; i < a->rows; i++)
        BV_AT(a, i, i) += share * trace / a->rows;
}

BvMatrix *bv_matrix_eigen(const BvMatrix *a, double *values)
{
    /* Divide and conquer is the faster, but now and then it does not converge where QR does. */
    for (int attempt = 0; attempt < 2; attempt++) {
        /* LAPACK sorts upwards, so decompose −A. Its columns are our rows. */
        g_autoptr(BvMatrix) vectors = bv_matrix_new(a->rows, a->rows);
        bv_matrix_add(vectors, -1, a);
        if ((attempt ? LAPACKE_dsyev : LAPACKE_dsyevd)(LAPACK_COL_MAJOR, 'V', 'L', a->rows,
                                                       vectors->data, MAX(a->rows, 1), values) != 0)
            continue;
        for (int i = 0; i < a->rows; i++)
            values[i] = -values[i];
        return g_steal_pointer(&vectors);
    }
    for (int i = 0; i < a->rows; i++)
        values[i] = 0;
    return bv_matrix_identity(a->rows);
}

BvMatrix *bv_matrix_inverse(const BvMatrix *a)
{
    g_autoptr(BvMatrix) inverse = bv_matrix_copy(a);
    int n = a->rows;
    if (n > 0 && (LAPACKE_dpotrf(LAPACK_COL_MAJOR, 'L', n, inverse->data, n) != 0 ||
                  LAPACKE_dpotri(LAPACK_COL_MAJOR, 'L', n, inverse->data, n) != 0))
        return bv_matrix_pseudo_inverse(a);
    mirror_upper_half(inverse);
    return g_steal_pointer(&inverse);
}

BvMatrix *bv_matrix_solve(const BvMatrix *a, const BvMatrix *b)
{
    g_autoptr(BvMatrix) factors = bv_matrix_copy(a);
    g_autofree lapack_int *pivots = g_new(lapack_int, a->rows + 1);
    g_autoptr(BvMatrix) x = bv_matrix_copy(b);
    if (LAPACKE_dgesv(LAPACK_ROW_MAJOR, a->rows, b->cols, factors->data, a->cols, pivots, x->data,
                      x->cols) == 0)
        return g_steal_pointer(&x);
    g_autoptr(BvMatrix) inverse = bv_matrix_pseudo_inverse(a);
    return bv_matrix_ab(inverse, b);
}

/* By divide and conquer, or else by QR, as for eigenvectors. */
static gboolean try_svd(const BvMatrix *a, BvMatrix *u, double *s, BvMatrix *vt)
{
    g_autoptr(BvMatrix) work = bv_matrix_copy(a);
    if (LAPACKE_dgesdd(LAPACK_ROW_MAJOR, 'A', a->rows, a->cols, work->data, a->cols, s, u->data,
                       a->rows, vt->data, a->cols) == 0)
        return TRUE;
    g_autoptr(BvMatrix) again = bv_matrix_copy(a);
    g_autofree double *unconverged = g_new(double, MIN(a->rows, a->cols));
    return LAPACKE_dgesvd(LAPACK_ROW_MAJOR, 'A', 'A', a->rows, a->cols, again->data, a->cols, s,
                          u->data, a->rows, vt->data, a->cols, unconverged) == 0;
}

/* A = U·diag(s)·Vᵀ with square U and V; returns the rank. */
static int decompose(const BvMatrix *a, BvMatrix **u, double **s, BvMatrix **vt)
{
    int count = MIN(a->rows, a->cols), rank = 0;
    *u = bv_matrix_identity(a->rows);
    *vt = bv_matrix_identity(a->cols);
    *s = g_new0(double, count + 1);
    if (count == 0 || !try_svd(a, *u, *s, *vt))
        return 0;
    while (rank < count && (*s)[rank] > RANK_TOLERANCE * (*s)[0])
        rank++;
    return rank;
}

BvMatrix *bv_matrix_pseudo_inverse(const BvMatrix *a)
{
    g_autoptr(BvMatrix) u = NULL, vt = NULL;
    g_autofree double *s = NULL;
    int rank = decompose(a, &u, &s, &vt);
    g_autoptr(BvMatrix) scaled = bv_matrix_new(a->cols, a->rows);
    for (int k = 0; k < rank; k++)
        for (int i = 0; i < a->rows; i++)
            BV_AT(scaled, k, i) = BV_AT(u, i, k) / s[k];
    return bv_matrix_atb(vt, scaled);
}

static BvMatrix *left_vectors(const BvMatrix *a, gboolean of_range)
{
    g_autoptr(BvMatrix) u = NULL, vt = NULL;
    g_autofree double *s = NULL;
    int rank = decompose(a, &u, &s, &vt);
    g_autoptr(BvMatrix) columns = of_range ? bv_matrix_slice(u, 0, u->rows, 0, rank)
                                           : bv_matrix_slice(u, 0, u->rows, rank, u->cols - rank);
    return bv_matrix_transpose(columns);
}

BvMatrix *bv_matrix_range(const BvMatrix *a)
{
    return left_vectors(a, TRUE);
}

BvMatrix *bv_matrix_complement(const BvMatrix *a)
{
    return left_vectors(a, FALSE);
}

BvMatrix *bv_matrix_signal_space(const BvMatrix *covariance)
{
    int n = covariance->rows, rank = 0;
    g_autofree double *values = g_new0(double, n + 1);
    g_autoptr(BvMatrix) vectors = bv_matrix_eigen(covariance, values);
    /* A component that was removed leaves only quantisation noise, far under the median one. */
    double least = MAX(1e-3 * values[n / 2], 1e-9 * values[0]);
    while (rank < n && values[rank] > MAX(least, 0))
        rank++;
    return bv_matrix_slice(vectors, 0, rank, 0, n);
}

BvMatrix *bv_matrix_whitener(const BvMatrix *covariance)
{
    g_autofree double *values = g_new0(double, covariance->rows + 1);
    BvMatrix *vectors = bv_matrix_eigen(covariance, values);
    double least = MAX(RANK_TOLERANCE * values[0], DBL_MIN);
    for (int i = 0; i < vectors->rows; i++)
        bv_matrix_scale_row(vectors, i, 1 / sqrt(MAX(values[i], least)));
    return vectors;
}

BvMatrix *bv_minimum_variance_weights(const BvMatrix *covariance, const BvMatrix *field)
{
    BvMatrix *weights = bv_matrix_solve(covariance, field);
    double gain = bv_dot(field->rows, weights->data, field->data);
    for (int i = 0; i < weights->rows; i++)
        weights->data[i] = gain > 0 ? weights->data[i] / gain : 0;
    return weights;
}

void bv_matrix_centre_rows(BvMatrix *a)
{
    for (int i = 0; i < a->rows; i++) {
        double mean = bv_mean(a->cols, BV_ROW(a, i));
        for (int j = 0; j < a->cols; j++)
            BV_AT(a, i, j) -= mean;
    }
}

BvMatrix *bv_matrix_column_powers(const BvMatrix *a)
{
    BvMatrix *powers = bv_matrix_new(1, a->cols);
    for (int i = 0; i < a->rows; i++)
        for (int j = 0; j < a->cols; j++)
            powers->data[j] += BV_AT(a, i, j) * BV_AT(a, i, j);
    return powers;
}

double bv_dot(int n, const double *a, const double *b)
{
    return cblas_ddot(n, a, 1, b, 1);
}

void bv_axpy(int n, double factor, const double *x, double *y)
{
    cblas_daxpy(n, factor, x, 1, y, 1);
}

int bv_index_of_largest(int n, const double *values)
{
    int best = 0;
    for (int i = 1; i < n; i++)
        if (values[i] > values[best])
            best = i;
    return best;
}

int bv_index_of_largest_size(int n, const double *values)
{
    int largest = 0;
    for (int i = 1; i < n; i++)
        if (fabs(values[i]) > fabs(values[largest]))
            largest = i;
    return largest;
}

double bv_largest_size(int n, const double *values)
{
    return fabs(values[bv_index_of_largest_size(n, values)]);
}

double bv_mean(int n, const double *values)
{
    double sum = 0;
    for (int i = 0; i < n; i++)
        sum += values[i];
    return n > 0 ? sum / n : 0;
}

/* Hoare's selection. A random pivot keeps it linear on waves, and does not change the answer. */
double bv_quantile(int n, const double *values, double share)
{
    if (n <= 0)
        return 0;
    g_autofree double *x = g_memdup2(values, sizeof(double) * n);
    int wanted = (int)lround(share * (n - 1));
    guint32 random = 1;
    for (int low = 0, high = n - 1; low < high;) {
        random = random * 1664525 + 1013904223;
        double pivot = x[low + (int)((guint64)random * (high - low + 1) >> 32)];
        int i = low, j = high;
        while (i <= j) {
            while (x[i] < pivot)
                i++;
            while (x[j] > pivot)
                j--;
            if (i <= j) {
                double swapped = x[i];
                x[i++] = x[j];
                x[j--] = swapped;
            }
        }
        low = j < wanted ? i : low;
        high = wanted < i ? j : high;
    }
    return x[wanted];
}
