#include "anatomy/volume.h"

#include "base/error.h"

#include <errno.h>
#include <nifti2_io.h>
#include <string.h>

#define MOST_VOXELS 150e6 /* 0.5 mm over a head */
#define MOST_BYTES 600e6
#define FARTHEST_OFFSET 1e8
#define NARROWEST_MM 5.0
#define WIDEST_MM 2000.0
#define BRIGHTEST_SHARE 0.999
#define N_BINS 4096

G_DEFINE_AUTOPTR_CLEANUP_FUNC(nifti_image, nifti_image_free)

/* nifticlib's own reading prints its complaints, allocates whatever a header asks for, and may take
 * the voxels from a file of a similar name. So it is only given headers that have been checked. */
typedef union {
    nifti_1_header one;
    nifti_2_header two;
} Header;

static gboolean is_plain_number(int type)
{
    return type == DT_UINT8 || type == DT_INT8 || type == DT_INT16 || type == DT_UINT16 ||
           type == DT_INT32 || type == DT_UINT32 || type == DT_FLOAT32 || type == DT_FLOAT64;
}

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
    default:
        return ((const double *)image->data)[i];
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

static gboolean read_bytes(znzFile file, void *bytes, gsize count)
{
    return znzread(bytes, 1, count, file) == count;
}

static gboolean take_voxels(znzFile file, nifti_image *image, BvVolumeKind kind, BvVolume *volume,
                            GError **error)
{
    gsize count = (gsize)image->nvox, size = count * image->nbyper;
    image->data = g_try_malloc(size);
    if (!image->data)
        return bv_fail(error, BV_ERROR_INPUT, _("The image is too large for the free memory"));
    /* Only a read past the end makes sure that a compressed file's checksum is tested. */
    char beyond;
    if (znzseek(file, (znz_off_t)image->iname_offset, SEEK_SET) < 0 ||
        !read_bytes(file, image->data, size) || znzread(&beyond, 1, 1, file) > 1)
        return bv_fail(error, BV_ERROR_INPUT, _("The image is damaged or cut off"));
    if (kind == BV_VOLUME_BYTES) {
        volume->voxels = image->datatype == DT_UINT8 ? g_steal_pointer(&image->data) : NULL;
        return volume->voxels ||
               bv_fail(error, BV_ERROR_INPUT, _("The image’s voxels are not plain numbers"));
    }
    if (image->byteorder != nifti_short_order() && image->swapsize > 1)
        nifti_swap_Nbytes(image->nvox, image->swapsize, image->data);
    volume->voxels = g_malloc(count);
    return scale_intensities(image, count, volume->voxels) ||
           bv_fail(error, BV_ERROR_INPUT, _("The image is blank"));
}

static gboolean is_mirrored(const nifti_dmat44 *matrix)
{
    nifti_dmat33 turn;
    for (int row = 0; row < 3; row++)
        memcpy(turn.m[row], matrix->m[row], sizeof turn.m[row]);
    return nifti_dmat33_determ(turn) < 0;
}

static gboolean could_hold_a_head(const BvVolume *volume)
{
    const double(*m)[4] = volume->to_mm.m;
    for (int axis = 0; axis < 3; axis++) {
        double width =
            volume->size[axis] * bv_vec3_length((BvVec3){m[0][axis], m[1][axis], m[2][axis]});
        if (!(width >= NARROWEST_MM && width <= WIDEST_MM && fabs(m[axis][3]) <= 2 * WIDEST_MM))
            return FALSE;
    }
    return TRUE;
}

static gboolean take_orientation(const nifti_image *image, BvVolume *volume, GError **error)
{
    const nifti_dmat44 *matrix = image->sform_code > 0 ? &image->sto_xyz : &image->qto_xyz;
    double mm = image->xyz_units == NIFTI_UNITS_METER    ? 1e3
                : image->xyz_units == NIFTI_UNITS_MICRON ? 1e-3
                                                         : 1;
    for (int row = 0; row < 3; row++)
        for (int col = 0; col < 4; col++)
            volume->to_mm.m[row][col] = mm * matrix->m[row][col];
    if (!(image->sform_code > 0 || image->qform_code > 0) ||
        !bv_affine_invert(&volume->to_mm, &volume->to_voxel))
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The image states no orientation, so its left and right are unknown"));
    if (image->qform_code > 0 && is_mirrored(&image->qto_xyz) != is_mirrored(matrix))
        return bv_fail(error, BV_ERROR_INPUT,
                       _("The image states two orientations that mirror each other, so its left "
                         "and right are unknown"));
    return could_hold_a_head(volume) ||
           bv_fail(error, BV_ERROR_INPUT,
                   _("The image’s size or place in mm is not that of a head"));
}

