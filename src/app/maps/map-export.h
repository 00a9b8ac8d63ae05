/* Pictures of the maps or the page: as files, or on the clipboard.
 * A subject is "page", "maps", or "map-1" to "map-4". */
#pragma once

#include "app/maps/map-model.h"

#include <gtk/gtk.h>

/* These tell the reader how it went. `widget` is any in the window. */
void bv_export_save(BvMapModel *model, const char *subject, const char *path, GtkWidget *widget);
void bv_export_copy(BvMapModel *model, const char *subject, GtkWidget *widget);
void bv_export_dialog_present(BvMapModel *model, const char *subject, GtkWidget *widget);
