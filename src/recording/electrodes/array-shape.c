#include "recording/electrodes/array-shape.h"

#include "base/matrix.h"
#include "base/text.h"

#define PATCH 9             /* a grid's contact and those around it */
#define THINNEST_SHEET 0.3  /* a patch's width over its length; a line has less */
#define THICKEST_SHEET 0.45 /* a patch's thickness over its width; a cloud has more */
#define FLATTEST_MM 400.0   /* the radius of a bend that still counts */
#define LEAST_BEND_ERRORS 3 /* a bend counts if it is this many times its standard error */
#define LONGEST_STEP 1.4    /* spacings, along a row */
#define LEAST_STRIP_PITCH_MM 7.0
#define LEAST_STRIP_SAG_MM 1.5 /* a depth electrode is straighter */

typedef struct {
    BvVec3 centre, axes[3];
    double spreads[3]; /* RMS along each axis */
} Cloud;

static Cloud cloud_of(const BvVec3 *points, int count)
{
    Cloud cloud = {0};
    for (int i = 0; i < count; i++)
        cloud.centre = bv_vec3_add(cloud.centre, 1.0 / count, points[i]);
    g_autoptr(BvMatrix) offsets = bv_matrix_new(3, count);
    for (int i = 0; i < count; i++) {
        BV_AT(offsets, 0, i) = points[i].x - cloud.centre.x;
        BV_AT(offsets, 1, i) = points[i].y - cloud.centre.y;
        BV_AT(offsets, 2, i) = points[i].z - cloud.centre.z;
    }
    g_autoptr(BvMatrix) scatter = bv_matrix_aat(offsets, 1.0 / count);
    g_autoptr(BvMatrix) axes = bv_matrix_eigen(scatter, cloud.spreads);
    for (int k = 0; k < 3; k++) {
        cloud.axes[k] = bv_vec3_from_array(BV_ROW(axes, k));
        cloud.spreads[k] = sqrt(MAX(cloud.spreads[k], 0));
    }
    return cloud;
}

/* Of the `size` points that are nearest to one of them. */
static Cloud patch_around(const BvVec3 *points, int count, int middle, int size)
{
    BvVec3 patch[PATCH];
    double distances[PATCH];
    int used = 0;
    for (int i = 0; i < count; i++) {
        double distance = bv_vec3_distance(points[i], points[middle]);
        if (used == size && distance >= distances[size - 1])
            continue;
        int at = used < size ? used++ : size - 1;
        for (; at > 0 && distances[at - 1] > distance; at--) {
            distances[at] = distances[at - 1];
            patch[at] = patch[at - 1];
        }
        distances[at] = distance;
        patch[at] = points[i];
    }
    return cloud_of(patch, used);
}

int bv_points_nearest(const BvVec3 *points, int count, BvVec3 place)
{
    double least = INFINITY;
    int nearest = 0;
    for (int i = 0; i < count; i++) {
        BvVec3 away = bv_vec3_add(place, -1, points[i]);
        double square = bv_vec3_dot(away, away);
        if (square < least) {
            least = square;
            nearest = i;
        }
    }
    return nearest;
}

double bv_points_spacing(const BvVec3 *points, int count)
{
    g_autofree double *nearest = g_new(double, count + 1);
    for (int i = 0; i < count; i++) {
        nearest[i] = INFINITY;
        for (int j = 0; j < count; j++)
            if (j != i)
                nearest[i] = MIN(nearest[i], bv_vec3_distance(points[i], points[j]));
    }
    return count > 1 ? bv_quantile(count, nearest, 0.5) : 0;
}

/* The middle value, over small patches, of the spread along `axis` over that along the one before.
 */
static double local_ratio(const BvVec3 *points, int count, int size, int axis)
{
    g_autofree double *ratios = g_new(double, count + 1);
    for (int i = 0; i < count; i++) {
        Cloud patch = patch_around(points, count, i, size);
        ratios[i] = patch.spreads[axis] / MAX(patch.spreads[axis - 1], 1e-9);
    }
    return bv_quantile(count, ratios, 0.5);
}

