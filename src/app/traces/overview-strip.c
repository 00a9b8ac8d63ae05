#include "app/traces/overview-strip.h"

#include "app/toolkit/canvas.h"
#include "base/error.h"
#include "render/overview.h"

#define LEAST_TALL_HEIGHT 220
#define TALL_HEIGHT 290
#define TOOLS_HEIGHT 30
#define OPENER_RISE 29  /* to the middle of the spectrogram */
#define SEIZURE_REACH 8 /* pixels */
#define WHEEL_ZOOM 1.4
#define WHEEL_PAN 0.1 /* of the span */

struct _BvOverviewStrip {
    GtkWidget parent;
    BvSeizureModel *seizures;
    BvTrendModel *trends; /* these two are the seizures' */
    BvViewer *viewer;
    GtkWidget *tools, *opener;
    GtkLabel *shown;
    BvCanvas canvas;
    double press_x; /* NaN unless a drag pages */
    double pointer_x;
    const BvPalette *drawn_palette;
    GDateTime *drawn_clock; /* only compared */
    double drawn_left;
};

G_DEFINE_FINAL_TYPE(BvOverviewStrip, bv_overview_strip, GTK_TYPE_WIDGET)

static gboolean is_tall(BvOverviewStrip *self)
{
    return self->viewer && bv_options_flag(bv_viewer_options(self->viewer), "trends");
}

/* Without its trends. Seizures show only beside their caution, which the panel gives. */
static BvStrip strip_of(BvOverviewStrip *self)
{
    double top = is_tall(self) ? gtk_widget_get_allocated_height(self->tools) : 0;
    BvInterval whole = {0, bv_document_recording(bv_viewer_document(self->viewer))->duration_s};
    return (BvStrip){bv_viewer_page(self->viewer),
                     {0, top, gtk_widget_get_width(GTK_WIDGET(self)),
                      gtk_widget_get_height(GTK_WIDGET(self)) - top},
                     is_tall(self) ? bv_trend_model_span(self->trends) : whole,
                     is_tall(self),
                     .seizures = bv_seizure_model_is_open(self->seizures)
                                     ? bv_seizure_model_list(self->seizures)
                                     : NULL,
                     _("Find discharges with Ctrl+D to see their rate")};
}

static void draw(GtkWidget *widget, cairo_t *cr)
{
    BvOverviewStrip *self = BV_OVERVIEW_STRIP(widget);
    BvStrip strip = strip_of(self);
    BvRect plot = bv_strip_layout(&strip).plot;
    g_autofree BvTrends *trends =
        bv_overview_read(bv_trend_model_overview(self->trends), strip.span,
                         (int)plot.width * gtk_widget_get_scale_factor(widget));
    strip.trends = trends;
    self->drawn_palette = strip.page->palette;
    self->drawn_clock = strip.page->clock;
    self->drawn_left = plot.x;
    bv_fill_rect(cr, (BvRect){0, 0, strip.rect.width, strip.rect.y}, strip.page->palette->paper, 1);
    bv_strip_draw(cr, &strip);
    if (strip.is_tall)
        bv_fill_rect(cr, (BvRect){0, 0, strip.rect.width, 1}, strip.page->palette->grid, 1);
}

static void append_frame(GtkSnapshot *snapshot, BvRect rect, double outset, float width,
                         BvColour colour)
{
    GdkRGBA rgba = {(float)(colour >> 16) / 255, (float)(colour >> 8 & 0xFF) / 255,
                    (float)(colour & 0xFF) / 255, 1};
    GskRoundedRect outline =
        GSK_ROUNDED_RECT_INIT((float)(rect.x - outset), (float)(rect.y - outset),
                              (float)(rect.width + 2 * outset), (float)(rect.height + 2 * outset));
    gtk_snapshot_append_border(snapshot, &outline, (float[]){width, width, width, width},
                               (GdkRGBA[]){rgba, rgba, rgba, rgba});
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    BvOverviewStrip *self = BV_OVERVIEW_STRIP(widget);
    BvStrip strip = strip_of(self);
    BvRect page = bv_strip_rect(&strip, bv_strip_layout(&strip).plot, bv_viewer_time(self->viewer));
    bv_canvas_snapshot(widget, snapshot, &self->canvas, draw);
    if (page.width > 0)
        append_frame(snapshot, page, 2, 2, strip.page->palette->cursor);
    gtk_widget_snapshot_child(widget, strip.is_tall ? self->tools : self->opener, snapshot);
}

