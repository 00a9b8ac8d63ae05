/* Why a recording's first page may be unreadable at the usual settings. */
#pragma once

#include "signal/wiring.h"

typedef struct {
    double size_uv; /* peak to peak in the median row, with the usual filters; 0 if unknown */
    double hum_hz;  /* 50 or 60 if it thickens most rows; otherwise 0 */
} BvFirstLook;

/* From a few seconds of a few EEG rows of the suggested montage. */
BvFirstLook bv_first_look(BvWiring *wiring);
/* The µV/mm at which intracranial traces of that size just keep to their rows. */
double bv_first_look_sensitivity(BvFirstLook look);