gboolean bv_points_form_line(const BvVec3 *points, int count)
{
    return count < 4 || local_ratio(points, count, 4, 1) < THINNEST_SHEET;
}

/* Fits height = c₀ + c₁·r² + … over the first `dimensions` axes, and gives the curvature along the
 * next axis, in 1/mm: positive if the rim lies further along it. 0 if it is within the scatter. */
static double bend_of(const BvVec3 *points, int count, const Cloud *cloud, int dimensions)
{
    g_autoptr(BvMatrix) design = bv_matrix_new(count, 4), heights = bv_matrix_new(count, 1);
    for (int i = 0; i < count; i++) {
        BvVec3 offset = bv_vec3_add(points[i], -1, cloud->centre);
        double u = bv_vec3_dot(offset, cloud->axes[0]);
        double v = dimensions == 2 ? bv_vec3_dot(offset, cloud->axes[1]) : 0;
        bv_axpy(4, 1, (double[]){1, (u * u + v * v) / 2, u, v}, BV_ROW(design, i));
        heights->data[i] = bv_vec3_dot(offset, cloud->axes[dimensions]);
    }
    g_autoptr(BvMatrix) inverse = bv_matrix_pseudo_inverse(design);
    g_autoptr(BvMatrix) fit = bv_matrix_ab(inverse, heights), misfit = bv_matrix_ab(design, fit);
    bv_matrix_add(misfit, -1, heights);
    int freedom = count - dimensions - 2;
    double error = sqrt(bv_dot(count, misfit->data, misfit->data) / MAX(freedom, 1) *
                        bv_dot(count, BV_ROW(inverse, 1), BV_ROW(inverse, 1)));
    double bend = fit->data[1];
    return freedom > 0 && fabs(bend) > MAX(1 / FLATTEST_MM, LEAST_BEND_ERRORS * error) ? bend : 0;
}

