#pragma once

#include "app/viewer.h"

/* Prints the selection, or else the page, at its true mm/s and µV/mm, on as many sheets as that
 * takes. With a `pdf_path` it writes there and shows no dialog. `widget` is any in the window. */
void bv_print(BvViewer *viewer, const char *pdf_path, GtkWidget *widget);
