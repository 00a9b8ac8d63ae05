/* Power spectra by Welch's method: 2 s Hann segments, half overlapping, each less its mean. */
#pragma once

#include "base/matrix.h"
#include "base/text.h"

typedef struct {
    double low_hz, high_hz; /* low ≤ f < high */
} BvBand;

typedef enum { BV_DELTA, BV_THETA, BV_ALPHA, BV_BETA, BV_GAMMA, BV_N_NAMED_BANDS } BvNamedBand;
extern const BvChoice bv_band_choices[];
extern const BvBand bv_named_bands[];
/* What relative power is a share of. */
#define BV_ALL_BANDS ((BvBand){0.5, 70})

/* A name, or two frequencies such as "7.5-12". */
gboolean bv_band_parse(const char *text, BvBand *band, GError **error);
/* "Alpha 8–13 Hz" */
char *bv_band_describe(BvBand band);

typedef struct {
    double rate_hz;
    int length;     /* of a segment, in samples */
    double weight;  /* segments added so far; a short one counts by its length */
    BvMatrix *sums; /* channels × bins */
} BvWelch;

BvWelch *bv_welch_new(int n_channels, double rate_hz);
void bv_welch_free(BvWelch *welch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvWelch, bv_welch_free)

/* Adds the whole segments of a stretch without gaps; one padded segment if it is shorter than that.
 */
void bv_welch_add(BvWelch *welch, const BvMatrix *signals);
/* In the signal's unit squared. */
double bv_welch_power(const BvWelch *welch, int channel, BvBand band);
