#include "render/relief.h"

#include "base/parallel.h"
#include "render/layer.h"

#define SURFACE 66.0f /* between the template's fluid and its grey matter */
#define BLOCK 2       /* voxels along a side of the coarse lattices' cells */
#define FARTHEST 40   /* blocks */
#define CROWD_PASSES 4
#define STEP 0.9f /* voxels */
#define FINEST_MM 0.4
#define PRINTED_SCALE 2
#define ROWS_A_TURN 16
#define SCREEN_MM 0.75 /* between rays on the screen, where it must keep up with a drag */
#define MISSED (-1.0)

/* In voxels. */
typedef struct {
    float x, y, z;
} Spot;

typedef struct {
    int size[3];
    guint8 *values;
} Lattice;

typedef struct {
    Lattice brain;
    Lattice clearance; /* blocks to the nearest one with brain in it, along the longest axis */
    Lattice crowding;  /* how much brain there is around: more in a sulcus than on a gyrus */
} Relief;

static gsize stride_of(const Lattice *lattice, int axis)
{
    return axis == 0 ? 1 : (gsize)lattice->size[0] * (axis == 1 ? 1 : lattice->size[1]);
}

static gsize count_cells(const Lattice *lattice)
{
    return stride_of(lattice, 2) * lattice->size[2];
}

static guint8 *cell_at(const Lattice *lattice, int x, int y, int z)
{
    return lattice->values + x + lattice->size[0] * (y + (gsize)lattice->size[1] * z);
}

/* In both of these, rows run into each other, which is harmless, since their ends are empty. */
static void grow(Lattice *lattice, int axis)
{
    gsize count = count_cells(lattice), stride = stride_of(lattice, axis);
    g_autofree guint8 *before = g_memdup2(lattice->values, count);
    guint8 *after = lattice->values;
    for (gsize i = 0; i < count - stride; i++)
        after[i] |= before[i + stride];
    for (gsize i = stride; i < count; i++)
        after[i] |= before[i - stride];
}

static void blur(Lattice *lattice, int axis)
{
    gsize count = count_cells(lattice), stride = stride_of(lattice, axis);
    g_autofree guint8 *before = g_memdup2(lattice->values, count);
    guint8 *after = lattice->values;
    for (gsize i = stride; i < count - stride; i++)
        after[i] = (before[i - stride] + before[i] + before[i + stride] + 1) / 3;
}

static Lattice new_blocks(const BvVolume *brain)
{
    Lattice blocks = {
        {brain->size[0] / BLOCK + 2, brain->size[1] / BLOCK + 2, brain->size[2] / BLOCK + 2}};
    blocks.values = g_malloc0(count_cells(&blocks));
    return blocks;
}

static Relief *make_relief(const BvVolume *brain)
{
    Relief *relief = g_new(Relief, 1);
    *relief = (Relief){{{brain->size[0], brain->size[1], brain->size[2]}, brain->voxels},
                       new_blocks(brain),
                       new_blocks(brain)};
    const guint8 *voxel = brain->voxels;
    for (int z = 0; z < brain->size[2]; z++)
        for (int y = 0; y < brain->size[1]; y++)
            for (int x = 0; x < brain->size[0]; x++)
                if ((float)*voxel++ > SURFACE)
                    *cell_at(&relief->crowding, x / BLOCK, y / BLOCK, z / BLOCK) +=
                        G_MAXUINT8 / (BLOCK * BLOCK * BLOCK);
    gsize count = count_cells(&relief->crowding);
    g_autofree guint8 *grown = g_memdup2(relief->crowding.values, count);
    Lattice reached = relief->crowding;
    reached.values = grown;
    guint8 *clearance = relief->clearance.values;
    for (int pass = 0; pass < FARTHEST; pass++) {
        for (gsize i = 0; i < count; i++)
            clearance[i] += !grown[i];
        for (int axis = 0; axis < 3; axis++)
            grow(&reached, axis);
    }
    for (int pass = 0; pass < 3 * CROWD_PASSES; pass++)
        blur(&relief->crowding, pass % 3);
    return relief;
}

