/* A group's average: its waves, with the single events behind them, and its map. */
#pragma once

#include "render/map.h"
#include "review/average.h"
#include "signal/montage.h"

/* In as many of the montage's chains as fit, at a scale that suits the peak. */
void bv_average_draw(cairo_t *cr, const BvAverage *average, const BvMontage *montage, BvRect rect,
                     const BvPalette *palette, gboolean is_positive_up);
void bv_average_draw_map(cairo_t *cr, const BvAverage *average, BvDisc *disc, BvMapStyle style,
                         BvRect rect, const BvPalette *palette);
