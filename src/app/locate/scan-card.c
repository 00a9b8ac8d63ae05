#include "app/locate/scan-card.h"

#include "app/locate/brain-view.h"
#include "app/toolkit/widgets.h"
#include "base/error.h"
#include "inverse/wording.h"
#include "render/scan-figure.h"

#define WORDS_WIDTH 420
#define COURSE_INSET 6
#define TALLEST_COURSE 150
#define KEY_STEP_MM 2

struct _BvScanCard {
    GtkBox parent;
    BvLocator *locator;
    BvEstimate *found;
    GtkWidget *slices, *brain, *course, *words, *back_button;
    GtkLabel *method, *crossing, *place, *facts;
    GtkButton *aim_button;
    gboolean is_narrow;
    int dragged;
    double start_x, start_y;
};

G_DEFINE_FINAL_TYPE(BvScanCard, bv_scan_card, GTK_TYPE_BOX)

const BvEstimate *bv_scan_card_result(BvScanCard *self)
{
    return self->found;
}

static BvVec3 crossing_of(BvScanCard *self)
{
    const BvVec3 *shared = bv_locator_crossing(self->locator);
    return shared ? *shared : self->found->sources[0].position;
}

static BvSliceGrid grid_of(BvScanCard *self)
{
    double width = gtk_widget_get_width(self->slices), height = gtk_widget_get_height(self->slices);
    /* Two rows stay together, however tall the window. */
    double used = self->is_narrow ? MIN(height, 1.3 * width) : height;
    return (BvSliceGrid){{0, 0, width, used}, self->is_narrow};
}

static BvRect course_in(BvRect cell)
{
    double height = MIN(cell.height - COURSE_INSET, TALLEST_COURSE);
    return (BvRect){cell.x + COURSE_INSET, cell.y + (cell.height - height) / 2,
                    cell.width - 2 * COURSE_INSET, height};
}

/* Through pixels of their own: GTK's recording would take each image as it goes on paper. */
static void draw_slices(BvScanCard *self, cairo_t *cr, int width, int height,
                        const BvPalette *palette)
{
    int scale = gtk_widget_get_scale_factor(self->slices);
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, scale * width, scale * height);
    cairo_t *on_image = cairo_create(image);
    cairo_scale(on_image, scale, scale);
    bv_slices_draw(on_image, self->found, crossing_of(self), grid_of(self), palette);
    cairo_destroy(on_image);
    cairo_surface_set_device_scale(image, scale, scale);
    cairo_set_source_surface(cr, image, 0, 0);
    cairo_paint(cr);
    cairo_surface_destroy(image);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    BvScanCard *self = data;
    const BvPalette *palette = bv_viewer_page(bv_locator_viewer(self->locator))->palette;
    if (GTK_WIDGET(area) == self->course) {
        bv_course_draw(cr, self->found, (BvRect){0, 0, width, height}, palette);
        return;
    }
    draw_slices(self, cr, width, height, palette);
    if (self->is_narrow)
        bv_course_draw(cr, self->found, course_in(bv_slices_cell(grid_of(self), BV_N_SLICES)),
                       palette);
}

void bv_scan_card_set_narrow(BvScanCard *self, gboolean is_narrow)
{
    self->is_narrow = is_narrow;
    gtk_widget_set_visible(self->course, !is_narrow);
    gtk_widget_set_visible(self->brain, !is_narrow && bv_brain_is_shown(self->found));
    gtk_orientable_set_orientation(
        GTK_ORIENTABLE(gtk_widget_get_parent(GTK_WIDGET(self->crossing))),
        is_narrow ? GTK_ORIENTATION_VERTICAL : GTK_ORIENTATION_HORIZONTAL);
    gtk_widget_set_hexpand(self->words, is_narrow);
    gtk_widget_set_size_request(self->words, is_narrow ? -1 : WORDS_WIDTH, -1);
    bv_set_css_class(self, "narrow", is_narrow);
    gtk_widget_queue_draw(self->slices);
}

static void on_drag(BvScanCard *self, double dx, double dy)
{
    if (self->dragged == BV_N_SLICES)
        return;
    BvVec3 place = bv_slices_move(self->found->head, crossing_of(self), grid_of(self),
                                  self->dragged, self->start_x + dx, self->start_y + dy);
    bv_locator_cross_at(self->locator, &place);
}

static void on_drag_begin(BvScanCard *self, double x, double y)
{
    self->dragged = bv_slices_pick(grid_of(self), x, y);
    self->start_x = x;
    self->start_y = y;
    gtk_widget_grab_focus(self->slices);
    on_drag(self, 0, 0);
}

static gboolean on_key(BvScanCard *self, guint key)
{
    BvVec3 way = {(key == GDK_KEY_Right) - (key == GDK_KEY_Left),
                  (key == GDK_KEY_Up) - (key == GDK_KEY_Down),
                  (key == GDK_KEY_Page_Up) - (key == GDK_KEY_Page_Down)};
    BvVec3 place =
        bv_slices_shift(self->found->head, crossing_of(self), bv_vec3_scale(way, KEY_STEP_MM));
    if (key != GDK_KEY_Home && bv_vec3_length(way) == 0)
        return FALSE;
    bv_locator_cross_at(self->locator, key == GDK_KEY_Home ? NULL : &place);
    return TRUE;
}

