/* The notebooks that bear one recording's name in one folder. There are several once the name has
 * been used for several recordings: NAME.beamview.json, NAME.2.beamview.json, and so on. */
#pragma once

#include "base/json.h"

#define BV_NOTEBOOK_VERSION 1

typedef struct {
    char *path;
    JsonObject *contents; /* NULL if it cannot be read */
    GError *error;        /* why not */
    gint64 saved_us;
} BvShelved;

typedef struct {
    char *stem;       /* a notebook's path without its number and ending */
    GPtrArray *files; /* BvShelved, the latest first */
} BvShelf;

/* Beside the recording; NULL if the file portal has granted nothing there. */
char *bv_shelf_stem_beside(const char *recording_path);
/* In the user's data folder. */
char *bv_shelf_stem_apart(const char *recording_path);
/* What that is while the file portal grants the recording alone. */
char *bv_shelf_stem_for_lone_file(const char *recording_path);
gboolean bv_shelf_has_first(const char *stem);
/* Differs whenever one of its files does; 0 if there are none, or `stem` is NULL. */
guint64 bv_shelf_stamp(const char *stem);

/* Empty for a NULL `stem`. */
BvShelf *bv_shelf_read(const char *stem);
/* Adds the notebooks that were kept apart for a recording of this name in a folder that it has
 * left. */
void bv_shelf_add_strays(BvShelf *apart, const char *recording_path);
/* Notes in a notebook that is kept apart where its recording is; NULL takes the note out. */
void bv_shelf_note_recording(JsonObject *contents, const char *recording_path);
void bv_shelf_free(BvShelf *shelf);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvShelf, bv_shelf_free)

/* NULL if it has none. */
const char *bv_shelved_fingerprint(const BvShelved *file);
/* The notebook with this fingerprint, or else one that may be the recording's: it has none, or
 * cannot be read. Without a `fingerprint`, the latest. May be NULL. */
const BvShelved *bv_shelf_find(const BvShelf *shelf, const char *fingerprint);
/* The first name that is not taken. */
char *bv_shelf_free_path(const BvShelf *shelf);
