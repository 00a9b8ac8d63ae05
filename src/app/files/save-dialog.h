#pragma once

#include "app/viewer.h"

/* Saves the recording or a part of it as new files. `widget` is any in the window. */
void bv_save_dialog_present(BvViewer *viewer, GtkWidget *widget);
