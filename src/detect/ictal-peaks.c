#include "detect/ictal-peaks.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

#define MOST_SAMPLES 24 /* steady spectra that do not overlap: two minutes */
#define LEAST_SAMPLES 3
#define FORGETTING_GAP_S 60
#define LEVEL_BAND_BINS 10
#define LEVEL_FACTOR 3.5 /* times the general rise */
#define LEAST_PROMINENCE 1.7F
#define LEAST_NOVELTY 1.5F /* times the rise of its flanks */
#define ALPHA_LOW_HZ 7.5
#define ALPHA_HIGH_HZ 13
#define ALPHA_SHARE 0.7F /* of the gain elsewhere, at the back of the head */
#define EYE_FACTOR 3     /* times the gain elsewhere, at the forehead */
#define CHEWING_HIGH_HZ 3.5
#define CHEWING_SHARE 0.5F  /* of the rhythm's rise, in muscle */
#define FIRST_MUSCLE_BIN 40 /* above 20 Hz */
#define END_MOVEMENT_BIN 2  /* up to 1 Hz */

typedef enum { FOREHEAD, MIDDLE, BACK, N_REGIONS } Region;

typedef struct {
    Region region;
    BvSpectrum samples[MOST_SAMPLES]; /* a ring */
    gint64 n_samples, n_seconds;
    gboolean is_known;
    BvSpectrum usual;
} Row;

struct BvIctalBackground {
    int n_rows;
    Row *rows;
    double reached_s;
};

BvIctalBackground *bv_ictal_background_new(void)
{
    return g_new0(BvIctalBackground, 1);
}

void bv_ictal_background_free(BvIctalBackground *background)
{
    g_free(background->rows);
    g_free(background);
}

static gboolean touches(const BvSecondRow *row, const char *pattern)
{
    return (row->electrodes[0] && bv_text_matches(pattern, row->electrodes[0])) ||
           (row->electrodes[1] && bv_text_matches(pattern, row->electrodes[1]));
}

static void start_afresh(BvIctalBackground *background, const BvSecond *second)
{
    g_free(background->rows);
    background->rows = g_new0(Row, second->n_rows);
    background->n_rows = second->n_rows;
    for (int i = 0; i < second->n_rows; i++)
        background->rows[i].region = touches(&second->rows[i], "^(Fp|AF)[0-9z]")          ? FOREHEAD
                                     : touches(&second->rows[i], "^(P?O[0-9z]|P[1-4z]$)") ? BACK
                                                                                          : MIDDLE;
}

/* The newest sample joins only after the median is taken, so that no rhythm is set against itself.
 */
static void add_sample(Row *row, const BvSpectrum *steady)
{
    int count = (int)MIN(row->n_samples, MOST_SAMPLES);
    row->is_known = count >= LEAST_SAMPLES;
    if (row->is_known) {
        BvSpectrum copies[MOST_SAMPLES];
        memcpy(copies, row->samples, sizeof copies);
        bv_spectrum_median(copies, count, &row->usual);
    }
    row->samples[row->n_samples++ % MOST_SAMPLES] = *steady;
}

void bv_ictal_background_follow(BvIctalBackground *background, const BvSecond *second,
                                gboolean holds)
{
    if (second->n_rows != background->n_rows ||
        second->time.from_s - background->reached_s > FORGETTING_GAP_S)
        start_afresh(background, second);
    background->reached_s = second->time.to_s;
    for (int i = 0; i < second->n_rows && !holds; i++)
        if (second->rows[i].is_steady && background->rows[i].n_seconds++ % BV_STEADY_S == 0)
            add_sample(&background->rows[i], &second->rows[i].steady);
}

static void divide(const BvSpectrum *steady, const BvSpectrum *usual, BvSpectrum *restrict rise)
{
    for (int k = 0; k < BV_SPECTRUM_BINS; k++)
        rise->at[k] = steady->at[k] / usual->at[k];
}

/* For each bin, the least of its three margins; 0 unless it is a peak that passes all three. */
static void weigh_row(const BvSecondRow *row, const BvSpectrum *usual, float least_rise,
                      float *strengths)
{
    BvSpectrum rise;
    divide(&row->steady, usual, &rise);
    const float *power = row->steady.at;
    for (int k = BV_FIRST_RHYTHM_BIN; k < BV_END_ICTAL_BIN; k++) {
        if (!(rise.at[k] >= least_rise && row->prominence.at[k] >= LEAST_PROMINENCE &&
              power[k] >= power[k - 1] && power[k] >= power[k + 1]))
            continue;
        float novelty = rise.at[k] / bv_spectrum_flanks(&rise, k);
        if (novelty >= LEAST_NOVELTY)
            strengths[k] =
                fminf(fminf(rise.at[k] / least_rise, row->prominence.at[k] / LEAST_PROMINENCE),
                      novelty / LEAST_NOVELTY);
    }
}

