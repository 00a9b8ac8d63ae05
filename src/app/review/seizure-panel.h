/* The review of suggested seizures, in the maps' place. */
#pragma once

#include "app/review/seizure-model.h"

#define BV_TYPE_SEIZURE_PANEL (bv_seizure_panel_get_type())
G_DECLARE_FINAL_TYPE(BvSeizurePanel, bv_seizure_panel, BV, SEIZURE_PANEL, GtkBox)

/* Once. */
void bv_seizure_panel_attach(BvSeizurePanel *self, BvSeizureModel *model);
