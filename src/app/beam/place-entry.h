/* The beamformer's place as three numbers: θ, φ and eccentricity, or among contacts x, y and z. */
#pragma once

#include "app/viewer.h"

#define BV_TYPE_PLACE_ENTRY (bv_place_entry_get_type())
G_DECLARE_FINAL_TYPE(BvPlaceEntry, bv_place_entry, BV, PLACE_ENTRY, GtkBox)

/* Once. */
void bv_place_entry_attach(BvPlaceEntry *self, BvViewer *viewer);
