#include "notebook/shelf.h"

#include "base/output.h"
#include "base/portal.h"
#include "notebook/store.h"
#include "recording/fingerprint.h"

#include <glib/gstdio.h>

#define SUFFIX ".beamview.json"
#define DIGEST_DIGITS 16
#define RECORDING_MEMBER "kept_for"

char *bv_shelf_stem_beside(const char *recording_path)
{
    return bv_portal_is_lone(recording_path) ? NULL : g_strdup(recording_path);
}

static char *stem_in_data_folder(const char *subfolder, const char *recording_path)
{
    g_autofree char *whole = g_canonicalize_filename(recording_path, NULL);
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, whole, -1);
    g_autofree char *base = g_path_get_basename(whole);
    g_autofree char *name = g_strdup_printf("%.*s-%.100s", DIGEST_DIGITS, digest, base);
    return g_build_filename(g_get_user_data_dir(), "beamview", subfolder, name, NULL);
}

char *bv_shelf_stem_for_lone_file(const char *recording_path)
{
    g_autofree char *host_path = bv_portal_host_path(recording_path);
    return stem_in_data_folder("portal", host_path);
}

char *bv_shelf_stem_apart(const char *recording_path)
{
    return bv_portal_is_lone(recording_path) ? bv_shelf_stem_for_lone_file(recording_path)
                                             : stem_in_data_folder("", recording_path);
}

static char *numbered_path(const char *stem, int number)
{
    return number == 1 ? g_strconcat(stem, SUFFIX, NULL)
                       : g_strdup_printf("%s.%d" SUFFIX, stem, number);
}

gboolean bv_shelf_has_first(const char *stem)
{
    g_autofree char *path = stem ? numbered_path(stem, 1) : NULL;
    return path && g_file_test(path, G_FILE_TEST_EXISTS);
}

/* What follows a stem in the name of any notebook but the first. */
static gboolean is_numbered_ending(const char *ending)
{
    gsize digits = *ending == '.' ? strspn(ending + 1, "0123456789") : 0;
    return digits > 0 && g_str_equal(ending + 1 + digits, SUFFIX);
}

/* The first is looked for by name, since a folder may refuse to be listed, or ignore case. */
static GPtrArray *list_paths(const char *stem)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    if (!stem)
        return paths;
    if (bv_shelf_has_first(stem))
        g_ptr_array_add(paths, numbered_path(stem, 1));
    g_autofree char *folder = g_path_get_dirname(stem), *base = g_path_get_basename(stem);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        if (!g_str_has_prefix(name, base) || !is_numbered_ending(name + strlen(base)))
            continue;
        /* “night.2” may be a recording of its own. */
        char *path = g_strconcat(stem, name + strlen(base), NULL);
        g_autofree char *namesake = g_strndup(path, strlen(path) - strlen(SUFFIX));
        if (g_file_test(namesake, G_FILE_TEST_EXISTS))
            g_free(path);
        else
            g_ptr_array_add(paths, path);
    }
    return paths;
}

guint64 bv_shelf_stamp(const char *stem)
{
    g_autoptr(GPtrArray) paths = list_paths(stem);
    guint64 stamp = 0;
    for (guint i = 0; i < paths->len; i++)
        stamp += bv_store_stamp(paths->pdata[i]);
    return stamp;
}

static BvShelved *read_file(const char *path)
{
    BvShelved *file = g_new0(BvShelved, 1);
    GStatBuf status;
    file->path = g_strdup(path);
    file->contents = bv_store_read(path, BV_NOTEBOOK_VERSION, &file->error);
    if (g_stat(path, &status) == 0)
        file->saved_us = status.st_mtim.tv_sec * G_USEC_PER_SEC + status.st_mtim.tv_nsec / 1000;
    return file;
}

static void free_file(gpointer data)
{
    BvShelved *file = data;
    g_free(file->path);
    g_clear_pointer(&file->contents, json_object_unref);
    g_clear_error(&file->error);
    g_free(file);
}

