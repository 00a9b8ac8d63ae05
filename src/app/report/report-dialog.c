#include "app/report/report-dialog.h"

#include "app/files/writing.h"
#include "app/toolkit/prompt.h"
#include "base/error.h"
#include "notebook/decisions.h"
#include "report/report.h"

#define BV_TYPE_REPORT_DIALOG (bv_report_dialog_get_type())
G_DECLARE_FINAL_TYPE(BvReportDialog, bv_report_dialog, BV, REPORT_DIALOG, AdwWindow)

struct _BvReportDialog {
    AdwWindow parent;
    BvViewer *viewer;
    BvMapSettings look;
    GtkTextView *comment;
    GtkSwitch *patient;
    GtkSpinButton *examples;
    GtkLabel *summary;
    GtkWidget *choices, *save_button;
    GtkProgressBar *bar;
    BvJob *writing;
};

G_DEFINE_FINAL_TYPE(BvReportDialog, bv_report_dialog, ADW_TYPE_WINDOW)

/* Owns all that the request points to. */
typedef struct {
    BvReportRequest request;
    char *path;
} Job;

static void free_job(gpointer data)
{
    Job *job = data;
    bv_montage_unref((BvMontage *)job->request.montage);
    bv_head_unref(job->request.head);
    bv_work_unref(job->request.work);
    g_free((char *)job->request.comment);
    g_clear_pointer(&job->request.clock, g_date_time_unref);
    g_ptr_array_unref((GPtrArray *)job->request.warnings);
    g_free(job->path);
    g_free(job);
}

static BvWork *work_of(BvReportDialog *self)
{
    return bv_document_work(bv_viewer_document(self->viewer));
}

static char *typed_comment(BvReportDialog *self)
{
    char *text;
    g_object_get(gtk_text_view_get_buffer(self->comment), "text", &text, NULL);
    return text;
}

static void keep_comment(BvReportDialog *self)
{
    g_autofree char *typed = typed_comment(self), *saved = bv_work_comment(work_of(self));
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(self->comment);
    if (!gtk_text_buffer_get_modified(buffer) || g_str_equal(typed, saved))
        return;
    gtk_text_buffer_set_modified(buffer, FALSE);
    bv_work_set_comment(work_of(self), typed);
    bv_document_commit(bv_viewer_document(self->viewer));
}

static Job *job_for(BvReportDialog *self, const char *path)
{
    const BvPage *page = bv_viewer_page(self->viewer);
    gboolean is_letter = g_str_equal(gtk_paper_size_get_default(), GTK_PAPER_NAME_LETTER);
    Job *job = g_new(Job, 1);
    job->path = g_strdup(path);
    job->request = (BvReportRequest){
        .montage = bv_montage_ref((BvMontage *)page->montage),
        .filters = page->filters,
        .head = bv_head_ref(bv_viewer_head(self->viewer)),
        .work = bv_work_ref(work_of(self)),
        .comment = typed_comment(self),
        .names_patient = gtk_switch_get_active(self->patient),
        .examples = gtk_spin_button_get_value_as_int(self->examples),
        .mm_per_s = page->mm_per_s,
        .uv_per_mm = page->uv_per_mm,
        .is_positive_up = page->is_positive_up,
        .clock = page->clock ? g_date_time_ref(page->clock) : NULL,
        .style = self->look.style,
        .interpolation = self->look.interpolation,
        .paper = is_letter ? BV_PAPER_LETTER : BV_PAPER_A4,
        .warnings = bv_document_notices(bv_viewer_document(self->viewer)),
    };
    return job;
}

static gpointer write_report(gpointer data, const BvProgress *progress, GError **error)
{
    const Job *job = data;
    return bv_report_write(&job->request, job->path, progress, error);
}

static void show_progress(gpointer self, double share)
{
    gtk_progress_bar_set_fraction(BV_REPORT_DIALOG(self)->bar, share);
}

static void set_busy(BvReportDialog *self, gboolean is_busy)
{
    show_progress(self, 0);
    gtk_widget_set_visible(GTK_WIDGET(self->bar), is_busy);
    gtk_widget_set_visible(GTK_WIDGET(self->summary), !is_busy);
    gtk_widget_set_sensitive(self->choices, !is_busy);
    gtk_widget_set_sensitive(self->save_button, !is_busy);
}

