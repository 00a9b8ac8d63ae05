/* The names of intracranial contacts: a series and a number, such as "LA" and 3. */
#pragma once

#include <glib.h>

/* "LA 03" gives 3; −1 if the name does not end in a number. */
int bv_contact_number(const char *name);
/* "LA 03" gives "LA". Interned. */
const char *bv_contact_series(const char *name);
/* Ignores letter case, leading zeros and what stands between the series and the number. */
gboolean bv_contact_same(const char *a, const char *b);
