/* Text from before Unicode, whose code page has to be told from the letters that it makes. */
#pragma once

#include <glib.h>

/* As UTF-8, from Windows-1252, Windows-1251, Shift-JIS, GBK or CP949. `guess` holds the name of the
 * code page of the same file's earlier text, or NULL. It is updated unless the text has only signs
 * such as µ and °, which leave no doubt. */
char *bv_code_page_decode(const char *bytes, gsize length, const char **guess);
