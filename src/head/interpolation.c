#include "head/interpolation.h"

#include "recording/electrodes/array-shape.h"

#define CONTACT_REACH 1.5 /* spacings */
#define SPLINE_TERMS 50
#define KERNEL_STEPS 4096
/* Keeps dense caps and coinciding sites solvable; a 10-20 map stays exact to a thousandth. */
#define SPLINE_SMOOTHING 1e-9

/* g(c) = Σ (2n + 1) / (n (n + 1))⁴ Pₙ(c) / 4π */
static double exact_kernel(double cosine)
{
    double previous = 1, legendre = cosine, sum = 0;
    for (int n = 1; n <= SPLINE_TERMS; n++) {
        double order = n * (n + 1.0),
               next = ((2 * n + 1) * cosine * legendre - n * previous) / (n + 1);
        sum += (2 * n + 1) / (order * order * order * order) * legendre;
        previous = legendre;
        legendre = next;
    }
    return sum / (4 * G_PI);
}

static gpointer tabulate_kernel(gpointer unused)
{
    double *table = g_new(double, KERNEL_STEPS + 1);
    for (int i = 0; i <= KERNEL_STEPS; i++)
        table[i] = exact_kernel(2.0 * i / KERNEL_STEPS - 1);
    return table;
}

/* A parabola through the three nearest entries. */
static double kernel(const double *table, double cosine)
{
    double position = (cosine + 1) * KERNEL_STEPS / 2;
    int i = CLAMP((int)position, 1, KERNEL_STEPS - 1);
    double t = position - i;
    return table[i] + t * (table[i + 1] - table[i - 1]) / 2 +
           t * t * (table[i + 1] - 2 * table[i] + table[i - 1]) / 2;
}

/* Matérn's kernel of order 3/2: nearly a cubic spline between close sites, and level far from them.
 */
static double contact_kernel(double scaled_distance)
{
    return (1 + scaled_distance) * exp(-scaled_distance);
}

/* Targets × (sites + 1): the kernel, then a constant. `reach` is 0 on the sphere. */
static BvMatrix *basis_at(const BvVec3 *sites, int n_sites, double reach, const BvVec3 *targets,
                          int n_targets)
{
    static GOnce once = G_ONCE_INIT;
    const double *table = g_once(&once, tabulate_kernel, NULL);
    BvMatrix *basis = bv_matrix_new(n_targets, n_sites + 1);
    for (int i = 0; i < n_targets; i++) {
        for (int j = 0; j < n_sites; j++)
            BV_AT(basis, i, j) =
                reach > 0 ? contact_kernel(bv_vec3_distance(targets[i], sites[j]) / reach)
                          : kernel(table, bv_vec3_dot(targets[i], sites[j]));
        BV_AT(basis, i, n_sites) = 1;
    }
    return basis;
}

/* (sites + 1) × sites: from values to the spline's coefficients. With K the kernel among the
 * sites, the constant is 1ᵀK⁻¹v / 1ᵀK⁻¹1, and the others are K⁻¹(v − constant). */
static BvMatrix *coefficients_of(const BvVec3 *sites, int n, double reach)
{
    g_autoptr(BvMatrix) basis = basis_at(sites, n, reach, sites, n),
                        among = bv_matrix_slice(basis, 0, n, 0, n);
    for (int i = 0; i < n; i++)
        BV_AT(among, i, i) += SPLINE_SMOOTHING;
    g_autoptr(BvMatrix) inverse = bv_matrix_inverse(among), sums = bv_matrix_new(1, n);
    for (int i = 0; i < n; i++)
        bv_axpy(n, 1, BV_ROW(inverse, i), sums->data);
    BvMatrix *coefficients = bv_matrix_new(n + 1, n);
    bv_axpy(n, 1 / (n * bv_mean(n, sums->data)), sums->data, BV_ROW(coefficients, n));
    for (int i = 0; i < n; i++) {
        bv_axpy(n, 1, BV_ROW(inverse, i), BV_ROW(coefficients, i));
        bv_axpy(n, -sums->data[i], BV_ROW(coefficients, n), BV_ROW(coefficients, i));
    }
    return coefficients;
}

