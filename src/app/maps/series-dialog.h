/* Exports maps through time, as one sheet or as numbered frames. */
#pragma once

#include "app/maps/map-model.h"

#include <gtk/gtk.h>

/* The model must have maps. `widget` is any in the window. */
void bv_series_dialog_present(BvMapModel *model, GtkWidget *widget);
