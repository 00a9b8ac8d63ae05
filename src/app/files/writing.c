#include "app/files/writing.h"

#include "app/toolkit/prompt.h"

void bv_writing_start(BvJob **slot, const BvJobKind *kind, gpointer dialog, gpointer data)
{
    bv_job_start(slot, kind, dialog, data);
    /* Closing a window that is still held unrealises it, and disposes of nothing. */
    g_signal_connect_swapped(dialog, "unrealize", G_CALLBACK(bv_job_cancel), slot);
    if (!gtk_widget_get_realized(dialog))
        bv_job_cancel(slot);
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
