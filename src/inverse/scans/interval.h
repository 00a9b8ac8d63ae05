/* An interval of seconds, such as a seizure's, is scanned for what is sustained through it.
 *
 * Its loud moments are turned down, so that a blink, a pop or a burst of muscle does not outweigh a
 * rhythm. That rhythm often goes on around the interval, and would cancel itself as background, so
 * bv_signals_noise adds white noise in proportion to the interval's power. */
#pragma once

#include "inverse/pattern.h"
#include "inverse/scans/signals.h"

/* The data with those moments turned down. NULL for an interval that is short enough to be one
 * wave. */
BvMatrix *bv_interval_steady(const BvEpoch *epoch, BvInterval interval);
/* The field whose power stands highest above the background's. */
BvPattern bv_interval_pattern(const BvSignals *signals);
