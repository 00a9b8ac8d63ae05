#include "app/report/report-dialog.h"

#include "app/files/writing.h"
#include "app/report/report-editor.h"
#include "app/toolkit/canvas.h"
#include "app/toolkit/prompt.h"
#include "base/error.h"

#define PREVIEW_DELAY_MS 250 /* after the last key */
#define REVEALED 160         /* pixels of the preview, from where the field starts */
#define LEAST_PREVIEW_WIDTH 400

#define BV_TYPE_REPORT_DIALOG (bv_report_dialog_get_type())
G_DECLARE_FINAL_TYPE(BvReportDialog, bv_report_dialog, BV, REPORT_DIALOG, AdwWindow)

/* What findings were measured from. */
typedef struct {
    BvWiring *wiring; /* held */
    guint marks_revision;
    BvInterval background;
} Basis;

struct _BvReportDialog {
    AdwWindow parent;
    BvViewer *viewer;
    BvMapSettings look;
    BvReport *shown;    /* the preview's; NULL until the first is drawn */
    Basis basis;        /* of its findings */
    int page;           /* that the preview is to show, from 1 */
    int field;          /* the preview follows this BvReportField; −1 for none */
    gboolean is_behind; /* something has changed since the preview in hand was started */
    guint delay;
    BvJob *previewing, *writing;

    BvReportEditor *editor;
    GtkWidget *form, *save_button, *earlier_button, *later_button;
    GtkScrolledWindow *preview_scroller;
    GtkPicture *preview;
    GtkLabel *status;
    GtkProgressBar *bar;
};

G_DEFINE_FINAL_TYPE(BvReportDialog, bv_report_dialog, ADW_TYPE_WINDOW)

typedef struct {
    BvReportRequest request;
    BvHoldings *holdings; /* all that the request points to */
    Basis basis;
    char *path;      /* of the file */
    int page, width; /* of the preview */
} Job;

static void free_job(gpointer data)
{
    Job *job = data;
    bv_holdings_free(job->holdings);
    g_free(job->path);
    g_free(job);
}

static gboolean is_same_basis(Basis a, Basis b)
{
    return a.wiring == b.wiring && a.marks_revision == b.marks_revision &&
           a.background.from_s == b.background.from_s && a.background.to_s == b.background.to_s;
}

static Job *new_job(BvReportDialog *self)
{
    const BvPage *page = bv_viewer_page(self->viewer);
    BvDocument *document = bv_viewer_document(self->viewer);
    BvWork *work = bv_document_work(document);
    gboolean is_letter = g_str_equal(gtk_paper_size_get_default(), GTK_PAPER_NAME_LETTER);
    Job *job = g_new0(Job, 1);
    BvHoldings *held = job->holdings = bv_holdings_new();
    job->request = (BvReportRequest){
        .montage = BV_HOLD_REF(held, bv_montage, page->montage),
        .filters = page->filters,
        .head = BV_HOLD_REF(held, bv_head, bv_viewer_head(self->viewer)),
        .work = BV_HOLD_REF(held, bv_work, work),
        .form = bv_hold(held, bv_work_report_form(work), (GDestroyNotify)bv_report_form_free),
        .names_patient = bv_report_editor_names_patient(self->editor),
        .examples = bv_report_editor_examples(self->editor),
        .mm_per_s = page->mm_per_s,
        .uv_per_mm = page->uv_per_mm,
        .is_positive_up = page->is_positive_up,
        .clock = BV_HOLD_REF(held, g_date_time, page->clock),
        .style = self->look.style,
        .interpolation = self->look.interpolation,
        .paper = is_letter ? BV_PAPER_LETTER : BV_PAPER_A4,
        .warnings = bv_hold(held, bv_document_notices(document), (GDestroyNotify)g_ptr_array_unref),
        .annotations = BV_HOLD_REF(held, g_array, bv_document_timeline(document)->held_annotations),
    };
    job->basis = (Basis){page->montage->wiring, bv_work_revision(work, BV_WORK_MARKS),
                         job->request.form->background};
    if (self->shown && is_same_basis(job->basis, self->basis))
        job->request.findings = BV_HOLD_REF(held, bv_findings, self->shown->findings);
    return job;
}

static void show_progress(gpointer self, double share)
{
    gtk_progress_bar_set_fraction(BV_REPORT_DIALOG(self)->bar, share);
}

/* NULL hides the bar. */
static void show_activity(BvReportDialog *self, const char *text)
{
    show_progress(self, 0);
    gtk_progress_bar_set_text(self->bar, text);
    gtk_widget_set_visible(GTK_WIDGET(self->bar), text != NULL);
}

