#include "head/sphere.h"

#include "base/error.h"

#define SERIES_TOLERANCE 1e-6
#define N_DEPTHS 65
#define N_ANGLES 129

/* The surface potential of degree n, relative to the same term in an unbounded medium. With
 * s the skull's relative conductivity and f1, f2 the inner radii over the scalp's, each to the
 * power 2n + 1, it follows from continuity of potential and current at both boundaries. */
static double gain_of_degree(double n, double s)
{
    double f1 = pow(BV_BRAIN_RADIUS_MM / BV_SCALP_RADIUS_MM, 2 * n + 1);
    double f2 = pow(BV_SKULL_RADIUS_MM / BV_SCALP_RADIUS_MM, 2 * n + 1);
    double m = n + 1;
    double d = (m * s + n) * (n * s / m + 1) + (1 - s) * (m * s + n) * (f1 - f2) -
               n * (1 - s) * (1 - s) * f1 / f2;
    return s * pow(2 * n + 1, 3) / (n * m * d);
}

BvSphere bv_sphere_new(double skull_ratio)
{
    BvSphere sphere = {skull_ratio};
    /* nA·m / (S/m · mm²) is 1000 µV. */
    double scale = 1e3 / (4 * G_PI * BV_CONDUCTIVITY * BV_SCALP_RADIUS_MM * BV_SCALP_RADIUS_MM);
    for (int n = 1; n <= BV_SPHERE_TERMS; n++)
        sphere.gains[n] = scale * gain_of_degree(n, 1 / skull_ratio);
    return sphere;
}

/* Terms × cosines: n Pₙ(c) in the left half, and Pₙ′(c) in the right. */
static BvMatrix *legendre_terms(const double *cosines, int count, int n_terms)
{
    BvMatrix *terms = bv_matrix_new(n_terms, 2 * count);
    g_autofree double *state = g_new(double, 3 * (gsize)count + 1);
    double *restrict previous = state, *restrict legendre = state + count,
                     *restrict slope = legendre + count;
    for (int i = 0; i < count; i++) {
        previous[i] = slope[i] = 1;
        legendre[i] = cosines[i];
    }
    for (int n = 1; n <= n_terms; n++) {
        double share = n / (n + 1.0), *restrict row = BV_ROW(terms, n - 1);
        for (int i = 0; i < count; i++) {
            row[i] = n * legendre[i];
            row[count + i] = slope[i];
            double next = (1 + share) * cosines[i] * legendre[i] - share * previous[i];
            slope[i] = (n + 1) * legendre[i] + cosines[i] * slope[i];
            previous[i] = legendre[i];
            legendre[i] = next;
        }
    }
    return terms;
}

/* A row for each eccentricity e. Its left half is the radial part Σ gₙ eⁿ⁻¹ n Pₙ(c) at each cosine,
 * and its right half the tangential part Σ gₙ eⁿ⁻¹ Pₙ′(c). The last eccentricity is the largest. */
static BvMatrix *sum_series(const BvSphere *sphere, const double *eccentricities, int n_depths,
                            const double *cosines, int n_angles)
{
    int n_terms = 0;
    for (double power = 1; n_terms < BV_SPHERE_TERMS && power > SERIES_TOLERANCE; n_terms++)
        power *= eccentricities[n_depths - 1];
    g_autoptr(BvMatrix) weights = bv_matrix_new(n_depths, n_terms),
                        terms = legendre_terms(cosines, n_angles, n_terms);
    for (int depth = 0; depth < n_depths; depth++) {
        double power = 1;
        for (int n = 1; n <= n_terms && power > SERIES_TOLERANCE; n++) {
            BV_AT(weights, depth, n - 1) = sphere->gains[n] * power;
            power *= eccentricities[depth];
        }
    }
    return bv_matrix_ab(weights, terms);
}

static inline BvVec3 gain_of(BvVec3 axis, BvVec3 site, double cosine, double radial,
                             double tangential)
{
    return bv_vec3_add(bv_vec3_scale(axis, radial - tangential * cosine), tangential, site);
}

