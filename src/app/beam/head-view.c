#include "app/beam/head-view.h"

#include "anatomy/template.h"
#include "app/jobs.h"
#include "app/toolkit/canvas.h"
#include "render/head-views.h"

#define LEAST_HEIGHT 104

struct _BvHeadView {
    GtkWidget parent;
    BvViewer *viewer;
    BvCanvas canvas;
    BvJob *reading;
    gboolean has_asked; /* for this wiring's backdrop */
    int view;
    double start_x, start_y;
    gboolean is_turning;
};

G_DEFINE_FINAL_TYPE(BvHeadView, bv_head_view, GTK_TYPE_WIDGET)

static BvRect bounds_of(BvHeadView *self)
{
    return (BvRect){0, 0, gtk_widget_get_width(GTK_WIDGET(self)),
                    gtk_widget_get_height(GTK_WIDGET(self))};
}

static BvHeadScene scene_of(BvHeadView *self)
{
    const BvBeamState *state = bv_viewer_beam(self->viewer);
    BvHeadScene scene = state->beam ? bv_head_scene_of_beam(state->beam) : (BvHeadScene){0};
    scene.wiring = bv_document_wiring(bv_viewer_document(self->viewer));
    if (!state->is_pinned)
        return scene;
    /* The aim follows a drag at once, and the beam a moment later. */
    return (BvHeadScene){scene.wiring, scene.estimate, TRUE, state->aim.place,
                         bv_vec3_length(state->aim.orientation) > 0 ? state->aim.orientation
                                                                    : scene.orientation};
}

static void draw(GtkWidget *widget, cairo_t *cr)
{
    BvHeadView *self = BV_HEAD_VIEW(widget);
    BvHeadScene scene = scene_of(self);
    bv_head_views_draw(cr, &scene, bounds_of(self), bv_viewer_page(self->viewer)->palette);
}

static gpointer read_backdrop(gpointer wiring, const BvProgress *progress, GError **error)
{
    bv_backdrop_of(wiring, TRUE);
    return NULL;
}

static void on_backdrop_read(gpointer self, BvJobOutcome *outcome)
{
    bv_canvas_invalidate(self, &BV_HEAD_VIEW(self)->canvas);
}

/* Not before the first frame, which it would slow. Outlines are drawn until it has been read. */
static void start_reading_backdrop(BvHeadView *self)
{
    BvWiring *wiring = bv_document_wiring(bv_viewer_document(self->viewer));
    if (!self->has_asked && !bv_backdrop_of(wiring, FALSE).image)
        bv_job_start(&self->reading,
                     &(BvJobKind){read_backdrop, on_backdrop_read, (GDestroyNotify)bv_wiring_unref},
                     self, bv_wiring_ref(wiring));
    self->has_asked = TRUE;
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    bv_canvas_snapshot(widget, snapshot, &BV_HEAD_VIEW(widget)->canvas, draw);
    start_reading_backdrop(BV_HEAD_VIEW(widget));
}

static void on_drag(BvHeadView *self, double dx, double dy)
{
    BvHeadScene scene = scene_of(self);
    double x = self->start_x + dx, y = self->start_y + dy;
    if (self->is_turning)
        bv_beam_runner_turn(bv_viewer_runner(self->viewer),
                            bv_head_views_turn(&scene, bounds_of(self), self->view, x, y));
    else
        bv_beam_runner_pin_place(bv_viewer_runner(self->viewer),
                                 bv_head_views_move(&scene, bounds_of(self), self->view, x, y));
}

static void on_drag_begin(BvHeadView *self, double x, double y)
{
    BvHeadScene scene = scene_of(self);
    self->view = bv_head_views_pick(bounds_of(self), x);
    self->start_x = x;
    self->start_y = y;
    self->is_turning = bv_head_views_hit_handle(&scene, bounds_of(self), self->view, x, y);
    if (!self->is_turning)
        on_drag(self, 0, 0);
}

static void on_motion(BvHeadView *self, double x, double y)
{
    BvHeadScene scene = scene_of(self);
    gboolean is_on_handle = bv_head_views_hit_handle(&scene, bounds_of(self),
                                                     bv_head_views_pick(bounds_of(self), x), x, y);
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), is_on_handle ? "grab" : "crosshair");
}

static gboolean on_query_tooltip(BvHeadView *self, int x, int y, gboolean is_keyboard,
                                 GtkTooltip *tooltip)
{
    const char *problem = scene_of(self).wiring->contacts ? NULL : bv_template_problem();
    const char *usual = gtk_widget_get_tooltip_text(GTK_WIDGET(self));
    g_autofree char *text = g_strjoin("\n", problem ? problem : "", usual, NULL);
    gtk_tooltip_set_text(tooltip, text);
    return problem != NULL;
}

static void on_changed(BvHeadView *self, BvChange change)
{
    if (change & BV_CHANGED_RECORDING)
        self->has_asked = FALSE;
    if (change & (BV_CHANGED_BEAM | BV_CHANGED_TRACES | BV_CHANGED_RECORDING))
        bv_canvas_invalidate(GTK_WIDGET(self), &self->canvas);
}

void bv_head_view_attach(BvHeadView *self, BvViewer *viewer)
{
    self->viewer = g_object_ref(viewer);
    g_signal_connect_object(viewer, "changed", G_CALLBACK(on_changed), self, G_CONNECT_SWAPPED);
}

static GtkSizeRequestMode get_request_mode(GtkWidget *widget)
{
    return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

/* A wider panel gives the heads more room. */
static void measure(GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum,
                    int *natural, int *minimum_baseline, int *natural_baseline)
{
    *minimum = orientation == GTK_ORIENTATION_VERTICAL ? LEAST_HEIGHT : 3 * (LEAST_HEIGHT - 16);
    *natural = orientation == GTK_ORIENTATION_VERTICAL
                   ? CLAMP(for_size * 3 / 10, LEAST_HEIGHT, 2 * LEAST_HEIGHT)
                   : *minimum;
}

static void dispose(GObject *object)
{
    g_clear_object(&BV_HEAD_VIEW(object)->viewer);
    bv_canvas_clear(&BV_HEAD_VIEW(object)->canvas);
    G_OBJECT_CLASS(bv_head_view_parent_class)->dispose(object);
}

static void bv_head_view_class_init(BvHeadViewClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    GTK_WIDGET_CLASS(class)->measure = measure;
    GTK_WIDGET_CLASS(class)->get_request_mode = get_request_mode;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void bv_head_view_init(BvHeadView *self)
{
    gpointer drag = bv_add_controller(self, gtk_gesture_drag_new());
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag), self);
    g_signal_connect_swapped(bv_add_controller(self, gtk_event_controller_motion_new()), "motion",
                             G_CALLBACK(on_motion), self);
    g_signal_connect(self, "query-tooltip", G_CALLBACK(on_query_tooltip), NULL);
}
