/* The maps side by side, as large as their room allows; or why there are none. */
#pragma once

#include "app/maps/map-model.h"

#define BV_TYPE_MAP_GRID (bv_map_grid_get_type())
G_DECLARE_FINAL_TYPE(BvMapGrid, bv_map_grid, BV, MAP_GRID, GtkWidget)

/* Once. */
void bv_map_grid_attach(BvMapGrid *self, BvMapModel *model);
