#include "app/toolkit/toast.h"

#include "app/toolkit/widgets.h"
#include "base/error.h"

#define SHOWN_MS 4000
#define ONE_LINE_LETTERS 100

struct _BvToast {
    GtkBox parent;
    GtkLabel *label;
    GtkEventControllerMotion *pointer;
    guint timeout;
};

G_DEFINE_FINAL_TYPE(BvToast, bv_toast, GTK_TYPE_BOX)

static void hide(BvToast *self)
{
    g_clear_handle_id(&self->timeout, g_source_remove);
    gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
}

static gboolean hide_unless_pointed_at(gpointer self)
{
    if (!gtk_event_controller_motion_contains_pointer(BV_TOAST(self)->pointer))
        hide(self);
    return G_SOURCE_CONTINUE;
}

void bv_toast_show(BvToast *self, const char *sentence)
{
    gtk_label_set_text(self->label, sentence);
    gtk_label_set_wrap(self->label, g_utf8_strlen(sentence, -1) > ONE_LINE_LETTERS);
    gtk_widget_set_visible(GTK_WIDGET(self), TRUE);
    g_clear_handle_id(&self->timeout, g_source_remove);
    self->timeout = g_timeout_add(SHOWN_MS, hide_unless_pointed_at, self);
}

static void dispose(GObject *object)
{
    g_clear_handle_id(&BV_TOAST(object)->timeout, g_source_remove);
    G_OBJECT_CLASS(bv_toast_parent_class)->dispose(object);
}

static void bv_toast_class_init(BvToastClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(class), "toast");
}

static void bv_toast_init(BvToast *self)
{
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "icon-name", "window-close-symbolic", "tooltip-text",
                     _("Dismiss"), "focus-on-click", FALSE, "valign", GTK_ALIGN_CENTER,
                     "css-classes", (const char *[]){"circular", "flat", NULL}, NULL);
    self->label =
        g_object_new(GTK_TYPE_LABEL, "max-width-chars", ONE_LINE_LETTERS, "margin-start", 6, NULL);
    self->pointer = bv_add_controller(self, gtk_event_controller_motion_new());
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Dismiss"), -1);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->label));
    gtk_box_append(GTK_BOX(self), button);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(hide), self);
    g_object_set(self, "halign", GTK_ALIGN_CENTER, "valign", GTK_ALIGN_END, NULL);
    hide(self);
}
