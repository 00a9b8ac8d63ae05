/* Formats that are not read, but that a refusal can name. Both functions give the name, or NULL. */
#pragma once

#include <glib.h>

const char *bv_foreign_format_of_bytes(const guchar *start, gsize length);
/* A weaker guess, for a file that no parser recognises. `path` may be a folder. */
const char *bv_foreign_format_of_path(const char *path);
