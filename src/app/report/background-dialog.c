#include "app/report/background-dialog.h"

#include "app/files/export-dialog.h"
#include "app/toolkit/processed-label.h"
#include "app/toolkit/theme.h"
#include "app/toolkit/widgets.h"
#include "base/error.h"
#include "notebook/work-report.h"
#include "report/ongoing-figure.h"
#include "report/ongoing-wording.h"

#define BV_TYPE_BACKGROUND_DIALOG (bv_background_dialog_get_type())
G_DECLARE_FINAL_TYPE(BvBackgroundDialog, bv_background_dialog, BV, BACKGROUND_DIALOG, AdwWindow)

struct _BvBackgroundDialog {
    AdwWindow parent;
    BvViewer *viewer;
    BvInterval selection;
    BvOngoingFigure figure; /* it owns `ongoing`, which is NULL until it is measured */
    BvDisc *disc;
    BvJob *measuring;

    GtkToggleButton *of_selection, *bands[BV_N_NAMED_BANDS];
    GtkStack *stack;
    GtkProgressBar *bar;
    AdwStatusPage *problem;
    GtkLabel *rhythm, *sides, *basis, *processed;
    GtkDrawingArea *area;
    GtkBox *band_buttons;
    GtkEditable *range;
    GtkWidget *export_button, *report_button;
};

G_DEFINE_FINAL_TYPE(BvBackgroundDialog, bv_background_dialog, ADW_TYPE_WINDOW)

static BvOngoingFigure figure_of(BvBackgroundDialog *self)
{
    BvOngoingFigure figure = self->figure;
    figure.clock = bv_viewer_page(self->viewer)->clock;
    return figure;
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer dialog)
{
    BvBackgroundDialog *self = dialog;
    if (self->figure.ongoing)
        bv_ongoing_draw(cr, &self->figure, self->disc, (BvRect){0, 0, width, height},
                        bv_theme_palette());
}

static void show_band(BvBackgroundDialog *self, BvBand band)
{
    self->figure.band = band;
    if (!self->figure.ongoing)
        return;
    g_autofree char *sides = bv_ongoing_say_sides(self->figure.ongoing, band);
    gtk_label_set_label(self->sides, sides ? sides : "");
    gtk_widget_queue_draw(GTK_WIDGET(self->area));
}

static void on_band(BvBackgroundDialog *self, GtkToggleButton *button)
{
    for (int i = 0; i < BV_N_NAMED_BANDS; i++) {
        if (self->bands[i] == button && gtk_toggle_button_get_active(button)) {
            gtk_editable_set_text(self->range, "");
            show_band(self, bv_named_bands[i]);
        }
    }
}

static void on_range(BvBackgroundDialog *self)
{
    const char *text = gtk_editable_get_text(self->range);
    BvBand band;
    gboolean is_band = *text && bv_band_parse(text, &band, NULL);
    bv_set_css_class(self->range, "error", *text && !is_band);
    if (!is_band)
        return;
    for (int i = 0; i < BV_N_NAMED_BANDS; i++)
        gtk_toggle_button_set_active(self->bands[i], FALSE);
    show_band(self, band);
}

typedef struct {
    BvWiring *wiring;
    BvFilterSettings filters;
    BvInterval interval;
    GPtrArray *marks;
} Job;

static void free_job(gpointer data)
{
    Job *job = data;
    bv_wiring_unref(job->wiring);
    g_ptr_array_unref(job->marks);
    g_free(job);
}

static gpointer measure(gpointer data, const BvProgress *progress, GError **error)
{
    const Job *job = data;
    return bv_ongoing_measure(job->wiring, job->filters, job->interval, job->marks, progress,
                              error);
}

/* Takes `ongoing`, which may be NULL. */
static void keep(BvBackgroundDialog *self, BvOngoing *ongoing)
{
    if (self->figure.ongoing)
        bv_ongoing_unref((BvOngoing *)self->figure.ongoing);
    g_clear_pointer(&self->disc, bv_disc_free);
    self->figure.ongoing = ongoing;
    self->disc = ongoing ? bv_disc_new(ongoing->wiring) : NULL;
}

