/* Small conveniences for GTK. */
#pragma once

#include <adwaita.h>

/* Adds a controller to a widget, and returns it. */
gpointer bv_add_controller(gpointer widget, gpointer controller);
/* For a dispose function. */
void bv_unparent_children(gpointer widget);
void bv_set_css_class(gpointer widget, const char *name, gboolean is_set);
void bv_list_box_clear(GtkListBox *list);

/* For text from files and from the reader: no markup. */
GtkWidget *bv_plain_row_new(const char *title, const char *subtitle);
