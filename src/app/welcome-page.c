#include "app/welcome-page.h"

#include "app/toolkit/widgets.h"

struct _BvWelcomePage {
    AdwBin parent;
    GtkListBox *recent;
    GtkWidget *recent_box;
};

G_DEFINE_FINAL_TYPE(BvWelcomePage, bv_welcome_page, ADW_TYPE_BIN)

void bv_welcome_page_list_recent(BvWelcomePage *self, GVariant *paths)
{
    bv_list_box_clear(self->recent);
    g_autofree const char **list = g_variant_get_bytestring_array(paths, NULL);
    for (const char **path = list; *path; path++) {
        g_autofree char *name = g_filename_display_basename(*path),
                        *folder = g_path_get_dirname(*path),
                        *shown = g_filename_display_name(folder);
        GtkWidget *row = bv_plain_row_new(name, shown);
        g_object_set(row, "title-lines", 1, "subtitle-lines", 1, "activatable", TRUE, NULL);
        gtk_actionable_set_action_target_value(GTK_ACTIONABLE(row),
                                               g_variant_new_bytestring(*path));
        gtk_actionable_set_action_name(GTK_ACTIONABLE(row), "win.open-path");
        gtk_list_box_append(self->recent, row);
    }
    gtk_widget_set_visible(self->recent_box, *list != NULL);
}

static void bv_welcome_page_class_init(BvWelcomePageClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/welcome-page.ui");
    gtk_widget_class_bind_template_child(widget_class, BvWelcomePage, recent);
    gtk_widget_class_bind_template_child(widget_class, BvWelcomePage, recent_box);
}

static void bv_welcome_page_init(BvWelcomePage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
