#include "app/review/gallery.h"

#include "app/review/gallery-grid.h"
#include "app/toolkit/menus.h"
#include "app/toolkit/processed-label.h"
#include "app/toolkit/widgets.h"
#include "base/error.h"

struct _BvGallery {
    GtkBox parent;
    BvReviewModel *model;
    BvGalleryGrid *grid;
    GtkLabel *title, *processed;
    GtkWidget *selection_buttons;
    GtkMenuButton *select_button;
    GtkAdjustment *scrolling;
};

G_DEFINE_FINAL_TYPE(BvGallery, bv_gallery, GTK_TYPE_BOX)

static void update(BvGallery *self)
{
    if (!bv_review_model_shows_gallery(self->model))
        return;
    g_autoptr(GArray) selected = bv_review_model_selection(self->model);
    const char *name = bv_review_model_group(self->model)->name;
    g_autofree char *title =
        selected->len
            ? g_strdup_printf(ngettext("%u selected", "%u selected", selected->len), selected->len)
            : g_strdup(name);
    gtk_label_set_text(self->title, title);
    gtk_widget_set_visible(self->selection_buttons, selected->len > 0);
}

static void on_viewer_changed(BvGallery *self, BvChange change, BvViewer *viewer)
{
    if (change & (BV_CHANGED_TRACES | BV_CHANGED_RECORDING))
        bv_processed_label_set(self->processed, bv_viewer_page(viewer)->filters);
}

static int chosen_position(BvGallery *self)
{
    return bv_review_position(bv_review_model_group(self->model),
                              bv_review_model_event(self->model));
}

static void toggle_chosen(BvGallery *self)
{
    int event = bv_review_model_event(self->model);
    bv_review_model_select(self->model, &event, 1,
                           !bv_review_model_is_selected(self->model, event));
}

/* With `extends`, all on the way are selected. */
static void move_to(BvGallery *self, int position, gboolean extends)
{
    const BvReviewGroup *group = bv_review_model_group(self->model);
    int from = chosen_position(self), to = CLAMP(position, 0, (int)group->listed->len - 1);
    if (extends)
        bv_review_model_select(self->model, &BV_MEMBER(group, MIN(from, to)), abs(to - from) + 1,
                               TRUE);
    bv_review_model_visit(self->model, BV_MEMBER(group, to));
}

static void on_pressed(BvGallery *self, int n_presses, double x, double y,
                       GtkEventController *click)
{
    int position = bv_gallery_grid_position_at(self->grid, x, y);
    gboolean extends = (gtk_event_controller_get_current_event_state(click) & GDK_SHIFT_MASK) != 0;
    if (position < 0)
        return;
    move_to(self, position, extends);
    gtk_widget_grab_focus(GTK_WIDGET(self->grid));
    if (!extends)
        toggle_chosen(self);
    if (n_presses == 2 && !extends)
        gtk_widget_activate_action(GTK_WIDGET(self), "win.gallery", NULL);
}

/* How far a key moves the choice; 0 if it is none of those. */
static int step_of(BvGallery *self, guint key)
{
    BvGalleryLayout layout = bv_gallery_grid_layout(self->grid);
    int page = layout.columns * layout.rows,
        all = (int)bv_review_model_group(self->model)->listed->len;
    const struct {
        guint back, on;
        int step;
    } moves[] = {{GDK_KEY_Left, GDK_KEY_Right, 1},
                 {GDK_KEY_Up, GDK_KEY_Down, layout.columns},
                 {GDK_KEY_Page_Up, GDK_KEY_Page_Down, page},
                 {GDK_KEY_KP_Page_Up, GDK_KEY_KP_Page_Down, page},
                 {GDK_KEY_Home, GDK_KEY_End, all}};
    for (gsize i = 0; i < G_N_ELEMENTS(moves); i++)
        if (key == moves[i].back || key == moves[i].on)
            return key == moves[i].on ? moves[i].step : -moves[i].step;
    return 0;
}

