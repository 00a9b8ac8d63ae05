#include "app/toolkit/workarounds.h"

#ifdef GDK_WINDOWING_WAYLAND
#include <gdk/wayland/gdkwayland.h>
#endif

/* A destroyed dialog may live on, held by a worker or by its own callback. GTK leaves it pointing
 * to its parent, and uses that pointer when the dialog is freed, however much later.
 * gtk_window_destroy takes the window off the list, and then unrealises it. */
static gboolean forget_parent(GSignalInvocationHint *hint, guint count, const GValue *values,
                              gpointer unused)
{
    gpointer window = g_value_get_object(values);
    if (!GTK_IS_WINDOW(window))
        return TRUE;
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    if (!g_list_find(windows, window))
        gtk_window_set_transient_for(window, NULL);
    return TRUE;
}

static gboolean let_go(gpointer window)
{
    g_object_unref(window);
    return G_SOURCE_REMOVE;
}

/* On X11, GTK 4.8 works out a window's new size in an idle of high priority, even if the window has
 * been freed by then. The shortcuts window is left out, as it must not outlive its parent. */
static gboolean outlast_resizing(GSignalInvocationHint *hint, guint count, const GValue *values,
                                 gpointer unused)
{
    gpointer window = g_value_get_object(values);
    if (GTK_IS_WINDOW(window) && !GTK_IS_SHORTCUTS_WINDOW(window))
        g_idle_add_full(G_PRIORITY_HIGH, let_go, g_object_ref(window), NULL);
    return TRUE;
}

/* GTK holds a widget that goes out of sight with the focus in it, and moves the focus after the
 * next frame. If that happens twice before the frame, the first is held for ever, and with it the
 * recording. With no focus there is no second time, and GTK still finds the focus a place. */
static gboolean drop_focus(GSignalInvocationHint *hint, guint count, const GValue *values,
                           gpointer unused)
{
    GtkWidget *widget = g_value_get_object(values);
    GtkRoot *root = gtk_widget_get_root(widget);
    GtkWidget *focus =
        root && gtk_widget_get_mapped(GTK_WIDGET(root)) ? gtk_root_get_focus(root) : NULL;
    if (focus && (focus == widget || gtk_widget_is_ancestor(focus, widget)))
        gtk_root_set_focus(root, NULL);
    return TRUE;
}

/* A popover that is open when its window closes keeps its grab, and then no other window takes a
 * click. Only hiding it lets go. */
static gboolean hide_popover(GSignalInvocationHint *hint, guint count, const GValue *values,
                             gpointer unused)
{
    GtkWidget *widget = g_value_get_object(values);
    if (GTK_IS_POPOVER(widget) && gtk_widget_get_visible(widget))
        gtk_widget_set_visible(widget, FALSE);
    return TRUE;
}

static void maximize_once(GtkWindow *window, GdkFrameClock *clock)
{
    g_signal_handlers_disconnect_by_func(clock, maximize_once, window);
    gtk_window_maximize(window);
}

static void await_first_frame(GtkWidget *window)
{
    g_signal_handlers_disconnect_by_func(window, await_first_frame, NULL);
    g_signal_connect_object(gtk_widget_get_frame_clock(window), "after-paint",
                            G_CALLBACK(maximize_once), window, G_CONNECT_SWAPPED);
}

static gboolean is_on_wayland(GtkWindow *window)
{
#ifdef GDK_WINDOWING_WAYLAND
    return GDK_IS_WAYLAND_DISPLAY(gtk_widget_get_display(GTK_WIDGET(window)));
#else
    return FALSE;
#endif
}

/* Weston 10 gives a maximised window that it has not shown yet a size of zero, and then ends the
 * program for drawing at another. */
void bv_maximize_new_window(GtkWindow *window)
{
    if (is_on_wayland(window))
        g_signal_connect(window, "map", G_CALLBACK(await_first_frame), NULL);
    else
        gtk_window_maximize(window);
}

/* GTK 4.22's chooser makes the buttons of a folder's path in the background. If it is freed before
 * they are done, it then uses the freed path bar. So each chooser is kept until the next closes. */
void bv_release_chooser(GtkNativeDialog *chooser)
{
    static GtkNativeDialog *previous;
    g_clear_object(&previous);
    previous = chooser;
}

void bv_workarounds_install(void)
{
    g_type_class_ref(GTK_TYPE_WIDGET); /* which makes its signals */
    g_signal_add_emission_hook(g_signal_lookup("unrealize", GTK_TYPE_WIDGET), 0, forget_parent,
                               NULL, NULL);
    g_signal_add_emission_hook(g_signal_lookup("unrealize", GTK_TYPE_WIDGET), 0, outlast_resizing,
                               NULL, NULL);
    g_signal_add_emission_hook(g_signal_lookup("unmap", GTK_TYPE_WIDGET), 0, drop_focus, NULL,
                               NULL);
    /* That place may itself be out of sight, and then nothing is unmapped. */
    g_signal_add_emission_hook(g_signal_lookup("hide", GTK_TYPE_WIDGET), 0, drop_focus, NULL, NULL);
    g_signal_add_emission_hook(g_signal_lookup("unmap", GTK_TYPE_WIDGET), 0, hide_popover, NULL,
                               NULL);
}
