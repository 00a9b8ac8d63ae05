#include "app/traces/overview-strip.h"

#include "app/jobs.h"
#include "app/toolkit/canvas.h"
#include "base/error.h"
#include "render/overview.h"

#define MOST_COLUMNS 1600
#define HEIGHT 62

struct _BvOverviewStrip {
    GtkWidget parent;
    BvViewer *viewer;
    BvOverview *overview;
    BvCanvas canvas;
    BvJob *filling;
    gboolean is_behind; /* the recording has more than has been asked for */
    double press_x;
    const BvPalette *drawn_palette;
    double drawn_left;
};

G_DEFINE_FINAL_TYPE(BvOverviewStrip, bv_overview_strip, GTK_TYPE_WIDGET)

static BvRect bounds_of(BvOverviewStrip *self)
{
    return (BvRect){0, 0, gtk_widget_get_width(GTK_WIDGET(self)),
                    gtk_widget_get_height(GTK_WIDGET(self))};
}

static void draw(GtkWidget *widget, cairo_t *cr)
{
    BvOverviewStrip *self = BV_OVERVIEW_STRIP(widget);
    g_autofree BvSpectrogram *spectrogram = bv_overview_read(self->overview);
    const BvPage *page = bv_viewer_page(self->viewer);
    self->drawn_palette = page->palette;
    self->drawn_left = bv_overview_plot(page, bounds_of(self)).x;
    bv_overview_draw(cr, page, spectrogram, bounds_of(self));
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
    const BvPage *page = bv_viewer_page(self->viewer);
    bv_canvas_snapshot(widget, snapshot, &self->canvas, draw);
    append_frame(snapshot, bv_overview_page_rect(page, bounds_of(self)), 2, 2,
                 page->palette->cursor);
}

static void redraw(gpointer self)
{
    bv_canvas_invalidate(self, &BV_OVERVIEW_STRIP(self)->canvas);
}

typedef struct {
    BvOverview *overview;
    BvWiring *wiring;
} Job;

static void free_job(gpointer data)
{
    Job *job = data;
    bv_overview_unref(job->overview);
    bv_wiring_unref(job->wiring);
    g_free(job);
}

/* A file that cannot be read leaves the strip empty; the traces say why. */
static gpointer fill(gpointer data, const BvProgress *progress, GError **error)
{
    const Job *job = data;
    bv_overview_fill(job->overview, job->wiring, progress->cancellable, error);
    return NULL;
}

static void catch_up(BvOverviewStrip *self);

static void on_partly_filled(gpointer self, double share)
{
    redraw(self);
}

static void on_filled(gpointer self, BvJobOutcome *outcome)
{
    redraw(self);
    catch_up(self);
}

static void catch_up(BvOverviewStrip *self)
{
    if (self->filling || !self->is_behind || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    self->is_behind = FALSE;
    Job *job = g_new(Job, 1);
    *job = (Job){bv_overview_ref(self->overview),
                 bv_wiring_ref(bv_document_wiring(bv_viewer_document(self->viewer)))};
    bv_job_start(&self->filling, &(BvJobKind){fill, on_filled, free_job, .tick = on_partly_filled},
                 self, job);
}

static void on_grown(BvOverviewStrip *self)
{
    self->is_behind = TRUE;
    catch_up(self);
}

static void start_afresh(BvOverviewStrip *self)
{
    bv_job_cancel(&self->filling);
    g_clear_pointer(&self->overview, bv_overview_unref);
    self->overview = bv_overview_new(MOST_COLUMNS);
    on_grown(self);
}

static void on_viewer_changed(BvOverviewStrip *self, BvChange change)
{
    const BvPage *page = bv_viewer_page(self->viewer);
    gtk_widget_set_size_request(GTK_WIDGET(self), -1, HEIGHT + (page->review ? BV_RATE_HEIGHT : 0));
    if (change & (BV_CHANGED_RECORDING | BV_CHANGED_MARKS | BV_CHANGED_REVIEW) ||
        page->palette != self->drawn_palette ||
        bv_overview_plot(page, bounds_of(self)).x != self->drawn_left)
        redraw(self);
    else if (change & (BV_CHANGED_TIME | BV_CHANGED_TRACES))
        gtk_widget_queue_draw(GTK_WIDGET(self));
}

static double time_at(BvOverviewStrip *self, double x)
{
    BvRect plot = bv_overview_plot(bv_viewer_page(self->viewer), bounds_of(self));
    return CLAMP((x - plot.x) / plot.width, 0, 1) *
           bv_document_recording(bv_viewer_document(self->viewer))->duration_s;
}

static void on_drag(BvOverviewStrip *self, double dx)
{
    double length_s = bv_interval_length(bv_viewer_time(self->viewer)),
           start_s = time_at(self, self->press_x + dx) - length_s / 2;
    bv_viewer_go_to(self->viewer, length_s > 3 ? round(start_s) : start_s);
}

static void on_drag_begin(BvOverviewStrip *self, double x)
{
    self->press_x = x;
    on_drag(self, 0);
}

static gboolean query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard,
                              GtkTooltip *tooltip)
{
    BvOverviewStrip *self = BV_OVERVIEW_STRIP(widget);
    gboolean is_on_rate = bv_viewer_page(self->viewer)->review && y < BV_RATE_HEIGHT;
    g_autofree char *text = g_strdup_printf(
        is_on_rate
            ? _("Go to %s\nSuggested events a minute: the accepted ones in the colour of marks, "
                "and the undecided in purple")
            : _("Go to %s\nThe whole recording’s spectrum: 0.5 Hz at the bottom, 30 Hz at the top, "
                "brighter for more power"),
        bv_clock_text(bv_viewer_page(self->viewer)->clock, time_at(self, x), 0).text);
    gtk_tooltip_set_text(tooltip, text);
    return TRUE;
}

void bv_overview_strip_attach(BvOverviewStrip *self, BvViewer *viewer)
{
    self->viewer = g_object_ref(viewer);
    start_afresh(self);
    g_signal_connect_object(viewer, "changed", G_CALLBACK(on_viewer_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(bv_viewer_document(viewer), "recording-changed",
                            G_CALLBACK(start_afresh), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(bv_viewer_document(viewer), "grown", G_CALLBACK(on_grown), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_after(self, "map", G_CALLBACK(catch_up), NULL);
}

static void dispose(GObject *object)
{
    BvOverviewStrip *self = BV_OVERVIEW_STRIP(object);
    g_clear_pointer(&self->overview, bv_overview_unref);
    bv_canvas_clear(&self->canvas);
    g_clear_object(&self->viewer);
    G_OBJECT_CLASS(bv_overview_strip_parent_class)->dispose(object);
}

static void bv_overview_strip_class_init(BvOverviewStripClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    GTK_WIDGET_CLASS(class)->query_tooltip = query_tooltip;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void bv_overview_strip_init(BvOverviewStrip *self)
{
    gpointer drag = bv_add_controller(self, gtk_gesture_drag_new());
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag), self);
    gtk_widget_set_size_request(GTK_WIDGET(self), -1, HEIGHT);
    gtk_widget_set_has_tooltip(GTK_WIDGET(self), TRUE);
}