static gpointer draw_preview(gpointer data, const BvProgress *progress, GError **error)
{
    const Job *job = data;
    return bv_report_preview(&job->request, job->page, job->width, progress, error);
}

static void start_preview(BvReportDialog *self);

static void reveal_field(BvReportDialog *self)
{
    if (self->field < 0 || self->shown->spots[self->field].page != self->shown->preview_page)
        return;
    double y =
        self->shown->spots[self->field].down * gtk_widget_get_height(GTK_WIDGET(self->preview));
    gtk_adjustment_clamp_page(gtk_scrolled_window_get_vadjustment(self->preview_scroller),
                              y - REVEALED / 2.0, y + REVEALED);
}

static void show_preview(BvReportDialog *self)
{
    const BvReport *report = self->shown;
    g_autoptr(GdkTexture) texture = bv_texture_of(report->preview);
    gtk_picture_set_paintable(self->preview, GDK_PAINTABLE(texture));
    g_autofree char *status =
        g_strdup_printf(_("Page %d of %d"), report->preview_page, report->n_pages);
    gtk_label_set_label(self->status, status);
    gtk_widget_set_sensitive(self->earlier_button, report->preview_page > 1);
    gtk_widget_set_sensitive(self->later_button, report->preview_page < report->n_pages);
    bv_report_editor_offer(self->editor, report->findings);
    reveal_field(self);
}

static void on_previewed(gpointer dialog, BvJobOutcome *outcome)
{
    BvReportDialog *self = dialog;
    const Job *job = outcome->data;
    show_activity(self, NULL);
    if (outcome->result) {
        g_clear_pointer(&self->shown, bv_report_free);
        g_clear_pointer(&self->basis.wiring, bv_wiring_unref);
        self->shown = g_steal_pointer(&outcome->result);
        self->basis = job->basis;
        bv_wiring_ref(self->basis.wiring);
        show_preview(self);
        self->page = self->field >= 0 ? self->shown->spots[self->field].page
                                      : MIN(self->page, self->shown->n_pages);
        self->is_behind |= self->page != self->shown->preview_page;
    } else {
        gtk_picture_set_paintable(self->preview, NULL);
        gtk_label_set_label(self->status, outcome->error->message);
    }
    if (self->is_behind)
        start_preview(self);
}

static void start_preview(BvReportDialog *self)
{
    static const BvJobKind kind = {draw_preview, on_previewed, free_job,
                                   (GDestroyNotify)bv_report_free, show_progress};
    g_clear_handle_id(&self->delay, g_source_remove);
    self->is_behind = self->previewing || self->writing;
    if (self->is_behind || !gtk_widget_get_realized(GTK_WIDGET(self)))
        return;
    Job *job = new_job(self);
    job->page = self->page;
    job->width = MAX(gtk_widget_get_width(GTK_WIDGET(self->preview)), LEAST_PREVIEW_WIDTH) *
                 gtk_widget_get_scale_factor(GTK_WIDGET(self));
    if (!job->request.findings)
        show_activity(self, _("Measuring…"));
    bv_job_start(&self->previewing, &kind, self, job);
}

static gboolean on_delay(gpointer dialog)
{
    BV_REPORT_DIALOG(dialog)->delay = 0;
    start_preview(dialog);
    return G_SOURCE_REMOVE;
}

static void preview_soon(BvReportDialog *self)
{
    g_clear_handle_id(&self->delay, g_source_remove);
    if (self->viewer)
        self->delay = g_timeout_add(PREVIEW_DELAY_MS, on_delay, self);
}

static void turn_to(BvReportDialog *self, int page)
{
    if (!self->viewer || page == self->page)
        return;
    self->page = page;
    start_preview(self);
}

static void on_field_entered(BvReportDialog *self, int field)
{
    self->field = field;
    if (!self->shown)
        return;
    turn_to(self, self->shown->spots[field].page);
    reveal_field(self);
}

static void on_page_entered(BvReportDialog *self, int index)
{
    self->field = -1;
    if (self->shown && index < (int)self->shown->example_pages->len)
        turn_to(self, g_array_index(self->shown->example_pages, int, index));
}

static void on_turn(BvReportDialog *self, GtkWidget *button)
{
    self->field = -1;
    turn_to(self, MAX(self->page + (button == self->later_button ? 1 : -1), 1));
}

static gpointer write_report(gpointer data, const BvProgress *progress, GError **error)
{
    const Job *job = data;
    return bv_report_write(&job->request, job->path, progress, error);
}