static void show_page(BvBackgroundDialog *self, const char *name)
{
    gtk_stack_set_visible_child_name(self->stack, name);
    gtk_widget_set_sensitive(self->export_button, self->figure.ongoing != NULL);
    gtk_widget_set_sensitive(self->report_button, self->figure.ongoing != NULL);
}

static void on_measured(gpointer dialog, BvJobOutcome *outcome)
{
    BvBackgroundDialog *self = dialog;
    keep(self, g_steal_pointer(&outcome->result));
    const BvOngoing *ongoing = self->figure.ongoing;
    show_page(self, ongoing ? "result" : "problem");
    if (!ongoing) {
        g_autofree char *cause = g_markup_printf_escaped("%s.", outcome->error->message);
        adw_status_page_set_description(self->problem, cause);
        return;
    }
    g_autofree char *rhythm = bv_ongoing_say_rhythm(ongoing),
                    *basis = bv_ongoing_say_basis(ongoing, figure_of(self).clock);
    g_autofree char *notes = g_strjoin(" ", basis, bv_ongoing_explain_sides(), NULL);
    gtk_label_set_label(self->rhythm, rhythm);
    gtk_label_set_label(self->basis, notes);
    bv_processed_label_set(self->processed, ongoing->filters);
    show_band(self, self->figure.band);
}

static void show_progress(gpointer self, double share)
{
    gtk_progress_bar_set_fraction(BV_BACKGROUND_DIALOG(self)->bar, share);
}

static void start_measuring(BvBackgroundDialog *self)
{
    static const BvJobKind kind = {measure, on_measured, free_job, (GDestroyNotify)bv_ongoing_unref,
                                   show_progress};
    if (!self->viewer)
        return;
    const BvPage *page = bv_viewer_page(self->viewer);
    Job *job = g_new(Job, 1);
    *job = (Job){bv_wiring_ref(page->montage->wiring), page->filters,
                 gtk_toggle_button_get_active(self->of_selection) ? self->selection
                                                                  : (BvInterval){0, INFINITY},
                 bv_work_marks(bv_document_work(bv_viewer_document(self->viewer)))};
    keep(self, NULL);
    show_progress(self, 0);
    show_page(self, "measuring");
    bv_job_start(&self->measuring, &kind, self, job);
}

static gboolean hold_picture(gpointer dialog, BvExportChoice choice, BvPicture *picture,
                             BvHoldings *holdings, GError **error)
{
    BvOngoingFigure figure = figure_of(dialog);
    if (!figure.ongoing)
        return bv_fail(error, BV_ERROR_INPUT, _("The background has not been measured"));
    figure.names_patient = choice.names_patient;
    BV_HOLD_REF(holdings, bv_ongoing, figure.ongoing);
    BV_HOLD_REF(holdings, g_date_time, figure.clock);
    *picture = bv_ongoing_picture(bv_hold_copy(holdings, &figure, sizeof figure));
    return TRUE;
}

static char *suggest_name(gpointer dialog, int subject)
{
    return g_strdup(_("background"));
}

static void on_export(BvBackgroundDialog *self)
{
    g_autoptr(GtkStringList) titles =
        gtk_string_list_new((const char *[]){_("Background Activity"), NULL});
    bv_exporter_ask(&(BvExporter){self, self->viewer, hold_picture, suggest_name}, titles, 0,
                    GTK_WIDGET(self));
}

static void on_report(BvBackgroundDialog *self)
{
    BvDocument *document = bv_viewer_document(self->viewer);
    gboolean is_selected = gtk_toggle_button_get_active(self->of_selection);
    bv_work_set_report_background(bv_document_work(document),
                                  is_selected ? self->selection : (BvInterval){0}, FALSE);
    bv_document_commit(document);
    bv_viewer_tell(self->viewer,
                   is_selected
                       ? _("The report will measure the background in this selection")
                       : _("The report will measure the background in the whole recording"));
    gtk_window_destroy(GTK_WINDOW(self));
}

