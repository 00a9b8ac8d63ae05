/* What the dialogs that write files share. */
#pragma once

#include "app/jobs.h"
#include "app/viewer.h"

/* As bv_job_start, but closing the dialog cancels the job. */
void bv_writing_start(BvJob **slot, const BvJobKind *kind, gpointer dialog, gpointer data);
/* Closes the dialog and tells the reader `message`; in an alert if there are `notices`. */
void bv_writing_conclude(gpointer dialog, BvViewer *viewer, const char *message,
                         const GPtrArray *notices);
/* For a file's name: the recording's own, without its extension, or "eeg" to keep that private. */
char *bv_writing_stem(BvViewer *viewer, gboolean is_anonymous);
