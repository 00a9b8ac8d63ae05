#include "app/traces/trace-view.h"

#include "app/jobs.h"
#include "app/toolkit/canvas.h"
#include "app/traces/trace-input.h"
#include "base/error.h"
#include "render/label.h"

#define LONGEST_MEASURED_S 300 /* it is measured again and again during a drag */
#define POINTER_REACH 260      /* pixels that a tag or a card may stand out from its pointer */

struct _BvTraceView {
    GtkWidget parent;
    BvViewer *viewer;
    BvCanvas canvas;
    GtkAdjustment *rows;
    gboolean is_fitting; /* `rows` to the page */
    GtkWidget *scrollbar;
    BvBeam *drawn_beam; /* held, so that no later beam can have its address */
    char *drawn_hint;
    BvJob *measuring;
    gboolean is_measured; /* `measurement`, which may be NULL, is of the present traces */
    BvMeasurement *measurement;
    BvInterval measured;
    int measured_row;
};

G_DEFINE_FINAL_TYPE(BvTraceView, bv_trace_view, GTK_TYPE_WIDGET)

static void draw(GtkWidget *widget, cairo_t *cr)
{
    BvTraceView *self = BV_TRACE_VIEW(widget);
    const BvPage *page = bv_viewer_page(self->viewer);
    g_autoptr(GError) error = NULL;
    BvBeam *beam = bv_viewer_beam(self->viewer)->beam;
    g_clear_pointer(&self->drawn_beam, bv_beam_unref);
    self->drawn_beam = beam ? bv_beam_ref(beam) : NULL;
    g_free(self->drawn_hint);
    self->drawn_hint = g_strdup(page->lanes_hint);
    bv_page_draw(cr, page, &error);
    const char *problem = error ? error->message
                          : page->montage->wiring->recording->n_channels == 0
                              ? _("The file holds annotations, but no signals. F9 lists them.")
                              : NULL;
    if (problem)
        bv_label(cr, problem, page->width / 2, page->height / 3,
                 (BvLabelStyle){15, page->palette->warning, 0.5, 0.5, page->width * 0.7, TRUE, TRUE,
                                &page->palette->paper});
}

typedef struct {
    BvMontage *montage;
    int row;
    BvFilterSettings filters;
    BvInterval interval;
} Job;

static void free_job(gpointer job)
{
    bv_montage_unref(((Job *)job)->montage);
    g_free(job);
}

static gpointer measure(gpointer data, const BvProgress *progress, GError **error)
{
    const Job *job = data;
    return bv_measure(job->montage, job->row, job->filters, job->interval, progress->cancellable,
                      error);
}

static void on_measured(gpointer owner, BvJobOutcome *outcome)
{
    BvTraceView *self = owner;
    const Job *job = outcome->data;
    g_free(self->measurement);
    self->measurement = g_steal_pointer(&outcome->result);
    self->measured = job->interval;
    self->measured_row = job->row;
    self->is_measured = TRUE;
    gtk_widget_queue_draw(owner);
}

/* During a drag, the last one stands in until the next has come. A processed row has none: the
 * figures would be of a trace that is not shown. */
static const BvMeasurement *measure_selection(BvTraceView *self)
{
    const BvPage *page = bv_viewer_page(self->viewer);
    int row = bv_viewer_selected_row(self->viewer);
    if (row < 0 || bv_interval_length(page->selection) > LONGEST_MEASURED_S ||
        (page->mranc && bv_mranc_cancels(page->mranc, row)))
        return NULL;
    gboolean is_current = self->is_measured && row == self->measured_row &&
                          page->selection.from_s == self->measured.from_s &&
                          page->selection.to_s == self->measured.to_s;
    if (!is_current && !self->measuring) {
        Job *job = g_new(Job, 1);
        *job = (Job){bv_montage_ref((BvMontage *)page->montage), row,
                     bv_page_row_look(page, row).filters, page->selection};
        bv_job_start(&self->measuring, &(BvJobKind){measure, on_measured, free_job, g_free}, self,
                     job);
    }
    gboolean overlaps =
        bv_interval_length(bv_interval_overlap(page->selection, self->measured)) > 0;
    return row == self->measured_row && overlaps ? self->measurement : NULL;
}

/* The cursor and the selection are a node of their own, so that moving them leaves the canvas
 * alone. */
static void snapshot_pointers(BvTraceView *self, GtkSnapshot *snapshot)
{
    const BvPage *page = bv_viewer_page(self->viewer);
    BvPageLayout layout = bv_page_layout(page);
    BvInterval span =
        bv_interval_length(page->selection) > 0 ? page->selection : (BvInterval){NAN, NAN};
    span = (BvInterval){fmin(span.from_s, page->cursor_s), fmax(span.to_s, page->cursor_s)};
    if (!(span.to_s >= layout.time.from_s && span.from_s <= layout.time.to_s))
        return;
    double left = MAX(bv_page_x(&layout, span.from_s) - POINTER_REACH, 0),
           right = MIN(bv_page_x(&layout, span.to_s) + POINTER_REACH, page->width);
    cairo_t *cr = gtk_snapshot_append_cairo(
        snapshot,
        &GRAPHENE_RECT_INIT((float)floor(left), 0, (float)ceil(right - left), (float)page->height));
    bv_page_draw_pointers(cr, page);
    if (bv_interval_length(bv_interval_overlap(page->selection, layout.time)) > 0 &&
        measure_selection(self))
        bv_page_draw_measurement(cr, page, self->measured_row, self->measurement);
    cairo_destroy(cr);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    BvTraceView *self = BV_TRACE_VIEW(widget);
    bv_canvas_snapshot(widget, snapshot, &self->canvas, draw);
    snapshot_pointers(self, snapshot);
    gtk_widget_snapshot_child(widget, self->scrollbar, snapshot);
}

