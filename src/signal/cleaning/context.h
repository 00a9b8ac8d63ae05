/* The stretch of a recording from which an artefact is learnt, and what is learnt from it. */
#pragma once

#include "signal/decimated.h"
#include "signal/polygraphy.h"

typedef struct {
    const BvWiring *wiring;
    int segment, stride;
    double rate_hz; /* after the stride */
    BvInterval interval;
    BvDecimated read; /* unfiltered */
} BvContext;

static inline int bv_context_samples(const BvContext *context, double seconds)
{
    return (int)lround(seconds * context->rate_hz);
}

/* A filtered copy of rows at the context's rate. */
BvMatrix *bv_context_filter(const BvContext *context, const BvMatrix *rows,
                            BvFilterSettings filters);
/* A row for each ECG or each EOG channel, at the leads' times. It may have none. */
BvMatrix *bv_context_witnesses(const BvContext *context, BvPolygraphy kind, GError **error);
/* The rows' covariance, with `share` of an electrode's mean variance added to its diagonal. The
 * leads are the first rows. */
BvMatrix *bv_context_covariance(const BvContext *context, const BvMatrix *rows, double share);

/* One source of artefact: what it adds to lead i at column k is field[i] · waveform[k]. */
typedef struct {
    double *field, *waveform;
} BvArtefactSource;

/* Copies a field and a waveform of the context's length into an array of BvArtefactSource. */
void bv_context_add_source(const BvContext *context, GArray *sources, const double *field,
                           const double *waveform);

/* Each adds the sources that it finds, and fails only if the file cannot be read. */
gboolean bv_learn_eyes(const BvContext *context, GArray *sources, GError **error);
gboolean bv_learn_heart(const BvContext *context, GArray *sources, GError **error);
gboolean bv_learn_muscle(const BvContext *context, GArray *sources, GError **error);
/* The same, with the light and steady muscle that the other leaves. */
gboolean bv_learn_all_muscle(const BvContext *context, GArray *sources, GError **error);
