#include "recording/electrodes/contacts.h"

#include <stdlib.h>
#include <string.h>

#define MOST_DIGITS 6

static gsize number_start(const char *name)
{
    gsize length = strlen(name), start = length;
    while (start > 0 && g_ascii_isdigit(name[start - 1]))
        start--;
    return length - start <= MOST_DIGITS ? start : length;
}

static gsize series_length(const char *name)
{
    gsize length = number_start(name);
    while (length > 0 && strchr(" _-.", name[length - 1]))
        length--;
    return length;
}

int bv_contact_number(const char *name)
{
    const char *digits = name + number_start(name);
    return *digits ? (int)strtol(digits, NULL, 10) : -1;
}

const char *bv_contact_series(const char *name)
{
    g_autofree char *series = g_strndup(name, series_length(name));
    return g_intern_string(series);
}

gboolean bv_contact_same(const char *a, const char *b)
{
    if (!a || !b || bv_contact_number(a) != bv_contact_number(b))
        return FALSE;
    gsize length = series_length(a);
    return length == series_length(b) && g_ascii_strncasecmp(a, b, length) == 0;
}