static int compare_ages(gconstpointer a, gconstpointer b)
{
    const BvShelved *p = *(BvShelved *const *)a, *q = *(BvShelved *const *)b;
    return (p->saved_us < q->saved_us) - (p->saved_us > q->saved_us);
}

BvShelf *bv_shelf_read(const char *stem)
{
    BvShelf *shelf = g_new(BvShelf, 1);
    *shelf = (BvShelf){g_strdup(stem), g_ptr_array_new_with_free_func(free_file)};
    g_autoptr(GPtrArray) paths = list_paths(stem);
    for (guint i = 0; i < paths->len; i++)
        g_ptr_array_add(shelf->files, read_file(paths->pdata[i]));
    g_ptr_array_sort(shelf->files, compare_ages);
    return shelf;
}

static gboolean is_stray(const BvShelved *file, const char *recording_path)
{
    const char *uri =
        bv_shelved_fingerprint(file) ? bv_json_get_string(file->contents, RECORDING_MEMBER) : NULL;
    g_autofree char *path = uri ? g_filename_from_uri(uri, NULL, NULL) : NULL;
    return path &&
           (!g_file_test(path, G_FILE_TEST_EXISTS) || bv_path_same_file(path, recording_path));
}

void bv_shelf_add_strays(BvShelf *apart, const char *recording_path)
{
    g_autofree char *folder = g_path_get_dirname(apart->stem);
    g_autofree char *own = g_path_get_basename(apart->stem);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name; listing && (name = g_dir_read_name(listing));) {
        if (strlen(name) <= strlen(own) || g_str_has_prefix(name, own) ||
            !g_str_has_prefix(name + DIGEST_DIGITS, own + DIGEST_DIGITS))
            continue;
        g_autofree char *path = g_build_filename(folder, name, NULL);
        BvShelved *file = read_file(path);
        if (is_stray(file, recording_path))
            g_ptr_array_add(apart->files, file);
        else
            free_file(file);
    }
}

/* A path is any bytes, and JSON is UTF-8; so it is kept as a URI. */
void bv_shelf_note_recording(JsonObject *contents, const char *recording_path)
{
    g_autofree char *whole = recording_path ? g_canonicalize_filename(recording_path, NULL) : NULL;
    g_autofree char *uri = whole ? g_filename_to_uri(whole, NULL, NULL) : NULL;
    if (uri)
        json_object_set_string_member(contents, RECORDING_MEMBER, uri);
    else
        json_object_remove_member(contents, RECORDING_MEMBER);
}

void bv_shelf_free(BvShelf *shelf)
{
    g_free(shelf->stem);
    g_ptr_array_unref(shelf->files);
    g_free(shelf);
}

const char *bv_shelved_fingerprint(const BvShelved *file)
{
    return file && file->contents ? bv_json_get_string(file->contents, "fingerprint") : NULL;
}

const BvShelved *bv_shelf_find(const BvShelf *shelf, const char *fingerprint)
{
    const BvShelved *possible = NULL;
    for (guint i = 0; i < shelf->files->len; i++) {
        const BvShelved *file = shelf->files->pdata[i];
        const char *stored = bv_shelved_fingerprint(file);
        if (!fingerprint || (stored && bv_fingerprint_matches(stored, fingerprint)))
            return file;
        if (!stored && !possible)
            possible = file;
    }
    return possible;
}

char *bv_shelf_free_path(const BvShelf *shelf)
{
    for (int number = 1;; number++) {
        g_autofree char *path = numbered_path(shelf->stem, number);
        g_autofree char *namesake = g_strdup_printf("%s.%d", shelf->stem, number);
        if (!g_file_test(path, G_FILE_TEST_EXISTS) &&
            (number == 1 || !g_file_test(namesake, G_FILE_TEST_EXISTS)))
            return g_steal_pointer(&path);
    }
}
