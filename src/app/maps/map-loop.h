/* Plays the maps of a wave slowly, over and over, and shows the wave with the instant that they are
 * at. It is shown and at work only while its model is looping. */
#pragma once

#include "app/maps/map-model.h"

#include <gtk/gtk.h>

#define BV_TYPE_MAP_LOOP (bv_map_loop_get_type())
G_DECLARE_FINAL_TYPE(BvMapLoop, bv_map_loop, BV, MAP_LOOP, GtkWidget)

#define BV_MAP_LOOP_HEIGHT 58

GtkWidget *bv_map_loop_new(BvMapModel *model);
/* The time that would be played: a short selection, or else the wave at the cursor. It has no
 * length if there is neither on the page. */
BvInterval bv_map_loop_span(BvViewer *viewer);