/* Projectors and virtual screens report no size, or nonsense. */
static double monitor_px_per_mm(GtkWidget *widget)
{
    GdkSurface *surface = gtk_native_get_surface(gtk_widget_get_native(widget));
    GdkMonitor *monitor =
        surface ? gdk_display_get_monitor_at_surface(gtk_widget_get_display(widget), surface)
                : NULL;
    if (!monitor || gdk_monitor_get_width_mm(monitor) <= 0)
        return BV_NOMINAL_PX_PER_MM;
    GdkRectangle geometry;
    gdk_monitor_get_geometry(monitor, &geometry);
    double px_per_mm = (double)MAX(geometry.width, geometry.height) /
                       MAX(gdk_monitor_get_width_mm(monitor), gdk_monitor_get_height_mm(monitor));
    return px_per_mm > 1.5 && px_per_mm < 10 ? px_per_mm : BV_NOMINAL_PX_PER_MM;
}

/* The adjustment counts rows. */
static void fit_scrollbar(BvTraceView *self)
{
    const BvPage *page = bv_viewer_page(self->viewer);
    BvPageLayout layout = bv_page_layout(page);
    double seen = layout.rows.height / layout.pitch;
    self->is_fitting = TRUE;
    gtk_adjustment_configure(self->rows, page->scroll, 0, seen + layout.most_scroll,
                             MIN(3, layout.rows_a_turn), layout.rows_a_turn, seen);
    self->is_fitting = FALSE;
}

static void size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    BvTraceView *self = BV_TRACE_VIEW(widget);
    bv_viewer_set_size(self->viewer, width, height, monitor_px_per_mm(widget));
    BvPageLayout layout = bv_page_layout(bv_viewer_page(self->viewer));
    fit_scrollbar(self);
    GtkRequisition bar;
    gtk_widget_set_child_visible(self->scrollbar, layout.most_scroll > 0);
    gtk_widget_get_preferred_size(self->scrollbar, &bar, NULL);
    bv_viewer_set_right_margin(self->viewer, layout.most_scroll > 0 ? bar.width : 0);
    gtk_widget_size_allocate(self->scrollbar,
                             &(GtkAllocation){width - bar.width, (int)layout.rows.y, bar.width,
                                              MAX((int)layout.rows.height - 12, bar.height)},
                             -1);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child;
         child = gtk_widget_get_next_sibling(child))
        if (GTK_IS_POPOVER(child))
            gtk_popover_present(GTK_POPOVER(child));
}

static void on_changed(BvTraceView *self, BvChange change)
{
    const BvPage *page = bv_viewer_page(self->viewer);
    if (gtk_adjustment_get_value(self->rows) != page->scroll)
        fit_scrollbar(self);
    if (change & BV_CHANGED_TRACES) /* its row may now be another */
        g_clear_pointer(&self->measurement, g_free);
    if (change & (BV_CHANGED_TRACES | BV_CHANGED_RECORDING)) {
        bv_job_cancel(&self->measuring);
        self->is_measured = FALSE;
        gtk_widget_queue_allocate(GTK_WIDGET(self));
    }
    gtk_widget_queue_draw(GTK_WIDGET(self));
    if (change & ~(BV_CHANGED_POINTERS | BV_CHANGED_CHOICE | BV_CHANGED_BEAM) ||
        page->beam != self->drawn_beam || g_strcmp0(page->lanes_hint, self->drawn_hint) != 0)
        bv_canvas_invalidate(GTK_WIDGET(self), &self->canvas);
}

static void on_scrolled(BvTraceView *self)
{
    if (!self->is_fitting)
        bv_viewer_set_scroll(self->viewer, gtk_adjustment_get_value(self->rows));
}

void bv_trace_view_attach(BvTraceView *self, BvViewer *viewer)
{
    self->viewer = g_object_ref(viewer);
    g_signal_connect_object(viewer, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->rows, "value-changed", G_CALLBACK(on_scrolled), self,
                            G_CONNECT_SWAPPED);
    bv_trace_input_install(GTK_WIDGET(self), viewer, self->rows);
}

static void dispose(GObject *object)
{
    BvTraceView *self = BV_TRACE_VIEW(object);
    g_clear_object(&self->viewer);
    bv_canvas_clear(&self->canvas);
    g_clear_pointer(&self->drawn_beam, bv_beam_unref);
    g_clear_pointer(&self->drawn_hint, g_free);
    g_clear_pointer(&self->measurement, g_free);
    bv_unparent_children(self);
    G_OBJECT_CLASS(bv_trace_view_parent_class)->dispose(object);
}

static void bv_trace_view_class_init(BvTraceViewClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    widget_class->snapshot = snapshot;
    widget_class->size_allocate = size_allocate;
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
}

static void bv_trace_view_init(BvTraceView *self)
{
    self->rows = gtk_adjustment_new(0, 0, 0, 0, 0, 0);
    self->scrollbar = gtk_scrollbar_new(GTK_ORIENTATION_VERTICAL, self->rows);
    gtk_widget_set_parent(self->scrollbar, GTK_WIDGET(self));
    gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
    gtk_widget_set_overflow(GTK_WIDGET(self), GTK_OVERFLOW_HIDDEN);
}
