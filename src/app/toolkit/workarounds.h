/* Faults of GTK 4.8 that any widget can meet, and so are mended for all at once. */
#pragma once

#include <gtk/gtk.h>

void bv_workarounds_install(void);
/* For a window that has not been shown yet. */
void bv_maximize_new_window(GtkWindow *window);
