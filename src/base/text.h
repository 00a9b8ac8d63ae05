/* Text from files and keyboards, and numbers as text. */
#pragma once

#include <glib.h>

/* Any bytes as valid UTF-8. Takes UTF-8, UTF-16 with a byte-order mark, and the code pages of
 * base/code-pages.h, which explains `guess`. */
char *bv_text_decode(const char *bytes, gsize length, const char **guess);
/* The same for a field of one line: controls and padding become spaces, and the ends are trimmed.
 */
char *bv_text_decode_field(const char *bytes, gsize length);

/* Its width in a terminal, where a Hangul or Han letter takes two. */
int bv_text_columns(const char *text);

/* A regular expression that ignores letter case, compiled once. `pattern` must be a constant. */
const GRegex *bv_text_pattern(const char *pattern);
gboolean bv_text_matches(const char *pattern, const char *text);
/* The groups of the first match from index 1, or NULL. */
GStrv bv_text_groups(const char *pattern, const char *text);

/* A finite number with either decimal mark, and nothing else but spaces. Thousands may be set
 * apart if there is a decimal mark too. */
gboolean bv_text_to_number(const char *text, double *number);
/* Exactly `count` numbers with commas between them. */
gboolean bv_text_to_numbers(const char *text, int count, double *numbers);
/* The first runs of digits, at most `count`, as in a date. Returns how many there are. */
int bv_text_integers(const char *text, int count, int *integers);

typedef struct {
    char text[40];
} BvShortText;

/* Elapsed time as 01:02:03.456, or as 02:03.456 in the first hour. */
BvShortText bv_text_time(double seconds, int decimals);
/* For labels: about three significant digits, and a true minus sign. */
BvShortText bv_text_amount(double value);

/* The same, rounded to a whole number. */
BvShortText bv_text_whole(double value);

/* One value of an enumeration. `id` is stable, for flags and settings; `title` is untranslated. */
typedef struct {
    const char *id, *title;
} BvChoice;

/* `choices` ends with a NULL id. Returns the index, or −1 and a usage error that lists the ids. */
int bv_choice_find(const BvChoice *choices, const char *id, GError **error);

/* For stored settings, in which an unknown id falls back to the first choice. */
int bv_choice_or_first(const BvChoice *choices, const char *id);

/* The nearest 1, 2 or 5 times a power of ten. */
double bv_round_nicely(double positive);
/* Rounded up to a number that reads well on a scale: 1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, … */
double bv_ceil_nicely(double positive);
/* With its first letter in title case. */
char *bv_text_capitalise(const char *text);