static const Relief *relief_of(const BvVolume *brain)
{
    static GMutex lock;
    static GHashTable *reliefs;
    g_mutex_lock(&lock);
    if (!reliefs)
        reliefs = g_hash_table_new(NULL, NULL);
    if (!g_hash_table_contains(reliefs, brain))
        g_hash_table_insert(reliefs, bv_volume_ref((BvVolume *)brain), make_relief(brain));
    const Relief *relief = g_hash_table_lookup(reliefs, brain);
    g_mutex_unlock(&lock);
    return relief;
}

void bv_relief_prepare(const BvVolume *brain)
{
    relief_of(brain);
}

static inline Spot moved(Spot spot, float distance, Spot way)
{
    return (Spot){spot.x + distance * way.x, spot.y + distance * way.y, spot.z + distance * way.z};
}

/* As bv_volume_interpolate, but quick enough for millions of calls a frame: it has no map to apply
 * and no bounds to check. */
static inline float value_at(const Lattice *lattice, Spot spot)
{
    int x = (int)spot.x, y = (int)spot.y, z = (int)spot.z;
    float past_x = spot.x - (float)x, past_y = spot.y - (float)y, along[4];
    const guint8 *corner = cell_at(lattice, x, y, z);
    for (gsize k = 0; k < 4; k++) {
        const guint8 *pair =
            corner + (k & 1) * stride_of(lattice, 1) + (k >> 1) * stride_of(lattice, 2);
        along[k] = (float)pair[0] + past_x * (float)(pair[1] - pair[0]);
    }
    float below = along[0] + past_y * (along[1] - along[0]),
          above = along[2] + past_y * (along[3] - along[2]);
    return below + (spot.z - (float)z) * (above - below);
}

/* The stretch of a ray that keeps clear of the image's rim. FALSE if there is none. */
static gboolean clip_ray(const Lattice *brain, Spot start, Spot way, float *near, float *far)
{
    const float starts[] = {start.x, start.y, start.z}, ways[] = {way.x, way.y, way.z}, rim = 2;
    *near = -G_MAXFLOAT;
    *far = G_MAXFLOAT;
    for (int axis = 0; axis < 3; axis++) {
        float pace = fabsf(ways[axis]) < 1e-6f ? 1e-6f : ways[axis];
        float low = (rim - starts[axis]) / pace,
              high = ((float)brain->size[axis] - 1 - rim - starts[axis]) / pace;
        *near = MAX(*near, MIN(low, high));
        *far = MIN(*far, MAX(low, high));
    }
    return *near < *far;
}

static gboolean find_surface(const Relief *relief, Spot start, Spot way, Spot *hit)
{
    float along, far, before = 0;
    if (!clip_ray(&relief->brain, start, way, &along, &far))
        return FALSE;
    for (float near = along; along < far;) {
        Spot spot = moved(start, along, way);
        int clearance = *cell_at(&relief->clearance, (int)spot.x / BLOCK, (int)spot.y / BLOCK,
                                 (int)spot.z / BLOCK);
        if (clearance > 1) {
            along += (float)(BLOCK * (clearance - 1)) - 0.5f;
            before = 0;
            continue;
        }
        float value = value_at(&relief->brain, spot);
        if (value > SURFACE) {
            *hit =
                moved(start, MAX(along - STEP * (value - SURFACE) / (value - before), near), way);
            return TRUE;
        }
        before = value;
        along += STEP;
    }
    return FALSE;
}

