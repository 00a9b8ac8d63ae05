#include "app/toolkit/widgets.h"

gpointer bv_add_controller(gpointer widget, gpointer controller)
{
    gtk_widget_add_controller(widget, controller);
    return controller;
}

void bv_unparent_children(gpointer widget)
{
    for (GtkWidget *child; (child = gtk_widget_get_first_child(widget));)
        gtk_widget_unparent(child);
}

void bv_set_css_class(gpointer widget, const char *name, gboolean is_set)
{
    if (is_set)
        gtk_widget_add_css_class(widget, name);
    else
        gtk_widget_remove_css_class(widget, name);
}

void bv_list_box_clear(GtkListBox *list)
{
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(list, 0));)
        gtk_list_box_remove(list, GTK_WIDGET(row));
}

GtkWidget *bv_plain_row_new(const char *title, const char *subtitle)
{
    g_autofree char *first = g_markup_escape_text(title, -1),
                    *second = g_markup_escape_text(subtitle, -1);
    return g_object_new(ADW_TYPE_ACTION_ROW, "title", first, "subtitle", second, NULL);
}