static float mean_rise(const BvSpectrum *steady, const BvSpectrum *usual, int first, int end)
{
    float sum = 0;
    for (int k = first; k < end; k++)
        sum += steady->at[k] / usual->at[k];
    return sum / (float)(end - first);
}

/* How much louder the whole EEG has become: the median row's rise, in the band where that is least.
 * After a change of gain, chance peaks would otherwise all seem to have risen. */
static double general_rise(const BvIctalBackground *background, const BvSecond *second)
{
    g_autofree double *rises = g_new(double, second->n_rows);
    double least = NAN;
    for (int first = 0; first < BV_SPECTRUM_BINS; first += LEVEL_BAND_BINS) {
        int count = 0;
        for (int i = 0; i < second->n_rows; i++) {
            if (!background->rows[i].is_known || !second->rows[i].is_steady)
                continue;
            rises[count] = mean_rise(&second->rows[i].steady, &background->rows[i].usual, first,
                                     first + LEVEL_BAND_BINS);
            count += isfinite(rises[count]) != 0;
        }
        if (count > 0)
            least = fmin(least, bv_quantile(count, rises, 0.5));
    }
    return least;
}

static void describe_peak(const BvIctalBackground *background, const BvSecond *second,
                          BvIctalPeak *peak)
{
    float gains[N_REGIONS] = {0}, most = 0;
    int bin = peak->bin, best = 0;
    for (int i = 0; i < second->n_rows; i++) {
        const Row *row = &background->rows[i];
        if (!row->is_known || !second->rows[i].is_steady)
            continue;
        float gain = second->rows[i].steady.at[bin] - row->usual.at[bin];
        gains[row->region] = MAX(gains[row->region], gain);
        if (row->region != FOREHEAD && gain > most) {
            most = gain;
            best = i;
        }
    }
    const BvSpectrum *steady = &second->rows[best].steady, *usual = &background->rows[best].usual;
    double hz = bv_spectrum_hz(bin);
    peak->time = (BvInterval){second->time.from_s - BV_STEADY_LAG_S,
                              second->time.from_s - BV_STEADY_LAG_S + 1};
    peak->row = second->rows[best].label;
    peak->power = steady->at[bin];
    peak->rise = steady->at[bin] / usual->at[bin];
    gboolean is_alpha =
        hz >= ALPHA_LOW_HZ && hz <= ALPHA_HIGH_HZ && gains[BACK] > ALPHA_SHARE * gains[MIDDLE];
    gboolean is_eyes = gains[FOREHEAD] > EYE_FACTOR * most;
    gboolean is_muscle = mean_rise(steady, usual, FIRST_MUSCLE_BIN, BV_SPECTRUM_BINS) >
                         (hz <= CHEWING_HIGH_HZ ? CHEWING_SHARE : 1) * peak->rise;
    gboolean is_movement = mean_rise(steady, usual, 0, END_MOVEMENT_BIN) > peak->rise;
    peak->is_explained = is_alpha || is_eyes || is_muscle || is_movement;
}

gboolean bv_ictal_peaks_find(const BvIctalBackground *background, const BvSecond *second,
                             double least_rise, BvIctalPeak *peaks)
{
    least_rise = fmax(least_rise, LEVEL_FACTOR * general_rise(background, second));
    /* A rhythm needs two rows, whose peaks may be a bin apart. */
    float own[BV_END_ICTAL_BIN] = {0}, first[BV_END_ICTAL_BIN] = {0}, next[BV_END_ICTAL_BIN] = {0};
    int n_searched = 0;
    for (int i = 0; i < second->n_rows; i++) {
        const Row *row = &background->rows[i];
        if (row->region == FOREHEAD || !row->is_known || !second->rows[i].is_steady)
            continue;
        n_searched++;
        float strengths[BV_END_ICTAL_BIN + 1] = {0};
        weigh_row(&second->rows[i], &row->usual, (float)least_rise, strengths);
        for (int k = BV_FIRST_RHYTHM_BIN; k < BV_END_ICTAL_BIN; k++) {
            float beside = MAX(strengths[k - 1], strengths[k + 1]),
                  near = MAX(strengths[k], beside);
            float lesser = MIN(first[k], near);
            own[k] = MAX(own[k], strengths[k]);
            next[k] = MAX(next[k], lesser);
            first[k] = MAX(first[k], near);
        }
    }
    for (int k = 0; k < BV_END_ICTAL_BIN; k++) {
        peaks[k] = (BvIctalPeak){MIN(own[k], next[k]), k};
        if (peaks[k].strength >= 1)
            describe_peak(background, second, &peaks[k]);
    }
    return n_searched >= 2;
}
