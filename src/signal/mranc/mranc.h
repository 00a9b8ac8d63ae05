/* Multireference adaptive noise cancelling (James et al.): each row less what other rows predict
 * of it, which leaves its transients standing clearer.
 *
 * A segment is cut into fixed blocks, and each block's filter learns afresh from the time before
 * it. So a sample's value does not depend on what was read earlier, nor on the interval asked for.
 * Any number of threads may share one BvMranc. */
#pragma once

#include "base/text.h"
#include "signal/traces.h"

typedef enum { BV_MRANC_LMS, BV_MRANC_ANN } BvMrancMethod;
extern const BvChoice bv_mranc_methods[];

/* The paper's groups C, A and B. */
typedef enum { BV_MRANC_ALL, BV_MRANC_NEAREST, BV_MRANC_FARTHEST } BvMrancReferences;
extern const BvChoice bv_mranc_references[];

#define BV_MRANC_MOST_TAPS 16
#define BV_MRANC_MOST_HIDDEN 32

typedef struct {
    BvMrancMethod method;
    BvMrancReferences references;
    int taps;   /* the filter's length: samples of each reference, about 5 ms apart */
    int hidden; /* the network's hidden units */
} BvMrancSettings;

#define BV_MRANC_DEFAULTS ((BvMrancSettings){BV_MRANC_LMS, BV_MRANC_ALL, 2, 10})
#define BV_MRANC_EVERY_ROW (-1)

typedef struct BvMranc BvMranc;

/* Reads nothing, so it is instant. `primary` is a row of the montage, or BV_MRANC_EVERY_ROW.
 * Fails, with a sentence for the reader, if there is nothing that it can cancel. */
BvMranc *bv_mranc_new(BvMontage *montage, BvFilterSettings filters, BvMrancSettings settings,
                      int primary, GError **error);
BvMranc *bv_mranc_ref(BvMranc *mranc);
void bv_mranc_unref(BvMranc *mranc);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvMranc, bv_mranc_unref)

/* Whether the row is processed. Bad rows, and those that are not EEG, are read as they are. */
gboolean bv_mranc_cancels(const BvMranc *mranc, int row);
/* The label for its traces: "Processed: background cancelled", and the settings. */
char *bv_mranc_describe(const BvMranc *mranc);

/* As bv_traces_read. It works out the blocks that it lacks, and keeps those used last. */
GArray *bv_mranc_read(BvMranc *mranc, int first_row, int n_rows, int segment, BvInterval interval,
                      GCancellable *cancellable, GError **error);
/* Only works them out, across gaps: for a worker thread, ahead of drawing. */
gboolean bv_mranc_prepare(BvMranc *mranc, BvInterval interval, GCancellable *cancellable,
                          GError **error);
/* Whether every block is kept, so that reading the interval is as quick as bv_traces_read. */
gboolean bv_mranc_is_ready(BvMranc *mranc, BvInterval interval);
