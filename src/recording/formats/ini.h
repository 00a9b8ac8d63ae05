/* Headers of [sections] and key=value lines. GKeyFile refuses their comments, free text and code
 * pages. */
#pragma once

#include <glib.h>

/* A section that may be long, and is handed over line by line instead of being kept. */
typedef struct {
    const char *section;
    gboolean (*take)(char *line, gpointer data, GError **error);
} BvIniList;

/* The name under which a header keeps the code page that was guessed for it. */
#define BV_INI_GUESS "guess"

typedef GHashTable BvIni;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvIni, g_hash_table_unref)

/* For a header of another layout. Setting a value returns how many bytes that took. */
BvIni *bv_ini_new(void);
gsize bv_ini_set(BvIni *ini, const char *section, const char *key, const char *value);

/* `lists` ends with a NULL section, and may be NULL. */
BvIni *bv_ini_read(const char *path, const BvIniList *lists, gpointer data, GError **error);
/* `name` is "Section/Key", in any letter case. "" if it is not there. */
const char *bv_ini_text(BvIni *ini, const char *name);
gboolean bv_ini_is(BvIni *ini, const char *name, const char *value);
/* A number from 0 up. Where it is not given, `number` stays as it is, which must not be NaN. */
gboolean bv_ini_number(BvIni *ini, const char *name, double *number, GError **error);

/* Whether these first bytes of a file hold `words`, in any letter case and width. */
gboolean bv_ini_mentions(const guchar *start, gsize length, const char *words);
