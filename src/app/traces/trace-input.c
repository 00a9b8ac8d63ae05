#include "app/traces/trace-input.h"

#include "app/toolkit/widgets.h"
#include "app/traces/row-menu.h"

#define DRAG_FROM_PIXELS 5
#define MARK_GRIP_PIXELS 90   /* a mark is held by its line or the start of its text */
#define WHEEL_SHARE 0.1       /* of the page, for one notch */
#define GLIDE_S 0.05          /* the wheel's time constant */
#define EDGE_PAGES_PER_S 0.02 /* for each pixel that a selecting drag is past the edge */

typedef struct {
    GtkWidget *widget; /* owns us */
    BvViewer *viewer;
    GtkAdjustment *rows;
    double press_x, press_y, press_s, drag_x;
    gboolean is_pressed, is_dragging;
    BvMarkId held_mark;
    double pointer_x;
    double glide_s; /* still to be scrolled */
    double zoom;    /* wheel notches not yet used */
    guint tick;
    gint64 tick_us;
} Input;

static BvPageLayout layout_of(const Input *input)
{
    return bv_page_layout(bv_viewer_page(input->viewer));
}

/* The reader's mark whose text is at a pixel, or 0. */
static BvMarkId mark_at(const Input *input, double x, double y)
{
    BvPageLayout layout = layout_of(input);
    const BvTimeline *timeline = bv_document_timeline(bv_viewer_document(input->viewer));
    guint after =
        bv_annotations_from(timeline->annotations, bv_page_time(&layout, x + DRAG_FROM_PIXELS));
    const BvMark *mark = after > 0 && y < layout.rows.y ? timeline->marks[after - 1] : NULL;
    return mark && x - bv_page_x(&layout, mark->onset_s) < MARK_GRIP_PIXELS ? mark->id : 0;
}

static void follow_drag(Input *input)
{
    BvPageLayout layout = layout_of(input);
    const BvPage *page = bv_viewer_page(input->viewer);
    double time_s = bv_page_time(
        &layout, CLAMP(input->drag_x, layout.rows.x, layout.rows.x + layout.rows.width));
    if (input->held_mark)
        bv_viewer_select(input->viewer, bv_interval_around(time_s, 1 / layout.px_per_s), -1);
    else
        bv_viewer_select(input->viewer,
                         (BvInterval){MIN(time_s, input->press_s), MAX(time_s, input->press_s)},
                         bv_page_row_at(page, input->press_y));
}

static gboolean on_tick(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    Input *input = data;
    BvPageLayout layout = layout_of(input);
    double elapsed_s =
        CLAMP((double)(g_get_monotonic_time() - input->tick_us) / G_USEC_PER_SEC, 0, 0.2);
    input->tick_us = g_get_monotonic_time();
    double beyond = input->is_dragging ? input->drag_x - CLAMP(input->drag_x, layout.rows.x,
                                                               layout.rows.x + layout.rows.width)
                                       : 0;
    double step_s = fabs(input->glide_s) * layout.px_per_s < 1
                        ? input->glide_s
                        : input->glide_s * (1 - exp(-elapsed_s / GLIDE_S));
    input->glide_s -= step_s;
    bv_viewer_go_to(input->viewer,
                    layout.time.from_s + step_s +
                        beyond * EDGE_PAGES_PER_S * elapsed_s * bv_interval_length(layout.time));
    if (input->is_dragging)
        follow_drag(input);
    if (input->glide_s != 0 || beyond != 0)
        return G_SOURCE_CONTINUE;
    input->tick = 0;
    return G_SOURCE_REMOVE;
}

static void start_ticking(Input *input)
{
    if (input->tick)
        return;
    input->tick_us = g_get_monotonic_time();
    input->tick = gtk_widget_add_tick_callback(input->widget, on_tick, input, NULL);
}

static void on_drag_begin(Input *input, double x, double y)
{
    BvPageLayout layout = layout_of(input);
    input->is_pressed = gtk_widget_pick(input->widget, x, y, GTK_PICK_DEFAULT) == input->widget &&
                        x >= layout.rows.x;
    input->is_dragging = FALSE;
    input->press_x = x;
    input->press_y = y;
    input->press_s = bv_page_time(&layout, x);
    input->held_mark = mark_at(input, x, y);
    gtk_widget_grab_focus(input->widget);
}

static void on_drag_update(Input *input, double dx, double dy)
{
    input->is_dragging |= input->is_pressed && fabs(dx) >= DRAG_FROM_PIXELS;
    input->drag_x = input->press_x + dx;
    if (input->is_dragging)
        start_ticking(input); /* so that the selection is measured once a frame */
}

