#include "inverse/scans/adjacency.h"

#define LONGEST_EDGE 1.9 /* times the usual distance to the nearest electrode */
/* The corners of a square lie on one circle. A slight shear chooses a diagonal. */
#define SHEAR 1e-4

/* 2 × electrodes. Stereographic on the scalp, as that keeps circles. */
static BvMatrix *flatten(const BvHead *head)
{
    g_autoptr(BvMatrix) points = bv_matrix_new(3, bv_head_wiring(head)->n_electrodes);
    for (int i = 0; i < points->cols; i++) {
        BvVec3 at = bv_head_electrode(head, i), way = bv_vec3_unit(at);
        if (bv_head_is_scalp(head))
            at = bv_vec3_scale(way, 1 / (1.0001 + way.z));
        BV_AT(points, 0, i) = at.x;
        BV_AT(points, 1, i) = at.y;
        BV_AT(points, 2, i) = bv_head_is_scalp(head) ? 0 : at.z;
    }
    bv_matrix_centre_rows(points);
    double values[3];
    g_autoptr(BvMatrix) scatter = bv_matrix_aat(points, 1), axes = bv_matrix_eigen(scatter, values),
                        plane = bv_matrix_slice(axes, 0, 2, 0, 3);
    BvMatrix *flat = bv_matrix_ab(plane, points);
    bv_axpy(flat->cols, SHEAR, BV_ROW(flat, 1), BV_ROW(flat, 0));
    return flat;
}

/* An empty circle passes through both ends if the widest angles that the edge subtends on its two
 * sides sum to less than a half turn. */
static gboolean is_delaunay(const BvMatrix *flat, int i, int j)
{
    const double *x = BV_ROW(flat, 0), *y = BV_ROW(flat, 1);
    double left = 0, right = 0;
    for (int k = 0; k < flat->cols; k++) {
        double ax = x[i] - x[k], ay = y[i] - y[k], bx = x[j] - x[k], by = y[j] - y[k];
        double angle = k == i || k == j ? 0 : atan2(ax * by - ay * bx, ax * bx + ay * by);
        left = MAX(left, angle);
        right = MAX(right, -angle);
    }
    return left + right < G_PI - 1e-9;
}

static double usual_spacing(const BvHead *head)
{
    g_autofree double *nearest = g_new(double, bv_head_wiring(head)->n_electrodes);
    for (int i = 0; i < bv_head_wiring(head)->n_electrodes; i++) {
        nearest[i] = INFINITY;
        for (int j = 0; j < bv_head_wiring(head)->n_electrodes; j++)
            if (j != i)
                nearest[i] = MIN(nearest[i], bv_vec3_distance(bv_head_electrode(head, i),
                                                              bv_head_electrode(head, j)));
    }
    return bv_quantile(bv_head_wiring(head)->n_electrodes, nearest, 0.75);
}

BvMatrix *bv_adjacency_new(const BvHead *head)
{
    g_autoptr(BvMatrix) flat = flatten(head);
    double longest_mm = LONGEST_EDGE * usual_spacing(head);
    BvMatrix *adjacency = bv_matrix_new(flat->cols, flat->cols);
    for (int i = 0; i < flat->cols; i++)
        for (int j = 0; j < i; j++)
            BV_AT(adjacency, i, j) = BV_AT(adjacency, j, i) =
                bv_vec3_distance(bv_head_electrode(head, i), bv_head_electrode(head, j)) <=
                    longest_mm &&
                is_delaunay(flat, i, j);
    return adjacency;
}
