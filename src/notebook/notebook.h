/* The reader's own work on a recording, as it lies on disk: beside the recording or, where it
 * cannot be written there, apart in the user's data folder. A notebook that is damaged, newer or
 * another recording's is never overwritten. */
#pragma once

#include "notebook/shelf.h"

typedef struct {
    JsonObject *contents;     /* empty if there is no file yet */
    const BvShelved *source;  /* the file that they came from, or NULL */
    const BvShelved *foreign; /* the latest with work on another recording of this name, or NULL */
    const char *barred_path;  /* of one beside the recording that this user may not read, or NULL */
    char *apart_path;         /* NULL while it is kept beside the recording */
    guint n_candidates;       /* the files that it was chosen from */

    char *recording_path, *fingerprint;
    BvShelf *shelf_beside, *shelf_apart;
    const BvShelved *beside, *apart;
} BvNotebook;

/* Without a `fingerprint`, it is the latest notebook of that name. */
BvNotebook *bv_notebook_read(const char *recording_path, const char *fingerprint, GError **error);
/* Writes its contents, once. The caller has held bv_store_lock(recording_path) since the read. */
gboolean bv_notebook_write(BvNotebook *notebook, GError **error);
void bv_notebook_free(BvNotebook *notebook);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvNotebook, bv_notebook_free)

/* Differs whenever a notebook of that name does; 0 if there is none. */
guint64 bv_notebook_stamp(const char *recording_path);

/* The file that names the notebook: the recording's main file, whichever part was opened, unless
 * that part has a notebook of its own. */
char *bv_notebook_owner(const char *path);
/* Takes the notebook of a recording that has been renamed or moved to its new name. The old one
 * stays if a file has that name again, as after a program has made a backup. */
gboolean bv_notebook_follow(const char *old_path, const char *recording_path,
                            const char *fingerprint, GError **error);
/* Adds the work that was done on `lone`, while the file portal granted nothing else, to the
 * notebook of the same recording at `recording_path`. */
gboolean bv_notebook_bring_home(const char *lone, const char *recording_path, GError **error);