static void on_drag_end(Input *input, double dx, double dy, GtkEventController *gesture)
{
    BvViewer *viewer = input->viewer;
    const BvMark *mark = bv_document_mark(bv_viewer_document(viewer), input->held_mark);
    if (input->is_dragging)
        follow_drag(input);
    if (input->is_pressed && mark) {
        BvInterval drop = bv_viewer_page(viewer)->selection;
        bv_viewer_select(viewer, (BvInterval){0}, -1);
        if (!input->is_dragging)
            bv_viewer_point(viewer, mark->onset_s, FALSE);
        else if (bv_interval_length(drop) > 0)
            bv_document_move_mark(bv_viewer_document(viewer), mark->id,
                                  (drop.from_s + drop.to_s) / 2);
        bv_viewer_choose_mark(viewer, input->held_mark);
    } else if (input->is_pressed && !input->is_dragging) {
        bv_viewer_select(viewer, (BvInterval){0}, -1);
        bv_viewer_click(viewer, input->press_s,
                        bv_page_row_at(bv_viewer_page(viewer), input->press_y),
                        !(gtk_event_controller_get_current_event_state(gesture) & GDK_SHIFT_MASK));
    }
    input->is_pressed = input->is_dragging = FALSE;
}

static void on_released(Input *input, int n_presses, double x, double y, GtkGestureSingle *gesture)
{
    gboolean is_secondary = gtk_gesture_single_get_current_button(gesture) == GDK_BUTTON_SECONDARY;
    if (gtk_widget_pick(input->widget, x, y, GTK_PICK_DEFAULT) != input->widget)
        return;
    if (x < layout_of(input).rows.x || is_secondary)
        bv_row_menu_popup(input->widget, input->viewer, x, y);
    else if (n_presses == 2 && mark_at(input, x, y))
        gtk_widget_activate_action(input->widget, "win.edit-mark", NULL);
}

/* The time under the pointer stays there. */
static void zoom(Input *input, double notches)
{
    input->zoom += notches;
    if (fabs(input->zoom) < 1)
        return;
    BvPageLayout before = layout_of(input);
    double x = MAX(input->pointer_x, before.rows.x), time_s = bv_page_time(&before, x);
    gtk_widget_activate_action(input->widget, "win.step-speed", "i", input->zoom < 0 ? 1 : -1);
    input->zoom = 0;
    bv_viewer_go_to(input->viewer, time_s - (x - before.rows.x) / layout_of(input).px_per_s);
}

static gboolean on_scroll(Input *input, double dx, double dy, GtkEventControllerScroll *controller)
{
    BvPageLayout layout = layout_of(input);
    GdkModifierType held =
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(controller));
    gboolean is_wheel = gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_WHEEL;
    if (held & GDK_CONTROL_MASK) {
        zoom(input, is_wheel ? dy : dy / 40);
    } else if ((held & GDK_SHIFT_MASK) || input->pointer_x < layout.rows.x) {
        gtk_adjustment_set_value(input->rows,
                                 gtk_adjustment_get_value(input->rows) +
                                     dy * (is_wheel ? gtk_adjustment_get_step_increment(input->rows)
                                                    : 1 / layout.pitch));
    } else if (is_wheel) {
        input->glide_s += (dx + dy) * WHEEL_SHARE * bv_interval_length(layout.time);
        start_ticking(input);
    } else {
        bv_viewer_go_to(input->viewer, layout.time.from_s + (dx + dy) / layout.px_per_s);
    }
    return TRUE;
}

static void on_motion(Input *input, double x, double y)
{
    input->pointer_x = x;
    gtk_widget_set_cursor_from_name(input->widget, x < layout_of(input).rows.x ? "default"
                                                   : mark_at(input, x, y)      ? "grab"
                                                                               : "crosshair");
}

void bv_trace_input_install(GtkWidget *widget, BvViewer *viewer, GtkAdjustment *rows)
{
    Input *input = g_new(Input, 1);
    *input = (Input){widget, viewer, rows, .pointer_x = G_MAXINT};
    g_object_set_data_full(G_OBJECT(widget), "trace-input", input, g_free);
    gpointer drag = bv_add_controller(widget, gtk_gesture_drag_new());
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), input);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), input);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), input);
    gpointer click = bv_add_controller(widget, gtk_gesture_click_new());
    gtk_gesture_single_set_button(click, 0);
    g_signal_connect_swapped(click, "released", G_CALLBACK(on_released), input);
    g_signal_connect_swapped(bv_add_controller(widget, gtk_event_controller_motion_new()), "motion",
                             G_CALLBACK(on_motion), input);
    g_signal_connect_swapped(bv_add_controller(widget, gtk_event_controller_scroll_new(
                                                           GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES)),
                             "scroll", G_CALLBACK(on_scroll), input);
}
