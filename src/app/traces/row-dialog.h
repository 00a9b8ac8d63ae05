/* Sets the sensitivity and filters of one row, or of one kind. The page follows at once. */
#pragma once

#include "app/viewer.h"

#include <adwaita.h>

#define BV_TYPE_ROW_DIALOG (bv_row_dialog_get_type())
G_DECLARE_FINAL_TYPE(BvRowDialog, bv_row_dialog, BV, ROW_DIALOG, AdwWindow)

/* It opens at `row`; for −1, at the ECG if there is one. */
void bv_row_dialog_present(BvViewer *viewer, int row, GtkWidget *widget);
