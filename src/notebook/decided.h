#pragma once

#include "notebook/decisions.h"

/* Appends the times of the accepted or of the rejected events to an array of double. */
void bv_work_add_decided_peaks(BvWork *work, BvDecision decision, GArray *peaks_s);
