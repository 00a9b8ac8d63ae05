#include "app/toolkit/access.h"

#include <gtk/gtk.h>

#define MOST_PARTS 3

typedef struct {
    GtkWidget *widgets[MOST_PARTS];
    int count;
} Parts;

static void add_labels(Parts *parts, GtkWidget *widget)
{
    if (GTK_IS_LABEL(widget) && parts->count < MOST_PARTS)
        parts->widgets[parts->count++] = widget;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        if (gtk_widget_get_child_visible(child))
            add_labels(parts, child);
}

/* By variable arguments, since GTK's versions differ in who owns a list. */
static void name_by(gpointer widget, Parts parts)
{
    GtkAccessibleRelation by = GTK_ACCESSIBLE_RELATION_LABELLED_BY;
    GtkWidget **part = parts.widgets;
    if (parts.count == 1)
        gtk_accessible_update_relation(widget, by, part[0], NULL, -1);
    else if (parts.count == 2)
        gtk_accessible_update_relation(widget, by, part[0], part[1], NULL, -1);
    else if (parts.count == MOST_PARTS)
        gtk_accessible_update_relation(widget, by, part[0], part[1], part[2], NULL, -1);
}

static gboolean is_row(GtkWidget *widget, GtkWidget *parent)
{
    return G_OBJECT_TYPE(widget) == GTK_TYPE_LIST_BOX_ROW || GTK_IS_LIST_VIEW(parent) ||
           (GTK_IS_COLUMN_VIEW(parent) && !GTK_IS_LIST_VIEW(widget));
}

/* Newer versions of GTK announce this name in place of the text on the button, which may be a
 * setting's value. */
static void name_menu_button(GtkWidget *button)
{
    const char *label = gtk_menu_button_get_label(GTK_MENU_BUTTON(button)),
               *tooltip = gtk_widget_get_tooltip_text(button);
    if (label || tooltip)
        gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                       label ? label : tooltip, -1);
    if (label && tooltip)
        gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                       tooltip, -1);
}

/* GTK makes most of these widgets itself, and gives no other way to reach them. */
static gboolean on_any_map(GSignalInvocationHint *hint, guint n_values, const GValue *values,
                           gpointer unused)
{
    GtkWidget *widget = g_value_get_object(values), *parent = gtk_widget_get_parent(widget);
    Parts parts = {{parent}, GTK_IS_DROP_DOWN(parent) && GTK_IS_BUTTON(widget)};
    if (parts.count > 0 || is_row(widget, parent)) {
        add_labels(&parts, widget);
        name_by(widget, parts);
    }
    if (GTK_IS_MENU_BUTTON(widget)) {
        name_menu_button(widget);
        g_signal_handlers_disconnect_by_func(widget, name_menu_button, NULL);
        g_signal_connect(widget, "notify::label", G_CALLBACK(name_menu_button), NULL);
    }
    /* Its label names it already; this would add the text again, with the underscore. */
    if (GTK_IS_BUTTON(widget) && gtk_button_get_use_underline(GTK_BUTTON(widget)))
        gtk_accessible_reset_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL);
    return TRUE;
}

void bv_access_name_by_content(void)
{
    g_type_class_unref(g_type_class_ref(GTK_TYPE_WIDGET));
    g_signal_add_emission_hook(g_signal_lookup("map", GTK_TYPE_WIDGET), 0, on_any_map, NULL, NULL);
}
