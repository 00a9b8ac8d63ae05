/* Statistics over a window that moves along a signal, and the signal's peaks.
 * A window reaches `reach` samples to each side, and is cut short at the ends. */
#pragma once

#include <glib.h>

/* Each of these works in place. */
void bv_moving_mean(double *values, int count, int reach);
void bv_moving_max(double *values, int count, int reach);
/* An estimate, from a few dozen samples of each of a few windows in every reach. */
void bv_moving_median(double *values, int count, int reach);

/* The standard deviation about zero, from the median size, so that rare waves do not count. */
double bv_spread_about_zero(const double *values, int count);
/* Of int: the samples that reach `least`, and top all within `reach`. */
GArray *bv_find_peaks(const double *values, int count, int reach, double least);
/* A sample's height over the samples about that far to each side. */
double bv_wave_height(const double *samples, int count, int peak, double flank);
