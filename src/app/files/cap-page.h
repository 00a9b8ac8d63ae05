/* The page of Details that shows the cap from above, and lets the reader turn or mirror it. */
#pragma once

#include "app/document.h"

#include <gtk/gtk.h>

GtkWidget *bv_cap_page_new(BvDocument *document);
