/* A searchable list of the atlas's regions, at which the beamformer can be aimed. */
#pragma once

#include <gtk/gtk.h>

/* A GtkMenuButtonCreatePopupFunc, so that no view waits for the list until it is wanted. */
void bv_region_chooser_offer(GtkMenuButton *button, gpointer unused);
