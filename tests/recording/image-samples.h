/* Small NIfTI images, written from the format's description. */
#pragma once

#include <glib.h>

/* Every field may be zero. */
typedef struct {
    int side; /* in voxels, over 200 mm; 40 if 0 */
    gboolean is_version_2, is_big_endian, is_compressed;
    gboolean runs_leftwards; /* as radiologists store it; the head is the same */
    gboolean has_no_sform;
    gboolean has_qform; /* which always says that the first index runs to the right */
} Nifti;

/* A grey ball of radius 85 mm about the origin, with a bright patch around −40, 0, 0. */
GString *make_nifti(Nifti kind);
