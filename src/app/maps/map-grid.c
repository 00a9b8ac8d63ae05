#include "app/maps/map-grid.h"

#include "app/maps/map-loop.h"
#include "app/maps/map-view.h"
#include "app/toolkit/widgets.h"

struct _BvMapGrid {
    GtkWidget parent;
    BvMapModel *model;
    GtkWidget *views[BV_MOST_MAPS];
    GtkWidget *problem, *loop;
};

G_DEFINE_FINAL_TYPE(BvMapGrid, bv_map_grid, GTK_TYPE_WIDGET)

static void on_changed(BvMapGrid *self)
{
    const char *problem = bv_map_model_problem(self->model);
    if (problem)
        gtk_label_set_text(GTK_LABEL(self->problem), problem);
    gtk_widget_set_visible(self->problem, problem != NULL);
    for (int i = 0; i < BV_MOST_MAPS; i++)
        gtk_widget_set_visible(self->views[i],
                               !problem && i < bv_map_model_layout(self->model)->count);
}

void bv_map_grid_attach(BvMapGrid *self, BvMapModel *model)
{
    self->model = g_object_ref(model);
    self->loop = bv_map_loop_new(model);
    gtk_widget_set_parent(self->loop, GTK_WIDGET(self));
    for (int i = 0; i < BV_MOST_MAPS; i++) {
        self->views[i] = GTK_WIDGET(bv_map_view_new(model, i, FALSE));
        gtk_widget_set_parent(self->views[i], GTK_WIDGET(self));
    }
    on_changed(self);
    g_signal_connect_object(model, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
}

static void allocate(GtkWidget *child, BvRect rect)
{
    if (!gtk_widget_get_visible(child))
        return;
    gtk_widget_measure(child, GTK_ORIENTATION_VERTICAL, -1, NULL, NULL, NULL, NULL);
    gtk_widget_size_allocate(
        child, &(GtkAllocation){(int)rect.x, (int)rect.y, (int)rect.width, (int)rect.height}, -1);
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    BvMapGrid *self = BV_MAP_GRID(widget);
    int top = gtk_widget_get_visible(self->loop) ? BV_MAP_LOOP_HEIGHT : 0;
    BvRect area = {0, top, width, MAX(height - top, 0)};
    int count = bv_map_model_layout(self->model)->count;
    allocate(self->loop, (BvRect){0, 0, width, top});
    allocate(self->problem, area);
    for (int i = 0; i < count; i++)
        allocate(self->views[i], bv_maps_cell(area, count, i));
}

static void dispose(GObject *object)
{
    g_clear_object(&BV_MAP_GRID(object)->model);
    bv_unparent_children(object);
    G_OBJECT_CLASS(bv_map_grid_parent_class)->dispose(object);
}

static void bv_map_grid_class_init(BvMapGridClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_WIDGET_CLASS(class)->size_allocate = size_allocate;
}

static void bv_map_grid_init(BvMapGrid *self)
{
    self->problem = g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "justify", GTK_JUSTIFY_CENTER,
                                 "margin-start", 24, "margin-end", 24, NULL);
    gtk_widget_add_css_class(self->problem, "dim-label");
    gtk_widget_set_parent(self->problem, GTK_WIDGET(self));
}
