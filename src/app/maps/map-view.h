/* One map on the screen: hover to read it, click or drag to aim, and a menu to set it. */
#pragma once

#include "app/maps/map-model.h"

#define BV_TYPE_MAP_VIEW (bv_map_view_get_type())
G_DECLARE_FINAL_TYPE(BvMapView, bv_map_view, BV, MAP_VIEW, GtkWidget)

BvMapView *bv_map_view_new(BvMapModel *model, int index, gboolean is_large);
