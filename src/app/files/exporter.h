/* Exports any picture, off the main thread: as a file in one of three formats, or to the clipboard.
 */
#pragma once

#include "app/viewer.h"
#include "render/picture.h"

#include <gtk/gtk.h>

typedef struct {
    int subject; /* which of the owner's pictures */
    gboolean names_patient;
} BvExportChoice;

typedef struct {
    gpointer owner; /* a GObject, which the dialog keeps alive */
    BvViewer *viewer;
    /* A worker draws the picture, so all that it points to must be in `holdings`. */
    gboolean (*hold)(gpointer owner, BvExportChoice choice, BvPicture *picture,
                     BvHoldings *holdings, GError **error);
    /* Without an extension. Never the recording's name, which is often the patient's. */
    char *(*suggest_name)(gpointer owner, int subject);
} BvExporter;

/* These tell the reader how it went. `widget` is any in the window. `on_end` may be NULL; it is
 * called if `widget` is still shown. */
void bv_exporter_save(const BvExporter *exporter, BvExportChoice choice, const char *path,
                      GtkWidget *widget, void (*on_end)(GtkWidget *widget, gboolean is_saved));
void bv_exporter_copy(const BvExporter *exporter, BvExportChoice choice, GtkWidget *widget);
/* Shows the picture in `preview`, in place of any that was asked for before. */
void bv_exporter_preview(const BvExporter *exporter, BvExportChoice choice, GtkPicture *preview);
