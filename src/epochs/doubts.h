/* What a wave's measured field says of artefacts, whatever source is fitted to it. */
#pragma once

#include "epochs/timebase.h"
#include "signal/wiring.h"

typedef struct {
    const char *lone_electrode; /* the one electrode that the wave sits on, or NULL */
    gboolean is_eye_like;
} BvDoubts;

/* `potentials` has a row for each of the wiring's electrodes. `usual` is the background's RMS at
 * the median one. */
BvDoubts bv_doubts_about(const BvWiring *wiring, const BvStretch *potentials, int peak,
                         double usual);
/* Adds a sentence for each doubt, and for contacts that cannot tell places apart. */
void bv_doubts_say(BvDoubts doubts, const BvWiring *wiring, GPtrArray *warnings);