/* 1 or 2, with the header in this machine's byte order; 0 if it is neither. */
static int read_version(znzFile file, Header *header, gboolean *is_swapped)
{
    if (!read_bytes(file, header, sizeof header->one))
        return 0;
    guint32 size = (guint32)header->one.sizeof_hdr;
    *is_swapped = size > G_MAXUINT16;
    size = *is_swapped ? GUINT32_SWAP_LE_BE(size) : size;
    int version = size == sizeof header->one && memcmp(header->one.magic, "n+1", 4) == 0   ? 1
                  : size == sizeof header->two && memcmp(header->two.magic, "n+2", 4) == 0 ? 2
                                                                                           : 0;
    if (!version ||
        !read_bytes(file, (char *)header + sizeof header->one, size - sizeof header->one))
        return 0;
    if (*is_swapped)
        swap_nifti_header(header, version);
    return version;
}

#define FIELD(name) (version == 1 ? (double)header.one.name : (double)header.two.name)

/* Of the first volume, if there are several. */
static nifti_image *read_header(znzFile file, GError **error)
{
    Header header = {.two = {0}};
    gboolean is_swapped = FALSE;
    int version = read_version(file, &header, &is_swapped), bytes_each = 0;
    if (!version)
        return bv_refuse(error, _("This is no NIfTI image (.nii or .nii.gz)"));
    if (FIELD(dim[0]) < 3 || FIELD(dim[0]) > 7 || FIELD(dim[1]) < 2 || FIELD(dim[2]) < 2 ||
        FIELD(dim[3]) < 2 || !(FIELD(vox_offset) >= 0 && FIELD(vox_offset) < FARTHEST_OFFSET))
        return bv_refuse(error, _("The image is not three-dimensional, or its header is damaged"));
    if (!is_plain_number((int)FIELD(datatype)))
        return bv_refuse(error, _("The image’s voxels are not plain numbers"));
    nifti_datatype_sizes((int)FIELD(datatype), &bytes_each, NULL);
    double most = MIN(MOST_VOXELS, MOST_BYTES / bytes_each);
    if (FIELD(dim[1]) * FIELD(dim[2]) * FIELD(dim[3]) > most)
        return bv_refuse(error, _("The image is too large: the limit is %.0f million voxels"),
                         most / 1e6);
    if (version == 1)
        header.one.dim[0] = 3;
    else
        header.two.dim[0] = 3;
    if (is_swapped) /* from which the library learns the voxels' order */
        swap_nifti_header(&header, version);
    nifti_image *image = version == 1 ? nifti_convert_n1hdr2nim(header.one, NULL)
                                      : nifti_convert_n2hdr2nim(header.two, NULL);
    return image ? image : bv_refuse(error, _("The image is damaged or cut off"));
}

static BvVolume *read_volume(znzFile file, BvVolumeKind kind, GError **error)
{
    g_autoptr(nifti_image) image = read_header(file, error);
    if (!image)
        return NULL;
    g_autoptr(BvVolume) volume = g_atomic_rc_box_new0(BvVolume);
    *volume = (BvVolume){{(int)image->nx, (int)image->ny, (int)image->nz}};
    return take_orientation(image, volume, error) && take_voxels(file, image, kind, volume, error)
               ? g_steal_pointer(&volume)
               : NULL;
}

BvVolume *bv_volume_read(const char *path, BvVolumeKind kind, GError **error)
{
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return bv_refuse(error, _("There is no such file"));
    znzFile file = znzopen(path, "rb", TRUE); /* which takes a plain file too */
    if (!file)
        return bv_refuse(error, "%s", g_strerror(errno));
    BvVolume *volume = read_volume(file, kind, error);
    Xznzclose(&file);
    return volume;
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

/* Of `whole`, rounded down. NULL unless it lies inside, with `room` more beyond it along each axis.
 */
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
    const guint8 *voxel = voxel_at(volume, (BvVec3){at.x + 0.5, at.y + 0.5, at.z + 0.5}, 0);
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