static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    BvOverviewStrip *self = BV_OVERVIEW_STRIP(widget);
    if (orientation == GTK_ORIENTATION_HORIZONTAL) {
        gtk_widget_measure(self->tools, orientation, -1, minimum, natural, NULL, NULL);
    } else if (is_tall(self)) {
        *minimum = LEAST_TALL_HEIGHT;
        *natural = TALL_HEIGHT;
    } else if (self->viewer) {
        BvStrip strip = strip_of(self);
        *minimum = *natural = bv_strip_low_height(&strip);
    }
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    BvOverviewStrip *self = BV_OVERVIEW_STRIP(widget);
    GtkWidget *child = is_tall(self) ? self->tools : self->opener;
    GtkRequisition least;
    gtk_widget_get_preferred_size(child, &least, NULL);
    GtkAllocation place = {0, 0, width, MAX(least.height, TOOLS_HEIGHT)};
    if (!is_tall(self))
        place =
            (GtkAllocation){0, height - OPENER_RISE - least.height / 2, least.width, least.height};
    gtk_widget_size_allocate(child, &place, -1);
}

static void update(BvOverviewStrip *self)
{
    BvStrip strip = strip_of(self);
    g_autofree char *text =
        g_strdup_printf(_("%s to %s"), bv_clock_text(strip.page->clock, strip.span.from_s, 0).text,
                        bv_clock_text(strip.page->clock, strip.span.to_s, 0).text);
    if (strip.is_tall && !g_str_equal(text, gtk_label_get_text(self->shown)))
        gtk_label_set_text(self->shown, text);
    gtk_widget_set_visible(self->tools, strip.is_tall);
    gtk_widget_set_visible(self->opener, !strip.is_tall);
    if (!strip.is_tall && bv_strip_low_height(&strip) != strip.rect.height)
        gtk_widget_queue_resize(GTK_WIDGET(self));
    bv_canvas_invalidate(GTK_WIDGET(self), &self->canvas);
}

static void on_height_chosen(BvOverviewStrip *self)
{
    if (is_tall(self))
        bv_options_set(bv_viewer_options(self->viewer), "overview", g_variant_new_boolean(TRUE));
    update(self);
}

static void on_viewer_changed(BvOverviewStrip *self, BvChange change)
{
    BvStrip strip = strip_of(self);
    if (change & (BV_CHANGED_RECORDING | BV_CHANGED_MARKS | BV_CHANGED_REVIEW) ||
        strip.page->palette != self->drawn_palette || strip.page->clock != self->drawn_clock ||
        bv_strip_layout(&strip).plot.x != self->drawn_left)
        update(self);
    else if (change & (BV_CHANGED_TIME | BV_CHANGED_TRACES))
        gtk_widget_queue_draw(GTK_WIDGET(self));
}

static double time_at(BvOverviewStrip *self, double x)
{
    BvStrip strip = strip_of(self);
    BvRect plot = bv_strip_layout(&strip).plot;
    return strip.span.from_s +
           CLAMP((x - plot.x) / plot.width, 0, 1) * bv_interval_length(strip.span);
}

/* The nearest that is shown. */
static BvLane lane_at(BvOverviewStrip *self, double y)
{
    BvStrip strip = strip_of(self);
    BvStripLayout layout = bv_strip_layout(&strip);
    BvLane found = BV_LANE_SPECTROGRAM;
    for (int lane = 0; lane < BV_N_LANES; lane++) {
        if (layout.lanes[lane].height <= 0)
            continue;
        found = lane;
        if (y <= layout.lanes[lane].y + layout.lanes[lane].height)
            break;
    }
    return found;
}

static int seizure_near(BvOverviewStrip *self, double x)
{
    const GArray *list = bv_seizure_model_list(self->seizures);
    int index = bv_seizures_at(list, time_at(self, x));
    BvInterval near = {time_at(self, x - SEIZURE_REACH), time_at(self, x + SEIZURE_REACH)};
    for (int i = 0; index < 0 && i < (int)list->len; i++)
        if (bv_interval_length(bv_interval_overlap(BV_SEIZURE(list, i)->span, near)) > 0)
            index = i;
    return index;
}

static void on_drag(BvOverviewStrip *self, double dx)
{
    if (isnan(self->press_x))
        return;
    double length_s = bv_interval_length(bv_viewer_time(self->viewer)),
           start_s = time_at(self, self->press_x + dx) - length_s / 2;
    bv_viewer_go_to(self->viewer, length_s > 3 ? round(start_s) : start_s);
}

