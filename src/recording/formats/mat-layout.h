/* A first pass over a MATLAB file of level 5 (versions 5 to 7). matio believes the sizes in a file,
 * and does not tell where an array lies; this checks the one and finds the other. */
#pragma once

#include "recording/file.h"

typedef struct {
    BvFile *file; /* without compression: the file itself, or a scratch copy */
    gboolean is_big_endian;
    /* Of the numbers in `data` or `EEG.data`; all zero if there are none. */
    guint32 data_type;
    gint64 data_offset, data_bytes;
} BvMatLayout;

/* `file` is the caller's to release, even after a failure. */
gboolean bv_mat_layout_read(BvMatLayout *layout, const char *path, GError **error);
