/* Whether a wave lies over both hemispheres alike, as a generalised discharge does. */
#pragma once

#include "signal/wiring.h"

/* `potentials` has a row for each of a scalp wiring's electrodes, and a column for each sample. */
gboolean bv_is_bilateral(const BvWiring *wiring, const BvMatrix *potentials);
