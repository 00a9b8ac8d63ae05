/* Choosing and reading the stretches of a recording that a request needs. */
#pragma once

#include "base/progress.h"
#include "epochs/request.h"
#include "epochs/timebase.h"
#include "signal/wiring.h"

typedef struct {
    BvTimebase *timebase;
    BvMatrix *leads; /* leads × columns: filtered, and each piece less its mean */
    BvMatrix *flat;  /* leads × blocks: 1 where a lead is flat, or samples are missing */
    GArray *times_s; /* the waves that were taken: in order, each once, and moved to a sample */
    BvInterval interval, background; /* the request's, as far as they were recorded */
    BvReduction reduced;
} BvSamples;

/* Adds to `warnings` what it left out. */
BvSamples *bv_samples_read(const BvWiring *wiring, const BvEpochRequest *request,
                           GPtrArray *warnings, GCancellable *cancellable, GError **error);
void bv_samples_free(BvSamples *samples);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvSamples, bv_samples_free)
