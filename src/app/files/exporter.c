#include "app/files/exporter.h"

#include "app/jobs.h"
#include "app/toolkit/canvas.h"
#include "app/toolkit/prompt.h"
#include "base/error.h"

#define PREVIEW_WIDTH 1100
#define PREVIEW_SLOT "bv-preview-slot"

typedef struct {
    /* The main thread's. */
    BvViewer *viewer;
    void (*on_end)(GtkWidget *widget, gboolean is_saved);

    BvHoldings *holdings;
    BvPicture picture;
    GError *refusal; /* why there is nothing to draw */
    int width;
    char *path; /* NULL for a texture */
} Job;

static Job *new_job(const BvExporter *exporter, BvExportChoice choice)
{
    Job *job = g_new(Job, 1);
    *job =
        (Job){g_object_ref(exporter->viewer), .holdings = bv_holdings_new(),
              .width = (int)bv_options_number(bv_viewer_options(exporter->viewer), "export-width")};
    exporter->hold(exporter->owner, choice, &job->picture, job->holdings, &job->refusal);
    return job;
}

static void free_job(gpointer data)
{
    Job *job = data;
    g_object_unref(job->viewer);
    bv_holdings_free(job->holdings);
    g_clear_error(&job->refusal);
    g_free(job->path);
    g_free(job);
}

/* Gives a texture, unless there is a path. */
static gpointer draw(gpointer data, const BvProgress *progress, GError **error)
{
    Job *job = data;
    GdkTexture *texture = NULL;
    if (job->refusal) {
        g_propagate_error(error, g_steal_pointer(&job->refusal));
    } else if (job->path) {
        bv_picture_save(&job->picture, job->path, NULL, job->width, error);
    } else {
        cairo_surface_t *image = bv_picture_rasterise(&job->picture, job->width, error);
        texture = image ? bv_texture_of(image) : NULL;
        cairo_surface_destroy(image);
    }
    return texture;
}

static void on_saved(gpointer widget, BvJobOutcome *outcome)
{
    const Job *job = outcome->data;
    const GError *error = outcome->error;
    g_autofree char *name = g_filename_display_basename(job->path);
    g_autofree char *message = g_strdup_printf(_("Saved “%s”"), name);
    gboolean is_shown = gtk_widget_get_mapped(widget);
    if (error && is_shown)
        bv_alert(widget, _("Cannot Export"), error->message);
    else
        bv_viewer_tell(job->viewer, error ? error->message : message);
    if (job->on_end && is_shown)
        job->on_end(widget, !error);
}

void bv_exporter_save(const BvExporter *exporter, BvExportChoice choice, const char *path,
                      GtkWidget *widget, void (*on_end)(GtkWidget *widget, gboolean is_saved))
{
    Job *job = new_job(exporter, choice);
    job->path = g_strdup(path);
    job->on_end = on_end;
    if (!job->refusal)
        bv_recording_check_output(bv_document_recording(bv_viewer_document(job->viewer)), path,
                                  &job->refusal);
    bv_job_start(NULL, &(BvJobKind){draw, on_saved, free_job, .must_finish = TRUE}, widget, job);
}

static void on_copied(gpointer widget, BvJobOutcome *outcome)
{
    if (outcome->result)
        gdk_clipboard_set_texture(gdk_display_get_clipboard(gdk_display_get_default()),
                                  outcome->result);
    bv_viewer_tell(((Job *)outcome->data)->viewer,
                   outcome->error ? outcome->error->message : _("Copied to the clipboard"));
}

void bv_exporter_copy(const BvExporter *exporter, BvExportChoice choice, GtkWidget *widget)
{
    static const BvJobKind kind = {draw, on_copied, free_job, g_object_unref, .must_finish = TRUE};
    bv_job_start(NULL, &kind, widget, new_job(exporter, choice));
}

static void on_previewed(gpointer preview, BvJobOutcome *outcome)
{
    if (outcome->result)
        gtk_picture_set_paintable(preview, outcome->result);
}

void bv_exporter_preview(const BvExporter *exporter, BvExportChoice choice, GtkPicture *preview)
{
    BvJob **slot = g_object_get_data(G_OBJECT(preview), PREVIEW_SLOT);
    if (!slot) {
        slot = g_new0(BvJob *, 1);
        g_object_set_data_full(G_OBJECT(preview), PREVIEW_SLOT, slot, g_free);
    }
    Job *job = new_job(exporter, choice);
    job->width = PREVIEW_WIDTH;
    bv_job_start(slot, &(BvJobKind){draw, on_previewed, free_job, g_object_unref}, preview, job);
}
