/* A dipole fitted together with its waveform.
 *
 * Each band is whitened differently, so a fixed template that misjudges the wave's spectrum also
 * misjudges its field: a clear spike can land 20 mm off. Here band k of the template gets a complex
 * factor cₖ, at a cost of |cₖ − 1|² / κ². A faint wave cannot pay that, and keeps the template. */
#pragma once

#include "inverse/beamformer/match.h"

/* A line of contacts is blind to one axis of a dipole, and rounding must not stand in for it. */
#define BV_GRAM_LOADING 1e-10

/* One matched filter's output at the event, band by band, in units of the noise there. */
typedef struct {
    BvMatrix *parts;                /* (2 · bands) × rank: real and imaginary, in turn */
    double energies[BV_MOST_BANDS]; /* of the template; times Re Cₖ⁻¹, the part's response */
} BvBandParts;

typedef struct {
    int n_bands;
    BvMatrix *precisions; /* (bands · rank) × rank: Re Cₖ⁻¹ */
    BvBandParts widths[BV_N_WIDTHS];
} BvWave;

BvWave *bv_wave_new(const BvBandSplit *split, const BvBandModel *model, const BvMatch *match,
                    const BvEvidence evidence[BV_N_WIDTHS]);
void bv_wave_free(BvWave *wave);

typedef struct {
    int width;
    double factors[2 * BV_MOST_BANDS]; /* cₖ: real and imaginary, in turn */
    double moment[3];                  /* one for each column of the field, up to a scale */
    double cost;                       /* of the factors */
    double score;                      /* the whitened power explained, less the cost */
} BvWaveFit;

/* `field` is rank × axes, with at most three axes. */
BvWaveFit bv_wave_fit(const BvWave *wave, const BvMatrix *field);

/* The matched filter for a fitted waveform: rank × electrodes, from scalp potentials to its
 * whitened space. Sets `vector` to its output at the event, 1 × rank. */
BvMatrix *bv_wave_filter(const BvWave *wave, const BvWaveFit *fit, const BvMatrix *mixing,
                         BvMatrix **vector);
