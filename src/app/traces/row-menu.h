#pragma once

#include "app/viewer.h"

/* The menu for the row, the selection and the chosen mark, at a pixel of the trace view. */
void bv_row_menu_popup(GtkWidget *traces, BvViewer *viewer, double x, double y);
