/* On the sphere a field depends only on the source's eccentricity and its angle to the electrode.
 * So the Legendre series is summed for a table of those, as one matrix product, and interpolated.
 */
#include "inverse/scans/fields.h"

#define N_DEPTHS 65
#define N_ANGLES 129
#define N_TERMS 96 /* 0.87 to this power is a millionth */

struct BvFields {
    const BvHead *head;
    BvMatrix *radial, *tangential; /* depths × angles; NULL off the sphere */
};

/* Both axes are finest where the field is sharpest: near the skull, and near the electrode. */
static double eccentricity_at(int depth)
{
    double rest = 1 - depth / (N_DEPTHS - 1.0);
    return (1 - rest * (1 + rest) / 2) * BV_BRAIN_RADIUS_MM / BV_SCALP_RADIUS_MM;
}

static double depth_of(BvVec3 place)
{
    double under = MAX(1 - bv_vec3_length(place) / BV_BRAIN_RADIUS_MM, 0);
    return (N_DEPTHS - 1) * (1 - (sqrt(1 + 8 * under) - 1) / 2);
}

static double cosine_at(int angle)
{
    double share = angle / (N_ANGLES - 1.0), half_chord = share * share;
    return 1 - 2 * half_chord * half_chord;
}

static double angle_of(double cosine)
{
    return (N_ANGLES - 1) * sqrt(sqrt(MAX(1 - cosine, 0) / 2));
}

/* As in sphere.c: radial = Σ gₙ eⁿ⁻¹ n Pₙ(c), and tangential = Σ gₙ eⁿ⁻¹ Pₙ′(c). */
static void fill_tables(BvFields *fields, const BvSphere *sphere)
{
    g_autoptr(BvMatrix) weights = bv_matrix_new(N_DEPTHS, N_TERMS);
    g_autoptr(BvMatrix) values = bv_matrix_new(N_ANGLES, N_TERMS),
                        slopes = bv_matrix_new(N_ANGLES, N_TERMS);
    for (int depth = 0; depth < N_DEPTHS; depth++) {
        double power = 1, eccentricity = eccentricity_at(depth);
        for (int n = 1; n <= N_TERMS && power > 1e-12; n++, power *= eccentricity)
            BV_AT(weights, depth, n - 1) = sphere->gains[n] * power;
    }
    for (int angle = 0; angle < N_ANGLES; angle++) {
        double cosine = cosine_at(angle), previous = 1, legendre = cosine, slope = 1;
        for (int n = 1; n <= N_TERMS; n++) {
            double next = ((2 * n + 1) * cosine * legendre - n * previous) / (n + 1);
            BV_AT(values, angle, n - 1) = n * legendre;
            BV_AT(slopes, angle, n - 1) = slope;
            slope = (n + 1) * legendre + cosine * slope;
            previous = legendre;
            legendre = next;
        }
    }
    fields->radial = bv_matrix_abt(weights, values);
    fields->tangential = bv_matrix_abt(weights, slopes);
}

BvFields *bv_fields_new(const BvHead *head, const BvSphere *sphere)
{
    BvFields *fields = g_new0(BvFields, 1);
    fields->head = head;
    if (head->kind == BV_HEAD_SCALP)
        fill_tables(fields, sphere ? sphere : &head->sphere);
    return fields;
}

void bv_fields_free(BvFields *fields)
{
    bv_matrix_free(fields->radial);
    bv_matrix_free(fields->tangential);
    g_free(fields);
}

static inline double look_up(const BvMatrix *table, int row, double down, int col, double across)
{
    const double *above = &BV_AT(table, row, col), *below = above + N_ANGLES;
    return (1 - down) * (above[0] + across * (above[1] - above[0])) +
           down * (below[0] + across * (below[1] - below[0]));
}

static void interpolate(const BvFields *fields, BvVec3 place, double *x, double *y, double *z)
{
    BvVec3 axis = bv_vec3_unit(place);
    double depth = depth_of(place);
    int row = CLAMP((int)depth, 0, N_DEPTHS - 2);
    for (int i = 0; i < fields->head->n_electrodes; i++) {
        BvVec3 site = fields->head->directions[i];
        double cosine = bv_vec3_dot(axis, site), angle = angle_of(cosine);
        int col = MIN((int)angle, N_ANGLES - 2);
        double tangential = look_up(fields->tangential, row, depth - row, col, angle - col);
        double along =
            look_up(fields->radial, row, depth - row, col, angle - col) - tangential * cosine;
        x[i] = along * axis.x + tangential * site.x;
        y[i] = along * axis.y + tangential * site.y;
        z[i] = along * axis.z + tangential * site.z;
    }
}

BvMatrix *bv_fields_at(const BvFields *fields, const BvVec3 *places, int count)
{
    BvMatrix *out = bv_matrix_new(3 * count, fields->head->n_electrodes);
    for (int p = 0; p < count; p++) {
        if (fields->radial) {
            interpolate(fields, places[p], BV_ROW(out, 3 * p), BV_ROW(out, 3 * p + 1),
                        BV_ROW(out, 3 * p + 2));
            continue;
        }
        g_autoptr(BvMatrix) field = bv_head_lead_field(fields->head, places[p]);
        for (int i = 0; i < field->rows; i++)
            for (int axis = 0; axis < 3; axis++)
                BV_AT(out, 3 * p + axis, i) = BV_AT(field, i, axis);
    }
    return out;
}
