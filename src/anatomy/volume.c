#include "anatomy/volume.h"

#include "base/error.h"

#include <nifti2_io.h>

#define MOST_VOXELS 150e6 /* 0.5 mm over a head */
#define MOST_BYTES 600e6
#define BRIGHTEST_SHARE 0.999
#define N_BINS 4096

G_DEFINE_AUTOPTR_CLEANUP_FUNC(nifti_image, nifti_image_free)

/* NaN for a type that is no single real number. */
static double value_of(const nifti_image *image, gsize i)
{
    switch (image->datatype) {
    case DT_UINT8:
        return ((const guint8 *)image->data)[i];
    case DT_INT8:
        return ((const gint8 *)image->data)[i];
    case DT_INT16:
        return ((const gint16 *)image->data)[i];
    case DT_UINT16:
        return ((const guint16 *)image->data)[i];
    case DT_INT32:
        return ((const gint32 *)image->data)[i];
    case DT_UINT32:
        return ((const guint32 *)image->data)[i];
    case DT_FLOAT32:
        return ((const float *)image->data)[i];
    case DT_FLOAT64:
        return ((const double *)image->data)[i];
    default:
        return NAN;
    }
}

static gboolean scale_intensities(const nifti_image *image, gsize count, guint8 *voxels)
{
    double low = INFINITY, high = -INFINITY;
    for (gsize i = 0; i < count; i++) {
        double value = value_of(image, i);
        low = isfinite(value) ? MIN(low, value) : low;
        high = isfinite(value) ? MAX(high, value) : high;
    }
    if (!(high > low && isfinite(high - low)))
        return FALSE;
    g_autofree gsize *bins = g_new0(gsize, N_BINS);
    for (gsize i = 0; i < count; i++) {
        double value = value_of(image, i);
        bins[isfinite(value) ? (int)((value - low) / (high - low) * (N_BINS - 1)) : 0]++;
    }
    int top = 0;
    for (gsize held = 0; top < N_BINS && (double)held < BRIGHTEST_SHARE * (double)count; top++)
        held += bins[top];
    double gain = G_MAXUINT8 / ((high - low) * top / N_BINS);
    for (gsize i = 0; i < count; i++) {
        double value = value_of(image, i);
        voxels[i] = isfinite(value) ? (guint8)MIN((value - low) * gain, G_MAXUINT8) : 0;
    }
    return TRUE;
}

static gboolean take_voxels(const nifti_image *image, BvVolumeKind kind, BvVolume *volume)
{
    gsize count = (gsize)volume->size[0] * volume->size[1] * volume->size[2];
    if (kind == BV_VOLUME_BYTES) {
        volume->voxels = image->datatype == DT_UINT8 ? g_memdup2(image->data, count) : NULL;
        return volume->voxels != NULL;
    }
    volume->voxels = g_malloc(count);
    return scale_intensities(image, count, volume->voxels);
}

static gboolean take_orientation(const nifti_image *image, BvVolume *volume)
{
    const nifti_dmat44 *matrix = image->sform_code > 0 ? &image->sto_xyz : &image->qto_xyz;
    double mm = image->xyz_units == NIFTI_UNITS_METER    ? 1e3
                : image->xyz_units == NIFTI_UNITS_MICRON ? 1e-3
                                                         : 1;
    for (int row = 0; row < 3; row++)
        for (int col = 0; col < 4; col++)
            volume->to_mm.m[row][col] = mm * matrix->m[row][col];
    return (image->sform_code > 0 || image->qform_code > 0) &&
           bv_affine_invert(&volume->to_mm, &volume->to_voxel);
}

static nifti_image *read_header(const char *path, GError **error)
{
    static GMutex lock; /* of the library's one setting */
    static gboolean is_quiet;
    g_mutex_lock(&lock);
    if (!is_quiet)
        nifti_set_debug_level(0);
    is_quiet = TRUE;
    g_mutex_unlock(&lock);
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return bv_refuse(error, _("There is no such file"));
    g_autoptr(nifti_image) image = nifti_image_read(path, FALSE);
    if (!image || MIN(image->nx, MIN(image->ny, image->nz)) < 2)
        return bv_refuse(error,
                         _("This is no three-dimensional NIfTI image, or its header is damaged"));
    double count = (double)image->nx * (double)image->ny * (double)image->nz;
    if (count > MOST_VOXELS || (double)image->nvox < count ||
        (double)image->nvox * image->nbyper > MOST_BYTES)
        return bv_refuse(error, _("The image is too large: the limit is %.0f million voxels"),
                         MOST_VOXELS / 1e6);
    return g_steal_pointer(&image);
}

BvVolume *bv_volume_read(const char *path, BvVolumeKind kind, GError **error)
{
    g_autoptr(nifti_image) image = read_header(path, error);
    if (!image)
        return NULL;
    g_autoptr(BvVolume) volume = g_atomic_rc_box_new0(BvVolume);
    *volume = (BvVolume){{(int)image->nx, (int)image->ny, (int)image->nz}};
    if (!take_orientation(image, volume))
        return bv_refuse(error,
                         _("The image states no orientation, so its left and right are unknown"));
    if (nifti_image_load(image) != 0)
        return bv_refuse(error, _("The image is damaged or cut off"));
    if (!take_voxels(image, kind, volume))
        return bv_refuse(error, _("The image is blank, or its voxels are not plain numbers"));
    return g_steal_pointer(&volume);
}

BvVolume *bv_volume_ref(BvVolume *volume)
{
    return g_atomic_rc_box_acquire(volume);
}

static void clear_volume(gpointer volume)
{
    g_free(((BvVolume *)volume)->voxels);
}

void bv_volume_unref(BvVolume *volume)
{
    g_atomic_rc_box_release_full(volume, clear_volume);
}

/* NULL unless the voxel lies inside, with `room` more beyond it along each axis. */
static const guint8 *voxel_at(const BvVolume *volume, BvVec3 whole, int room)
{
    const int *size = volume->size;
    if (!(whole.x >= 0 && whole.y >= 0 && whole.z >= 0 && whole.x < size[0] - room &&
          whole.y < size[1] - room && whole.z < size[2] - room))
        return NULL;
    return volume->voxels + ((gsize)whole.z * size[1] + (gsize)whole.y) * size[0] + (gsize)whole.x;
}

int bv_volume_nearest(const BvVolume *volume, BvVec3 point)
{
    BvVec3 at = bv_affine_apply(&volume->to_voxel, point);
    const guint8 *voxel =
        voxel_at(volume, (BvVec3){floor(at.x + 0.5), floor(at.y + 0.5), floor(at.z + 0.5)}, 0);
    return voxel ? *voxel : 0;
}

double bv_volume_interpolate(const BvVolume *volume, BvVec3 point)
{
    BvVec3 at = bv_affine_apply(&volume->to_voxel, point),
           low = {floor(at.x), floor(at.y), floor(at.z)}, past = bv_vec3_add(at, -1, low);
    const guint8 *corner = voxel_at(volume, low, 1);
    if (!corner)
        return 0;
    gsize row = volume->size[0], slice = row * volume->size[1];
    double along[4];
    for (gsize k = 0; k < 4; k++) {
        const guint8 *pair = corner + (k & 1) * row + (k >> 1) * slice;
        along[k] = pair[0] + past.x * (pair[1] - pair[0]);
    }
    double below = along[0] + past.y * (along[1] - along[0]),
           above = along[2] + past.y * (along[3] - along[2]);
    return below + past.z * (above - below);
}
