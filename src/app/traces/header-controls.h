/* The montage, scale and filter buttons of the header bar. Each shows its present value. */
#pragma once

#include "app/viewer.h"

#define BV_TYPE_HEADER_CONTROLS (bv_header_controls_get_type())
G_DECLARE_FINAL_TYPE(BvHeaderControls, bv_header_controls, BV, HEADER_CONTROLS, GtkBox)

/* Replaces the viewer before. */
void bv_header_controls_attach(BvHeaderControls *self, BvViewer *viewer);
