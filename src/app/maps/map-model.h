/* The maps of one viewer: their settings, and what they show now. Emits "changed". */
#pragma once

#include "app/viewer.h"
#include "render/map-set.h"

#define BV_TYPE_MAP_MODEL (bv_map_model_get_type())
G_DECLARE_FINAL_TYPE(BvMapModel, bv_map_model, BV, MAP_MODEL, GObject)

BvMapModel *bv_map_model_new(BvViewer *viewer);
BvViewer *bv_map_model_viewer(BvMapModel *self);

const BvMapLayout *bv_map_model_layout(BvMapModel *self);
void bv_map_model_set_map(BvMapModel *self, int index, BvMapSettings settings);
void bv_map_model_apply(BvMapModel *self, BvMapPreset preset);
/* The preset that the maps still follow, or −1. */
int bv_map_model_preset(BvMapModel *self);

/* Why the recording can have no maps, or NULL. */
const char *bv_map_model_problem(BvMapModel *self);
/* Made when first asked for, and valid until "changed". NULL if there is a problem. */
const BvMapSet *bv_map_model_maps(BvMapModel *self);
BvDisc *bv_map_model_disc(BvMapModel *self, gboolean is_large);