BvMatrix *bv_sphere_lead_field(const BvSphere *sphere, const BvVec3 *sites, int n_sites,
                               BvVec3 place)
{
    BvVec3 axis = bv_vec3_unit(place);
    g_autofree double *cosines = g_new0(double, n_sites + 1);
    for (int i = 0; i < n_sites; i++)
        cosines[i] = bv_vec3_dot(axis, sites[i]);
    g_autoptr(BvMatrix) sums =
        sum_series(sphere, &(double){bv_place_eccentricity(place)}, 1, cosines, n_sites);
    BvMatrix *field = bv_matrix_new(n_sites, 3);
    for (int i = 0; i < n_sites; i++) {
        BvVec3 gain = gain_of(axis, sites[i], cosines[i], sums->data[i], sums->data[n_sites + i]);
        BV_AT(field, i, 0) = gain.x;
        BV_AT(field, i, 1) = gain.y;
        BV_AT(field, i, 2) = gain.z;
    }
    return field;
}

/* Both axes are finest where the field is sharpest: near the skull, and near the electrode. */
BvMatrix *bv_sphere_tabulate(const BvSphere *sphere)
{
    double eccentricities[N_DEPTHS], cosines[N_ANGLES];
    for (int depth = 0; depth < N_DEPTHS; depth++) {
        double rest = 1 - depth / (N_DEPTHS - 1.0);
        eccentricities[depth] =
            (1 - rest * (1 + rest) / 2) * BV_BRAIN_RADIUS_MM / BV_SCALP_RADIUS_MM;
    }
    for (int angle = 0; angle < N_ANGLES; angle++)
        cosines[angle] = 1 - 2 * pow(angle / (N_ANGLES - 1.0), 4);
    return sum_series(sphere, eccentricities, N_DEPTHS, cosines, N_ANGLES);
}

static inline double look_up(const double *above, double down, double across)
{
    const double *below = above + (gsize)2 * N_ANGLES;
    return (1 - down) * (above[0] + across * (above[1] - above[0])) +
           down * (below[0] + across * (below[1] - below[0]));
}

void bv_sphere_interpolate(const BvMatrix *table, const BvVec3 *sites, int n_sites, BvVec3 place,
                           double *gains)
{
    BvVec3 axis = bv_vec3_unit(place);
    double under = MAX(1 - bv_vec3_length(place) / BV_BRAIN_RADIUS_MM, 0);
    double depth = (N_DEPTHS - 1) * (1 - (sqrt(1 + 8 * under) - 1) / 2);
    int row = CLAMP((int)depth, 0, N_DEPTHS - 2);
    for (int i = 0; i < n_sites; i++) {
        double cosine = bv_vec3_dot(axis, sites[i]),
               angle = (N_ANGLES - 1) * sqrt(sqrt(MAX(1 - cosine, 0) / 2));
        int col = MIN((int)angle, N_ANGLES - 2);
        const double *radial = &BV_AT(table, row, col);
        BvVec3 gain = gain_of(axis, sites[i], cosine, look_up(radial, depth - row, angle - col),
                              look_up(radial + N_ANGLES, depth - row, angle - col));
        gains[i] = gain.x;
        gains[n_sites + i] = gain.y;
        gains[2 * n_sites + i] = gain.z;
    }
}

BvMatrix *bv_lead_field_along(const BvMatrix *lead_field, BvVec3 orientation)
{
    BvMatrix *field = bv_matrix_new(lead_field->rows, 1);
    for (int i = 0; i < field->rows; i++)
        field->data[i] = bv_vec3_dot(bv_vec3_from_array(BV_ROW(lead_field, i)), orientation);
    return field;
}

gboolean bv_place_check(BvVec3 place, GError **error)
{
    /* The margin admits e = 0.87, which is how the brain's edge is usually written. */
    return bv_vec3_length(place) <= BV_BRAIN_RADIUS_MM + 0.05 ||
           bv_fail(error, BV_ERROR_INPUT,
                   _("That place is outside the brain: it is %.4g mm from the centre, and the "
                     "brain ends at %g mm (eccentricity 0.87)"),
                   bv_vec3_length(place), BV_BRAIN_RADIUS_MM);
}

BvVec3 bv_place_from_angles(double theta, double phi, double eccentricity)
{
    return bv_vec3_scale(bv_vec3_from_angles(theta, phi), eccentricity * BV_SCALP_RADIUS_MM);
}

double bv_place_eccentricity(BvVec3 place)
{
    return bv_vec3_length(place) / BV_SCALP_RADIUS_MM;
}

BvVec3 bv_place_limit(BvVec3 place, double radius_mm)
{
    return bv_vec3_length(place) > radius_mm ? bv_vec3_scale(bv_vec3_unit(place), radius_mm)
                                             : place;
}