void bv_background_dialog_present(BvReadingView *view)
{
    BvBackgroundDialog *self = g_object_new(BV_TYPE_BACKGROUND_DIALOG, "transient-for",
                                            gtk_widget_get_root(GTK_WIDGET(view)), NULL);
    BvViewer *viewer = bv_reading_view_viewer(view);
    BvMapSettings look = bv_map_model_layout(bv_reading_view_maps(view))->maps[0];
    self->figure.style = look.style;
    self->figure.interpolation = look.interpolation;
    self->selection = bv_viewer_page(viewer)->selection;
    gboolean has_selection = bv_interval_length(self->selection) > 0;
    gtk_widget_set_sensitive(GTK_WIDGET(self->of_selection), has_selection);
    gtk_toggle_button_set_active(self->of_selection, has_selection);
    self->viewer = g_object_ref(viewer);
    start_measuring(self);
    gtk_window_present(GTK_WINDOW(self));
}

static void dispose(GObject *object)
{
    BvBackgroundDialog *self = BV_BACKGROUND_DIALOG(object);
    keep(self, NULL);
    g_clear_object(&self->viewer);
    G_OBJECT_CLASS(bv_background_dialog_parent_class)->dispose(object);
}

static void bv_background_dialog_class_init(BvBackgroundDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/background-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, BvBackgroundDialog, of_selection);
    gtk_widget_class_bind_template_child(widget_class, BvBackgroundDialog, stack);
    gtk_widget_class_bind_template_child(widget_class, BvBackgroundDialog, bar);
    gtk_widget_class_bind_template_child(widget_class, BvBackgroundDialog, problem);
    gtk_widget_class_bind_template_child(widget_class, BvBackgroundDialog, rhythm);
    gtk_widget_class_bind_template_child(widget_class, BvBackgroundDialog, sides);
    gtk_widget_class_bind_template_child(widget_class, BvBackgroundDialog, basis);
    gtk_widget_class_bind_template_child(widget_class, BvBackgroundDialog, processed);
    gtk_widget_class_bind_template_child(widget_class, BvBackgroundDialog, area);
    gtk_widget_class_bind_template_child(widget_class, BvBackgroundDialog, band_buttons);
    gtk_widget_class_bind_template_child(widget_class, BvBackgroundDialog, range);
    gtk_widget_class_bind_template_child(widget_class, BvBackgroundDialog, export_button);
    gtk_widget_class_bind_template_child(widget_class, BvBackgroundDialog, report_button);
    gtk_widget_class_bind_template_callback(widget_class, start_measuring);
    gtk_widget_class_bind_template_callback(widget_class, on_range);
    gtk_widget_class_bind_template_callback(widget_class, on_export);
    gtk_widget_class_bind_template_callback(widget_class, on_report);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void bv_background_dialog_init(BvBackgroundDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_drawing_area_set_draw_func(self->area, draw, self, NULL);
    for (int i = 0; i < BV_N_NAMED_BANDS; i++) {
        GtkWidget *button = gtk_toggle_button_new_with_label(_(bv_band_choices[i].title));
        self->bands[i] = GTK_TOGGLE_BUTTON(button);
        gtk_toggle_button_set_group(self->bands[i], i ? self->bands[0] : NULL);
        g_signal_connect_swapped(button, "toggled", G_CALLBACK(on_band), self);
        gtk_box_append(self->band_buttons, button);
    }
    gtk_toggle_button_set_active(self->bands[BV_ALPHA], TRUE);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                            G_CALLBACK(gtk_widget_queue_draw), self->area, G_CONNECT_SWAPPED);
    /* Closing only hides a window that is still held. */
    g_signal_connect_swapped(self, "unrealize", G_CALLBACK(bv_job_cancel), &self->measuring);
}
