#include "app/files/exporter.h"

#include "app/toolkit/canvas.h"
#include "app/toolkit/prompt.h"
#include "app/workers.h"
#include "base/error.h"

#define PREVIEW_WIDTH 1100
#define LATEST_JOB "latest-preview"

typedef struct Job Job;
struct Job {
    /* The main thread's. */
    BvViewer *viewer;
    GtkWidget *widget;
    void (*finish)(Job *job);
    void (*on_end)(GtkWidget *widget, gboolean is_saved);

    BvHoldings *holdings;
    BvPicture picture;
    int width;
    char *path; /* NULL for a texture */
    GdkTexture *texture;
    GError *error;
};

static void draw(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Job *job = data;
    if (job->path) {
        bv_picture_save(&job->picture, job->path, NULL, job->width, &job->error);
    } else {
        cairo_surface_t *image = bv_picture_rasterise(&job->picture, job->width, &job->error);
        job->texture = image ? bv_texture_of(image) : NULL;
        cairo_surface_destroy(image);
    }
    g_task_return_boolean(task, TRUE);
}

static void end(Job *job)
{
    job->finish(job);
    g_object_unref(job->viewer);
    g_object_unref(job->widget);
    bv_holdings_free(job->holdings);
    g_free(job->path);
    g_clear_object(&job->texture);
    g_clear_error(&job->error);
    g_free(job);
}

static void on_drawn(GObject *source, GAsyncResult *result, gpointer job)
{
    end(job);
}

static Job *new_job(const BvExporter *exporter, BvExportChoice choice, gpointer widget,
                    void (*finish)(Job *job))
{
    Job *job = g_new(Job, 1);
    *job = (Job){
        g_object_ref(exporter->viewer), g_object_ref(widget), finish, .holdings = bv_holdings_new(),
        .width = (int)bv_options_number(bv_viewer_options(exporter->viewer), "export-width")};
    exporter->hold(exporter->owner, choice, &job->picture, job->holdings, &job->error);
    return job;
}

static void start(Job *job)
{
    if (job->error) {
        end(job);
        return;
    }
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_drawn, job);
    g_task_set_task_data(task, job, NULL);
    bv_run_in_thread(task, draw);
}

static void finish_saving(Job *job)
{
    g_autofree char *name = g_filename_display_basename(job->path);
    g_autofree char *message = g_strdup_printf(_("Saved “%s”"), name);
    gboolean is_shown = gtk_widget_get_mapped(job->widget);
    if (job->error && is_shown)
        bv_alert(job->widget, _("Cannot Export"), job->error->message);
    else
        bv_viewer_tell(job->viewer, job->error ? job->error->message : message);
    if (job->on_end && is_shown)
        job->on_end(job->widget, !job->error);
}

void bv_exporter_save(const BvExporter *exporter, BvExportChoice choice, const char *path,
                      GtkWidget *widget, void (*on_end)(GtkWidget *widget, gboolean is_saved))
{
    Job *job = new_job(exporter, choice, widget, finish_saving);
    job->path = g_strdup(path);
    job->on_end = on_end;
    if (!job->error)
        bv_recording_check_output(bv_document_recording(bv_viewer_document(job->viewer)), path,
                                  &job->error);
    start(job);
}

static void finish_copying(Job *job)
{
    if (job->texture)
        gdk_clipboard_set_texture(gdk_display_get_clipboard(gdk_display_get_default()),
                                  job->texture);
    bv_viewer_tell(job->viewer, job->error ? job->error->message : _("Copied to the clipboard"));
}

void bv_exporter_copy(const BvExporter *exporter, BvExportChoice choice, GtkWidget *widget)
{
    start(new_job(exporter, choice, widget, finish_copying));
}

static void finish_preview(Job *job)
{
    if (job->texture && g_object_get_data(G_OBJECT(job->widget), LATEST_JOB) == job)
        gtk_picture_set_paintable(GTK_PICTURE(job->widget), GDK_PAINTABLE(job->texture));
}

void bv_exporter_preview(const BvExporter *exporter, BvExportChoice choice, GtkPicture *preview)
{
    Job *job = new_job(exporter, choice, preview, finish_preview);
    job->width = PREVIEW_WIDTH;
    g_object_set_data(G_OBJECT(preview), LATEST_JOB, job);
    start(job);
}
