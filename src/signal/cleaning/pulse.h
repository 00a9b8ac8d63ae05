/* The heartbeats of a recording that has no ECG, from the EEG alone. */
#pragma once

#include "signal/cleaning/context.h"

#define BV_FEWEST_FOR_A_PULSE 8 /* electrodes */

/* Of int: columns of `qrs`; NULL if no pulse is clear. `qrs` and `whitener` are as in qrs-filter.h.
 */
GArray *bv_pulse_find(const BvContext *context, const BvMatrix *qrs, const BvMatrix *whitener);
