/* A JSON file with a format version, replaced atomically. A damaged or newer one is refused. */
#pragma once

#include "base/json.h"

/* An object with nothing but `version` if there is no file yet. */
JsonObject *bv_store_read(const char *path, int version, GError **error);
gboolean bv_store_write(const char *path, const char *protected_path, JsonObject *contents,
                        GError **error);
/* The same as bv_output_begin_shared has it. */
gboolean bv_store_write_shared(const char *path, const char *protected_path, JsonObject *contents,
                               GError **error);
/* Sets the error for a file whose contents make no sense. Always FALSE. */
gboolean bv_store_damaged(const char *path, const char *cause, GError **error);

/* A write replaces the file, so the lock is on the folder that holds `path`. */
int bv_store_lock(const char *path);
void bv_store_unlock(int lock);

/* Differs whenever the file does; 0 if there is none. */
guint64 bv_store_stamp(const char *path);
