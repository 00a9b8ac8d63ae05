#pragma once

#include "app/viewer.h"

/* Lets the reader match a line on the screen to a real ruler. `widget` is any in the window. */
void bv_ruler_dialog_present(BvViewer *viewer, GtkWidget *widget);
