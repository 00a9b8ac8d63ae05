/* One pass over a recording that gives each second's spectra, for the trends and the search for
 * seizures. Its rows are the longitudinal bipolar ones, or else the channels as recorded. */
#pragma once

#include "base/interval.h"
#include "base/progress.h"
#include "signal/wiring.h"

#define BV_SPECTRUM_BINS 60
#define BV_SPECTRUM_STEP_HZ 0.5
#define BV_STEADY_S 5
#define BV_STEADY_LAG_S 2 /* from the middle one of those seconds to the last */
/* The bins whose prominence is known: 2 to 20 Hz. */
#define BV_FIRST_RHYTHM_BIN 3
#define BV_END_RHYTHM_BIN 40

/* µV²/Hz from 0.5 to 30 Hz; NaN from half the sampling rate up. */
typedef struct {
    float at[BV_SPECTRUM_BINS];
} BvSpectrum;

static inline double bv_spectrum_hz(int bin)
{
    return (bin + 1) * BV_SPECTRUM_STEP_HZ;
}

/* The geometric mean of the levels 1.5–2.5 Hz below and above a rhythm's bin. */
float bv_spectrum_flanks(const BvSpectrum *spectrum, int bin);
/* Bin by bin. It reorders the values of `spectra`. */
void bv_spectrum_median(BvSpectrum *spectra, int count, BvSpectrum *median);

typedef struct {
    const char *label;         /* interned */
    const char *electrodes[2]; /* as bv_montage_row_electrodes gives them */
    int side;                  /* 0 for left or for all, 1 for right, −1 for the midline */
    int mirror;                /* of a left row: the same row on the right; otherwise −1 */

    double power[BV_SPECTRUM_BINS]; /* in a 2 s Hann window around the second */
    gboolean is_flat;
    /* The next two hold only if the last BV_STEADY_S seconds were all there, and none was flat. */
    gboolean is_steady;
    BvSpectrum steady;     /* their median, which a blink or a jolt does not change */
    BvSpectrum prominence; /* that over its flanks, in the bins of rhythms */
} BvSecondRow;

typedef struct {
    BvInterval time;
    gboolean is_missing; /* over half of its samples; then the rows hold nothing */
    int n_sides, n_rows;
    const BvSecondRow *rows;
    /* For each side's central row and each half of the second: peak to peak at 2–15 Hz, in µV. */
    double amplitudes[2][2];
} BvSecond;

typedef void (*BvSecondFunc)(const BvSecond *second, gpointer data);

/* Where a pass has got to. One thread may use it at a time. */
typedef struct BvSeconds BvSeconds;

BvSeconds *bv_seconds_new(void);
void bv_seconds_free(BvSeconds *seconds);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvSeconds, bv_seconds_free)

/* Goes on from where it last stopped to the recording's end, so call it again with the wiring of a
 * file that has grown. `progress` may be NULL. */
gboolean bv_seconds_sweep(BvSeconds *seconds, BvWiring *wiring, BvSecondFunc take, gpointer data,
                          const BvProgress *progress, GError **error);
