/* Asks which picture to export, and in what form. */
#pragma once

#include "app/files/exporter.h"

/* `titles` name the subjects. `widget` is any in the window. */
void bv_exporter_ask(const BvExporter *exporter, GtkStringList *titles, int subject,
                     GtkWidget *widget);
