/* A file that is read on demand, from any thread. With pread, not mapped, so that one that shrinks
 * raises no signal. */
#pragma once

#include <glib.h>
#include <stdio.h>

typedef struct BvWitness BvWitness;

typedef struct {
    int descriptor;
    gint64 size;        /* when it was opened */
    BvWitness *witness; /* private */
} BvFile;

BvFile *bv_file_open(const char *path, GError **error);
BvFile *bv_file_ref(BvFile *file);
void bv_file_unref(BvFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvFile, bv_file_unref)

/* An error if it has been written anew since it was opened, or has lost too much to tell. */
gboolean bv_file_check(const BvFile *file, GError **error);
/* Fails as bv_file_check does, so that it never gives another recording's bytes. */
gboolean bv_file_fetch(const BvFile *file, gint64 offset, gsize length, void *bytes,
                       GError **error);
/* The size that it has now; or −1 and an error if `path` no longer leads to this file. */
gint64 bv_file_current_size(const BvFile *file, const char *path, GError **error);

/* A file without a name in the folder for temporary files, to be written once and then read. */
typedef FILE BvScratch;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvScratch, fclose)
BvScratch *bv_scratch_begin(GError **error);
BvFile *bv_scratch_finish(BvScratch *scratch, GError **error);

/* Puts the file's name before the error's message, and gives FALSE. */
gboolean bv_blame_file(const char *path, GError **error);

/* The file `name` in the folder of `path`, in any letter case; NULL if there is none. Any folders
 * in `name` are dropped. */
char *bv_file_beside(const char *path, const char *name);
/* The same for `path` with another extension. */
char *bv_file_sibling(const char *path, const char *extension);
