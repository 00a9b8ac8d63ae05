/* The reader's own work on a recording: RECORDING.beamview.json, beside it or, where that folder is
 * read-only or out of reach, in the user's data folder. A damaged or newer file is never
 * overwritten. */
#pragma once

#include <json-glib/json-glib.h>

#define BV_NOTEBOOK_VERSION 1

/* An empty one if there is no file yet. */
JsonObject *bv_notebook_read(const char *recording_path, GError **error);
/* The caller has held bv_store_lock(recording_path) since it read the notebook. */
gboolean bv_notebook_write(const char *recording_path, JsonObject *notebook, GError **error);
/* The file that is read, or would be. */
char *bv_notebook_path(const char *recording_path);
/* As bv_store_stamp. */
guint64 bv_notebook_stamp(const char *recording_path);

/* The file that names the notebook: the recording's main file, whichever part was opened, unless
 * that part has a notebook of its own. */
char *bv_notebook_owner(const char *path);
/* Adds the work that was done on `lone`, while the file portal granted nothing else, to the
 * notebook of the same recording at `recording_path`. */
gboolean bv_notebook_bring_home(const char *lone, const char *recording_path, GError **error);