static gboolean is_on_control(BvOverviewStrip *self, double x, double y)
{
    return gtk_widget_pick(GTK_WIDGET(self), x, y, GTK_PICK_DEFAULT) != GTK_WIDGET(self);
}

static void on_drag_begin(BvOverviewStrip *self, double x, double y)
{
    self->press_x = NAN;
    if (is_on_control(self, x, y))
        return;
    if (lane_at(self, y) == BV_LANE_SEIZURES && seizure_near(self, x) >= 0) {
        bv_seizure_model_visit(self->seizures, seizure_near(self, x));
        return;
    }
    self->press_x = x;
    on_drag(self, 0);
}

static void on_motion(BvOverviewStrip *self, double x)
{
    self->pointer_x = x;
}

static gboolean on_scroll(BvOverviewStrip *self, double dx, double dy, GtkEventController *wheel)
{
    if (!is_tall(self))
        return GDK_EVENT_PROPAGATE;
    if (fabs(dx) > fabs(dy) || gtk_event_controller_get_current_event_state(wheel) & GDK_SHIFT_MASK)
        bv_trend_model_pan(self->trends, WHEEL_PAN * CLAMP(dx + dy, -1, 1) *
                                             bv_interval_length(bv_trend_model_span(self->trends)));
    else
        bv_trend_model_zoom(self->trends, pow(WHEEL_ZOOM, CLAMP(dy, -1, 1)),
                            time_at(self, self->pointer_x));
    return GDK_EVENT_STOP;
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard,
                              GtkTooltip *tooltip)
{
    BvOverviewStrip *self = BV_OVERVIEW_STRIP(widget);
    if (is_on_control(self, x, y))
        return FALSE;
    g_autofree char *text = g_strdup_printf(
        _("Go to %s\n%s"),
        bv_clock_text(bv_viewer_page(self->viewer)->clock, time_at(self, x), 0).text,
        bv_lane_explain(lane_at(self, y)));
    gtk_tooltip_set_text(tooltip, text);
    return TRUE;
}

void bv_overview_strip_attach(BvOverviewStrip *self, BvSeizureModel *seizures)
{
    self->seizures = g_object_ref(seizures);
    self->trends = bv_seizure_model_trends(seizures);
    self->viewer = bv_seizure_model_viewer(seizures);
    /* The seizures change whenever the trends do. */
    g_signal_connect_object(seizures, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->trends, "zoomed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->viewer, "changed", G_CALLBACK(on_viewer_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(bv_viewer_options(self->viewer), "changed::trends",
                            G_CALLBACK(on_height_chosen), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self, "map", G_CALLBACK(bv_trend_model_hold), self->trends,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self, "unmap", G_CALLBACK(bv_trend_model_release), self->trends,
                            G_CONNECT_SWAPPED);
    update(self);
}

static void dispose(GObject *object)
{
    BvOverviewStrip *self = BV_OVERVIEW_STRIP(object);
    bv_unparent_children(self);
    bv_canvas_clear(&self->canvas);
    self->viewer = NULL;
    g_clear_object(&self->seizures);
    G_OBJECT_CLASS(bv_overview_strip_parent_class)->dispose(object);
}

static void bv_overview_strip_class_init(BvOverviewStripClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widget_class->snapshot = snapshot;
    widget_class->measure = measure;
    widget_class->size_allocate = size_allocate;
    widget_class->query_tooltip = query_tooltip;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/overview-strip.ui");
    gtk_widget_class_bind_template_child(widget_class, BvOverviewStrip, tools);
    gtk_widget_class_bind_template_child(widget_class, BvOverviewStrip, opener);
    gtk_widget_class_bind_template_child(widget_class, BvOverviewStrip, shown);
}

static void bv_overview_strip_init(BvOverviewStrip *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gpointer drag = bv_add_controller(self, gtk_gesture_drag_new());
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag), self);
    g_signal_connect_swapped(bv_add_controller(self, gtk_event_controller_motion_new()), "motion",
                             G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(bv_add_controller(self, gtk_event_controller_scroll_new(
                                                         GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES)),
                             "scroll", G_CALLBACK(on_scroll), self);
    gtk_widget_set_has_tooltip(GTK_WIDGET(self), TRUE);
}
