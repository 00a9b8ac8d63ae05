#include "app/toolkit/processed-label.h"

#include "render/caption.h"

void bv_processed_label_set(GtkLabel *label, BvFilterSettings filters)
{
    g_autofree char *text = bv_caption_processed(filters);
    gtk_label_set_text(label, text ? text : "");
    gtk_widget_set_tooltip_text(GTK_WIDGET(label), text);
    gtk_widget_set_visible(GTK_WIDGET(label), text != NULL);
}
