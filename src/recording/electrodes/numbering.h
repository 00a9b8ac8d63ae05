/* Grids and dense caps number their electrodes, and their C3 or A1 is no site. */
#pragma once

#include <glib.h>

/* For each name, whether it is a number in such a series. A name may be NULL. Free the result.
 * With `suspects_all`, where nearly all names are such numbers, so are the rest that end in one. */
gboolean *bv_names_numbered(const char *const *names, int count, gboolean suspects_all);
