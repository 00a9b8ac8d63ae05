#include "app/locate/companion.h"

static void on_view_gone(GObject *view, const char *key)
{
    g_object_set_data(view, key, NULL);
}

gpointer bv_companion_new(BvReadingView *view, GType type, const char *key, GDestroyNotify discard)
{
    gpointer window =
        g_object_new(type, "transient-for", gtk_widget_get_root(GTK_WIDGET(view)), NULL);
    g_object_set_data_full(G_OBJECT(view), key, g_object_ref(window), discard);
    g_signal_connect(view, "unrealize", G_CALLBACK(on_view_gone), (gpointer)key);
    return window;
}
