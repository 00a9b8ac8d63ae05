/* The label by which a result says that its EEG is not as it was measured. */
#pragma once

#include "dsp/filter.h"

#include <gtk/gtk.h>

/* Hides the label unless the filters reduce artefacts. */
void bv_processed_label_set(GtkLabel *label, BvFilterSettings filters);