static void on_aim(BvScanCard *self)
{
    bv_locator_aim(self->locator, self->found, crossing_of(self));
    gtk_widget_activate_action(GTK_WIDGET(self), "window.close", NULL);
}

static void on_back(BvScanCard *self)
{
    gtk_widget_grab_focus(self->slices);
    bv_locator_cross_at(self->locator, NULL);
}

static void on_moved(BvScanCard *self)
{
    gboolean has_moved = bv_locator_crossing(self->locator) != NULL;
    g_autofree char *crossing =
        has_moved ? bv_slices_say_crossing(self->found->head, crossing_of(self)) : g_strdup("");
    gtk_label_set_text(self->crossing, crossing);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->crossing), crossing);
    gtk_button_set_label(self->aim_button,
                         has_moved ? _("Aim at the Crossing") : _("Aim the Beamformer Here"));
    gtk_widget_set_visible(self->back_button, has_moved);
    gtk_widget_queue_draw(self->slices);
}

static void on_viewer_changed(BvScanCard *self, BvChange changes)
{
    if (changes & BV_CHANGED_TRACES) {
        gtk_widget_queue_draw(self->slices);
        gtk_widget_queue_draw(self->course);
    }
}

/* A line may break before the coordinates, but not among them. */
static char *say_place(const BvEstimate *found)
{
    g_autofree char *place = bv_estimate_say_place(found);
    g_autoptr(GRegex) spaces = g_regex_new("(?<=\\d,|MNI) (?=[−\\d])|(?<=\\d) (?=mm)", 0, 0, NULL);
    return g_regex_replace_literal(spaces, place, -1, 0, "\u00A0", 0, NULL);
}

BvScanCard *bv_scan_card_new(BvLocator *locator, BvEstimate *found, GtkSizeGroup *heights)
{
    BvScanCard *self = g_object_new(BV_TYPE_SCAN_CARD, NULL);
    g_autofree char *place = say_place(found), *facts = bv_estimate_say_facts(found);
    self->locator = g_object_ref(locator);
    self->found = bv_estimate_ref(found);
    gtk_label_set_text(self->method, _(bv_localizer_choices[found->method].title));
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->method), bv_localizer_summary(found->method));
    gtk_label_set_text(self->place, place);
    gtk_label_set_text(self->facts, facts);
    gtk_widget_set_sensitive(GTK_WIDGET(self->aim_button), !bv_estimate_is_empty(found));
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->slices), draw, self, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->course), draw, self, NULL);
    g_signal_connect_object(locator, "moved", G_CALLBACK(on_moved), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(bv_locator_viewer(locator), "changed", G_CALLBACK(on_viewer_changed),
                            self, G_CONNECT_SWAPPED);
    bv_brain_view_attach(BV_BRAIN_VIEW(self->brain), locator, found);
    gtk_size_group_add_widget(heights, self->words);
    on_moved(self);
    return self;
}

static void finalize(GObject *object)
{
    g_object_unref(BV_SCAN_CARD(object)->locator);
    bv_estimate_unref(BV_SCAN_CARD(object)->found);
    G_OBJECT_CLASS(bv_scan_card_parent_class)->finalize(object);
}

static void bv_scan_card_class_init(BvScanCardClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_type_ensure(BV_TYPE_BRAIN_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/scan-card.ui");
    gtk_widget_class_bind_template_child(widget_class, BvScanCard, slices);
    gtk_widget_class_bind_template_child(widget_class, BvScanCard, brain);
    gtk_widget_class_bind_template_child(widget_class, BvScanCard, crossing);
    gtk_widget_class_bind_template_child(widget_class, BvScanCard, course);
    gtk_widget_class_bind_template_child(widget_class, BvScanCard, words);
    gtk_widget_class_bind_template_child(widget_class, BvScanCard, back_button);
    gtk_widget_class_bind_template_child(widget_class, BvScanCard, method);
    gtk_widget_class_bind_template_child(widget_class, BvScanCard, place);
    gtk_widget_class_bind_template_child(widget_class, BvScanCard, facts);
    gtk_widget_class_bind_template_child(widget_class, BvScanCard, aim_button);
    gtk_widget_class_bind_template_callback(widget_class, on_aim);
    gtk_widget_class_bind_template_callback(widget_class, on_back);
}

static void bv_scan_card_init(BvScanCard *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gpointer drag = bv_add_controller(self->slices, gtk_gesture_drag_new());
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag), self);
    g_signal_connect_swapped(bv_add_controller(self->slices, gtk_event_controller_key_new()),
                             "key-pressed", G_CALLBACK(on_key), self);
    gtk_widget_set_cursor_from_name(self->slices, "crosshair");
}
