#include "app/maps/map-view.h"

#include "app/maps/map-actions.h"
#include "app/toolkit/canvas.h"
#include "app/toolkit/menus.h"
#include "base/error.h"
#include "render/label.h"

#define DRAG_FROM_PIXELS 4
#define ON_ELECTRODE_PIXELS 7

struct _BvMapView {
    GtkWidget parent;
    GtkMenuButton *menu_button;
    BvMapModel *model;
    int index;
    gboolean is_large;
    BvCanvas canvas;
    gboolean is_stale;
    char *blank;     /* all that the canvas shows, if it has no field; otherwise NULL */
    BvPoint pointer; /* NaN when it is elsewhere */
    BvPoint pressed;
    guint click_timeout; /* a click aims only once it is known to be no double click */
};

G_DEFINE_FINAL_TYPE(BvMapView, bv_map_view, GTK_TYPE_WIDGET)

static BvRect bounds_of(BvMapView *self)
{
    return (BvRect){0, 0, gtk_widget_get_width(GTK_WIDGET(self)),
                    gtk_widget_get_height(GTK_WIDGET(self))};
}

static const BvMap *map_of(BvMapView *self)
{
    const BvMapSet *maps = bv_map_model_maps(self->model);
    return maps && self->index < maps->count ? &maps->maps[self->index] : NULL;
}

static const BvPalette *palette_of(BvMapView *self)
{
    return bv_viewer_page(bv_map_model_viewer(self->model))->palette;
}

static BvPoint on_disc(BvMapView *self, BvPoint pixel)
{
    BvRect disc = bv_map_disc_rect(bounds_of(self));
    return (BvPoint){2 * (pixel.x - disc.x) / disc.width - 1,
                     2 * (pixel.y - disc.y) / disc.height - 1};
}

static void draw(GtkWidget *widget, cairo_t *cr)
{
    BvMapView *self = BV_MAP_VIEW(widget);
    const BvMap *map = map_of(self);
    if (map)
        bv_map_draw(cr, map, bv_map_model_disc(self->model, self->is_large), bounds_of(self),
                    palette_of(self));
}

/* NULL where there is nothing to read. */
static char *readout(BvMapView *self)
{
    const BvMap *map = isnan(self->pointer.x) ? NULL : map_of(self);
    if (!map || !map->field)
        return NULL;
    const BvDisc *disc = bv_map_model_disc(self->model, self->is_large);
    const BvWiring *wiring = bv_disc_wiring(disc);
    const char *unit = bv_quantity_unit(map->request.quantity);
    BvPoint point = on_disc(self, self->pointer);
    int nearest = -1;
    double least = ON_ELECTRODE_PIXELS * 2 / bv_map_disc_rect(bounds_of(self)).width;
    for (int i = 0; i < wiring->n_electrodes; i++) {
        BvPoint site = bv_disc_site(disc, i);
        double distance = hypot(site.x - point.x, site.y - point.y);
        nearest = distance < least ? i : nearest;
        least = MIN(least, distance);
    }
    if (nearest >= 0)
        return g_strdup_printf("%s  %s %s", wiring->names[nearest],
                               bv_text_amount(map->field->values[nearest]).text, unit);
    double value = bv_disc_value_at(disc, map->interpolation, map->field->values, point);
    if (isnan(value))
        return NULL;
    return g_strdup_printf(
        "≈ %s %s",
        bv_text_amount(map->request.quantity == BV_QUANTITY_VOLTAGE ? value : MAX(value, 0)).text,
        unit);
}

/* While the reader pages, the maps that wait for a click stay as they are. */
static void renew(BvMapView *self)
{
    const BvMap *map = map_of(self);
    g_autofree char *title = map && !map->field ? bv_map_title(map) : NULL, *before = self->blank;
    self->blank =
        title ? g_strdup_printf("%x %s %s", palette_of(self)->ink, title, map->message) : NULL;
    if (!self->blank || g_strcmp0(self->blank, before) != 0)
        bv_canvas_clear(&self->canvas);
    self->is_stale = FALSE;
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    BvMapView *self = BV_MAP_VIEW(widget);
    if (self->is_stale)
        renew(self);
    bv_canvas_snapshot(widget, snapshot, &self->canvas, draw);
    gtk_widget_snapshot_child(widget, GTK_WIDGET(self->menu_button), snapshot);
    g_autofree char *text = readout(self);
    if (!text)
        return;
    BvRect bounds = bounds_of(self);
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot, &GRAPHENE_RECT_INIT(0, (float)self->pointer.y - 32, (float)bounds.width, 28));
    const BvPalette *palette = palette_of(self);
    bv_label(cr, text, self->pointer.x, self->pointer.y - 10,
             (BvLabelStyle){12.5, palette->paper, self->pointer.x / bounds.width, 1,
                            .is_bold = TRUE, .backing = &palette->ink});
    cairo_destroy(cr);
}

