/* The suggested seizures on the page, in a bar above the traces while their panel is open. A drag
 * moves an onset or an end. */
#pragma once

#include "app/review/seizure-model.h"

#define BV_TYPE_SEIZURE_BAR (bv_seizure_bar_get_type())
G_DECLARE_FINAL_TYPE(BvSeizureBar, bv_seizure_bar, BV, SEIZURE_BAR, GtkWidget)

/* Once. */
void bv_seizure_bar_attach(BvSeizureBar *self, BvSeizureModel *model);
