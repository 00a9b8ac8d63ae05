/* Against the average reference even a focal wave shows on the other side. So each electrode is
 * taken against its neighbours, which leaves the power over the cortex that makes the wave. */
#include "inverse/bilateral.h"

#define NEIGHBOURS_DEGREES 30.0
#define MIDLINE_X 0.1
/* Tuned on seven patients with lateralised discharges, and nine with generalised ones. */
#define MOST_ASYMMETRY 0.45 /* |right − left| / (right + left) */
#define LEAST_BREADTH 0.29  /* the share of the electrodes that, if equal, would hold the power */

static double local_power(const BvWiring *wiring, const BvMatrix *potentials, int electrode)
{
    g_autoptr(BvMatrix) weights = bv_matrix_new(1, potentials->rows);
    double total = G_MINFLOAT;
    for (int i = 0; i < weights->cols; i++) {
        double away = bv_vec3_distance(wiring->directions[i], wiring->directions[electrode]) /
                      bv_radians(NEIGHBOURS_DEGREES);
        if (i != electrode && wiring->groups[i] == wiring->groups[electrode])
            total += weights->data[i] = exp(-away * away / 2);
    }
    bv_matrix_scale_row(weights, 0, -1 / total);
    weights->data[electrode] = 1;
    g_autoptr(BvMatrix) local = bv_matrix_ab(weights, potentials);
    return bv_dot(local->cols, local->data, local->data);
}

gboolean bv_is_bilateral(const BvWiring *wiring, const BvMatrix *potentials)
{
    double sides[2] = {0}, sum = 0, squares = 0;
    for (int i = 0; i < wiring->n_electrodes; i++) {
        double power = local_power(wiring, potentials, i), x = wiring->directions[i].x;
        sides[x > 0] += fabs(x) > MIDLINE_X ? power : 0;
        sum += power;
        squares += power * power;
    }
    return fabs(sides[1] - sides[0]) < MOST_ASYMMETRY * (sides[1] + sides[0]) &&
           sum * sum > LEAST_BREADTH * wiring->n_electrodes * squares;
}
