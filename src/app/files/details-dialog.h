#pragma once

#include "app/viewer.h"

/* What was read and what was assumed, with the means to correct it. `widget` is any in the window.
 */
void bv_details_dialog_present(BvViewer *viewer, GtkWidget *widget);
