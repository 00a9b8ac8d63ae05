/* The kinds of electrode file, as names and points in the file's own unit and axes. */
#pragma once

#include "recording/electrodes/implant.h"

typedef struct {
    GPtrArray *names;
    GArray *points;        /* BvVec3 */
    gboolean x_is_forward; /* a coordsystem.json says so; otherwise y is */
    gboolean are_angles;   /* so the points are directions */
    GArray *contacts;      /* BvContact: the same again, with what else the rows say; may be NULL */
    const char *contact_unit; /* what a coordsystem.json gives for iEEG, interned; or NULL */
} BvPositions;

/* Adds to the arrays, which the caller has made. */
gboolean bv_positions_read(BvPositions *positions, const char *path, GError **error);
