#pragma once

#include "app/viewer.h"

/* Gives the widget that shows the viewer's page its clicks, drags and wheel. `rows` scrolls the
 * rows. */
void bv_trace_input_install(GtkWidget *widget, BvViewer *viewer, GtkAdjustment *rows);
