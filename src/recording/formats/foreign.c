#include "recording/formats/foreign.h"

#include "base/output.h"
#include "recording/parser.h"

#include <string.h>

#define SIGNATURE(bytes) sizeof(bytes) - 1, (bytes)

static const struct {
    const char *name;
    gsize length;
    const char *bytes;
} signatures[] = {
    {"Micromed", SIGNATURE("* MICROMED")}, {"Neuroscan", SIGNATURE("Version 3.0\0")},
    {"GDF", SIGNATURE("GDF 1.")},          {"GDF", SIGNATURE("GDF 2.")},
    {"GDF", SIGNATURE("GDF 3.")},          {"XDF", SIGNATURE("XDF:")},
};

static const struct {
    const char *name;
    const char *const *endings;
} by_ending[] = {
    {"Micromed", BV_ENDINGS("trc", "vwr")},
    {"Nicolet", BV_ENDINGS("e", "head", "bni")},
    {"Natus", BV_ENDINGS("erd", "ent", "etc", "snc", "stc", "vtc")},
    {"Compumedics", BV_ENDINGS("sdy", "rda", "slp")},
    {"Neuroscan/ANT CNT", BV_ENDINGS("cnt")},
    {"GDF", BV_ENDINGS("gdf")},
    {"XDF", BV_ENDINGS("xdf", "xdfz")},
    {"MEF", BV_ENDINGS("mef", "mefd", "timd", "segd", "tdat", "tidx", "tmet")},
};

const char *bv_foreign_format_of_bytes(const guchar *start, gsize length)
{
    if (length >= 12 && (memcmp(start, "RIFF", 4) == 0 || memcmp(start, "RF64", 4) == 0) &&
        memmem(start + 8, MIN(length - 8, 8), "CNT ", 4))
        return "ANT CNT";
    for (gsize i = 0; i < G_N_ELEMENTS(signatures); i++)
        if (length >= signatures[i].length &&
            memcmp(start, signatures[i].bytes, signatures[i].length) == 0)
            return signatures[i].name;
    return NULL;
}

static const char *format_of_name(const char *name)
{
    for (gsize i = 0; i < G_N_ELEMENTS(by_ending); i++)
        for (const char *const *ending = by_ending[i].endings; *ending; ending++)
            if (bv_path_has_extension(name, *ending))
                return by_ending[i].name;
    return NULL;
}

/* Several makers use these endings, so only the files that go with such a one can tell. */
static const char *format_of_siblings(const char *path)
{
    if (!bv_path_has_extension(path, "eeg") && !bv_path_has_extension(path, "data"))
        return NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(by_ending); i++)
        for (const char *const *ending = by_ending[i].endings; *ending; ending++) {
            g_autofree char *sibling = bv_file_sibling(path, *ending);
            if (sibling)
                return by_ending[i].name;
        }
    return NULL;
}

/* Natus and Compumedics keep each study in a folder. */
static const char *format_of_study(const char *path)
{
    g_autoptr(GDir) listing = g_dir_open(path, 0, NULL);
    for (const char *entry; listing && (entry = g_dir_read_name(listing));)
        if (bv_path_has_extension(entry, "erd") || bv_path_has_extension(entry, "sdy"))
            return format_of_name(entry);
    return NULL;
}

const char *bv_foreign_format_of_path(const char *path)
{
    const char *name = format_of_name(path);
    if (name)
        return name;
    return g_file_test(path, G_FILE_TEST_IS_DIR) ? format_of_study(path) : format_of_siblings(path);
}
