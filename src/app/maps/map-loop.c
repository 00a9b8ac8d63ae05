#include "app/maps/map-loop.h"

#include "app/maps/series-job.h"
#include "app/toolkit/canvas.h"
#include "base/error.h"
#include "render/label.h"
#include "render/series-trace.h"

#define BEFORE_S 0.1
#define AFTER_S 0.3 /* takes in a spike's slow wave */
#define LONGEST_SELECTION_S 2.0
#define SLOWING 10
#define FRAMES_A_SECOND 60 /* at most; there is never more than one to a sample */
#define SIDE_WIDTH 84      /* for the button and the pace */

struct _BvMapLoop {
    GtkWidget parent;
    GtkWidget *stop_button;
    BvMapModel *model;
    BvCanvas canvas;
    BvJob *reading;
    BvMapSeries *series; /* NULL until read */
    int frame;           /* −1 before the first */
    guint tick;
    gint64 started_us;
    double page_start_s;
};

G_DEFINE_FINAL_TYPE(BvMapLoop, bv_map_loop, GTK_TYPE_WIDGET)

BvInterval bv_map_loop_span(BvViewer *viewer)
{
    const BvPage *page = bv_viewer_page(viewer);
    BvInterval time = bv_viewer_time(viewer),
               whole = {0, bv_document_recording(bv_viewer_document(viewer))->duration_s};
    if (bv_interval_length(bv_interval_overlap(page->selection, time)) > 0 &&
        bv_interval_length(page->selection) <= LONGEST_SELECTION_S)
        return page->selection;
    if (!bv_interval_holds(time, page->cursor_s))
        return (BvInterval){0};
    return bv_interval_overlap(whole,
                               (BvInterval){page->cursor_s - BEFORE_S, page->cursor_s + AFTER_S});
}

static BvSeriesPlan plan_loop(BvMapModel *model)
{
    BvViewer *viewer = bv_map_model_viewer(model);
    BvSeriesPlan plan = {*bv_map_model_layout(model), bv_map_loop_span(viewer), .wave_s = NAN};
    if (bv_interval_holds(plan.span, bv_viewer_page(viewer)->cursor_s))
        plan.wave_s = bv_viewer_page(viewer)->cursor_s;
    double rate_hz = bv_document_wiring(bv_viewer_document(viewer))->rate_hz,
           steps = bv_interval_length(plan.span) * MIN(rate_hz, SLOWING * FRAMES_A_SECOND);
    plan.count = (int)MIN(round(steps) + 1, BV_MOST_SERIES_MAPS);
    gboolean can_play = FALSE;
    for (const BvMapSettings *map = plan.layout.maps; map < plan.layout.maps + plan.layout.count;
         map++)
        can_play |= bv_map_follows_cursor(map) &&
                    (map->origin == BV_ORIGIN_MEASURED || bv_viewer_page(viewer)->beam);
    if (!can_play) /* the first map is lent to the measured voltage */
        plan.layout.maps[0] = (BvMapSettings){.style = plan.layout.maps[0].style,
                                              .interpolation = plan.layout.maps[0].interpolation};
    return plan;
}

static gboolean on_tick(GtkWidget *widget, GdkFrameClock *clock, gpointer unused)
{
    BvMapLoop *self = BV_MAP_LOOP(widget);
    const BvSeriesPlan *plan = &self->series->plan;
    gint64 now_us = gdk_frame_clock_get_frame_time(clock);
    self->started_us = self->started_us ? self->started_us : now_us;
    double turns = (double)(now_us - self->started_us) / G_USEC_PER_SEC /
                   (SLOWING * bv_interval_length(plan->span));
    int frame = (int)(fmod(turns, 1) * plan->count);
    if (frame != self->frame) {
        self->frame = frame;
        bv_map_model_show_frame(self->model, self->series->sets[frame]);
        gtk_widget_queue_draw(widget);
    }
    return G_SOURCE_CONTINUE;
}

static void on_read(gpointer owner, BvJobOutcome *outcome)
{
    BvMapLoop *self = owner;
    if (outcome->error) {
        bv_viewer_tell(bv_map_model_viewer(self->model), outcome->error->message);
        bv_map_model_set_looping(self->model, FALSE);
        return;
    }
    self->series = g_steal_pointer(&outcome->result);
    self->tick = gtk_widget_add_tick_callback(owner, on_tick, NULL, NULL);
    bv_canvas_invalidate(owner, &self->canvas);
}

static void forget_series(BvMapLoop *self)
{
    bv_job_cancel(&self->reading);
    if (self->tick)
        gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->tick);
    self->tick = 0;
    self->frame = -1;
    bv_map_model_show_frame(self->model, NULL);
    g_clear_pointer(&self->series, bv_map_series_unref);
    bv_canvas_clear(&self->canvas);
}

