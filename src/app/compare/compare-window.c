#include "app/compare/compare-window.h"

#include "app/compare/compare-choices.h"
#include "app/compare/compare-job.h"
#include "app/files/export-dialog.h"
#include "app/toolkit/prompt.h"
#include "app/toolkit/toast.h"
#include "base/error.h"
#include "render/comparison.h"
#include "stimulation/summary.h"

#define WINDOW_KEY "bv-compare-window"

struct _BvCompareWindow {
    AdwWindow parent;
    BvReadingView *view; /* weak */
    BvViewer *viewer;
    BvCompareChoices *choices;
    GtkStack *pages;
    AdwStatusPage *status;
    BvToast *toast;
    GtkWidget *compare_button, *cancel_button, *export_button, *mark_button, *drawing;
    GtkProgressBar *progress;
    GtkLabel *verdict, *details, *warnings, *method;
    BvJob *job;
    BvComparison *result;
};

G_DEFINE_FINAL_TYPE(BvCompareWindow, bv_compare_window, ADW_TYPE_WINDOW)

const BvComparison *bv_compare_window_result(BvCompareWindow *self)
{
    return self->result;
}

static void forget_work(BvCompareWindow *self)
{
    bv_job_cancel(&self->job);
    g_clear_pointer(&self->result, bv_comparison_unref);
}

static void show_page(BvCompareWindow *self, const char *name)
{
    gtk_stack_set_visible_child_name(self->pages, name);
    gtk_widget_set_sensitive(self->export_button, self->result != NULL);
    gtk_widget_set_visible(self->mark_button, self->result && self->result->found_marks);
}

static void show_status(BvCompareWindow *self, const char *title, const char *description)
{
    g_autofree char *plain = g_markup_escape_text(description, -1);
    forget_work(self);
    adw_status_page_set_title(self->status, title);
    adw_status_page_set_description(self->status, plain);
    show_page(self, "status");
}

/* A result is never shown under other choices than its own. */
static void start_over(BvCompareWindow *self)
{
    BvCompareRequest request;
    gboolean has_groups = bv_compare_choices_get(self->choices, &request);
    gtk_widget_set_visible(self->compare_button, has_groups);
    if (has_groups)
        show_status(self, _("Do They Come from One Place?"),
                    _("Each event is placed on its own, so each group becomes a cloud of places."));
    else
        show_status(self, _("Two Groups Are Needed"),
                    _("A group is the marks that share one text. Mark some events of each kind in "
                      "the traces."));
}

static void on_cancel(BvCompareWindow *self)
{
    start_over(self);
    gtk_widget_grab_focus(self->compare_button);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    BvCompareWindow *self = data;
    if (self->result)
        bv_comparison_draw(cr, self->result, (BvRect){0, 0, width, height},
                           bv_viewer_page(self->viewer)->palette);
}

static void show_result(BvCompareWindow *self)
{
    const BvComparison *result = self->result;
    g_autofree char *verdict = bv_comparison_verdict(result),
                    *details = bv_comparison_describe_groups(result),
                    *warnings = bv_comparison_join_warnings(result),
                    *method = bv_comparison_describe_method(result);
    gtk_label_set_text(self->verdict, verdict);
    gtk_label_set_text(self->details, details);
    gtk_label_set_text(self->warnings, warnings);
    gtk_label_set_text(self->method, method);
    gtk_widget_set_visible(GTK_WIDGET(self->warnings), *warnings != '\0');
    gtk_widget_queue_draw(self->drawing);
    show_page(self, "result");
}

static void on_done(gpointer owner, BvJobOutcome *outcome)
{
    BvCompareWindow *self = owner;
    if (!outcome->result) {
        show_status(self, _("Cannot Compare"), outcome->error->message);
        gtk_widget_grab_focus(self->compare_button);
        return;
    }
    self->result = g_steal_pointer(&outcome->result);
    show_result(self);
    gtk_widget_grab_focus(self->export_button);
}

static void show_progress(gpointer self, double share)
{
    gtk_progress_bar_set_fraction(BV_COMPARE_WINDOW(self)->progress, share);
}

static void start(gpointer data, const char *template_path)
{
    BvCompareWindow *self = data;
    BvCompareRequest request;
    if (!self->viewer || !bv_compare_choices_get(self->choices, &request))
        return;
    forget_work(self);
    bv_compare_job_start(&self->job, self->viewer, request, template_path, on_done, show_progress,
                         self);
    show_progress(self, 0);
    show_page(self, "working");
    gtk_widget_grab_focus(self->cancel_button);
}

static void on_compare(BvCompareWindow *self)
{
    BvCompareRequest request;
    if (!bv_compare_choices_get(self->choices, &request))
        return;
    if (request.template_choice == BV_TEMPLATE_GIVEN)
        bv_choose_file(self, _("Choose a Template"), NULL, NULL, start, self);
    else if (request.template_choice == BV_TEMPLATE_EVENT &&
             isnan(bv_viewer_page(self->viewer)->cursor_s))
        show_status(self, _("Cannot Compare"),
                    _("Click an event in the traces first, to serve as the template"));
    else
        start(self, NULL);
}