static void set_busy(BvReportDialog *self, gboolean is_busy)
{
    show_activity(self, is_busy ? _("Writing the report…") : NULL);
    gtk_widget_set_sensitive(self->form, !is_busy);
    gtk_widget_set_sensitive(self->save_button, !is_busy);
}

static void on_written(gpointer dialog, BvJobOutcome *outcome)
{
    BvReportDialog *self = dialog;
    const BvReport *report = outcome->result;
    set_busy(self, FALSE);
    if (!report) {
        bv_alert(self, _("Cannot Write the Report"), outcome->error->message);
        preview_soon(self);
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
    Job *job = new_job(self);
    job->path = g_steal_pointer(&whole);
    bv_job_cancel(&self->previewing);
    set_busy(self, TRUE);
    bv_writing_start(&self->writing, &writer, self, job);
}

static void on_save(BvReportDialog *self)
{
    g_autofree char *stem =
        bv_writing_stem(self->viewer, !bv_report_editor_names_patient(self->editor));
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

/* A field grows with its text, which would take the cursor out of sight. */
static void follow_cursor(BvReportDialog *self, GtkAdjustment *adjustment)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
    if (!self->viewer || !GTK_IS_TEXT_VIEW(focus))
        return;
    GdkRectangle cursor;
    graphene_point_t top;
    gtk_text_view_get_cursor_locations(GTK_TEXT_VIEW(focus), NULL, &cursor, NULL);
    if (gtk_widget_compute_point(focus, GTK_WIDGET(self->editor),
                                 &GRAPHENE_POINT_INIT(0, (float)cursor.y), &top))
        gtk_adjustment_clamp_page(adjustment, top.y, top.y + 4.0 * cursor.height);
}

static void on_closed(BvReportDialog *self)
{
    g_clear_handle_id(&self->delay, g_source_remove);
    bv_job_cancel(&self->previewing);
}

void bv_report_dialog_present(BvReadingView *view)
{
    BvReportDialog *self = g_object_new(BV_TYPE_REPORT_DIALOG, "transient-for",
                                        gtk_widget_get_root(GTK_WIDGET(view)), NULL);
    self->viewer = g_object_ref(bv_reading_view_viewer(view));
    self->look = bv_map_model_layout(bv_reading_view_maps(view))->maps[0];
    bv_report_editor_attach(self->editor, self->viewer);
    preview_soon(self);
    gtk_window_present(GTK_WINDOW(self));
}

static void dispose(GObject *object)
{
    BvReportDialog *self = BV_REPORT_DIALOG(object);
    on_closed(self);
    g_clear_object(&self->viewer);
    g_clear_pointer(&self->shown, bv_report_free);
    g_clear_pointer(&self->basis.wiring, bv_wiring_unref);
    G_OBJECT_CLASS(bv_report_dialog_parent_class)->dispose(object);
}

static void bv_report_dialog_class_init(BvReportDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    g_type_ensure(BV_TYPE_REPORT_EDITOR);
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/beamview/Beamview/report-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, BvReportDialog, editor);
    gtk_widget_class_bind_template_child(widget_class, BvReportDialog, form);
    gtk_widget_class_bind_template_child(widget_class, BvReportDialog, save_button);
    gtk_widget_class_bind_template_child(widget_class, BvReportDialog, earlier_button);
    gtk_widget_class_bind_template_child(widget_class, BvReportDialog, later_button);
    gtk_widget_class_bind_template_child(widget_class, BvReportDialog, preview);
    gtk_widget_class_bind_template_child(widget_class, BvReportDialog, preview_scroller);
    gtk_widget_class_bind_template_child(widget_class, BvReportDialog, status);
    gtk_widget_class_bind_template_child(widget_class, BvReportDialog, bar);
    gtk_widget_class_bind_template_callback(widget_class, on_save);
    gtk_widget_class_bind_template_callback(widget_class, preview_soon);
    gtk_widget_class_bind_template_callback(widget_class, on_field_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_page_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_turn);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_add_binding(widget_class, GDK_KEY_s, GDK_CONTROL_MASK, save_by_key, NULL);
}

static void bv_report_dialog_init(BvReportDialog *self)
{
    self->page = 1;
    self->field = -1;
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect_object(gtk_scrolled_window_get_vadjustment(GTK_SCROLLED_WINDOW(self->form)),
                            "changed", G_CALLBACK(follow_cursor), self, G_CONNECT_SWAPPED);
    /* Closing only hides a window that is still held. */
    g_signal_connect(self, "unrealize", G_CALLBACK(on_closed), NULL);
}