static void on_written(gpointer dialog, BvJobOutcome *outcome)
{
    BvReportDialog *self = dialog;
    const BvReport *report = outcome->result;
    set_busy(self, FALSE);
    if (!report) {
        bv_alert(self, _("Cannot Write the Report"), outcome->error->message);
        return;
    }
    g_autofree char *name = g_filename_display_basename(((Job *)outcome->data)->path);
    g_autofree char *message = g_strdup_printf(_("Saved “%s”"), name);
    bv_writing_conclude(self, self->viewer, message, report->notices);
}

static const BvJobKind writer = {write_report, on_written, free_job, (GDestroyNotify)bv_report_free,
                                 show_progress};

static void on_path(gpointer data, const char *path)
{
    BvReportDialog *self = data;
    g_autofree char *whole =
        self->viewer ? bv_complete_path(self, path, (const char *[]){"pdf", NULL}) : NULL;
    if (!whole)
        return;
    set_busy(self, TRUE);
    bv_writing_start(&self->writing, &writer, self, job_for(self, whole));
}

static void on_save(BvReportDialog *self)
{
    keep_comment(self);
    g_autofree char *stem = bv_writing_stem(self->viewer, !gtk_switch_get_active(self->patient));
    g_autofree char *name = g_strdup_printf(_("%s-report.pdf"), stem);
    bv_choose_file(self, _("Save the Report"), name, NULL, on_path, self);
}

static gboolean save_by_key(GtkWidget *widget, GVariant *arguments, gpointer unused)
{
    BvReportDialog *self = BV_REPORT_DIALOG(widget);
    if (gtk_widget_get_sensitive(self->save_button))
        on_save(self);
    return TRUE;
}

/* However the dialog is closed, what was typed is kept. */
static void on_closed(BvReportDialog *self)
{
    if (self->viewer)
        keep_comment(self);
}

static void summarise(BvReportDialog *self)
{
    g_autoptr(GPtrArray) groups = bv_work_accepted_groups(work_of(self)),
                         marks = bv_work_marks(work_of(self));
    g_autoptr(BvDecisions) decisions = bv_work_decisions(work_of(self));
    g_autofree char *text = g_strdup_printf(
        _("Accepted groups: %u. Your own marks: %u. The report shows them with band maps, in the "
          "present montage, filters and scales."),
        groups->len, marks->len - bv_decisions_count(decisions, BV_ACCEPTED));
    gtk_label_set_label(self->summary, text);
}

void bv_report_dialog_present(BvReadingView *view)
{
    BvReportDialog *self = g_object_new(BV_TYPE_REPORT_DIALOG, "transient-for",
                                        gtk_widget_get_root(GTK_WIDGET(view)), NULL);
    self->viewer = g_object_ref(bv_reading_view_viewer(view));
    self->look = bv_map_model_layout(bv_reading_view_maps(view))->maps[0];
    g_autofree char *comment = bv_work_comment(work_of(self));
    GtkTextBuffer *buffer = gtk_text_view_get_buffer(self->comment);
    gtk_text_buffer_set_text(buffer, comment, -1);
    gtk_text_buffer_set_modified(buffer, FALSE);
    summarise(self);
    gtk_window_present(GTK_WINDOW(self));
}

static void dispose(GObject *object)
{
    BvReportDialog *self = BV_REPORT_DIALOG(object);
    on_closed(self);
    g_clear_object(&self->viewer);
    G_OBJECT_CLASS(bv_report_dialog_parent_class)->dispose(object);
}

static void bv_report_dialog_class_init(BvReportDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/report-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, BvReportDialog, comment);
    gtk_widget_class_bind_template_child(widget_class, BvReportDialog, patient);
    gtk_widget_class_bind_template_child(widget_class, BvReportDialog, examples);
    gtk_widget_class_bind_template_child(widget_class, BvReportDialog, summary);
    gtk_widget_class_bind_template_child(widget_class, BvReportDialog, choices);
    gtk_widget_class_bind_template_child(widget_class, BvReportDialog, save_button);
    gtk_widget_class_bind_template_child(widget_class, BvReportDialog, bar);
    gtk_widget_class_bind_template_callback(widget_class, on_save);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_add_binding(widget_class, GDK_KEY_s, GDK_CONTROL_MASK, save_by_key, NULL);
}

static void bv_report_dialog_init(BvReportDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    /* Closing only hides a window that is still held. */
    g_signal_connect(self, "unrealize", G_CALLBACK(on_closed), NULL);
}
