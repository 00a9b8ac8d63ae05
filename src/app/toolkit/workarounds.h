/* Faults of GTK that any widget can meet, and so are mended for all at once. */
#pragma once

#include <gtk/gtk.h>

void bv_workarounds_install(void);
/* For a window that has not been shown yet. */
void bv_maximize_new_window(GtkWindow *window);
/* In place of the last g_object_unref of a file chooser that has been answered. */
void bv_release_chooser(GtkNativeDialog *chooser);