/* The loop follows another wave, filter or style, and ends when the page turns. */
static void on_changed(BvMapLoop *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    BvViewer *viewer = bv_map_model_viewer(self->model);
    gboolean was_on = gtk_widget_get_visible(widget), is_on = bv_map_model_is_looping(self->model);
    if (!was_on && !is_on)
        return;
    forget_series(self);
    if (!was_on) {
        self->started_us = 0;
        self->page_start_s = bv_viewer_time(viewer).from_s;
    }
    if (is_on &&
        (bv_interval_length(bv_map_loop_span(viewer)) == 0 || bv_map_model_problem(self->model) ||
         bv_viewer_time(viewer).from_s != self->page_start_s)) {
        bv_map_model_set_looping(self->model, FALSE);
        return;
    }
    if (is_on) {
        BvSeriesPlan plan = plan_loop(self->model);
        bv_series_job_start(&self->reading, self->model, &plan, self, on_read, NULL);
    }
    gtk_widget_set_visible(widget, is_on);
    gtk_widget_queue_draw(widget);
}

static void on_stop(BvMapLoop *self)
{
    bv_map_model_set_looping(self->model, FALSE);
}

GtkWidget *bv_map_loop_new(BvMapModel *model)
{
    BvMapLoop *self = g_object_new(BV_TYPE_MAP_LOOP, "visible", FALSE, NULL);
    self->model = g_object_ref(model);
    g_signal_connect_object(model, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    return GTK_WIDGET(self);
}

static BvRect plot_of(GtkWidget *widget)
{
    return (BvRect){BV_SERIES_GUTTER + 4, 2,
                    MAX(gtk_widget_get_width(widget) - BV_SERIES_GUTTER - 4 - SIDE_WIDTH, 1),
                    BV_MAP_LOOP_HEIGHT - 6};
}

static void draw(GtkWidget *widget, cairo_t *cr)
{
    BvMapLoop *self = BV_MAP_LOOP(widget);
    const BvPage *page = bv_viewer_page(bv_map_model_viewer(self->model));
    BvRect plot = plot_of(widget);
    BvLabelStyle style = {11, page->palette->dim_ink, 0.5, 1, SIDE_WIDTH - 4};
    bv_set_colour(cr, page->palette->paper, 1);
    cairo_paint(cr);
    if (!self->series) {
        bv_label(cr, _("Working…"), plot.x + plot.width / 2, plot.y + plot.height / 2 + 6, style);
        return;
    }
    double left = bv_series_trace_x(self->series, plot, self->series->plan.span.from_s),
           right = bv_series_trace_x(self->series, plot, self->series->plan.span.to_s);
    bv_fill_rect(cr, (BvRect){left, plot.y, right - left, plot.height}, page->palette->shade, 1);
    bv_series_trace_draw(cr, self->series, plot, page->is_positive_up, page->palette);
    g_autofree char *pace = g_strdup_printf(_("%d× slower"), SLOWING);
    bv_label(cr, pace, plot.x + plot.width + SIDE_WIDTH / 2.0, plot.y + plot.height, style);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    BvMapLoop *self = BV_MAP_LOOP(widget);
    bv_canvas_snapshot(widget, snapshot, &self->canvas, draw);
    gtk_widget_snapshot_child(widget, self->stop_button, snapshot);
    if (self->frame < 0)
        return;
    BvRect plot = plot_of(widget);
    double x = round(bv_series_trace_x(self->series, plot,
                                       bv_map_series_time(self->series, self->frame).from_s));
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot, &GRAPHENE_RECT_INIT((float)x - 1, (float)plot.y, 2, (float)plot.height));
    bv_set_colour(cr, bv_viewer_page(bv_map_model_viewer(self->model))->palette->cursor, 1);
    cairo_paint(cr);
    cairo_destroy(cr);
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    GtkWidget *button = BV_MAP_LOOP(widget)->stop_button;
    GtkRequisition size;
    gtk_widget_get_preferred_size(button, &size, NULL);
    gtk_widget_size_allocate(
        button, &(GtkAllocation){width - (SIDE_WIDTH + size.width) / 2, 2, size.width, size.height},
        -1);
}

/* Nothing plays unseen: behind the review, or with the maps hidden. */
static void unmap(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(bv_map_loop_parent_class)->unmap(widget);
    if (BV_MAP_LOOP(widget)->model)
        on_stop(BV_MAP_LOOP(widget));
}

static void dispose(GObject *object)
{
    BvMapLoop *self = BV_MAP_LOOP(object);
    if (self->model)
        forget_series(self);
    g_clear_object(&self->model);
    bv_unparent_children(self);
    G_OBJECT_CLASS(bv_map_loop_parent_class)->dispose(object);
}

static void bv_map_loop_class_init(BvMapLoopClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widget_class->snapshot = snapshot;
    widget_class->size_allocate = size_allocate;
    widget_class->unmap = unmap;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void bv_map_loop_init(BvMapLoop *self)
{
    self->frame = -1;
    self->stop_button =
        g_object_new(GTK_TYPE_BUTTON, "icon-name", "media-playback-stop-symbolic", "tooltip-text",
                     _("Stop the Loop"), "focus-on-click", FALSE, "has-frame", FALSE, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self->stop_button), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("Stop the Loop"), -1);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _("The wave whose maps are playing"), -1);
    g_signal_connect_swapped(self->stop_button, "clicked", G_CALLBACK(on_stop), self);
    gtk_widget_set_parent(self->stop_button, GTK_WIDGET(self));
}
