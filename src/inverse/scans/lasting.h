/* An interval of seconds, such as a seizure's, is scanned for what lasts through it.
 *
 * Its loud moments are turned down, so that a blink, a pop or a burst of muscle does not outweigh a
 * rhythm. That rhythm often goes on around the interval, and would cancel itself as background, so
 * bv_extract_noise adds white noise in proportion to the interval's power. */
#pragma once

#include "inverse/scans/extract.h"

/* NULL for events, and for an interval that is short enough to be one wave. */
BvExtract *bv_lasting_new(const BvExtract *extract);
