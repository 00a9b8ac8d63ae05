/* The EEG that a scan works on, reduced to its true rank: the events, or the interval, and the
 * background around them. */
#pragma once

#include "inverse/scans/localize.h"

/* A stretch without gaps. */
typedef struct {
    double start_s;
    BvMatrix *data;        /* rank × samples */
    guint8 *is_background; /* for each sample */
} BvPiece;

/* An event, with its peak in the middle; or the interval. */
typedef struct {
    int piece;
    double middle_s, length_s;
} BvSpan;

typedef struct {
    BvWiring *wiring; /* without the channels that are flat here */
    double rate_hz;
    BvMatrix *basis; /* rank × electrodes, orthonormal: from the measured potentials to the data */
    BvMatrix *mixing; /* rank × electrodes: the same for a model's potentials */
    GArray *pieces;   /* BvPiece */
    GArray *spans;    /* BvSpan */
    gboolean is_interval;
    gboolean is_lasting; /* see lasting.h */
} BvExtract;

#define BV_PIECE(extract, i) (&g_array_index((extract)->pieces, BvPiece, i))
#define BV_SPAN(extract, i) (&g_array_index((extract)->spans, BvSpan, i))

/* Adds to `warnings` what it left out. */
BvExtract *bv_extract_read(BvWiring *wiring, const BvLocalizeRequest *request, GPtrArray *warnings,
                           GError **error);
/* With no pieces or spans yet. */
BvExtract *bv_extract_new(BvWiring *wiring);
void bv_extract_free(BvExtract *extract);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvExtract, bv_extract_free)

/* Every `stride`th sample, after a filter whose taps are an odd number, centred on the sample. */
BvExtract *bv_extract_filter(const BvExtract *extract, const BvMatrix *taps, int stride);
/* At a rate that still holds a spike: from 200 to 400 Hz, if it was faster. */
BvExtract *bv_extract_thin(const BvExtract *extract);

/* Rank × samples: one span, `shift` samples later and `margin` samples longer at each end. Past
 * the ends of its piece it holds the values there. */
BvMatrix *bv_extract_cut(const BvExtract *extract, int span, int shift, int margin);
/* The mean of the spans; `shifts` may be NULL. */
BvMatrix *bv_extract_average(const BvExtract *extract, const int *shifts);

typedef enum { BV_OF_SPANS, BV_OF_BACKGROUND } BvSamples;
/* Of the vectors that stack `steps` successive samples, earliest first. Sets their `count`. */
BvMatrix *bv_extract_covariance(const BvExtract *extract, BvSamples of, int steps, int *count);
/* The background's, drawn towards white noise as far as its samples are few, or the interval
 * is a lasting one. */
BvMatrix *bv_extract_noise(const BvExtract *extract, int steps);
