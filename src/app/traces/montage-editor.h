#pragma once

#include "app/viewer.h"

/* Edits the montage in use if it is the reader's own, and otherwise a copy of it. `widget` is any
 * in the window. */
void bv_montage_editor_present(BvViewer *viewer, GtkWidget *widget);
