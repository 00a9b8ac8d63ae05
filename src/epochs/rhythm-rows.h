/* The bipolar rows in which a rhythm is sought, and their short-time spectra. */
#pragma once

#include "signal/traces.h"

#define BV_RHYTHM_FRAME_S 2.0
#define BV_RHYTHM_BIN_HZ (1 / BV_RHYTHM_FRAME_S)

/* The longitudinal chains without Fp1 and Fp2, which see the eyes. Each row has its mirror image,
 * so that the sides compare fairly. Contacts, and caps that lack those chains, get each electrode
 * against its nearest neighbour, and no row has a side. */
BvMontage *bv_rhythm_rows(BvWiring *wiring);

/* One row that shows blinks: the mean of Fp1–F3 and Fp2–F4. NULL without those electrodes. */
BvMontage *bv_rhythm_eye_row(BvWiring *wiring);

typedef struct {
    BvFilterSettings filters;
    int segment;
    BvInterval interval;
    double step_s; /* from one frame to the next */
    int n_bins;
} BvFramesRequest;

/* A matrix of rows × bins for each whole frame in the interval. The bins of a sine wave sum to the
 * square of its amplitude. */
GPtrArray *bv_rhythm_spectra(const BvMontage *rows, BvFramesRequest request,
                             GCancellable *cancellable, GError **error);
