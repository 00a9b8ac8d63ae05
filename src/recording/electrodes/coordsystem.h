/* What BIDS says about an electrodes.tsv, in its name and in a coordsystem.json. */
#pragma once

#include "recording/electrodes/positions.h"

/* Sets the axes, landmarks, unit and space that are stated for the file at `path`. */
gboolean bv_coordsystem_read(BvPositions *positions, const char *path, GError **error);
