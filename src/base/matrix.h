/* Dense row-major matrices over CBLAS and LAPACKE. Signals are channels × samples. */
#pragma once

#include <glib.h>

typedef struct {
    int rows, cols;
    double data[];
} BvMatrix;

#define BV_AT(matrix, row, col) ((matrix)->data[(gsize)(row) * (matrix)->cols + (col)])
#define BV_ROW(matrix, row) (&BV_AT(matrix, row, 0))

/* Filled with zeros. */
BvMatrix *bv_matrix_new(int rows, int cols);
void bv_matrix_free(BvMatrix *matrix);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvMatrix, bv_matrix_free)

BvMatrix *bv_matrix_identity(int size);
BvMatrix *bv_matrix_copy(const BvMatrix *a);
BvMatrix *bv_matrix_slice(const BvMatrix *a, int row, int rows, int col, int cols);
BvMatrix *bv_matrix_transpose(const BvMatrix *a);

BvMatrix *bv_matrix_ab(const BvMatrix *a, const BvMatrix *b);
BvMatrix *bv_matrix_atb(const BvMatrix *a, const BvMatrix *b); /* AᵀB */
BvMatrix *bv_matrix_abt(const BvMatrix *a, const BvMatrix *b); /* ABᵀ */
BvMatrix *bv_matrix_aat(const BvMatrix *a, double factor);     /* factor·AAᵀ */

BvMatrix *bv_matrix_atba(const BvMatrix *a, const BvMatrix *b); /* AᵀBA */
/* sum += AAᵀ */
void bv_matrix_add_aat(BvMatrix *sum, const BvMatrix *a);
double bv_matrix_trace(const BvMatrix *a);
/* Of a positive definite matrix. */
double bv_matrix_log_determinant(const BvMatrix *a);

void bv_matrix_scale_row(BvMatrix *a, int row, double factor);
/* a += factor·b */
void bv_matrix_add(BvMatrix *a, double factor, const BvMatrix *b);
/* Takes the mean of each column from that column: the average reference. */
void bv_matrix_centre_columns(BvMatrix *a);
/* Adds `share` of the diagonal's mean to the diagonal. */
void bv_matrix_load_diagonal(BvMatrix *a, double share);

/* A matrix that cannot be decomposed, such as one that holds NaN, counts as of rank zero. */

/* Of a symmetric matrix: the eigenvectors as rows, largest eigenvalue first. */
BvMatrix *bv_matrix_eigen(const BvMatrix *a, double *values);
/* Of a symmetric matrix; by Cholesky if it is positive definite, otherwise the pseudo-inverse. */
BvMatrix *bv_matrix_inverse(const BvMatrix *a);
/* X with A·X = B, for a square A; by the pseudo-inverse if A is singular. */
BvMatrix *bv_matrix_solve(const BvMatrix *a, const BvMatrix *b);
BvMatrix *bv_matrix_pseudo_inverse(const BvMatrix *a);
/* Orthonormal rows that span the columns of A. */
BvMatrix *bv_matrix_range(const BvMatrix *a);
/* Orthonormal rows N that span everything else: N·A = 0. */
BvMatrix *bv_matrix_complement(const BvMatrix *a);
/* Orthonormal rows that span the directions in which data with this covariance really vary. */
BvMatrix *bv_matrix_signal_space(const BvMatrix *covariance);
/* Rows W with W·C·Wᵀ = I. */
BvMatrix *bv_matrix_whitener(const BvMatrix *covariance);
/* The column w with wᵀ·field = 1 that has the least wᵀ·C·w. */
BvMatrix *bv_minimum_variance_weights(const BvMatrix *covariance, const BvMatrix *field);
/* Takes the mean of each row from that row. */
void bv_matrix_centre_rows(BvMatrix *a);
/* The squared length of each column, as one row. */
BvMatrix *bv_matrix_column_powers(const BvMatrix *a);

double bv_dot(int n, const double *a, const double *b);
/* y += factor·x */
void bv_axpy(int n, double factor, const double *x, double *y);
/* The index of the first of the largest values. */
int bv_index_of_largest(int n, const double *values);
/* The same of the values farthest from 0, and that distance. */
int bv_index_of_largest_size(int n, const double *values);
double bv_largest_size(int n, const double *values);
double bv_mean(int n, const double *values);
/* The value under which `share` of the values lie; 0 if there are none. */
double bv_quantile(int n, const double *values, double share);
