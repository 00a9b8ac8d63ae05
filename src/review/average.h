/* The average of some events, with the single events behind it. It never changes once made. */
#pragma once

#include "base/progress.h"
#include "epochs/repeats.h"
#include "signal/traces.h"

#define BV_MOST_AVERAGED 200
#define BV_MOST_SINGLES 30

/* Its matrices are the wiring's electrodes × samples, in µV against the average reference.
 * bv_montage_derivation turns them into a montage's rows. */
typedef struct {
    BvWiring *wiring;
    int peak;  /* the column of the events' peaks */
    int count; /* of the events in the mean */
    BvMatrix *mean;
    GPtrArray *singles;   /* BvMatrix: up to BV_MOST_SINGLES of those events, evenly spread */
    double *field;        /* the mean at `peak`, for a map */
    int electrode;        /* where that is largest */
    gboolean is_estimate; /* the channels have no common reference */
} BvAverage;

/* Of more than BV_MOST_AVERAGED times it takes that many, evenly spread. Those too near a gap or an
 * end are left out, and it fails if none remains. It reads the file. `progress` may be NULL. */
BvAverage *bv_average_new(BvWiring *wiring, BvFilterSettings filters, const double *times_s,
                          int n_times, const BvProgress *progress, GError **error);
void bv_average_free(BvAverage *average);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvAverage, bv_average_free)
