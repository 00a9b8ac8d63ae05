/* A file that appears whole or not at all: write a draft beside it, then rename. Where the file
 * system allows, the draft has no name until then, so that not even a crash leaves it behind. */
#pragma once

#include <glib.h>
#include <stdio.h>

typedef struct {
    char *path;
    char *draft_path; /* for libraries that open files themselves */
    FILE *stream;     /* open on the draft */
    gboolean is_named;
} BvOutput;

/* Refuses to replace the file at `protected_path` (may be NULL), under any of its names. */
BvOutput *bv_output_begin(const char *path, const char *protected_path, GError **error);
/* The same for a file that people share: it is replaced whoever owns it, if its folder allows. */
BvOutput *bv_output_begin_shared(const char *path, const char *protected_path, GError **error);
gboolean bv_output_folder_allows(const char *path);
/* Closes a finished draft, which gets a name, for when there are more than can be open. */
gboolean bv_output_set_aside(BvOutput *output, GError **error);
/* A file that is replaced hands on its permissions. */
gboolean bv_output_commit(BvOutput *output, GError **error);
/* Removes the draft, unless it was committed. */
void bv_output_free(BvOutput *output);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvOutput, bv_output_free)

gboolean bv_output_write_all(const char *path, const char *protected_path, GBytes *contents,
                             GError **error);
gboolean bv_path_has_extension(const char *path, const char *extension);
/* Whether both exist and are one file, under whatever names. Either may be NULL. */
gboolean bv_path_same_file(const char *a, const char *b);
