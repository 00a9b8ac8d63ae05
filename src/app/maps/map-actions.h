#pragma once

#include "app/maps/map-model.h"

/* Gives `widget` the "map" actions, which set one map of the model and follow its settings. */
void bv_map_actions_install(GtkWidget *widget, BvMapModel *model, int index);
