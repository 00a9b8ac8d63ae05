#include "anatomy/atlas.h"

#include "anatomy/template.h"

#define STEP_MM 3.0
#define SMOOTHINGS 3 /* each over three cells; together a Gaussian of σ 4 mm */

struct BvAtlas {
    const BvVolume *labels;
    BvVolume nearest, grey; /* on one coarse lattice */
    BvVec3 centres[BV_N_REGIONS + 1];
};

static const BvVec3 corner = {-90, -126, -72};
static const int sizes[3] = {61, 73, 61};
#define N_CELLS (61 * 73 * 61)

static BvVolume new_lattice(void)
{
    BvVolume volume = {
        {sizes[0], sizes[1], sizes[2]},
        {{{STEP_MM, 0, 0, corner.x}, {0, STEP_MM, 0, corner.y}, {0, 0, STEP_MM, corner.z}}},
        .voxels = g_malloc0((gsize)N_CELLS)};
    bv_affine_invert(&volume.to_mm, &volume.to_voxel);
    return volume;
}

static int stride_of(int axis)
{
    return axis == 0 ? 1 : axis == 1 ? sizes[0] : sizes[0] * sizes[1];
}

static int index_along(int cell, int axis)
{
    return cell / stride_of(axis) % sizes[axis];
}

static BvVec3 point_of(int cell)
{
    return bv_vec3_add(corner, STEP_MM,
                       (BvVec3){index_along(cell, 0), index_along(cell, 1), index_along(cell, 2)});
}

/* Each label grows outwards, a cell at a time. */
static void fill_outwards(guint8 *labels)
{
    g_autofree int *queue = g_new(int, (gsize)N_CELLS);
    int count = 0;
    for (int cell = 0; cell < N_CELLS; cell++)
        if (labels[cell])
            queue[count++] = cell;
    for (int next = 0; next < count; next++) {
#pragma GCC unroll 6 /* so that it divides by constants */
        for (int k = 0; k < 6; k++) {
            int axis = k / 2, way = k % 2 ? 1 : -1, along = index_along(queue[next], axis) + way,
                other = queue[next] + way * stride_of(axis);
            if (along < 0 || along == sizes[axis] || labels[other])
                continue;
            labels[other] = labels[queue[next]];
            queue[count++] = other;
        }
    }
}

/* The lattice's rim is empty, so rows may run into each other. */
static void smooth(guint8 *values)
{
    for (int pass = 0; pass < 3 * SMOOTHINGS; pass++) {
        g_autofree guint8 *before = g_memdup2(values, (gsize)N_CELLS);
        int stride = stride_of(pass % 3);
        for (int cell = stride; cell < N_CELLS - stride; cell++)
            values[cell] = (before[cell - stride] + before[cell] + before[cell + stride] + 1) / 3;
    }
}

static void find_centres(BvAtlas *atlas, const guint8 *regions)
{
    BvVec3 sums[BV_N_REGIONS + 1] = {0};
    double counts[BV_N_REGIONS + 1] = {0}, least[BV_N_REGIONS + 1] = {0};
    for (int pass = 0; pass < 2; pass++) {
        for (int cell = 0; cell < N_CELLS; cell++) {
            int region = regions[cell];
            if (region == BV_NO_REGION)
                continue;
            if (pass == 0) {
                sums[region] = bv_vec3_add(sums[region], 1, point_of(cell));
                counts[region]++;
                least[region] = INFINITY;
                continue;
            }
            double away =
                bv_vec3_distance(point_of(cell), bv_vec3_scale(sums[region], 1 / counts[region]));
            if (away < least[region]) {
                least[region] = away;
                atlas->centres[region] = point_of(cell);
            }
        }
    }
}

static BvAtlas *make_atlas(void)
{
    const BvVolume *labels = bv_template(BV_TEMPLATE_LABELS);
    if (!labels)
        return NULL;
    BvAtlas *atlas = g_new0(BvAtlas, 1);
    *atlas = (BvAtlas){labels, new_lattice(), new_lattice()};
    g_autofree guint8 *regions = g_malloc((gsize)N_CELLS);
    for (int cell = 0; cell < N_CELLS; cell++) {
        regions[cell] = (guint8)bv_atlas_region_at(atlas, point_of(cell));
        gboolean is_cortex = bv_region_lobe(regions[cell]) != BV_LOBE_NONE;
        atlas->nearest.voxels[cell] = is_cortex ? regions[cell] : BV_NO_REGION;
        atlas->grey.voxels[cell] = is_cortex ? G_MAXUINT8 : 0;
    }
    fill_outwards(atlas->nearest.voxels);
    smooth(atlas->grey.voxels);
    find_centres(atlas, regions);
    return atlas;
}

const BvAtlas *bv_atlas(void)
{
    static GMutex lock;
    static gint was_tried;
    static const BvAtlas *atlas;
    if (g_atomic_int_get(&was_tried))
        return atlas;
    g_mutex_lock(&lock);
    if (!was_tried)
        atlas = make_atlas();
    g_atomic_int_set(&was_tried, TRUE);
    g_mutex_unlock(&lock);
    return atlas;
}

int bv_atlas_region_at(const BvAtlas *atlas, BvVec3 mni)
{
    int label = bv_volume_nearest(atlas->labels, mni);
    return label <= BV_N_REGIONS ? label : BV_NO_REGION;
}

int bv_atlas_nearest_cortex(const BvAtlas *atlas, BvVec3 mni)
{
    BvVec3 far = point_of(N_CELLS - 1);
    return bv_volume_nearest(&atlas->nearest,
                             (BvVec3){CLAMP(mni.x, corner.x, far.x), CLAMP(mni.y, corner.y, far.y),
                                      CLAMP(mni.z, corner.z, far.z)});
}

double bv_atlas_grey_matter(const BvAtlas *atlas, BvVec3 mni)
{
    return bv_volume_interpolate(&atlas->grey, mni) / G_MAXUINT8;
}

BvVec3 bv_atlas_centre(const BvAtlas *atlas, int region)
{
    return atlas->centres[region];
}
