/* A text file line by line, whatever its size, encoding and line endings. */
#pragma once

#include <glib.h>

#define BV_LONGEST_LINE_MB 1

typedef struct BvLines BvLines;

BvLines *bv_lines_open(const char *path, int longest_line_mb, GError **error);
void bv_lines_free(BvLines *lines);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(BvLines, bv_lines_free)

/* The next line that is not blank, as UTF-8 in which every control but the tab has become a space.
 * The caller may change it, and it lasts until the next call. NULL at the end or after a failure.
 */
char *bv_lines_next(BvLines *lines);
/* A copy of some of the bytes that follow that line, which are not decoded. */
char *bv_lines_peek(BvLines *lines);
/* Of the line that was given last; the first is 1. */
guint bv_lines_number(const BvLines *lines);
/* The code page that had to be guessed for the lines so far, or NULL. */
const char *bv_lines_guess(const BvLines *lines);
/* FALSE if reading has stopped at a failure. */
gboolean bv_lines_check(const BvLines *lines, GError **error);

/* Whether a file that starts so can be text. */
gboolean bv_lines_recognise(const guchar *start, gsize length);
