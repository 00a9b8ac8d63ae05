/* Onset to Spread: follows the rhythm of the selected interval, the chosen mark, or the minute
 * after the cursor. Each reading view has at most one. */
#pragma once

#include "app/reading-view.h"
#include "inverse/evolution.h"

#include <adwaita.h>

#define BV_TYPE_EVOLUTION_WINDOW (bv_evolution_window_get_type())
G_DECLARE_FINAL_TYPE(BvEvolutionWindow, bv_evolution_window, BV, EVOLUTION_WINDOW, AdwWindow)

void bv_evolution_window_present(BvReadingView *view);
/* NULL while there is none. */
const BvEvolution *bv_evolution_window_result(BvEvolutionWindow *self);