static gboolean hold(gpointer owner, BvExportChoice choice, BvPicture *picture,
                     BvHoldings *holdings, GError **error)
{
    BvComparisonFigure figure = {BV_COMPARE_WINDOW(owner)->result, choice.names_patient};
    if (!figure.comparison)
        return bv_fail(error, BV_ERROR_INPUT, _("There is no result to export"));
    BV_HOLD_REF(holdings, bv_comparison, figure.comparison);
    *picture = bv_comparison_picture(bv_hold_copy(holdings, &figure, sizeof figure));
    return TRUE;
}

static char *suggest_name(gpointer owner, int subject)
{
    return g_strdup("comparison");
}

static void on_export(BvCompareWindow *self)
{
    g_autoptr(GtkStringList) titles =
        gtk_string_list_new((const char *const[]){gtk_window_get_title(GTK_WINDOW(self)), NULL});
    bv_exporter_ask(&(BvExporter){self, self->viewer, hold, suggest_name}, titles, 0,
                    GTK_WIDGET(self));
}

static void on_mark(BvCompareWindow *self)
{
    BvDocument *document = bv_viewer_document(self->viewer);
    guint count = bv_work_import_marks(bv_document_work(document), self->result->found_marks);
    g_autofree char *message =
        g_strdup_printf(ngettext("%u mark added", "%u marks added", count), count);
    bv_document_commit(document);
    bv_toast_show(self->toast, message);
}

static void on_viewer_changed(BvCompareWindow *self, BvChange changes)
{
    if (!self->viewer)
        return;
    if (changes & (BV_CHANGED_MARKS | BV_CHANGED_RECORDING))
        bv_compare_choices_fill(self->choices, bv_viewer_document(self->viewer));
    if (changes & BV_CHANGED_TRACES)
        gtk_widget_queue_draw(self->drawing);
}

void bv_compare_window_present(BvReadingView *view)
{
    BvCompareWindow *self = g_object_get_data(G_OBJECT(view), WINDOW_KEY);
    if (!self) {
        self = g_object_new(BV_TYPE_COMPARE_WINDOW, "transient-for",
                            gtk_widget_get_root(GTK_WIDGET(view)), NULL);
        g_set_weak_pointer(&self->view, view);
        g_object_set_data(G_OBJECT(view), WINDOW_KEY, self);
        self->viewer = g_object_ref(bv_reading_view_viewer(view));
        BvDocument *document = bv_viewer_document(self->viewer);
        g_signal_connect_object(view, "unrealize", G_CALLBACK(gtk_window_destroy), self,
                                G_CONNECT_SWAPPED);
        g_signal_connect_object(self->viewer, "changed", G_CALLBACK(on_viewer_changed), self,
                                G_CONNECT_SWAPPED);
        g_signal_connect_object(document, "recording-changed", G_CALLBACK(start_over), self,
                                G_CONNECT_SWAPPED);
        bv_compare_choices_fill(self->choices, document);
        gtk_widget_grab_focus(self->compare_button);
    }
    gtk_window_present(GTK_WINDOW(self));
}

/* A file chooser may keep the window itself alive after it has closed. */
static void let_go(BvCompareWindow *self)
{
    forget_work(self);
    if (self->view)
        g_object_set_data(G_OBJECT(self->view), WINDOW_KEY, NULL);
    if (self->viewer)
        g_signal_handlers_disconnect_by_data(bv_viewer_document(self->viewer), self);
    g_clear_weak_pointer(&self->view);
    g_clear_object(&self->viewer);
}

static void bv_compare_window_class_init(BvCompareWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(BV_TYPE_TOAST);
    g_type_ensure(BV_TYPE_COMPARE_CHOICES);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/compare-window.ui");
    gtk_widget_class_bind_template_child(widget_class, BvCompareWindow, choices);
    gtk_widget_class_bind_template_child(widget_class, BvCompareWindow, pages);
    gtk_widget_class_bind_template_child(widget_class, BvCompareWindow, status);
    gtk_widget_class_bind_template_child(widget_class, BvCompareWindow, toast);
    gtk_widget_class_bind_template_child(widget_class, BvCompareWindow, compare_button);
    gtk_widget_class_bind_template_child(widget_class, BvCompareWindow, cancel_button);
    gtk_widget_class_bind_template_child(widget_class, BvCompareWindow, export_button);
    gtk_widget_class_bind_template_child(widget_class, BvCompareWindow, mark_button);
    gtk_widget_class_bind_template_child(widget_class, BvCompareWindow, drawing);
    gtk_widget_class_bind_template_child(widget_class, BvCompareWindow, progress);
    gtk_widget_class_bind_template_child(widget_class, BvCompareWindow, verdict);
    gtk_widget_class_bind_template_child(widget_class, BvCompareWindow, details);
    gtk_widget_class_bind_template_child(widget_class, BvCompareWindow, warnings);
    gtk_widget_class_bind_template_child(widget_class, BvCompareWindow, method);
    gtk_widget_class_bind_template_callback(widget_class, start_over);
    gtk_widget_class_bind_template_callback(widget_class, on_compare);
    gtk_widget_class_bind_template_callback(widget_class, on_cancel);
    gtk_widget_class_bind_template_callback(widget_class, on_export);
    gtk_widget_class_bind_template_callback(widget_class, on_mark);
    gtk_widget_class_bind_template_callback(widget_class, let_go);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void bv_compare_window_init(BvCompareWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->drawing), draw, self, NULL);
}
