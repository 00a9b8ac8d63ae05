#include "app/files/printing.h"

#include "app/jobs.h"
#include "app/toolkit/prompt.h"
#include "base/error.h"
#include "base/output.h"
#include "render/sheets.h"

typedef struct {
    BvViewer *viewer;
    BvHoldings *holdings;
    BvSheets sheets;
    cairo_t *cr; /* this and the next: of the sheet that a worker draws */
    int index;
    GError *error;
} Job;

/* The window stays alive under the print dialog, so the page is taken afresh for each use. */
static void on_begin(GtkPrintOperation *operation, GtkPrintContext *context, Job *job)
{
    const BvBeamState *state = bv_viewer_beam(job->viewer);
    job->sheets =
        (BvSheets){bv_viewer_hold_page(job->viewer, job->holdings), bv_viewer_interval(job->viewer),
                   gtk_print_context_get_width(context), gtk_print_context_get_height(context),
                   bv_hold_copy(job->holdings, state->has_chance ? &state->chance : NULL,
                                sizeof state->chance)};
    gtk_print_operation_set_n_pages(operation, bv_sheets_count(&job->sheets));
}

static gpointer draw_sheet(gpointer data, const BvProgress *progress, GError **error)
{
    Job *job = data;
    bv_sheets_draw(job->cr, &job->sheets, job->index, &job->error);
    return NULL;
}

/* Cancelling the background of a sheet takes seconds, so the window runs on meanwhile. GTK's own
 * deferred drawing would spin the main loop. */
static void on_draw(GtkPrintOperation *operation, GtkPrintContext *context, int index, Job *job)
{
    if (job->error)
        return;
    job->cr = gtk_print_context_get_cairo_context(context);
    job->index = index;
    BvJob *drawing = NULL;
    bv_job_start(&drawing, &(BvJobKind){draw_sheet, .must_finish = TRUE}, operation, job);
    while (drawing)
        g_main_context_iteration(NULL, TRUE);
    if (job->error)
        gtk_print_operation_cancel(operation);
}

static void run(Job *job, const char *draft_path, GtkWidget *widget)
{
    g_autoptr(GtkPrintOperation) operation = gtk_print_operation_new();
    g_autoptr(GtkPageSetup) setup = gtk_page_setup_new();
    g_autoptr(GError) error = NULL;
    gtk_page_setup_set_orientation(setup, GTK_PAGE_ORIENTATION_LANDSCAPE);
    gtk_print_operation_set_default_page_setup(operation, setup);
    gtk_print_operation_set_embed_page_setup(operation, TRUE);
    gtk_print_operation_set_unit(operation, GTK_UNIT_MM);
    gtk_print_operation_set_job_name(operation, _("EEG"));
    gtk_print_operation_set_show_progress(operation, !draft_path);
    if (draft_path)
        gtk_print_operation_set_export_filename(operation, draft_path);
    g_signal_connect(operation, "begin-print", G_CALLBACK(on_begin), job);
    g_signal_connect(operation, "draw-page", G_CALLBACK(on_draw), job);
    gtk_print_operation_run(operation,
                            draft_path ? GTK_PRINT_OPERATION_ACTION_EXPORT
                                       : GTK_PRINT_OPERATION_ACTION_PRINT_DIALOG,
                            GTK_WINDOW(gtk_widget_get_root(widget)), &error);
    if (!job->error)
        job->error = g_steal_pointer(&error);
}

void bv_print(BvViewer *viewer, const char *pdf_path, GtkWidget *widget)
{
    Job job = {g_object_ref(viewer), bv_holdings_new()};
    g_autoptr(GtkWidget) window = g_object_ref(GTK_WIDGET(gtk_widget_get_root(widget)));
    g_autoptr(BvOutput) output = NULL;
    if (pdf_path && bv_recording_check_output(bv_document_recording(bv_viewer_document(viewer)),
                                              pdf_path, &job.error))
        output = bv_output_begin(pdf_path, NULL, &job.error);
    if (!job.error)
        run(&job, output ? output->draft_path : NULL, window);
    if (output && !job.error)
        bv_output_commit(output, &job.error);
    if (job.error)
        bv_alert(window, _("Cannot Print"), job.error->message);
    g_clear_error(&job.error);
    bv_holdings_free(job.holdings);
    g_object_unref(job.viewer);
}
