#include "head/forward.h"

#include "base/error.h"

#define MOST_CELLS 8e6 /* in the box around the head */
#define SCALP_COARSE_MM 10.0
#define CONTACT_COARSE_MM 6.0 /* a contact's field changes within millimetres */
#define MOST_GAINS 6e6        /* numbers in the gain; past that the coarse grid is coarser */

BvGrid *bv_grid_new(const BvHead *head, double spacing_mm)
{
    BvBox box = bv_head_box(head);
    const double low[] = {box.low.x, box.low.y, box.low.z},
                 high[] = {box.high.x, box.high.y, box.high.z};
    BvGrid *grid = g_new0(BvGrid, 1);
    *grid = (BvGrid){spacing_mm, g_array_new(FALSE, FALSE, sizeof(BvVec3))};
    for (int axis = 0; axis < 3; axis++) {
        grid->first[axis] = (int)ceil(low[axis] / spacing_mm);
        grid->size[axis] = (int)floor(high[axis] / spacing_mm) + 1 - grid->first[axis];
    }
    int *cell = grid->cells = g_new(int, (gsize)grid->size[0] * grid->size[1] * grid->size[2] + 1);
    for (int z = 0; z < grid->size[2]; z++) {
        for (int y = 0; y < grid->size[1]; y++) {
            for (int x = 0; x < grid->size[0]; x++, cell++) {
                BvVec3 place = bv_vec3_scale(
                    (BvVec3){grid->first[0] + x, grid->first[1] + y, grid->first[2] + z},
                    spacing_mm);
                *cell = bv_head_holds(head, place) ? (int)grid->places->len : -1;
                if (*cell >= 0)
                    g_array_append_val(grid->places, place);
            }
        }
    }
    return grid;
}

void bv_grid_free(BvGrid *grid)
{
    g_array_unref(grid->places);
    g_free(grid->cells);
    g_free(grid);
}

/* Of whole steps from the origin. */
static int cell_at(const BvGrid *grid, double x, double y, double z)
{
    x -= grid->first[0];
    y -= grid->first[1];
    z -= grid->first[2];
    if (!(MIN(x, MIN(y, z)) >= 0 && x < grid->size[0] && y < grid->size[1] && z < grid->size[2]))
        return -1;
    return grid->cells[((gsize)z * grid->size[1] + (gsize)y) * grid->size[0] + (gsize)x];
}

int bv_grid_find(const BvGrid *grid, BvVec3 place)
{
    BvVec3 steps = bv_vec3_scale(place, 1 / grid->spacing_mm);
    return cell_at(grid, round(steps.x), round(steps.y), round(steps.z));
}

double bv_grid_interpolate(const BvGrid *grid, const double *values, BvVec3 place)
{
    BvVec3 steps = bv_vec3_scale(place, 1 / grid->spacing_mm),
           low = {floor(steps.x), floor(steps.y), floor(steps.z)},
           past = bv_vec3_add(steps, -1, low);
    double sum = 0, weights = 0;
    for (int corner = 0; corner < 8; corner++) {
        int x = corner & 1, y = corner >> 1 & 1, z = corner >> 2;
        double weight =
            (x ? past.x : 1 - past.x) * (y ? past.y : 1 - past.y) * (z ? past.z : 1 - past.z);
        int cell = weight > 0 ? cell_at(grid, low.x + x, low.y + y, low.z + z) : -1;
        if (cell >= 0) {
            sum += weight * values[cell];
            weights += weight;
        }
    }
    return weights > 0 ? sum / weights : NAN;
}

BvForward *bv_forward_new(const BvHead *head, double spacing_mm, GError **error)
{
    BvBox box = bv_head_box(head);
    BvVec3 size = bv_vec3_add(box.high, -1, box.low);
    if (size.x * size.y * size.z / pow(spacing_mm, 3) > MOST_CELLS)
        return bv_refuse(error,
                         _("A grid of %g mm is too fine for electrodes that lie so far apart"),
                         spacing_mm);
    g_autoptr(BvGrid) grid = bv_grid_new(head, spacing_mm);
    double wanted_mm = bv_head_is_scalp(head) ? SCALP_COARSE_MM : CONTACT_COARSE_MM;
    double gains = 3.0 * grid->places->len * bv_head_wiring(head)->n_electrodes;
    double stride = MAX(MAX(round(wanted_mm / spacing_mm), ceil(cbrt(gains / MOST_GAINS))), 1);
    g_autoptr(BvGrid) coarse = bv_grid_new(head, stride * spacing_mm);
    if (coarse->places->len == 0)
        return bv_refuse(error, _("A grid of %g mm has no place near these electrodes"),
                         spacing_mm);
    BvForward *forward = g_new(BvForward, 1);
    forward->gain = bv_head_gain(head, bv_head_count_variants(head) / 2,
                                 (const BvVec3 *)coarse->places->data, (int)coarse->places->len);
    forward->grid = g_steal_pointer(&grid);
    forward->coarse = g_steal_pointer(&coarse);
    return forward;
}

void bv_forward_free(BvForward *forward)
{
    bv_grid_free(forward->grid);
    bv_grid_free(forward->coarse);
    bv_matrix_free(forward->gain);
    g_free(forward);
}
