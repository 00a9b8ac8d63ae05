/* A three-dimensional image. Points are mm in its own space, in which x runs to the right, y
 * forwards and z up. It never changes once read, and any thread may read it. */
#pragma once

#include "anatomy/affine.h"

typedef struct {
    int size[3];
    BvAffine to_mm, to_voxel;
    guint8 *voxels; /* the first index runs fastest */
} BvVolume;

typedef enum {
    BV_VOLUME_INTENSITY, /* scaled to 0–255, without the brightest outliers */
    BV_VOLUME_BYTES,     /* labels or intensities that are bytes already, as they are */
} BvVolumeKind;

/* NIfTI 1 or 2, which may be compressed. One with no orientation is refused, never guessed at. */
BvVolume *bv_volume_read(const char *path, BvVolumeKind kind, GError **error);
BvVolume *bv_volume_ref(BvVolume *volume);
void bv_volume_unref(BvVolume *volume);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvVolume, bv_volume_unref)

/* Both are 0 outside the image. */
int bv_volume_nearest(const BvVolume *volume, BvVec3 point);
double bv_volume_interpolate(const BvVolume *volume, BvVec3 point);
