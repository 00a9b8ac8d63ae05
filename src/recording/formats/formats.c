/* Which parser a file needs. */
#include "recording/formats/formats.h"

#include "base/error.h"
#include "base/output.h"
#include "recording/formats/foreign.h"
#include "recording/parser.h"

#include <string.h>

#define FIRST_BYTES 4096

/* Text comes last, as it takes anything that is not binary. */
const BvParser *const bv_parsers[] = {&bv_edf_parser,
                                      &bv_nihon_kohden_parser,
                                      &bv_eeglab_parser,
                                      &bv_brainvision_parser,
                                      &bv_persyst_parser,
                                      &bv_curry_parser,
                                      &bv_mff_parser,
                                      &bv_egi_raw_parser,
                                      &bv_fif_parser,
                                      &bv_text_parser,
                                      NULL};

/* An ending may hold a dot itself. */
static gboolean ends_in(const char *path, const char *ending)
{
    gsize length = strlen(path), own = strlen(ending);
    return length > own && path[length - own - 1] == '.' &&
           g_ascii_strcasecmp(path + length - own, ending) == 0;
}

static gboolean ends_in_any(const char *path, const char *const *endings)
{
    for (; endings && *endings; endings++)
        if (ends_in(path, *endings))
            return TRUE;
    return FALSE;
}

static gpointer refuse_foreign(const char *format, GError **error)
{
    return bv_refuse(error,
                     _("This recording is in the %s format, which Beamview does not read. Export "
                       "it as EDF from the program that made it"),
                     format);
}

static gpointer refuse_unknown(GError **error)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (const BvParser *const *parser = bv_parsers; *parser; parser++)
        g_string_append_printf(names, "%s%s", names->len ? ", " : "", _((*parser)->name));
    return bv_refuse(error,
                     _("This is not a file that Beamview can read. It reads these formats: %s"),
                     names->str);
}

/* By the first bytes. `foreign` (may be NULL) is set if they are of a format that is not read. */
static const BvParser *recognise(const char *path, const char **foreign, GError **error)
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
    if (foreign)
        *foreign = bv_foreign_format_of_bytes(start, length);
    for (const BvParser *const *parser = bv_parsers; *parser; parser++)
        if ((*parser)->recognises && (*parser)->recognises(start, length))
            return *parser;
    return refuse_unknown(error);
}

/* By its ending; or, unless `needs_ending`, by what it holds. */
static const BvParser *recognise_folder(const char *path, gboolean needs_ending, char **main_path)
{
    g_autofree char *folder = g_canonicalize_filename(path, NULL);
    if (!g_file_test(folder, G_FILE_TEST_IS_DIR))
        return NULL;
    for (const BvParser *const *parser = bv_parsers; *parser; parser++) {
        if (!(*parser)->folder_member)
            continue;
        g_autofree char *member = g_build_filename(folder, (*parser)->folder_member, NULL);
        if (ends_in_any(folder, (*parser)->unclaimed_endings) ||
            (!needs_ending && g_file_test(member, G_FILE_TEST_IS_REGULAR))) {
            *main_path = g_steal_pointer(&folder);
            return *parser;
        }
    }
    return NULL;
}

/* `missing` is set to the ending of a header that was looked for in vain. */
static const BvParser *follow_leads(const char *path, char **main_path, const char **missing)
{
    g_autofree char *name = g_path_get_basename(path);
    for (const BvParser *const *parser = bv_parsers; *parser; parser++)
        for (const BvHeaderLead *lead = (*parser)->leads; lead && lead->part; lead++) {
            if (!ends_in(name, lead->part))
                continue;
            g_autofree char *wanted = g_strdup_printf(
                "%.*s%s", (int)(strlen(name) - strlen(lead->part)), name, lead->header);
            g_autofree char *header = bv_file_beside(path, wanted);
            if (header && recognise(header, NULL, NULL) == *parser) {
                *main_path = g_steal_pointer(&header);
                return *parser;
            }
            if (!*missing)
                *missing = lead->header;
        }
    return NULL;
}

/* Parts that a parser would otherwise take for a header or for text. */
static gboolean is_never_whole(const char *path)
{
    return ends_in_any(path, BV_ENDINGS("vmrk", "amrk", "cdt", "cef", "ceo", "rs3"));
}

const BvParser *bv_parser_choose(const char *path, char **main_path, GError **error)
{
    const BvParser *led = recognise_folder(path, FALSE, main_path);
    if (led)
        return led;
    g_autoptr(GError) cause = NULL;
    const char *foreign = NULL, *missing = NULL;
    const BvParser *own = recognise(path, &foreign, &cause);
    gboolean is_file = g_file_test(path, G_FILE_TEST_IS_REGULAR);
    gboolean is_sure = own && own != &bv_text_parser;
    if (is_file && !(is_sure && ends_in_any(path, own->endings)))
        led = follow_leads(path, main_path, &missing);
    g_autofree char *folder = g_path_get_dirname(path);
    if (!led && is_file && !is_sure)
        led = recognise_folder(folder, own && ends_in_any(path, own->unclaimed_endings), main_path);
    if (led)
        return led;
    if (!foreign && !is_sure && g_file_test(path, G_FILE_TEST_EXISTS))
        foreign = bv_foreign_format_of_path(path);
    if (foreign)
        return refuse_foreign(foreign, error);
    if (missing && (!own || is_never_whole(path)))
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
    return bv_parser_choose(path, &main_path, NULL) ? main_path : g_strdup(path);
}

gboolean bv_recording_may_have_parts(const char *path)
{
    g_autofree char *name = g_path_get_basename(path);
    for (const BvParser *const *parser = bv_parsers; *parser; parser++) {
        if (g_strcmp0(name, (*parser)->folder_member) == 0)
            return TRUE;
        for (const BvHeaderLead *lead = (*parser)->leads; lead && lead->part; lead++)
            if (ends_in(name, lead->part) || ends_in(name, lead->header))
                return TRUE;
    }
    return FALSE;
}

GStrv bv_formats_endings(void)
{
    g_autoptr(GStrvBuilder) endings = g_strv_builder_new();
    for (const BvParser *const *parser = bv_parsers; *parser; parser++) {
        if ((*parser)->endings)
            g_strv_builder_addv(endings, (const char **)(*parser)->endings);
        if ((*parser)->unclaimed_endings)
            g_strv_builder_addv(endings, (const char **)(*parser)->unclaimed_endings);
    }
    return g_strv_builder_end(endings);
}

GStrv bv_formats_folder_members(void)
{
    g_autoptr(GStrvBuilder) members = g_strv_builder_new();
    for (const BvParser *const *parser = bv_parsers; *parser; parser++)
        if ((*parser)->folder_member)
            g_strv_builder_add(members, (*parser)->folder_member);
    return g_strv_builder_end(members);
}
