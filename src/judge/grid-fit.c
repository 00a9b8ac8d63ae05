#include "judge/grid-fit.h"

BvMatrix *bv_grid_fit_prepare(const BvBlock *block, const BvScale *scale)
{
    BvMatrix *bases = bv_matrix_abt(block->lead_fields, scale->whitener);
    int n = bases->cols;
    for (int row = 0; row < bases->rows; row++) {
        double *axis = BV_ROW(bases, row);
        for (int earlier = row - row % 3; earlier < row; earlier++)
            bv_axpy(n, -bv_dot(n, axis, BV_ROW(bases, earlier)), BV_ROW(bases, earlier), axis);
        bv_matrix_scale_row(bases, row, 1 / sqrt(bv_dot(n, axis, axis) + 1e-60));
    }
    return bases;
}

BvGridFit bv_grid_fit_at(const BvBlock *block, const BvScale *scale, const BvMatrix *prepared,
                         int sample)
{
    int n = prepared->cols, best = 0;
    g_autoptr(BvMatrix) white = bv_matrix_slice(scale->white, 0, n, sample, 1),
                        moments = bv_matrix_ab(prepared, white);
    double most = 0;
    for (int row = 0; row < moments->rows; row += 3) {
        BvVec3 moment = bv_vec3_from_array(BV_ROW(moments, row));
        if (bv_vec3_dot(moment, moment) > most) {
            most = bv_vec3_dot(moment, moment);
            best = row;
        }
    }
    BvGridFit fit = {g_array_index(block->sensors->places, BvVec3, best / 3),
                     most / bv_dot(n, white->data, white->data)};
    /* W⁻¹ = C·Wᵀ */
    double fitted[BV_MOST_SENSORS] = {0}, turned[BV_MOST_SENSORS];
    for (int row = best; row < best + 3; row++)
        bv_axpy(n, moments->data[row], BV_ROW(prepared, row), fitted);
    bv_project(scale->whitener, fitted, 0, n, turned);
    bv_apply(scale->covariance, turned, fit.field);
    return fit;
}
