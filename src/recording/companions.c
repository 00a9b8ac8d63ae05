/* The other files that a recording is read from. */
#include "recording/parser.h"

#include "base/error.h"
#include "base/output.h"

void bv_recording_add_companion(BvRecording *recording, const char *path)
{
    if (!bv_path_same_file(path, recording->path))
        g_ptr_array_add(recording->companions, g_strdup(path));
}

void bv_recording_read_optional(BvRecording *recording, const char *path, BvCompanionParser read)
{
    if (!path)
        return;
    g_autoptr(GError) error = NULL;
    g_autofree char *name = g_filename_display_basename(path);
    bv_recording_add_companion(recording, path);
    if (!read(recording, path, &error))
        bv_recording_warn(recording, _("%s is ignored. %s."), name, error->message);
}

char *bv_recording_find_named(BvRecording *recording, const char *name, const char *extension)
{
    g_ptr_array_add(recording->named_files, g_strdup(name));
    char *path = *name ? bv_file_beside(recording->path, name) : NULL;
    if (path)
        return path;
    const char *dot = strrchr(name, '.');
    path = dot ? bv_file_sibling(recording->path, dot + 1) : NULL;
    if (!path)
        path = bv_file_sibling(recording->path, extension);
    if (path && *name) {
        g_autofree char *found = g_filename_display_basename(path);
        bv_recording_warn(recording, _("The header names %s, which is not there; %s is used."),
                          name, found);
    }
    return path;
}

char *bv_recording_find_samples(BvRecording *recording, const char *name, const char *extension,
                                GError **error)
{
    char *path = bv_recording_find_named(recording, name, extension);
    if (!path && !*name)
        return bv_refuse(error, _("The header names no file of samples"));
    return path ? path
                : bv_refuse(error, _("The samples are in %s, which is not in this folder"), name);
}

gboolean bv_recording_check_output(const BvRecording *recording, const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path); /* the recording may be one */
    gboolean is_source = bv_path_same_file(path, recording->path) ||
                         bv_path_same_file(folder, recording->path) ||
                         bv_path_same_file(path, recording->electrodes_path);
    for (guint i = 0; i < recording->companions->len; i++)
        is_source |= bv_path_same_file(path, recording->companions->pdata[i]);
    g_autofree char *name = g_filename_display_name(path);
    return !is_source || bv_fail(error, BV_ERROR_OUTPUT, _("Cannot write %s: %s"), name,
                                 _("it is part of the recording itself, which is never changed"));
}
