/* The strip under the traces: the spectrogram, or when it is tall all the trends. A click or a drag
 * goes there. */
#pragma once

#include "app/review/seizure-model.h"

#define BV_TYPE_OVERVIEW_STRIP (bv_overview_strip_get_type())
G_DECLARE_FINAL_TYPE(BvOverviewStrip, bv_overview_strip, BV, OVERVIEW_STRIP, GtkWidget)

/* Once. */
void bv_overview_strip_attach(BvOverviewStrip *self, BvSeizureModel *seizures);
