/* Read, clean, derive, filter: the one path that feeds display, analysis and export.
 * A sample's value does not depend on the interval asked for, and no filter crosses a gap. */
#pragma once

#include "base/interval.h"
#include "dsp/filter.h"
#include "signal/montage.h"

typedef struct {
    double start_s; /* of the first sample */
    double rate_hz;
    int count;
    double *samples;
    guint8 *missing; /* a flag for each sample that is only a bridge; NULL if none is */
} BvTrace;

/* An array of BvTrace, one for each row from `first_row`, holding the samples of `segment` that
 * lie in `interval`. */
GArray *bv_traces_read(const BvMontage *montage, int first_row, int n_rows,
                       BvFilterSettings filters, int segment, BvInterval interval, GError **error);

/* The same for all the rows of a montage that has one rate. Sets `start_s`, unless it is NULL. */
BvMatrix *bv_traces_read_matrix(const BvMontage *montage, BvFilterSettings filters, int segment,
                                BvInterval interval, double *start_s, GError **error);

/* After such a read: fails, and names the channel, if a lead lacks over a tenth of those samples.
 */
gboolean bv_traces_require_samples(const BvWiring *wiring, int segment, BvInterval interval,
                                   GError **error);

BvInterval bv_segment_interval(const BvSegment *segment);
/* Moves `time_s` to the nearest sample, and finds its segment. Fails in a gap and outside. */
gboolean bv_traces_locate(const BvRecording *recording, double rate_hz, double *time_s,
                          int *segment, GError **error);

/* How far a click is drawn towards a peak. */
#define BV_SNAP_S 0.05
/* The time of the sharpest peak of the EEG rows within BV_SNAP_S; `time_s` if there is none. */
double bv_traces_snap(const BvMontage *montage, BvFilterSettings filters, double time_s);
