/* A group's average: its waves, with the single events behind them, and its map. */
#pragma once

#include "render/map.h"
#include "review/average.h"
#include "signal/montage.h"

/* As many of the montage's rows as fit, those where the peak is largest, at a scale that suits it.
 * If the montage has no rows of measured EEG, they are the electrodes against their average. */
void bv_average_draw(cairo_t *cr, const BvAverage *average, const BvMontage *montage, BvRect rect,
                     const BvPalette *palette, gboolean is_positive_up);
void bv_average_draw_map(cairo_t *cr, const BvAverage *average, BvDisc *disc, BvMapStyle style,
                         BvRect rect, const BvPalette *palette);
