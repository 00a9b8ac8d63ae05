/* What a selection measures on one row, in the row's unit. */
#pragma once

#include "signal/traces.h"

typedef struct {
    double recorded_s; /* the selection's length, less its gaps */
    double low, high, peak_to_peak;
    double peak_hz; /* of the spectrum, from its second bin on; NaN for a flat row */
    double step_hz; /* bin k lies at k steps; about 0.5 Hz */
    int n_bins;     /* up to half the rate */
    double power[]; /* unit²/Hz, as dsp/welch.h has it */
} BvMeasurement;

/* Of any length, in constant memory. Fails if under two samples were recorded. Free it with g_free.
 */
BvMeasurement *bv_measure(const BvMontage *montage, int row, BvFilterSettings filters,
                          BvInterval interval, GCancellable *cancellable, GError **error);
