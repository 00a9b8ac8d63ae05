#include "app/locate/brain-view.h"

#include "app/toolkit/canvas.h"

#define KEY_DEGREES 15
#define DEGREES_ACROSS 200.0 /* for a drag over its whole width */

struct _BvBrainView {
    GtkWidget parent;
    BvLocator *locator;
    BvEstimate *found;
    BvCanvas canvas;
    BvViewpoint at_start;
};

G_DEFINE_FINAL_TYPE(BvBrainView, bv_brain_view, GTK_TYPE_WIDGET)

static BvViewpoint turn_of(BvBrainView *self)
{
    const BvViewpoint *shared = bv_locator_turn(self->locator);
    return shared ? *shared : bv_brain_facing(self->found);
}

static void draw(GtkWidget *widget, cairo_t *cr)
{
    BvBrainView *self = BV_BRAIN_VIEW(widget);
    bv_brain_draw(cr, self->found, turn_of(self),
                  (BvRect){0, 0, gtk_widget_get_width(widget), gtk_widget_get_height(widget)},
                  bv_viewer_page(bv_locator_viewer(self->locator))->palette);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    if (BV_BRAIN_VIEW(widget)->found)
        bv_canvas_snapshot(widget, snapshot, &BV_BRAIN_VIEW(widget)->canvas, draw);
}

static void on_drag_begin(BvBrainView *self)
{
    self->at_start = turn_of(self);
    gtk_widget_grab_focus(GTK_WIDGET(self));
}

static void on_drag(BvBrainView *self, double dx, double dy)
{
    double pace = DEGREES_ACROSS / MAX(gtk_widget_get_width(GTK_WIDGET(self)), 1);
    BvViewpoint turn = bv_brain_turned(self->at_start, pace * dx, pace * dy);
    bv_locator_turn_to(self->locator, &turn);
}

static gboolean on_key(BvBrainView *self, guint key)
{
    int right = (key == GDK_KEY_Right) - (key == GDK_KEY_Left),
        down = (key == GDK_KEY_Down) - (key == GDK_KEY_Up);
    if (key != GDK_KEY_Home && !right && !down)
        return FALSE;
    BvViewpoint turn = bv_brain_turned(turn_of(self), KEY_DEGREES * right, KEY_DEGREES * down);
    bv_locator_turn_to(self->locator, key == GDK_KEY_Home ? NULL : &turn);
    return TRUE;
}

static void redraw(BvBrainView *self)
{
    bv_canvas_invalidate(GTK_WIDGET(self), &self->canvas);
}

static void on_viewer_changed(BvBrainView *self, BvChange changes)
{
    if (changes & BV_CHANGED_TRACES)
        redraw(self);
}

void bv_brain_view_attach(BvBrainView *self, BvLocator *locator, BvEstimate *found)
{
    self->locator = g_object_ref(locator);
    self->found = bv_estimate_ref(found);
    g_signal_connect_object(locator, "turned", G_CALLBACK(redraw), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(bv_locator_viewer(locator), "changed", G_CALLBACK(on_viewer_changed),
                            self, G_CONNECT_SWAPPED);
}

static void dispose(GObject *object)
{
    BvBrainView *self = BV_BRAIN_VIEW(object);
    g_clear_object(&self->locator);
    g_clear_pointer(&self->found, bv_estimate_unref);
    bv_canvas_clear(&self->canvas);
    G_OBJECT_CLASS(bv_brain_view_parent_class)->dispose(object);
}

static void bv_brain_view_class_init(BvBrainViewClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void bv_brain_view_init(BvBrainView *self)
{
    gpointer drag = bv_add_controller(self, gtk_gesture_drag_new());
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag), self);
    g_signal_connect_swapped(bv_add_controller(self, gtk_event_controller_key_new()), "key-pressed",
                             G_CALLBACK(on_key), self);
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), "grab");
}
