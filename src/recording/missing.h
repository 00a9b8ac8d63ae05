/* Samples for which the file has no number: NaN, infinite, or an empty cell. A read bridges them,
 * so that no filter meets a step, and says which they are, so that nothing takes them for EEG. */
#pragma once

#include "recording/recording.h"

/* A bridge up to this long is as good as the samples, for an analysis. */
#define BV_NEGLIGIBLE_MISSING_S 0.01

/* Samples [first, end). */
typedef struct {
    int first, end;
} BvMissingRun;

/* Moves `run`, which starts as zeros, to the next one of more than `negligible` samples. `missing`
 * has a flag for each of `count` samples, or is NULL. */
gboolean bv_missing_next_run(const guint8 *missing, int count, double negligible,
                             BvMissingRun *run);

/* Whether a read has met a missing sample in that channel so far. */
gboolean bv_missing_was_met(const BvRecording *recording, int channel);
/* A warning that names those channels; NULL if there are none. */
char *bv_missing_describe(const BvRecording *recording);
/* Reads the whole recording, unless its format has a number for every sample, so that all that are
 * missing have been met. */
gboolean bv_missing_survey(const BvRecording *recording, GCancellable *cancellable, GError **error);

/* For bv_recording_read, once the parser has filled the requests. */
gboolean bv_missing_bridge(const BvRecording *recording, int segment,
                           const BvSampleRequest *requests, int n_requests, GError **error);
