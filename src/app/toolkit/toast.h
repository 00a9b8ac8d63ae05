/* A passing message, for a GtkOverlay. The newest takes the place of the one before.
 *
 * It stands in for AdwToastOverlay, which in libadwaita 1.2 frees a toast that has slid out while
 * the animation that slides it in still runs, and then crashes. */
#pragma once

#include <gtk/gtk.h>

#define BV_TYPE_TOAST (bv_toast_get_type())
G_DECLARE_FINAL_TYPE(BvToast, bv_toast, BV, TOAST, GtkBox)

void bv_toast_show(BvToast *self, const char *sentence);
