#include "app/files/writing.h"

#include "app/toolkit/prompt.h"
#include "app/workers.h"

#define PROGRESS_MS 100

/* The main thread frees it, so that the worker never holds the last reference to a widget. */
typedef struct {
    const BvWriter *writer;
    gpointer job;
    GtkWindow *dialog;
    GtkProgressBar *bar;
    guint timeout;
    BvGauge gauge;
} Writing;

static gboolean show_progress(gpointer data)
{
    Writing *writing = data;
    gtk_progress_bar_set_fraction(writing->bar, bv_gauge_share(&writing->gauge));
    return G_SOURCE_CONTINUE;
}

static void work(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Writing *writing = data;
    BvProgress progress = bv_gauge_progress(&writing->gauge, cancellable);
    GError *error = NULL;
    gpointer report = writing->writer->write(writing->job, &progress, &error);
    if (report)
        g_task_return_pointer(task, report, writing->writer->free_report);
    else
        g_task_return_error(task, error);
}

static void on_done(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autofree Writing *writing = data;
    g_autoptr(GError) error = NULL;
    gpointer report = g_task_propagate_pointer(G_TASK(result), &error);
    g_source_remove(writing->timeout);
    gtk_widget_hide(GTK_WIDGET(writing->bar));
    if (!g_cancellable_is_cancelled(g_task_get_cancellable(G_TASK(result))))
        writing->writer->done(writing->dialog, writing->job, report, error);
    if (report)
        writing->writer->free_report(report);
    writing->writer->free_job(writing->job);
    g_object_unref(writing->bar);
    g_object_unref(writing->dialog);
}

void bv_writing_start(const BvWriter *writer, gpointer job, GtkProgressBar *bar)
{
    GtkWindow *dialog = GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(bar)));
    Writing *writing = g_new(Writing, 1);
    *writing = (Writing){writer, job, g_object_ref(dialog), g_object_ref(bar),
                         g_timeout_add(PROGRESS_MS, show_progress, writing)};
    show_progress(writing);
    gtk_widget_show(GTK_WIDGET(bar));
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    /* Closing a window that is still held unrealises it, and disposes of nothing. */
    g_signal_connect_object(dialog, "unrealize", G_CALLBACK(g_cancellable_cancel), cancellable,
                            G_CONNECT_SWAPPED);
    if (!gtk_widget_get_realized(GTK_WIDGET(dialog)))
        g_cancellable_cancel(cancellable);
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, on_done, writing);
    g_task_set_task_data(task, writing, NULL);
    bv_run_in_thread(task, work);
}

void bv_writing_conclude(gpointer dialog, BvViewer *viewer, const char *message,
                         const GPtrArray *notices)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < notices->len; i++)
        g_string_append_printf(text, "%s%s", i ? "\n\n" : "", (const char *)notices->pdata[i]);
    if (text->len > 0)
        bv_alert(gtk_window_get_transient_for(dialog), message, text->str);
    else
        bv_viewer_tell(viewer, message);
    gtk_window_destroy(dialog);
}

char *bv_writing_stem(BvViewer *viewer, gboolean is_anonymous)
{
    const char *own = bv_document_recording(bv_viewer_document(viewer))->name,
               *dot = strrchr(own, '.');
    return is_anonymous ? g_strdup("eeg") : g_strndup(own, dot ? (gsize)(dot - own) : strlen(own));
}