static BvMatrix *weights_of(const BvVec3 *sites, int n_sites, double reach, const BvVec3 *targets,
                            int n_targets)
{
    g_autoptr(BvMatrix) basis = basis_at(sites, n_sites, reach, targets, n_targets);
    g_autoptr(BvMatrix) coefficients = coefficients_of(sites, n_sites, reach);
    return bv_matrix_ab(basis, coefficients);
}

BvMatrix *bv_spline_weights(const BvVec3 *sites, int n_sites, const BvVec3 *targets, int n_targets)
{
    return weights_of(sites, n_sites, 0, targets, n_targets);
}

BvMatrix *bv_contact_spline_weights(const BvVec3 *sites, int n_sites, double spacing,
                                    const BvVec3 *targets, int n_targets)
{
    return weights_of(sites, n_sites, CONTACT_REACH * spacing, targets, n_targets);
}

static BvMatrix *levelling_of(const BvVec3 *sites, const int *groups, int n_sites, int n_groups,
                              double reach)
{
    /* The spline's bending energy is vᵀEv. Minimise it over v + Ao, where the columns of A mark
     * every group but the first: o = −(AᵀEA)⁻¹AᵀEv. */
    g_autoptr(BvMatrix) coefficients = coefficients_of(sites, n_sites, reach);
    g_autoptr(BvMatrix) energy = bv_matrix_slice(coefficients, 0, n_sites, 0, n_sites);
    g_autoptr(BvMatrix) members = bv_matrix_new(n_sites, n_groups - 1);
    for (int i = 0; i < n_sites; i++)
        if (groups[i] > 0)
            BV_AT(members, i, groups[i] - 1) = 1;
    g_autoptr(BvMatrix) pull = bv_matrix_atb(members, energy),
                        stiffness = bv_matrix_ab(pull, members);
    g_autoptr(BvMatrix) inverse = bv_matrix_inverse(stiffness),
                        offsets = bv_matrix_ab(inverse, pull);
    g_autoptr(BvMatrix) shift = bv_matrix_ab(members, offsets);
    BvMatrix *levelling = bv_matrix_identity(n_sites);
    bv_matrix_add(levelling, -1, shift);
    bv_matrix_centre_columns(levelling);
    return levelling;
}

BvMatrix *bv_spline_levelling(const BvVec3 *sites, const int *groups, int n_sites, int n_groups)
{
    return levelling_of(sites, groups, n_sites, n_groups, 0);
}

BvMatrix *bv_wiring_levelling(const BvWiring *wiring)
{
    int count = wiring->n_electrodes;
    if (!wiring->contacts)
        return bv_spline_levelling(wiring->directions, wiring->groups, count, wiring->n_groups);
    return levelling_of(wiring->contacts, wiring->groups, count, wiring->n_groups,
                        CONTACT_REACH * bv_points_spacing(wiring->contacts, count));
}

BvNearest bv_nearest_weights(const BvVec3 *sites, int n_sites, BvVec3 target)
{
    BvNearest nearest = {0};
    double squares[BV_NEAREST] = {INFINITY, INFINITY, INFINITY, INFINITY}, weights[BV_NEAREST],
           sum = 0;
    for (int i = 0; i < n_sites; i++) {
        BvVec3 away = bv_vec3_add(sites[i], -1, target);
        double square = bv_vec3_dot(away, away);
        for (int k = BV_NEAREST - 1; k >= 0 && square < squares[k]; k--) {
            if (k + 1 < BV_NEAREST) {
                squares[k + 1] = squares[k];
                nearest.sites[k + 1] = nearest.sites[k];
            }
            squares[k] = square;
            nearest.sites[k] = (guint16)i;
        }
    }
    for (int k = 0; k < BV_NEAREST; k++) {
        weights[k] = 1 / MAX(sqrt(squares[k]), 1e-12);
        sum += weights[k];
    }
    for (int k = 0; k < BV_NEAREST; k++)
        nearest.weights[k] = (float)(weights[k] / sum);
    return nearest;
}
