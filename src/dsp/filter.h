/* The traces' filters: second-order sections that run forwards and then backwards, so that no peak
 * moves; and the first-order, causal high-pass of a clinical EEG machine. */
#pragma once

#include "base/matrix.h"
#include "base/text.h"

/* Of the high-pass filter. */
typedef enum { BV_FILTER_ZERO_PHASE, BV_FILTER_CLINICAL } BvFilterStyle;
extern const BvChoice bv_filter_style_choices[];

/* The artefacts that are taken off the EEG before it is filtered: see signal/cleaning. Bit i is
 * choice i. */
typedef unsigned BvReduction;
enum {
    BV_REDUCE_EYES = 1,
    BV_REDUCE_HEART = 2,
    BV_REDUCE_MUSCLE = 4,     /* bursts, and steady muscle that is heavy */
    BV_REDUCE_ALL_MUSCLE = 8, /* in place of that */
};
#define BV_USUAL_REDUCTION (BV_REDUCE_EYES | BV_REDUCE_HEART | BV_REDUCE_MUSCLE)
extern const BvChoice bv_reduction_choices[];
/* "eye and muscle artefacts reduced"; translated, and NULL for none. */
const char *bv_reduction_describe(BvReduction reduced);

/* 0 turns a filter off. Each is 3 dB down at its cut-off. */
typedef struct {
    double highpass_hz, lowpass_hz, notch_hz;
    BvFilterStyle style;
    BvReduction reduced;
} BvFilterSettings;

#define BV_USUAL_FILTERS ((BvFilterSettings){1, 70, 0})
#define BV_CLINICAL_FILTERS ((BvFilterSettings){1, 70, 0, BV_FILTER_CLINICAL})
#define BV_NO_FILTERS ((BvFilterSettings){0, 0, 0})
#define BV_LOWEST_CUTOFF_HZ 0.01
#define BV_NOTCH_WIDTH_HZ 3.0

static inline BvFilterSettings bv_filters_as_measured(BvFilterSettings settings)
{
    settings.reduced = 0;
    return settings;
}

gboolean bv_filter_settings_check(BvFilterSettings settings, GError **error);
gboolean bv_filter_settings_equal(BvFilterSettings a, BvFilterSettings b);
/* The clinical high-pass filter's: 1/(2πf), to two figures. */
double bv_time_constant_s(double highpass_hz);
/* "1–70 Hz (clinical, TC 0.16 s), notch 50 Hz". Names only the filters that can act at `rate_hz`; 0
 * names all. Any reduction of artefacts is named too. */
char *bv_filter_settings_describe(BvFilterSettings settings, double rate_hz);
/* The same without the style and the reduction. */
char *bv_filter_band_describe(BvFilterSettings settings, double rate_hz);

typedef struct {
    double b0, b1, b2, a1, a2;
} BvBiquad;

typedef struct {
    int n_sections;
    int n_causal; /* the first so many run forwards only */
    BvBiquad sections[3];
    int settling; /* samples after which a start-up has fallen to a millionth */
} BvFilter;

/* A filter at or near half the rate has nothing to remove, and is left out. */
BvFilter bv_filter_design(BvFilterSettings settings, double rate_hz);
/* In place. The first and last `settling` samples are spoilt. */
void bv_filter_apply(const BvFilter *filter, double *samples, int count);
#define BV_FILTER_LANES 4
/* The same for up to BV_FILTER_LANES rows of one length, in the time of one. */
void bv_filter_apply_rows(const BvFilter *filter, double *const *rows, int n_rows, int count);
/* The same for every row, each of which is first mirrored outwards by `padding` samples. */
void bv_filter_apply_matrix(const BvFilter *filter, BvMatrix *rows, int padding);
/* Continues `count` samples outwards as in a pair of mirrors, to give a filter room to settle. */
void bv_mirror(double *samples, int count, int before, int after);
