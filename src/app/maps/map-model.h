/* The maps of one viewer: their settings, and what they show now. Emits "changed", and
 * "frame-changed" when only a loop has moved on. */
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
/* Made when first asked for, and valid until either signal. NULL if there is a problem. */
const BvMapSet *bv_map_model_maps(BvMapModel *self);
BvDisc *bv_map_model_disc(BvMapModel *self, gboolean is_large);
/* What the maps are of, unless there is a problem. Valid until "changed". */
BvMapMoment bv_map_model_moment(BvMapModel *self);

/* Whether the reader wants a loop; see map-loop.h. Setting it gives what it was before. */
gboolean bv_map_model_is_looping(BvMapModel *self);
gboolean bv_map_model_set_looping(BvMapModel *self, gboolean is_looping);
/* Lends maps that stand in for the model's own, until this is called with NULL. */
void bv_map_model_show_frame(BvMapModel *self, const BvMapSet *frame);
