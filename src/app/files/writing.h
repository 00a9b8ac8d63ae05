/* A dialog's writing of files on a worker, with a progress bar. Closing the dialog cancels it. */
#pragma once

#include "app/viewer.h"
#include "base/progress.h"

typedef struct {
    /* On the worker. Gives a report, or NULL with an error. */
    gpointer (*write)(gpointer job, const BvProgress *progress, GError **error);
    /* One of the report and the error is set. It is not called once the dialog has closed. */
    void (*done)(gpointer dialog, gpointer job, gpointer report, const GError *error);
    GDestroyNotify free_job, free_report;
} BvWriter;

/* Takes `job`, and shows `bar`, which lies in the dialog, until the work ends. */
void bv_writing_start(const BvWriter *writer, gpointer job, GtkProgressBar *bar);
/* Closes the dialog and tells the reader `message`; in an alert if there are `notices`. */
void bv_writing_conclude(gpointer dialog, BvViewer *viewer, const char *message,
                         const GPtrArray *notices);
/* For a file's name: the recording's own, without its extension, or "eeg" to keep that private. */
char *bv_writing_stem(BvViewer *viewer, gboolean is_anonymous);
