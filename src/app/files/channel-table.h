#pragma once

#include "app/document.h"

#include <gtk/gtk.h>

/* A scrollable table of the recorded channels, in which each can be given an electrode or marked as
 * bad. */
GtkWidget *bv_channel_table_new(BvDocument *document);
