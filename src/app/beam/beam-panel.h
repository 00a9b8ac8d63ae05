/* The beamformer's controls, and its verdict in plain words. */
#pragma once

#include "app/viewer.h"

#define BV_TYPE_BEAM_PANEL (bv_beam_panel_get_type())
G_DECLARE_FINAL_TYPE(BvBeamPanel, bv_beam_panel, BV, BEAM_PANEL, GtkBox)

/* Once. */
void bv_beam_panel_attach(BvBeamPanel *self, BvViewer *viewer);
void bv_beam_panel_show_why(BvBeamPanel *self);
void bv_beam_panel_choose_region(BvBeamPanel *self);