/* From 0 to 1. */
static float shade(const Relief *relief, Spot hit, Spot light)
{
    static const Spot tetrahedron[] = {{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}};
    Spot inward = {0};
    for (gsize i = 0; i < G_N_ELEMENTS(tetrahedron); i++)
        inward = moved(inward, value_at(&relief->brain, moved(hit, 1.3f, tetrahedron[i])),
                       tetrahedron[i]);
    float facing = (inward.x * light.x + inward.y * light.y + inward.z * light.z) /
                   sqrtf(inward.x * inward.x + inward.y * inward.y + inward.z * inward.z + 1);
    float crowding =
        value_at(&relief->crowding, moved((Spot){-0.25f, -0.25f, -0.25f}, 1.0f / BLOCK, hit));
    float openness = CLAMP((215 - crowding) / 115, 0.1f, 1);
    return (0.3f + 0.7f * MAX(facing, 0)) * openness;
}

typedef struct {
    const Relief *relief;
    BvMatrix *shades;
    Spot first, across, down, way, light;
} Rays;

static void cast_rows(int turn, gpointer data)
{
    const Rays *rays = data;
    for (int row = turn * ROWS_A_TURN; row < MIN((turn + 1) * ROWS_A_TURN, rays->shades->rows);
         row++) {
        for (int col = 0; col < rays->shades->cols; col++) {
            Spot start =
                     moved(moved(rays->first, (float)row, rays->down), (float)col, rays->across),
                 hit;
            BV_AT(rays->shades, row, col) = find_surface(rays->relief, start, rays->way, &hit)
                                                ? shade(rays->relief, hit, rays->light)
                                                : MISSED;
        }
    }
}

static Spot spot_of(BvVec3 voxel)
{
    return (Spot){(float)voxel.x, (float)voxel.y, (float)voxel.z};
}

static BvVec3 in_voxels(const BvVolume *brain, BvVec3 offset_mm)
{
    return bv_vec3_add(bv_affine_apply(&brain->to_voxel, offset_mm), -1,
                       bv_affine_apply(&brain->to_voxel, (BvVec3){0}));
}

static guint32 lit_pixel(const BvLayer *layer, int cell, gconstpointer palette)
{
    /* Dimmer on dark paper, where it would glare. */
    static const BvColour ramps[2][2] = {{0x4A4442, 0xF6F0EA}, {0x1E1C1B, 0xC4BEB8}};
    const BvColour *ramp = ramps[palette == &bv_dark_palette];
    double light = layer->values->data[cell];
    return light < 0 ? 0 : bv_blend(ramp[0], ramp[1], (guint32)(256 * light));
}

void bv_relief_draw(cairo_t *cr, const BvProjection *view, const BvPalette *palette)
{
    const BvVolume *brain = view->backdrop.brain;
    const BvViewAxes *axes = &view->axes;
    double pixel = 1 / (bv_is_raster(cr) ? bv_pixel_scale(cr) : PRINTED_SCALE);
    double finest_mm = bv_draws_for_window() ? SCREEN_MM : FINEST_MM;
    g_auto(BvLayer) layer = bv_layer_new(view->box, MAX(pixel, finest_mm * view->px_per_mm));
    double cell_mm = layer.cell / view->px_per_mm;
    BvVec3 away = bv_vec3_scale(axes->towards_viewer, -1),
           light = bv_vec3_add(bv_vec3_add(away, -0.45, axes->up), 0.25, axes->right);
    Rays rays = {relief_of(brain),
                 layer.values,
                 spot_of(bv_affine_apply(
                     &brain->to_voxel, bv_projection_point(view, layer.x, layer.y, view->centre))),
                 spot_of(in_voxels(brain, bv_vec3_scale(axes->right, cell_mm))),
                 spot_of(in_voxels(brain, bv_vec3_scale(axes->up, -cell_mm))),
                 spot_of(bv_vec3_unit(in_voxels(brain, away))),
                 spot_of(bv_vec3_unit(in_voxels(brain, light)))};
    bv_parallel_for((layer.values->rows + ROWS_A_TURN - 1) / ROWS_A_TURN, cast_rows, &rays);
    bv_layer_paint(cr, &layer, lit_pixel, palette);
}