static BvVec3 cross(BvVec3 a, BvVec3 b)
{
    return (BvVec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static BvVec3 across(BvVec3 a, BvVec3 axis)
{
    return bv_vec3_add(a, -bv_vec3_dot(a, axis), axis);
}

/* The brain is on the concave side, or else on the origin's, or else below. */
static BvVec3 sheet_outward(const BvVec3 *points, int count, const Cloud *cloud)
{
    BvVec3 normal = cloud->axes[2];
    double bend = bend_of(points, count, cloud, 2), height = bv_vec3_dot(cloud->centre, normal);
    double upward = bv_vec3_dot(normal, (BvVec3){1e-6, 1e-3, 1});
    return bv_vec3_scale(normal, copysign(1, bend != 0          ? -bend
                                             : fabs(height) > 1 ? height
                                                                : upward));
}

/* A square grid has no longest direction, but its numbers run along its rows. */
static void align_with_rows(BvContactArray *array, const BvVec3 *points)
{
    BvVec3 along = {0};
    for (int i = 1; i < array->count; i++) {
        BvVec3 step = across(bv_vec3_add(points[i], -1, points[i - 1]), array->axes[2]);
        if (bv_vec3_length(step) < LONGEST_STEP * array->spacing_mm)
            along = bv_vec3_add(along, copysign(1, bv_vec3_dot(step, along)), step);
    }
    if (bv_vec3_length(along) > 0)
        array->axes[0] = bv_vec3_unit(along);
    BvVec3 onward = cross(array->axes[2], array->axes[0]);
    array->axes[1] = bv_vec3_scale(
        onward, copysign(1, bv_vec3_dot(onward, bv_vec3_add(array->centre, -1, points[0]))));
}

static void measure_sheet(BvContactArray *array, BvContact *contacts, const BvVec3 *points,
                          const Cloud *cloud)
{
    array->kind = BV_ARRAY_GRID;
    array->axes[2] = sheet_outward(points, array->count, cloud);
    align_with_rows(array, points);
    for (int i = 0; i < array->count; i++) {
        Cloud patch = patch_around(points, array->count, i, PATCH);
        BvVec3 normal =
            patch.spreads[1] > THINNEST_SHEET * patch.spreads[0] ? patch.axes[2] : array->axes[2];
        contacts[array->members[i]].inward =
            bv_vec3_scale(normal, -copysign(1, bv_vec3_dot(normal, array->axes[2])));
    }
}

/* A strip follows the brain's surface, and a depth electrode is straight. */
static void measure_line(BvContactArray *array, BvContact *contacts, const BvVec3 *points,
                         const Cloud *cloud, BvArrayKind stated)
{
    double bend = bend_of(points, array->count, cloud, 1);
    double sag_mm = fabs(bend) * 3 * cloud->spreads[0] * cloud->spreads[0] / 2;
    gboolean is_bent = sag_mm >= LEAST_STRIP_SAG_MM;
    gboolean is_strip =
        stated ? stated != BV_ARRAY_DEPTH : is_bent && array->spacing_mm >= LEAST_STRIP_PITCH_MM;
    array->kind = is_strip ? BV_ARRAY_STRIP : BV_ARRAY_DEPTH;
    BvVec3 outward = is_bent ? bv_vec3_scale(cloud->axes[1], -copysign(1, bend))
                             : across(cloud->centre, cloud->axes[0]);
    if (!is_strip || (!is_bent && bv_vec3_length(outward) < 1))
        return;
    array->axes[2] = bv_vec3_unit(outward);
    array->axes[1] = bv_vec3_unit(across(cloud->axes[is_bent ? 2 : 1], array->axes[2]));
    for (int i = 0; i < array->count; i++) {
        BvVec3 tangent = patch_around(points, array->count, i, 3).axes[0];
        contacts[array->members[i]].inward =
            bv_vec3_scale(bv_vec3_unit(across(outward, tangent)), -1);
    }
}

static BvArrayKind stated_kind(const BvContactArray *array, const BvContact *contacts)
{
    BvArrayKind stated = contacts[array->members[0]].stated;
    return stated                                             ? stated
           : bv_text_matches("depth|seeg|shaft", array->name) ? BV_ARRAY_DEPTH
           : bv_text_matches("strip|grid", array->name)       ? BV_ARRAY_STRIP
                                                              : BV_ARRAY_UNKNOWN;
}

void bv_array_measure(BvContactArray *array, BvContact *contacts)
{
    int count = array->count;
    g_autofree BvVec3 *points = g_new0(BvVec3, count + 1);
    for (int i = 0; i < count; i++)
        points[i] = contacts[array->members[i]].place;
    Cloud cloud = cloud_of(points, count);
    BvArrayKind stated = stated_kind(array, contacts);
    array->spacing_mm = bv_points_spacing(points, count);
    array->centre = cloud.centre;
    for (int k = 0; k < 3; k++)
        array->axes[k] = cloud.axes[k];
    if (count < 2)
        array->kind = stated;
    else if (bv_points_form_line(points, count))
        measure_line(array, contacts, points, &cloud, stated);
    else if (stated != BV_ARRAY_DEPTH && local_ratio(points, count, PATCH, 2) < THICKEST_SHEET)
        measure_sheet(array, contacts, points, &cloud);
}

BvArrayFace bv_array_face(const BvContactArray *array)
{
    /* From above or below, the nose is up. */
    BvVec3 outward = array->axes[2],
           upright = fabs(outward.z) > 0.9 ? (BvVec3){0, 1, 0} : (BvVec3){0, 0, 1};
    BvVec3 up = array->axes[fabs(bv_vec3_dot(array->axes[1], upright)) >=
                            fabs(bv_vec3_dot(array->axes[0], upright))];
    up = bv_vec3_scale(up, copysign(1, bv_vec3_dot(up, upright)));
    return (BvArrayFace){cross(up, outward), up, outward};
}
