/* The rhythms of one second that stand out from the minutes before it. */
#pragma once

#include "signal/seconds.h"

#define BV_END_ICTAL_BIN 28 /* they lie from 2 to 14 Hz */

/* Each row's usual spectrum of late. */
typedef struct BvIctalBackground BvIctalBackground;

BvIctalBackground *bv_ictal_background_new(void);
void bv_ictal_background_free(BvIctalBackground *background);
/* Give it every second that is not missing. While `holds`, it learns nothing. */
void bv_ictal_background_follow(BvIctalBackground *background, const BvSecond *second,
                                gboolean holds);

typedef struct {
    float strength; /* 1 or more if it stands out; only then is the rest set */
    int bin;
    BvInterval time;
    const char *row; /* interned: where it has gained the most power */
    float power, rise;
    gboolean is_explained; /* it looks like alpha, the eyes, muscle or movement */
} BvIctalPeak;

/* Sets one peak for each bin under BV_END_ICTAL_BIN. FALSE if too few rows have a background. */
gboolean bv_ictal_peaks_find(const BvIctalBackground *background, const BvSecond *second,
                             double least_rise, BvIctalPeak *peaks);
