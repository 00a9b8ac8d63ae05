#include "app/review/seizure-bar.h"

#include "app/toolkit/canvas.h"
#include "base/error.h"
#include "render/label.h"

#define HEIGHT 24
#define HANDLE_WIDTH 6
#define GRIP_REACH 9 /* pixels to each side */

struct _BvSeizureBar {
    GtkWidget parent;
    BvSeizureModel *model;
    BvCanvas canvas;
    int dragged;     /* of the chosen seizure: −1 for its onset, 1 for its end, or 0 */
    BvInterval span; /* that the drag would give it */
    double press_x;
};

G_DEFINE_FINAL_TYPE(BvSeizureBar, bv_seizure_bar, GTK_TYPE_WIDGET)

static const BvPage *page_of(BvSeizureBar *self)
{
    return bv_viewer_page(bv_seizure_model_viewer(self->model));
}

static void draw_seizure(cairo_t *cr, const BvPage *page, BvDecision decision, BvInterval span)
{
    BvPageLayout layout = bv_page_layout(page);
    BvInterval seen = bv_interval_overlap(span, layout.time);
    if (bv_interval_length(seen) == 0)
        return;
    const BvColour colours[] = {page->palette->beam, page->palette->mark, page->palette->dim_ink};
    const char *texts[] = {_("Seizure?"), _("✓ Seizure"), _("✕ Rejected")};
    double left = floor(bv_page_x(&layout, seen.from_s)),
           right = floor(bv_page_x(&layout, seen.to_s));
    bv_fill_rect(cr, (BvRect){left, 3, right - left, HEIGHT - 5}, colours[decision], 0.16);
    if (seen.from_s == span.from_s)
        bv_fill_rect(cr, (BvRect){left, 1, HANDLE_WIDTH, HEIGHT - 1}, colours[decision], 1);
    if (seen.to_s == span.to_s)
        bv_fill_rect(cr, (BvRect){right - HANDLE_WIDTH, 1, HANDLE_WIDTH, HEIGHT - 1},
                     colours[decision], 1);
    if (right - left > 6 * HANDLE_WIDTH)
        bv_label(cr, texts[decision], left + 2 * HANDLE_WIDTH, HEIGHT / 2.0,
                 (BvLabelStyle){12, colours[decision], 0, 0.5, right - left - 4 * HANDLE_WIDTH});
}

static void draw(GtkWidget *widget, cairo_t *cr)
{
    BvSeizureBar *self = BV_SEIZURE_BAR(widget);
    const GArray *list = bv_seizure_model_list(self->model);
    bv_set_colour(cr, page_of(self)->palette->paper, 1);
    cairo_paint(cr);
    for (int i = 0; i < (int)list->len; i++) {
        gboolean is_dragged = self->dragged && i == bv_seizure_model_index(self->model);
        draw_seizure(cr, page_of(self), BV_SEIZURE(list, i)->decision,
                     is_dragged ? self->span : BV_SEIZURE(list, i)->span);
    }
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    bv_canvas_snapshot(widget, snapshot, &BV_SEIZURE_BAR(widget)->canvas, draw);
}

static void update(BvSeizureBar *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self), bv_seizure_model_is_open(self->model));
    bv_canvas_invalidate(GTK_WIDGET(self), &self->canvas);
}

/* Gives −1 for an onset at this pixel, 1 for an end, or 0; and sets `index` unless it is 0. */
static int handle_at(BvSeizureBar *self, double x, int *index)
{
    BvPageLayout layout = bv_page_layout(page_of(self));
    const GArray *list = bv_seizure_model_list(self->model);
    for (*index = 0; *index < (int)list->len; ++*index) {
        BvInterval span = BV_SEIZURE(list, *index)->span;
        if (fabs(bv_page_x(&layout, span.from_s) - x) < GRIP_REACH)
            return -1;
        if (fabs(bv_page_x(&layout, span.to_s) - x) < GRIP_REACH)
            return 1;
    }
    return 0;
}

static void on_motion(BvSeizureBar *self, double x)
{
    int index;
    gtk_widget_set_cursor_from_name(
        GTK_WIDGET(self), self->dragged || handle_at(self, x, &index) ? "ew-resize" : NULL);
}

static void on_drag_begin(BvSeizureBar *self, double x)
{
    int index;
    self->press_x = x;
    self->dragged = handle_at(self, x, &index);
    if (!self->dragged)
        return;
    self->span = BV_SEIZURE(bv_seizure_model_list(self->model), index)->span;
    bv_seizure_model_choose(self->model, index);
}

static void on_drag(BvSeizureBar *self, double dx)
{
    if (!self->dragged)
        return;
    BvPageLayout layout = bv_page_layout(page_of(self));
    double time_s = round(10 * bv_page_time(&layout, self->press_x + dx)) / 10,
           last_s = MIN(layout.time.to_s, page_of(self)->montage->wiring->recording->duration_s);
    *(self->dragged < 0 ? &self->span.from_s : &self->span.to_s) =
        CLAMP(time_s, layout.time.from_s, last_s);
    update(self);
}

/* A mere click moves nothing, and so accepts nothing. */
static void on_drag_end(BvSeizureBar *self, double dx)
{
    gboolean moves = self->dragged && fabs(dx) > 2 && bv_seizure_model_chosen(self->model);
    on_drag(self, dx);
    self->dragged = 0;
    if (moves)
        bv_seizure_model_move(self->model, self->span);
    update(self);
}

void bv_seizure_bar_attach(BvSeizureBar *self, BvSeizureModel *model)
{
    self->model = g_object_ref(model);
    g_signal_connect_object(model, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(bv_seizure_model_viewer(model), "changed", G_CALLBACK(update), self,
                            G_CONNECT_SWAPPED);
    update(self);
}

static void dispose(GObject *object)
{
    BvSeizureBar *self = BV_SEIZURE_BAR(object);
    bv_canvas_clear(&self->canvas);
    g_clear_object(&self->model);
    G_OBJECT_CLASS(bv_seizure_bar_parent_class)->dispose(object);
}

static void bv_seizure_bar_class_init(BvSeizureBarClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void bv_seizure_bar_init(BvSeizureBar *self)
{
    gpointer drag = bv_add_controller(self, gtk_gesture_drag_new());
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    g_signal_connect_swapped(bv_add_controller(self, gtk_event_controller_motion_new()), "motion",
                             G_CALLBACK(on_motion), self);
    gtk_widget_set_size_request(GTK_WIDGET(self), -1, HEIGHT);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self), _("Drag a seizure’s onset or end to move it"));
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Suggested seizures on this page"), -1);
}
