/* What becomes of a recording's files while it is open. Any thread may ask. */
#pragma once

#include <glib.h>

typedef struct BvFileWatch BvFileWatch;

typedef enum {
    BV_FATE_UNCHANGED, /* or only touched, or grown */
    BV_FATE_MOVED,
    BV_FATE_REPLACED, /* or written anew; or that has happened to a companion */
    BV_FATE_VANISHED,
} BvFate;

/* `companions` (may be NULL) holds paths. */
BvFileWatch *bv_file_watch_new(const char *path, const GPtrArray *companions);
BvFileWatch *bv_file_watch_ref(BvFileWatch *watch);
void bv_file_watch_unref(BvFileWatch *watch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvFileWatch, bv_file_watch_unref)

BvFate bv_file_watch_fate(const BvFileWatch *watch);
/* NULL unless it has been renamed, or moved within its file system, without being rewritten. */
char *bv_file_watch_new_path(const BvFileWatch *watch);