static gboolean on_key(BvGallery *self, guint key, guint code, GdkModifierType state)
{
    if (!bv_review_model_shows_gallery(self->model) || state & GDK_ALT_MASK)
        return GDK_EVENT_PROPAGATE;
    if (state & GDK_CONTROL_MASK)
        return key == GDK_KEY_a &&
               gtk_widget_activate_action(GTK_WIDGET(self), "win.select-events", "s", "all");
    g_autoptr(GArray) selected = bv_review_model_selection(self->model);
    int step = step_of(self, key), position = chosen_position(self);
    BvGalleryLayout layout = bv_gallery_grid_layout(self->grid);
    if (step != 0) {
        if (abs(step) == layout.columns * layout.rows && !(state & GDK_SHIFT_MASK))
            gtk_adjustment_set_value(self->scrolling, gtk_adjustment_get_value(self->scrolling) +
                                                          (step > 0 ? layout.rows : -layout.rows));
        move_to(self, position + step, (state & GDK_SHIFT_MASK) != 0);
    } else if (key == GDK_KEY_space) {
        toggle_chosen(self);
    } else if (key == GDK_KEY_Escape && selected->len > 0) {
        bv_review_model_select_none(self->model);
    } else if (key == GDK_KEY_Escape || key == GDK_KEY_Return || key == GDK_KEY_KP_Enter) {
        gtk_widget_activate_action(GTK_WIDGET(self), "win.gallery", NULL);
    } else {
        return GDK_EVENT_PROPAGATE;
    }
    return GDK_EVENT_STOP;
}

static gboolean on_wheel(BvGallery *self, double dx, double dy)
{
    gtk_adjustment_set_value(self->scrolling, gtk_adjustment_get_value(self->scrolling) + dy);
    return GDK_EVENT_STOP;
}

static gboolean grab_focus(GtkWidget *widget)
{
    return gtk_widget_grab_focus(GTK_WIDGET(BV_GALLERY(widget)->grid));
}

void bv_gallery_attach(BvGallery *self, BvReviewModel *model)
{
    self->model = g_object_ref(model);
    bv_gallery_grid_attach(self->grid, model, self->scrolling);
    g_signal_connect_object(model, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(bv_review_model_viewer(model), "changed", G_CALLBACK(on_viewer_changed),
                            self, G_CONNECT_SWAPPED);
}

static void dispose(GObject *object)
{
    g_clear_object(&BV_GALLERY(object)->model);
    G_OBJECT_CLASS(bv_gallery_parent_class)->dispose(object);
}

static void bv_gallery_class_init(BvGalleryClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widget_class->grab_focus = grab_focus;
    g_type_ensure(BV_TYPE_GALLERY_GRID);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/review-gallery.ui");
    gtk_widget_class_bind_template_child(widget_class, BvGallery, grid);
    gtk_widget_class_bind_template_child(widget_class, BvGallery, title);
    gtk_widget_class_bind_template_child(widget_class, BvGallery, processed);
    gtk_widget_class_bind_template_child(widget_class, BvGallery, selection_buttons);
    gtk_widget_class_bind_template_child(widget_class, BvGallery, select_button);
    gtk_widget_class_bind_template_child(widget_class, BvGallery, scrolling);
}

static void bv_gallery_init(BvGallery *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    bv_menu_offer(self->select_button, "gallery_menu", NULL, NULL);
    g_signal_connect_swapped(bv_add_controller(self->grid, gtk_gesture_click_new()), "pressed",
                             G_CALLBACK(on_pressed), self);
    g_signal_connect_swapped(bv_add_controller(self->grid, gtk_event_controller_key_new()),
                             "key-pressed", G_CALLBACK(on_key), self);
    g_signal_connect_swapped(
        bv_add_controller(self->grid,
                          gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL |
                                                          GTK_EVENT_CONTROLLER_SCROLL_DISCRETE)),
        "scroll", G_CALLBACK(on_wheel), self);
}
