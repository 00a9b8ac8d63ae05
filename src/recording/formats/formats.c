/* Which reader a file needs. */
#include "recording/reader.h"

#include "base/error.h"
#include "base/output.h"

#define FIRST_BYTES 4096

/* Text comes last, as it takes anything that is not binary. */
static const BvReader *const readers[] = {&bv_edf_reader,     &bv_nihon_kohden_reader,
                                          &bv_eeglab_reader,  &bv_brainvision_reader,
                                          &bv_persyst_reader, &bv_text_reader};

/* Bare samples have no first bytes to tell by, so a part leads to the file that describes it. */
static const struct {
    const char *part, *main;
    const BvReader *reader;
} leads[] = {
    {"eeg", "vhdr", &bv_brainvision_reader}, {"dat", "vhdr", &bv_brainvision_reader},
    {"seg", "vhdr", &bv_brainvision_reader}, {"vmrk", "vhdr", &bv_brainvision_reader},
    {"dat", "lay", &bv_persyst_reader},      {"fdt", "set", &bv_eeglab_reader},
    {"21e", "EEG", &bv_nihon_kohden_reader}, {"log", "EEG", &bv_nihon_kohden_reader},
    {"pnt", "EEG", &bv_nihon_kohden_reader},
};

static const BvReader *recognise(const char *path, GError **error)
{
    g_autoptr(BvFile) file = bv_file_open(path, error);
    if (!file)
        return NULL;
    guchar start[FIRST_BYTES];
    gsize length = MIN(sizeof start, (gsize)file->size);
    if (length == 0)
        return bv_refuse(error, _("The file is empty"));
    if (!bv_file_fetch(file, 0, length, start, error))
        return NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(readers); i++)
        if (readers[i]->recognises(start, length))
            return readers[i];
    return bv_refuse(error, _("This is not a recording in a known format: EDF, BDF, BrainVision, "
                              "EEGLAB, Nihon Kohden, Persyst or text"));
}

const BvReader *bv_reader_choose(const char *path, char **main_path, GError **error)
{
    g_autoptr(GError) cause = NULL;
    const BvReader *own = recognise(path, &cause);
    gboolean is_whole = own == &bv_nihon_kohden_reader && bv_path_has_extension(path, "eeg");
    const char *missing = NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(leads) && !is_whole; i++) {
        if (!bv_path_has_extension(path, leads[i].part) ||
            !g_file_test(path, G_FILE_TEST_IS_REGULAR))
            continue;
        g_autofree char *header = bv_file_sibling(path, leads[i].main);
        if (header && recognise(header, NULL) == leads[i].reader) {
            *main_path = g_steal_pointer(&header);
            return leads[i].reader;
        }
        missing = leads[i].main;
    }
    if (missing && (!own || bv_path_has_extension(path, "vmrk")))
        return bv_refuse(error,
                         _("This is no recording by itself, and there is no header of the "
                           "same name (such as a .%s file) beside it"),
                         missing);
    if (own)
        *main_path = g_strdup(path);
    else
        g_propagate_error(error, g_steal_pointer(&cause));
    return own;
}

char *bv_recording_main_path(const char *path)
{
    char *main_path;
    return bv_recording_may_have_parts(path) && bv_reader_choose(path, &main_path, NULL)
               ? main_path
               : g_strdup(path);
}

gboolean bv_recording_may_have_parts(const char *path)
{
    for (gsize i = 0; i < G_N_ELEMENTS(leads); i++)
        if (bv_path_has_extension(path, leads[i].part) ||
            bv_path_has_extension(path, leads[i].main))
            return TRUE;
    return FALSE;
}