static void on_motion(BvMapView *self, double x, double y)
{
    self->pointer = (BvPoint){x, y};
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_leave(BvMapView *self)
{
    on_motion(self, NAN, NAN);
}

/* Under the pixel, at the depth that the place has now. */
static void aim_at(BvMapView *self, BvPoint pixel)
{
    BvViewer *viewer = bv_map_model_viewer(self->model);
    const BvDisc *disc = bv_map_model_disc(self->model, self->is_large);
    BvVec3 place = bv_viewer_beam(viewer)->aim.place;
    if (disc && bv_options_flag(bv_viewer_options(viewer), "beamformer") &&
        bv_disc_aim(disc, on_disc(self, pixel), &place))
        bv_beam_runner_pin_place(bv_viewer_runner(viewer), place);
}

static gboolean on_single_click(gpointer data)
{
    BvMapView *self = data;
    self->click_timeout = 0;
    aim_at(self, self->pressed);
    return G_SOURCE_REMOVE;
}

static void on_pressed(BvMapView *self, int n_presses, double x, double y,
                       GtkGestureSingle *gesture)
{
    g_clear_handle_id(&self->click_timeout, g_source_remove);
    self->pressed = (BvPoint){x, y};
    int delay_ms;
    g_object_get(gtk_widget_get_settings(GTK_WIDGET(self)), "gtk-double-click-time", &delay_ms,
                 NULL);
    if (gtk_widget_pick(GTK_WIDGET(self), x, y, GTK_PICK_DEFAULT) != GTK_WIDGET(self))
        return;
    if (gtk_gesture_single_get_current_button(gesture) == GDK_BUTTON_SECONDARY)
        gtk_menu_button_popup(self->menu_button);
    else if (n_presses == 1)
        self->click_timeout = g_timeout_add(delay_ms, on_single_click, self);
    else if (n_presses == 2)
        gtk_widget_activate_action(GTK_WIDGET(self), "map.enlarge", NULL);
}

static void on_drag(BvMapView *self, double dx, double dy)
{
    if (hypot(dx, dy) < DRAG_FROM_PIXELS && self->click_timeout)
        return;
    g_clear_handle_id(&self->click_timeout, g_source_remove);
    if (hypot(dx, dy) >= DRAG_FROM_PIXELS)
        aim_at(self, (BvPoint){self->pressed.x + dx, self->pressed.y + dy});
}

static void on_changed(BvMapView *self)
{
    self->is_stale = TRUE;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void on_recording_changed(BvMapView *self)
{
    g_clear_pointer(&self->blank, g_free);
}

BvMapView *bv_map_view_new(BvMapModel *model, int index, gboolean is_large)
{
    BvMapView *self = g_object_new(BV_TYPE_MAP_VIEW, NULL);
    self->model = g_object_ref(model);
    self->index = index;
    self->is_large = is_large;
    g_autofree char *name = g_strdup_printf(_("Map %d"), index + 1);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    bv_map_actions_install(GTK_WIDGET(self), model, index);
    g_signal_connect_object(model, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(model, "frame-changed", G_CALLBACK(on_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(bv_viewer_document(bv_map_model_viewer(model)), "recording-changed",
                            G_CALLBACK(on_recording_changed), self, G_CONNECT_SWAPPED);
    return self;
}

/* The menu button sits beside the scale, clear of the title and the head. */
static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    BvMapView *self = BV_MAP_VIEW(widget);
    GtkRequisition size;
    gtk_widget_get_preferred_size(GTK_WIDGET(self->menu_button), &size, NULL);
    BvRect disc = bv_map_disc_rect((BvRect){0, 0, width, height});
    int x = (int)MIN(disc.x + disc.width * 0.94, width - size.width),
        y = (int)(disc.y + disc.height) - size.height + 2;
    gtk_widget_size_allocate(GTK_WIDGET(self->menu_button),
                             &(GtkAllocation){x, y, size.width, size.height}, -1);
}

static void dispose(GObject *object)
{
    BvMapView *self = BV_MAP_VIEW(object);
    g_clear_handle_id(&self->click_timeout, g_source_remove);
    bv_canvas_clear(&self->canvas);
    g_clear_pointer(&self->blank, g_free);
    g_clear_object(&self->model);
    bv_unparent_children(self);
    G_OBJECT_CLASS(bv_map_view_parent_class)->dispose(object);
}

static void bv_map_view_class_init(BvMapViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widget_class->snapshot = snapshot;
    widget_class->size_allocate = size_allocate;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/beamview/Beamview/map-view.ui");
    gtk_widget_class_bind_template_child(widget_class, BvMapView, menu_button);
    gtk_widget_class_bind_template_callback(widget_class, on_motion);
    gtk_widget_class_bind_template_callback(widget_class, on_leave);
    gtk_widget_class_bind_template_callback(widget_class, on_pressed);
    gtk_widget_class_bind_template_callback(widget_class, on_drag);
}

static void bv_map_view_init(BvMapView *self)
{
    self->pointer = (BvPoint){NAN, NAN};
    gtk_widget_init_template(GTK_WIDGET(self));
    bv_menu_offer(self->menu_button, "map_menu", NULL, NULL);
}
