/* The trace that a series of maps comes from. */
#pragma once

#include "render/map-series.h"

/* It fills `plot`, and its electrode and scale take this much to the left of that. */
#define BV_SERIES_GUTTER 58

void bv_series_trace_draw(cairo_t *cr, const BvMapSeries *series, BvRect plot,
                          gboolean is_positive_up, const BvPalette *palette);
double bv_series_trace_x(const BvMapSeries *series, BvRect plot, double time_s);
/* "+20 ms" from the wave, or else the time itself. */
BvShortText bv_series_time_text(const BvMapSeries *series, double time_s, int decimals);
