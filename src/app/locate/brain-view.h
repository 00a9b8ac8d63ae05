/* A result on the shaded brain, which the pointer and the arrow keys turn. */
#pragma once

#include "app/locate/locator.h"

#define BV_TYPE_BRAIN_VIEW (bv_brain_view_get_type())
G_DECLARE_FINAL_TYPE(BvBrainView, bv_brain_view, BV, BRAIN_VIEW, GtkWidget)

/* Call it once. */
void bv_brain_view_attach(BvBrainView *self, BvLocator *locator, BvEstimate *found);
